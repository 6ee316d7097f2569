import type { Primitive } from "../lf/expr.js";
import { SizeError } from "../lf/limit.js";
import type { Signature } from "../lf/signature.js";
import { Lexer, nestingChange } from "../syntax/lexer.js";
import { SourceError } from "../syntax/location.js";
import { Circularity } from "./abstract.js";
import { type Environment, unavailable } from "./environment.js";
import { TooMuchWork } from "./meter.js";
import type { Passage } from "./problem.js";

const DECLARING = ["%abbrev", "%clause", "%define", "%solve", "%theorem", "%trustme"];

/** Gives a place to whatever ended the work on a statement. A fault of the program itself is thrown again. */
export function placed(error: unknown, { start }: Passage): SourceError {
  if (error instanceof SourceError) return error;
  const span = { start, end: start + 1 };
  if (error instanceof TooMuchWork || error instanceof Circularity || error instanceof SizeError)
    return new SourceError(span, error.message);
  // Firefox has a class of its own for a stack overflow.
  if (error instanceof RangeError || (error instanceof Error && error.name === "InternalError")) {
    return new SourceError(span, "this nests deeper than the limit of the call stack");
  }
  throw error;
}

export interface Triage {
  readonly error: SourceError;
  /** The statement mentions a name whose declaration had failed, so its own error is likely a mere consequence. */
  readonly follows: boolean;
}

/** Records the names that a failed statement meant to declare, judging by its tokens alone, and finds what to say. */
export function triage(environment: Environment, passage: Passage, error: SourceError): Triage {
  const text = passage.text.slice(passage.start, passage.end);
  const lexer = new Lexer(text);
  const declared: string[] = [];
  const bound = new Set<string>();
  let cause: SourceError | undefined;
  /** A declaration that seems to start inside this one. */
  let swallowed: string | undefined;
  let operatorHint: string | undefined;

  let previous = "";
  for (let depth = 0; !lexer.is("end"); lexer.advance()) {
    const { token, value, start, end } = lexer;
    depth += nestingChange(token);
    if (token === "identifier") {
      const startsLine = /[\r\n]/.test(depth === 0 ? text.slice(lexer.previousEnd, start) : text[start - 1]);
      if (previous === "" || DECLARING.includes(previous)) declared.push(value);
      else if (previous === "{" || previous === "[") bound.add(value);
      else if (startsLine && lexer.peek() === ":") {
        declared.push(value);
        if (depth === 0) swallowed ??= value;
      } else if (environment.failureOf(value) === "error" && !bound.has(value)) {
        const span = { start: passage.start + start, end: passage.start + end };
        cause ??= new SourceError(span, unavailable(value, "error"));
      } else if (!bound.has(value)) operatorHint ??= shadowingHint(environment.signature, value);
    }
    previous = token === "directive" ? value : token;
  }

  for (const name of declared) environment.fail(name, "error");
  const hint = swallowed === undefined ? operatorHint : `is a full stop missing before ${swallowed}?`;
  if (cause || hint === undefined) return { error: cause ?? error, follows: cause !== undefined };
  const message = `${error.message.replace(/; did you mean .*/, "")}; ${hint}`;
  return { error: new SourceError(error.span, message), follows: false };
}

/** A clause named `-`, as is usual in Twelf, takes subtraction away, and the error then speaks of something else. */
function shadowingHint(signature: Signature, name: string): string | undefined {
  const builtIn = signature.primitives.get(name as Primitive);
  const own = builtIn && signature.fixities.has(builtIn) ? signature.lookup(name) : undefined;
  if (!own?.position || own === builtIn || signature.fixities.has(own)) return undefined;
  return `the declaration of ${name} at ${own.position.file}:${own.position.line} shadows the built-in operator, so rename it`;
}
