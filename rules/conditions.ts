/** When the conditions and the inner goals of a clause have their inputs. */
import { isKnown, isVariable, variablesOf } from "../src/terms/inspect.js";
import { isEquality, isHolds, operatorOf, relationOf, valueIn } from "../src/terms/operators.js";
import type { Sym } from "../src/terms/symbol.js";
import { FLEXIBLE, type Term, type Terms } from "../src/terms/terms.js";
import type { Inner } from "./built-ins.js";

/**
 * The conditions that can be decided once the variables `known` are, in an order in which they can. What they solve for
 * is added to `known`. Given `X`, these are `Y == X + 1` and then `Y < 9`.
 */
export function decidable(terms: Terms, conditions: readonly Term[], known: Set<number>): Term[] {
  const ready: Term[] = [];
  for (let before = -1; before < ready.length; ) {
    before = ready.length;
    for (const equation of conditions) {
      if (ready.includes(equation) || !isDecidable(terms, equation, known)) continue;
      ready.push(equation);
      variablesOf(terms, equation, known);
    }
  }
  return ready;
}

function isDecidable(terms: Terms, equation: Term, known: ReadonlySet<number>): boolean {
  const isGiven = (term: Term): boolean => isKnown(terms, term, known);
  const [left, right] = terms.args(equation);
  if (isGiven(equation)) return true;
  if (terms.has(equation, FLEXIBLE)) return false;
  if (!isHolds(terms, right)) return isGiven(left) || isGiven(right);
  const relation = relationOf(terms.head(left));
  if (!isEquality(relation)) return false;

  /** Whether each operation on the way to its one unknown can be undone. */
  const isInvertible = (term: Term): boolean => {
    const operator = operatorOf(terms.head(term));
    const open = terms.args(term).filter((operand) => !isGiven(operand));
    if (!operator || open.length !== 1) return isVariable(terms, term);
    const factor = terms.args(term).find((operand) => operand !== open[0]);
    const isScaled = relation === "==" && factor !== undefined && (valueIn(terms, factor) ?? 0) !== 0;
    const mayScale = operator === "*" || (operator === "/" && factor === terms.arg(term, 1));
    return ((isScaled && mayScale) || ["~", "+", "-", "++"].includes(operator)) && isInvertible(open[0]);
  };
  const [first, second] = terms.args(left);
  return (isGiven(first) && isInvertible(second)) || (isGiven(second) && isInvertible(first));
}

/** Whether a condition may give a variable its value, and is not only a test. */
export function isEquation(terms: Terms, equation: Term): boolean {
  let [left] = terms.args(equation);
  if (!isHolds(terms, terms.arg(equation, 1))) return true;
  while (terms.isAbstraction(left)) left = terms.arg(left, 0);
  return isEquality(relationOf(terms.head(left)));
}

/** Whether an atom can be asked once the variables `known` are. Only an inner goal has to wait. */
export function hasInputs(
  terms: Terms,
  inners: ReadonlyMap<Sym, Inner>,
  atom: Term,
  known: ReadonlySet<number>,
): boolean {
  const inputs = terms.args(atom).slice(0, inners.get(terms.head(atom))?.inputs ?? 0);
  return inputs.every((input) => isKnown(terms, input, known));
}

/** The premises in their order, but for those that have to wait for their inputs. It adds their variables to `known`. */
export function inputsFirst<P extends { readonly atom: Term }>(
  terms: Terms,
  inners: ReadonlyMap<Sym, Inner>,
  { premises, conditions }: { readonly premises: readonly P[]; readonly conditions: readonly Term[] },
  known = new Set<number>(),
): readonly P[] {
  if (inners.size === 0) return premises;
  const left = [...premises];
  const ordered: P[] = [];
  while (left.length > 0) {
    decidable(terms, conditions, known);
    const next = left.findIndex(({ atom }) => hasInputs(terms, inners, atom, known));
    const [premise] = left.splice(Math.max(0, next), 1);
    ordered.push(premise);
    variablesOf(terms, premise.atom, known);
  }
  return ordered;
}

/** Whether the premises of a clause give all that its conditions and inner goals need, with no help from its head. */
export function isSelfSufficient(
  terms: Terms,
  inners: ReadonlyMap<Sym, Inner>,
  clause: { readonly premises: readonly { readonly atom: Term }[]; readonly conditions: readonly Term[] },
): boolean {
  const { conditions } = clause;
  const known = new Set<number>();
  if (conditions.length + inners.size === 0) return true;
  for (const { atom } of inputsFirst(terms, inners, clause)) {
    decidable(terms, conditions, known);
    if (!hasInputs(terms, inners, atom, known)) return false;
    variablesOf(terms, atom, known);
  }
  return decidable(terms, conditions, known).length === new Set(conditions).size;
}
