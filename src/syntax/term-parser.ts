import type { LinearForm } from "../lf/expr.js";
import { linearForm } from "../lf/linear.js";
import type { Signature } from "../lf/signature.js";
import type { Binder, Identifier, Term } from "./ast.js";
import type { Lexer } from "./lexer.js";
import { LINEAR_FIXITIES } from "./linear.js";
import { SourceError, type Span } from "./location.js";
import { BUILT_IN, type Operator, OperatorStack } from "./operators.js";

/** How many brackets, binders and operators may be open at one point of the text. */
export const MAX_NESTING = 1_000_000;

/** What the parser needs to know of a signature. */
export type Vocabulary = Pick<Signature, "lookup" | "fixities">;

/** Reads terms, resolving names and fixities in the signature as it stands at that moment. */
export class TermParser {
  /** The level of the innermost binder of each name in scope. */
  private readonly scope = new Map<string, number | undefined>();
  private level = 0;
  private nesting = 0;

  constructor(
    private readonly lexer: Lexer,
    private readonly signature: Vocabulary,
  ) {}

  /** Closes the binders that a theorem or a syntax error left open. */
  reset(): void {
    if (this.scope.size > 0) this.scope.clear();
    this.level = this.nesting = 0;
  }

  /** The longest term that starts at the current token. */
  term(): Term {
    const { lexer, nesting } = this;
    const stack = new OperatorStack();
    for (;;) {
      const { token, start, end } = lexer;
      if (this.item(stack)) continue;
      if (token !== "->" && token !== "<-" && token !== ":") {
        const term = token === "invalid" ? undefined : stack.finish();
        if (!term) throw lexer.unexpected("a term");
        this.nesting = nesting;
        return term;
      }
      this.operator(stack, { name: token, fixity: BUILT_IN[token], start, end });
      lexer.advance();
    }
  }

  /** Reads a name or an operand, if one starts at the current token. */
  private item(stack: OperatorStack): boolean {
    const { lexer } = this;
    const { token, start, end } = lexer;
    switch (token) {
      case "identifier":
        this.name(stack);
        return true;
      case "type":
      case "_":
        stack.operand({ tag: token === "_" ? "hole" : "type", start, end }, end);
        lexer.advance();
        return true;
      case "(":
        stack.operand(this.parenthesised(), lexer.previousEnd);
        return true;
      case "{":
      case "[":
        stack.operand(this.abstraction(), lexer.previousEnd);
        return true;
      default:
        return false;
    }
  }

  /** The current token as a name outside all binders. */
  identifier(wanted: string): Identifier {
    const { value: name, start, end } = this.lexer;
    this.lexer.expect("identifier", wanted);
    return { tag: "identifier", name, constant: this.signature.lookup(name), start, end };
  }

  /** Reads `{x:A}` or `[x:A]`, and leaves `x` in scope. */
  openBinder(): Binder {
    const binder = this.binder();
    this.scope.set(binder.name, this.level++);
    return binder;
  }

  /** As in Twelf, a name keeps its fixity even where a binder captures it. */
  private name(stack: OperatorStack): void {
    const { value: name, start, end } = this.lexer;
    const { fixities } = this.signature;
    const constant = this.signature.lookup(name);
    const level = this.level > 0 ? this.scope.get(name) : undefined;
    const term: Term =
      level === undefined
        ? { tag: "identifier", name, constant, start, end }
        : { tag: "bound", name, level, start, end };
    const form = level === undefined ? linearForm(constant) : undefined;
    const fixity = form ? LINEAR_FIXITIES[form] : constant && fixities.size > 0 ? fixities.get(constant) : undefined;
    if (form && form !== "<T>" && !fixity) {
      this.elimination(stack, form, term);
      return;
    }
    if (fixity) this.operator(stack, { name, fixity, head: term, start, end });
    else stack.operand(term, end);
    this.lexer.advance();
  }

  /** `<fst> M` or `<snd> M`, or the `^ N` that follows an application. */
  private elimination(stack: OperatorStack, form: LinearForm, head: Term): void {
    const { lexer } = this;
    const left = form === "^" ? stack.take() : undefined;
    if (form === "^" && !left) throw new SourceError(head, "^ has no function to its left");
    this.descend();
    lexer.advance();
    const next = new OperatorStack();
    const operand = this.item(next) ? next.take() : undefined;
    if (!operand) throw new SourceError(head, `${form} needs an operand after it`);
    const [args, end] = [left ? [left, operand] : [operand], lexer.previousEnd];
    stack.operand({ tag: "application", head, args, start: (left ?? head).start, end }, end);
  }

  /** A form of `%use linear` that is written without its name. */
  private unnamed(name: LinearForm, { start, end }: Span): Identifier {
    return { tag: "identifier", name, constant: this.signature.lookup(name), start, end };
  }

  private operator(stack: OperatorStack, operator: Operator): void {
    this.descend();
    stack.operator(operator);
  }

  private parenthesised(): Term {
    this.descend();
    const { start, isLinear } = this.lexer;
    this.lexer.advance();
    const term = isLinear && this.lexer.is(")") ? this.unnamed("()", { start, end: this.lexer.end }) : this.term();
    this.lexer.expect(")", "')'");
    this.nesting--;
    return term;
  }

  private abstraction(): Term {
    this.descend();
    const tag = this.lexer.is("{") ? "pi" : "lam";
    const { name, level, domain, linear, start } = this.binder();
    const outer = this.scope.get(name);
    this.scope.set(name, this.level++);
    const body = this.term();
    this.scope.set(name, outer);
    this.level--;
    this.nesting--;
    const end = this.lexer.previousEnd;
    if (!linear) return { tag, name, level, domain, body, start, end };
    const args: Term[] = [{ tag, name, level, domain, linear, body, start, end }];
    return { tag: "application", head: this.unnamed("[^]", { start, end: start + 1 }), args, start, end };
  }

  private binder(): Binder {
    const { lexer } = this;
    const opening = lexer.start;
    const closing = lexer.is("{") ? "}" : "]";
    lexer.advance();
    const { start, end } = lexer;
    const name = lexer.is("identifier") ? lexer.value : "";
    if (name.startsWith('"')) throw lexer.error("a quoted name is always a constant, and cannot be bound");
    if (!lexer.accept("_")) lexer.expect("identifier", "the name of a variable");
    const linear = closing === "]" && lexer.isLinear && lexer.acceptWord("^");
    const typed = linear ? !lexer.is("]") : lexer.accept(":");
    const domain: Term = typed ? this.term() : { tag: "hole", start, end };
    lexer.expect(closing, typed ? `'${closing}'` : `':' or '${closing}'`);
    return { name, level: this.level, domain, linear, start: opening, end: lexer.previousEnd };
  }

  private descend(): void {
    if (++this.nesting <= MAX_NESTING) return;
    throw this.lexer.error("this term nests deeper than the limit of 1,000,000 brackets, binders and operators");
  }
}
