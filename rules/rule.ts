import { lambdas } from "../src/terms/binders.js";
import { variablesOf } from "../src/terms/inspect.js";
import { asPattern } from "../src/terms/patterns.js";
import { EQUATION, type Sym } from "../src/terms/symbol.js";
import { NONE, type Term, type Terms } from "../src/terms/terms.js";
import type { Clause, Premise, Units } from "./subformulas.js";

export interface RulePremise extends Premise {
  /** Which premise of the rule's clause this is; absent for a guard. */
  readonly position?: number;
}

/**
 *     Γ₁, H₁ ⟶ P₁   …   Γₙ, Hₙ ⟶ Pₙ
 *     ───────────────────────────────
 *       Γ₁, …, Γₙ, assumes ⟶ P
 *
 * Each premise discharges any of its hypotheses `Hᵢ`, and its parameters occur nowhere below the line.
 */
export interface Rule {
  readonly clause: Clause;
  /** A fact, a demand or a prefix. Only a demand has hypotheses here: those that it makes available. */
  readonly conclusion: Premise;
  readonly premises: readonly RulePremise[];
  /** Whether the first premise is a demand or a prefix, which says what hypotheses are available. */
  readonly guarded: boolean;
  /** Whether any hypothesis may be left undischarged, as in the plain inverse method, or only an available one. */
  readonly open: boolean;
  /** The hypothesis that the rule itself uses, or `NONE`. */
  readonly assumes: Term;
  /** `EQUATION`s to solve right after the guard. See `withPatternHead`. */
  readonly equations: readonly Term[];
}

/** Some instances of `family` are wanted. */
export interface Demand {
  readonly kind: "demand";
  readonly family: Sym;
  /** The atom that is wanted. Its first variables are the demand's arguments, and the others may be anything. */
  readonly pattern: Term;
  /** The arguments of the family that the pattern says something about. */
  readonly positions: readonly number[];
  /** The families of the hypotheses that it keeps available. */
  readonly keeps: ReadonlySet<Sym>;
  /** The structural positions of the families below it, if it has values for all of its own. */
  readonly structural?: ReadonlyMap<Sym, readonly number[]>;
}

/** What the head of a conclusion stands for. */
export type Predicate =
  | { readonly kind: "fact" }
  | Demand
  | {
      /** The first premises of a rule have been met; the arguments are what the rest still needs. */
      readonly kind: "prefix";
      readonly name: string;
    };

/** All that saturation runs on. */
export interface Program {
  readonly rules: readonly Rule[];
  readonly units: ReadonlyMap<Sym, Units>;
  /** The demands and prefixes; any other head is that of a fact. */
  readonly predicates: ReadonlyMap<Sym, Predicate>;
  readonly labels: ReadonlyMap<Sym, Sym>;
  /** The same program in a form that derives only ground facts, if it has one and needs it. That is then run. */
  readonly ground?: Program;
}

/** Whether any rule uses a hypothesis. */
export function hasContexts({ rules }: Program): boolean {
  return rules.some(({ assumes }) => assumes !== NONE);
}

const NO_HYPOTHESES: readonly Term[] = [];

export function atomic(atom: Term): Premise {
  return { atom, hypotheses: NO_HYPOTHESES };
}

/**
 * Takes what is not a pattern out of a rule's conclusion. The conclusion then keeps all that a demand said, even
 * while an equation waits, and so shows where each of the demand's parameters belongs.
 *
 *     beta : app (lam M) N --> M N
 * becomes
 *     beta : app (lam M) N --> R   where R = M N
 */
export function withPatternHead(terms: Terms, rule: Rule): Rule {
  const first = rule.clause.names.length;
  const { pattern, replaced } = asPattern(terms, rule.conclusion.atom, first);
  if (replaced.size === 0) return rule;
  const equations = [...replaced].map(([term, stand]) =>
    terms.app(
      EQUATION,
      [stand, term].map((side) => lambdas(terms, terms.loose(term), side)),
    ),
  );
  const names = [...rule.clause.names, ...equations.map(() => "R")];
  return { ...rule, clause: { ...rule.clause, names }, conclusion: atomic(pattern), equations };
}

/** The variables of some premises, in order of first occurrence. */
export function variablesIn(terms: Terms, premises: readonly Premise[], found = new Set<number>()): Set<number> {
  for (const { atom, hypotheses } of premises) {
    variablesOf(terms, atom, found);
    for (const hypothesis of hypotheses) variablesOf(terms, hypothesis, found);
  }
  return found;
}

/**
 * Cuts a rule after its first `count` premises, into one that concludes a prefix and one that starts from it.
 *
 *     p X Z <- q X W <- r W Y <- s Y Z
 * becomes
 *     p.2 Y X <- q X W <- r W Y
 *     p X Z   <- p.2 Y X <- s Y Z
 */
export function cut(terms: Terms, rule: Rule, count: number, predicates: Map<Sym, Predicate>): [Rule, Rule] {
  const done = rule.premises.slice(0, count);
  const rest = rule.premises.slice(count);
  const seen = variablesIn(terms, [
    ...done,
    ...[rule.assumes, ...rule.equations].filter((term) => term !== NONE).map(atomic),
  ]);
  const kept = [...variablesIn(terms, [...rest, rule.conclusion])].filter((variable) => seen.has(variable));
  const head = terms.freshLocal();
  predicates.set(head, { kind: "prefix", name: `${rule.clause.name}.${rule.clause.premises.length - rest.length}` });
  const prefix = atomic(
    terms.app(
      head,
      kept.map((variable) => terms.variable(variable)),
    ),
  );
  return [
    { ...rule, conclusion: prefix, premises: done },
    { ...rule, premises: [prefix, ...rest], guarded: true, assumes: NONE, equations: [] },
  ];
}

/** Groups the premises that share variables. Their join is the cross product of the groups' joins. */
export function connectedParts(terms: Terms, premises: readonly RulePremise[]): RulePremise[][] {
  let parts: { members: RulePremise[]; variables: Set<number> }[] = [];
  for (const premise of premises) {
    const variables = variablesIn(terms, [premise]);
    if (variables.size === 0) continue;
    const touching = parts.filter((part) => [...variables].some((variable) => part.variables.has(variable)));
    const members = [...touching.flatMap((part) => part.members), premise];
    parts = [...parts.filter((part) => !touching.includes(part)), { members, variables: variablesIn(terms, members) }];
  }
  return parts.map(({ members }) => premises.filter((premise) => members.includes(premise)));
}
