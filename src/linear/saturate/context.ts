import { canonical } from "../../terms/binders.js";
import { indexOf, type Sym } from "../../terms/symbol.js";
import { PARAMETERS, type Term, type Terms, VARIABLES } from "../../terms/terms.js";

/**
 * How a demand offers a hypothesis. A `STRICT` resource is one that nothing after the goal could use, so each fact must
 * account for it. A `LAX` one may be left, and a fact says whether it was. The terms are Cervesato, Hodas and Pfenning's.
 */
export const UNRESTRICTED = 0;
export const STRICT = 1;
export const LAX = 2;
export type Offer = typeof UNRESTRICTED | typeof STRICT | typeof LAX;

/** All the copies of one formula that are offered in one way. */
export type Entry = Term & { readonly entry: true };

/** A context is a list of entries, in an order that does not depend on how it came about. */
export class Entries {
  /** The head for each code `3 · copies + offer`, and the code of each head. */
  private readonly heads: Sym[] = [];
  private readonly codes: number[] = [];
  private readonly ranks = new Map<Term, number>();

  constructor(private readonly terms: Terms) {}

  of(formula: Term, offer: Offer, copies: number): Entry {
    const { terms, heads, codes } = this;
    const code = 3 * copies + offer;
    while (heads.length <= code) {
      const head = terms.freshLocal();
      while (codes.length <= indexOf(head)) codes.push(heads.length);
      heads.push(head);
    }
    terms.push(formula);
    return terms.build(heads[code], 1) as Entry;
  }

  formula(entry: Entry): Term {
    return this.terms.arg(entry, 0);
  }

  offer(entry: Entry): Offer {
    return (this.codes[indexOf(this.terms.head(entry))] % 3) as Offer;
  }

  copies(entry: Entry): number {
    return (this.codes[indexOf(this.terms.head(entry))] / 3) | 0;
  }

  /** Puts an entry in its place. Copies of a resource add up; contraction applies to unrestricted hypotheses alone. */
  insert(context: Entry[], entry: Entry): void {
    let place = context.length;
    // It most often comes last.
    for (let least = 0, at = place - 1; least < place; at = (least + place) >> 1) {
      if (this.compare(context[at], entry) > 0) place = at;
      else least = at + 1;
    }
    for (let at = place - 1; at >= 0 && this.compare(context[at], entry) === 0; at--) {
      const [formula, offer] = [this.formula(entry), this.offer(entry)];
      if (this.formula(context[at]) !== formula) continue;
      if (offer !== UNRESTRICTED) context[at] = this.of(formula, offer, this.copies(context[at]) + this.copies(entry));
      return;
    }
    for (let at = context.length; at > place; at--) context[at] = context[at - 1];
    context[place] = entry;
  }

  /** Closed formulas come first. The others are ordered with no regard to the names of their variables, and may tie. */
  private compare(one: Entry, other: Entry): number {
    const { terms } = this;
    const left = this.formula(one);
    const right = this.formula(other);
    const isOpen = terms.has(left, VARIABLES | PARAMETERS);
    if (isOpen !== terms.has(right, VARIABLES | PARAMETERS)) return isOpen ? 1 : -1;
    const order = isOpen
      ? this.rank(left) - this.rank(right) || terms.parameters(left) - terms.parameters(right)
      : left - right;
    return order || this.offer(one) - this.offer(other);
  }

  private rank(formula: Term): number {
    const rank = this.ranks.get(formula) ?? this.terms.nameless(canonical(this.terms, formula));
    this.ranks.set(formula, rank);
    return rank;
  }
}
