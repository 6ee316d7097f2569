import type { Goal, Position } from "../../src/lf/expr.js";
import type { Signature } from "../../src/lf/signature.js";
import { showTerm } from "../../src/terms/show.js";
import { CONSTANT, indexOf, kindOf, type Sym, VARIABLE } from "../../src/terms/symbol.js";
import type { Term } from "../../src/terms/terms.js";
import type { Compilation } from "../compile.js";
import type { Program } from "../rule.js";
import { FiniteTypes } from "./depth.js";
import { type Doubt, GROUNDS, type Ground, termination } from "./index.js";

export interface TerminationReason {
  readonly kind: Ground;
  readonly families: readonly string[];
  readonly message: string;
}

export interface TerminationDoubt {
  readonly kind: Doubt["kind"];
  readonly message: string;
  /** The clause at fault, and where it is declared. */
  readonly rule?: string;
  readonly position?: Position;
  /** The family and the argument that can grow, counted from 1 with the implicit ones, and the term that stands there. */
  readonly family?: string;
  readonly argument?: number;
  readonly term?: string;
}

export type TerminationReport =
  | { readonly verdict: "terminates"; readonly reasons: readonly TerminationReason[] }
  | { readonly verdict: "unknown"; readonly doubt: TerminationDoubt };

const MESSAGES: Record<Ground, string> = {
  "no-recursion": "no rule is recursive",
  "no-building": "no rule builds a term",
  "finite-types": "the rules build only terms of finite types",
  subterms: "demands and answers stay within a fixed depth of the subterms of the goal and the clauses",
  consumption: "the rules build terms, but each recursive step consumes part of a bounded input",
  descent: "each recursive demand is for a smaller ground term, and has finitely many answers",
};

/** Whether saturating `program`, which comes from `compilation`, is certain to end, in the user's own names. */
export function terminationReport(
  signature: Signature,
  goal: Goal,
  compilation: Compilation,
  program: Program,
): TerminationReport {
  const outcome = termination(compilation.terms, program, new FiniteTypes(signature, goal));
  if ("doubt" in outcome)
    return { verdict: "unknown", doubt: describe(signature, compilation, program, outcome.doubt) };
  const reasons = GROUNDS.map((kind) => ({
    kind,
    families: [...outcome.grounds]
      .filter(([, ground]) => ground === kind)
      .map(([family]) => indexOf(family))
      .sort((a, b) => a - b)
      .map((id) => signature.constant(id).name),
    message: MESSAGES[kind],
  }));
  const used = reasons.filter(({ families }) => families.length > 0);
  return { verdict: "terminates", reasons: used.length > 0 ? used : reasons.slice(0, 1) };
}

function describe(signature: Signature, compilation: Compilation, program: Program, doubt: Doubt): TerminationDoubt {
  const { kind } = doubt;
  if (kind === "size") return { kind, message: "the rules combine in too many ways to analyse" };
  const { terms, subformulas } = compilation;
  const { clause } = doubt.rule;
  const rule = clause.name;
  const isDeclared = clause.constant !== undefined && kindOf(clause.constant) === CONSTANT;
  const position = isDeclared ? signature.constant(indexOf(clause.constant as Sym)).position : undefined;
  const nameOf = (head: Sym): string | undefined =>
    kindOf(head) === VARIABLE ? clause.names[indexOf(head)] || undefined : subformulas.names.get(head);
  const show = (term: Term): string => showTerm(terms, signature, term, nameOf);
  const predicate = program.predicates.get(terms.head(doubt.term));

  if (kind === "growth") {
    const term = show(terms.arg(doubt.term, doubt.argument));
    if (predicate?.kind === "prefix") return { kind, rule, position, term, message: `in ${rule}, ${term} can grow` };
    const demand = predicate?.kind === "demand" ? predicate : undefined;
    const family = show(terms.app(demand?.family ?? terms.head(doubt.term), []));
    const argument = (demand?.positions[doubt.argument] ?? doubt.argument) + 1;
    const what = demand ? "the demands for" : "the facts of";
    const message = `${rule} can make argument ${argument} of ${what} ${family} grow: ${term}`;
    return { kind, rule, position, family, argument, term, message };
  }
  if (kind === "context") {
    const term = show(doubt.term);
    return { kind, rule, position, term, message: `${rule} assumes ${term}, which can be a new hypothesis each time` };
  }
  // Demands and prefixes have no names that the user knows, so show the argument that is at fault.
  const parts = predicate ? terms.args(doubt.term) : [doubt.term];
  const term = show(parts.reduce((deepest, part) => (terms.depth(part) > terms.depth(deepest) ? part : deepest)));
  return {
    kind,
    rule,
    position,
    term,
    message: `${rule} is higher-order in ${term}, and substitution can make terms grow`,
  };
}
