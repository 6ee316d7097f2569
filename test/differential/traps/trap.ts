// What the traps of all languages share.
import { show } from "../../backward/harness.js";
import { type Random, times } from "../random.js";
import { loaded, type Setting, search } from "../search.js";

export interface Trap {
  readonly text: string;
  readonly query: string;
  /** The values of each answer, as `show` writes them. */
  readonly answers: readonly string[];
  /** The units of work that are enough: a polynomial in its size, where a naive search needs far more or never ends. */
  readonly work: number;
  /** The searches that should end on it, if they are not just `SATURATIONS`. */
  readonly settings?: readonly Setting[];
}

export interface Outcome {
  readonly complete: boolean;
  readonly found: readonly string[];
  readonly spent: number;
}

export interface Language {
  readonly traps: Readonly<Record<string, (random: Random) => Trap>>;
  search(trap: Trap, setting: Setting): Outcome;
}

export const SATURATIONS: readonly Setting[] = [{}, { pure: true }, { pure: true, loop: "facts" }];
export const TABLED: Setting = { engine: "tabled", table: "all" };
export const DEPTH_FIRST: Setting = { engine: "depth-first" };

/** The kernel checks each proof. A conditional answer is never a right one. */
export function searchInLf({ text, query }: Trap, setting: Setting): Outcome {
  const { complete, solutions, engine } = search(loaded(text, query), setting);
  const found = solutions.map(({ values, constraints }) => show(values) + (constraints.length > 0 ? " if …" : ""));
  return { complete, found, spent: engine.spent };
}

/** A clause of LF, with its premises in any order. */
export const clause = (random: Random, name: string, head: string, body: readonly string[]) =>
  `${name} : ${[head, ...random.shuffled(body)].join(" <- ")}.`;

/** The answers of a goal with no variable. */
export const yesIf = (holds: boolean) => (holds ? [""] : []);

export const total = (numbers: readonly number[]) => numbers.reduce((sum, number) => sum + number, 0);

export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

/** A sparse graph, which mostly has cycles. */
export function randomGraph(random: Random, size: number): Edge[] {
  return times(size * size, (i) => ({ from: i % size, to: Math.floor(i / size), weight: random.between(1, 5) })).filter(
    () => random.chance(2 / size),
  );
}

/** All that `next` leads to from `starts`, in no steps or more. States are compared by their text. */
export function closure<T>(starts: readonly T[], next: (state: T) => readonly T[]): T[] {
  const seen = new Map(starts.map((state) => [`${state}`, state]));
  for (const state of seen.values()) for (const other of next(state)) seen.set(`${other}`, other);
  return [...seen.values()];
}

/** The nodes at the end of a path of one edge or more. */
export function reachable(edges: readonly Edge[], start: number): number[] {
  const next = (node: number) => edges.filter(({ from }) => from === node).map(({ to }) => to);
  return closure(next(start), next);
}

export function fibonacci(n: number): bigint {
  let [a, b] = [0n, 1n];
  for (let i = 0; i < n; i++) [a, b] = [b, a + b];
  return a;
}
