/** Reads a term by the precedences of its operators, and finds what each of its names stands for. */
import { readNumber } from "../../arithmetic/numerals.js";
import type { Rational, Value } from "../../lf/expr.js";
import { type SimpleType, type TypeVariable, typeVariable } from "../../lf/simple-type.js";
import { SourceError, type Span } from "../../syntax/location.js";
import { suggestion } from "../../syntax/spelling.js";
import { pervasives } from "../modules/pervasives.js";
import type { Scope } from "../modules/scope.js";
import { associates, type Constant, type Fixity, takesLeft, takesRight, type Variable } from "../symbols.js";
import { isVariableName, type Lexer } from "./lexer.js";
import { readType } from "./statements.js";

/** `types` are the values of the constant's type variables at this occurrence. Inference finds them. */
export type WrittenConstant = Span & {
  readonly tag: "constant";
  readonly constant: Constant;
  readonly types: readonly TypeVariable[];
};

export type Written =
  | WrittenConstant
  | (Span & { readonly tag: "variable"; readonly variable: Variable })
  | (Span & { readonly tag: "literal"; readonly value: Value })
  | (Span & { readonly tag: "application"; readonly head: Written; readonly args: readonly Written[] })
  | (Span & { readonly tag: "abstraction"; readonly variable: Variable; readonly body: Written })
  | (Span & { readonly tag: "annotation"; readonly term: Written; readonly type: SimpleType });

/** An operator that waits for its right operand. */
interface Pending {
  readonly operator: WrittenConstant;
  readonly fixity: Fixity;
  readonly left: Written | undefined;
}

/** What may follow a name, within any brackets, if it is about to be bound. */
const BINDING = /\s*\\/y;
const NO_TYPES: readonly TypeVariable[] = [];

/** Reads one clause or one goal. */
export class TermReader {
  /** The free variables, in order of appearance, but for each `_`. */
  readonly free = new Map<string, Variable>();
  private readonly bound = new Map<string, Variable | undefined>();
  private readonly typeVariables = new Map<string, TypeVariable>();

  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
    /** Why a name that is not in the scope cannot be used, if more is known than that. */
    private readonly absence: (name: string) => string | undefined = () => undefined,
  ) {}

  /** Within a list, a comma ends it. */
  term(inList = false): Written {
    const { lexer } = this;
    const pending: Pending[] = [];
    lexer.nest(1);
    let operand = this.operand(pending, inList);
    for (let fixity = this.fixity(inList); fixity; fixity = this.fixity(inList)) {
      const operator = this.operator();
      operand = this.reduce(pending, operand, operator, fixity);
      if (takesRight(fixity)) {
        lexer.nest(1);
        pending.push({ operator, fixity, left: operand });
        operand = this.operand(pending, inList);
        continue;
      }
      operand = applied(operator, [operand], operand.start, operator.end);
      const next = this.fixity(inList);
      if (next && !reducesBefore(fixity, next)) throw this.conflict(operator, lexer.text, lexer.span);
    }
    if (this.beginsAtom()) throw lexer.unexpected("an operator");
    lexer.nest(-1 - pending.length);
    return pending.reduceRight(completed, operand);
  }

  /** Completes the pending operators that bind more tightly than the `next`. */
  private reduce(pending: Pending[], last: Written, next: WrittenConstant, fixity: Fixity): Written {
    let operand = last;
    for (let top = pending.at(-1); top && top.fixity.precedence >= fixity.precedence; top = pending.at(-1)) {
      if (top.fixity.precedence === fixity.precedence && associates(top.fixity, "r")) break;
      if (!reducesBefore(top.fixity, fixity)) throw this.conflict(top.operator, next.constant.name, next);
      operand = completed(operand, top);
      pending.pop();
      this.lexer.nest(-1);
    }
    return operand;
  }

  private conflict({ constant }: WrittenConstant, next: string, span: Span): SourceError {
    return new SourceError(span, `${next} cannot follow ${constant.name} without brackets, by their fixities`);
  }

  /** Any prefix operators, which it puts on `pending`, and then an application. */
  private operand(pending: Pending[], inList: boolean): Written {
    const { lexer } = this;
    for (let fixity = this.fixityHere(); fixity && !takesLeft(fixity); fixity = this.fixityHere()) {
      const top = pending.at(-1);
      if (top && !top.left && top.fixity.precedence === fixity.precedence && !associates(top.fixity, "r")) {
        throw this.conflict(top.operator, lexer.text, lexer.span);
      }
      lexer.nest(1);
      pending.push({ operator: this.operator(), fixity, left: undefined });
    }
    const head = this.atom(inList);
    const args: Written[] = [];
    while (this.beginsAtom()) args.push(this.atom(inList));
    return args.length === 0 ? head : applied(head, args, head.start, lexer.previousEnd);
  }

  private fixityHere(): Fixity | undefined {
    const { lexer, scope } = this;
    const constant = lexer.at("name") && !this.bound.get(lexer.text) && scope.constants.get(lexer.text);
    const fixity = constant ? scope.fixities.get(constant) : undefined;
    BINDING.lastIndex = lexer.end;
    return fixity && !BINDING.test(lexer.source) ? fixity : undefined;
  }

  /** That of the infix or postfix operator that comes next, if one does. */
  private fixity(inList: boolean): Fixity | undefined {
    const fixity = inList && this.lexer.at("name", ",") ? undefined : this.fixityHere();
    return fixity && takesLeft(fixity) ? fixity : undefined;
  }

  private operator(): WrittenConstant {
    const { lexer } = this;
    const operator = occurrence(this.scope.constants.get(lexer.text) as Constant, lexer);
    lexer.advance();
    return operator;
  }

  private beginsAtom(): boolean {
    const { token } = this.lexer;
    if (token === "name") return !this.fixity(false);
    return token === "(" || token === "[" || token === "integer" || token === "real" || token === "string";
  }

  private atom(inList: boolean): Written {
    const { lexer } = this;
    const { token, text, start, end } = lexer;
    if (!this.beginsAtom()) throw lexer.unexpected("a term");
    if (token === "(") return this.bracketed(inList);
    if (token === "[") return this.list();
    if (this.fixityHere()) throw new SourceError(lexer.span, `put ${text} and its operand in brackets`);
    lexer.advance();
    if (token === "string") return { tag: "literal", value: text, start, end };
    if (token === "integer") return { tag: "literal", value: readNumber(text) as Rational, start, end };
    if (token === "real") return real(text, { start, end });
    const type = this.annotation();
    if (lexer.at("\\")) return this.abstraction(text, type, start, inList);
    return annotated(this.named(text, { start, end }), type);
  }

  private annotation(): SimpleType | undefined {
    return this.lexer.accept(":") ? this.scope.type(readType(this.lexer), this.typeVariables) : undefined;
  }

  private bracketed(inList: boolean): Written {
    const { lexer } = this;
    const { start } = lexer;
    lexer.advance();
    if (lexer.at("name") && isBracketedBinder(lexer)) {
      const { text } = lexer;
      lexer.advance();
      const type = this.annotation();
      lexer.expect(")");
      return this.abstraction(text, type, start, inList);
    }
    const term = annotated(this.term(), this.annotation());
    if (lexer.at(".") || lexer.at("end of text"))
      throw new SourceError({ start, end: start + 1 }, "this bracket is never closed");
    lexer.expect(")");
    return term;
  }

  private abstraction(name: string, type: SimpleType | undefined, start: number, inList: boolean): Written {
    const variable: Variable = { tag: "variable", name, type: type ?? typeVariable() };
    const outer = this.bound.get(name);
    this.lexer.expect("\\");
    if (name !== "_") this.bound.set(name, variable);
    const body = this.term(inList);
    this.bound.set(name, outer);
    return { tag: "abstraction", variable, body, start, end: this.lexer.previousEnd };
  }

  private list(): Written {
    const { lexer } = this;
    const { start } = lexer;
    const items: Written[] = [];
    lexer.advance();
    for (let more = !lexer.at("]"); more; more = lexer.accept("name", ",")) {
      lexer.nest(1);
      items.push(this.term(true));
    }
    const tail = lexer.accept("|") ? this.term(true) : undefined;
    const span = { start, end: lexer.end };
    lexer.expect("]", tail ? '"]"' : '",", "|" or "]"');
    lexer.nest(-items.length);
    const [nil, cons] = ["nil", "::"].map((name) => pervasives().constant(name));
    return items.reduceRight(
      (rest, item, at) => applied(occurrence(cons, span), [item, rest], at > 0 ? item.start : start, span.end),
      tail ?? occurrence(nil, span),
    );
  }

  private named(name: string, span: Span): Written {
    let variable = this.bound.get(name);
    const constant = variable ? undefined : this.scope.constants.get(name);
    if (constant) return occurrence(constant, span);
    if (!variable && !isVariableName(name)) throw new SourceError(span, this.absence(name) ?? this.undeclared(name));
    variable ??= this.free.get(name);
    if (!variable) {
      variable = { tag: "variable", name, type: typeVariable() };
      if (name !== "_") this.free.set(name, variable);
    }
    return { tag: "variable", variable, start: span.start, end: span.end };
  }

  private undeclared(name: string): string {
    const spacing = /\w[-+*/=<>]|[-+*/=<>]\w/.test(name) ? "; an operator needs spaces around it" : "";
    return `the constant ${name} is not declared${suggestion(name, this.scope.constants.keys()) || spacing}`;
  }
}

