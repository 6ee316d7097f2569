import type { Constant } from "../lf/expr.js";
import type { Fixity, Mode, NamePreference } from "../lf/signature.js";
import type { SourceError, Span } from "./location.js";

/** Kinds, types and objects as the user wrote them, with operators resolved and `B <- A` turned into `A -> B`. */
export type Term = Identifier | Bound | Keyword | Application | Arrow | Abstraction | Ascription;

/** A name that no binder captures: a constant, a free variable or a mistake. */
export interface Identifier extends Span {
  readonly tag: "identifier";
  readonly name: string;
  readonly constant: Constant | undefined;
}

export interface Bound extends Span {
  readonly tag: "bound";
  readonly name: string;
  /** The `level` of its binder. */
  readonly level: number;
}

/** `type`, or `_`, which also stands for the omitted type of a binder. */
export interface Keyword extends Span {
  readonly tag: "type" | "hole";
}

/** The head is itself an application only if that is a form of `%use linear`, which has just its own operands. */
export interface Application extends Span {
  readonly tag: "application";
  readonly head: Term;
  readonly args: readonly Term[];
}

export interface Arrow extends Span {
  readonly tag: "arrow";
  readonly domain: Term;
  readonly body: Term;
}

/** `{x:A}` or `[x:A]`. */
export interface Binder extends Span {
  /** Empty for `_`. */
  readonly name: string;
  /** How many binders enclose it. Arrows do not count. */
  readonly level: number;
  readonly domain: Term;
  /** Whether it is written `[x^A]`. The abstraction is then the operand of the constant `[^]`. */
  readonly linear?: boolean;
}

export interface Abstraction extends Binder {
  readonly tag: "pi" | "lam";
  /** For the binder that reconstruction gives to a local variable of a `not` or an aggregate, its occurrences. */
  readonly local?: { readonly first: Identifier; readonly uses: number };
  readonly body: Term;
}

export interface Ascription extends Span {
  readonly tag: "ascription";
  readonly term: Term;
  readonly type: Term;
}

/** `c : A = M` or `c = M`. */
export interface Definition {
  readonly name: string;
  readonly start: number;
  readonly type: Term | undefined;
  readonly value: Term;
}

/** `A` or `D : A`. */
export interface Query {
  readonly proof: Identifier | undefined;
  readonly type: Term;
}

export interface ModedName extends Span {
  readonly mode: Mode;
  readonly name: string;
}

/** `a +X -Y`, or `+{x:A} -{y:B} a x y`, whose `type` is `{x:A} {y:B} a x y`. */
export type ModeDeclaration =
  | { readonly form: "short"; readonly family: Identifier; readonly args: readonly ModedName[] }
  | { readonly form: "full"; readonly binders: readonly ModedName[]; readonly atom: Term; readonly type: Term };

/** What stands between two full stops. A missing number stands for `*`. */
export type Statement =
  | {
      readonly kind: "declaration";
      readonly name: string;
      readonly type: Term;
      /** How many of its written binders are implicit: those of a theorem's `forall*`. */
      readonly implicit: number;
      /** For a theorem, the modes of its written binders. */
      readonly modes?: readonly Mode[];
    }
  | { readonly kind: "definition" | "abbrev" | "clause"; readonly definition: Definition }
  | { readonly kind: "fixity"; readonly operator: Identifier; readonly fixity: Fixity }
  | { readonly kind: "name"; readonly family: Identifier; readonly preference: NamePreference }
  | { readonly kind: "tabled" | "deterministic"; readonly families: readonly Identifier[] }
  | { readonly kind: "query"; readonly query: Query; readonly expected?: number; readonly tries?: number }
  | { readonly kind: "querytabled"; readonly query: Query; readonly answers?: number; readonly stages?: number }
  | { readonly kind: "solve"; readonly name: string; readonly type: Term; readonly defines: readonly Definition[] }
  | { readonly kind: "mode"; readonly declarations: readonly ModeDeclaration[] }
  | { readonly kind: "use"; readonly domain: Identifier }
  | {
      readonly kind: "optimum";
      readonly best: "min" | "max";
      readonly variable: Identifier;
      readonly family: Identifier;
      readonly args: readonly Identifier[];
    }
  | { readonly kind: "trusted"; readonly statement: Statement }
  | { readonly kind: "malformed"; readonly directive: Forgiving; readonly error: SourceError }
  | { readonly kind: "skipped"; readonly directive: string };

/** The directives in which a mistake is only a warning. */
export type Forgiving = "%mode" | "%trustme";

/** `{x₁:A₁} … {xₙ:Aₙ} body` */
export function product(binders: readonly Binder[], body: Term): Term {
  return binders.reduceRight<Term>(
    (inner, { name, level, domain, start }) => ({ tag: "pi", name, level, domain, body: inner, start, end: body.end }),
    body,
  );
}

/** Whether a name, if undeclared, is a free variable. As in Twelf, only `A` to `Z` and `_` count as upper case. */
export function isUpperCase(name: string): boolean {
  return /^[A-Z_]/.test(name);
}
