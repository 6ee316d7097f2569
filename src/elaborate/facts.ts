import type { Constant } from "../lf/expr.js";
import { FactDraft } from "../lf/fact.js";
import type { Lexer } from "../syntax/lexer.js";
import { Locator } from "../syntax/location.js";
import type { Source } from "../syntax/source.js";
import type { Environment } from "./environment.js";

/**
 * The shortest cut for data: reads `c : a c₁ … cₙ.` from its tokens, where each `cᵢ` was itself read here as `cᵢ : aᵢ.`
 * It declares what the parser and `Ground` would, and leaves anything else to them, every error included.
 */
export class FactReader {
  private readonly draft: FactDraft;

  constructor(
    private readonly environment: Environment,
    private readonly lexer: Lexer,
    { file, text }: Source,
  ) {
    const { atoms, signature } = environment;
    const locator = new Locator({ file, text });
    this.draft = new FactDraft({
      file,
      text,
      locate: (offset) => locator.position(offset),
      atom: (id) => atoms.of(signature.constant(id)),
    });
  }

  /** Declares the facts that come next, up to `most` of them, and gives the last. The lexer stops right after it. */
  read(most: number): Constant | undefined {
    const { lexer } = this;
    if (!this.environment.namesArePlain) return undefined;
    let last = -1;
    for (let count = 0; count < most && lexer.atVerbatimName; count++) {
      const { previousEnd } = lexer;
      const id = this.fact();
      if (id < 0) {
        lexer.rewind(previousEnd);
        break;
      }
      last = id;
    }
    return last < 0 ? undefined : this.environment.signature.constant(last);
  }

  /** Declares a fact, and gives its id; or else -1. */
  private fact(): number {
    const { lexer, draft } = this;
    const { signature, sorts } = this.environment;
    draft.start = lexer.start;
    draft.end = lexer.end;
    lexer.advance();
    if (!lexer.accept(":")) return -1;
    draft.family = this.operand();
    if (draft.family < 0) return -1;
    const family = signature.constant(draft.family);
    if (family.implicit > 0 || family.definition || family.primitive) return -1;

    let kind = family.type;
    for (draft.arity = 0; kind.tag === "pi"; kind = kind.body) {
      const arg = this.operand();
      if (arg < 0 || !sorts.has(arg, kind.domain)) return -1;
      draft.args[draft.arity++] = arg;
    }
    if (kind.tag !== "type" || !lexer.accept(".")) return -1;

    const id = signature.declareFact(draft, family);
    if (draft.arity === 0) sorts.set(id, family);
    return id;
  }

  /** Reads a constant that is not an operator, and gives its id; or else -1. */
  private operand(): number {
    const { lexer } = this;
    const { signature } = this.environment;
    const id = lexer.atVerbatimName ? signature.idOf(lexer.text, lexer.start, lexer.end) : -1;
    if (id < 0 || (signature.fixities.size > 0 && signature.fixities.has(signature.constant(id)))) return -1;
    lexer.advance();
    return id;
  }
}
