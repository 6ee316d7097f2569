import { type Sequent, sequent } from "../../../indexing/subsumption.js";
import type { Inner } from "../../../rules/built-ins.js";
import type { InPlace } from "../../backward/in-place.js";
import type { Oracle, Reply } from "../../search/oracle.js";
import { substitute } from "../../terms/binders.js";
import type { Sym } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import { noteInPlace } from "../store/provenance.js";
import type { Relation } from "../store/relation.js";
import type { Sequence } from "../store/sequence.js";
import type { Store } from "../store/store.js";
import { CONCLUSION, type Join, type Meter, type Pausable } from "./join.js";

/**
 * Meets the demands for families that are solved in place. Such a demand guards no rule. The focusing phase goes on
 * through the family's clauses to its end, so a whole derivation is one big step:
 *
 *     ?add 2 3 _
 *     ──────────  in place
 *     add 2 3 5
 *
 * None of the goals on the way is stored. The demand and its answers are, so the same call is never made twice. A
 * `not` or an aggregate is met in the same way, by an oracle.
 */
export class InPlaceJoin implements Join {
  /** The inner goals that were not decided, one of each kind. */
  readonly doubts = new Map<Inner, string>();
  private readonly patterns = new Map<Sym, Term>();

  constructor(
    private readonly store: Store,
    private readonly meter: Meter,
    private readonly solver: InPlace | undefined,
    private readonly oracle: Oracle | undefined,
  ) {
    for (const [head, one] of store.program.predicates) {
      if (one.kind === "demand" && one.isInPlace) this.patterns.set(head, one.pattern);
    }
  }

  *start(): Pausable {}

  /** Whether this is the head of a demand that is solved in place. */
  meets(head: Sym): boolean {
    return this.patterns.has(head);
  }

  apply(sequence: Sequence, from: number, to: number): Pausable | undefined {
    const pattern = this.patterns.get((sequence as Relation).head);
    return pattern && this.meet(sequence as Relation, pattern, from, to);
  }

  release(): boolean {
    return false;
  }

  /** Gives `take` each answer to `atom`, until it says that it has had enough. */
  solve(atom: Term, take: (answer: Sequent) => boolean): Pausable {
    const inner = this.store.program.inners.get(this.store.terms.head(atom));
    return inner
      ? this.consult(this.oracle as Oracle, inner, atom, take)
      : this.chain(this.solver as InPlace, atom, take);
  }

  private *consult(oracle: Oracle, inner: Inner, atom: Term, take: (answer: Sequent) => boolean): Pausable {
    const { meter } = this;
    let reply: Reply | undefined;
    while (!reply) {
      this.store.accountant?.turnAway();
      const { spent } = oracle;
      reply = oracle.ask(inner, atom, meter.left);
      meter.add(oracle.spent - spent);
      if (meter.charge()) yield;
    }
    if (reply.doubt) this.doubts.set(inner, this.doubts.get(inner) ?? reply.doubt);
    for (const answer of reply.atoms) {
      if (take(sequent(this.store.terms, answer, 0))) return;
      if (meter.charge()) yield;
    }
  }

  private *chain(solver: InPlace, atom: Term, take: (answer: Sequent) => boolean): Pausable {
    const { meter } = this;
    const { terms } = this.store;
    solver.ask(atom);
    for (let isOver = false; !isOver; ) {
      this.store.accountant?.turnAway();
      const { spent } = solver;
      const found = solver.next(meter.left);
      meter.add(solver.spent - spent);
      if (typeof found === "string") isOver = found === "exhausted";
      else isOver = take(sequent(terms, found.atom, found.variables, terms.emptySet, found.equations));
      if (meter.charge(CONCLUSION)) yield;
    }
  }

  private *meet(demands: Relation, pattern: Term, from: number, to: number): Pausable {
    const facts = this.store.relationOf(pattern);
    for (let number = from; number < to; number++) {
      if (!demands.isLive(number)) continue;
      yield* this.solve(wanted(this.store.terms, pattern, demands.fact(number)), (answer) => {
        const added = facts.admit(answer);
        if (added >= 0) noteInPlace(facts, added);
        return false;
      });
    }
  }
}

/** The atom that a demand asks for. */
function wanted(terms: Terms, pattern: Term, { atom, variables }: Sequent): Term {
  const args = terms.args(atom);
  return substitute(terms, pattern, (i) => args[i] ?? terms.variable(variables + i - args.length));
}
