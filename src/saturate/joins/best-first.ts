import { Heap } from "mnemonist";
import { order } from "../../arithmetic/operations.js";
import type { Value } from "../../lf/expr.js";
import { valueIn } from "../../terms/operators.js";
import { TUPLE } from "../../terms/symbol.js";
import type { Term } from "../../terms/terms.js";
import { noteReason } from "../store/provenance.js";
import type { Sequence } from "../store/sequence.js";
import type { LinkedRule, Store } from "../store/store.js";
import { ATTEMPT, type Join, type Meter, type Pausable } from "./join.js";

interface Candidate {
  readonly number: number;
  readonly value: Value;
  state: "held" | "released" | "beaten";
}

/**
 * Applies the rule that takes a candidate for a `%min` or `%max` family to a fact. A candidate is subsumed by a better
 * one with the same other arguments. The rest are held until nothing else is left to do, and then only the best are let
 * in. That is Dijkstra's algorithm, if rules never improve on their premises.
 *
 * If they do, as with a negative length, a fact can be beaten after it was let in. From then on all candidates are let in
 * at once, which is the algorithm of Bellman and Ford. A beaten fact stays: recursion is monotone, so it does no harm.
 */
export class BestFirstJoin implements Join {
  /** By the tuple of the other arguments. */
  private readonly bests = new Map<Term, Candidate>();
  private readonly held: Heap<Candidate>;
  private readonly place: number;
  private readonly sign: number;
  private isGreedy = true;

  constructor(
    private readonly store: Store,
    private readonly meter: Meter,
    private readonly linked: LinkedRule,
  ) {
    const sign = linked.rule.optimum?.kind === "max" ? -1 : 1;
    this.sign = sign;
    this.place = linked.rule.optimum?.place ?? 0;
    this.held = new Heap((a, b) => sign * order(a.value, b.value));
  }

  *start(): Pausable {}

  apply(sequence: Sequence, from: number, to: number): Pausable | undefined {
    return sequence === this.linked.premises[0] ? this.consider(from, to) : undefined;
  }

  private *consider(from: number, to: number): Pausable {
    const { terms } = this.store;
    const { place, bests } = this;
    const { table, arity } = this.linked.premises[0];
    for (let number = from; number < to; number++) {
      if (this.meter.charge(ATTEMPT)) yield;
      const value = table.isGap(number) ? undefined : valueIn(terms, table.cells[number * arity + place] as Term);
      if (value === undefined) {
        this.admit(number);
        continue;
      }
      for (let i = 0; i < arity; i++) if (i !== place) terms.push(table.cells[number * arity + i] as Term);
      const key = terms.build(TUPLE, arity - 1);
      const rival = bests.get(key);
      if (rival && this.sign * order(value, rival.value) >= 0) {
        this.store.tally.forwardSubsumed++;
        continue;
      }
      this.isGreedy &&= rival?.state !== "released";
      if (rival) rival.state = "beaten";
      const candidate: Candidate = { number, value, state: "held" };
      bests.set(key, candidate);
      this.held.push(candidate);
    }
  }

  release(): boolean {
    const { held } = this;
    let first: Candidate | undefined;
    for (let next = held.peek(); next; next = held.peek()) {
      if (first && this.isGreedy && order(next.value, first.value) !== 0) break;
      held.pop();
      if (next.state === "beaten") continue;
      first ??= next;
      next.state = "released";
      this.admit(next.number);
    }
    return first !== undefined;
  }

  private admit(candidate: number): void {
    const { terms } = this.store;
    const { premises, conclusion, number: rule } = this.linked;
    const fact = premises[0].fact(candidate);
    const number = conclusion.admit({ ...fact, atom: terms.app(conclusion.head, terms.args(fact.atom)) });
    if (number >= 0) noteReason(conclusion, number, rule, [candidate], 1);
  }
}
