import { indexOf, kindOf, SLOT, VARIABLE } from "../src/terms/symbol.js";
import { FLEXIBLE, NONE, type Term, type Terms } from "../src/terms/terms.js";
import { isGround, sameHead } from "./skeleton.js";
import type { TreeNode } from "./tree-node.js";

/** What a retrieved key must be to the query. */
export type Mode = "generalisations" | "instances" | "unifiable";

/** Takes the entries of one key, and returns true to end the retrieval. */
export type Visitor<T> = (values: readonly T[]) => boolean;

/** A walk down a substitution tree, along the paths that agree with a query. */
export class Retrieval<T> {
  /** Nodes entered, over all walks. */
  visited = 0;
  private mode: Mode = "unifiable";
  /** What each slot has to agree with: a part of the query, the negation of a part of the key, or 0. */
  private readonly expected: number[] = [0];
  /** How many of the slots that are yet to be filled have an expectation. With none, every key below agrees. */
  private unmet = 0;
  /** What each slot is on the path so far. */
  private readonly filled: Term[] = [NONE];
  /** The values of the key's variables when looking for generalisations, and of the query's for instances. */
  private readonly bindings: Term[] = [];
  /** Slots that were given an expectation, and the complements of variables that were bound. */
  private readonly trail: number[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly anything: Term,
  ) {}

  newSlot(): number {
    this.filled.push(NONE);
    return this.expected.push(0) - 1;
  }

  run(root: TreeNode<T>, mode: Mode, query: Term, visit: Visitor<T>): boolean {
    this.mode = mode;
    this.expected[0] = query;
    this.unmet = 1;
    return this.descend(root, visit);
  }

  private descend(node: TreeNode<T>, visit: Visitor<T>): boolean {
    if (node.values || this.unmet === 0) return this.all(node, visit);
    const { terms } = this;
    const { ground, slot } = node;
    const expected = this.expected[slot];
    for (let child = node.open; child; child = child.next) if (this.enter(child, slot, expected, visit)) return true;
    if (!ground) return false;
    let wanted = Math.abs(expected) as Term;
    if (
      expected > 0 &&
      this.mode === "instances" &&
      kindOf(terms.head(wanted)) === VARIABLE &&
      wanted !== this.anything
    ) {
      wanted = this.bindings[indexOf(terms.head(wanted))] ?? NONE;
    }
    if (wanted !== NONE && isGround(terms, wanted)) {
      const child = ground.get(terms.nameless(wanted));
      return child !== undefined && this.enter(child, slot, expected, visit);
    }
    if (this.mode === "generalisations" && expected > 0 && !terms.has(wanted, FLEXIBLE)) return false;
    for (const child of ground.values()) if (this.enter(child, slot, expected, visit)) return true;
    return false;
  }

  private all({ values, open, ground }: TreeNode<T>, visit: Visitor<T>): boolean {
    if (values) return visit(values);
    this.terms.effort++;
    for (let child = open; child; child = child.next) if (this.all(child, visit)) return true;
    if (ground) for (const child of ground.values()) if (this.all(child, visit)) return true;
    return false;
  }

  private enter(child: TreeNode<T>, slot: number, expected: number, visit: Visitor<T>): boolean {
    const { trail, unmet } = this;
    if (expected !== 0) this.unmet--;
    this.visited++;
    this.terms.effort++;
    const mark = trail.length;
    this.filled[slot] = child.term;
    const agrees =
      expected === 0 ||
      (expected > 0 ? this.fits(child.term, expected as Term) : this.same(child.term, -expected as Term));
    const done = agrees && this.descend(child, visit);
    this.filled[slot] = NONE;
    this.unmet = unmet;
    while (trail.length > mark) {
      const entry = trail.pop() as number;
      if (entry >= 0) this.expected[entry] = 0;
      else this.bindings[~entry] = NONE;
    }
    return done;
  }

  /** Whether a part of a key may stand in the wanted relation to a part of the query. */
  private fits(key: Term, query: Term): boolean {
    const { terms, mode } = this;
    const head = terms.head(key);
    if (kindOf(head) === SLOT) return this.expect(indexOf(head), query);
    if (key === this.anything || query === this.anything) return true;
    const queryHead = terms.head(query);
    if (mode === "generalisations" && kindOf(head) === VARIABLE) {
      const bound = this.bind(indexOf(head), query);
      return bound === query || terms.has(bound, FLEXIBLE) || terms.has(query, FLEXIBLE);
    }
    if (kindOf(queryHead) === VARIABLE && mode !== "generalisations") {
      if (mode === "unifiable") return true;
      const bound = this.bind(indexOf(queryHead), key);
      return bound === key || this.same(key, bound);
    }
    if (kindOf(head) === VARIABLE) return mode === "unifiable";
    if (isGround(terms, key) && isGround(terms, query)) return terms.nameless(key) === terms.nameless(query);
    // An abstraction with variables may have a closure for an instance.
    if (!sameHead(terms, key, query)) return terms.isAbstraction(key) && terms.isAbstraction(query);
    for (let i = 0, n = terms.arity(key); i < n; i++)
      if (!this.fits(terms.arg(key, i), terms.arg(query, i))) return false;
    return true;
  }

  /** Whether two parts of a key may turn out equal, as they must where the query repeats a variable. */
  private same(left: Term, right: Term): boolean {
    const { terms } = this;
    const a = this.unfold(left);
    const b = this.unfold(right);
    if (a === b || a === this.anything || b === this.anything) return true;
    if (kindOf(terms.head(a)) === SLOT) {
      // Whichever is filled first, the other is compared with it.
      if (kindOf(terms.head(b)) === SLOT) this.expect(indexOf(terms.head(b)), -a);
      return this.expect(indexOf(terms.head(a)), -b);
    }
    if (kindOf(terms.head(b)) === SLOT) return this.expect(indexOf(terms.head(b)), -a);
    if (isGround(terms, a) && isGround(terms, b)) return terms.nameless(a) === terms.nameless(b);
    if (!sameHead(terms, a, b)) return false;
    for (let i = 0, n = terms.arity(a); i < n; i++) if (!this.same(terms.arg(a, i), terms.arg(b, i))) return false;
    return true;
  }

  private unfold(term: Term): Term {
    const head = this.terms.head(term);
    return kindOf(head) === SLOT && this.filled[indexOf(head)] !== NONE ? this.filled[indexOf(head)] : term;
  }

  private expect(slot: number, part: number): true {
    if (this.expected[slot] === 0) {
      this.expected[slot] = part;
      this.unmet++;
      this.trail.push(slot);
    }
    return true;
  }

  /** The value of a variable, which is `term` if it had none. */
  private bind(variable: number, term: Term): Term {
    while (this.bindings.length <= variable) this.bindings.push(NONE);
    if (this.bindings[variable] !== NONE) return this.bindings[variable];
    this.bindings[variable] = term;
    this.trail.push(~variable);
    return term;
  }
}
