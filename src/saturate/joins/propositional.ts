import { Heap } from "mnemonist";
import { Antichain, type SmallSet, smallSet, union } from "../../../indexing/antichain.js";
import { sequent } from "../../../indexing/subsumption.js";
import { NONE, PARAMETERS, type Term } from "../../terms/terms.js";
import { noteReason } from "../store/provenance.js";
import type { Sequence } from "../store/sequence.js";
import type { LinkedRule, Store } from "../store/store.js";
import type { Join, Meter, Pausable } from "./join.js";
import { Readers } from "./readers.js";

/**
 * Whether a store's program is the plain inverse method on hypotheses with no variable or parameter anywhere. Its terms
 * are then those of its rules, and none of them may be too deep.
 */
export function isPropositional({ terms, program, maxDepth, hasContexts }: Store): boolean {
  const isFixed = (term: Term): boolean => !terms.has(term, PARAMETERS) && terms.depth(term) - 1 <= maxDepth;
  return (
    hasContexts &&
    [...program.predicates.values()].every(({ kind }) => kind !== "demand") &&
    program.rules.every(
      ({ clause, conclusion, premises }) =>
        clause.names.length === 0 &&
        [conclusion, ...premises].every(({ atom, hypotheses }) => [atom, ...hypotheses].every(isFixed)),
    )
  );
}

/** A fact for one premise, with what is left of its context after discharge. */
interface Option {
  readonly set: SmallSet;
  readonly position: number;
  readonly number: number;
}

/** Facts for some of a rule's premises, and the union of their contexts. */
interface Choice {
  readonly set: SmallSet;
  readonly option?: Option;
  readonly rest?: Choice;
}

/** A conclusion, from when it is drawn. It joins the store when no lighter one is left. */
interface Conclusion extends Choice {
  readonly linked: LinkedRule;
  readonly serial: number;
  isSubsumed: boolean;
  /** The facts of the store that it will subsume; once it is there, itself. */
  facts: number[];
}

/** Units of work for a union, and for each context that it is compared with. */
const UNION = 0.25;
const COMPARISON = 1 / 512;

/**
 * Applies the rules of a propositional program, where a fact is an atom and a set of hypotheses, and all the work
 * is in the sets. Few hypotheses subsume many, so conclusions are held back and let in lightest first, and a
 * choice of facts is dropped as soon as its context is known to give the rule's conclusion.
 */
export class PropositionalJoin implements Join {
  private readonly hypotheses: Term[] = [];
  private readonly numbers = new Map<Term, number>();
  /** By atom, the contexts from which it has been concluded. */
  private readonly concluded = new Map<Term, Antichain<Conclusion>>();
  /** By rule and premise, the facts that have come so far and may still be of use. */
  private readonly options: Antichain<Option>[][] = [];
  private readonly held = new Heap<Conclusion>(
    (a, b) => a.set.members.length - b.set.members.length || a.serial - b.serial,
  );
  private serial = 0;
  private readonly readers: Readers;

  constructor(
    private readonly store: Store,
    private readonly meter: Meter,
  ) {
    this.readers = new Readers(store);
  }

  *start(): Pausable {
    for (const linked of this.store.rules.filter(({ premises }) => premises.length === 0)) {
      const set = this.assumed(linked);
      if (!this.conclusionsOf(linked).hasSubsetOf(set)) this.conclude(linked, { set });
      if (this.meter.mustPause) yield;
    }
  }

  *apply(sequence: Sequence, from: number, to: number): Pausable {
    for (let number = from; number < to; number++) {
      for (const { linked, position } of this.readers.of(sequence, number)) yield* this.run(linked, position, number);
    }
    if (this.meter.mustPause) yield;
  }

