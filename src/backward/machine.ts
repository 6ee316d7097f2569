import type { CutOff } from "../search/engine.js";
import { NONE } from "../terms/terms.js";
import type { Clause } from "./code.js";
import type { Program } from "./program.js";
import type { Skeleton, Step } from "./proof.js";
import { Resolver } from "./resolver.js";
import { type Context, EMPTY, type Goals, goals } from "./sequent.js";

/** What the machines of one search have in common. */
export class Run {
  steps = 0;
  unifications = 0;
  failedUnifications = 0;
  /** The greatest nesting of goals so far. */
  deepest = 0;
  readonly cutOffs: CutOff[] = [];

  /** Under Twelf's `meaning`, parameters are not hypotheses and `%deterministic` cuts. */
  constructor(
    readonly program: Program,
    readonly meaning: "twelf" | "lf",
    readonly proofs: boolean,
    readonly maxDepth: number | undefined,
  ) {}

  /** A step may build a large term, or compare many, so that counts as work too. */
  get spent(): number {
    const { size, effort } = this.program.terms;
    return this.steps + (size >> 5) + Math.floor(effort / 16);
  }

  /** Records the first cut-off of each kind. */
  cutOff(kind: CutOff["kind"], message: () => string): void {
    if (!this.cutOffs.some((known) => known.kind === kind)) this.cutOffs.push({ kind, message: message() });
  }

  cutOffAtDepth(): void {
    this.cutOff("depth", () => `the limit of ${this.maxDepth} on depth is reached`);
  }
}

/** The untried ways to prove an atom. Each is tried from the state that `mark` and `skeleton` recall. */
type Choice = { readonly mark: number; readonly skeleton: Skeleton | undefined } & (Alternatives | Enumeration);

interface Alternatives {
  readonly retry?: undefined;
  readonly atom: Goals;
  /** The next hypothesis to try, and after the hypotheses the next clause. */
  binder: Context | undefined;
  readonly clauses: readonly Clause[];
  next: number;
}

interface Enumeration {
  /** Tries the next way, or pops the choice and fails. */
  readonly retry: () => boolean;
}

/** Depth-first search on explicit stacks: a list of goals for success, and a stack of choices for failure. */
export class Machine {
  readonly resolver: Resolver;
  /** The choices made on the way to the present state, if proofs are wanted. */
  skeleton: Skeleton | undefined;
  /** While this is set, `advance` only pauses. */
  isBlocked = false;
  protected goals: Goals | undefined;
  protected failed = false;
  protected readonly choices: Choice[] = [];

  constructor(protected readonly run: Run) {
    this.resolver = new Resolver(run.program);
  }

  /** Whether a machine that has just solved its goals has no way left to solve them again. */
  get isSpent(): boolean {
    return this.choices.length === 0;
  }

  start(first: Goals): void {
    this.goals = first;
    this.failed = false;
  }

  /** Runs until `run.spent` reaches `limit`. After `solved` the bindings are the solution's, until the next call. */
  advance(limit: number): "solved" | "exhausted" | "paused" {
    const { run, choices } = this;
    for (; run.spent < limit && !this.isBlocked; run.steps++) {
      if (this.failed) {
        if (choices.length === 0) return "exhausted";
        this.failed = !this.retry(choices[choices.length - 1]);
      } else if (!this.goals) {
        this.failed = true;
        return "solved";
      } else if (this.goals.goal === NONE) {
        this.cut(this.goals);
      } else {
        const atom = this.withinDepth(this.resolver.open(this.goals));
        this.failed = !(atom && this.call(atom));
      }
    }
    return "paused";
  }

  /** Takes the first step in proving an atom, and says whether it succeeded. */
  protected call(first: Goals): boolean {
    const { resolver, run, choices } = this;
    const atom = run.meaning === "twelf" && this.isDeterministic(first) ? this.withCut(first) : first;
    const binder = this.nextHypothesis(atom.context, atom);
    const clauses = resolver.candidates(atom);
    if (!binder && clauses.length <= 1) return clauses.length === 1 && this.tryClause(clauses[0], atom);
    const choice = { mark: resolver.mark(), skeleton: this.skeleton, atom, binder, clauses, next: 0 };
    choices.push(choice);
    return this.retry(choice);
  }

