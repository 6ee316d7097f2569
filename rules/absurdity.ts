import { NONE, type Term } from "../src/terms/terms.js";
import { append } from "./append.js";
import type { Program, Rule } from "./rule.js";

/**
 * The atom of a propositional program that plays the part of falsehood, if one does: it gives, in one step, each atom
 * that the goal or a hypothetical premise asks for.
 *
 *     p <- (q -> r).   r <- f.   p <- f.   goal <- p.          has  f
 *
 * Once `Γ ⟶ f` is known, nothing else need be concluded from Γ. Such a fact could only be part of a proof of one of those
 * atoms, under all of Γ.
 */
export function absurdity({ rules }: Program): Term | undefined {
  const asked = new Set<Term>();
  const consequences = new Map<Term, Term[]>();
  for (const rule of rules) {
    for (const { atom, hypotheses } of rule.premises) {
      if (hypotheses.length > 0 || !rule.open) asked.add(atom);
      if (isExFalso(rule, atom)) append(consequences, atom, rule.conclusion.atom);
    }
  }
  if (asked.size === 1) return [...asked][0];
  for (const [atom, own] of consequences) {
    if (new Set([atom, ...own].filter((one) => asked.has(one))).size === asked.size) return atom;
  }
  return undefined;
}

/** Whether a rule concludes from `absurd` alone. */
export function isExFalso({ premises, assumes, open }: Rule, absurd: Term): boolean {
  const [first] = premises;
  return open && premises.length === 1 && first.atom === absurd && first.hypotheses.length === 0 && assumes === NONE;
}
