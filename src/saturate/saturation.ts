import { SubstitutionTree } from "../../indexing/substitution-tree.js";
import { GeneralJoin, type Pausable } from "./joins/general.js";
import { ROWS_PER_UNIT } from "./joins/ground.js";
import { ContextJoin, isPropositional } from "./joins/propositional.js";
import type { Relation } from "./store/relation.js";
import type { LinkedRule, Store } from "./store/store.js";
import { Trigger } from "./trigger.js";

/** A relation, with the premises that read it. */
interface Source {
  readonly relation: Relation;
  readonly triggers: Trigger[];
  /** The triggers by their atoms, where there are too many to offer each fact to each. */
  index: SubstitutionTree<Trigger> | undefined;
  /** Whether some rule waits for its facts. */
  isAwaited: boolean;
}

/** Beyond so many triggers, looking each fact up beats a pass by each trigger: of generated code, or of unification. */
const MANY_FOR_PLAIN = 24;
const MANY_FOR_GENERAL = 5;

/**
 * Closes a store under its rules, in rounds: what one round derives, the next puts through the rules. A round is
 * finite, so whatever can be derived will be.
 *
 * The loop *over rules* gives each rule all the round's facts at once. The loop *over facts* takes them one at a
 * time, and expects a program with partly instantiated rules.
 */
export class Saturation {
  rounds = 0;
  ended = false;
  private limit = 0;
  private watched: Relation | undefined;
  private readonly general: GeneralJoin;
  /** For a propositional program, what applies its rules instead. */
  private readonly contexts: ContextJoin | undefined;
  /** By the number of the relation. */
  private readonly sources: Source[];
  private readonly steps: Pausable;

  constructor(
    readonly store: Store,
    private readonly loop: "rules" | "facts",
  ) {
    this.general = new GeneralJoin(store, () => this.mustPause());
    if (isPropositional(store)) this.contexts = new ContextJoin(store, () => this.mustPause());
    this.sources = [...store.relations.values()].map((relation) => ({
      relation,
      triggers: [],
      index: undefined,
      isAwaited: false,
    }));
    this.steps = this.run();
  }

  /** Works for about `work` units, or until `watched` has its `wanted` facts or is full. Says whether it has ended. */
  advance(work: number, watched?: Relation): boolean {
    this.limit = this.store.tally.spent + work;
    this.watched = watched;
    this.general.charged = this.store.terms.effort;
    this.ended ||= this.steps.next().done === true;
    return this.ended;
  }

  get unifier(): { readonly unifications: number; readonly failedUnifications: number } {
    return this.general.inference.unifier;
  }

  private mustPause(): boolean {
    const { watched } = this;
    return (
      this.store.tally.spent >= this.limit ||
      (watched !== undefined && (watched.live >= watched.wanted || watched.isFull))
    );
  }

  private *run(): Pausable {
    const { store, general, contexts, sources } = this;
    for (const linked of store.rules) {
      yield* this.link(linked);
      if (this.mustPause()) yield;
    }
    const together = this.loop === "rules";
    const round: Relation[] = [];
    for (let size = this.nextRound(round); size > 0; size = this.nextRound(round)) {
      this.rounds++;
      if (contexts && this.mustPause()) yield;
      for (let i = 0; i < size; i++) {
        round[i].end = round[i].table.count;
        if (together) round[i].now = round[i].end;
      }
      for (let i = 0; i < size; i++) {
        const relation = round[i];
        const source = sources[relation.number];
        const index = this.indexOf(source);
        for (let from = relation.old, to = from; from < relation.end; from = to) {
          to = (together && !index) || (source.triggers.length === 0 && !source.isAwaited) ? relation.end : from + 1;
          if (!together) relation.now = to;
          const triggers = index ? index.candidates("unifiable", relation.fact(from).atom) : source.triggers;
          for (let j = 0; j < triggers.length; j++) {
            const trigger = triggers[j];
            if (contexts) {
              yield* contexts.run(trigger.linked, trigger.position, from, to);
              continue;
            }
            if (trigger.mustWait) yield* this.startWaiting(trigger.linked);
            if (!trigger.prepare()) continue;
            const { ground } = trigger;
            if (!ground) yield* general.run(trigger.linked, trigger.order, from, to);
            for (let at = from; ground && at < to; ) {
              at = ground(at, to, this.fuel());
              if (this.mustPause()) yield;
            }
          }
          if (source.isAwaited) yield* general.deliver(relation, from, to);
          if (!together) relation.old = to;
        }
      }
      for (let i = 0; i < size; i++) round[i].old = round[i].end;
    }
  }

  /** Puts at the start of `round` the relations that have new facts, and says how many they are. */
  private nextRound(round: Relation[]): number {
    const size = this.store.takeGrown(round);
    return size === 0 && this.contexts?.release() ? this.store.takeGrown(round) : size;
  }

  /** Applies a rule that has no premises, and otherwise has its premises' facts trigger it. */
  private *link(linked: LinkedRule): Pausable {
    if (linked.premises.length === 0) (this.contexts ?? this.general).axiom(linked);
    for (const [position, relation] of linked.premises.entries()) {
      const trigger = new Trigger(this.store, linked, position);
      if (!this.contexts && trigger.mustWait) yield* this.startWaiting(linked);
      if (position === 0 || linked.waitsFrom < 0) this.sources[relation.number].triggers.push(trigger);
    }
  }

  private startWaiting(linked: LinkedRule): Pausable {
    this.sources[linked.premises[1].number].isAwaited = true;
    return this.general.startWaiting(linked);
  }

  private indexOf(source: Source): SubstitutionTree<Trigger> | undefined {
    const { triggers, relation } = source;
    if (source.index || triggers.length <= MANY_FOR_GENERAL) return source.index;
    if (triggers.length <= MANY_FOR_PLAIN && relation.isPlain && !this.store.hasContexts) return undefined;
    source.index = new SubstitutionTree(this.store.terms);
    for (const trigger of triggers) source.index.insert(trigger.linked.rule.premises[trigger.position].atom, trigger);
    return source.index;
  }

  private fuel(): number {
    return Math.min(2 ** 24, Math.max(64, (this.limit - this.store.tally.spent) * ROWS_PER_UNIT)) | 0;
  }
}
