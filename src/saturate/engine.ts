import { type Compilation, forLoop } from "../../rules/compile.js";
import { hasContexts, type Program } from "../../rules/rule.js";
import type { Assumption, Clause } from "../../rules/subformulas.js";
import type { Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { CutOff, Engine, InverseOptions, Solution } from "../search/engine.js";
import { toSolution } from "../search/solution.js";
import { abstract, replaceHeads, substitute } from "../terms/binders.js";
import { treeSize } from "../terms/inspect.js";
import { PARAMETER, sym } from "../terms/symbol.js";
import type { Term, Terms } from "../terms/terms.js";
import { Replay } from "./evidence/replay.js";
import { Saturation } from "./saturation.js";
import type { Relation } from "./store/relation.js";
import { Store } from "./store/store.js";

/** A goal, as a clause of the program. See `Subformulas`. */
export interface Target {
  readonly goal: Goal;
  readonly clause: Clause;
  readonly assumed: readonly Assumption[];
  /** It has all the clauses that the goal can reach, live or not: what a refutation has to account for. */
  readonly compilation?: Compilation;
}

/** Starts to saturate `program`. The rule of a goal that would only copy a relation is left out. */
export function saturationOf(
  terms: Terms,
  program: Program,
  goals: readonly Clause[],
  options: InverseOptions,
): Saturation {
  const loop = options.loop ?? "rules";
  const copies = new Set(goals.filter((goal) => onlyCopies(terms, program, goal)));
  const whole = forLoop(terms, program, loop);
  const runnable = { ...whole, rules: whole.rules.filter(({ clause }) => !copies.has(clause)) };
  return new Saturation(new Store(terms, runnable, options.maxDepth ?? Number.POSITIVE_INFINITY), loop);
}

function onlyCopies(terms: Terms, program: Program, { head, premises }: Clause): boolean {
  const [{ atom, hypotheses }] = premises;
  const isWhole = terms.arity(atom) > 0 && terms.app(terms.head(head), terms.args(atom)) === head;
  const isDemanded = [...program.predicates.values()].some(
    (other) => other.kind === "demand" && other.family === terms.head(atom),
  );
  return isWhole && hypotheses.length === 0 && !isDemanded && !hasContexts(program);
}

/** The answers to one goal, as a saturation finds them. */
export class InverseEngine implements Engine {
  readonly answers: Relation;
  private readonly store: Store;
  private readonly sizes = new Map<Term, number>();
  private replay: Replay | undefined;

  constructor(
    private readonly signature: Signature,
    readonly target: Target,
    protected readonly saturation: Saturation,
  ) {
    this.store = saturation.store;
    const { head, premises } = target.clause;
    const hasRule = this.store.relations.has(this.store.terms.head(head));
    this.answers = this.store.relationOf(hasRule ? head : premises[0].atom);
  }

  advance(work: number, wanted: number): boolean {
    const { answers } = this;
    answers.wanted = Math.min(wanted, 2 ** 30);
    const ended = this.saturation.advance(work, answers);
    answers.wanted = 2 ** 30;
    return ended || this.isSettled;
  }

  /** An answer that leaves every variable free, as any answer to a closed goal does, subsumes all others. */
  get isSettled(): boolean {
    return this.answers.isFull;
  }

  /** The store, once it is closed under its rules with nothing dropped. */
  get saturated(): Store | undefined {
    return this.saturation.ended && this.store.tally.tooDeep === 0 ? this.store : undefined;
  }

  get spent(): number {
    return Math.floor(this.store.tally.spent);
  }

  get found(): number {
    return this.answers.table.count;
  }

  get count(): number {
    return this.answers.live;
  }

  get unconditional(): number {
    return this.answers.live - this.answers.conditional;
  }

  get facts(): number {
    return this.store.tally.kept - this.store.tally.backwardSubsumed;
  }

  get cutOffs(): CutOff[] {
    const { tally, maxDepth } = this.store;
    if (tally.tooDeep === 0 || this.isSettled) return [];
    return [{ kind: "depth", message: `terms nested deeper than ${maxDepth} were dropped` }];
  }

  isLive(answer: number): boolean {
    return this.answers.isLive(answer);
  }

  sizeOf(answer: number): number {
    return treeSize(this.store.terms, this.answers.fact(answer).atom, this.sizes) - 1;
  }

  solution(answer: number, withProof: boolean): Solution {
    const { terms } = this.store;
    const { goal } = this.target;
    const fact = this.answers.fact(answer);
    const constraints = terms.args(fact.constraints);
    if (!withProof || constraints.length > 0) {
      return toSolution(terms, this.signature, goal, { values: terms.args(fact.atom), constraints });
    }
    this.replay ??= new Replay(this.store, this.target.assumed);
    const frozen = Array.from({ length: fact.variables }, () => (this.replay as Replay).constant());
    const atom = substitute(terms, fact.atom, (variable) => frozen[variable]);
    const proof = this.generalise(this.replay.prove(atom, { relation: this.answers, number: answer }));
    return toSolution(terms, this.signature, goal, { values: terms.args(atom), constraints, proof });
  }

  /** Puts a closed goal's binders back around its proof. */
  private generalise(proof: Term): Term {
    const { terms } = this.store;
    const { assumed } = this.target;
    if (assumed.length === 0) return proof;
    const parameters = new Map(assumed.map(({ constant }, i) => [constant, sym(PARAMETER, i)]));
    return abstract(
      terms,
      replaceHeads(terms, proof, (head) => parameters.get(head)),
      0,
      assumed.length,
    );
  }

  stats(): Record<string, number> {
    const { tally, relations, rules } = this.store;
    const { unifier, rounds } = this.saturation;
    const held = { fact: 0, demand: 0, prefix: 0 };
    for (const relation of relations.values()) held[relation.predicate.kind] += relation.live;
    if (this.answers.head === this.store.terms.head(this.target.clause.head)) held.fact -= this.answers.live;
    return {
      facts: held.fact,
      demands: held.demand,
      partialRules: held.prefix,
      forwardSubsumed: tally.forwardSubsumed,
      backwardSubsumed: tally.backwardSubsumed,
      rules: rules.length,
      rounds,
      unifications: tally.unifications + unifier.unifications,
      failedUnifications: tally.failedUnifications + unifier.failedUnifications,
    };
  }
}

/** One of several goals that share a saturation. It goes on to the end, for the others' sake. */
export class SharedEngine extends InverseEngine {
  override advance(work: number): boolean {
    return this.saturation.advance(work);
  }

  override get isSettled(): boolean {
    return false;
  }
}
