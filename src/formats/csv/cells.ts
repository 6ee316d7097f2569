import { type Constant, type Expr, familyOf, root } from "../../lf/expr.js";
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

/** Whether a cell is a number as people write them, such as `-3`, `1,5` or `2e6`. */
export function isNumeral(text: string): boolean {
  return /^[+\-−~]?[.,]?\d[\d., ']*(?:e[+-]?\d+)?$/i.test(text);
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

/** The undefined constants that make terms of a type. */
interface Members {
  /** Those without arguments, by name. A shadowed one is there too. */
  readonly atoms: ReadonlyMap<string, Constant>;
  readonly constructors: readonly Constant[];
}

/** A closed atomic type, with the constants that cells can name. */
export class Domain {
  private listed: Members | undefined;

  constructor(
    readonly type: Expr,
    private readonly domains: Domains,
  ) {}

  get members(): Members {
    if (this.listed) return this.listed;
    const family = familyOf(this.type);
    const clauses = family ? this.domains.signature.clausesOf(family) : [];
    this.listed = {
      atoms: new Map(clauses.filter(({ type }) => this.is(type)).map((constant) => [constant.name, constant])),
      constructors: clauses.filter(({ type }) => type.tag === "pi"),
    };
    return this.listed;
  }

  get name(): string {
    return printExpr(this.type, this.domains.signature);
  }

  is(type: Expr): boolean {
    return type === this.type || (type.tag === "root" && this.domains.key(type) === this.domains.key(this.type));
  }

  /** The declared constant that a cell names: the one of that very name, or else the quoted one. */
  find(text: string): Constant | undefined {
    return (text[0] === '"' ? undefined : this.named(text)) ?? this.named(quote(text));
  }

  /** Whether a cell holds a term, such as `(s z)` or `(_1)`, and not a name such as `(none)`. */
  holdsTerm(cell: string): boolean {
    if (cell[0] !== "(" || !cell.endsWith(")")) return false;
    const [, head, ...rest] = cell.match(TOKEN) ?? [];
    if (VARIABLE.test(head)) return true;
    if (rest.length === 1 && head[0] === '"') return true;
    const constant = explicitConstant(head, this.domains.signature);
    if (!constant || familyOf(constant.type) !== familyOf(this.type)) return false;
    return rest.length > 1 ? constant.type.tag === "pi" : constant.name !== head;
  }

  private named(name: string): Constant | undefined {
    const visible = this.domains.signature.lookup(name);
    return !visible || this.is(visible.type) ? visible : this.members.atoms.get(name);
  }
}

/** One `Domain` for each type. The signature must not grow while they are in use. */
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
