/** Programs in the form that LF's clauses have: a body is a list of premises `∀x⃗. H⃗ ⊃ atom`, and nothing else. */

import type { AnyVariable, Term } from "../formulas.js";
import type { Site } from "../site.js";
import type { Constant, Variable } from "../symbols.js";

/** What a family does, if it does not just try its rules. */
export type Role =
  /** A built-in predicate, at one place in the text. */
  | { readonly tag: "built-in"; readonly name: string; readonly site: Site }
  /** Runs its argument as a goal. */
  | { readonly tag: "solve"; readonly site: Site }
  /** Ends the goal of a `not` that has been proved: it cuts, and fails. */
  | { readonly tag: "refute" }
  | { readonly tag: "assumed"; readonly flag: Family }
  /** For Huet's procedure: one notes the type of a variable, and the other solves the leftover equations. */
  | { readonly tag: "typed" | "huet" };

export interface Family {
  readonly name: string;
  readonly arity: number;
  readonly rules: Rule[];
  readonly role?: Role;
  /** The one that it stands for, unless the translation made it up. */
  readonly predicate?: Constant;
  /** Whether a cut drops the choices made since the nearest call to it. */
  isBarrier: boolean;
}

export interface Call {
  readonly family: Family;
  readonly args: readonly Term[];
}

export interface Premise {
  /** Parameters and hypotheses, outermost first. */
  readonly binders: readonly (Variable | Rule)[];
  readonly atom: Call;
}

/** It mentions each of its `variables`. */
export interface Rule {
  readonly tag: "rule";
  readonly variables: readonly AnyVariable[];
  readonly head: Call;
  readonly premises: readonly Premise[];
  /** Where its head is written, if it is. */
  readonly site?: Site;
}

/** How a term that is run as a goal becomes a call: which of its arguments the family takes. */
export interface Callable {
  readonly family: Family;
  readonly places: readonly number[];
}

export interface RuleSet {
  readonly families: readonly Family[];
  readonly goal: Premise;
  /** By the head of the term, and, for a parameter, by its number of arguments. */
  readonly callables: ReadonlyMap<Constant, Callable>;
  readonly local: ReadonlyMap<number, Family>;
}

/** The free variables of some premises and terms, in order of first occurrence. */
export function freeVariables(terms: readonly Term[], premises: readonly Premise[]): Set<AnyVariable> {
  const free = new Set<AnyVariable>();
  const bound = new Set<AnyVariable>();
  const inTerm = (term: Term): void => {
    if (term.tag === "abstraction") {
      bound.add(term.variable);
      inTerm(term.body);
    } else if (term.tag !== "literal") {
      if (term.tag === "variable" && !bound.has(term.head)) free.add(term.head);
      for (const arg of term.args) inTerm(arg);
    }
  };
  const inPremise = ({ binders, atom }: Premise): void => {
    for (const binder of binders) {
      for (const variable of binder.tag === "rule" ? binder.variables : [binder]) bound.add(variable);
      if (binder.tag !== "rule") continue;
      binder.head.args.forEach(inTerm);
      binder.premises.forEach(inPremise);
    }
    atom.args.forEach(inTerm);
  };
  terms.forEach(inTerm);
  premises.forEach(inPremise);
  return free;
}

/** `premise`, with what `image` gives in place of each subterm for which it gives something. */
export function replaced(premise: Premise, image: (term: Term) => Term | undefined): Premise {
  const inTerm = (term: Term): Term => {
    if (term.tag === "literal") return term;
    if (term.tag === "abstraction") return { ...term, body: inTerm(term.body) };
    return term.args.length === 0 ? term : (image(term) ?? { ...term, args: term.args.map(inTerm) });
  };
  const inCall = ({ family, args }: Call): Call => ({ family, args: args.map(inTerm) });
  const binders = premise.binders.map((binder) =>
    binder.tag === "rule"
      ? { ...binder, head: inCall(binder.head), premises: binder.premises.map((one) => replaced(one, image)) }
      : binder,
  );
  return { binders, atom: inCall(premise.atom) };
}
