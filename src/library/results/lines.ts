import { Fields } from "../../formats/csv/index.js";
import type { Goal } from "../../lf/expr.js";
import type { Engine } from "../../search/engine.js";
import type { TheoryState } from "../theory-state.js";

/**
 * A short cut from an answer to its values at some `places` as a line of CSV, which makes no object of either. It gives
 * nothing unless they are all constants or literals, and the answer surely holds as it stands.
 */
export function quickLines(
  { signature, inhabitation }: TheoryState,
  goal: Goal,
  places: readonly number[],
  engine: Engine | undefined,
): (answer: number) => string | undefined {
  const isAtomic = places.length > 0 && places.every((place) => goal.variables[place].type.tag === "root");
  if (!engine?.leaf || !isAtomic || inhabitation.isDoubtful(goal)) return () => undefined;
  const fields = new Fields(signature);
  return (answer) => {
    let line = "";
    for (let at = 0; at < places.length; at++) {
      const leaf = engine.leaf?.(answer, places[at]);
      const field = typeof leaf === "number" ? fields.ofConstant(leaf) : leaf && fields.ofLiteral(leaf.literal);
      if (field === undefined) return undefined;
      line = at === 0 ? field : `${line},${field}`;
    }
    return `${line}\n`;
  };
}
