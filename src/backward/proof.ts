import { abstract } from "../terms/binders.js";
import { constantSym } from "../terms/erase.js";
import { ANY_LEVEL } from "../terms/substitution.js";
import { PARAMETER, sym, VARIABLE } from "../terms/symbol.js";
import type { Term } from "../terms/terms.js";
import type { Clause } from "./code.js";
import type { Resolver } from "./resolver.js";
import { closedConstraints, raise } from "./scope.js";
import { type Context, type Goals, goals, parametersFrom } from "./sequent.js";

/** What proved an atom: a clause of the signature, the hypothesis of a binder, or an answer from a table. */
export type Step = Clause | number | Lemma;

export interface Lemma {
  /** Proves `atom` again, and binds the variable `proof` to the proof. */
  replay(resolver: Resolver, atom: Goals, proof: number): boolean;
}

/** The steps of a derivation, last first. Search keeps only this; `replay` recovers the rest. */
export interface Skeleton {
  readonly step: Step;
  readonly earlier: Skeleton | undefined;
}

/** The proof `outer` is the proof `inner`, abstracted over the binders of `context` from `level` on. */
interface Scope {
  readonly outer: number;
  readonly inner: number;
  readonly context: Context;
  readonly level: number;
}

export function stepsOf(skeleton: Skeleton | undefined): Step[] {
  const steps: Step[] = [];
  for (let rest = skeleton; rest; rest = rest.earlier) steps.push(rest.step);
  return steps.reverse();
}

/** Solves the one goal `first` again by the steps of `skeleton`, and returns its proof as a term in frame 0. */
export function replay(resolver: Resolver, first: Goals, skeleton: Skeleton | undefined): Term {
  const { terms } = resolver;
  const whole = resolver.allocate(1);
  const pending = [{ sequent: first, proof: whole }];
  const scopes: Scope[] = [];
  for (const step of stepsOf(skeleton)) {
    const next = pending.pop();
    if (!next) throw new Error("a proof skeleton has too many steps");
    const atom = resolver.open(next.sequent);
    const { context } = atom;
    let { proof } = next;
    if (context !== next.sequent.context) {
      proof = resolver.allocate(1);
      scopes.push({ outer: next.proof, inner: proof, context, level: next.sequent.context.size });
    }
    const premises = replayStep(resolver, step, atom, proof);
    if (!premises) throw new Error("a proof skeleton does not fit its goal");
    for (const premise of premises.reverse()) pending.push(premise);
  }
  if (pending.length > 0) throw new Error("a proof skeleton has too few steps");
  // As in the search, so that whoever takes on the constraints can solve them as it did there.
  if (resolver.constraints.length > 0) resolver.setConstraints(closedConstraints(resolver, first.context.level));

  const variable = (cell: number): Term => terms.app(sym(VARIABLE, cell), []);
  for (const { outer, inner, context, level } of scopes.reverse()) {
    const body = raise(resolver, resolver.resolve(variable(inner), 0), level, parametersFrom(context, level));
    resolver.assign(outer, abstract(terms, body, level, context.size - level), 0);
  }
  return variable(whole);
}

/** The premises that are left, each with the variable for its proof; nothing if the step fails. */
function replayStep(
  resolver: Resolver,
  step: Step,
  atom: Goals,
  proof: number,
): { sequent: Goals; proof: number }[] | undefined {
  const { terms, program } = resolver;
  if (typeof step === "object" && "replay" in step) {
    // Unlike the variables of a clause, a proof may mention every binder.
    resolver.levels[proof] = ANY_LEVEL;
    return step.replay(resolver, atom, proof) ? [] : undefined;
  }
  let binder = atom.context;
  if (typeof step === "number") while (binder.older && binder.size > step + 1) binder = binder.older;
  const clause = typeof step === "number" ? program.hypothesis(terms.head(binder.hypothesis)) : step;
  const size = clause?.names.length ?? 0;
  const premises = clause?.goals ?? [];
  const own = resolver.allocate(size + premises.length, atom.context.level);
  const fits = clause?.constant
    ? resolver.meetClause(clause, own, atom)
    : resolver.meetHypothesis(binder, clause, own, atom);
  if (!fits) return undefined;
  const head = clause?.constant ? constantSym(clause.constant) : sym(PARAMETER, binder.size - 1);
  resolver.assign(proof, terms.app(head, clause?.spine ?? []), own);
  return premises.map((goal, i) => ({ sequent: goals(goal, own, atom.context, 0, undefined), proof: own + size + i }));
}
