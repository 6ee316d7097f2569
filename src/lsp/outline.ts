import { type DocumentSymbol, type SymbolInformation, SymbolKind } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { type Constant, familyOf, target } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { Entry, Sheet } from "./development.js";
import { typeText } from "./hover.js";
import { rangeOf } from "./navigation.js";

const DETAIL_SYMBOLS = 30;
const QUERY_CHARACTERS = 60;

/** The declarations and queries of a file. The clauses that follow their family stand under it. */
export function outlineOf({ entries }: Sheet, document: TextDocument, signature: Signature): DocumentSymbol[] {
  const text = document.getText();
  const symbols: DocumentSymbol[] = [];
  let parent: { family: Constant; symbol: DocumentSymbol } | undefined;
  for (const entry of entries) {
    const range = rangeOf(document, entry);
    if (entry.isQuery && entry.declared.length === 0) {
      const name = text.slice(entry.start, Math.min(entry.end - 1, entry.start + QUERY_CHARACTERS));
      symbols.push({ name: name.replace(/\s+/g, " "), kind: SymbolKind.Event, range, selectionRange: range });
      parent = undefined;
    }
    for (const constant of entry.declared) {
      const selectionRange = rangeOf(document, nameSpan(constant, entry, text));
      const detail = typeText(constant, signature, DETAIL_SYMBOLS);
      const symbol: DocumentSymbol = { name: constant.name, detail, kind: kindOf(constant), range, selectionRange };
      if (parent && familyOf(constant.type) === parent.family) {
        parent.symbol.children ??= [];
        parent.symbol.children.push(symbol);
        parent.symbol.range = { start: parent.symbol.range.start, end: range.end };
      } else {
        symbols.push(symbol);
        parent = target(constant.type).tag === "type" ? { family: constant, symbol } : undefined;
      }
    }
  }
  return symbols;
}

/** The first word of a statement that is spelt like its constant, or else all of it. */
function nameSpan({ name }: Constant, entry: Entry, text: string): { start: number; end: number } {
  for (const word of text.slice(entry.start, entry.end).matchAll(/"(?:[^"\\]|\\.)*"|[^\s:]+/g)) {
    const start = entry.start + word.index;
    if (word[0] === name) return { start, end: start + name.length };
  }
  return entry;
}

function kindOf(constant: Constant): SymbolKind {
  if (target(constant.type).tag === "type") return SymbolKind.Class;
  return constant.definition ? SymbolKind.Constant : SymbolKind.Constructor;
}

/** The same for a client that knows no nesting. */
export function flattened(
  symbols: readonly DocumentSymbol[],
  uri: string,
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}
