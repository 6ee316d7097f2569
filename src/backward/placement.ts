import type { Inner } from "../../rules/built-ins.js";
import { hasInputs, inputsFirst, isSelfSufficient } from "../../rules/conditions.js";
import { variablesOf } from "../terms/inspect.js";
import { condition, isHolds, relationOf } from "../terms/operators.js";
import { EARLY, EQUATION, SILENT, type Sym } from "../terms/symbol.js";
import type { Term, Terms } from "../terms/terms.js";

/** A premise, with the conditions that name the operations in it. */
export interface Premise {
  readonly atom: Term;
  readonly conditions: readonly Term[];
}

/**
 * Lays out a body that has built-in premises, so that their written places do not matter. Each is solved, and has its
 * proof, at one place: a condition where it is written, and an inner goal at the end. `EARLY` tries it before that, if it
 * then has its inputs. `SILENT` is a condition that has no proof.
 *
 *     fact N (N * F) <- fact (N - 1) F <- N > 0
 * runs as
 *     EARLY (V == N * F), EARLY (N > 0), SILENT (W == N - 1), fact W F, N > 0, SILENT (V == N * F)
 */
export function placed<P extends Premise>(
  terms: Terms,
  inners: ReadonlyMap<Sym, Inner>,
  head: Premise,
  premises: readonly P[],
): { solved: readonly P[]; body: Term[] } {
  const isInner = ({ atom }: Premise): boolean => (inners.get(terms.head(atom))?.kind ?? "best") !== "best";
  const isCondition = ({ atom }: Premise): boolean => relationOf(terms.head(atom)) !== undefined;
  const wrapped = (wrapper: Sym, said: Term): Term => terms.app(wrapper, [unwrapped(terms, said)]);
  const equations = premises.flatMap(({ atom, conditions }) => [
    ...conditions,
    ...(terms.head(atom) === EQUATION ? [atom] : relationOf(terms.head(atom)) ? [condition(terms, atom)] : []),
  ]);

  const body = head.conditions.map((one) => wrapped(EARLY, one));
  const known = variablesOf(terms, head.atom);
  const tests = new Set(premises.filter((one) => isCondition(one) || terms.head(one.atom) === EQUATION));
  const waiting = new Set<P>();
  const given = new Set<number>();
  for (const premise of premises) {
    if (isInner(premise)) waiting.add(premise);
    else if (!tests.has(premise)) {
      for (const test of tests) {
        if ([...variablesOf(terms, test.atom)].filter((one) => !known.has(one)).length > 1) continue;
        if (test.conditions.length === 0) body.push(wrapped(EARLY, test.atom));
      }
      for (const inner of waiting) {
        body.push(wrapped(EARLY, inner.atom));
        if (hasInputs(terms, inners, inner.atom, given)) waiting.delete(inner);
      }
      variablesOf(terms, premise.atom, given);
    }
    tests.delete(premise);
    body.push(...premise.conditions.map((one) => wrapped(SILENT, one)), ...(isInner(premise) ? [] : [premise.atom]));
    variablesOf(terms, premise.atom, known);
  }
  const others = premises.filter((premise) => !isInner(premise));
  const ordinary = others.filter((premise) => !isCondition(premise) && terms.head(premise.atom) !== EQUATION);
  const all = { premises: [...ordinary, ...premises.filter(isInner)], conditions: [...equations, ...head.conditions] };
  const results = new Set(premises.filter(isInner).flatMap(({ atom }) => resultsOf(terms, inners, atom)));
  // A call may leave any argument open, so the head is counted on only where the premises are not enough.
  const asked = isSelfSufficient(terms, inners, all) ? [] : [...variablesOf(terms, head.atom)];
  const last = inputsFirst(terms, inners, all, new Set(asked.filter((one) => !results.has(one)))).filter(isInner);
  const closing = head.conditions.map((one) => wrapped(SILENT, one));
  return { solved: [...others, ...last], body: [...body, ...closing, ...last.map(({ atom }) => atom)] };
}

function resultsOf(terms: Terms, inners: ReadonlyMap<Sym, Inner>, atom: Term): number[] {
  const outputs = terms.args(atom).slice(inners.get(terms.head(atom))?.inputs);
  return outputs.flatMap((output) => [...variablesOf(terms, output)]);
}

/** A condition as a goal: what it says, or the `EQUATION` itself. Any other goal stays. */
function unwrapped(terms: Terms, said: Term): Term {
  return terms.head(said) === EQUATION && isHolds(terms, terms.arg(said, 1)) ? terms.arg(said, 0) : said;
}
