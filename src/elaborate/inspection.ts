// What reconstruction finds inside one statement, for an editor to show. The statement is reconstructed again.
import type { Expr } from "../lf/expr.js";
import type { Statement, Term } from "../syntax/ast.js";
import { SourceError } from "../syntax/location.js";
import { Names, printExpr } from "../syntax/print.js";
import { Circularity, Collector, namer } from "./abstract.js";
import { type Context, EMPTY, namesOf } from "./context.js";
import type { Environment } from "./environment.js";
import { TooMuchWork } from "./meter.js";
import { type Passage, Problem } from "./problem.js";

/** A free variable by its name, or a binder or the occurrence of a constant in the statement's own syntax tree. */
export type Subject = string | Term;

const MOST_SYMBOLS = 1000;

/**
 * The type of a variable, or the implicit arguments of a constant where it occurs, as text. If the statement has an
 * error, it is what was known by then. It throws a `PrintLimitError` if that is too large.
 */
export function inspect(environment: Environment, passage: Passage, statement: Statement, subject: Subject): string[] {
  const problem = new Problem(environment, passage, isQuestion(statement) ? "query" : "declaration");
  let found: { exprs: readonly Expr[]; context: Context } = { exprs: [], context: EMPTY };
  // Binding the local variables of a `not` copies the syntax tree.
  const isSubject = (term: Term): boolean =>
    typeof subject === "object" && term.tag === subject.tag && term.start === subject.start;
  problem.exact.observer = {
    bound(binder, type, context) {
      if (isSubject(binder) || (binder.local && binder.name === subject)) found = { exprs: [type], context };
    },
    applied(head, spine, context) {
      if (!isSubject(head) || head.tag !== "identifier") return;
      found = { exprs: spine.slice(0, head.constant?.implicit ?? 0), context };
    },
  };
  const wholes = attempt(() => reconstruct(environment, problem, statement));
  const variable = typeof subject === "string" ? problem.exact.variables.get(subject) : undefined;
  if (variable) found = { exprs: [variable.type], context: EMPTY };
  return attempt(() => {
    const { signature } = environment;
    // The whole statement comes first, so that what is left unknown is named as in the declaration.
    const collector = new Collector(problem.reducer);
    for (const whole of wholes) collector.collect(whole);
    const exprs = found.exprs.map((expr) => collector.collect(expr));
    const { variables, plain } = collector.release(namer(signature, problem.exact.variables.keys()));
    const names = new Names(signature, [...variables.values()]);
    const options = { names, context: namesOf(found.context), limit: MOST_SYMBOLS };
    return exprs.map((expr) => printExpr(plain.visit(expr, 0), signature, options));
  });
}

function isQuestion(statement: Statement): boolean {
  if (statement.kind === "trusted") return isQuestion(statement.statement);
  return statement.kind === "solve" || "query" in statement;
}

function reconstruct(environment: Environment, problem: Problem, statement: Statement): Expr[] {
  if (statement.kind === "trusted") return reconstruct(environment, problem, statement.statement);
  const scoped = (term: Term): Term => environment.scoped([term])[0];
  if (statement.kind === "declaration") return [problem.classifier(scoped(statement.type))];
  if (statement.kind === "solve") return [problem.goal(scoped(statement.type), statement.defines).type];
  if ("query" in statement) return [problem.goal(scoped(statement.query.type), []).type];
  if (!("definition" in statement)) return [];
  const { type, value } = problem.definition(statement.definition);
  return [type, value];
}

function attempt<T>(work: () => T[]): T[] {
  try {
    return work();
  } catch (error) {
    if (error instanceof SourceError || error instanceof TooMuchWork || error instanceof Circularity) return [];
    throw error;
  }
}
