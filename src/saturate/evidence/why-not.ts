import { type Clause, familyOfHypothesis, type Premise } from "../../../rules/subformulas.js";
import type { Signature } from "../../lf/signature.js";
import type { Wording } from "../../search/wording.js";
import { substitute } from "../../terms/binders.js";
import { indexOf, kindOf, PARAMETER, VARIABLE } from "../../terms/symbol.js";
import { NONE, type Term } from "../../terms/terms.js";
import { Discharge } from "../calculus/discharge.js";
import { Inference } from "../calculus/inference.js";
import { type BuiltInFailure, BuiltInPremises, type Describe, Unexplained } from "./built-ins.js";
import { type Named, Naming } from "./naming.js";
import type { Refutation } from "./refutation.js";

/** A goal that has no answer. */
export interface Failure {
  readonly goal: string;
  /** The hypotheses in scope. */
  readonly context: readonly string[];
  /** The linear ones that it could use, such as `3 × coin`. Only a linear search has them. */
  readonly resources?: readonly string[];
  /**
   * - `rules`: each rule that concludes it lacks a premise.
   * - `no-rule`: no clause or hypothesis concludes it.
   * - `missing`: in a linear search, only a hypothesis could prove it, and none is at hand.
   * - `hidden`: one is at hand, but it is linear and the premise is unrestricted.
   * - `repeated`: it appears earlier in the tree.
   * - `scope`: it has answers, but they mention a parameter where the rule above allows none.
   * - `elided`: the tree is cut here, to keep it short.
   * - `false`: it is a comparison or an equation that does not hold.
   * - `undefined`: it divides by zero.
   * - `blocked`: it is a `not`, and `found` has an answer to its atom.
   * - `total`: it is an aggregate, and `found` has its true value.
   * - `best`: it is of a family with `%min` or `%max`, and `found` has some facts with the best values.
   * - `empty`: it asks for a least or a greatest value, and there is none at all.
   */
  readonly reason:
    | "rules"
    | "no-rule"
    | "missing"
    | "hidden"
    | "repeated"
    | "scope"
    | "elided"
    | BuiltInFailure["reason"];
  readonly found?: readonly string[];
  readonly rules: readonly FailedRule[];
  /** How many more rules conclude it. */
  readonly otherRules?: number;
  /** For an elided goal: one that no rule concludes, so many steps below it. */
  readonly deepest?: { readonly goal: string; readonly steps: number };
}

export interface FailedRule {
  readonly rule: string;
  /**
   * The furthest premise that it reached, from 1 and nearest the head first, and how many it has. It is 0 if an
   * expression in an atom has another value than the one required, or none.
   */
  readonly premise: number;
  readonly premises: number;
  /** Some instances of that premise, and whether there are others. */
  readonly failures: readonly Failure[];
  readonly more: boolean;
  /** In place of failures: the resources that it leaves unused, or that only one side of its `&` uses. */
  readonly leftOver?: readonly string[];
  readonly unshared?: readonly string[];
}

const MAX_LINES = 24;
const MAX_DEPTH = 8;
const MAX_RULES = 8;
const MAX_INSTANCES = 3;
/** Bounds on the facts tried for one rule, and on the facts and rules tried before looking below a cut is given up. */
const MAX_JOINS = 20_000;
const MAX_EFFORT = 50_000;

/** An atom, and the set of the hypotheses in scope. */
interface Subgoal {
  readonly atom: Term;
  readonly context: Term;
  readonly names: Named;
}

/** How far a clause gets with a goal. It gets past all its premises only if the goal has an answer. */
interface Attempt {
  readonly clause: Clause;
  /** The premise or the condition at which it is stuck, and whether it solved any premise before that. */
  readonly obstacle: Premise | Term;
  readonly hasBegun: boolean;
  readonly goals: readonly (Subgoal | BuiltInFailure)[];
}

type Draft = { -readonly [K in keyof Failure]: Failure[K] };

/**
 * Explains a refutation from the facts of its saturation, breadth first, so that the tree stays short and even. It gives
 * the reason if it cannot. `text` is the goal as it was written.
 */
export function whyNot(signature: Signature, text: string, refutation: Refutation, wording: Wording): Failure | string {
  try {
    return new Explanation(signature, refutation, wording).tree(text);
  } catch (error) {
    if (error instanceof Unexplained) return error.message;
    throw error;
  }
}

class Explanation {
  private readonly inference: Inference;
  private readonly naming: Naming;
  private readonly builtIns: BuiltInPremises;
  private readonly seen = new Set<string>();
  private effort = 0;

  constructor(
    signature: Signature,
    private readonly refutation: Refutation,
    private readonly wording: Wording,
  ) {
    this.inference = new Inference(refutation.terms);
    this.naming = new Naming(signature, wording, this.inference, refutation.search.target.goal.type);
    this.builtIns = new BuiltInPremises(this.inference, refutation);
  }

