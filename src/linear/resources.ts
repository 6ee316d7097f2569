import type { Value } from "../backward/machine/values.js";
import type { Sym } from "../terms/symbol.js";

/** Hypotheses as depth-first search holds them, newest first. Lists share their tails and never change. */
export type Hypotheses = Hypothesis | undefined;

export interface Hypothesis {
  /** Its place among all the binders in scope. */
  readonly binder: number;
  readonly formula: Value;
  readonly head: Sym;
  /** Two resources of one standing are alike to each `&` that is under way: its earlier sides used both or neither. */
  readonly standing: symbol | undefined;
  readonly older: Hypotheses;
}

/** What a proof hands on: the resources that it did not use, and whether a `<T>` in it could use them too. */
export interface Output {
  readonly left: Hypotheses;
  readonly slack: boolean;
}

function listed(hypotheses: Hypotheses, end?: Hypothesis): Hypothesis[] {
  const list: Hypothesis[] = [];
  for (let rest = hypotheses; rest && rest !== end; rest = rest.older) list.push(rest);
  return list;
}

function linked(list: readonly Hypothesis[], tail?: Hypothesis): Hypotheses {
  return list.reduceRight<Hypotheses>(
    (older, { binder, formula, head, standing }) => ({ binder, formula, head, standing, older }),
    tail,
  );
}

function bindersOf(hypotheses: Hypotheses): Set<number> {
  return new Set(listed(hypotheses).map(({ binder }) => binder));
}

export function without(hypotheses: Hypotheses, used: Hypothesis): Hypotheses {
  return linked(listed(hypotheses, used), used.older);
}

/** Ends the scope of the binders from `first` on. Nothing if one of them is left over. */
export function discharged(output: Output, first: number): Output | undefined {
  let { left } = output;
  while (left && left.binder >= first) left = left.older;
  if (left === output.left) return output;
  return output.slack ? { left, slack: true } : undefined;
}

/** What the next side of a `&` is given, if the sides before it turned `input` into `agreed`. */
export function inputAfter(input: Hypotheses, agreed: Output): Hypotheses {
  const unused = bindersOf(agreed.left);
  if (!agreed.slack) return linked(listed(input).filter(({ binder }) => !unused.has(binder)));
  const standings = new Map<symbol | undefined, symbol>();
  const marked = (one: Hypothesis): Hypothesis => {
    if (!standings.has(one.standing)) standings.set(one.standing, Symbol());
    return { ...one, standing: standings.get(one.standing) };
  };
  return linked(listed(input).map((one) => (unused.has(one.binder) ? one : marked(one))));
}

/** The output of all those sides, if that next one gave `output`. Nothing if they cannot use the same resources. */
export function agreement(agreed: Output, output: Output): Output | undefined {
  if (!agreed.slack) return output.slack || !output.left ? agreed : undefined;
  const unused = bindersOf(agreed.left);
  const left = listed(output.left);
  const common = left.filter(({ binder }) => unused.has(binder));
  if (output.slack) return { left: linked(common), slack: true };
  return common.length === left.length ? output : undefined;
}
