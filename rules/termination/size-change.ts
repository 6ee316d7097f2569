import { append } from "../append.js";

/** One quantity is at least, or strictly more than, a quantity at the next step. `~i` is quantity `i` in reverse order. */
export type Arc = readonly [from: number, to: number, strict: boolean];

/** How some quantities change from one node of a graph to another, over one step or several. */
export interface Change {
  readonly from: object;
  readonly to: object;
  readonly arcs: readonly Arc[];
  /** False if it could be repeated for ever without harm. */
  readonly matters: boolean;
}

const MAX_CHANGES = 20_000;

/**
 * The size-change principle of Lee, Jones and Ben-Amram: whether every sequence with enough `changes` that matter strictly
 * changes one quantity in one direction as often as one likes. False, too, if that takes too long to tell.
 */
export function alwaysProgresses(changes: readonly Change[]): boolean {
  const leaving = new Map<object, Change[]>();
  const numbers = new Map<object, number>();
  for (const node of changes.flatMap(({ from, to }) => [from, to]))
    numbers.set(node, numbers.get(node) ?? numbers.size);
  const keyOf = ({ from, to, arcs, matters }: Change): string =>
    `${numbers.get(from)} ${numbers.get(to)} ${matters} ${arcs.map(String).sort().join(" ")}`;
  const closure = new Map(changes.map((change) => [keyOf(change), change]));
  for (const change of closure.values()) append(leaving, change.from, change);
  for (const [key, change] of closure) {
    if (closure.size > MAX_CHANGES) return false;
    const isIdempotent = change.matters && change.from === change.to && keyOf(compose(change, change)) === key;
    if (isIdempotent && !change.arcs.some(([from, to, strict]) => strict && from === to)) return false;
    for (const next of leaving.get(change.to) ?? []) {
      const longer = compose(change, next);
      closure.set(keyOf(longer), longer);
    }
  }
  return true;
}

function compose(first: Change, second: Change): Change {
  const arcs = new Map<string, Arc>();
  for (const [from, middle, strict] of first.arcs) {
    for (const [start, to, alsoStrict] of second.arcs) {
      const key = `${from} ${to}`;
      if (start === middle) arcs.set(key, [from, to, strict || alsoStrict || (arcs.get(key)?.[2] ?? false)]);
    }
  }
  return { from: first.from, to: second.to, arcs: [...arcs.values()], matters: first.matters || second.matters };
}
