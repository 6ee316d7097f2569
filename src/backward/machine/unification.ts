import { variablesOf } from "../../terms/inspect.js";
import { isEquality, relationOf } from "../../terms/operators.js";
import { ANY_LEVEL } from "../../terms/substitution.js";
import { indexOf, kindOf, PARAMETER, type Sym } from "../../terms/symbol.js";
import { NONE, type Term } from "../../terms/terms.js";
import { Bridge, type Constraint } from "./bridge.js";
import { CLOSURE, environmentOf, FORWARD, MORE, type Node, OPEN, rigid, UNBOUND, type Value } from "./values.js";

/** In place of a level: the variable cannot have that value; or only pattern unification can tell. */
const FAILED = -1;
const STUCK = -2;

/** After so many branches, values may be exponentially larger than they look. Interned, they show their sharing. */
const BRANCHES = 2000;

/**
 * Unification of values, with the occurs check. What is first-order is solved here, in place; the rest crosses the
 * bridge. A failed call leaves bindings behind, for backtracking to undo.
 */
export class Unification extends Bridge {
  private branches = 0;

  /** It wakes no constraint: call `wake` after the last. */
  unify(left: Value, right: Value): boolean {
    this.branches = BRANCHES;
    return left === right || this.equate(left, right);
  }

  /** Tries again the constraints with a variable that has been bound, until none is left. */
  wake(): boolean {
    for (;;) {
      this.terms.effort += this.constraints.length;
      const stale = this.constraints.find(isStale);
      if (!stale) return true;
      this.constraints = this.constraints.filter((other) => other !== stale);
      const [left, right] = this.argumentsOf(stale.equation);
      if (!this.equateInterned(left, right)) return false;
    }
  }

  /**
   * Unifies an exposed node with `head X₁ … Xₙ`, for new variables of at most this `level`. It gives the node that has
   * them, or nothing if that fails.
   */
  imitate(node: Node, head: number, arity: number, level: number): Node | undefined {
    if (node.head >= 0) return undefined;
    if (node.head !== UNBOUND || arity > 3) {
      const scope = node.head === UNBOUND ? node.level : level;
      const imitation = rigid(
        head,
        Array.from({ length: arity }, () => this.variable(scope)),
        OPEN,
        this.clock,
      );
      return this.unify(node, imitation) ? imitation : undefined;
    }
    this.save(node);
    node.a = arity > 2 ? this.variable(node.level) : NONE;
    node.b = arity > 1 ? this.variable(node.level) : NONE;
    node.c = this.variable(node.level);
    node.head = head;
    node.level = OPEN;
    return node;
  }

  private equate(first: Value, second: Value): boolean {
    let left = first;
    let right = second;
    for (; ; this.terms.effort++) {
      left = this.expose(left);
      right = this.expose(right);
      if (left === right) return true;
      if (typeof right !== "number" && (typeof left === "number" || (right.head === UNBOUND && yields(right, left)))) {
        const other = left;
        left = right;
        right = other;
      }
      if (typeof left === "number") return false;
      if (left.head === UNBOUND) return this.bind(left, right);
      const isRigid = left.head >= 0 && (typeof right === "number" || right.head >= 0);
      if (!isRigid || (this.branches < 0 && left.head !== MORE)) return this.equateInterned(left, right);
      if (typeof right === "number") {
        const arity = this.terms.arity(right);
        if (left.head !== this.terms.head(right) || !this.equateFront(left, right, arity)) return false;
        if (arity === 0) return true;
        left = left.c;
        right = this.terms.arg(right, arity - 1);
      } else {
        // A branch may forward either node to its term, which lets go of its arguments.
        const { a, b, c }: Node = left;
        const { a: otherA, b: otherB, c: otherC }: Node = right;
        if (left.head !== right.head || !this.branch(a, otherA) || !this.branch(b, otherB)) return false;
        left = c;
        right = otherC;
      }
    }
  }

  /** All but the last argument of a rigid node, against the first `count` of an interned term. */
  private equateFront({ a, b }: Node, term: Term, count: number): boolean {
    const { terms } = this;
    if (count > 3) {
      const more = a as Node;
      if (!this.equateFront(more, term, count - 2) || !this.branch(more.c, terms.arg(term, count - 3))) return false;
    }
    if (count === 3 && !this.branch(a, terms.arg(term, 0))) return false;
    return count < 2 || this.branch(b, terms.arg(term, count - 2));
  }

