import { type CompletionItem, CompletionItemKind, type CompletionList } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { type Constant, target } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { isUpperCase } from "../syntax/ast.js";
import { Lexer } from "../syntax/lexer.js";
import { DIRECTIVES } from "../syntax/parser.js";
import type { Sheet } from "./development.js";
import { typeText } from "./hover.js";
import { rangeOf } from "./navigation.js";

const MOST_ITEMS = 200;
const DETAIL_SYMBOLS = 60;

/** What the word before `offset` may be the start of: a directive, a variable of its statement, or a constant in scope. */
export function completionsAt(
  sheet: Sheet,
  offset: number,
  document: TextDocument,
  signature: Signature,
): CompletionList {
  const text = document.getText();
  let start = offset;
  while (start > 0 && !/[\s:.()[\]{}%]/.test(text[start - 1])) start--;
  if (text[start - 1] === "%") start--;
  const prefix = text.slice(start, offset);
  const range = rangeOf(document, { start, end: offset });
  const items = new Map<string, CompletionItem>();
  const offer = (label: string, kind: CompletionItemKind, detail?: string): void => {
    const sortText = String(items.size).padStart(4, "0");
    if (!items.has(label)) items.set(label, { label, kind, detail, sortText, textEdit: { range, newText: label } });
  };

  if (prefix.startsWith("%")) {
    for (const name of DIRECTIVES) if (name.startsWith(prefix)) offer(name, CompletionItemKind.Keyword);
    return { isIncomplete: false, items: [...items.values()] };
  }
  const previous = sheet.entries.findLast(({ end }) => end < offset);
  const current = sheet.entries.find((entry) => entry.start <= offset && offset <= entry.end);
  // A statement that is being typed ends before the cursor.
  const from = current?.start ?? (previous?.failed ? previous.start : offset);
  const scope = (previous?.after ?? sheet.before).constants;
  for (const name of variablesIn(text.slice(from, Math.max(from, start)), signature)) {
    if (name.startsWith(prefix)) offer(name, CompletionItemKind.Variable);
  }
  // The latest first: they are the likeliest, and they hide earlier ones of their names.
  for (let id = scope - 1; id >= 0 && items.size < MOST_ITEMS; id--) {
    const constant = signature.constant(id);
    if (!constant.name.startsWith(prefix) || constant.name === "_") continue;
    offer(constant.name, kindOf(constant), typeText(constant, signature, DETAIL_SYMBOLS));
  }
  return { isIncomplete: items.size >= MOST_ITEMS, items: [...items.values()] };
}

/** It goes by tokens, since the statement may not parse yet. */
function variablesIn(text: string, signature: Signature): string[] {
  const names: string[] = [];
  const lexer = new Lexer(text);
  for (let binds = false; !lexer.is("end"); binds = lexer.is("{") || lexer.is("["), lexer.advance()) {
    const { value } = lexer;
    if (lexer.is("identifier") && (binds || (isUpperCase(value) && !signature.lookup(value)))) names.push(value);
  }
  return names;
}

function kindOf(constant: Constant): CompletionItemKind {
  if (target(constant.type).tag === "type") return CompletionItemKind.Class;
  return constant.definition ? CompletionItemKind.Constant : CompletionItemKind.Constructor;
}
