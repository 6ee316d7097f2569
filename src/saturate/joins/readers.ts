import { SubstitutionTree } from "../../../indexing/substitution-tree.js";
import type { Relation } from "../store/relation.js";
import type { Sequence } from "../store/sequence.js";
import type { Store } from "../store/store.js";
import { Trigger } from "./trigger.js";

/** Beyond so many triggers, looking each fact up beats a pass by each trigger: of generated code, or of unification. */
const MANY_FOR_ROWS = 24;
const MANY_FOR_SEQUENTS = 5;

const NO_TRIGGERS: readonly Trigger[] = [];

/** For each relation, the premises that read it. */
export class Readers {
  /** By the number of the relation. */
  private readonly triggers: Trigger[][];
  private readonly indexes: (SubstitutionTree<Trigger> | undefined)[];

  constructor(private readonly store: Store) {
    this.triggers = store.sequences.map(() => []);
    this.indexes = store.sequences.map(() => undefined);
    for (const linked of store.rules.filter(({ rule }) => !rule.optimum)) {
      for (const [position, { number }] of linked.premises.entries()) {
        this.triggers[number].push(new Trigger(store, linked, position));
      }
    }
  }

  /** Those to offer all new facts to, unless there are too many to offer each fact to each. */
  ofAll(sequence: Sequence): readonly Trigger[] | undefined {
    const triggers = this.triggers[sequence.number] ?? NO_TRIGGERS;
    if (!this.areMany(sequence, triggers)) return triggers;
    const ready = triggers.filter(({ isReady }) => isReady);
    return this.areMany(sequence, ready) ? undefined : ready;
  }

  private areMany(sequence: Sequence, { length }: readonly Trigger[]): boolean {
    if (length <= MANY_FOR_SEQUENTS) return false;
    return length > MANY_FOR_ROWS || !(sequence as Relation).hasOnlyRows || this.store.hasContexts;
  }

  /** Those that a fact may fit. */
  of(sequence: Sequence, number: number): readonly Trigger[] {
    const triggers = this.triggers[sequence.number] ?? NO_TRIGGERS;
    if (!this.areMany(sequence, triggers)) return triggers;
    let index = this.indexes[sequence.number];
    if (!index) {
      index = new SubstitutionTree(this.store.terms);
      for (const trigger of triggers) index.insert(trigger.linked.rule.premises[trigger.position].atom, trigger);
      this.indexes[sequence.number] = index;
    }
    return index.candidates("unifiable", (sequence as Relation).fact(number).atom);
  }
}
