import { indexOf, type Sym } from "../../terms/symbol.js";
import { NONE } from "../../terms/terms.js";
import type { Clause } from "../code.js";
import { Chain } from "./chain.js";
import type { Value } from "./values.js";

/** The family of a binder that offers no hypothesis. */
export const NO_FAMILY = -1 as Sym;

/** What a binder assumes. */
export interface Assumption {
  /** An atom, or a label applied to what it has captured, whose code is `clause`. */
  readonly hypothesis: Value;
  readonly clause: Clause | undefined;
  readonly family: Sym;
  /** Whether terms may mention the binder. If not, only proofs do. */
  readonly isParameter: boolean;
}

/** A parameter that is no hypothesis. */
export const BARE_PARAMETER: Assumption = { hypothesis: NONE, clause: undefined, family: NO_FAMILY, isParameter: true };

export function familyBit(family: Sym): number {
  return 1 << (indexOf(family) % 30);
}

/**
 * The binders that a goal lies under; this is the newest. Binder `i` is the parameter `i`, which is also the proof of
 * its hypothesis.
 *
 * A hypothesis like `of x A`, made together with its parameter `x`, is *filed* under that parameter. The others of each
 * family form a list. So a goal about one parameter never looks at the hypotheses about the rest.
 */
export class Context extends Chain<Context> implements Assumption {
  static readonly EMPTY = new Context(undefined, {
    hypothesis: NONE,
    clause: undefined,
    family: NO_FAMILY,
    isParameter: false,
  });

  readonly hypothesis: Value;
  readonly clause: Clause | undefined;
  readonly family: Sym;
  readonly isParameter: boolean;
  /** The level of the variables made in it: one more than the last binder that terms may mention. */
  readonly level: number;
  /** The `familyBit` of each hypothesis. */
  readonly families: number;
  /** Those filed under this binder, oldest first. */
  filed: readonly Context[] | undefined = undefined;
  /** The one before it in the list of its family. */
  readonly next: Context | undefined;
  /** The newest in each list. */
  private readonly lists: readonly Context[];

  constructor(
    older: Context | undefined,
    { hypothesis, clause, family, isParameter }: Assumption,
    /** The binder under which it is filed. No goal may have seen that one without this. */
    readonly subject?: Context,
  ) {
    super(older);
    this.hypothesis = hypothesis;
    this.clause = clause;
    this.family = family;
    this.isParameter = isParameter;
    this.level = isParameter ? this.size : (older?.level ?? 0);
    this.families = (older?.families ?? 0) | (family === NO_FAMILY ? 0 : familyBit(family));
    this.next = subject ? undefined : older?.newest(family);
    const lists = older?.lists ?? [];
    this.lists = subject || family === NO_FAMILY ? lists : [this, ...lists.filter((other) => other !== this.next)];
    if (subject) subject.filed = [...(subject.filed ?? []), this];
  }

  /** The newest hypothesis of a family that is not filed. */
  newest(family: Sym): Context | undefined {
    const { lists } = this;
    for (let i = 0; i < lists.length; i++) if (lists[i].family === family) return lists[i];
    return undefined;
  }

  /** The binders, oldest first. */
  binders(): Context[] {
    const binders: Context[] = [];
    for (let binder: Context = this; binder.older; binder = binder.older) binders.push(binder);
    return binders.reverse();
  }
}
