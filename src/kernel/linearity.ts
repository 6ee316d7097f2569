import type { Expr, Lam, Root } from "../lf/expr.js";
import { linearFormOf } from "../lf/linear.js";
import { type Recursion, run } from "./recursion.js";

/** A linear hypothesis that is not used exactly once. */
export interface Misuse {
  readonly binder: Lam;
  readonly message: string;
}

interface Binder {
  /** Its abstraction, if it is linear. */
  readonly linear?: Lam;
  /** The open expressions seen directly under it. */
  known?: Map<Expr, Usage>;
}

/** The linear hypotheses that a term uses, and whether a `()` in it can take any others too. */
interface Usage {
  readonly used: readonly Binder[];
  readonly slack: boolean;
}

const NOTHING: Usage = { used: [], slack: false };

/** What LLF asks of a closed term beyond its LF type: that the variable of each `[x^A] M` is used exactly once in `M`. */
export function misuseIn(term: Expr): Misuse | undefined {
  const checker = new Linearity();
  run(checker.usage(term));
  return checker.misuse;
}

class Linearity {
  misuse: Misuse | undefined;
  private readonly binders: Binder[] = [];
  private readonly closed = new Map<Expr, Usage>();

  *usage(expr: Expr): Recursion<Usage> {
    const binder = expr.loose > 0 ? this.binders.at(-1) : undefined;
    if (binder) binder.known ??= new Map();
    const known = binder?.known ?? this.closed;
    let usage = known.get(expr);
    if (usage) return usage;
    if (expr.tag === "root") usage = yield this.application(expr);
    else if (expr.tag === "lam") usage = yield this.under({}, expr.body);
    else if (expr.tag === "pi") {
      this.forbid(yield this.usage(expr.domain));
      this.forbid(yield this.under({}, expr.body));
    }
    known.set(expr, usage ?? NOTHING);
    return usage ?? NOTHING;
  }

  private *under(binder: Binder, body: Expr): Recursion<Usage> {
    this.binders.push(binder);
    const { used, slack } = yield this.usage(body);
    this.binders.pop();
    if (binder.linear && !slack && !used.includes(binder)) this.refuse(binder, "is never used");
    return { used: used.filter((other) => other !== binder), slack };
  }

  /** Γ; Δ ⊢ M and Γ; · ⊢ N give Γ; Δ ⊢ M N. Only the operands of the linear forms are given resources. */
  private *application(expr: Root): Recursion<Usage> {
    const { head, args } = expr;
    const form = linearFormOf(expr);
    const operands = form === "^" || form === "," ? 2 : form === "[^]" || form === "<fst>" || form === "<snd>" ? 1 : 0;
    for (const arg of args.toSpliced(2, operands)) this.forbid(yield this.usage(arg));
    switch (form) {
      case "()":
        return { used: [], slack: true };
      case "[^]":
        return yield this.under({ linear: args[2] as Lam }, (args[2] as Lam).body);
      case "<fst>":
      case "<snd>":
        return yield this.usage(args[2]);
      case "^":
        return this.split(yield this.usage(args[2]), yield this.usage(args[3]));
      case ",":
        return this.shared(yield this.usage(args[2]), yield this.usage(args[3]));
      default: {
        const binder = typeof head === "number" ? this.binders.at(-1 - head) : undefined;
        return binder?.linear ? { used: [binder], slack: false } : NOTHING;
      }
    }
  }

  /** Γ; Δ₁ ⊢ M and Γ; Δ₂ ⊢ N give Γ; Δ₁, Δ₂ ⊢ M ^ N. */
  private split(left: Usage, right: Usage): Usage {
    const used = new Set(left.used);
    for (const binder of right.used) if (used.size === used.add(binder).size) this.refuse(binder, "is used twice");
    return { used: [...used], slack: left.slack || right.slack };
  }

  /** Γ; Δ ⊢ M and Γ; Δ ⊢ N give Γ; Δ ⊢ (M , N). */
  private shared(left: Usage, right: Usage): Usage {
    const used = [...new Set([...left.used, ...right.used])];
    for (const side of [left, right].filter(({ slack }) => !slack)) {
      const own = new Set(side.used);
      for (const binder of used) if (!own.has(binder)) this.refuse(binder, "is used on only one side of a pair");
    }
    return { used, slack: left.slack && right.slack };
  }

  private forbid({ used }: Usage): void {
    for (const binder of used)
      this.refuse(binder, "is used in an unrestricted argument, which may be copied or dropped");
  }

  private refuse({ linear }: Binder, fault: string): void {
    if (linear) this.misuse ??= { binder: linear, message: `the linear hypothesis ${linear.name || "_"} ${fault}` };
  }
}
