import type { CutOff, Engine, Solution, TabledOptions } from "../../search/engine.js";
import type { Trace } from "../../search/trace.js";
import { substitute } from "../../terms/binders.js";
import { constantSym } from "../../terms/erase.js";
import type { Sym } from "../../terms/symbol.js";
import type { Term } from "../../terms/terms.js";
import { Listing } from "../listing.js";
import type { Interception } from "../machine/family.js";
import type { Query } from "../query.js";
import { type Extension, Search, type Settings } from "../search.js";
import { Tracer } from "../tracer.js";
import type { Answers } from "./answers.js";
import { Checkpoints } from "./checkpoints.js";
import type { Entry, Paused, Worker } from "./entry.js";
import { Lemmas } from "./lemma.js";
import { TabledMachine } from "./machine.js";
import { Table } from "./table.js";

/** The work that a task may do before the others get their turn. */
const TURN = 4000;
/** What a new answer takes off the turn, lest a flood of large answers run far ahead of the small ones. */
const ANSWER_SHARE = TURN / 4;

/**
 * Tabled search. Each task runs depth-first on a machine of its own, and tasks take turns, so that neither an endless
 * chain of subgoals nor an endless task keeps the others from their answers.
 */
export class TabledEngine implements Engine {
  private readonly run: Search;
  private readonly store: Table;
  private readonly lemmas: Lemmas;
  private readonly answers: Answers;
  private current: Paused | undefined;
  private turnEnds = 0;
  private readonly idle: Worker[] = [];

  constructor(
    private readonly query: Query,
    private readonly options: TabledOptions & Extension & Pick<Settings, "tracer">,
  ) {
    const { terms, signature } = query.program;
    const declared = new Set([...signature.tabled].map(constantSym));
    const isTabled = (family: Sym): boolean => options.table === "all" || declared.has(family);
    const interception = (family: Sym): Interception | undefined =>
      isTabled(family) ? (machine, goal, resolve) => (machine as TabledMachine).consult(goal, resolve) : undefined;
    const checkpoints = new Checkpoints(terms, (machine, point) => (machine as TabledMachine).isFirstAt(point));
    this.run = new Search(query.program, {
      ...options,
      meaning: "lf",
      interception: options.table === "all" || declared.size > 0 ? interception : undefined,
      bodyOf: (family, clause) => (isTabled(family) ? checkpoints.bodyOf(clause) : clause.body),
      builtIn: (head) => checkpoints.procedures.get(head) ?? options.builtIn?.(head),
    });
    this.store = new Table(query, this.run, options);
    this.lemmas = new Lemmas(this.run);
    this.answers = this.store.root.answers;
  }

  get spent(): number {
    return this.run.spent;
  }

  get found(): number {
    return this.answers.list.length;
  }

  get count(): number {
    return this.answers.live;
  }

  get unconditional(): number {
    return this.answers.unconditional;
  }

  get facts(): number {
    return this.store.entries.size + this.store.counters.answers + (this.run.oracle?.facts ?? 0);
  }

  get deepest(): number {
    return this.run.deepest;
  }

  get cutOffs(): readonly CutOff[] {
    return this.run.cutOffs;
  }

  advance(work: number, wanted: number): boolean {
    const { run, answers } = this;
    const { agenda, root } = this.store;
    const limit = run.spent + work;
    run.accountant?.resume();
    while (!root.isComplete && answers.live < wanted && run.spent < limit) {
      this.current ??= this.nextTurn();
      if (!this.current) break;
      const { owner, machine } = this.current;
      const known = owner.answers.list.length;
      const isOver = machine.work(Math.min(limit, this.turnEnds));
      if (owner.answers.list.length > known) this.turnEnds -= ANSWER_SHARE;
      if (!isOver && !machine.isBlocked && run.spent < this.turnEnds) continue;
      if (isOver) this.idle.push(machine);
      else agenda.add(this.current);
      agenda.finish(owner);
      this.current = undefined;
    }
    return root.isComplete;
  }

  private nextTurn(): Paused | undefined {
    const { run, store } = this;
    store.agenda.sweep(run.spent);
    const task = store.agenda.take();
    run.charge(1);
    this.turnEnds = run.spent + TURN;
    if (!task) store.agenda.complete(store.root);
    if (!task || task.kind === "paused") return task;
    const machine = this.idle.pop() ?? new TabledMachine(run, store, this.lemmas);
    if (task.kind === "generator") machine.generate(task.owner);
    else machine.resume(task);
    return { kind: "paused", owner: task.owner, machine };
  }

  isLive(answer: number): boolean {
    return this.answers.isLive(answer);
  }

  sizeOf(answer: number): number {
    return this.query.sizeOf(this.answers.list[answer]);
  }

  solution(answer: number, withProof: boolean): Solution {
    return this.query.solution(
      this.run,
      this.answers.list[answer],
      withProof ? this.store.root.skeletons[answer] : undefined,
    );
  }

  rawConditional(answer: number): ReturnType<Query["conditional"]> {
    return this.query.conditional(this.run, this.answers.list[answer], this.store.root.skeletons[answer]);
  }

  trace(): Trace {
    const inner = this.run.oracle?.trace(this.spent);
    if (inner) return inner;
    const tracer = new Tracer(this.query.program);
    return tracer.follow(
      new TabledEngine(this.query, { ...this.options, proofs: false, profile: undefined, tracer }),
      this.spent,
    );
  }

  takeDividers(): Sym[] {
    return this.run.terms.takeDividers();
  }

  stats(): Record<string, number> {
    const { steps, unifications, failedUnifications, program } = this.run;
    const { entries, counters } = this.store;
    const { answers: tabledAnswers, ...others } = counters;
    const sizes = { facts: this.facts, rules: program.size, entries: entries.size, tabledAnswers };
    return { ...sizes, ...others, steps, unifications, failedUnifications };
  }

  /** The subgoals in the order that they were called, each with its live answers. */
  table(): { goal: string; answers: string[] }[] {
    const listing = new Listing(this.query.program);
    return [...this.store.entries.values()].map((entry) => this.show(listing, entry));
  }

  private show(listing: Listing, { subgoal, answers }: Entry): { goal: string; answers: string[] } {
    const { terms } = this.query.program;
    const sequent = (tuple: Term): string => {
      const [atom, ...hypotheses] = terms.args(tuple).map((formula) => listing.formula(formula));
      return hypotheses.length > 0 ? `${hypotheses.join(", ")} ⟶ ${atom}` : atom;
    };
    const equation = (sides: Term): string =>
      `${listing.term(terms.arg(sides, 0))} = ${listing.term(terms.arg(sides, 1))}`;
    const instance = (answer: Term): string => {
      const text = sequent(substitute(terms, subgoal.sequent, (variable) => terms.arg(answer, variable)));
      const constraints = terms.args(answer).slice(subgoal.levels.length).map(equation);
      return constraints.length > 0 ? `${text} provided ${constraints.join(", ")}` : text;
    };
    return { goal: sequent(subgoal.sequent), answers: answers.list.filter((_, i) => answers.isLive(i)).map(instance) };
  }
}
