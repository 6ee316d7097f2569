import { isVariable, variablesOf } from "../../src/terms/inspect.js";
import { indexOf, type Sym } from "../../src/terms/symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "../../src/terms/terms.js";
import { derivedRule } from "../derived.js";
import {
  atomic,
  connectedParts,
  cut,
  type Predicate,
  type Rule,
  type RulePremise,
  variablesIn,
  withPatternHead,
} from "../rule.js";
import { structuralPositions } from "../structural.js";
import { type Clause, familyOfHypothesis, type Premise, parametersIn } from "../subformulas.js";
import type { Relevance } from "./relevance.js";

/** What the rewrite knows of the clauses. */
export interface Setting {
  readonly clauses: ReadonlyMap<Sym, readonly Clause[]>;
  readonly labels: ReadonlyMap<Sym, Sym>;
  readonly relevance: Relevance;
  /** Families whose demands may be generalised freely, because even no demand at all would be finite. */
  readonly bounded: ReadonlyMap<Sym, ReadonlySet<Sym>>;
  /** Families to saturate without demand, and families never to. */
  readonly forward: ReadonlySet<Sym>;
  readonly backward: ReadonlySet<Sym>;
  /** Whether a family of unit clauses with variables is demanded too, so as to give ground instances of them. */
  readonly guardsUnits: boolean;
}

/**
 * Guards each rule with a demand for its conclusion, and passes the demand on to its premises.
 *
 *     path X Z <- edge X Y <- path Y Z          asked as  path a Z
 * becomes
 *     ?path a _
 *     path.1 Y X <- ?path X _ <- edge X Y
 *     ?path Y _  <- path.1 Y X
 *     path X Z   <- path.1 Y X <- path Y Z
 *
 * A demand leaves out the arguments that are certainly unconstrained; the others are terms, and may hold
 * variables. A family that is certain to be wanted whole needs no demand, and gets none.
 */
export function withDemand(terms: Terms, goal: Clause, setting: Setting): Rewrite {
  let forward = setting.forward;
  for (;;) {
    const rewrite = new Rewrite(terms, goal, { ...setting, forward });
    if (rewrite.wantedWhole.size === 0) return rewrite;
    forward = new Set([...forward, ...rewrite.wantedWhole]);
  }
}

/** A family with this many kinds of demand passes all its arguments in any further ones. */
const MAX_ADORNMENTS = 12;

export class Rewrite {
  readonly predicates = new Map<Sym, Predicate>();
  /** Families found to be wanted whole only after they had been given a demand. */
  readonly wantedWhole = new Set<Sym>();
  /** All but the goal's own. */
  private readonly rules: Rule[] = [];
  private readonly demands = new Map<Sym, Map<string, Sym>>();
  private readonly structural = new Map<Sym, Map<Sym, number[]>>();
  /** The families whose clauses are to be guarded. */
  private readonly derived: ReadonlySet<Sym>;
  private readonly forward: Set<Sym>;
  private readonly unguarded = new Set<Sym>();
  private readonly agenda: (() => void)[] = [];
  /** Whether parameters can get into demands and facts. */
  private readonly nominal: boolean;
  private readonly goalKind: string;

  constructor(
    private readonly terms: Terms,
    goal: Clause,
    private readonly setting: Setting,
  ) {
    const all = [goal, ...[...setting.clauses.values()].flat()];
    this.nominal = all.some((clause) =>
      clause.premises.some((premise) => parametersIn(terms, this.strengthened(premise)) > 0),
    );
    const narrowed = all.filter(({ premises, hypothesis }) => setting.guardsUnits || premises.length > 0 || hypothesis);
    this.derived = new Set(narrowed.map(({ head }) => terms.head(head)));
    // A rule with no guard cannot say what is in scope, so under a binder it can make no demand.
    const scoped = [...setting.forward].filter((family) => this.isScoped(family));
    this.forward = new Set([...setting.forward, ...setting.relevance.below(scoped)]);
    this.goalKind = this.kindOf(goal);
    this.rulesFor(goal);
    for (const task of this.agenda) task();
  }

  /** Whether it also serves another goal with the same live clauses. Neither goal may have hypotheses. */
  suits(goal: Clause): boolean {
    return this.kindOf(goal) === this.goalKind;
  }

  /** The whole program for a goal that it suits. */
  rulesFor(goal: Clause): Rule[] {
    const common = this.rules.length;
    this.pass(derivedRule(goal));
    return [...this.rules.splice(common), ...this.rules];
  }

  private kindOf(goal: Clause): string {
    return this.passedPositions(derivedRule(goal), [], this.strengthened(goal.premises[0])).join();
  }

  /** Whether a fact of this family may rest on something in scope: a parameter or a hypothesis. */
  private isScoped(family: Sym): boolean {
    return this.nominal || this.setting.relevance.hypothesesFor(family).size > 0;
  }

  private strengthened<P extends Premise>(premise: P): P {
    const { terms, setting } = this;
    if (premise.hypotheses.length === 0) return premise;
    const usable = setting.relevance.hypothesesFor(terms.head(premise.atom));
    const hypotheses = premise.hypotheses.filter((one) => usable.has(familyOfHypothesis(terms, setting.labels, one)));
    return { ...premise, hypotheses };
  }

