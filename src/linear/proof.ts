import { raise } from "../backward/scope.js";
import { type Recursion, run } from "../kernel/recursion.js";
import { type Constant, type Expr, type Head, type LinearForm, lam, type Pi, type Root, root } from "../lf/expr.js";
import { connectiveOf } from "../lf/linear.js";
import { shift, substitute } from "../lf/substitute.js";
import type { Solution } from "../search/engine.js";
import { toSolution } from "../search/solution.js";
import { abstract, apply, renameParameters } from "../terms/binders.js";
import { parametersOf, variablesOf } from "../terms/inspect.js";
import type { Reifier } from "../terms/reify.js";
import { GOAL } from "../terms/symbol.js";
import { type Term, VARIABLES } from "../terms/terms.js";
import { Unifier } from "../terms/unify.js";
import type { Step } from "./code.js";
import type { Program } from "./program.js";
import { allotCopies, type Derivation, replay } from "./replay.js";

/** How an engine came to an answer. */
export interface Evidence {
  readonly steps: Iterable<Step>;
  /** Whether a step's hypothesis is the very one that it uses, and not just a copy of that. */
  readonly namesCopies: boolean;
}

/** An `answer` has the values of the goal's variables, and then any constraints. With those it gets no proof. */
export function solutionOf(program: Program, answer: Term, evidence: Evidence | undefined): Solution {
  const { terms, signature, goal } = program;
  const values = terms.args(answer);
  const constraints = values.splice(goal.variables.length);
  if (!evidence || constraints.length > 0) return toSolution(terms, signature, goal, { values, constraints });
  const unifier = new Unifier(terms);
  unifier.allocate(variablesOf(terms, answer).size, 0);
  const whole = replay(program, unifier, terms.app(GOAL, values), evidence.steps);
  if (!evidence.namesCopies) allotCopies(whole, unifier);
  const [sides] = whole.premises.values();
  const raw = { values: values.map((value) => unifier.resolve(value, 0)), constraints };
  return toSolution(terms, signature, goal, raw, (reifier, type) =>
    run(new Builder(program, unifier, reifier).introduce(type, sides.values())),
  );
}

/** From a derivation to a proof term, directed by its type, which restores what the normal form of code.ts lost. */
class Builder {
  /** By binder. */
  private readonly types: Expr[] = [];
  /** The binders in scope that terms may mention. */
  private readonly parameters: number[] = [];

  constructor(
    private readonly program: Program,
    private readonly unifier: Unifier,
    private readonly reifier: Reifier,
  ) {}

  /** The proof of a goal, which takes one of `sides` for each of its atoms. */
  *introduce(type: Expr, sides: Iterator<Derivation>): Recursion<Expr> {
    if (type.tag === "pi") return yield this.abstraction(type, sides);
    const [left, right] = (type as Root).args;
    switch (connectiveOf(type)) {
      case "<T>":
        return root(this.form("()"));
      case "&":
        return root(this.form(","), [
          left,
          right,
          yield this.introduce(left, sides),
          yield this.introduce(right, sides),
        ]);
      case "-o": {
        const fn = yield this.abstraction({ name: "", domain: left, body: shift(right, 1) }, sides);
        return root(this.form("[^]"), [left, right, fn]);
      }
      case undefined:
        return yield this.eliminate(sides.next().value as Derivation);
    }
  }

  private *abstraction(
    { name, domain, body }: Pick<Pi, "name" | "domain" | "body">,
    sides: Iterator<Derivation>,
  ): Recursion<Expr> {
    this.types.push(domain);
    this.reifier.enter(domain);
    const proof = yield this.introduce(body, sides);
    this.reifier.leave();
    this.types.pop();
    return lam(name, proof);
  }

  /** The proof of an atom. */
  private *eliminate({ assumptions, rule, hypothesis, frame, premises }: Derivation): Recursion<Expr> {
    const { types, parameters } = this;
    const outer = parameters.length;
    for (const { binder, isParameter } of assumptions) if (isParameter) parameters.push(binder);
    let head: Head = hypothesis ? types.length - 1 - hypothesis.binder : (rule?.constant as Constant);
    let type = typeof head === "number" ? shift(types[types.length - 1 - head], head + 1) : head.type;
    let args: Expr[] = [];
    for (const step of rule?.spine ?? []) {
      const [left, right] = type.tag === "pi" ? [type.domain, type.body] : (type as Root).args;
      const operands: Expr[] = [];
      if (typeof step === "number") operands.push(this.term(step, frame, left));
      if (typeof step === "object") operands.push(yield this.introduce(left, (premises.get(step) ?? []).values()));
      if (type.tag === "pi") {
        args.push(operands[0]);
        type = substitute(right, operands);
      } else {
        args = [left, right, root(head, args), ...operands];
        head = this.form(typeof step === "string" ? step : "^");
        type = step === "<fst>" ? left : right;
      }
    }
    parameters.length = outer;
    return root(head, args);
  }

  /** A variable that search left open may depend on the parameters that it could have mentioned. */
  private term(template: Term, frame: number, type: Expr): Expr {
    const { unifier, types } = this;
    const { terms } = unifier;
    const resolved = unifier.resolve(template, frame);
    const term = terms.has(resolved, VARIABLES) ? raise(unifier, resolved, 0, this.parameters) : resolved;
    const own = [...parametersOf(terms, term)];
    const packed = renameParameters(terms, term, (parameter) => own.indexOf(parameter));
    const indices = own.map((parameter) => terms.bound(types.length - 1 - parameter));
    return this.reifier.reify(apply(terms, abstract(terms, packed, 0, own.length), indices), type);
  }

  private form(form: LinearForm): Constant {
    return this.program.signature.primitives.get(form) as Constant;
  }
}