  /** Applies a rule in all ways that have the fact `number` at `position`, and earlier ones elsewhere. */
  private *run(linked: LinkedRule, position: number, number: number): Pausable {
    const { terms, tally } = this.store;
    const { atom, hypotheses } = linked.rule.premises[position];
    const relation = linked.premises[position];
    const known = this.conclusionsOf(linked);
    this.options[linked.number] ??= linked.premises.map(() => new Antichain());
    const options = this.options[linked.number];
    const fact = relation.fact(number);
    if (fact.atom !== atom || !relation.isLive(number)) return;
    tally.spent += UNION;
    const kept = terms.args(fact.used).filter((hypothesis) => !hypotheses.includes(hypothesis));
    if (kept.length === terms.arity(fact.used) && atom === linked.rule.conclusion.atom) return;
    const option = { set: this.setOf(kept), position, number };
    const set = union(option.set, this.assumed(linked));
    if (!this.isNew(set, known, options[position]) || (!linked.rule.open && kept.length > 0)) return;
    options[position].add(option);
    const others = options.filter((_, at) => at !== position).sort((a, b) => a.entries.length - b.entries.length);
    let choices: Choice[] = [{ set, option }];
    for (const other of others) {
      const next = new Antichain<Choice>();
      other.keep((one) => this.isNew(one.set, known));
      for (const rest of choices) {
        for (const one of other.entries) {
          const joined = union(rest.set, one.set);
          if (this.isNew(joined, known, next)) next.add({ set: joined, option: one, rest });
        }
        if (this.meter.mustPause) yield;
      }
      choices = next.entries;
      if (choices.length === 0) break;
    }
    for (const choice of choices) this.conclude(linked, choice);
    if (this.meter.mustPause) yield;
  }

  private isNew(set: SmallSet, known: Antichain<Conclusion>, rivals?: Antichain<{ readonly set: SmallSet }>): boolean {
    const { tally } = this.store;
    tally.spent += UNION + (known.entries.length + (rivals?.entries.length ?? 0)) * COMPARISON;
    if (!known.hasSubsetOf(set) && !rivals?.hasSubsetOf(set)) return true;
    tally.forwardSubsumed++;
    return false;
  }

  private conclude(linked: LinkedRule, { set, option, rest }: Choice): void {
    const conclusion: Conclusion = { set, option, rest, linked, serial: this.serial++, isSubsumed: false, facts: [] };
    this.conclusionsOf(linked).add(conclusion, (other) => {
      other.isSubsumed = true;
      for (const fact of other.facts) conclusion.facts.push(fact);
    });
    this.held.push(conclusion);
  }

  /** Lets the lightest conclusion that is still new into the store, and says whether there was one. */
  release(): boolean {
    const { terms } = this.store;
    for (let next = this.held.pop(); next; next = this.held.pop()) {
      if (next.isSubsumed) continue;
      const { conclusion, rule, number: ruleNumber } = next.linked;
      const used = terms.set(next.set.members.map((member) => this.hypotheses[member]));
      const number = conclusion.replace(next.facts, sequent(terms, rule.conclusion.atom, 0, used));
      next.facts = [number];
      const premises: number[] = [];
      for (let choice: Choice | undefined = next; choice?.option; choice = choice.rest) {
        premises[choice.option.position] = choice.option.number;
      }
      noteReason(conclusion, number, ruleNumber, premises, premises.length);
      return true;
    }
    return false;
  }

  private conclusionsOf(linked: LinkedRule): Antichain<Conclusion> {
    const { rule, conclusion } = linked;
    let known = this.concluded.get(rule.conclusion.atom);
    if (!known) {
      known = new Antichain();
      this.concluded.set(rule.conclusion.atom, known);
      const isUnit = conclusion.subsumes(sequent(this.store.terms, rule.conclusion.atom, 0));
      if (isUnit) known.add({ set: smallSet([]), linked, serial: 0, isSubsumed: false, facts: [] });
    }
    return known;
  }

  private assumed({ rule }: LinkedRule): SmallSet {
    return this.setOf(rule.assumes === NONE ? [] : [rule.assumes]);
  }

  private setOf(hypotheses: readonly Term[]): SmallSet {
    const members = hypotheses.map((hypothesis) => {
      if (!this.numbers.has(hypothesis)) this.numbers.set(hypothesis, this.hypotheses.push(hypothesis) - 1);
      return this.numbers.get(hypothesis) as number;
    });
    return smallSet(members.sort((a, b) => a - b));
  }
}