  /** Counts an attempt to unify an atom with something that might prove it. */
  protected counted(succeeded: boolean): boolean {
    this.run.unifications++;
    if (!succeeded) this.run.failedUnifications++;
    return succeeded;
  }

  protected record(step: Step): void {
    this.skeleton = { step, earlier: this.skeleton };
  }

  private retry(choice: Choice): boolean {
    this.resolver.undo(choice.mark);
    this.skeleton = choice.skeleton;
    if (choice.retry) return choice.retry();
    const { atom, binder, clauses } = choice;
    if (binder) choice.binder = this.nextHypothesis(binder.older as Context, atom);
    else choice.next++;
    if (!choice.binder && choice.next === clauses.length) this.choices.pop();
    return binder ? this.tryHypothesis(binder, atom) : this.tryClause(clauses[choice.next - 1], atom);
  }

  private tryClause(clause: Clause, atom: Goals): boolean {
    const own = this.resolver.allocate(clause.names.length, atom.context.level);
    return this.counted(this.resolver.meetClause(clause, own, atom)) && this.proceed(clause, clause, own, atom);
  }

  private tryHypothesis(binder: Context, atom: Goals): boolean {
    const { resolver } = this;
    const clause = resolver.program.hypothesis(resolver.terms.head(binder.hypothesis));
    const own = resolver.allocate(clause?.names.length ?? 0, atom.context.level);
    return (
      this.counted(resolver.meetHypothesis(binder, clause, own, atom)) &&
      this.proceed(binder.size - 1, clause, own, atom)
    );
  }

  /** Puts the premises of `clause` in the place of `atom`. */
  private proceed(step: Step, clause: Clause | undefined, own: number, atom: Goals): true {
    if (this.run.proofs) this.record(step);
    let { rest } = atom;
    if (clause) {
      for (let i = clause.goals.length - 1; i >= 0; i--) {
        rest = goals(clause.goals[i], own, atom.context, atom.depth + 1, rest);
      }
    }
    this.goals = rest;
    return true;
  }

  /** The newest binder of `context` that may prove `atom`. */
  private nextHypothesis(context: Context, atom: Goals): Context | undefined {
    const { run } = this;
    const family = run.program.terms.head(atom.goal);
    for (let binder = context; binder.older; binder = binder.older) {
      run.program.terms.effort++;
      if (binder.family !== family) continue;
      if (binder.isParameter && run.meaning === "twelf") {
        const { name } = run.program.constant(family);
        run.cutOff("parameter", () => `a parameter of the family ${name} was not tried as a hypothesis, as in Twelf`);
      } else if (!this.resolver.clashes(binder, atom)) {
        return binder;
      }
    }
    return undefined;
  }

  private isDeterministic({ goal }: Goals): boolean {
    const { program } = this.run;
    const { deterministic } = program.signature;
    return deterministic.size > 0 && deterministic.has(program.constant(program.terms.head(goal)));
  }

  /** A cut follows the atom as a goal with no term. Its frame is the number of choices that it leaves. */
  private withCut({ goal, frame, context, depth, rest }: Goals): Goals {
    return goals(goal, frame, context, depth, goals(NONE, this.choices.length, EMPTY, depth, rest));
  }

  private cut({ frame: height, rest }: Goals): void {
    if (this.choices.length > height) {
      this.run.cutOff("deterministic", () => "%deterministic cut off a branch of the search");
      this.choices.length = height;
    }
    this.goals = rest;
  }

  private withinDepth(atom: Goals): Goals | undefined {
    const { maxDepth, deepest } = this.run;
    if (atom.depth > deepest) this.run.deepest = atom.depth;
    if (maxDepth === undefined) return atom;
    const goal = this.resolver.resolve(atom.goal, atom.frame);
    if (atom.depth <= maxDepth && this.resolver.terms.depth(goal) - 1 <= maxDepth) {
      return goals(goal, 0, atom.context, atom.depth, atom.rest);
    }
    this.run.cutOffAtDepth();
    return undefined;
  }
}