  tree(text: string): Failure {
    const { goal } = this.refutation;
    const queue: { goal: Subgoal; node: Draft; depth: number }[] = [];
    const enter = (goal: Subgoal | BuiltInFailure, depth: number): Draft => {
      if ("reason" in goal) return { ...goal, context: [], rules: [] };
      const node: Draft = { ...this.show(goal), reason: "repeated", rules: [] };
      if (this.isNew(goal)) queue.push({ goal, node, depth });
      return node;
    };
    const failed = ({ clause, obstacle, goals }: Attempt, depth: number): FailedRule => ({
      rule: clause.name,
      ...this.builtIns.placeOf(clause, obstacle),
      failures: goals.slice(0, MAX_INSTANCES).map((one) => enter(one, depth + 1)),
      more: goals.length > MAX_INSTANCES,
    });
    this.inference.begin(goal.names.length);
    const names = { variables: [], parameters: [] };
    const isPlain = goal.conditions.length === 0 && !this.builtIns.innerOf(goal.premises[0]);
    const first = isPlain ? undefined : this.attempt(goal, [], names);
    if (first?.goals.length === 0) throw new Unexplained("a condition of the goal does not hold for all parameters");
    const top: Draft = first?.hasBegun
      ? { goal: text, context: [], reason: "rules", rules: [{ ...failed(first, 0), rule: "it" }] }
      : enter(first?.goals[0] ?? this.subgoal(goal, goal.premises[0], [], names), 0);
    let lines = 0;
    for (const { goal, node, depth } of queue) {
      const attempts = this.attempts(goal);
      if (attempts.length === 0) node.reason = "no-rule";
      else if (attempts.some(({ goals }) => goals.length === 0)) node.reason = "scope";
      else if (lines >= MAX_LINES || depth >= MAX_DEPTH) node.reason = "elided";
      else node.reason = "rules";
      if (node.reason === "elided") node.deepest = this.deepest(attempts);
      if (node.reason !== "rules") continue;
      node.otherRules = Math.max(0, attempts.length - MAX_RULES) || undefined;
      node.rules = attempts.slice(0, MAX_RULES).map((attempt) => failed(attempt, depth));
      for (const { failures } of node.rules) lines += failures.length;
    }
    return top;
  }

  private isNew(goal: Subgoal, seen = this.seen): boolean {
    return seen.size < seen.add(keyOf(goal)).size;
  }

  /** Depth first, to the first goal that nothing concludes. */
  private deepest(start: readonly Attempt[]): Failure["deepest"] {
    const seen = new Set(this.seen);
    const below = (attempts: readonly Attempt[], steps: number): { goal: Subgoal; steps: number }[] =>
      attempts.flatMap(({ goals }) =>
        goals.flatMap((goal) => ("atom" in goal && this.isNew(goal, seen) ? { goal, steps } : [])),
      );
    const pending = below(start, 1).reverse();
    for (let next = pending.pop(); next && this.effort < MAX_EFFORT; next = pending.pop()) {
      const attempts = this.attempts(next.goal);
      if (attempts.length === 0) return { goal: this.show(next.goal).goal, steps: next.steps };
      for (const one of below(attempts, next.steps + 1).reverse()) pending.push(one);
    }
    return undefined;
  }

  private attempts(goal: Subgoal): Attempt[] {
    const { inference, refutation } = this;
    const { terms } = refutation;
    const parameters = Math.max(terms.parameters(goal.atom), terms.parameters(goal.context));
    // Goals can grow without end, and those with variables cost as much as they are large.
    const variables = goal.names.variables.length;
    if (variables > 0) this.effort += terms.depth(goal.atom);
    this.effort += variables + parameters;
    return (refutation.subformulas.clauses.get(terms.head(goal.atom)) ?? []).flatMap((clause) => {
      this.effort++;
      inference.begin(clause.names.length, parameters, variables);
      const fits = inference.unifier.unify(clause.head, inference.frame, goal.atom, 0);
      const attempt = fits && this.attempt(clause, terms.args(goal.context), goal.names);
      return attempt ? [attempt] : [];
    });
  }

