// Petri nets, each with a marking that it never reaches, so that all those it does reach have to be visited.
import { type Program, times } from "./program.js";

export interface Net extends Program {
  /** How many it reaches. */
  readonly markings: number;
}

type Transition = readonly [from: readonly string[], to: readonly string[]];

function net(
  places: readonly string[],
  transitions: readonly Transition[],
  start: readonly string[],
  bad: readonly string[],
  markings: number,
): Net {
  const taking = (some: readonly string[]): string => some.map((place) => ` o- token ${place}`).join("");
  const giving = (some: readonly string[]): string => some.map((place) => `token ${place} -o `).join("");
  const lf = [
    "%use linear. place : type. token : place -> type. net : type.",
    ...places.map((place) => `${place} : place.`),
    ...transitions.map(([from, to], at) => `t${at} : net${taking(from)} o- (${giving(to)}net).`),
  ].join("\n");
  return { lf, goal: `(net${taking(bad)} o- <T>) -o ${giving(start)}net`, answers: 0, markings };
}

/** Processes that each go round a ring of places. None is ever in two places. */
export function rings(count: number, size: number): Net {
  const place = (ring: number, at: number): string => `p${ring}_${at % size}`;
  const all = <T>(make: (ring: number, at: number) => T): T[] =>
    times(count, (ring) => times(size, (at) => make(ring, at))).flat();
  const transitions = all((ring, at): Transition => [[place(ring, at)], [place(ring, at + 1)]]);
  return net(
    all(place),
    transitions,
    times(count, (ring) => place(ring, 0)),
    [place(0, 0), place(0, 1)],
    size ** count,
  );
}

/** Philosophers round a table, who take both forks at once. No two neighbours eat together. */
export function philosophers(count: number): Net {
  const resting = (at: number): string[] => [`thinks${at}`, `fork${at}`, `fork${(at + 1) % count}`];
  const transitions = times(count, (at): Transition[] => [
    [resting(at), [`eats${at}`]],
    [[`eats${at}`], resting(at)],
  ]).flat();
  const start = times(count, (at) => [`thinks${at}`, `fork${at}`]).flat();
  // The sets of eaters are the independent sets of a cycle, which the Lucas numbers count.
  const markings = Math.round(((1 + Math.sqrt(5)) / 2) ** count);
  return net([...start, ...times(count, (at) => `eats${at}`)], transitions, start, ["eats0", "eats1"], markings);
}

/** Copies of one token, which go round three places. There are never more than at the start. */
export function pool(tokens: number): Net {
  const transitions: Transition[] = [
    [["a"], ["b"]],
    [["b"], ["c"]],
    [["c"], ["a"]],
  ];
  const copies = (count: number): string[] => times(count, () => "a");
  return net(["a", "b", "c"], transitions, copies(tokens), ["b", ...copies(tokens)], ((tokens + 1) * (tokens + 2)) / 2);
}

/** A rule that wants one copy more than there are. A search that told copies apart would try them in every order. */
export function copies(count: number): Program {
  return {
    lf: `%use linear. coin : type. ticket : type. buy : ticket${" o- coin".repeat(count + 1)}.`,
    goal: `${"coin -o ".repeat(count)}ticket`,
    answers: 0,
  };
}
