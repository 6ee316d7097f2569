import type { Sym } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";

/**
 * The multiset of resources that a proof has used, as a count for each place in its demand's context, and whether it
 * has *slack*: a `<T>` that can use any others too. Equal usages have one handle.
 */
export type Usage = Term & { readonly usage: true };

export class Usages {
  readonly none: Usage;
  private readonly exact: Sym;
  private readonly slack: Sym;

  constructor(private readonly terms: Terms) {
    this.exact = terms.freshLocal();
    this.slack = terms.freshLocal();
    this.none = this.of([], false);
  }

  of(counts: readonly number[], slack: boolean): Usage {
    const { terms } = this;
    let size = counts.length;
    while (size > 0 && counts[size - 1] === 0) size--;
    for (let place = 0; place < size; place++) terms.push(terms.variable(counts[place]));
    return terms.build(slack ? this.slack : this.exact, size) as Usage;
  }

  count(usage: Usage, place: number): number {
    const { terms } = this;
    return place < terms.arity(usage) ? terms.variableIn(terms.arg(usage, place)) : 0;
  }

  /** The counts of the first `size` places, or of all that are used. */
  counts(usage: Usage, size = this.terms.arity(usage)): number[] {
    const counts: number[] = [];
    for (let place = 0; place < size; place++) counts.push(this.count(usage, place));
    return counts;
  }

  hasSlack(usage: Usage): boolean {
    return this.terms.head(usage) === this.slack;
  }

  withSlack(usage: Usage, slack: boolean): Usage {
    return this.hasSlack(usage) === slack ? usage : this.of(this.counts(usage), slack);
  }

  /** The same resources and one more, with no slack. */
  plus(usage: Usage, place: number): Usage {
    const counts = this.counts(usage, Math.max(this.terms.arity(usage), place + 1));
    counts[place]++;
    return this.of(counts, false);
  }

  /** Whether a proof with the usage `general` can stand wherever one with `special` can. */
  subsumes(general: Usage, special: Usage): boolean {
    if (general === special || !this.hasSlack(general)) return general === special;
    return this.counts(general).every((count, place) => count <= this.count(special, place));
  }

  /** The usage of `(M , N)`; nothing if the two cannot use the same resources. */
  meet(one: Usage, other: Usage): Usage | undefined {
    if (this.subsumes(one, other)) return other;
    if (this.subsumes(other, one)) return one;
    if (!this.hasSlack(one) || !this.hasSlack(other)) return undefined;
    const counts = this.counts(one, Math.max(this.terms.arity(one), this.terms.arity(other)));
    return this.of(
      counts.map((count, place) => Math.max(count, this.count(other, place))),
      true,
    );
  }
}