  private branch(left: Value, right: Value): boolean {
    if (left === right) return true;
    this.branches--;
    return this.equate(left, right);
  }

  /** Unifies across the bridge, or imposes a condition there. */
  equateInterned(left: Value, right: Value): boolean {
    this.open();
    const [first, second] = [this.term(left), this.term(right)];
    if (this.isArithmetic(first) && variablesOf(this.terms, first).size > 1) this.lendEquations();
    if (!this.unifier.unify(first, 0, second, 0)) return false;
    this.close();
    return true;
  }

  private isArithmetic(side: Value): boolean {
    return isEquality(relationOf(this.headOf(side) as Sym));
  }

  /** Linear equations are solved together, so those that wait cross the bridge with a new one. */
  private lendEquations(): void {
    const isLent = (one: Constraint): boolean => !isStale(one) && this.isArithmetic(this.argumentsOf(one.equation)[0]);
    this.unifier.setConstraints(this.constraints.filter(isLent).map(({ equation }) => this.term(equation)));
    this.constraints = this.constraints.filter((one) => !isLent(one));
  }

  private bind(variable: Node, value: Value): boolean {
    const level = this.admit(variable, value);
    if (level >= 0) this.forward(variable, value);
    return level === STUCK ? this.equateInterned(variable, value) : level >= 0;
  }

  /**
   * The occurs and scope checks, which lower the variables of `root` to the level of `variable`. It returns the level
   * of `root`, and notes it if that is ground, so that no later check need look inside. With no `variable`, it only
   * finds that level.
   */
  private admit(variable: Node | undefined, root: Value): number {
    const limit = variable ? variable.level : ANY_LEVEL;
    let level = 0;
    for (let value = root; ; this.terms.effort++) {
      if (typeof value === "number" || (value.head !== UNBOUND && value.level <= limit)) {
        const own = typeof value === "number" ? this.terms.parameters(value) : value.level;
        if (own > limit) return FAILED;
        level = Math.max(level, own);
        break;
      }
      const exposed = this.expose(value);
      if (exposed !== value) {
        value = exposed;
      } else if (value.head === UNBOUND) {
        if (value === variable) return FAILED;
        if (value.level > limit) this.setLevel(value, limit);
        return OPEN;
      } else if (value.head < 0) {
        const own = value.head === CLOSURE ? this.levelOfClosure(value) : STUCK;
        if (own < 0 || own > limit) return STUCK;
      } else {
        const { head, a, b, c } = value;
        const own = kindOf(head as Sym) === PARAMETER ? indexOf(head as Sym) + 1 : 0;
        if (own > limit) return FAILED;
        if ((typeof a !== "number" || typeof b !== "number") && --this.branches < 0) return STUCK;
        const first = a === NONE ? 0 : this.admit(variable, a);
        const second = first < 0 || b === NONE ? first : this.admit(variable, b);
        if (second < 0) return second;
        level = Math.max(level, own, first, second);
        value = c;
      }
    }
    if (level !== OPEN) this.noteGround(root, level);
    return level;
  }

  /** Gives `level` to the rigid nodes along the last arguments of `root`. */
  private noteGround(root: Value, level: number): void {
    for (let value = root; typeof value !== "number"; value = value.head === FORWARD ? value.a : value.c) {
      if (value.head === FORWARD) continue;
      if (value.head < 0 || value.level <= level) return;
      this.setLevel(value, level);
    }
  }

  /** If its whole environment is ground, notes that. The abstraction may not use all of it, so the level can be too high. */
  private levelOfClosure(closure: Node): number {
    let level = this.terms.parameters(closure.a as Term);
    let environment = environmentOf(closure);
    for (; environment.older && environment.level === OPEN; environment = environment.older) {
      const own = --this.branches < 0 ? STUCK : this.admit(undefined, environment.value);
      if (own < 0 || own === OPEN) return STUCK;
      level = Math.max(level, own);
    }
    this.setLevel(closure, Math.max(level, environment.level));
    return closure.level;
  }
}

function isStale({ variables }: Constraint): boolean {
  return variables.some(({ head }) => head !== UNBOUND);
}

/** Whether a variable is to be bound to `other`. Of two variables, that is the one with the wider scope, or the younger. */
function yields(variable: Node, other: Node): boolean {
  if (other.head !== UNBOUND) return true;
  return variable.level === other.level ? variable.age > other.age : variable.level > other.level;
}
