import type { Expr } from "../lf/expr.js";
import { connectiveOf } from "../lf/linear.js";
import { childrenOf } from "../lf/traverse.js";
import { grouped } from "../syntax/counts.js";

/** The steps that any declaration may take, and how many more each character of its text buys. */
const BASE_STEPS = 5_000_000;
const STEPS_PER_CHARACTER = 10;
/** The arrows and binders that a type may have, beyond one for each character of its text. */
const BASE_PRODUCTS = 100_000;

/** The domains on the way to a part of a type, innermost first. */
interface Premises {
  readonly domain: Expr;
  readonly outer: Premises | undefined;
}

export class TooMuchWork extends Error {}

/** Bounds the work on one declaration, since a few abbreviations can stand for a term that no memory holds. */
export class Meter {
  private readonly limit: number;
  private spent = 0;

  constructor(private readonly characters: number) {
    this.limit = BASE_STEPS + STEPS_PER_CHARACTER * characters;
  }

  /**
   * Search compiles a type as a tree of Πs, in which each side of a linear `&` repeats the premises before it. Neither
   * that nor abbreviations must have made the tree astronomical.
   */
  admit(type: Expr): void {
    const limit = BASE_PRODUCTS + this.characters;
    const pending: [Expr, Premises?][] = [[type]];
    let products = 0;
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [part, outer] = next;
      const connective = connectiveOf(part);
      if (part.tag === "pi" || connective === "-o") {
        const [domain, body] = childrenOf(part);
        pending.push([body, { domain, outer }]);
      } else if (connective === "&") {
        for (const side of childrenOf(part)) pending.push([side, outer]);
        products++;
      } else {
        for (let premise = outer; premise; premise = premise.outer, products++) pending.push([premise.domain]);
      }
      if (products <= limit) continue;
      throw new TooMuchWork(`written out, this type goes past its limit of ${grouped(limit)} arrows and binders`);
    }
  }

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent <= this.limit) return;
    throw new TooMuchWork(
      `reconstruction went past its limit of ${grouped(this.limit)} steps: ` +
        "this is too large once its definitions and implicit arguments are written out",
    );
  }
}
