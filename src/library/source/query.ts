import type { Item, Question } from "../../elaborate/item.js";
import { goalLookalikes } from "../../formats/csv/index.js";
import type { ModuleGoal } from "../../lambda-prolog/index.js";
import type { Position } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { Names, PrintLimitError, printExpr } from "../../syntax/print.js";
import type { Diagnostic } from "../../syntax/source.js";
import type { EngineName, SearchOptions } from "../options.js";
import type { Plan } from "../search/driver.js";
import { isClosed } from "../search/projection.js";
import { missingClauses } from "./needs.js";
import type { Conjecture } from "./tptp.js";

/** The directive that posed a goal, with its numbers; a missing one is `*`. */
export type Directive =
  | { readonly kind: "goal" }
  | Conjecture
  | { readonly kind: "solve"; readonly name: string }
  | { readonly kind: "query"; readonly expected?: number; readonly tries?: number }
  | { readonly kind: "querytabled"; readonly answers?: number; readonly stages?: number };

/** A well-typed goal, from a directive or from text. */
export class Query {
  /** @internal */
  readonly question: Question;
  readonly directive: Directive;
  readonly position: Position;
  /** @internal The number of constants declared before it. */
  readonly scope: number;
  /** @internal The same for the `%min` and `%max` directives. */
  readonly optima: number;
  /** @internal If it is a goal of λProlog, `question` has only its variables. */
  readonly inModule: ModuleGoal | undefined;
  readonly #signature: Signature;
  #warnings: readonly Diagnostic[] | undefined;

  /** @internal */
  constructor(signature: Signature, question: Question, directive: Directive, inModule?: ModuleGoal) {
    this.inModule = inModule;
    this.#signature = signature;
    this.scope = signature.size;
    this.optima = signature.optima.size;
    this.question = question;
    this.directive = directive;
    this.position = directive.kind === "conjecture" ? directive.position : question.position;
  }

  /** What may not mean what it seems to. */
  get warnings(): readonly Diagnostic[] {
    const { question, directive, position } = this;
    // An atom of a TPTP problem need not have a clause, and nor need that of a query which expects to fail.
    // A `%solve` that fails says so itself.
    const { kind } = directive;
    const mayLack = kind === "conjecture" || kind === "solve" || (kind === "query" && directive.expected === 0);
    this.#warnings ??= [
      ...goalLookalikes(question.named, position, this.#signature),
      ...(mayLack ? [] : missingClauses(this.#signature, [question.goal.type], position)),
    ];
    return this.#warnings;
  }

  get goal(): string {
    if (this.inModule) return this.inModule.question.text;
    const { goal, named } = this.question;
    try {
      return printExpr(goal.type, this.#signature, { names: new Names(this.#signature, named) });
    } catch (error) {
      if (error instanceof PrintLimitError) return "(a goal too large to print)";
      throw error;
    }
  }

  /** @internal The same goal, without the bounds that a `%query` sets. */
  asGoal(): Query {
    return this.directive.kind === "conjecture" || this.inModule
      ? this
      : new Query(this.#signature, this.question, { kind: "goal" });
  }

  /** The `D` of `D : A`. */
  get proofName(): string | undefined {
    return this.question.proofName;
  }
}

/** @internal */
export function directiveOf(item: Extract<Item, { question: Question }>): Directive {
  switch (item.kind) {
    case "solve":
      return { kind: "solve", name: item.name };
    case "query":
      return { kind: "query", expected: item.expected, tries: item.tries };
    case "querytabled":
      return { kind: "querytabled", answers: item.answers, stages: item.stages };
  }
}

/** @internal */
export function engineFor({ directive, inModule }: Query, options: SearchOptions): EngineName {
  if (directive.kind === "solve") return "depth-first";
  return options.engine ?? (directive.kind === "query" || inModule ? "depth-first" : "inverse");
}

/** The options, with what a translation prefers for those that are not given. A bias asks for goal direction. */
export function withPreferences<T extends SearchOptions>({ directive }: Query, options: T): T {
  if (directive.kind !== "conjecture") return options;
  const { magic, forward, backward } = options;
  const plainLeads = magic === undefined && forward === undefined && backward === undefined;
  return { ...options, loop: options.loop ?? directive.preferences.loop, plainLeads };
}

function least(...bounds: (number | undefined)[]): number | undefined {
  const given = bounds.filter((bound) => bound !== undefined);
  return given.length > 0 ? Math.min(...given) : undefined;
}

/** The options' limits, together with those that the directive sets. */
export function planFor(query: Query, options: SearchOptions): Plan {
  const { directive } = query;
  const firstProof = engineFor(query, options) !== "depth-first" && isClosed(query.question);
  const plan = { ...options, firstProof };
  switch (directive.kind) {
    case "goal":
    case "conjecture":
      return plan;
    case "solve":
      return { ...plan, maxAnswers: 1 };
    case "query":
      return { ...plan, maxAnswers: least(options.maxAnswers, directive.tries) };
    case "querytabled":
      // As in Twelf, where the count is first compared after an answer, 0 stops nothing.
      return {
        ...plan,
        maxAnswers: least(options.maxAnswers, directive.answers || undefined),
        staged: directive.stages !== undefined,
      };
  }
}

/**
 * How `count` answers miss what the directive expects, if they do. Too few are a miss only once the search is
 * `settled`, that is, when no limit from outside the directive could have hidden more.
 */
export function missOf(directive: Directive, engine: EngineName, count: number, settled: boolean): string | undefined {
  if (directive.kind === "solve") return settled && count === 0 ? `no solution for ${directive.name}` : undefined;
  if (directive.kind !== "query") return undefined;
  const expected = least(directive.expected, directive.tries);
  if (expected === undefined) return undefined;
  if (engine !== "depth-first" && expected > 0) {
    return settled && count === 0 ? "expected some solution, but found none" : undefined;
  }
  if (count === expected || (count < expected && !settled)) return undefined;
  return `expected ${expected} solution${expected === 1 ? "" : "s"}, but found ${count}`;
}
