import type { Terms } from "../../src/terms/terms.js";
import type { Program, Rule } from "../rule.js";
import { isGoal } from "../subformulas.js";
import type { Hole, Outline, Step } from "./outlines.js";
import { alwaysProgresses } from "./size-change.js";
import type { Subterms } from "./subterms.js";

/**
 * Whether the outlines of a Horn program that are not known to be finite come of structural recursion, as those of
 * Fibonacci do. If every chain of guards shrinks a ground hole, and each doubtful premise is demanded by what precedes
 * it, then a guard has finitely many most general consequences. Saturation is fair and complete, so a time comes when
 * it has them all, and from then on whatever else follows from that guard is subsumed. So the tree of guards is
 * finite, by König's lemma.
 */
export function descends(
  terms: Terms,
  program: Program,
  steps: readonly Step[],
  subterms: Subterms,
  hasBound: (outline: Outline) => boolean,
): boolean {
  const familyOf = ({ rule }: Step): number => terms.head(rule.clause.head);
  const families = new Set(steps.filter(({ conclusion }) => !hasBound(conclusion.outline)).map(familyOf));
  const relevant = steps.filter((step) => families.has(familyOf(step)) && !isGoal(step.rule.clause));
  const isDirected = ({ rule, premises }: Step): boolean =>
    premises.every(
      ({ outline }, at) => hasBound(outline) || (rule.guarded && (at === 0 || isDemanded(terms, program, rule, at))),
    );
  if (!relevant.every(isDirected)) return false;
  const isGround = (hole: Hole): boolean => hole.ground;
  return alwaysProgresses(
    relevant
      .filter(({ rule }) => rule.guarded && program.predicates.has(terms.head(rule.conclusion.atom)))
      .map((step) => ({
        from: step.premises[0].outline,
        to: step.conclusion.outline,
        matters: true,
        arcs: subterms.arcs(step, step.premises[0], isGround, () => false),
      })),
  );
}

/** Whether another rule demands the premise `at` of `rule` from just the premises before it. */
function isDemanded(terms: Terms, program: Program, rule: Rule, at: number): boolean {
  const { atom } = rule.premises[at];
  return program.rules.some(({ clause, conclusion, premises, guarded }) => {
    if (clause !== rule.clause || !guarded || premises.length !== at) return false;
    const demand = program.predicates.get(terms.head(conclusion.atom));
    return (
      demand?.kind === "demand" &&
      demand.family === terms.head(atom) &&
      demand.positions.every((position, i) => terms.arg(conclusion.atom, i) === terms.arg(atom, position)) &&
      premises.every((premise, i) => premise.atom === rule.premises[i].atom)
    );
  });
}
