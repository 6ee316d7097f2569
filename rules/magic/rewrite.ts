import { isVariable, variablesOf } from "../../src/terms/inspect.js";
import { indexOf, type Sym } from "../../src/terms/symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "../../src/terms/terms.js";
import type { Inner } from "../built-ins.js";
import { inputsFirst, isEquation } from "../conditions.js";
import { derivedRule } from "../derived.js";
import {
  atomic,
  connectedParts,
  cut,
  type Demand,
  knownAfter,
  type Predicate,
  type Rule,
  type RulePremise,
  upTo,
  variablesIn,
} from "../rule.js";
import type { Clause, Premise } from "../subformulas.js";
import type { Call } from "./call.js";
import type { Modes } from "./modes.js";
import type { Relevance } from "./relevance.js";
import { structuralPositions } from "./structural.js";

/** What the rewrite knows of the clauses. */
export interface Setting {
  readonly clauses: ReadonlyMap<Sym, readonly Clause[]>;
  readonly labels: ReadonlyMap<Sym, Sym>;
  readonly relevance: Relevance;
  readonly inners: ReadonlyMap<Sym, Inner>;
  /** It gives the order of the premises. */
  readonly modes: Modes;
  /** Families whose demands may be generalised freely, because even no demand at all would be finite. */
  readonly bounded: ReadonlyMap<Sym, ReadonlySet<Sym>>;
  /** Families to saturate without demand, and families never to. */
  readonly forward: ReadonlySet<Sym>;
  readonly backward: ReadonlySet<Sym>;
  /** Families whose demands call up no rules. */
  readonly inPlace: ReadonlySet<Sym>;
  /** Whether a family of unit clauses with variables is demanded too, so as to give ground instances of them. */
  readonly guardsUnits: boolean;
  /** Whether the guarded rules are to be tracked. Each then has one premise at most, besides its guard. */
  readonly tracked: boolean;
}

/**
 * The magic-sets rewrite. It guards each rule with a demand for its conclusion, and passes the demand on to its premises.
 *
 *     path X Z <- edge X Y <- path Y Z          asked as  path a Z
 * becomes
 *     ?path a _
 *     path.1 Y X <- ?path X _ <- edge X Y
 *     ?path Y _  <- path.1 Y X
 *     path X Z   <- path.1 Y X <- path Y Z
 *
 * The *adornment* of a demand is the arguments that it has. It leaves out those that are certainly unconstrained,
 * unless it is tracked; the others are terms, and may hold variables. A family that is certain to be wanted whole
 * needs no demand, and gets none.
 */
export function withDemand(terms: Terms, goal: Clause, setting: Setting): Rewrite {
  let forward = setting.forward;
  for (;;) {
    const rewrite = new Rewrite(terms, goal, { ...setting, forward });
    if (rewrite.wantedWhole.size === 0) return rewrite;
    forward = new Set([...forward, ...rewrite.wantedWhole]);
  }
}

/** A family with this many adornments passes all its arguments in any further ones. */
const MAX_ADORNMENTS = 12;

export class Rewrite {
  readonly predicates = new Map<Sym, Predicate>();
  /** Families found to be wanted whole only after they had been given a demand. */
  readonly wantedWhole = new Set<Sym>();
  /** All but the goal's own. */
  private readonly rules: Rule[] = [];
  /** By family, and then by adornment and order. */
  private readonly demands = new Map<Sym, Map<string, Sym>>();
  private readonly structural = new Map<string, Map<Sym, number[]>>();
  /** The families whose clauses are to be guarded. */
  private readonly derived: ReadonlySet<Sym>;
  private readonly forward: Set<Sym>;
  private readonly unguarded = new Set<Sym>();
  private readonly agenda: (() => void)[] = [];
  private readonly goalKind: string;

  constructor(
    private readonly terms: Terms,
    goal: Clause,
    private readonly setting: Setting,
  ) {
    const all = [...setting.clauses.values()].flat();
    const narrowed = all.filter(({ premises, hypothesis }) => setting.guardsUnits || premises.length > 0 || hypothesis);
    this.derived = new Set(narrowed.map(({ head }) => terms.head(head)));
    // A rule with no guard has no context to pass on, so it can make no tracked demand.
    this.forward = setting.tracked ? setting.relevance.below(setting.forward) : new Set(setting.forward);
    this.goalKind = this.kindOf(goal);
    this.rulesFor(goal);
  }

  /** Whether it also serves another goal with the same live clauses and modes. Neither goal may have hypotheses. */
  suits(goal: Clause): boolean {
    return this.kindOf(goal) === this.goalKind;
  }

