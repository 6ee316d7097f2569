import type { Optimum } from "../src/lf/signature.js";
import { variablesOf } from "../src/terms/inspect.js";
import type { Sym } from "../src/terms/symbol.js";
import { NONE, type Term, type Terms } from "../src/terms/terms.js";
import type { Inner } from "./built-ins.js";
import { decidable } from "./conditions.js";
import type { Clause, Premise } from "./subformulas.js";
import type { Units } from "./units.js";

export interface RulePremise extends Premise {
  /** Which premise of the rule's clause this is; absent for a guard. */
  readonly position?: number;
  /** In a tracked rule, the demand whose facts it takes. Without one, it takes any fact of its family. */
  readonly demand?: Term;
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
  /** Those of the clause's conditions that are decided here, and not by the rule before or after it. */
  readonly conditions: readonly Term[];
  /** If present, the rule takes only the best facts of its premise. See inner.ts. */
  readonly optimum?: Optimum;
  /** Whether the first premise is a *guard*: a demand or a prefix. */
  readonly guarded: boolean;
  /** Whether it works for one demand at a time, in that demand's context. See src/saturate/joins/tracked.ts. */
  readonly tracked: boolean;
  /** Whether a hypothesis may be left undischarged. That is so in all the derived rules but the goal's. */
  readonly open: boolean;
  /** The hypothesis that the rule itself uses, or `NONE`. */
  readonly assumes: Term;
}

/** Some instances of `family` are wanted. */
export interface Demand {
  readonly kind: "demand";
  readonly family: Sym;
  /** The atom that is wanted. Its first variables are the demand's arguments, and the others may be anything. */
  readonly pattern: Term;
  /** The arguments of the family that the pattern says something about. */
  readonly positions: readonly number[];
  /** Whether backward chaining or an oracle meets it, so that it guards no rule. See magic/bias.ts. */
  readonly isInPlace: boolean;
  /** The families of the hypotheses that it keeps available. */
  readonly keeps: ReadonlySet<Sym>;
  /** The structural positions of the families below it, if it keeps any hypotheses. */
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
  readonly inners: ReadonlyMap<Sym, Inner>;
}

/** Whether any rule uses a hypothesis. */
export function hasContexts({ rules }: Program): boolean {
  return rules.some(({ assumes }) => assumes !== NONE);
}

/** The families that backward chaining solves in place. */
export function familiesInPlace({ predicates, inners }: Program): Sym[] {
  const demands = [...predicates.values()].filter((one) => one.kind === "demand").filter(({ isInPlace }) => isInPlace);
  return [...new Set(demands.map(({ family }) => family))].filter((family) => !inners.has(family));
}

const NO_HYPOTHESES: readonly Term[] = [];

export function atomic(atom: Term): Premise {
  return { atom, hypotheses: NO_HYPOTHESES };
}

/** The variables of some premises, in order of first occurrence. */
export function variablesIn(terms: Terms, premises: readonly Premise[], found = new Set<number>()): Set<number> {
  for (const { atom, hypotheses } of premises) {
    variablesOf(terms, atom, found);
    for (const hypothesis of hypotheses) variablesOf(terms, hypothesis, found);
  }
  return found;
}

/** The variables that the premises of a rule give, and its conditions then. */
export function knownAfter(terms: Terms, { premises, conditions }: Pick<Rule, "premises" | "conditions">): Set<number> {
  const known = variablesIn(terms, premises);
  decidable(terms, conditions, known);
  return known;
}

/** A rule with only some of its premises, and the conditions that those decide. */
export function upTo(terms: Terms, rule: Rule, premises: readonly RulePremise[]): Rule {
  return { ...rule, premises, conditions: decidable(terms, rule.conditions, variablesIn(terms, premises)) };
}

/**
 * Cuts a rule after its first `count` premises, into a *supplementary rule*, which concludes a prefix, and the rest.
 *
 *     p X Z <- q X W <- r W Y <- s Y Z
 * becomes
 *     p.2 Y X <- q X W <- r W Y
 *     p X Z   <- p.2 Y X <- s Y Z
 */
export function cut(terms: Terms, rule: Rule, count: number, predicates: Map<Sym, Predicate>): [Rule, Rule] {
  const first = upTo(terms, rule, rule.premises.slice(0, count));
  const rest = rule.premises.slice(count);
  const conditions = rule.conditions.filter((one) => !first.conditions.includes(one));
  const seen = knownAfter(terms, first);
  if (rule.assumes !== NONE) variablesOf(terms, rule.assumes, seen);
  const needed = variablesIn(terms, [...rest, rule.conclusion, ...conditions.map(atomic)]);
  const kept = [...needed].filter((variable) => seen.has(variable));
  const head = terms.freshLocal();
  predicates.set(head, { kind: "prefix", name: `${rule.clause.name}.${rule.clause.premises.length - rest.length}` });
  const prefix = atomic(
    terms.app(
      head,
      kept.map((variable) => terms.variable(variable)),
    ),
  );
  return [
    { ...first, conclusion: prefix },
    { ...rule, premises: [prefix, ...rest], conditions, guarded: true, assumes: NONE },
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
