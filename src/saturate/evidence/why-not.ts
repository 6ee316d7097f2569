import { type Sequent, sequent } from "../../../indexing/subsumption.js";
import { type Clause, familyOfHypothesis, type Premise } from "../../../rules/subformulas.js";
import type { Signature } from "../../lf/signature.js";
import { substitute } from "../../terms/binders.js";
import { showTerm } from "../../terms/show.js";
import type { Term } from "../../terms/terms.js";
import { Inference } from "../calculus/inference.js";
import type { Closure } from "../closure.js";

/** A goal that has no answer. */
export interface Failure {
  readonly goal: string;
  /** The hypotheses in scope. */
  readonly context: readonly string[];
  /**
   * - `rules`: each rule that concludes it lacks a premise.
   * - `no-rule`: no clause or hypothesis concludes it.
   * - `repeated`: it appears earlier in the tree.
   * - `scope`: it has answers, but they mention a parameter where the rule above allows none.
   * - `elided`: the tree is cut here, to keep it short.
   */
  readonly reason: "rules" | "no-rule" | "repeated" | "scope" | "elided";
  readonly rules: readonly FailedRule[];
  /** How many more rules conclude it. */
  readonly otherRules?: number;
  /** For an elided goal: one that no rule concludes, so many steps below it. */
  readonly deepest?: { readonly goal: string; readonly steps: number };
}

export interface FailedRule {
  readonly rule: string;
  /** The furthest premise that it reached, from 1 and nearest the head first, and how many it has. */
  readonly premise: number;
  readonly premises: number;
  /** Some instances of that premise, and whether there are others. */
  readonly failures: readonly Failure[];
  readonly more: boolean;
}

const MAX_LINES = 24;
const MAX_DEPTH = 8;
const MAX_RULES = 8;
const MAX_INSTANCES = 3;
/** Bounds on the facts tried for one rule, and on the facts and rules tried before looking below a cut is given up. */
const MAX_JOINS = 20_000;
const MAX_EFFORT = 50_000;

/** How far a clause gets with a goal. It gets past all its premises only if the goal has an answer. */
interface Attempt {
  readonly clause: Clause;
  readonly reached: number;
  readonly goals: readonly Sequent[];
}

type Draft = { -readonly [K in keyof Failure]: Failure[K] };

/** Explains a refutation from the facts of its saturation, breadth first, so that the tree stays short and even. */
export function whyNot(signature: Signature, closure: Closure): Failure {
  return new Explanation(signature, closure).tree();
}

class Explanation {
  private readonly inference: Inference;
  private readonly seen = new Set<string>();
  private effort = 0;

  constructor(
    private readonly signature: Signature,
    private readonly closure: Closure,
  ) {
    this.inference = new Inference(closure.terms);
  }

