import type { Mode } from "../lf/signature.js";
import { type Binder, isUpperCase, type ModeDeclaration, type ModedName, product } from "./ast.js";
import type { Lexer } from "./lexer.js";
import type { TermParser } from "./term-parser.js";

/** What follows `%mode`: one or more of `a +X -Y`, `(a +X -Y)` and `+{x:A} -{y:B} (a x y)`. */
export function modeDeclarations(lexer: Lexer, terms: TermParser): ModeDeclaration[] {
  const declarations: ModeDeclaration[] = [];
  do declarations.push(atBinder(lexer) ? full(lexer, terms) : enclosed(lexer, () => short(lexer, terms)));
  while (lexer.is("(") || lexer.is("identifier"));
  return declarations;
}

function atBinder(lexer: Lexer): boolean {
  return lexer.is("identifier") && lexer.peek() === "{";
}

function enclosed<T>(lexer: Lexer, read: () => T): T {
  if (!lexer.accept("(")) return read();
  const inner = read();
  lexer.expect(")", "')'");
  return inner;
}

function short(lexer: Lexer, terms: TermParser): ModeDeclaration {
  const family = terms.identifier("a type family");
  const args: ModedName[] = [];
  for (; lexer.is("identifier"); lexer.advance()) {
    const { value, start, end } = lexer;
    const wanted = "a mode and a capitalised name, such as +X, -X or *X";
    const mode = modeAt(lexer, wanted);
    const name = value.slice(1);
    if (!isUpperCase(name)) throw lexer.unexpected(wanted);
    args.push({ mode, name, start, end });
  }
  return { form: "short", family, args };
}

function full(lexer: Lexer, terms: TermParser): ModeDeclaration {
  const binders: (Binder & ModedName)[] = [];
  while (atBinder(lexer)) {
    const mode = modeAt(lexer, "+, - or *");
    if (lexer.value !== mode) throw lexer.unexpected("+, - or *");
    lexer.advance();
    binders.push({ ...terms.openBinder(), mode });
  }
  const atom = enclosed(lexer, () => terms.term());
  terms.reset();
  return { form: "full", binders, atom, type: product(binders, atom) };
}

function modeAt(lexer: Lexer, wanted: string): Mode {
  const { value } = lexer;
  if (value.startsWith("-1")) throw lexer.error("the mode -1 belongs in %unique, not in %mode");
  const mode = value[0];
  if (mode !== "+" && mode !== "-" && mode !== "*") throw lexer.unexpected(wanted);
  return mode;
}
