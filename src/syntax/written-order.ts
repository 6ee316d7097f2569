import type { Term } from "./ast.js";

/** The places of a type's arguments in the order of the text, if that is not their own: `C <- A <- B` gives 1, 0. */
export function writtenOrder(type: Term): number[] | undefined {
  const starts: number[] = [];
  for (let rest = type; rest.tag === "arrow" || rest.tag === "pi"; rest = rest.body) {
    starts.push(rest.tag === "arrow" ? rest.domain.start : rest.start);
  }
  if (starts.every((start, place) => place === 0 || starts[place - 1] <= start)) return undefined;
  return starts.map((_, place) => place).sort((one, other) => starts[one] - starts[other]);
}
