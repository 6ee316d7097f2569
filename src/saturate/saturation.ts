import { SubstitutionTree } from "../../indexing/substitution-tree.js";
import { GeneralJoin, type Pausable } from "./general-join.js";
import { ROWS_PER_UNIT } from "./ground-join.js";
import type { Relation } from "./relation.js";
import type { Store } from "./store.js";
import { Trigger } from "./trigger.js";

/** A relation, with the premises that read it. */
interface Source {
  readonly relation: Relation;
  readonly triggers: Trigger[];
  /** The triggers by their atoms, where there are too many to offer each fact to each. */
  index?: SubstitutionTree<Trigger>;
  isQueued: boolean;
}

const MANY_TRIGGERS = 24;

/**
 * Closes a store under its rules, in rounds: what one round derives, the next puts through the rules. A round is
 * finite, so whatever can be derived will be.
 *
 * The loop *over rules* gives each rule all the round's facts at once. The loop *over facts* takes them one at a
 * time, and expects a program with partly instantiated rules.
 */
export class Saturation {
  rounds = 0;
  private ended = false;
  private limit = 0;
  private watched: Relation | undefined;
  private readonly general: GeneralJoin;
  private readonly sources = new Map<Relation, Source>();
  /** The sources that have facts for the next round. */
  private queue: Source[] = [];
  private readonly steps: Pausable;

  constructor(
    readonly store: Store,
    private readonly loop: "rules" | "facts",
  ) {
    this.general = new GeneralJoin(store, () => this.mustPause());
    for (const relation of store.relations.values()) {
      this.sources.set(relation, { relation, triggers: [], isQueued: false });
    }
    for (const linked of store.rules) {
      for (const [position, relation] of linked.premises.entries()) {
        (this.sources.get(relation) as Source).triggers.push(new Trigger(store, linked, position));
      }
    }
    for (const source of this.sources.values()) {
      if (source.triggers.length <= MANY_TRIGGERS) continue;
      source.index = new SubstitutionTree(store.terms);
      for (const trigger of source.triggers)
        source.index.insert(trigger.linked.rule.premises[trigger.position].atom, trigger);
    }
    this.steps = this.run();
  }

  /** Works for about `work` units, or until `watched` has its `wanted` facts or is full. Says whether it has ended. */
  advance(work: number, watched: Relation): boolean {
    this.limit = this.store.tally.spent + work;
    this.watched = watched;
    this.ended ||= this.steps.next().done === true;
    return this.ended;
  }

  get unifier(): { readonly unifications: number; readonly failedUnifications: number } {
    return this.general.inference.unifier;
  }

  private mustPause(): boolean {
    const watched = this.watched as Relation;
    return this.store.tally.spent >= this.limit || watched.live >= watched.wanted || watched.full;
  }

  private *run(): Pausable {
    for (const linked of this.store.rules) {
      if (linked.premises.length > 0) continue;
      this.general.axiom(linked);
      if (this.mustPause()) yield;
    }
    for (const relation of this.sources.keys()) this.schedule(relation);
    let round: Source[] = [];
    while (this.queue.length > 0) {
      [round, this.queue] = [this.queue, round];
      this.queue.length = 0;
      this.rounds++;
      const together = this.loop === "rules";
      for (let i = 0; i < round.length; i++) {
        const { relation } = round[i];
        round[i].isQueued = false;
        relation.end = relation.table.count;
        if (together) relation.now = relation.end;
      }
      for (let i = 0; i < round.length; i++) {
        const source = round[i];
        const { relation, index } = source;
        for (let from = relation.old, to = from; from < relation.end; from = to) {
          to = together && !index ? relation.end : from + 1;
          if (!together) relation.now = to;
          const triggers = index ? index.candidates("unifiable", relation.fact(from).atom) : source.triggers;
          for (let j = 0; j < triggers.length; j++) {
            const trigger = triggers[j];
            if (!trigger.prepare()) continue;
            const { ground, linked } = trigger;
            if (!ground) yield* this.general.run(linked, trigger.order, from, to);
            for (let at = from; ground && at < to; ) {
              at = ground(at, to, this.fuel());
              if (this.mustPause()) yield;
            }
            this.schedule(linked.conclusion);
          }
          if (!together) relation.old = to;
        }
      }
      for (let i = 0; i < round.length; i++) round[i].relation.old = round[i].relation.end;
    }
  }

  private fuel(): number {
    return Math.min(2 ** 24, Math.max(64, (this.limit - this.store.tally.spent) * ROWS_PER_UNIT)) | 0;
  }

  private schedule(relation: Relation): void {
    if (relation.table.count === relation.end) return;
    const source = this.sources.get(relation) as Source;
    if (source.isQueued || source.triggers.length === 0) return;
    source.isQueued = true;
    this.queue.push(source);
  }
}
