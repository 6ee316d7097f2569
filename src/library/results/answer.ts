import { plainValue } from "../../arithmetic/numerals.js";
import type { Question } from "../../elaborate/item.js";
import { unquote } from "../../formats/csv/index.js";
import { type Module, Printer } from "../../lambda-prolog/index.js";
import type { Expr, Value } from "../../lf/expr.js";
import { kindOfLiteral } from "../../lf/literals.js";
import { instantiate, valuation } from "../../lf/variables.js";
import type { Engine, Solution } from "../../search/engine.js";
import { Names, type PrintOptions, printExpr } from "../../syntax/print.js";
import { InternalError, UsageError, withinLimits } from "../errors.js";
import { shownPlaces } from "../search/projection.js";
import type { TheoryState } from "../theory-state.js";
import { faultOf } from "./check.js";
import { Proof } from "./proof.js";
import { type TermData, toData } from "./term.js";
import { mayBeVacuous, solutionWithoutProof } from "./vacuity.js";

/** @internal What an answer answers, and how it is wanted. */
export interface Origin {
  readonly theory: TheoryState;
  readonly question: Pick<Question, "goal" | "named" | "determined" | "waiting">;
  /** The λProlog module in whose notation it is written, if there is one. */
  readonly module?: Module;
  readonly proofs?: boolean;
  readonly explicit?: boolean;
}

export interface FreeVariable {
  readonly name: string;
  readonly type: string;
}

export interface AnswerJson {
  readonly bindings: Readonly<Record<string, string>>;
  readonly values: Readonly<Record<string, string>>;
  readonly proof?: string;
  readonly checked?: true;
  readonly claims?: readonly string[];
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
  readonly #printer: Printer | undefined;

  /** @internal */
  constructor(origin: Origin, engine: Pick<Engine, "solution">, index: number) {
    const { theory, question, proofs = false, explicit } = origin;
    const solution = withinLimits("an answer", () =>
      proofs ? engine.solution(index, true) : solutionWithoutProof(theory, question, engine, index),
    );
    const names = new Names(theory.signature);
    this.#origin = origin;
    this.#solution = solution;
    this.#style = { explicit, names };
    this.#printer = origin.module && new Printer(origin.module, this.#entries());
    nameVariables(names, question, solution);
    if (!proofs || solution.constraints.length > 0) return;
    const proof = checkedProof(origin, solution);
    this.proof = new Proof(theory.signature, proof, () => this.#instance(question.goal.type), this.#style);
  }

  /** The text of the value of each variable that the query names. */
  get bindings(): Readonly<Record<string, string>> {
    return this.#byName((value, name, type) => this.#print(`the value of ${name}`, value, type));
  }

  /** Those that are constants or literals, as plain text with no quotes or escapes: the text of the cell, for one from a table. */
  get values(): Readonly<Record<string, string>> {
    return Object.fromEntries(
      this.#entries().flatMap(({ name, value }) => {
        const text = this.#plain(value);
        return text === undefined ? [] : [[name, text]];
      }),
    );
  }

  /** All the values, in the order of `bindings`: a constant as plain text, and any other as a term. */
  get row(): readonly string[] {
    return this.#entries().map(
      ({ name, value, type }) => this.#plain(value) ?? this.#print(`the value of ${name}`, value, type),
    );
  }

  /** The values as data. */
  get terms(): Readonly<Record<string, TermData>> {
    return this.#byName((value) => toData(value, this.#printer ?? this.#style.names));
  }

  /** The goal with those values in place. */
  get statement(): string {
    if (this.#printer) throw new UsageError("an answer of a λProlog module has its bindings, but no statement");
    return this.#print("an answer", this.#instance(this.#origin.question.goal.type));
  }

  /** Equations outside the pattern fragment, on which the answer rests. */
  get constraints(): readonly string[] {
    return this.#solution.constraints.map(
      (sides) =>
        withinLimits("a constraint", () => this.#printer?.equation(...sides)) ??
        sides.flatMap((side) => (side.tag === "type" ? [] : this.#print("a constraint", side))).join(" = "),
    );
  }

  /**
   * The variables left in the values and the proof. The answer holds for all their values. If no proof was asked for,
   * those that only the proof has are left out, unless the type of one may be empty.
   */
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

  /** @internal Whether it hides a variable whose type may be empty, and so may say nothing at all. */
  get mayBeVacuous(): boolean {
    return mayBeVacuous(this.#origin.theory, this.#origin.question, this.#solution);
  }

  /** @internal The values of `bindings`, in order. */
  get exprs(): readonly Expr[] {
    return this.#entries().map(({ value }) => value);
  }

  /** @internal The values that the bindings show. */
  get shown(): readonly Expr[] {
    return shownPlaces(this.#origin.question).map((place) => this.#solution.values[place]);
  }

  /** `X = a, Y = b`, or `yes` if the query names no variable. */
  toString(): string {
    const equations = Object.entries(this.bindings).map(([name, value]) => `${name} = ${value}`);
    return equations.join(", ") || "yes";
  }

  toJSON(): AnswerJson {
    const { bindings, values, constraints, free, proof } = this;
    return {
      bindings,
      values,
      ...(proof && { proof: proof.format("term"), checked: true }),
      ...(proof && proof.claims.length > 0 && { claims: proof.claims }),
      ...(constraints.length > 0 && { constraints }),
      ...(free.length > 0 && { free }),
    };
  }

  #instance(expr: Expr): Expr {
    return instantiate(expr, valuation(this.#origin.question.goal, this.#solution.values));
  }

  #entries(): { name: string; value: Expr; type?: Expr }[] {
    const { goal, named, determined = [] } = this.#origin.question;
    const { values } = this.#solution;
    return [
      ...named.map((one) => ({ name: one.name, value: values[goal.variables.indexOf(one)], type: one.type })),
      ...determined.map(({ name, value }) => ({ name, value: this.#instance(value) })),
    ];
  }

  #byName<T>(convert: (value: Expr, name: string, type?: Expr) => T): Record<string, T> {
    return Object.fromEntries(this.#entries().map(({ name, value, type }) => [name, convert(value, name, type)]));
  }

  #plain(value: Expr): string | undefined {
    return this.#printer ? this.#printer.plain(value) : plainText(value);
  }

  #print(what: string, expr: Expr, type?: Expr): string {
    return withinLimits(
      what,
      () => this.#printer?.text(expr) ?? printExpr(expr, this.#origin.theory.signature, { ...this.#style, type }),
    );
  }
}

/** The text of a literal, or of a constant that shows no arguments. */
function plainText(value: Expr): string | undefined {
  if (value.tag !== "root" || typeof value.head === "number" || value.head.tag !== "constant") return undefined;
  const { literal, name, implicit } = value.head;
  if (literal !== undefined && kindOfLiteral(literal) !== "sign") return plainValue(literal as Value);
  return value.args.length === implicit ? unquote(name) : undefined;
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

function checkedProof({ theory, question }: Origin, solution: Solution): Expr {
  if (!solution.proof) throw new InternalError("the engine gave an answer without its proof");
  const fault = withinLimits("a proof", () => faultOf(theory.kernel, question, solution));
  if (!fault) return solution.proof;
  throw new InternalError(`the kernel rejects the proof that the search found: ${fault.message}`, { cause: fault });
}
