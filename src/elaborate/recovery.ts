import { Lexer } from "../syntax/lexer.js";
import { SourceError } from "../syntax/location.js";
import { Circularity } from "./abstract.js";
import type { Environment } from "./environment.js";
import { TooMuchWork } from "./meter.js";
import type { Passage } from "./problem.js";

const DECLARING = ["%abbrev", "%clause", "%define", "%solve", "%theorem"];

/** Gives a place to whatever ended the work on a statement. A fault of the program itself is thrown again. */
export function placed(error: unknown, { start }: Passage): SourceError {
  if (error instanceof SourceError) return error;
  const span = { start, end: start + 1 };
  if (error instanceof TooMuchWork || error instanceof Circularity) return new SourceError(span, error.message);
  // Firefox has a class of its own for a stack overflow.
  if (error instanceof RangeError || (error instanceof Error && error.name === "InternalError")) {
    return new SourceError(span, "this nests deeper than the limit of the call stack");
  }
  throw error;
}

/**
 * Records the names that a failed statement meant to declare. Returns the error to report, or nothing if the statement
 * mentions a name that had already failed, since the earlier error may well be the cause of this one.
 */
export function triage(environment: Environment, passage: Passage, error: SourceError): SourceError | undefined {
  const text = passage.text.slice(passage.start, passage.end);
  const lexer = new Lexer(text);
  const declared: string[] = [];
  const bound = new Set<string>();
  let follows = false;
  let swallowed: string | undefined;

  let previous = "";
  for (let depth = 0; !lexer.is("end"); lexer.advance()) {
    const { token, value, start } = lexer;
    if (token === "(" || token === "[" || token === "{") depth++;
    if (token === ")" || token === "]" || token === "}") depth--;
    if (token === "identifier") {
      const startsLine = /[\r\n]/.test(text.slice(lexer.previousEnd, start));
      if (previous === "" || DECLARING.includes(previous)) declared.push(value);
      else if (previous === "{" || previous === "[") bound.add(value);
      else if (startsLine && (depth === 0 || /[\r\n]/.test(text[start - 1])) && lexer.peek() === ":") {
        declared.push(value);
        if (depth === 0 && passage.start + start <= error.span.end) swallowed ??= value;
      } else if (environment.hasFailed(value) && !bound.has(value)) follows = true;
    }
    previous = token === "directive" ? value : token;
  }

  for (const name of declared) environment.fail(name);
  if (follows) return undefined;
  if (swallowed === undefined) return error;
  return new SourceError(
    error.span,
    `${error.message.replace(/; did you mean .*/, "")}; is a full stop missing before ${swallowed}?`,
  );
}
