import type { Signature } from "../lf/signature.js";
import { isVariable, variablesOf } from "../terms/inspect.js";
import { NONE, type Term, type Terms, VARIABLES } from "../terms/terms.js";
import { HOT_CALLS } from "../terms/thresholds.js";
import { BARE_PARAMETER, Context } from "./machine/context.js";
import { Family } from "./machine/family.js";
import { MOST_CLAUSES } from "./machine/generate.js";
import { type Goal, Machine } from "./machine/machine.js";
import type { Value } from "./machine/values.js";
import { Program } from "./program.js";
import { replay } from "./proof.js";
import { type Recursion, recursion } from "./recursion.js";
import { answerTo } from "./scope.js";
import { Search, type Settings } from "./search.js";

/** An instance of an atom, which holds if the `equations` do. */
export interface Instance {
  readonly atom: Term;
  readonly variables: number;
  readonly equations: Term;
}

type Outcome = Instance | "exhausted" | "paused";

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
  /** By family and inputs. */
  private readonly recursions = new Map<string, Recursion | undefined>();
  /** Takes the next step for the atom that was asked last. */
  private advance: (work: number) => Outcome = () => "exhausted";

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
    const compiled = this.recursionFor(atom);
    this.advance = compiled ? this.computing(compiled, atom) : this.searching(atom);
  }

  /** Works towards the next answer, for about `work` units. */
  next(work: number): Outcome {
    const { run } = this;
    run.accountant?.resume();
    const before = run.spent;
    const outcome = this.advance(Math.max(1, work));
    this.spent += run.spent - before;
    return outcome;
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

  /** Code for an atom whose arguments are ground or distinct variables, once there is enough work to pay for it. */
  private recursionFor(atom: Term): Recursion | undefined {
    const { run, recursions } = this;
    const { terms } = run;
    if (run.steps + terms.depth(atom) < HOT_CALLS) return undefined;
    const args = terms.args(atom);
    const inputs = [...args.keys()].filter((i) => !terms.has(args[i], VARIABLES));
    if (new Set(args.filter((arg) => isVariable(terms, arg))).size + inputs.length < args.length) return undefined;
    const key = `${terms.head(atom)} ${inputs}`;
    if (!recursions.has(key)) {
      const family = run.procedure(terms.head(atom));
      const clauses = family instanceof Family ? family.clauses : [];
      recursions.set(
        key,
        clauses.length > 0 && clauses.length <= MOST_CLAUSES ? recursion(run, clauses, inputs) : undefined,
      );
    }
    return recursions.get(key);
  }

  private computing(compiled: Recursion, atom: Term): () => Outcome {
    return () => {
      this.advance = () => "exhausted";
      const answer = compiled(atom);
      return answer === NONE ? "exhausted" : { atom: answer, variables: 0, equations: this.run.terms.emptySet };
    };
  }

  private searching(asked: Term): (work: number) => Outcome {
    const { machine, run } = this;
    const { terms, unifier } = machine;
    const { goal, variables } = this.pose(machine, asked);
    const value = machine.instance(asked, variables);
    const { level } = goal.context;
    machine.goals = goal;
    return (work) => {
      const outcome = machine.advance(run.spent + work);
      if (outcome !== "solved") return outcome;
      const [atom, ...equations] = terms.args(answerTo(unifier, machine.share([value]), level));
      return { atom, variables: unifier.variables, equations: terms.set(equations) };
    };
  }

  private pose(machine: Machine, atom: Term): { goal: Goal; variables: Value[] } {
    const { terms } = machine;
    const { contexts } = this;
    const level = terms.parameters(atom);
    while (contexts.length <= level) contexts.push(new Context(contexts.at(-1), BARE_PARAMETER));
    machine.reset();
    const variables: Value[] = [];
    for (const variable of variablesOf(terms, atom)) variables[variable] = machine.variable(level);
    return { goal: machine.goal(atom, variables, contexts[level], 0, undefined), variables };
  }
}
