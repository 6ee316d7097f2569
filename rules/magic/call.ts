import type { Sym } from "../../src/terms/symbol.js";
import type { Clause } from "../subformulas.js";
import type { Arc } from "../termination/size-change.js";
import type { Comparison } from "./sizes.js";

/** A set of argument positions, as bits. Those from `MAX_POSITIONS` on are never members. */
export type Positions = number;
export const MAX_POSITIONS = 30;

export function positionsWhere(arity: number, test: (position: number) => boolean): Positions {
  let positions = 0;
  for (let i = 0; i < Math.min(arity, MAX_POSITIONS); i++) if (test(i)) positions |= 1 << i;
  return positions;
}

export function listed(positions: Positions): number[] {
  const list: number[] = [];
  for (let i = 0; positions >> i !== 0; i++) if (positions & (1 << i)) list.push(i);
  return list;
}

/** A family, asked with its `inputs` ground, and what modes.ts has found out about that. */
export interface Call {
  readonly family: Sym;
  readonly arity: number;
  readonly inputs: Positions;
  /** The arguments that are ground in every answer, the inputs among them. */
  outputs: Positions;
  /** How the size of each argument of an answer compares with that of each input: by argument, then by input. */
  readonly bounds: Comparison[][];
  /** The premises of each clause, in the order in which to ask them. */
  readonly bodies: Map<Clause, readonly Step[]>;
  /** Whether depth-first search in that order is certain to end. */
  descends: boolean;
  /** Whether saturation in that order is certain to end. */
  ends: boolean;
  /** Whether that order differs from the written one, here or in a call below. */
  isReordered: boolean;
}

/** A premise at its place in a body. */
export interface Step {
  /** Its written position. */
  readonly position: number;
  readonly call: Call;
  /** How its inputs compare in size with those of the head. */
  readonly arcs: readonly Arc[];
}

export function calleesOf({ bodies }: Call): Call[] {
  return [...bodies.values()].flatMap((steps) => steps.map(({ call }) => call));
}