  tree(): Failure {
    const { goal } = this.closure;
    const queue: { goal: Sequent; node: Draft; depth: number }[] = [];
    const enter = (goal: Sequent, depth: number): Draft => {
      const node: Draft = { ...this.show(goal), reason: "repeated", rules: [] };
      if (this.isNew(goal)) queue.push({ goal, node, depth });
      return node;
    };
    this.inference.begin(goal.names.length, false);
    const top = enter(this.subgoal(goal.premises[0]), 0);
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
      node.rules = attempts.slice(0, MAX_RULES).map(({ clause, reached, goals }) => ({
        rule: clause.name,
        premise: reached + 1,
        premises: clause.premises.length,
        failures: goals.slice(0, MAX_INSTANCES).map((one) => enter(one, depth + 1)),
        more: goals.length > MAX_INSTANCES,
      }));
      for (const { failures } of node.rules) lines += failures.length;
    }
    return top;
  }

  private isNew(goal: Sequent, seen = this.seen): boolean {
    return seen.size < seen.add(keyOf(goal)).size;
  }

  /** Depth first, to the first goal that nothing concludes. */
  private deepest(start: readonly Attempt[]): Failure["deepest"] {
    const seen = new Set(this.seen);
    const below = (attempts: readonly Attempt[], steps: number): { goal: Sequent; steps: number }[] =>
      attempts.flatMap(({ goals }) => goals.filter((goal) => this.isNew(goal, seen)).map((goal) => ({ goal, steps })));
    const pending = below(start, 1).reverse();
    for (let next = pending.pop(); next && this.effort < MAX_EFFORT; next = pending.pop()) {
      const attempts = this.attempts(next.goal);
      if (attempts.length === 0) return { goal: this.show(next.goal).goal, steps: next.steps };
      for (const one of below(attempts, next.steps + 1).reverse()) pending.push(one);
    }
    return undefined;
  }

  private attempts(goal: Sequent): Attempt[] {
    const { inference, closure } = this;
    // Goals can grow without end, and those with variables cost as much as they are large.
    if (goal.variables > 0) this.effort += closure.terms.depth(goal.atom);
    return (closure.subformulas.clauses.get(closure.terms.head(goal.atom)) ?? []).flatMap((clause) => {
      this.effort++;
      const attempt = inference.beginGuarded(clause.names.length, false, clause.head, goal) && this.attempt(clause);
      return attempt ? [attempt] : [];
    });
  }

  /** Solves the premises from the facts. Nothing, if the clause is that of a hypothesis which is not in scope. */
  private attempt(clause: Clause): Attempt | undefined {
    const { inference, closure } = this;
    const { premises, hypothesis } = clause;
    // Such a clause was never run, so the facts say nothing about its other premises.
    const unmet = premises.findIndex(({ atom }) => closure.unmet.has(atom));
    const goals = new Map<string, Sequent>();
    let reached = -1;
    let joins = 0;
    const solve = (at: number): boolean => {
      if (at > reached) goals.clear();
      reached = Math.max(reached, at);
      if (at === premises.length) return true;
      const premise = premises[at];
      if (at === reached && goals.size <= MAX_INSTANCES) {
        const goal = this.subgoal(premise);
        goals.set(keyOf(goal), goal);
      }
      const atom = inference.instance(premise.atom);
      const relation = closure.store.relations.get(closure.terms.head(atom));
      if (!relation || at === unmet) return false;
      // The search may stop only where the instances noted are known to have no answer.
      const next = (): boolean => solve(at + 1) || ++joins > MAX_JOINS;
      return relation
        .candidates(atom, relation.table.count)
        .some((number) => inference.use(premise, atom, relation.fact(number), next));
    };
    const start = (): boolean => solve(Math.max(0, unmet));
    if (hypothesis === undefined) start();
    else inference.assume(inference.instance(hypothesis), 0, start);
    this.effort += joins;
    return reached < 0 ? undefined : { clause, reached, goals: [...goals.values()] };
  }

  /** A premise as it now stands, with the hypotheses in scope that anything could ask for. */
  private subgoal(premise: Premise): Sequent {
    const { inference } = this;
    const { terms, unifier } = inference;
    const { clauses, labels } = this.closure.subformulas;
    const [conclusion, ...own] = [premise.atom, ...premise.hypotheses].map((term) => inference.scoped(term));
    unifier.startNumbering();
    const atom = unifier.renumber(conclusion, inference.frame);
    const context = [
      ...terms.args(inference.available).map((one) => unifier.renumber(one, inference.availableFrame)),
      ...own
        .filter((one) => clauses.has(familyOfHypothesis(terms, labels, one)))
        .map((one) => unifier.renumber(one, inference.frame)),
    ];
    return sequent(terms, atom, unifier.numbered.length, terms.emptySet, terms.set(context));
  }

  private show({ atom, available, variables }: Sequent): Pick<Failure, "goal" | "context"> {
    const { terms, subformulas } = this.closure;
    const text = (term: Term): string => showTerm(terms, this.signature, term, (head) => subformulas.names.get(head));
    const assumption = (hypothesis: Term): string => {
      const label = terms.head(hypothesis);
      const own = subformulas.clauses.get(subformulas.labels.get(label) ?? label) ?? [];
      const clause =
        subformulas.labels.has(label) && own.find((one) => one.hypothesis && terms.head(one.hypothesis) === label);
      if (!clause) return text(hypothesis);
      // The first variables of a label's clause are the label's arguments.
      const args = terms.args(hypothesis);
      const value = (variable: number): Term => args[variable] ?? terms.variable(variables + variable - args.length);
      const premises = clause.premises.map((one) =>
        one.hypotheses.length > 0 ? "(…)" : text(substitute(terms, one.atom, value)),
      );
      return `(${[text(substitute(terms, clause.head, value)), ...premises].join(" <- ")})`;
    };
    return { goal: text(atom), context: terms.args(available).map(assumption) };
  }
}

function keyOf({ atom, available }: Sequent): string {
  return `${atom} ${available}`;
}
