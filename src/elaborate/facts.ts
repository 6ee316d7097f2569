import { type Fact, FactDraft, FactPages } from "../lf/fact.js";
import type { Lexer } from "../syntax/lexer.js";
import type { Locator } from "../syntax/location.js";
import type { Environment } from "./environment.js";

/**
 * The shortest cut for data: reads `c : a c₁ … cₙ.` from its tokens, where each `cᵢ` was itself read here as `cᵢ : aᵢ.`
 * It declares what the parser and `Ground` would, and leaves anything else to them, every error included.
 */
export class FactReader {
  private readonly pages: FactPages;
  private readonly draft = new FactDraft();

  constructor(
    private readonly environment: Environment,
    private readonly lexer: Lexer,
    private readonly locator: Locator,
  ) {
    const { atoms, signature } = environment;
    this.pages = new FactPages(locator.source.file, lexer.text, (id) => atoms.of(signature.constants[id]));
  }

  /** Declares the facts that come next, up to `most` of them, and gives the last. The lexer stops right after it. */
  read(most: number): Fact | undefined {
    const { lexer } = this;
    if (!this.environment.namesArePlain) return undefined;
    let last: Fact | undefined;
    for (let count = 0; count < most && lexer.atVerbatimName; count++) {
      const { previousEnd } = lexer;
      const fact = this.fact();
      if (!fact) {
        lexer.rewind(previousEnd);
        break;
      }
      last = fact;
    }
    return last;
  }

  private fact(): Fact | undefined {
    const { lexer, locator, draft } = this;
    const { signature, sorts } = this.environment;
    draft.start = lexer.start;
    draft.end = lexer.end;
    lexer.advance();
    if (!lexer.accept(":")) return undefined;
    draft.family = this.operand();
    if (draft.family < 0) return undefined;
    const family = signature.constants[draft.family];
    if (family.implicit > 0 || family.definition) return undefined;

    let kind = family.type;
    for (draft.arity = 0; kind.tag === "pi"; kind = kind.body) {
      const arg = this.operand();
      if (arg < 0 || !sorts.has(arg, kind.domain)) return undefined;
      draft.args[draft.arity++] = arg;
    }
    if (kind.tag !== "type" || !lexer.accept(".")) return undefined;

    locator.moveTo(draft.start);
    draft.line = locator.line;
    draft.column = locator.column;
    const fact = this.pages.add(signature.constants.length, draft);
    signature.declareFact(fact, family);
    if (draft.arity === 0) sorts.set(fact.id, family);
    return fact;
  }

  /** Reads a constant that is not an operator, and gives its id; or else -1. */
  private operand(): number {
    const { lexer } = this;
    const { signature } = this.environment;
    const id = lexer.atVerbatimName ? signature.idOf(lexer.text, lexer.start, lexer.end) : -1;
    if (id < 0 || (signature.fixities.size > 0 && signature.fixities.has(signature.constants[id]))) return -1;
    lexer.advance();
    return id;
  }
}