  /** Emits `start`, cut into prefixes where needed, with a rule to demand each premise from those before it. */
  private pass(start: Rule): void {
    const { terms } = this;
    const family = terms.head(start.clause.head);
    // Renaming a fact and matching its context happen against a guard, one fact at a time.
    const stepwise = start.guarded && this.isScoped(family);
    let rule: Rule = { ...start, premises: start.premises.map((premise) => this.strengthened(premise)) };
    for (let at = rule.guarded ? 1 : 0; at < rule.premises.length; at++) {
      const premise = rule.premises[at];
      const callee = terms.head(premise.atom);
      const demanded = this.needsDemand(callee);
      // A demand made from unrelated premises is a cross product. Where any demand is safe, one of them makes it.
      const mayLoosen = demanded && !stepwise && at > 1 && this.setting.bounded.has(callee);
      const parts = mayLoosen ? connectedParts(terms, rule.premises.slice(0, at)) : [];
      const loosely = parts.length > 1;
      const isLong = at > 1 || (rule.guarded && (rule.assumes !== NONE || rule.equations.length > 0));
      if (isLong && (stepwise || (demanded && !loosely))) {
        const [first, rest] = cut(terms, rule, at, this.predicates);
        this.rules.push(first);
        rule = rest;
        at = 1;
      }
      if (!demanded) this.saturate(callee);
      else if (loosely) this.demand(rule, bestPart(terms, parts, premise), premise);
      else this.demand(rule, rule.premises.slice(0, at), premise);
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
    for (const clause of this.setting.clauses.get(family) ?? []) this.agenda.push(() => this.pass(derivedRule(clause)));
  }

  private demand(rule: Rule, body: readonly RulePremise[], premise: Premise): void {
    const { terms } = this;
    const family = terms.head(premise.atom);
    const positions = this.passedPositions(rule, body, premise);
    if (positions.length === 0 && body.length === 0 && !this.isScoped(family) && !this.setting.backward.has(family)) {
      if (this.demands.has(family)) this.wantedWhole.add(family);
      this.forward.add(family);
      this.saturate(family);
      return;
    }
    const atom = this.demandFor(premise.atom, positions);
    if (premise.hypotheses.length === 0 && body.some((other) => other.atom === atom)) return;
    const guarded = rule.guarded && body[0] === rule.premises[0];
    this.rules.push({ ...rule, conclusion: { atom, hypotheses: premise.hypotheses }, premises: body, guarded });
  }

  private passedPositions(rule: Rule, body: readonly Premise[], premise: Premise): number[] {
    const { terms } = this;
    const family = terms.head(premise.atom);
    const args = terms.args(premise.atom);
    const known = variablesIn(terms, body);
    const group = this.setting.bounded.get(family);
    const isPassed = (arg: Term, position: number): boolean => {
      // Building a term for a recursive call could go on for ever, where the facts themselves do not.
      if (!isVariable(terms, arg)) return !terms.has(arg, VARIABLES) || !group?.has(terms.head(rule.clause.head));
      const variable = indexOf(terms.head(arg));
      // Even an unbound variable is constrained by a parameter that it may not mention.
      if (known.has(variable) || parametersIn(terms, premise) > 0) return true;
      const others = [...args.filter((_, i) => i !== position), ...premise.hypotheses];
      return !group && others.some((other) => variablesOf(terms, other).has(variable));
    };
    const all = args.map((_, position) => position);
    const passed = all.filter((position) => isPassed(args[position], position));
    const kinds = this.demands.get(family);
    return !group && kinds && kinds.size >= MAX_ADORNMENTS && !kinds.has(passed.join()) ? all : passed;
  }

  private structuralBelow(family: Sym, passed: readonly number[]): Map<Sym, number[]> | undefined {
    const { clauses, relevance } = this.setting;
    const structural =
      this.structural.get(family) ?? structuralPositions(this.terms, clauses, relevance.below([family]));
    this.structural.set(family, structural);
    return structural.get(family)?.every((position) => passed.includes(position)) ? structural : undefined;
  }

  /** The demand for `atom` by its arguments at `positions`. The first of each kind calls up the family's rules. */
  private demandFor(atom: Term, positions: readonly number[]): Term {
    const { terms, setting } = this;
    const family = terms.head(atom);
    const kinds = this.demands.get(family) ?? new Map<string, Sym>();
    this.demands.set(family, kinds);
    let head = kinds.get(positions.join());
    if (head === undefined) {
      head = terms.freshLocal();
      kinds.set(positions.join(), head);
      let blank = positions.length;
      const args = terms
        .args(atom)
        .map((_, i) => terms.variable(positions.includes(i) ? positions.indexOf(i) : blank++));
      const pattern = terms.app(family, args);
      const keeps = setting.relevance.hypothesesFor(family);
      const structural = this.nominal && keeps.size > 0 ? this.structuralBelow(family, positions) : undefined;
      this.predicates.set(head, { kind: "demand", family, pattern, positions, keeps, structural });
      for (const clause of setting.clauses.get(family) ?? []) {
        this.agenda.push(() => {
          const rule = this.nominal ? withPatternHead(terms, derivedRule(clause)) : derivedRule(clause);
          const guard = atomic(this.demandFor(rule.conclusion.atom, positions));
          this.pass({ ...rule, premises: [guard, ...rule.premises], guarded: true, open: false });
        });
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
