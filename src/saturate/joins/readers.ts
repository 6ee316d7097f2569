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
    for (const linked of store.rules) {
      for (const [position, { number }] of linked.premises.entries()) {
        this.triggers[number].push(new Trigger(store, linked, position));
      }
    }
  }

  /** Whether there are too many to offer each fact to each. If not, `of` gives the same for all facts. */
  areIndexed(sequence: Sequence): boolean {
    const count = this.triggers[sequence.number]?.length ?? 0;
    if (count <= MANY_FOR_SEQUENTS) return false;
    return count > MANY_FOR_ROWS || !(sequence as Relation).hasOnlyRows || this.store.hasContexts;
  }

  /** Those that a fact may fit. */
  of(sequence: Sequence, number: number): readonly Trigger[] {
    const triggers = this.triggers[sequence.number] ?? NO_TRIGGERS;
    if (!this.areIndexed(sequence)) return triggers;
    let index = this.indexes[sequence.number];
    if (!index) {
      index = new SubstitutionTree(this.store.terms);
      for (const trigger of triggers) index.insert(trigger.linked.rule.premises[trigger.position].atom, trigger);
      this.indexes[sequence.number] = index;
    }
    return index.candidates("unifiable", (sequence as Relation).fact(number).atom);
  }
}
