import type { Expr, Lam, Root } from "../lf/expr.js";
import { linearFormOf } from "../lf/linear.js";
import { childrenOf, fold } from "../lf/traverse.js";

/** How a term uses a variable: as a linear one may be used, or else why not. */
type Use = "once" | Misuse;

const MISUSES = {
  unused: "is never used",
  twice: "is used twice",
  unrestricted: "is used in an unrestricted argument, which may be copied or dropped",
  lopsided: "is used on only one side of a pair",
} as const;

type Misuse = keyof typeof MISUSES;

interface Usage {
  /** By de Bruijn index, for those that are free. */
  readonly uses: ReadonlyMap<number, Use>;
  /** Whether a `()` in it can take whatever resources it is given besides. */
  readonly slack: boolean;
}

const NOTHING: Usage = { uses: new Map(), slack: false };

/**
 * What LLF asks of a term beyond its type: that the variable of each `[x^A] M` is used exactly once in `M`.
 * A term's usage does not depend on where it stands, so it is found once, from the leaves up.
 */
export class Linearity {
  private readonly usages = new Map<Expr, Usage>();

  /** What is wrong with a well-typed `[x^A] M`, leaving aside the abstractions within it. */
  faultOf(abstraction: Root): string | undefined {
    const { name, body } = abstraction.args[2] as Lam;
    const { uses, slack } = fold(body, childrenOf, usageOf, this.usages);
    const use = uses.get(0) ?? (slack ? "once" : "unused");
    return use === "once" ? undefined : `the linear hypothesis ${name || "_"} ${MISUSES[use]}`;
  }
}

/** `below` has the usage of each child. */
function usageOf(expr: Expr, below: readonly Usage[]): Usage {
  if (expr.tag === "lam") return outside(below[0]);
  if (expr.tag === "pi") return withArguments(NOTHING, [below[0], outside(below[1])]);
  if (expr.tag === "type") return NOTHING;
  switch (linearFormOf(expr)) {
    case "()":
      return { ...NOTHING, slack: true };
    case ",":
      return withArguments(shared(below[2], below[3]), below.slice(0, 2));
    case "^":
      return withArguments(split(below[2], below[3]), below.toSpliced(2, 2));
    case "[^]":
    case "<fst>":
    case "<snd>":
      return withArguments(below[2], below.toSpliced(2, 1));
    default: {
      const { head } = expr;
      return withArguments(
        typeof head === "number" ? { uses: new Map([[head, "once"]]), slack: false } : NOTHING,
        below,
      );
    }
  }
}

/** The usage of `λx. M`, given that of `M`. */
function outside(usage: Usage): Usage {
  if (usage.uses.size === 0) return usage;
  const uses = new Map<number, Use>();
  for (const [index, use] of usage.uses) if (index > 0) uses.set(index - 1, use);
  return { uses, slack: usage.slack };
}

/** Δ₁ ⊢ M and Δ₂ ⊢ N give Δ₁, Δ₂ ⊢ M ^ N. */
function split(left: Usage, right: Usage): Usage {
  const uses = new Map(left.uses);
  for (const [index, use] of right.uses) uses.set(index, uses.has(index) ? "twice" : use);
  return { uses, slack: left.slack || right.slack };
}

/** Δ ⊢ M and Δ ⊢ N give Δ ⊢ (M , N). */
function shared(left: Usage, right: Usage): Usage {
  const uses = new Map<number, Use>();
  for (const index of [...left.uses.keys(), ...right.uses.keys()]) {
    const sides = [left, right].map((side) => side.uses.get(index) ?? (side.slack ? "once" : "lopsided"));
    uses.set(index, sides[0] === "once" ? sides[1] : sides[0]);
  }
  return { uses, slack: left.slack && right.slack };
}

/** Δ ⊢ M and · ⊢ N give Δ ⊢ M N. */
function withArguments(usage: Usage, args: readonly Usage[]): Usage {
  if (args.every(({ uses }) => uses.size === 0)) return usage;
  const uses = new Map(usage.uses);
  for (const arg of args) for (const index of arg.uses.keys()) uses.set(index, "unrestricted");
  return { uses, slack: usage.slack };
}
