import type { SubstitutionTree } from "../../../indexing/substitution-tree.js";
import type { Term, Terms } from "../../terms/terms.js";
import type { Skeleton } from "../machine/machine.js";
import { Vertex } from "./agenda.js";
import { Answers } from "./answers.js";
import type { Continuation } from "./continuation.js";
import type { Call, Subgoal } from "./subgoal.js";

/** A subgoal in the table, with what is known of it. */
export class Entry extends Vertex<Task> {
  readonly answers: Answers;
  /** How each answer was found, if proofs are wanted. */
  readonly skeletons: (Skeleton | undefined)[] = [];
  /** Those who wait for every answer, and those who wait for the answers that unify with their arguments. */
  consumers: Consumer[] = [];
  selective: SubstitutionTree<Consumer> | undefined;
  /** See checkpoints.ts. */
  passed: Set<Term> | undefined;

  constructor(
    terms: Terms,
    readonly subgoal: Subgoal,
  ) {
    super();
    this.answers = new Answers(terms, subgoal);
  }

  override release(): void {
    super.release();
    this.consumers = [];
    this.selective = this.passed = undefined;
  }
}

/** Work for an entry: to try its clauses, to hand new answers to a consumer, or to go on with either after a pause. */
export type Task = { readonly kind: "generator"; readonly owner: Entry } | Consumer | Paused;

export interface Paused {
  readonly kind: "paused";
  readonly owner: Entry;
  readonly machine: Worker;
}

/** A machine, which is at work on one task at a time. */
export interface Worker {
  readonly isBlocked: boolean;
  generate(owner: Entry): void;
  resume(consumer: Consumer): void;
  /** Works until `limit`, until it must wait, or until it has an answer; says whether the task is over. */
  work(limit: number): boolean;
}

/** A caller's place among the answers of an entry. */
export interface Reader {
  readonly source: Entry;
  readonly call: Call;
  /** The answers to read, if not all. */
  readonly selection: number[] | undefined;
  next: number;
}

/** A computation suspended at a call, as terms over variables of its own. It is resumed once for each answer. */
export interface Consumer extends Reader {
  readonly kind: "consumer";
  /** The entry that it works for, and the values that it has so far for that entry's variables. */
  readonly owner: Entry;
  readonly values: readonly Term[];
  readonly levels: readonly number[];
  readonly constraints: readonly Term[];
  readonly rest: Continuation;
  readonly skeleton: Skeleton | undefined;
  /** The work that it took to save. */
  readonly weight: number;
  /** Whether it is on the agenda, or reading. */
  isAwake: boolean;
}

export function hasUnread({ source, selection, next }: Reader): boolean {
  return next < (selection ?? source.answers.list).length;
}
