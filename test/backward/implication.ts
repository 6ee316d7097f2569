import fc from "fast-check";

type Formula = string | [Formula, Formula];

export const { formula } = fc.letrec<{ formula: Formula }>((tie) => ({
  formula: fc.oneof({ maxDepth: 4 }, fc.constantFrom("p", "q", "r"), {
    weight: 3,
    arbitrary: fc.tuple(tie("formula"), tie("formula")),
  }),
}));

export const written = (f: Formula): string => (typeof f === "string" ? f : `(${written(f[0])} -> ${written(f[1])})`);

/** Dyckhoff's contraction-free calculus for intuitionistic implication, which needs no loop check. */
export function isTheorem(context: Formula[], goal: Formula): boolean {
  if (typeof goal !== "string") return isTheorem([...context, goal[0]], goal[1]);
  if (context.includes(goal)) return true;
  return context.some((hypothesis, i) => {
    if (typeof hypothesis === "string") return false;
    const [premise, conclusion] = hypothesis;
    const others = context.toSpliced(i, 1);
    const holds =
      typeof premise === "string"
        ? others.includes(premise)
        : isTheorem([...others, [premise[1], conclusion]], premise);
    return holds && isTheorem([...others, conclusion], goal);
  });
}
