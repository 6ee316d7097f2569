import type { Constant, Expr, Literal, Root } from "./expr.js";

/** How the literals of one kind are written and typed. `%use` supplies it. */
export interface Notation {
  /** The literal that a name spells, if it is one of this kind. */
  read(name: string): Literal | undefined;
  spell(literal: Literal): string;
  typeOf(literal: Literal): Expr;
}

export type LiteralKind = "number" | "string" | "sign";

export function kindOfLiteral(literal: Literal): LiteralKind {
  if (typeof literal === "string") return "string";
  return typeof literal === "object" && "signOf" in literal ? "sign" : "number";
}

/** Two literals are the same just when their keys are `===`. */
export function keyOf(literal: Literal): number | string {
  if (typeof literal === "number") return literal;
  if (typeof literal === "string") return `"${literal}`;
  if ("signOf" in literal) return `>${keyOf(literal.signOf)}`;
  return `/${literal.numerator.toString(32)}/${literal.denominator.toString(32)}`;
}

/** A constant that no declaration makes. It has no place in the signature. */
class LiteralConstant implements Constant {
  readonly tag = "constant";
  readonly id = -1;
  readonly implicit = 0;
  readonly type: Expr;
  readonly atom: Root = { tag: "root", head: this, args: [], loose: 0 };

  constructor(
    readonly literal: Literal,
    readonly notation: Notation,
  ) {
    this.type = notation.typeOf(literal);
  }

  get name(): string {
    return this.notation.spell(this.literal);
  }
}

const FIRST_SWEEP = 1024;

/**
 * The literals of a signature. Each is made on demand, and there is one for each value for as long as anything
 * holds it, so literals are compared by identity like other constants, and a search leaves none behind.
 */
export class Literals {
  private readonly interned = new Map<number | string, WeakRef<LiteralConstant>>();
  private sweepAt = FIRST_SWEEP;

  constructor(private readonly notations: ReadonlyMap<LiteralKind, Notation>) {}

  /** The term for a literal, whose kind must be in use. */
  term(literal: Literal): Root {
    return this.intern(literal).atom;
  }

  spelling(literal: Literal): string {
    return this.intern(literal).name;
  }

  /** The literal that a name spells. */
  named(name: string): Constant | undefined {
    if (this.notations.size === 0) return undefined;
    for (const notation of this.notations.values()) {
      const literal = notation.read(name);
      if (literal !== undefined) return this.intern(literal);
    }
    return undefined;
  }

  private intern(literal: Literal): LiteralConstant {
    const key = keyOf(literal);
    const known = this.interned.get(key)?.deref();
    const notation = this.notations.get(kindOfLiteral(literal));
    // An editor may have taken a `%use` back.
    if (known && known.notation === notation) return known;
    if (!notation) throw new Error(`no ${kindOfLiteral(literal)} literals are in use`);
    const constant = new LiteralConstant(literal, notation);
    if (this.interned.size >= this.sweepAt) this.sweep();
    this.interned.set(key, new WeakRef(constant));
    return constant;
  }

  private sweep(): void {
    for (const [key, reference] of this.interned) if (!reference.deref()) this.interned.delete(key);
    this.sweepAt = FIRST_SWEEP + 2 * this.interned.size;
  }
}
