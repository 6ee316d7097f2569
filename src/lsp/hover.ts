import { inspect, type Subject } from "../elaborate/inspection.js";
import type { Constant } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { PrintLimitError, printConstant, printDeclaration, printExpr } from "../syntax/print.js";
import { freeHint } from "../syntax/print-names.js";
import type { Cursor } from "./navigation.js";
import { isConstant } from "./occurrences.js";

const MOST_SYMBOLS = 1000;

/** What to say of the name under the cursor, as lines of Twelf source with comments. */
export function hoverLines(cursor: Cursor): string[] {
  const { name, meaning, node } = cursor.occurrence;
  if (!isConstant(meaning)) return found(cursor, meaning).map((type) => `${name} : ${type}`);
  const { signature } = cursor.development;
  const implicit = implicitArguments(meaning, signature);
  const values = node && implicit.length > 0 ? found(cursor, node) : [];
  const rows = implicit.map(({ name, type }, at) => `%   ${name} : ${type}${at in values ? ` = ${values[at]}` : ""}`);
  const heading = `% implicit argument${rows.length === 1 ? "" : "s"}${values.length > 0 ? ", as reconstructed here" : ""}:`;
  return [declarationOf(meaning, signature), ...(rows.length > 0 ? [heading, ...rows] : [])];
}

function found({ development, sheet, entry }: Cursor, subject: Subject): string[] {
  const { statement, start, end } = entry;
  if (!statement) return [];
  const passage = { text: sheet.source.text, start, end };
  return unlessLarge(() => inspect(development.elaborator.environment, passage, statement, subject)) ?? [];
}

/** A large definition is shown without its body. */
function declarationOf(constant: Constant, signature: Signature): string {
  const whole = unlessLarge(() => printConstant(constant, signature, { limit: MOST_SYMBOLS }));
  return (
    whole ?? `${constant.name} : ${typeText(constant, signature, MOST_SYMBOLS)}${constant.definition ? " = …" : ""}.`
  );
}

export function typeText(constant: Constant, signature: Signature, limit: number): string {
  return unlessLarge(() => printDeclaration(constant, signature, { limit })) ?? "…";
}

function implicitArguments(constant: Constant, signature: Signature): { name: string; type: string }[] {
  const context: string[] = [];
  const types: string[] = [];
  for (let rest = constant.type; context.length < constant.implicit && rest.tag === "pi"; rest = rest.body) {
    const { name, domain } = rest;
    types.push(unlessLarge(() => printExpr(domain, signature, { context: [...context], limit: MOST_SYMBOLS })) ?? "…");
    context.push(freeHint(signature, name, domain));
  }
  return context.map((name, at) => ({ name, type: types[at] }));
}

function unlessLarge<T>(print: () => T): T | undefined {
  try {
    return print();
  } catch (error) {
    if (error instanceof PrintLimitError) return undefined;
    throw error;
  }
}

/** A block of Markdown whose fence no name in it can close. */
export function fenced(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}twelf\n${text}\n${fence}`;
}