  /**
   * Solves the premises from the facts, each time the first that the saturation asked for. Nothing, if the clause is that
   * of a hypothesis which is not in scope.
   */
  private attempt(clause: Clause, context: readonly Term[], names: Named): Attempt | undefined {
    const { inference, refutation, builtIns } = this;
    const { premises, hypothesis } = clause;
    // Such a clause was never run, so the facts say nothing about its other premises.
    const unmet = premises.findIndex(({ atom }) => refutation.unmet.has(atom));
    const goals = new Map<string, Subgoal | BuiltInFailure>();
    const describe = this.describer(clause, names);
    let fewest = Number.POSITIVE_INFINITY;
    let obstacle: Attempt["obstacle"] = NONE;
    let joins = 0;
    const note = (left: number, part: Attempt["obstacle"], failure?: () => Subgoal | BuiltInFailure): void => {
      if (left < fewest) {
        goals.clear();
        [fewest, obstacle] = [left, part];
      }
      const goal = left === fewest && part === obstacle && goals.size <= MAX_INSTANCES ? failure?.() : undefined;
      if (goal) goals.set("atom" in goal ? keyOf(goal) : goal.goal, goal);
    };
    const solve = (left: readonly number[]): boolean => {
      const broken = builtIns.broken(clause);
      // A condition counts as half a premise.
      if (broken) note(left.length + 0.5, broken, () => builtIns.conditionFailure(broken, describe));
      else if (left.length === 0) note(0, NONE);
      if (broken || left.length === 0) return !broken;
      const at = unmet < 0 ? this.choose(clause, left, context) : unmet;
      const premise = premises[at];
      // The search may stop only where the instances noted are known to have no answer.
      const next = (): boolean => solve(left.filter((other) => other !== at)) || ++joins > MAX_JOINS;
      if (builtIns.innerOf(premise)) {
        const outcome = builtIns.answers(premise, next);
        if (outcome === undefined) note(left.length, premise, () => builtIns.innerFailure(premise, describe));
        return outcome ?? false;
      }
      note(left.length, premise, () => this.subgoal(clause, premise, context, names));
      return at !== unmet && refutation.answers(inference, premise, context, next);
    };
    const start = (): boolean => solve(unmet < 0 ? [...premises.keys()] : [unmet]);
    if (hypothesis === undefined) {
      start();
    } else {
      const used = refutation.terms.set([hypothesis]);
      new Discharge(inference).each({ used, frame: inference.frame, assumed: context, open: false }, start);
    }
    this.effort += joins;
    if (fewest === Number.POSITIVE_INFINITY) return undefined;
    return { clause, obstacle, hasBegun: fewest < premises.length, goals: [...goals.values()] };
  }

  /** Of the premises that are `left`, the first that the saturation asked for, or else an inner goal. */
  private choose({ name, premises }: Clause, left: readonly number[], context: readonly Term[]): number {
    const { inference, refutation, builtIns } = this;
    const isPlain = refutation.search.signature.notations.size === 0;
    const isCovered = (at: number): boolean =>
      !builtIns.innerOf(premises[at]) &&
      ((isPlain && left.length === 1) || refutation.covers(inference, premises[at], context));
    const at = left.find(isCovered) ?? left.find((one) => builtIns.isReady(premises[one]));
    if (at !== undefined || isPlain) return at ?? left[0];
    throw new Unexplained(`the premises of ${name} were asked only together with conditions that had to wait`);
  }

  private describer(clause: Clause, above: Named): Describe {
    return (whole) => {
      const { atom, names } = this.subgoal(clause, { atom: whole, hypotheses: [] }, [], above);
      const text = (part: Term, locals: readonly string[] = []): string =>
        this.text(part, { ...names, variables: [...names.variables, ...locals] });
      return { term: atom, text };
    };
  }

  /** A premise as it now stands, with the hypotheses in scope that anything could ask for. */
  private subgoal(clause: Clause, premise: Premise, inScope: readonly Term[], above: Named): Subgoal {
    const { inference } = this;
    const { terms, unifier } = inference;
    const { clauses, labels } = this.refutation.subformulas;
    const [conclusion, ...own] = [premise.atom, ...premise.hypotheses].map((term) => inference.scoped(term));
    unifier.startNumbering();
    const atom = unifier.renumber(conclusion, inference.frame);
    const context = [
      ...inScope.map((one) => unifier.renumber(one, 0)),
      ...own
        .filter((one) => clauses.has(familyOfHypothesis(terms, labels, one)))
        .map((one) => unifier.renumber(one, inference.frame)),
    ];
    return { atom, context: terms.set(context), names: this.naming.of(above, clause, premise) };
  }

  private text(term: Term, { variables, parameters }: Named): string {
    return this.wording.text(term, (head) => {
      if (kindOf(head) === VARIABLE) return variables[indexOf(head)];
      return kindOf(head) === PARAMETER ? parameters[indexOf(head)] : this.refutation.subformulas.names.get(head);
    });
  }

  private show({ atom, context, names }: Subgoal): Pick<Failure, "goal" | "context"> {
    const { terms, subformulas } = this.refutation;
    const text = (term: Term, variables = names.variables): string => this.text(term, { ...names, variables });
    const assumption = (hypothesis: Term): string => {
      const label = terms.head(hypothesis);
      const own = subformulas.clauses.get(subformulas.labels.get(label) ?? label) ?? [];
      const clause =
        subformulas.labels.has(label) && own.find((one) => one.hypothesis && terms.head(one.hypothesis) === label);
      if (!clause) return text(hypothesis);
      // The first variables of a label's clause are the label's arguments.
      const args = terms.args(hypothesis);
      const value = (variable: number): Term =>
        args[variable] ?? terms.variable(names.variables.length + variable - args.length);
      const locals = clause.names.slice(args.length).map((name) => name || "x");
      const all = [...names.variables, ...locals];
      const premises = clause.premises.map((one) =>
        one.hypotheses.length > 0 ? "(…)" : text(substitute(terms, one.atom, value), all),
      );
      return `(${locals.map((name) => `{${name}} `).join("")}${[text(substitute(terms, clause.head, value), all), ...premises].join(" <- ")})`;
    };
    return { goal: text(atom), context: terms.args(context).map(assumption) };
  }
}

function keyOf({ atom, context }: Subgoal): string {
  return `${atom} ${context}`;
}
