// What the `main` of an exported program prints:
//
//     query 1 .
//     answer ; L = c0 \ lf_cons c0 lf_nil ; proof = … .
//     exhausted .
import { readNumber } from "../../arithmetic/numerals.js";
import type { Value } from "../../lf/expr.js";

/** A term as a peer printed it. Nothing is known yet of what its names stand for. */
export type Printed =
  | { readonly tag: "application"; readonly head: string; readonly args: readonly Printed[] }
  | { readonly tag: "abstraction"; readonly name: string; readonly body: Printed };

/** A peer's answer that stands for no LF answer. */
export class InversionError extends Error {
  override readonly name = "InversionError";
}

export interface PrintedAnswer {
  readonly text: string;
  /** Whether Elpi had postponed an equation by then. It does not say which of them are still unsolved. */
  readonly afterDelay: boolean;
}

export interface Transcript {
  readonly answers: PrintedAnswer[];
  /** `stopped` is at the limit on answers, and `undecided` at a built-in premise. Absent if the peer was ended, or failed. */
  end?: "exhausted" | "stopped" | "undecided";
}

/** One for each query that was begun. An answer that was cut short is left out. */
export function readTranscript(output: string): Transcript[] {
  const transcripts: Transcript[] = [];
  let afterDelay = false;
  for (const [, keyword, text] of output.matchAll(
    /^(?:(query|answer|exhausted|stopped|undecided)\s([^.]*)\.|HO unification)/gm,
  )) {
    const current = transcripts.at(-1);
    if (keyword === "query") transcripts.push({ answers: [] });
    else if (current && keyword === "answer") current.answers.push({ text, afterDelay });
    else if (current && keyword) current.end = keyword as Transcript["end"];
    afterDelay = keyword === undefined || (afterDelay && keyword !== "query");
  }
  return transcripts;
}

/** The number or the string that a name stands for: `-3`, `7r2`, `"New{20}York"`. */
export function printedValue(name: string): Value | undefined {
  if (name[0] !== '"') return readNumber(name.replace("r", "/"));
  return name
    .slice(1, -1)
    .replace(/\{([\da-f]{1,5}|10[\da-f]{4})\}/g, (_, code: string) => String.fromCodePoint(Number.parseInt(code, 16)));
}

/** The terms of an answer, in order. */
export function termsOf({ text }: Pick<PrintedAnswer, "text">): Printed[] {
  const equations = text.split(";").slice(1);
  return equations.map((equation) => parseTerm(equation.slice(equation.indexOf("=") + 1)));
}

export function parseTerm(text: string): Printed {
  const tokens = text.match(/[()\\]|[^\s()\\]+/g) ?? [];
  let at = 0;

  function fail(): never {
    throw new InversionError(`a term cannot be read at ${tokens[at] ?? "its end"}`);
  }

  function operand(): Printed {
    if (tokens[at] === "(") {
      at++;
      const inner = term();
      if (tokens[at] !== ")") fail();
      at++;
      return inner;
    }
    if (at === tokens.length || tokens[at] === ")" || tokens[at] === "\\") fail();
    const name = tokens[at++];
    if (tokens[at] !== "\\") return { tag: "application", head: name, args: [] };
    at++;
    return { tag: "abstraction", name, body: term() };
  }

  function term(): Printed {
    const first = operand();
    const args: Printed[] = [];
    while (at < tokens.length && tokens[at] !== ")") args.push(operand());
    if (args.length === 0) return first;
    if (first.tag === "abstraction") throw new InversionError("a term is not β-normal");
    return { ...first, args: first.args.concat(args) };
  }

  const result = term();
  if (at < tokens.length) fail();
  return result;
}
