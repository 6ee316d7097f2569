import type { Sequent } from "../../indexing/subsumption.js";
import type { Compilation } from "../../rules/compile.js";
import { familiesInPlace } from "../../rules/rule.js";
import type { Assumption, Clause } from "../../rules/subformulas.js";
import type { Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { CutOff, Engine, Leaf, Method, RawSolution, Solution } from "../search/engine.js";
import { toSolution } from "../search/solution.js";
import type { Trace } from "../search/trace.js";
import { substitute } from "../terms/binders.js";
import { treeSize } from "../terms/inspect.js";
import { literalIn } from "../terms/literals.js";
import { CONSTANT, indexOf, kindOf, type Sym } from "../terms/symbol.js";
import type { Term, Terms } from "../terms/terms.js";
import { Proofs } from "./evidence/proofs.js";
import { Replay } from "./evidence/replay.js";
import { TrackedReplay } from "./evidence/replay-tracked.js";
import { traceOf } from "./evidence/trace.js";
import type { Saturation } from "./saturation.js";
import type { Relation } from "./store/relation.js";
import type { Store } from "./store/store.js";

/** A goal, as a clause of the program. See `Subformulas`. */
export interface Target {
  readonly goal: Goal;
  readonly clause: Clause;
  readonly assumed: readonly Assumption[];
  /** It has all the clauses that the goal can reach, live or not: what a refutation has to account for. */
  readonly compilation?: Compilation;
}

/** The answers to one goal, as a saturation finds them. */
export class InverseEngine implements Engine {
  readonly answers: Relation;
  private readonly store: Store;
  private readonly sizes = new Map<Term, number>();
  private proofs: Proofs | undefined;

  constructor(
    readonly signature: Signature,
    readonly target: Target,
    readonly saturation: Saturation,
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

  /** The saturation, once its store is closed under all the clauses, with nothing dropped or solved in place. */
  get saturated(): Saturation | undefined {
    const { ended, solver, doubts } = this.saturation;
    return ended && !solver && doubts.length + this.store.tally.tooDeep === 0 ? this.saturation : undefined;
  }

  get method(): Method {
    const inPlace = familiesInPlace(this.store.program).map((family) => this.signature.constant(indexOf(family)).name);
    return { inPlace, decidedBy: "saturation" };
  }

  get spent(): number {
    return Math.floor(this.store.tally.spent);
  }

  get found(): number {
    return this.answers.count;
  }

  get count(): number {
    return this.answers.live;
  }

  get unconditional(): number {
    return this.answers.live - this.answers.conditional;
  }

  get facts(): number {
    return this.store.tally.kept - this.store.tally.backwardSubsumed + (this.saturation.oracle?.facts ?? 0);
  }

  get cutOffs(): CutOff[] {
    const { tally, maxDepth } = this.store;
    if (this.isSettled) return [];
    const inner = this.saturation.doubts.map((message): CutOff => ({ kind: "inner", message }));
    if (tally.tooDeep === 0) return inner;
    return [{ kind: "depth", message: `terms nested deeper than ${maxDepth} were dropped` }, ...inner];
  }

  takeDividers(): Sym[] {
    return this.store.terms.takeDividers();
  }

  isLive(answer: number): boolean {
    return this.answers.isLive(answer);
  }

  /** An answer as a fact of the goal's relation. */
  answer(number: number): Sequent {
    return this.answers.fact(number);
  }

  leaf(answer: number, place: number): Leaf | undefined {
    const { terms } = this.store;
    const { table, arity } = this.answers;
    if (table.isGap(answer)) return undefined;
    const term = table.cells[answer * arity + place] as Term;
    if (kindOf(terms.head(term)) === CONSTANT && terms.arity(term) === 0) return indexOf(terms.head(term));
    const literal = literalIn(terms, term);
    return literal === undefined ? undefined : { literal };
  }

  sizeOf(answer: number): number {
    return treeSize(this.store.terms, this.answers.fact(answer).atom, this.sizes) - 1;
  }

  solution(answer: number, withProof: boolean): Solution {
    const { store, signature, answers } = this;
    const { terms } = store;
    const { goal } = this.target;
    const fact = answers.fact(answer);
    const constraints = terms.args(fact.constraints);
    if (!withProof || !store.keepsReasons || constraints.length > 0) {
      return toSolution(terms, signature, goal, { values: terms.args(fact.atom), constraints });
    }
    const { atom, proof } = this.proved(answer);
    return toSolution(terms, signature, goal, { values: terms.args(atom), constraints, proof });
  }

  /** The proof of a ground answer. */
  proofOf(answer: number): Term {
    return this.proved(answer).proof;
  }

  /** An answer with constants for its variables, and its proof. */
  private proved(answer: number): { atom: Term; proof: Term } {
    const { store, answers } = this;
    const fact = answers.fact(answer);
    this.proofs ??= new Proofs(store.terms, this.target.assumed);
    const { proofs } = this;
    const frozen = Array.from({ length: fact.variables }, () => proofs.constant([]));
    const atom = substitute(store.terms, fact.atom, (variable) => frozen[variable]);
    const replay = new Replay(store, proofs, this.saturation);
    const tracked = this.saturation.ledger?.answers.get(answer);
    const obligation = tracked
      ? new TrackedReplay(replay, proofs).answer(tracked, frozen)
      : replay.obligation(atom, new Map(), { relation: answers, number: answer });
    return { atom, proof: proofs.of(obligation) };
  }

  rawConditional(answer: number): { terms: Terms; raw: RawSolution } | undefined {
    const { terms } = this.store;
    const { atom, constraints } = this.answers.fact(answer);
    if (terms.arity(constraints) === 0) return undefined;
    return { terms, raw: { values: terms.args(atom), constraints: terms.args(constraints) } };
  }

  trace(): Trace {
    return (
      this.saturation.oracle?.trace(this.spent) ??
      traceOf(this.signature, this.saturation, this.target.compilation?.subformulas.names)
    );
  }

  stats(): Record<string, number> {
    const { tally, relations, rules, program } = this.store;
    const { ledger, solver } = this.saturation;
    const { fact = 0, demand = 0, prefix = 0, finished, dropped, generalised } = ledger?.counts ?? {};
    const held = { fact, demand, prefix };
    for (const relation of relations.values()) held[relation.predicate.kind] += relation.live;
    if (this.answers.head === this.store.terms.head(this.target.clause.head)) held.fact -= this.answers.live;
    const unifiers = [tally, ...tally.unifiers];
    return {
      facts: held.fact,
      demands: held.demand,
      partialRules: held.prefix,
      forwardSubsumed: tally.forwardSubsumed,
      backwardSubsumed: tally.backwardSubsumed,
      ...(finished && { finishedDemands: finished }),
      ...(dropped && { droppedDemands: dropped }),
      ...(generalised && { demandsLosingEquations: generalised }),
      ...(solver && { stepsInPlace: solver.steps }),
      rules: rules.length + program.rules.filter(({ tracked }) => tracked).length,
      rounds: tally.rounds,
      unifications: unifiers.reduce((sum, one) => sum + one.unifications, 0),
      failedUnifications: unifiers.reduce((sum, one) => sum + one.failedUnifications, 0),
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
