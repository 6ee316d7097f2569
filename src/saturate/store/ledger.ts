import { SubstitutionTree } from "../../../indexing/substitution-tree.js";
import { sequent } from "../../../indexing/subsumption.js";
import type { Clause } from "../../../rules/subformulas.js";
import { substitute } from "../../terms/binders.js";
import { ParameterSets } from "../../terms/parameter-sets.js";
import { type Sym, TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, type Terms } from "../../terms/terms.js";
import type { Asked } from "../calculus/asking.js";
import { Context, Hypotheses } from "../calculus/context.js";
import { hypothesesOf, type Question } from "../calculus/question.js";
import { ownView, type Values } from "../calculus/renaming.js";
import { Agenda } from "./agenda.js";
import { Demands, type Source } from "./demands.js";
import { drop, idlers } from "./needs.js";
import type { Relation } from "./relation.js";
import { Results } from "./results.js";
import type { Store } from "./store.js";
import { type Origin, type Result, type Step, TrackedDemand, type Waiter, withAdded } from "./tracked.js";

/** Units of work for a new demand or result. */
const ENTRY = 2;
/** A sweep waits for this much work, and for so much more for each demand that it will have to look at. */
const SWEEP_PERIOD = 64;
const SWEEP_PERIOD_EACH = 4;

/** The tries, for each fact in the store, that may go into another look at doubtful demands. */
const RETRIES = 8;

/** The part of a store that is tracked: demands, each with its prefixes, its facts and those who wait for them. */
export class Ledger {
  readonly agenda: Agenda;
  readonly demands: Demands;
  readonly hypotheses: Hypotheses;
  readonly sets: ParameterSets;
  /** The demand for the goal. Its facts are the answers, and go to the goal's relation. */
  readonly root: TrackedDemand;
  /** By their numbers there. */
  readonly answers = new Map<number, Result>();
  readonly counts = { fact: 0, demand: 0, prefix: 0, finished: 0, dropped: 0, generalised: 0 };
  private readonly terms: Terms;
  private readonly goal: Relation;
  private readonly results: Results;
  private nextSweep = 0;
  /** The demands that were let in because subsumption gave up. */
  private doubtful: TrackedDemand[] = [];

  constructor(
    readonly store: Store,
    { head: atom }: Clause,
  ) {
    const { terms, tally, sequences } = store;
    this.terms = terms;
    this.goal = store.relationOf(atom);
    if (store.accountant) store.accountant.tracked = this.counts;
    this.agenda = new Agenda(terms, store, sequences.length);
    sequences.push(this.agenda);
    this.sets = new ParameterSets(terms);
    this.demands = new Demands(terms, tally, this.sets);
    this.results = new Results(terms, tally);
    this.hypotheses = new Hypotheses(terms, store.program.labels);
    const question: Question = {
      atom,
      context: Context.EMPTY,
      wiring: [],
      equations: terms.emptySet,
      variables: terms.arity(atom),
      levels: undefined,
      parameters: 0,
      hypotheses: undefined,
    };
    this.root = new TrackedDemand(question, terms.head(atom), undefined, undefined, -1);
  }

  /** Adds a demand that nothing was found to subsume; nothing if it is too deep. */
  demand(asked: Asked, head: Sym, parent: TrackedDemand, asker: Step): Source | undefined {
    const { terms, store } = this;
    const { question } = asked;
    if (this.isTooDeep(() => [question.atom, ...hypothesesOf(terms, question)])) return undefined;
    const demand = new TrackedDemand(question, head, parent, asker, this.counts.demand);
    if (this.demands.gaveUp) this.doubtful.push(demand);
    this.demands.add(demand);
    this.agenda.add(demand);
    this.counts.demand++;
    store.tally.kept++;
    store.tally.spent += ENTRY;
    return { demand, view: ownView(asked) };
  }

