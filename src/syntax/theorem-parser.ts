import type { Mode } from "../lf/signature.js";
import { type Binder, product, type Statement } from "./ast.js";
import { type Lexer, nestingChange } from "./lexer.js";
import type { TermParser } from "./term-parser.js";

/**
 * What follows `%theorem`. `a : forall* Γ₁ forall Γ₂ exists Γ₃ true` declares `a : ΠΓ₁. ΠΓ₂. ΠΓ₃. type`, with Γ₁
 * implicit and Γ₃ its outputs.
 */
export function theorem(lexer: Lexer, terms: TermParser): Statement {
  const name = terms.identifier("the name of the theorem").name;
  lexer.expect(":", `':' after ${name}`);
  if (lexer.acceptWord("forallG")) skipContexts(lexer);
  const binders: Binder[] = [];
  const quantify = (quantifier: string): number => {
    while (lexer.acceptWord(quantifier)) while (lexer.is("{")) binders.push(terms.openBinder());
    return binders.length;
  };
  const implicit = quantify("forall*");
  const inputs = quantify("forall");
  quantify("exists");
  const { start, end } = lexer;
  if (!lexer.acceptWord("true")) throw lexer.unexpected("forall*, forall, exists or true, in that order");
  const modes = binders.map((_, place): Mode => (place < inputs ? "+" : "-"));
  return { kind: "declaration", name, type: product(binders, { tag: "type", start, end }), implicit, modes };
}

/** The `(some … pi …) | …` of `forallG`, which only the metatheory uses. */
function skipContexts(lexer: Lexer): void {
  for (let depth = 0; depth > 0 || lexer.is("(") || (lexer.is("identifier") && lexer.value === "|"); lexer.advance()) {
    depth += nestingChange(lexer.token);
    if (lexer.is(".") || lexer.is("end") || lexer.is("invalid")) throw lexer.unexpected("')'");
  }
}
