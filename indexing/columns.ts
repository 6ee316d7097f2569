import { CONSTANT, kindOf, LOCAL } from "../src/terms/symbol.js";
import type { Term, Terms } from "../src/terms/terms.js";
import { isGround } from "./skeleton.js";

const MOST_VALUES = 64;

/**
 * For each argument that is ground in every key, and has few values, those values. A tree branches first where its keys
 * first differed, so it may walk far before it comes to such an argument and finds that no key has the query's.
 */
export class Columns {
  /** Nothing for an argument that tells nothing. */
  private values: (Set<number> | undefined)[] | undefined;
  private head = 0;

  constructor(private readonly terms: Terms) {}

  add(key: Term): void {
    const { terms } = this;
    if (!this.values) this.head = terms.head(key);
    this.values ??= terms.args(key).map(() => new Set());
    if (!this.isAlike(key)) this.values = [];
    for (let i = 0; i < this.values.length; i++) {
      const arg = terms.arg(key, i);
      const own = this.values[i];
      if (own && (!isGround(terms, arg) || own.add(terms.nameless(arg)).size > MOST_VALUES)) this.values[i] = undefined;
    }
  }

  /** Whether it is certain that no key unifies with `query`. */
  exclude(query: Term): boolean {
    const { terms, values = [] } = this;
    for (let i = this.isAlike(query) ? 0 : values.length; i < values.length; i++) {
      const arg = terms.arg(query, i);
      if (values[i] && isGround(terms, arg) && !values[i]?.has(terms.nameless(arg))) return true;
    }
    return false;
  }

  private isAlike(term: Term): boolean {
    const head = this.terms.head(term);
    const isPredicate = kindOf(head) === CONSTANT || kindOf(head) === LOCAL;
    return isPredicate && head === this.head && this.terms.arity(term) === this.values?.length;
  }
}
