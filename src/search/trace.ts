import type { Signature } from "../lf/signature.js";
import type { Sym } from "../terms/symbol.js";
import type { Term, Terms } from "../terms/terms.js";

/** A goal or a fact of a search. */
export interface Link {
  readonly atom: Term;
  /** The constant of the rule that asked for the goal, or derived the fact. Nothing for the query or a hypothesis. */
  readonly rule: Sym | undefined;
  /** How many hypotheses a goal has in scope, or a fact uses. */
  readonly hypotheses: number;
  /** The goal that a fact answers, if it was derived for one. */
  readonly goal?: Term;
}

/** Goals each asked for the sake of the one before, or facts each derived from the one before. */
export interface Lineage {
  readonly kind: "goals" | "facts";
  /** The oldest first. The middle of a very long one is left out. */
  readonly links: readonly Link[];
}

/** What a search that was stopped can tell of how it got there. */
export interface Trace {
  readonly signature: Signature;
  readonly terms: Terms;
  /** The lineages of some of its latest goals and facts. */
  readonly lineages: readonly Lineage[];
  /** Some of its first facts. */
  readonly first: readonly Link[];
  /** Some of the latest of whatever it has most of, and the rules that can make those if the links do not say. */
  readonly latest: Lineage & { readonly rules?: readonly Sym[] };
  /** The names of local constants. */
  readonly names?: ReadonlyMap<Sym, string>;
  /** If this shows only how the search began: how it would go on from where it was stopped. That may take much memory. */
  onwards?(): Trace;
}

/** How many links are kept from the start of a lineage and from its end, and in `first` and `latest`. */
const OLDEST = 20_000;
const NEWEST = 2000;
export const FIRST = 5000;
export const LATEST = 500;

/** The lineage of `newest`. `linkOf` may pass over a node, and is called for few of them. */
export function lineageOf<Node>(
  kind: Lineage["kind"],
  newest: Node | undefined,
  parentOf: (node: Node) => Node | undefined,
  linkOf: (node: Node) => Link | undefined,
): Lineage {
  const end: Node[] = [];
  const ring: Node[] = [];
  let length = 0;
  for (let node = newest; node !== undefined; node = parentOf(node), length++) {
    if (length < NEWEST) end.push(node);
    else ring[(length - NEWEST) % OLDEST] = node;
  }
  const turn = Math.max(0, length - NEWEST) % OLDEST;
  const nodes = [...end, ...ring.slice(turn), ...ring.slice(0, turn)].reverse();
  return { kind, links: nodes.flatMap((node) => linkOf(node) ?? []) };
}
