// Definitions and references.
import type { Location, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Constant } from "../lf/expr.js";
import type { Span } from "../syntax/location.js";
import type { Development, Entry, Sheet } from "./development.js";
import type { Files } from "./files.js";
import { entryAt, isConstant, type Occurrence, occurrenceAt, occurrencesIn } from "./occurrences.js";

/** A name under the cursor. */
export interface Cursor {
  readonly development: Development;
  readonly sheet: Sheet;
  readonly entry: Entry;
  readonly occurrence: Occurrence;
}

export function cursorAt(development: Development, sheet: Sheet, offset: number): Cursor | undefined {
  const entry = entryAt(sheet, offset);
  const occurrence = entry && occurrenceAt(occurrencesIn(entry, sheet.source.text, development.signature), offset);
  return occurrence && { development, sheet, entry, occurrence };
}

export function rangeOf(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function definitionOf(cursor: Cursor, files: Files): Location[] {
  const { meaning } = cursor.occurrence;
  const declaring = (entry: Entry): boolean => entry.declared.includes(meaning as Constant);
  const [found] = locations(cursor, files, declaring, ({ declares }) => declares);
  if (found || !isConstant(meaning)) return found ? [found] : [];
  // A constant of a domain is declared by a directive that does not name it.
  return cursor.development.sheets.flatMap(({ source, entries }) =>
    entries
      .filter(declaring)
      .map((entry) => ({ uri: files.uriOf(source.file), range: rangeOf(files.documentOf(source), entry) })),
  );
}

export function referencesOf(cursor: Cursor, files: Files, withDeclaration: boolean): Location[] {
  const { name, meaning } = cursor.occurrence;
  // A quoted name may mean the plain one, and may be spelt with other escapes.
  const spelling = name.startsWith('"') ? "" : name;
  const mentions = ({ start, end }: Entry, text: string): boolean => text.slice(start, end).includes(spelling);
  return locations(
    cursor,
    files,
    mentions,
    ({ declares }) => withDeclaration || !declares || typeof meaning === "string",
  );
}

/** The wanted occurrences of what the cursor is on. Those of a constant are sought in the likely statements. */
function locations(
  { development, sheet, entry, occurrence: { meaning } }: Cursor,
  files: Files,
  isLikely: (entry: Entry, text: string) => boolean,
  isWanted: (occurrence: Occurrence) => boolean,
): Location[] {
  const isGlobal = isConstant(meaning);
  return (isGlobal ? development.sheets : [sheet]).flatMap(({ source, entries }) => {
    const found = (isGlobal ? entries.filter((one) => isLikely(one, source.text)) : [entry])
      .flatMap((one) => occurrencesIn(one, source.text, development.signature))
      .filter((one) => one.meaning === meaning && isWanted(one));
    if (found.length === 0) return [];
    const document = files.documentOf(source);
    return found.map((one) => ({ uri: document.uri, range: rangeOf(document, one) }));
  });
}
