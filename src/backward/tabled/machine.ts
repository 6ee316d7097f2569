import { NONE, type Term, VARIABLES } from "../../terms/terms.js";
import { Machine, type Run } from "../machine.js";
import type { Resolver } from "../resolver.js";
import { allocateAt, templateOf } from "../scope.js";
import { type Context, EMPTY, extend, type Goals, goals } from "../sequent.js";
import { useAnswer } from "./answers.js";
import { type Consumer, type Entry, hasUnread, type Reader } from "./entry.js";
import { type Lemmas, Use } from "./lemma.js";
import { type Call, pose } from "./subgoal.js";
import type { Table } from "./table.js";

/** A computation that took less work than this to save is saved again rather than kept waiting. */
const LIGHT = 64;

/** A call to an incomplete entry, which the machine has yet to suspend at. */
interface Wait {
  readonly source: Entry;
  readonly call: Call;
  readonly rest: Goals | undefined;
  /** When to give up waiting for the entry to be completed. */
  readonly until: number;
}

/**
 * The depth-first machine, at work on one task. It reads the answers of a tabled atom in place if they are complete,
 * and otherwise leaves a consumer and backtracks.
 */
export class TabledMachine extends Machine {
  /** The entry that it works for, and the tuple in frame 0 that stands for that entry's variables. */
  private owner: Entry;
  private values: Term = NONE;
  /** The owner's own atom, which is to meet the clauses and not the table. */
  private posed: Goals | undefined;
  private weight = 0;
  private wait: Wait | undefined;

  constructor(
    run: Run,
    private readonly table: Table,
    private readonly lemmas: Lemmas,
  ) {
    super(run);
    this.owner = table.root;
  }

  generate(owner: Entry): void {
    const { resolver } = this;
    this.reset(owner, templateOf(resolver.terms, owner.subgoal.levels.length), 0);
    const first = pose(resolver, owner.subgoal);
    this.posed = owner === this.table.root ? undefined : first;
    this.start(first);
  }

  resume(consumer: Consumer): void {
    const { resolver } = this;
    this.reset(consumer.owner, consumer.values, consumer.weight);
    allocateAt(resolver, consumer.levels);
    if (consumer.constraints.length > 0) resolver.setConstraints(consumer.constraints);
    this.skeleton = consumer.skeleton;
    this.read(consumer, consumer.rest, consumer);
    this.failed = true;
  }

  /** Works on the task until `limit`, until it must wait, or until it has an answer; says whether the task is over. */
  work(limit: number): boolean {
    if (this.wait) this.endWait(this.wait);
    if (this.wait) return false;
    const outcome = this.advance(limit);
    if (outcome === "solved") this.table.answer(this.owner, this.resolver, this.values, this.skeleton);
    return outcome === "exhausted" || this.owner.isComplete;
  }

  protected override call(atom: Goals): boolean {
    const { resolver, table, posed } = this;
    this.posed = undefined;
    if (posed || !table.isTabled(resolver.terms.head(atom.goal))) return super.call(atom);
    const { source, call } = table.lookUp(resolver, atom);
    const isNew = !source.isComplete && source.callers.length === 0;
    if (!source.isComplete) table.agenda.link(this.owner, source);
    if (isNew && this.weight > LIGHT) {
      // Saving a long computation at each of its calls would be quadratic, so the callee gets as long to finish.
      this.wait = { source, call, rest: atom.rest, until: this.run.spent + this.weight };
      this.isBlocked = true;
    } else {
      this.consume(source, call, atom.rest);
    }
    return false;
  }

  private endWait({ source, call, rest, until }: Wait): void {
    if (!source.isComplete && this.run.spent < until && !this.table.agenda.isEmpty) return;
    this.wait = undefined;
    this.isBlocked = false;
    this.consume(source, call, rest);
  }

  /** Arranges for `rest` to follow each answer. The machine is to backtrack next. */
  private consume(source: Entry, call: Call, rest: Goals | undefined): void {
    const reader = this.table.reader(this.resolver, source, call);
    if (source.isComplete) this.read(reader, rest, undefined);
    else this.table.subscribe(this.suspend(reader, rest));
  }

  /** Pushes the choice among the unread answers. */
  private read(reader: Reader, rest: Goals | undefined, consumer: Consumer | undefined): void {
    const { resolver, choices, skeleton } = this;
    const { source, call, selection } = reader;
    const { answers } = source;
    const retry = (): boolean => {
      if (!hasUnread(reader)) {
        choices.pop();
        if (consumer) consumer.isAwake = false;
        return false;
      }
      const answer = selection ? selection[reader.next++] : reader.next++;
      if (!answers.isLive(answer)) return false;
      if (!this.counted(useAnswer(resolver, call, answers.list[answer], answers.levelsOf(answer)))) return false;
      if (this.run.proofs) this.record(new Use(this.lemmas, source, answer, call));
      this.goals = rest;
      return true;
    };
    choices.push({ mark: resolver.mark(), skeleton, retry });
  }

  private suspend({ source, call, selection }: Reader, pending: Goals | undefined): Consumer {
    const { resolver, owner, skeleton, run } = this;
    const before = run.spent;
    resolver.startNumbering();
    const args = resolver.renumber(call.args, 0);
    const values = resolver.renumber(this.values, 0);
    const constraints = resolver.constraints.map((equation) => resolver.renumber(equation, 0));
    const rest = saved(resolver, pending, run);
    const levels = resolver.numbered.map((cell) => resolver.levels[cell]);
    const weight = run.spent - before + (resolver.terms.has(values, VARIABLES) ? resolver.terms.depth(values) : 0);
    return {
      kind: "consumer",
      source,
      call: { ...call, args },
      selection,
      next: 0,
      owner,
      values,
      levels,
      constraints,
      rest,
      skeleton,
      weight,
      isAwake: false,
    };
  }

  private reset(owner: Entry, values: Term, weight: number): void {
    this.resolver.undo(0);
    this.choices.length = 0;
    this.skeleton = undefined;
    this.posed = undefined;
    this.owner = owner;
    this.values = values;
    this.weight = weight;
  }
}

/** A copy of `pending` over the variables that the resolver is numbering, for use in frame 0. */
function saved(resolver: Resolver, pending: Goals | undefined, run: Run): Goals | undefined {
  const contexts = new Map<Context, Context>([[EMPTY, EMPTY]]);
  function copyOf(context: Context): Context {
    const binders: Context[] = [];
    let known = context;
    for (; !contexts.has(known); known = known.older as Context) binders.push(known);
    run.steps += binders.length;
    return binders.reduceRight((older, binder) => {
      const hypothesis = resolver.renumber(binder.hypothesis, binder.frame);
      const copy = extend(older, hypothesis, 0, binder.family, binder.isParameter);
      contexts.set(binder, copy);
      return copy;
    }, contexts.get(known) as Context);
  }
  const list: Goals[] = [];
  for (let next = pending; next; next = next.rest) list.push(next);
  run.steps += list.length;
  return list.reduceRight<Goals | undefined>(
    (rest, { goal, frame, context, depth }) => goals(resolver.renumber(goal, frame), 0, copyOf(context), depth, rest),
    undefined,
  );
}
