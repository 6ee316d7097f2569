import { PairSet } from "../../../indexing/row-set.js";
import { TermIndex } from "../../../indexing/term-index.js";
import { abstract, renameParameters, replaceVariables } from "../../terms/binders.js";
import { isVariable, variablesOf } from "../../terms/inspect.js";
import type { Matcher } from "../../terms/match.js";
import { ANY_LEVEL } from "../../terms/substitution.js";
import { indexOf, kindOf, type Sym, sym, TUPLE, VARIABLE } from "../../terms/symbol.js";
import { FLEXIBLE, NONE, PARAMETERS, type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import type { Unifier } from "../../terms/unify.js";
import { answerTo } from "../scope.js";
import type { Call, Subgoal } from "./subgoal.js";

const GROUND: readonly number[] = [];

/** Beyond this many answers, looking one up among all terms is likely to miss the cache. */
const MANY = 4096;

/** The levels, as a subgoal with `parameters` sees them, of the variables that the unifier has just numbered. */
export function numberedLevels(unifier: Unifier, parameters: number): readonly number[] {
  const { numbered, levels } = unifier;
  return numbered.length === 0 ? GROUND : numbered.map((cell) => Math.min(levels[cell], parameters));
}

/**
 * The answers to one subgoal, numbered as they come. An answer holds only values for the subgoal's variables, and then
 * its constraints. One that is an instance of another is refused, or dies when the other arrives.
 *
 * Answers are compared in a *closed form*, abstracted over the parameters, whose head is a label of this set's own.
 * Interning the closed form is thus the test for a variant, and a set of ground answers needs no index at all.
 */
export class Answers {
  live = 0;
  unconditional = 0;
  /** Whether the subgoal holds as it stands, so that nothing more can be learnt of it. */
  isTotal = false;
  readonly list: Term[] = [];
  private readonly label: Sym;
  /** By answer, for those with variables. */
  private levels: Map<number, readonly number[]> | undefined;
  private dead: Set<number> | undefined;
  private index: TermIndex | undefined;
  private pairs: PairSet | undefined;
  private readonly closed: Term[];

  constructor(
    private readonly terms: Terms,
    private readonly subgoal: Subgoal,
  ) {
    this.label = terms.freshLocal();
    this.closed = subgoal.parameters === 0 ? this.list : [];
  }

  isLive(answer: number): boolean {
    return answer < this.list.length && !this.dead?.has(answer);
  }

  levelsOf(answer: number): readonly number[] {
    return this.terms.has(this.list[answer], VARIABLES) ? (this.levels?.get(answer) as readonly number[]) : GROUND;
  }

  /** The answer that the unifier gives to `values`, or `NONE` if a variant of it has been offered before. */
  offered(unifier: Unifier, values: readonly Term[]): Term {
    if (this.list.length > MANY && this.isRepeatedPair(unifier, values)) return NONE;
    const { terms, label } = this;
    const { parameters } = this.subgoal;
    const before = terms.size;
    const answer = answerTo(unifier, values, parameters, parameters === 0 ? label : TUPLE);
    const closed = parameters === 0 ? answer : this.close(answer, numberedLevels(unifier, parameters));
    return closed >= before ? answer : NONE;
  }

  /** Keeps a new answer unless it is subsumed, and says whether it did. */
  add(answer: Term, levels: readonly number[], matcher: Matcher): boolean {
    const { terms, list, subgoal } = this;
    const number = list.length;
    const closed = subgoal.parameters === 0 ? answer : this.close(answer, levels);
    if (levels.length > 0 || this.index) {
      const index = this.indexed();
      const key = this.valuesOf(closed);
      if (index.someGeneralisation(key, (other) => this.subsumes(matcher, this.closed[other], closed))) return false;
      for (const other of index.instances(key)) {
        if (this.subsumes(matcher, closed, this.closed[other])) this.remove(other);
      }
      index.add(number, key);
      this.levels ??= new Map();
      if (levels.length > 0) this.levels.set(number, levels);
    }
    list.push(answer);
    if (this.closed !== list) this.closed.push(closed);
    this.live++;
    if (this.isConditional(answer)) return true;
    this.unconditional++;
    this.isTotal =
      levels.length === subgoal.levels.length &&
      levels.every((level, i) => level === subgoal.levels[i] && terms.arg(answer, i) === terms.variable(i));
    return true;
  }

  /** The live answers that may unify with the tuple `args`, in order. For a subgoal with no parameters. */
  candidates(args: Term): number[] {
    return this.indexed()
      .unifiable(args)
      .sort((a, b) => a - b);
  }

  /** The tuple of an answer's values, without its constraints. */
  valuesOf(answer: Term): Term {
    return this.terms.app(TUPLE, this.terms.args(answer).slice(0, this.subgoal.levels.length));
  }

  /** A faster test for most of what a large binary relation repeats. It notes the pair if it is new. */
  private isRepeatedPair(unifier: Unifier, values: readonly Term[]): boolean {
    const { terms } = this;
    if (values.length !== 2 || unifier.constraints.length > 0) return false;
    const [first, second] = values;
    if (terms.has(first, VARIABLES) || terms.has(second, VARIABLES)) return false;
    this.pairs ??= new PairSet();
    return !this.pairs.add(first, second);
  }

  private isConditional(answer: Term): boolean {
    return this.terms.arity(answer) > this.subgoal.levels.length;
  }

  private subsumes(matcher: Matcher, general: Term, specific: Term): boolean {
    const holds = this.isConditional(general)
      ? matcher.match(general, specific)
      : matcher.match(this.valuesOf(general), this.valuesOf(specific));
    matcher.undo(0);
    return holds;
  }

  private remove(answer: number): void {
    this.index?.delete(answer);
    this.dead ??= new Set();
    this.dead.add(answer);
    this.live--;
    if (!this.isConditional(this.list[answer])) this.unconditional--;
  }

  private indexed(): TermIndex {
    if (!this.index) {
      this.index = new TermIndex(this.terms);
      for (const [answer, closed] of this.closed.entries()) this.index.add(answer, this.valuesOf(closed));
    }
    return this.index;
  }

  /** Applies each variable to the parameters that it may mention, and abstracts each value over them all. */
  private close(answer: Term, levels: readonly number[]): Term {
    const { terms } = this;
    const raised = replaceVariables(terms, answer, (variable, args) => {
      const scope = Array.from({ length: levels[variable] }, (_, parameter) => terms.parameter(parameter));
      return terms.app(sym(VARIABLE, variable), [...scope, ...args]);
    });
    const values = terms.args(raised).map((value) => abstract(terms, value, 0, this.subgoal.parameters));
    return terms.app(this.label, values);
  }
}

/** A term of the subgoal's, with the caller's parameters for its own. */
export function forCaller(terms: Terms, term: Term, binders: readonly number[]): Term {
  if (!terms.has(term, PARAMETERS) || binders.every((binder, i) => binder === i)) return term;
  return renameParameters(terms, term, (parameter) => binders[parameter]);
}

/** New cells for variables of the subgoal's. Each may also mention the parameters that the subgoal dropped. */
export function allocateFor(unifier: Unifier, levels: readonly number[], { subgoal, binders, level }: Call): number {
  if (subgoal.parameters === 0) return unifier.allocate(levels.length, level);
  const own = levels.map((one) => (one < subgoal.parameters ? binders[one] : level));
  return unifier.allocate(own.length, ANY_LEVEL, own);
}

/** Unifies the arguments of `call` with an answer whose variables have `levels`, and takes on its constraints. */
export function useAnswer(
  unifier: Unifier,
  call: Call,
  stored: Term,
  levels: readonly number[],
  proofAt = -1,
): boolean {
  const { terms } = unifier;
  const answer = forCaller(terms, stored, call.binders);
  const own = allocateFor(unifier, levels, call);
  const arity = terms.arity(call.args);
  if (call.level > 0 && terms.has(answer, FLEXIBLE)) narrowScopes(unifier, call.args, answer, own, proofAt);
  for (let i = 0; i < arity; i++) {
    if (!unifier.unify(terms.arg(call.args, i), 0, terms.arg(answer, i), own)) return false;
  }
  for (let i = arity; i < terms.arity(answer); i++) if (!unifier.impose(terms.arg(answer, i), own)) return false;
  return true;
}

/**
 * Lowers the variables of each value to the level of the variable that takes it, as unification outside patterns cannot.
 * One that is only another's argument there may yet be dropped, so it keeps the widest scope that any part gives it.
 * The part `proofAt` has no say, since the search that a replay must follow did not have it.
 */
function narrowScopes(unifier: Unifier, args: Term, answer: Term, own: number, proofAt: number): void {
  const { terms } = unifier;
  const widest = new Map<number, number>();
  const lower = (variable: number, level: number): void => {
    if (unifier.levels[own + variable] > level) unifier.lower(own + variable, level);
  };
  for (const [i, part] of terms.args(answer).entries()) {
    if (i === proofAt) continue;
    const taker = i < terms.arity(args) ? unifier.resolve(terms.arg(args, i), 0) : NONE;
    const level = taker !== NONE && isVariable(terms, taker) ? unifier.levels[indexOf(terms.head(taker))] : ANY_LEVEL;
    for (const variable of variablesOf(terms, part)) widest.set(variable, Math.max(level, widest.get(variable) ?? 0));
    const rigid = new Set([part]);
    for (const term of rigid) {
      if (kindOf(terms.head(term)) === VARIABLE) lower(indexOf(terms.head(term)), level);
      else if (terms.has(term, VARIABLES)) for (const arg of terms.args(term)) rigid.add(arg);
    }
  }
  for (const [variable, level] of widest) lower(variable, level);
}
