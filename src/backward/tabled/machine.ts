import { TUPLE } from "../../terms/symbol.js";
import { FLEXIBLE, type Term, VARIABLES } from "../../terms/terms.js";
import { type Code, FRESH, type Goal, Machine } from "../machine/machine.js";
import type { Value } from "../machine/values.js";
import { resolved, type Search } from "../search.js";
import { useAnswer } from "./answers.js";
import { mapTerms, restored, saved } from "./continuation.js";
import { type Consumer, type Entry, hasUnread, type Reader, type Worker } from "./entry.js";
import { type Lemmas, Use } from "./lemma.js";
import { type Call, pose } from "./subgoal.js";
import type { Table } from "./table.js";

/** A computation that took less work than this to save is saved again rather than kept waiting. */
const LIGHT = 64;

/** A call to an entry, with the machine's own values for the arguments of `call`. */
interface Asking {
  readonly source: Entry;
  readonly call: Call;
  readonly args: readonly Value[];
  readonly rest: Goal | undefined;
}

/**
 * The depth-first machine, at work on one task. It reads the answers of a tabled atom in place if they are complete,
 * and otherwise leaves a consumer and backtracks.
 */
export class TabledMachine extends Machine implements Worker {
  /** The entry that it works for, and what stands for that entry's variables. */
  private owner: Entry;
  private values: readonly Value[] = [];
  /** Whether the next call is the owner's own atom, which is to meet the clauses and not the table. */
  private isPosed = false;
  private weight = 0;
  /** A call that it has yet to suspend at, and when to give up waiting for the entry to be completed. */
  private wait: { readonly asking: Asking; readonly until: number } | undefined;
  /** Any goal: a choice has to have one. */
  private readonly idle: Goal;

  constructor(
    private readonly search: Search,
    private readonly table: Table,
    private readonly lemmas: Lemmas,
  ) {
    super(search);
    this.owner = table.root;
    this.idle = pose(this, search.program, table.root.subgoal).first;
  }

  generate(owner: Entry): void {
    const { first, values } = pose(this, this.search.program, owner.subgoal);
    this.begin(owner, values, 0);
    this.isPosed = owner !== this.table.root;
    this.goals = first;
  }

  resume(consumer: Consumer): void {
    const frame = consumer.levels.map((level) => this.variable(level));
    this.begin(
      consumer.owner,
      consumer.values.map((value) => this.instance(value, frame)),
      consumer.weight,
    );
    for (const equation of consumer.constraints) this.postpone(equation, frame);
    this.skeleton = consumer.skeleton;
    this.read(consumer, this.instances(consumer.call.args, frame), restored(this, consumer.rest, frame), consumer);
    this.failed = true;
  }

  work(limit: number): boolean {
    if (this.wait) this.endWait(this.wait.asking, this.wait.until);
    if (this.wait) return false;
    const outcome = this.advance(limit);
    if (outcome === "solved") this.table.answer(this.owner, this.unifier, this.share(this.values), this.skeleton);
    return outcome === "exhausted" || this.owner.isComplete;
  }

  /** Takes the first step in proving a tabled atom, and says whether it succeeded. */
  consult(goal: Goal, resolve: Code): boolean {
    const { table, isPosed } = this;
    this.isPosed = false;
    if (isPosed) return resolved(this, goal, resolve);
    const { source, call } = table.consult(this, goal);
    this.close();
    const asking = { source, call, args: this.terms.args(call.args).map((arg) => this.value(arg)), rest: goal.rest };
    const isNew = !source.isComplete && source.callers.length === 0;
    if (!source.isComplete) table.agenda.link(this.owner, source);
    if (isNew && this.weight > LIGHT) {
      // Saving a long computation at each of its calls would be quadratic, so the callee gets as long to finish.
      this.wait = { asking, until: this.run.spent + this.weight };
      this.isBlocked = true;
    } else {
      this.consume(asking);
    }
    return false;
  }