  /** The whole program for a goal that it suits. */
  rulesFor(goal: Clause): Rule[] {
    const common = this.rules.length;
    const tracked = this.setting.tracked && this.needsDemand(this.terms.head(goal.premises[0].atom));
    this.pass({ ...derivedRule(goal), tracked }, [this.setting.modes.goal]);
    const own = this.rules.splice(common);
    while (this.agenda.length > 0) for (const task of this.agenda.splice(0)) task();
    return [...own, ...this.rules];
  }

  private kindOf(goal: Clause): string {
    return this.setting.tracked ? "" : this.adornmentOf(derivedRule(goal), [], goal.premises[0]).join();
  }

  /** Emits the rule of a clause, with its premises in the order of `call` if there is one, and after any `guard`. */
  private emit(clause: Clause, call: Call | undefined, guard?: Term): void {
    const rule = derivedRule(clause);
    const steps = call?.bodies.get(clause) ?? [];
    const body = call ? steps.map(({ position }) => rule.premises[position]) : rule.premises;
    const calls: Call[] = [];
    for (const step of steps) calls[step.position] = step.call;
    const { tracked, inners } = this.setting;
    const { conditions } = rule;
    const unordered = guard === undefined ? body : [atomic(guard), ...body];
    const premises = inputsFirst(this.terms, inners, { premises: unordered, conditions });
    this.pass(
      guard === undefined ? { ...rule, premises } : { ...rule, premises, guarded: true, tracked, open: false },
      calls,
    );
  }

  /** Emits `start`, cut into prefixes where needed, with a rule to demand each premise from those before it. */
  private pass(start: Rule, calls: readonly Call[]): void {
    const { terms } = this;
    const { relevance, labels, bounded, inners } = this.setting;
    let rule: Rule = { ...start, premises: start.premises.map((premise) => relevance.strengthened(labels, premise)) };
    for (let at = rule.guarded ? 1 : 0; at < rule.premises.length; at++) {
      const premise = rule.premises[at];
      const callee = terms.head(premise.atom);
      const call = calls[premise.position ?? -1]?.isReordered ? calls[premise.position ?? -1] : undefined;
      const demanded = inners.has(callee) ? rule.tracked : this.needsDemand(callee);
      // A demand made from unrelated premises is a cross product. Where any demand is safe, one of them makes it.
      const mayLoosen = demanded && !rule.tracked && at > 1 && bounded.has(callee);
      const before = rule.premises.slice(0, at).filter(({ atom }) => !inners.has(terms.head(atom)));
      const parts = mayLoosen ? connectedParts(terms, before) : [];
      const loosely = parts.length > 1;
      const isLong = at > 1 || (rule.guarded && rule.assumes !== NONE);
      if (isLong && (rule.tracked || (demanded && !loosely))) {
        const [first, rest] = cut(terms, rule, at, this.predicates);
        this.rules.push(first);
        rule = rest;
        at = 1;
      }
      if (!demanded) this.saturate(callee);
      else if (rule.tracked) rule = this.track(rule, at, call);
      else this.demand(rule, loosely ? bestPart(terms, parts, premise) : rule.premises.slice(0, at), premise, call);
    }
    this.rules.push(rule);
  }

  private needsDemand(family: Sym): boolean {
    if (this.forward.has(family)) return false;
    return this.derived.has(family) || this.setting.backward.has(family);
  }

  private saturate(family: Sym): void {
    if (this.unguarded.has(family)) return;
    this.unguarded.add(family);
    const call = this.setting.modes.find(family, 0);
    for (const clause of this.setting.clauses.get(family) ?? []) this.agenda.push(() => this.emit(clause, call));
  }

  /** Emits the rule that demands `premise` once `body` is met. */
  private demand(rule: Rule, body: readonly RulePremise[], premise: Premise, call: Call | undefined): void {
    const { terms } = this;
    const family = terms.head(premise.atom);
    const positions = this.adornmentOf(rule, body, premise);
    if (positions.length === 0 && body.length === 0 && !this.setting.backward.has(family)) {
      if (this.demands.has(family)) this.wantedWhole.add(family);
      this.forward.add(family);
      this.saturate(family);
      return;
    }
    const atom = this.demandFor(premise.atom, positions, call);
    if (body.some((other) => other.atom === atom)) return;
    const guarded = rule.guarded && body[0] === rule.premises[0];
    this.rules.push({ ...upTo(terms, rule, body), conclusion: atomic(atom), guarded });
  }

