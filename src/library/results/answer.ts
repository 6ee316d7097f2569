import type { Question } from "../../elaborate/item.js";
import { KernelError } from "../../kernel/index.js";
import type { Expr } from "../../lf/expr.js";
import { instantiate } from "../../lf/variables.js";
import type { Engine, Solution } from "../../search/engine.js";
import { Names, type PrintOptions, printExpr } from "../../syntax/print.js";
import { InternalError, withinLimits } from "../errors.js";
import { shownPlaces } from "../search/projection.js";
import type { Workspace } from "../workspace.js";
import { Proof } from "./proof.js";
import { type TermData, toData } from "./term.js";

/** @internal What an answer answers, and how it is wanted. */
export interface Origin {
  readonly theory: Workspace;
  readonly question: Pick<Question, "goal" | "named" | "determined" | "waiting">;
  readonly proofs?: boolean;
  readonly explicit?: boolean;
}

export interface FreeVariable {
  readonly name: string;
  readonly type: string;
}

export interface AnswerJson {
  readonly bindings: Readonly<Record<string, string>>;
  readonly proof?: string;
  readonly checked?: true;
  readonly constraints?: readonly string[];
  readonly free?: readonly FreeVariable[];
}

/** One answer to a query. Text is made when it is read, and throws a `LimitError` if it would be too large. */
export class Answer {
  /** Present if proofs were asked for and the answer rests on no constraint. The kernel has accepted it. */
  readonly proof?: Proof;
  readonly #origin: Origin;
  readonly #solution: Solution;
  readonly #style: PrintOptions;

  /** @internal */
  constructor(origin: Origin, engine: Pick<Engine, "solution">, index: number) {
    const { theory, question, proofs = false, explicit } = origin;
    const solution = withinLimits("an answer", () => engine.solution(index, proofs));
    const names = new Names(theory.signature);
    this.#origin = origin;
    this.#solution = solution;
    this.#style = { explicit, names };
    nameVariables(names, question, solution);
    if (!proofs || solution.constraints.length > 0) return;
    const proof = checkedProof(origin, solution);
    this.proof = new Proof(theory.signature, proof, () => this.#instance(question.goal.type), this.#style);
  }

  /** The text of the value of each variable that the query names. */
  get bindings(): Readonly<Record<string, string>> {
    return this.#byName((value, name, type) => this.#print(`the value of ${name}`, value, type));
  }

  /** The same values as data. */
  get terms(): Readonly<Record<string, TermData>> {
    return this.#byName((value) => toData(value, this.#style.names));
  }

  /** The goal with those values in place. */
  get statement(): string {
    return this.#print("an answer", this.#instance(this.#origin.question.goal.type));
  }

  /** Equations outside the pattern fragment, on which the answer rests. */
  get constraints(): readonly string[] {
    return this.#solution.constraints.map((sides) =>
      sides.map((side) => this.#print("a constraint", side)).join(" = "),
    );
  }

  /** The variables left in the values and the proof. The answer holds for all their values. */
  get free(): readonly FreeVariable[] {
    return this.#solution.free.map((variable) => ({
      name: (this.#style.names as Names).nameOf(variable),
      type: this.#print("the type of a variable", variable.type),
    }));
  }

  /** @internal */
  get solution(): Solution {
    return this.#solution;
  }

  /** @internal */
  get values(): readonly Expr[] {
    return this.#solution.values;
  }

  /** @internal The values that the bindings show. */
  get shown(): readonly Expr[] {
    return shownPlaces(this.#origin.question).map((place) => this.values[place]);
  }

  /** `X = a, Y = b`, or `yes` if the query names no variable. */
  toString(): string {
    const equations = Object.entries(this.bindings).map(([name, value]) => `${name} = ${value}`);
    return equations.join(", ") || "yes";
  }

  toJSON(): AnswerJson {
    const { bindings, constraints, free, proof } = this;
    return {
      bindings,
      ...(proof && { proof: proof.format("term"), checked: true }),
      ...(constraints.length > 0 && { constraints }),
      ...(free.length > 0 && { free }),
    };
  }

  #instance(expr: Expr): Expr {
    const { goal } = this.#origin.question;
    return instantiate(expr, new Map(goal.variables.map((variable, at) => [variable, this.values[at]])));
  }

  #byName<T>(convert: (value: Expr, name: string, type?: Expr) => T): Record<string, T> {
    const { goal, named, determined = [] } = this.#origin.question;
    return Object.fromEntries([
      ...named.map((one) => [one.name, convert(this.values[goal.variables.indexOf(one)], one.name, one.type)]),
      ...determined.map(({ name, value }) => [name, convert(this.#instance(value), name)]),
    ]);
  }

  #print(what: string, expr: Expr, type?: Expr): string {
    return withinLimits(what, () => printExpr(expr, this.#origin.theory.signature, { ...this.#style, type }));
  }
}

/** Keeps the query's names from the answer's own variables, except where one of those is the query's, left open. */
function nameVariables(
  names: Names,
  { goal, named, determined }: Origin["question"],
  { values, free }: Solution,
): void {
  for (const { name } of determined ?? []) names.reserve(name);
  for (const variable of named) {
    const value = values[goal.variables.indexOf(variable)];
    const open = free.find((one) => one.name === variable.name && value.tag === "root" && value.head === one);
    names.nameOf(open ?? variable);
  }
  for (const variable of free) names.nameOf(variable);
}

function checkedProof({ theory, question }: Origin, { values, proof, free }: Solution): Expr {
  if (!proof) throw new InternalError("the engine gave an answer without its proof");
  try {
    withinLimits("a proof", () => {
      const { kernel } = theory;
      const { goal, waiting } = question;
      if (!waiting?.length) return kernel.checkSolution(goal, values, proof, free);
      // Only the instances of this goal that meet its equations are well typed.
      const instance = new Map(goal.variables.map((variable, at) => [variable, values[at]]));
      for (const [{ type }, value] of instance) kernel.check(value, instantiate(type, instance));
      kernel.check(proof, instantiate(goal.type, instance));
    });
    return proof;
  } catch (error) {
    if (!(error instanceof KernelError)) throw error;
    throw new InternalError(`the kernel rejects the proof that the search found: ${error.message}`, { cause: error });
  }
}
