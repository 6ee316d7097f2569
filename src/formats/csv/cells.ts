import { type Constant, type Expr, familyOf, root } from "../../lf/expr.js";
import { isValueSort } from "../../lf/primitive.js";
import type { Signature } from "../../lf/signature.js";
import { explicitConstant, printExpr } from "../../syntax/print.js";
import { quote } from "../../syntax/quoting.js";

export { quote, unquote } from "../../syntax/quoting.js";

/** Numerals count, as in Twelf: they are not capitalised. */
const PLAIN = /^[\p{Ll}\p{Lo}0-9][\p{L}\p{M}\p{N}_'/*+-]*$/u;

/** A name or a parenthesis of a term cell. */
export const TOKEN = /"(?:[^"\\]|\\.)*"|[()]|[^\s()]+/gs;
export const VARIABLE = /^_\d+$/;

/** Whether a cell can be its constant's name as it is. */
export function isPlain(text: string): boolean {
  return text !== "type" && PLAIN.test(text);
}

/** For each ASCII character: 2 if it can begin a simple name, and 1 if it can go on with one. */
const SIMPLE = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[a-z0-9]/.test(character) ? 2 : /[_'/*+-]/.test(character) ? 1 : 0;
});

/** A quick test on a part of a text. Such a name is plain, and has no capital or other letter with a lookalike. */
export function isSimple(text: string, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= 128 || SIMPLE[code] < (at === start ? 2 : 1)) return false;
  }
  return start < end && !(end - start === 4 && text.startsWith("type", start));
}

/** Whether a cell is a number as people write them, such as `-3`, `1,5` or `2e6`. */
export function isNumeral(text: string): boolean {
  return /^[+\-−~]?[.,]?\d[\d., ']*(?:e[+-]?\d+)?$/i.test(text);
}

/** Whether a cell is a term in a column of any type, as `(_1)` and `("a b")` are. */
export function isAlwaysTerm(cell: string): boolean {
  if (cell[0] !== "(" || !cell.endsWith(")")) return false;
  const [, head, ...rest] = cell.match(TOKEN) ?? [];
  return VARIABLE.test(head) || (rest.length === 1 && head[0] === '"');
}

/** A definition is replaced by its body, since an abbreviation may not stand as a head. */
export function termOf(constant: Constant): Expr {
  return constant.definition ?? root(constant);
}

/** The types of the arguments of a constant of this kind or type, if each is atomic and none depends on another. */
export function simpleDomains(type: Expr): Expr[] | undefined {
  const domains: Expr[] = [];
  let rest = type;
  for (; rest.tag === "pi"; rest = rest.body) {
    if (rest.domain.tag !== "root" || rest.body.loose > 0) return undefined;
    domains.push(rest.domain);
  }
  return domains;
}

/** A closed atomic type, with the constants that cells can name. */
export class Domain {
  /** If its cells are literals, and not names. */
  readonly literals: "string" | "integer" | "number" | undefined;
  readonly family: Constant;
  readonly signature: Signature;
  private readonly fits = (id: number): boolean => this.is(this.signature.typeOf(id));

  constructor(
    readonly type: Expr,
    private readonly domains: Domains,
  ) {
    this.signature = domains.signature;
    this.family = familyOf(type) as Constant;
    const sort = this.family && isValueSort(this.family) ? this.family.primitive : undefined;
    this.literals = sort === "string" || sort === "integer" ? sort : sort && "number";
  }

  /** The undefined constants with arguments that make its terms. */
  get constructors(): readonly Constant[] {
    return this.signature.rulesOf(this.family);
  }

  get name(): string {
    return printExpr(this.type, this.signature);
  }

  is(type: Expr): boolean {
    return type === this.type || (type.tag === "root" && this.domains.key(type) === this.domains.key(this.type));
  }

  /** The declared constant that a cell names: the one of that very name, or else the quoted one. */
  find(text: string): Constant | undefined {
    const id = this.idOf(text, 0, text.length);
    return id < 0 ? undefined : this.signature.constant(id);
  }

  /** The same as an id, or -1, for a part of a text. */
  idOf(text: string, start: number, end: number): number {
    if (this.literals) return -1;
    const id = start < end && text.charCodeAt(start) === 0x22 ? -1 : this.named(text, start, end);
    if (id >= 0 || !this.signature.hasQuotedNames) return id;
    const quoted = quote(text.slice(start, end));
    return this.named(quoted, 0, quoted.length);
  }

  /** Whether a cell holds a term, such as `(s z)` or `(_1)`, and not a name such as `(none)`. */
  holdsTerm(cell: string): boolean {
    if (isAlwaysTerm(cell)) return true;
    if (this.literals || cell[0] !== "(" || !cell.endsWith(")")) return false;
    const [, head, ...rest] = cell.match(TOKEN) ?? [];
    const constant = explicitConstant(head, this.signature);
    if (!constant || familyOf(constant.type) !== familyOf(this.type)) return false;
    return rest.length > 1 ? constant.type.tag === "pi" : constant.name !== head;
  }

  /** A constant that is shadowed by one of another type can still be named. */
  private named(text: string, start: number, end: number): number {
    const { signature } = this;
    const visible = signature.idOf(text, start, end);
    if (visible < 0 || this.fits(visible)) return visible;
    return signature.latest(text.slice(start, end), (id) => this.fits(id) && !isDefined(signature, id));
  }
}

export function isDefined(signature: Signature, id: number): boolean {
  return signature.isObject(id) && signature.constant(id).definition !== undefined;
}

/** One `Domain` for each type. */
export class Domains {
  private readonly byKey = new Map<unknown, Domain>();

  constructor(readonly signature: Signature) {}

  of(type: Expr): Domain {
    const key = this.key(type);
    const domain = this.byKey.get(key) ?? new Domain(type, this);
    this.byKey.set(key, domain);
    return domain;
  }

  key(type: Expr): unknown {
    return type.tag === "root" && type.args.length === 0
      ? type.head
      : printExpr(type, this.signature, { explicit: true });
  }
}
