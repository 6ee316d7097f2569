import type { Sym } from "../../terms/symbol.js";
import { HOT_CALLS } from "../../terms/thresholds.js";
import { ClauseIndex } from "../clause-index.js";
import type { Clause } from "../code.js";
import { type Context, familyBit } from "./context.js";
import { generate, MOST_CLAUSES, type Source } from "./generate.js";
import { Hypotheses } from "./hypotheses.js";
import { meetClause, meetHypothesis, proceed } from "./interpret.js";
import { type Code, FRESH, Goal, type Machine, type Run } from "./machine.js";
import { unpack, type Value } from "./values.js";

/** In place of `FRESH`, once the hypotheses have had their turn. */
const CLAUSES = 2 ** MOST_CLAUSES - 1;

/** What a family needs of its search. */
export interface Setting extends Run {
  readonly proofs: boolean;
  clausesOf(family: Sym): Clause[];
  /** The position by which its hypotheses are filed, if any are. */
  subjectOf(family: Sym): number | undefined;
  /** Whether a binder that terms may mention is a hypothesis too. */
  assumesParameter(family: Sym): boolean;
}

/** Something that stands between a call and the family's own code, such as a table. */
export type Interception = (machine: Machine, goal: Goal, resolve: Code) => boolean;

/** Proves the atoms of one family: by its hypotheses, newest first, and then by its clauses in order. */
export class Family implements Source {
  run: Code;
  /** The interpreter at first, and generated code once the family has been called often. */
  resolve: Code;
  readonly isDirect: boolean;
  private calls = 0;
  private compiled: ClauseIndex | undefined;

  constructor(
    private readonly setting: Setting,
    readonly head: Sym,
    interception: Interception | undefined,
  ) {
    this.isDirect = !interception;
    this.resolve = (machine, a, b, c, context, depth, rest, ways) =>
      this.interpret(machine, new Goal(this, a, b, c, context, depth, rest), ways);
    this.run = interception
      ? (machine, a, b, c, context, depth, rest) =>
          interception(machine, new Goal(this, a, b, c, context, depth, rest), this.resolve)
      : this.resolve;
  }

  get clauses(): readonly Clause[] {
    return this.index.clauses;
  }

  private get index(): ClauseIndex {
    this.compiled ??= new ClauseIndex(this.setting.terms, this.setting.clausesOf(this.head));
    return this.compiled;
  }

  assuming(
    machine: Machine,
    a: Value,
    b: Value,
    c: Value,
    context: Context,
    depth: number,
    rest: Goal | undefined,
  ): boolean | undefined {
    const args = unpack({ a, b, c });
    const hypotheses = new Hypotheses(machine, this.head, args, context, this.setting.subjectOf(this.head));
    const next = (): Context | undefined => {
      let binder = hypotheses.next();
      while (binder?.isParameter && !this.setting.assumesParameter(this.head)) binder = hypotheses.next();
      return binder;
    };
    let waiting = next();
    if (!waiting) return undefined;
    const goal = new Goal(this, a, b, c, context, depth, rest);
    const retry = (): boolean => {
      const binder = waiting as Context;
      waiting = next();
      if (waiting) machine.choose(retry, goal, FRESH);
      else if (this.candidates(machine, args).length > 0) machine.choose(this.resolve, goal, CLAUSES);
      const frame = meetHypothesis(machine, binder, args, context.level);
      if (frame && this.setting.proofs) machine.record(binder.size - 1);
      return frame !== undefined && proceed(machine, binder.clause?.body ?? [], frame, goal);
    };
    return retry();
  }

  private interpret(machine: Machine, goal: Goal, ways: number): boolean {
    const { a, b, c, context, depth, rest } = goal;
    if (++this.calls === HOT_CALLS) this.compile();
    const mayAssume = ways === FRESH && (context.families & familyBit(this.head)) !== 0;
    const outcome = mayAssume ? this.assuming(machine, a, b, c, context, depth, rest) : undefined;
    if (outcome !== undefined) return outcome;
    const args = unpack(goal);
    const clauses = this.candidates(machine, args);
    let next = 0;
    const retry = (): boolean => {
      const clause = clauses[next++];
      if (next < clauses.length) machine.choose(retry, goal, FRESH);
      const frame = meetClause(machine, clause, args, context.level);
      if (frame && this.setting.proofs) machine.record(clause);
      return frame !== undefined && proceed(machine, clause.body, frame, goal);
    };
    return clauses.length > 0 && retry();
  }

  private compile(): void {
    const { length } = this.clauses;
    if (length === 0 || length > MOST_CLAUSES) return;
    this.resolve = generate(this.setting, this, this.setting.proofs) ?? this.resolve;
    if (this.isDirect) this.run = this.resolve;
  }

  /** The clauses that may fit an atom, by its most selective argument. */
  private candidates(machine: Machine, args: readonly Value[]): readonly Clause[] {
    const { index } = this;
    return index.narrowest((position) => {
      const arg = machine.expose(args[position]);
      return typeof arg === "number" ? index.byTerm(position, arg) : index.byHead(position, arg.head);
    });
  }
}