  /** Adds a prefix or a fact to its guard's owner, if it is new there. */
  admit({ step, guard, waiter, fact, stored, places }: Origin, conclusion: Values): void {
    const { terms, store } = this;
    const { owner } = guard;
    const { values, constraints, variables, levels } = conclusion;
    const kind = step?.prefix === undefined ? "fact" : "prefix";
    const result: Result = {
      kind,
      owner,
      values,
      constraints,
      variables,
      levels,
      step,
      guard,
      waiter,
      fact,
      stored,
      places,
      isActive: false,
      isSubsumed: false,
      used: undefined,
    };
    store.tally.spent += ENTRY;
    if (owner === this.root) {
      const atom = terms.app(this.goal.head, terms.args(values));
      const number = this.goal.admit(sequent(terms, atom, variables, terms.emptySet, constraints));
      if (number >= 0) this.answers.set(number, result);
      return;
    }
    const atoms = (): Term[] => [kind === "fact" ? this.atomOf(result) : values];
    if (owner.state !== "open" || this.isTooDeep(atoms) || !this.results.admit(result)) return;
    this.agenda.add(result);
    this.counts[kind]++;
    store.tally.kept++;
    if (kind === "prefix" || !this.results.isTotal(result)) return;
    owner.state = "finished";
    owner.prefixes = owner.variants = undefined;
    this.counts.finished++;
  }

  /** The conclusion of a fact. */
  atomOf({ owner, values }: Result): Term {
    return substitute(this.terms, owner.question.atom, (variable) => this.terms.arg(values, variable));
  }

  private isTooDeep(atoms: () => readonly Term[]): boolean {
    const { maxDepth, tally } = this.store;
    if (maxDepth === Number.POSITIVE_INFINITY) return false;
    // An atom is not itself a term of LF.
    if (atoms().every((atom) => this.terms.depth(atom) - 1 <= maxDepth)) return false;
    tally.tooDeep++;
    return true;
  }

  subscribe(waiter: Waiter): void {
    const { source } = waiter;
    if (source.state === "finished" && source.facts?.at(-1)?.isActive) return;
    const pattern = this.patternOf(waiter);
    if (pattern === NONE) {
      source.waiters = withAdded(source.waiters, waiter);
    } else {
      source.choosers ??= new SubstitutionTree(this.terms);
      source.choosers.insert(pattern, waiter);
    }
  }

  /** The tuple of a waiter's arguments, or `NONE` if they would fit any fact. */
  private patternOf({ args, names, step }: Waiter): Term {
    const { terms } = this;
    if ((!names && !step.isLoose) || !args.some((arg) => arg !== NONE && terms.isRigid(arg))) return NONE;
    return terms.app(
      TUPLE,
      args.map((arg) => arg || terms.variable(0)),
    );
  }

  /** Those who have been waiting for a fact that the loop has just taken. */
  waitersFor({ owner: { waiters = [], choosers }, values }: Result): readonly Waiter[] {
    return choosers?.candidates("unifiable", values, [...waiters]) ?? [...waiters];
  }

  /** The facts that the loop had taken before a waiter came. */
  factsFor(waiter: Waiter): readonly Result[] {
    const candidates = this.results.candidates(waiter.source, this.patternOf(waiter));
    return candidates.filter(({ isActive, isSubsumed }) => isActive && !isSubsumed);
  }

  get isSweepDue(): boolean {
    return this.counts.finished + this.counts.dropped > 0 && this.store.tally.spent >= this.nextSweep;
  }

  /** Stops the work that only finished demands had needed. Returns the waiters that have to ask again. */
  sweep(): readonly Waiter[] {
    const { demands } = this;
    const idle = idlers(demands.all);
    const stranded = drop(this.terms, idle);
    this.counts.dropped += idle.length;
    if (idle.length > 0) demands.compact();
    this.nextSweep = this.store.tally.spent + SWEEP_PERIOD + SWEEP_PERIOD_EACH * demands.all.length;
    return stranded;
  }

  /**
   * Tries again to subsume the oldest doubtful demands, as many as cost a small part of the work so far. It yields the
   * waiters of each that it drops, or none.
   */
  *reconsider(): Generator<readonly Waiter[]> {
    const { terms, demands, doubtful } = this;
    const { kept, patience } = this.store.tally;
    const again: TrackedDemand[] = [];
    for (const demand of doubtful.splice(0, Math.ceil((RETRIES * kept) / patience))) {
      if (demand.state !== "open") continue;
      const isRedundant = demands.isRedundant(demand);
      if (isRedundant) this.counts.dropped++;
      else if (demands.gaveUp) again.push(demand);
      yield isRedundant ? drop(terms, [demand]) : [];
    }
    this.doubtful = [...again, ...doubtful];
  }
}
