import type { Signature } from "../lf/signature.js";
import { variablesOf } from "../terms/inspect.js";
import { NONE, type Term, type Terms } from "../terms/terms.js";
import { Context, NO_FAMILY } from "./machine/context.js";
import { type Goal, Machine } from "./machine/machine.js";
import type { Value } from "./machine/values.js";
import { Program } from "./program.js";
import { replay } from "./proof.js";
import { answerTo } from "./scope.js";
import { Search, type Settings } from "./search.js";

/** An instance of an atom, which holds if the `equations` do. */
export interface Instance {
  readonly atom: Term;
  readonly variables: number;
  readonly equations: Term;
}

/** Backward chaining on behalf of another search, and on its terms: one atom at a time, with no hypotheses. */
export class InPlace {
  /** Units of work done so far. */
  spent = 0;
  private readonly program: Program;
  private readonly run: Search;
  private readonly machine: Machine;
  private prover: Machine | undefined;
  /** By their number of parameters. */
  private readonly contexts = [Context.EMPTY];
  private atom: Value = NONE;
  private level = 0;

  constructor(signature: Signature, terms: Terms, { builtIn, profile }: Pick<Settings, "builtIn" | "profile">) {
    this.program = new Program(signature, [], false, terms);
    this.run = new Search(this.program, { meaning: "lf", builtIn, profile });
    this.machine = new Machine(this.run);
  }

  get steps(): number {
    return this.machine.run.steps;
  }

  /** Turns to another atom. */
  ask(atom: Term): void {
    const { machine } = this;
    const { goal, variables } = this.pose(machine, atom);
    machine.goals = goal;
    this.atom = machine.instance(atom, variables);
    this.level = goal.context.level;
  }

  /** Works towards the next answer, for about `work` units. */
  next(work: number): Instance | "exhausted" | "paused" {
    const { run } = this;
    run.accountant?.resume();
    const before = run.spent;
    const outcome = this.machine.advance(before + Math.max(1, work));
    const result = outcome === "solved" ? this.answer() : outcome;
    this.spent += run.spent - before;
    return result;
  }

  /** The proof of a ground atom that has one. It may have variables, for which any terms will do. */
  proofOf(atom: Term): Term {
    this.prover ??= new Machine(new Search(this.program, { meaning: "lf", proofs: true }));
    const { prover, program } = this;
    prover.goals = this.pose(prover, atom).goal;
    if (prover.advance(Number.POSITIVE_INFINITY) !== "solved") throw new Error("an answer found in place has no proof");
    const { skeleton } = prover;
    return program.terms.arg(replay(prover, program, this.pose(prover, atom).goal, skeleton, []), 0);
  }

  private answer(): Instance {
    const { machine } = this;
    const { terms, unifier } = machine;
    const [atom, ...equations] = terms.args(answerTo(unifier, machine.share([this.atom]), this.level));
    return { atom, variables: unifier.variables, equations: terms.set(equations) };
  }

  private pose(machine: Machine, atom: Term): { goal: Goal; variables: Value[] } {
    const { terms } = machine;
    const { contexts } = this;
    const level = terms.parameters(atom);
    while (contexts.length <= level) {
      const parameter = { hypothesis: NONE, clause: undefined, family: NO_FAMILY, isParameter: true };
      contexts.push(new Context(contexts.at(-1), parameter));
    }
    machine.reset();
    const variables: Value[] = [];
    for (const variable of variablesOf(terms, atom)) variables[variable] = machine.variable(level);
    return { goal: machine.goal(atom, variables, contexts[level], 0, undefined), variables };
  }
}