  /** The same for the premise `at` of a tracked rule, which is returned with that premise tied to its demand. */
  private track(rule: Rule, at: number, call: Call | undefined): Rule {
    const { terms } = this;
    const premise = rule.premises[at];
    const names = [...rule.clause.names];
    const args = terms
      .args(premise.atom)
      .map((arg) => (this.mayGrow(rule, premise, arg) ? terms.variable(names.push("_") - 1) : arg));
    const demand = this.demandFor(terms.app(terms.head(premise.atom), args), [...args.keys()], call);
    const clause = names.length > rule.clause.names.length ? { ...rule.clause, names } : rule.clause;
    const conclusion = { atom: demand, hypotheses: premise.hypotheses };
    this.rules.push({ ...upTo(terms, rule, rule.premises.slice(0, at)), clause, conclusion });
    return { ...rule, clause, premises: rule.premises.with(at, { ...premise, demand }) };
  }

  /** Building a term or computing a number for a recursive call could go on for ever, where the facts themselves do not. */
  private mayGrow({ clause }: Rule, { atom }: Premise, arg: Term): boolean {
    const { terms } = this;
    const isRecursive = this.setting.bounded.get(terms.head(atom))?.has(terms.head(clause.head)) ?? false;
    if (!isRecursive || !terms.has(arg, VARIABLES)) return false;
    const computes = (one: Term): boolean =>
      isEquation(terms, one) && variablesOf(terms, one).has(terms.variableIn(arg));
    return !isVariable(terms, arg) || clause.conditions.some(computes);
  }

  private adornmentOf(rule: Rule, body: readonly Premise[], premise: Premise): number[] {
    const { terms } = this;
    const family = terms.head(premise.atom);
    const args = terms.args(premise.atom);
    const known = knownAfter(terms, { premises: body, conditions: rule.conditions });
    const isBounded = this.setting.bounded.has(family);
    const isPassed = (arg: Term, position: number): boolean => {
      if (this.mayGrow(rule, premise, arg)) return false;
      if (!isVariable(terms, arg)) return true;
      const variable = indexOf(terms.head(arg));
      const isShared = (other: Term, i: number): boolean => i !== position && variablesOf(terms, other).has(variable);
      return known.has(variable) || (!isBounded && args.some(isShared));
    };
    const all = args.map((_, position) => position);
    const passed = all.filter((position) => isPassed(args[position], position));
    const kinds = Array.from(this.demands.get(family)?.values() ?? [], (head) => this.predicates.get(head) as Demand);
    const isNew = kinds.every(({ positions }) => positions.join() !== passed.join());
    return !isBounded && isNew && kinds.length >= MAX_ADORNMENTS ? all : passed;
  }

  /** One object for all the families of a recursive group. */
  private structuralBelow(family: Sym): Map<Sym, number[]> {
    const below = this.setting.relevance.below([family]);
    const key = [...below].sort().join();
    const structural = this.structural.get(key) ?? structuralPositions(this.terms, this.setting.clauses, below);
    this.structural.set(key, structural);
    return structural;
  }

  /** The demand for `atom` by its arguments at `positions`. The first of each kind calls up the family's rules. */
  private demandFor(atom: Term, positions: readonly number[], call: Call | undefined): Term {
    const { terms, setting } = this;
    const family = terms.head(atom);
    const kinds = this.demands.get(family) ?? new Map<string, Sym>();
    this.demands.set(family, kinds);
    const kind = call ? `${positions} for ${call.inputs}` : positions.join();
    let head = kinds.get(kind);
    if (head === undefined) {
      head = terms.freshLocal();
      kinds.set(kind, head);
      let blank = positions.length;
      const args = terms
        .args(atom)
        .map((_, i) => terms.variable(positions.includes(i) ? positions.indexOf(i) : blank++));
      const pattern = terms.app(family, args);
      const keeps = setting.relevance.hypothesesFor(family);
      const structural = keeps.size > 0 ? this.structuralBelow(family) : undefined;
      const isInPlace = setting.inPlace.has(family) || setting.inners.has(family);
      this.predicates.set(head, { kind: "demand", family, pattern, positions, isInPlace, keeps, structural });
      for (const clause of isInPlace ? [] : (setting.clauses.get(family) ?? [])) {
        this.agenda.push(() => this.emit(clause, call, this.demandFor(clause.head, positions, call)));
      }
    }
    return terms.app(
      head,
      positions.map((position) => terms.arg(atom, position)),
    );
  }
}

/** The part that knows most about `premise`, or no premises at all if none knows anything. */
function bestPart(terms: Terms, parts: readonly RulePremise[][], premise: Premise): RulePremise[] {
  const wanted = [...variablesIn(terms, [premise])];
  const score = (part: readonly RulePremise[]): number => {
    const known = variablesIn(terms, part);
    return wanted.filter((variable) => known.has(variable)).length;
  };
  return parts.reduce((best, part) => (score(part) > score(best) ? part : best), []);
}
