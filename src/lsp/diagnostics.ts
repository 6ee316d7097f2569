import { DiagnosticSeverity, type Diagnostic as Published } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { Allowances } from "../syntax/allowances.js";
import type { Diagnostic, Source } from "../syntax/source.js";

/** More than this in one file help nobody. */
const MOST_PUBLISHED = 100;

/** Those of the diagnostics that lie in a source and are not allowed there, in the protocol's form. */
export function published(
  diagnostics: readonly Diagnostic[],
  source: Source,
  document: () => TextDocument,
): Published[] {
  const allowances = new Allowances(source);
  const own = diagnostics.filter((one) => one.file === source.file && !allowances.cover(one));
  if (own.length === 0) return [];
  const text = document();
  return own.slice(0, MOST_PUBLISHED).map((diagnostic) => converted(diagnostic, text));
}

/** Our columns count code points from 1, and the protocol's count UTF-16 units from 0. */
function converted({ severity, code, message, excerpt, line, column }: Diagnostic, document: TextDocument): Published {
  const text = document.getText({ start: { line: line - 1, character: 0 }, end: { line, character: 0 } });
  const character = past(text, text.startsWith("\ufeff") ? 1 : 0, column - 1);
  // The marker of an excerpt has the width of the fault. With none, the word at that place stands for it.
  const width = /\^+$/.exec(excerpt ?? "")?.[0].length;
  const end = width ? past(text, character, width) : character + text.slice(character).search(/\s|$/);
  return {
    range: { start: { line: line - 1, character }, end: { line: line - 1, character: end } },
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: "maslov",
    code,
    message,
  };
}

/** The offset that lies `count` code points after `from`, within a line. */
function past(line: string, from: number, count: number): number {
  let at = from;
  for (let left = count; left > 0 && at < line.length && !"\r\n".includes(line[at]); left--) {
    at += (line.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  }
  return at;
}
