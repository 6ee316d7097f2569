import { type Fact, FactPages } from "../lf/fact.js";
import type { Lexer } from "../syntax/lexer.js";
import type { Locator } from "../syntax/location.js";
import type { Environment } from "./environment.js";

/**
 * The shortest cut for data: reads `c : a c₁ … cₙ.` from its tokens, where each `cᵢ` was itself read here as `cᵢ : aᵢ.`
 * It declares what the parser and `Ground` would, and leaves anything else to them, every error included.
 */
export class FactReader {
  private readonly pages: FactPages;
  private readonly args: number[] = [];

  constructor(
    private readonly environment: Environment,
    private readonly lexer: Lexer,
    private readonly locator: Locator,
  ) {
    const { atoms, signature } = environment;
    this.pages = new FactPages(locator.source.file, (id) => atoms.of(signature.constants[id]));
  }

  /** Declares the next statement if it is a fact. Otherwise the lexer stays where it is. */
  read(): Fact | undefined {
    const { lexer } = this;
    if (!lexer.is("identifier") || !this.environment.namesArePlain) return undefined;
    const { previousEnd } = lexer;
    const fact = this.fact();
    if (!fact) lexer.rewind(previousEnd);
    return fact;
  }

  private fact(): Fact | undefined {
    const { lexer, args } = this;
    const { signature, sorts } = this.environment;
    const { value: name, start } = lexer;
    lexer.advance();
    if (!lexer.accept(":")) return undefined;
    const head = this.operand();
    if (head < 0) return undefined;
    const family = signature.constants[head];
    if (family.implicit > 0 || family.definition) return undefined;

    let kind = family.type;
    let arity = 0;
    for (; kind.tag === "pi"; kind = kind.body) {
      const arg = this.operand();
      if (arg < 0 || !sorts.has(arg, kind.domain)) return undefined;
      args[arity++] = arg;
    }
    if (kind.tag !== "type" || !lexer.accept(".")) return undefined;

    const fact = this.pages.add(signature.constants.length, name, family, args, arity, this.locator.position(start));
    signature.declareFact(fact, family);
    if (arity === 0) sorts.set(fact.id, family);
    return fact;
  }

  /** Reads a constant that is not an operator, and gives its id; or else -1. */
  private operand(): number {
    const { lexer } = this;
    const { signature } = this.environment;
    const id = lexer.is("identifier") ? signature.idOf(lexer.value) : -1;
    if (id < 0 || (signature.fixities.size > 0 && signature.fixities.has(signature.constants[id]))) return -1;
    lexer.advance();
    return id;
  }
}
