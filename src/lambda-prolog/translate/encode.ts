/**
 * Rules as an LF signature, which is what the engines take. They need no types, so it has none: all terms are of the one
 * family `term`, and are β-normal but not η-long. The kernel would not accept it.
 */

import { plainValue } from "../../arithmetic/numerals.js";
import { type Constant, type Expr, type Goal, lam, pi, root, TYPE, type Value, type Variable } from "../../lf/expr.js";
import { type Fixity as LfFixity, Signature } from "../../lf/signature.js";
import { uncurried } from "../../lf/simple-type.js";
import type { AnyVariable, Term } from "../formulas.js";
import type { Module } from "../modules/link.js";
import { TERM } from "../modules/pervasives.js";
import type { Question } from "../modules/question.js";
import type { Site } from "../site.js";
import { associates, type Fixity, isConstant, takesLeft, takesRight } from "../symbols.js";
import { quoted } from "../syntax/print.js";
import type { Call, Family, Premise, Rule, RuleSet } from "./rules.js";

export interface Encoding {
  /** The symbol of the module with an id is its constant with that id. */
  readonly signature: Signature;
  readonly goal: Goal;
  readonly families: ReadonlyMap<Family, Constant>;
}

export function encode(module: Module, question: Question, rules: RuleSet): Encoding {
  const signature = new Signature();
  signature.isUntyped = true;
  const term = root(signature.declare({ name: TERM.name, type: TYPE, implicit: 0 }));
  const spell = (value: unknown): string => (typeof value === "string" ? quoted(value) : plainValue(value as Value));
  for (const kind of ["number", "string"] as const)
    signature.notations.set(kind, { read: () => undefined, spell, typeOf: () => term });
  const constants = module.symbols.map((symbol) => {
    const implicit = isConstant(symbol) ? symbol.hidden.length : 0;
    return symbol === TERM ? term : root(signature.declare({ name: symbol.name, type: term, implicit }));
  });
  const families = new Map<Family, Constant>();
  for (const family of rules.families) {
    let type: Expr = TYPE;
    for (let i = 0; i < family.arity; i++) type = pi("", term, type);
    const { name, predicate } = family;
    const implicit = predicate ? family.arity - uncurried(predicate.type).domains.length : 0;
    const constant = signature.declare({ name, type, implicit });
    const fixity = predicate && module.fixities.get(predicate);
    if (fixity) signature.fixities.set(constant, inLf(fixity));
    families.set(family, constant);
  }
  // Listings and explanations print with these.
  for (const [{ id }, fixity] of module.fixities) signature.fixities.set(signature.constant(id), inLf(fixity));

  const variables = question.named.map(({ name }): Variable => ({ tag: "variable", name, type: term }));
  const free = new Map<AnyVariable, Variable>(question.named.map((named, at) => [named, variables[at]]));
  /** For each bound variable, how many binders enclose its own. */
  const levels = new Map<AnyVariable, number>();

  function ofTerm(part: Term, depth: number): Expr {
    if (part.tag === "literal") return signature.literals.term(part.value);
    if (part.tag === "abstraction") {
      levels.set(part.variable, depth);
      return lam(part.variable.name, ofTerm(part.body, depth + 1));
    }
    if (part.tag === "rigid" && part.args.length === 0) return constants[part.head.id];
    const args = part.args.map((arg) => ofTerm(arg, depth));
    if (part.tag === "rigid") return root(constants[part.head.id].head, args);
    const level = levels.get(part.head);
    return root(level === undefined ? (free.get(part.head) as Variable) : depth - 1 - level, args);
  }

  function ofCall({ family, args }: Call, depth: number): Expr {
    return root(
      families.get(family) as Constant,
      args.map((arg) => ofTerm(arg, depth)),
    );
  }

  function binding(variable: AnyVariable, depth: number): [string, Expr] {
    levels.set(variable, depth);
    return [variable.tag === "variable" ? variable.name : "T", term];
  }

  function ofPremise({ binders, atom }: Premise, depth: number): Expr {
    const domains = binders.map((binder, at): [string, Expr] =>
      binder.tag === "rule" ? ["", ofRule(binder, depth + at)] : binding(binder, depth + at),
    );
    return telescope(domains, ofCall(atom, depth + domains.length));
  }

  /** The premise that is solved first stands nearest to the head. */
  function ofRule({ variables, head, premises }: Rule, depth: number): Expr {
    const domains = variables.map((variable, at) => binding(variable, depth + at));
    for (const premise of premises.toReversed()) domains.push(["", ofPremise(premise, depth + domains.length)]);
    return telescope(domains, ofCall(head, depth + domains.length));
  }

  // The goal comes first, while its variables are not yet those of a rule.
  const goal = { variables, type: ofPremise(rules.goal, 0) };
  const sites = new Map<Constant, Site | undefined>();
  for (const family of rules.families) {
    for (const [at, rule] of family.rules.entries())
      sites.set(signature.declare({ name: `${family.name}#${at + 1}`, type: ofRule(rule, 0), implicit: 0 }), rule.site);
  }
  signature.locate = (constant) => {
    const site = sites.get(constant);
    return site?.locator.position(site.span.start);
  };
  return { signature, goal, families };
}

function inLf(fixity: Fixity): LfFixity {
  const { precedence } = fixity;
  if (!takesLeft(fixity) || !takesRight(fixity)) return { kind: takesLeft(fixity) ? "postfix" : "prefix", precedence };
  const associativity = associates(fixity, "l") ? "left" : associates(fixity, "r") ? "right" : "none";
  return { kind: "infix", associativity, precedence };
}

function telescope(domains: readonly [string, Expr][], end: Expr): Expr {
  return domains.reduceRight((body, [name, domain]) => pi(name, domain, body), end);
}