  /** Whether the owner has not come to a checkpoint before in this state. Under parameters or constraints, it never has. */
  isFirstAt(point: Value): boolean {
    const { owner, unifier } = this;
    if (owner.subgoal.parameters > 0 || this.constraints.length > 0) return true;
    const parts = this.terms.app(TUPLE, this.share([point, ...this.values]));
    unifier.startNumbering();
    owner.passed ??= new Set();
    return owner.passed.size < owner.passed.add(unifier.renumber(parts, 0)).size;
  }

  private endWait(asking: Asking, until: number): void {
    if (!asking.source.isComplete && this.run.spent < until && !this.table.agenda.isEmpty) return;
    this.wait = undefined;
    this.isBlocked = false;
    this.consume(asking);
  }

  /** Arranges for `rest` to follow each answer. The machine is to backtrack next. */
  private consume({ source, call: asked, args, rest }: Asking): void {
    const isInPlace = source.isComplete && !asked.isLoose;
    const call = isInPlace ? asked : { ...asked, args: this.terms.app(TUPLE, this.share(args)) };
    const reader = this.table.reader(this.unifier, source, call);
    if (source.isComplete) this.read(reader, args, rest, undefined);
    else this.table.subscribe(this.suspend(reader, rest));
  }

  /** Leaves the choice among the unread answers. */
  private read(reader: Reader, args: readonly Value[], rest: Goal | undefined, consumer: Consumer | undefined): void {
    const { source, call, selection } = reader;
    const { answers } = source;
    const retry = (): boolean => {
      if (!hasUnread(reader)) {
        if (consumer) consumer.isAwake = false;
        return false;
      }
      this.choose(retry, this.idle, FRESH);
      const answer = selection ? selection[reader.next++] : reader.next++;
      if (!answers.isLive(answer) || !this.met(this.take(call, args, answers.list[answer], answers.levelsOf(answer))))
        return false;
      if (this.search.proofs) this.record(new Use(this.lemmas, source, answer, call));
      this.goals = rest;
      return true;
    };
    this.choose(retry, this.idle, FRESH);
  }

  /** Unifies the arguments of a call with an answer whose variables have `levels`. */
  private take(call: Call, args: readonly Value[], answer: Term, levels: readonly number[]): boolean {
    const { terms } = this;
    terms.effort += 4;
    if (call.subgoal.parameters === 0 && terms.arity(answer) === args.length && !terms.has(answer, FLEXIBLE)) {
      const frame = levels.map(() => this.variable(call.level));
      for (let i = 0; i < args.length; i++)
        if (!this.unify(args[i], this.instance(terms.arg(answer, i), frame))) return false;
      return true;
    }
    this.open();
    const own = terms.app(
      TUPLE,
      args.map((arg) => this.term(arg)),
    );
    if (!useAnswer(this.unifier, { ...call, args: own }, answer, levels)) return false;
    this.close();
    return true;
  }

  /** The arguments of the call have just been shared. */
  private suspend({ source, call, selection }: Reader, pending: Goal | undefined): Consumer {
    const { terms, unifier, owner, skeleton, run } = this;
    const before = run.spent;
    const shared = this.values.map((value) => this.term(value));
    const continuation = saved(this, pending);
    const renumbered = (term: Term): Term => unifier.renumber(term, 0);
    unifier.startNumbering();
    const args = renumbered(call.args);
    const values = shared.map(renumbered);
    const constraints = unifier.constraints.map(renumbered);
    const rest = mapTerms(continuation, renumbered);
    const levels = unifier.numbered.map((cell) => unifier.levels[cell]);
    const depth = values.reduce(
      (most, value) => Math.max(most, terms.has(value, VARIABLES) ? terms.depth(value) : 0),
      0,
    );
    const weight = run.spent - before + depth;
    const own = { ...call, args };
    return {
      kind: "consumer",
      source,
      call: own,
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

  private begin(owner: Entry, values: readonly Value[], weight: number): void {
    this.reset();
    this.isPosed = false;
    this.owner = owner;
    this.values = values;
    this.weight = weight;
  }
}
