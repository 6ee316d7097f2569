import { type Identifier, isUpperCase, type Statement } from "./ast.js";
import type { Lexer } from "./lexer.js";
import type { TermParser } from "./term-parser.js";

/** What follows `%min` or `%max`: `C (cost A B C)`. */
export function optimum(best: "min" | "max", lexer: Lexer, terms: TermParser): Statement {
  const usage = `, as in %${best} C (cost A B C)`;
  const named = (wanted: string): Identifier => {
    if (!lexer.is("identifier") || !isUpperCase(lexer.value)) throw lexer.unexpected(wanted + usage);
    return terms.identifier(wanted);
  };
  const variable = named("a variable");
  lexer.expect("(", `an atom in parentheses${usage}`);
  const family = terms.identifier("a type family");
  const args: Identifier[] = [];
  while (!lexer.accept(")")) {
    const { start, end } = lexer;
    args.push(
      lexer.accept("_")
        ? { tag: "identifier", name: "_", constant: undefined, start, end }
        : named("a variable or ')'"),
    );
  }
  return { kind: "optimum", best, variable, family, args };
}
