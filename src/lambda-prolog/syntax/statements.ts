/** Reads a module or a signature. A clause is only marked, since the declarations after it may change how it reads. */
import { SourceError, type Span } from "../../syntax/location.js";
import type { Fixity } from "../symbols.js";
import { Lexer } from "./lexer.js";

export interface Name extends Span {
  readonly text: string;
}

/** A name with its arguments. A function type has the name `->`. */
export interface WrittenType {
  readonly name: Name;
  readonly args: readonly WrittenType[];
}

export type Inclusion = "import" | "accumulate" | "accum_sig" | "use_sig";
export type Typing = "type" | "local" | "closed" | "exportdef" | "useonly";

export type Statement =
  | { readonly tag: "include"; readonly word: Inclusion; readonly name: Name }
  | { readonly tag: "kind"; readonly word: "kind" | "localkind"; readonly name: Name; readonly arity?: number }
  | { readonly tag: "abbreviation"; readonly left: WrittenType; readonly right: WrittenType }
  | { readonly tag: "type"; readonly word: Typing; readonly name: Name; readonly type?: WrittenType }
  | { readonly tag: "fixity"; readonly name: Name; readonly fixity: Fixity }
  | { readonly tag: "clause"; readonly span: Span };

export type Unit = "module" | "sig";

const ONLY_IN_MODULES = ["import", "accumulate", "local", "localkind", "closed"];
const MAX_PRECEDENCE = 255;

/** Whether the first word of a text, after any comments, is `module`. */
export function beginsModule(text: string): boolean {
  const lexer = new Lexer(text);
  try {
    lexer.seek(0);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
  }
  return lexer.at("keyword", "module");
}

/** `attempt` runs each statement's reader, and says whether it succeeded. */
export function readUnit(
  text: string,
  unit: Unit,
  attempt: (span: Span, read: () => void) => boolean,
): { name?: Name; statements: Statement[] } {
  const lexer = new Lexer(text);
  const statements: Statement[] = [];
  let name: Name | undefined;
  let isOver = false;
  const header = (): void => {
    if (!lexer.accept("keyword", unit)) throw lexer.unexpected(`"${unit}" and a name`);
    name = readName(lexer);
  };
  const next = (): void => {
    const isFirst = lexer.end === 0;
    lexer.seek(lexer.end);
    if (isFirst) header();
    else if (lexer.accept("keyword", "end") || lexer.at("end of text")) {
      isOver = true;
      lexer.accept(".");
      if (!lexer.at("end of text")) throw lexer.unexpected('nothing after "end"');
    } else for (const statement of readStatement(lexer, unit)) statements.push(statement);
    if (!isOver && !lexer.at(".")) throw lexer.unexpected("a full stop");
  };
  while (!isOver) if (!attempt(lexer.span, next)) isOver ||= !skipStatement(lexer);
  return { name, statements };
}

/** Says whether there was a full stop to come to. */
function skipStatement(lexer: Lexer): boolean {
  while (!lexer.at(".") && !lexer.at("end of text")) {
    try {
      lexer.advance();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
    }
  }
  return lexer.at(".");
}

function readStatement(lexer: Lexer, unit: Unit): Statement[] {
  const { text: word, span } = lexer;
  if (!lexer.at("keyword")) {
    if (unit === "sig") throw new SourceError(span, "a signature holds only declarations; a clause goes in the module");
    while (!lexer.at(".") && !lexer.at("end of text") && !lexer.at("keyword")) lexer.advance();
    return [{ tag: "clause", span: { start: span.start, end: lexer.previousEnd } }];
  }
  if (unit === "sig" && ONLY_IN_MODULES.includes(word)) {
    throw new SourceError(span, `"${word}" can stand only in a module, not in a signature`);
  }
  if (word === "module" || word === "sig") throw new SourceError(span, `"${word}" can only begin a file`);
  lexer.advance();
  if (word === "typeabbrev") {
    const left = readAtomicType(lexer);
    return [{ tag: "abbreviation", left, right: readType(lexer) }];
  }
  const names = [readName(lexer)];
  while (lexer.accept("name", ",")) names.push(readName(lexer));
  switch (word) {
    case "import":
    case "accumulate":
    case "accum_sig":
    case "use_sig":
      return names.map((name) => ({ tag: "include", word, name }));
    case "kind":
    case "localkind": {
      const arity = word === "localkind" && lexer.at(".") ? undefined : readArity(lexer);
      return names.map((name) => ({ tag: "kind", word, name, arity }));
    }
    case "type":
    case "local":
    case "closed":
    case "exportdef":
    case "useonly": {
      const type = word !== "type" && lexer.at(".") ? undefined : readType(lexer);
      return names.map((name) => ({ tag: "type", word, name, type }));
    }
    default: {
      const fixity = { form: word as Fixity["form"], precedence: Number(lexer.text) };
      if (!lexer.at("integer") || !(fixity.precedence >= 0 && fixity.precedence <= MAX_PRECEDENCE)) {
        throw lexer.unexpected(`a precedence from 0 to ${MAX_PRECEDENCE}`);
      }
      lexer.advance();
      return names.map((name) => ({ tag: "fixity", name, fixity }));
    }
  }
}

function readName(lexer: Lexer): Name {
  const { text, start, end } = lexer;
  lexer.expect("name", "a name");
  return { text, start, end };
}

function readArity(lexer: Lexer): number {
  for (let arity = 0; ; arity++) {
    if (!lexer.accept("keyword", "type")) throw lexer.unexpected('"type", as in "type -> type"');
    if (!lexer.accept("->")) return arity;
  }
}

export function readType(lexer: Lexer): WrittenType {
  lexer.nest(1);
  let type = readAtomicType(lexer);
  if (beginsType(lexer)) {
    const args = [...type.args];
    while (beginsType(lexer)) args.push(readAtomicType(lexer));
    type = { name: type.name, args };
  }
  const { text, start, end } = lexer;
  if (lexer.accept("->")) type = { name: { text, start, end }, args: [type, readType(lexer)] };
  lexer.nest(-1);
  return type;
}

/** A type ends before the connectives, so that `X : int = Y` needs no brackets. */
function beginsType(lexer: Lexer): boolean {
  return lexer.at("(") || (lexer.at("name") && !/^(?:[,;&=]|::|:-|=>)$/.test(lexer.text));
}

function readAtomicType(lexer: Lexer): WrittenType {
  if (!beginsType(lexer)) throw lexer.unexpected("a type");
  if (!lexer.accept("(")) return { name: readName(lexer), args: [] };
  const type = readType(lexer);
  lexer.expect(")");
  return type;
}
