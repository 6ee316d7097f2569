import type { Goal, Position } from "../../src/lf/expr.js";
import type { Signature } from "../../src/lf/signature.js";
import { showTerm } from "../../src/terms/show.js";
import { CONSTANT, indexOf, kindOf, type Sym, VARIABLE } from "../../src/terms/symbol.js";
import type { Term } from "../../src/terms/terms.js";
import type { Compilation } from "../compile.js";
import { type Call, calleesOf } from "../magic/call.js";
import type { Modes } from "../magic/modes.js";
import type { Strategy } from "../pipeline.js";
import type { Program } from "../rule.js";
import type { Clause } from "../subformulas.js";
import { FiniteTypes } from "./depth.js";
import { type Doubt, PRINCIPLES, type Principle, termination } from "./index.js";
import { type Culprit, culpritOf, cyclesFrom } from "./recursion.js";

export interface TerminationReason {
  readonly kind: Principle;
  readonly families: readonly string[];
  readonly message: string;
}

export interface TerminationDoubt {
  readonly kind: Doubt["kind"] | "inner";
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

const MESSAGES: Record<Principle, string> = {
  "no-recursion": "no rule is recursive",
  "no-building": "no rule builds a term",
  "finite-types": "the rules build only terms of finite types",
  subterms: "demands and answers stay within a fixed depth of the subterms of the goal and the clauses",
  consumption: "the rules build terms, but each recursive step consumes part of a bounded input",
  descent: "each recursive demand is for a smaller ground term, and has finitely many answers",
};

/** Whether a strategy for `compilation` is certain to end, in the user's own names. */
export function terminationReport(
  signature: Signature,
  goal: Goal,
  compilation: Compilation,
  { source, modes, ends }: Strategy,
): TerminationReport {
  const { terms } = compilation;
  let outcome = termination(terms, source, new FiniteTypes(signature, goal));
  if ("doubt" in outcome && modes && ends) outcome = { principles: descents(modes) };
  if ("doubt" in outcome) {
    // Outlines say more of growth, but nothing of what lies under a binder, or of who asked too early.
    const culprit = modes && culpritOf(terms, modes);
    const isBetter = culprit && (!["growth", "arithmetic"].includes(outcome.doubt.kind) || culprit.kind === "unknown");
    const doubt = isBetter
      ? blame(signature, compilation, culprit)
      : describe(signature, compilation, source, outcome.doubt);
    return { verdict: "unknown", doubt };
  }
  const { principles } = outcome;
  const reasons = PRINCIPLES.map((kind) => ({
    kind,
    families: [...principles]
      .filter(([, principle]) => principle === kind)
      .map(([family]) => indexOf(family))
      .sort((a, b) => a - b)
      .map((id) => signature.constant(id).name),
    message: MESSAGES[kind],
  }));
  const used = reasons.filter(({ families }) => families.length > 0);
  return { verdict: "terminates", reasons: used.length > 0 ? used : reasons.slice(0, 1) };
}

/** The principles for a search that the mode analysis knows to end. */
function descents({ goal }: Modes): Map<Sym, Principle> {
  const principles = new Map<Sym, Principle>();
  for (const cycle of cyclesFrom(goal)) {
    const isRecursive = cycle.length > 1 || calleesOf(cycle[0]).includes(cycle[0]);
    for (const { family, descends, bodies } of cycle) {
      if (isRecursive) principles.set(family, descends || cycle.some(isDescending) ? "descent" : "no-building");
      else if (bodies.size > 0 && !principles.has(family)) principles.set(family, "no-recursion");
    }
  }
  return principles;
}

function isDescending({ bodies }: Call): boolean {
  return [...bodies.values()].flat().some(({ arcs }) => arcs.some(([, , strict]) => strict));
}

/** A clause as the user knows it. */
interface Describer {
  readonly rule: string;
  readonly position: Position | undefined;
  show(term: Term): string;
}

function describer(signature: Signature, { terms, subformulas }: Compilation, clause: Clause): Describer {
  const isDeclared = clause.constant !== undefined && kindOf(clause.constant) === CONSTANT;
  const position = isDeclared ? signature.constant(indexOf(clause.constant as Sym)).position : undefined;
  const nameOf = (head: Sym): string | undefined =>
    kindOf(head) === VARIABLE ? clause.names[indexOf(head)] || undefined : subformulas.names.get(head);
  return { rule: clause.name, position, show: (term: Term): string => showTerm(terms, signature, term, nameOf) };
}

function blame(signature: Signature, compilation: Compilation, culprit: Culprit): TerminationDoubt {
  const { terms } = compilation;
  const { rule, position, show } = describer(signature, compilation, culprit.clause);
  const family = show(terms.app(terms.head(culprit.atom), []));
  const term = show(terms.arg(culprit.atom, culprit.argument));
  const where = { rule, position, family, argument: culprit.argument + 1, term };
  const asks = `${rule} asks for ${show(culprit.atom)}`;
  switch (culprit.kind) {
    case "unknown":
      return { kind: "growth", ...where, message: `${asks} while ${term} is unknown, so nothing bounds ${family}` };
    case "substitution":
      return { kind: "higher-order", ...where, message: `${asks}, and substitution can make ${term} grow` };
    case "growth":
      return { kind: "growth", ...where, message: `${asks}, and ${term} need be no smaller than what it was given` };
  }
}

function describe(signature: Signature, compilation: Compilation, program: Program, doubt: Doubt): TerminationDoubt {
  const { kind } = doubt;
  if (kind === "size") return { kind, message: "the rules combine in too many ways to analyse" };
  const { terms } = compilation;
  const { rule, position, show } = describer(signature, compilation, doubt.rule.clause);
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
  if (kind === "arithmetic") {
    return { kind, rule, position, message: `${rule} computes numbers or strings, and nothing is known to bound them` };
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
