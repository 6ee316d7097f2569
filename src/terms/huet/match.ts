/** Huet's MATCH: the values to try for the head of `F M₁ … Mₙ = h N₁ … Nₘ`. */
import { type SimpleType, uncurried } from "../../lf/simple-type.js";
import { bodyOf, lambdas } from "../binders.js";
import type { Bindings } from "../bindings.js";
import { BOUND, CONSTANT, indexOf, kindOf, PARAMETER, type Sym, sym, VARIABLE } from "../symbol.js";
import { LOOSE, type Term, type Terms, VARIABLES } from "../terms.js";
import type { Inference, Typing } from "./inference.js";

/** `variable := λx₁ … xₙ. head types (H₁ x⃗) … (Hₖ x⃗)`, for `fresh` new variables `Hᵢ`. */
export interface Substitute {
  readonly variable: Sym;
  readonly binders: number;
  readonly head: Sym;
  readonly types: readonly Term[];
  readonly fresh: number;
}

/** The sides of an equation under its binders, with the flexible one first. */
function opened(terms: Terms, equation: Term, binders: number): [Term, Term] {
  let [left, right] = terms.args(equation);
  for (let i = 0; i < binders || terms.isAbstraction(left) || terms.isAbstraction(right); i++) {
    [left, right] = [bodyOf(terms, left), bodyOf(terms, right)];
  }
  return kindOf(terms.head(left)) === VARIABLE ? [left, right] : [right, left];
}

export function isFlexRigid(terms: Terms, equation: Term): boolean {
  return kindOf(terms.head(opened(terms, equation, 0)[1])) !== VARIABLE;
}

export interface Choice {
  /** The projections, and then the imitation. Unless it is a guess, every solution is an instance of one of them. */
  readonly substitutes: readonly Substitute[];
  /** Whether a projection is well typed only if two types are made the same. Other types would allow others. */
  readonly isGuess: boolean;
}

/** For a flex-rigid equation of this `type`. */
export function match(
  equation: Term,
  type: SimpleType,
  { terms, levels }: Bindings,
  inference: Inference,
  typing: Typing,
): Choice {
  const [flexible, rigid] = opened(terms, equation, uncurried(type).domains.length);
  if (occursRigidly(terms, flexible, rigid)) return { substitutes: [], isGuess: false };
  const variable = terms.head(flexible);
  const head = terms.head(rigid);
  const binders = terms.arity(flexible);
  const { domains, target } = uncurried(inference.ofVariable(variable));
  const substitutes: Substitute[] = [];
  let isGuess = false;
  for (const [at, arg] of terms.args(flexible).entries()) {
    if (!mayYield(terms, arg, head)) continue;
    const own = uncurried(domains[at]);
    const fit = inference.solver.compare(own.target, target);
    isGuess ||= fit === "undecided";
    if (fit !== "apart")
      substitutes.push({ variable, binders, head: sym(BOUND, binders - 1 - at), types: [], fresh: own.domains.length });
  }
  const isOutOfScope =
    kindOf(head) === BOUND || (kindOf(head) === PARAMETER && indexOf(head) >= levels[indexOf(variable)]);
  const leading = terms.args(rigid).slice(0, kindOf(head) === CONSTANT ? typing.typeArguments(head) : 0);
  const types = leading.some((one) => terms.has(one, LOOSE)) ? [] : leading;
  if (!isOutOfScope) substitutes.push({ variable, binders, head, types, fresh: terms.arity(rigid) - types.length });
  return { substitutes, isGuess };
}

/** The value of a substitute, with its new variables made in `bindings`. */
export function substituteValue({ variable, binders, head, types, fresh }: Substitute, bindings: Bindings): Term {
  const { terms } = bindings;
  const bound = Array.from({ length: binders }, (_, at) => terms.bound(binders - 1 - at));
  const args = Array.from({ length: fresh }, () =>
    terms.app(bindings.fresh(bindings.levels[indexOf(variable)]), bound),
  );
  return lambdas(terms, binders, terms.app(head, [...types, ...args]));
}

/** False if `arg`, whatever it is applied to, has a rigid head other than `head`. */
function mayYield(terms: Terms, arg: Term, head: Sym): boolean {
  let body = arg;
  let binders = 0;
  for (; terms.isAbstraction(body); binders++) body = bodyOf(terms, body);
  const own = terms.head(body);
  if (kindOf(own) !== BOUND) return own === head || kindOf(own) === VARIABLE;
  return indexOf(own) < binders || sym(BOUND, indexOf(own) - binders) === head;
}

/** As in `F a = f (F a)`, which imitation would unfold for ever. */
function occursRigidly(terms: Terms, flexible: Term, whole: Term): boolean {
  const parts = new Set([whole]);
  // The set grows as it is visited.
  for (const part of parts) {
    if (kindOf(terms.head(part)) === VARIABLE || terms.isAbstraction(part)) continue;
    for (const arg of terms.args(part)) if (terms.has(arg, VARIABLES)) parts.add(arg);
  }
  return parts.has(flexible);
}