/** Whether the name at hand begins `x)\` or `x : A)\`. */
function isBracketedBinder({ source, end }: Lexer): boolean {
  let at = end;
  while (source.charCodeAt(at) <= 32) at++;
  if (source[at] !== ")" && (source[at] !== ":" || ":-".includes(source[at + 1]))) return false;
  for (let depth = 1; depth > 0; at++) {
    if (at >= source.length || source[at] === "\\" || source[at] === ".") return false;
    depth += source[at] === "(" ? 1 : source[at] === ")" ? -1 : 0;
  }
  BINDING.lastIndex = at;
  return BINDING.test(source);
}

/** Whether what the `first` operator makes may be the left operand of the `second`. */
function reducesBefore(first: Fixity, second: Fixity): boolean {
  return first.precedence > second.precedence || (first.precedence === second.precedence && associates(second, "l"));
}

function completed(right: Written, { operator, left }: Pending): Written {
  return applied(operator, left ? [left, right] : [right], (left ?? operator).start, right.end);
}

function applied(head: Written, args: readonly Written[], start: number, end: number): Written {
  return { tag: "application", head, args, start, end };
}

function annotated(term: Written, type: SimpleType | undefined): Written {
  return type ? { tag: "annotation", term, type, start: term.start, end: term.end } : term;
}

function occurrence(constant: Constant, { start, end }: Span): WrittenConstant {
  const { variables } = constant;
  const types = variables.length === 0 ? NO_TYPES : variables.map(({ among }) => typeVariable(among));
  return { tag: "constant", constant, types, start, end };
}

/** Reals have single precision, as in Teyjus. */
function real(text: string, span: Span): Written {
  const value = Math.fround(Number(text.replace("~", "-")));
  if (!Number.isFinite(value)) throw new SourceError(span, "this is too large for a real");
  return applied(
    occurrence(pervasives().real, span),
    [{ tag: "literal", value: `${value}`, ...span }],
    span.start,
    span.end,
  );
}
