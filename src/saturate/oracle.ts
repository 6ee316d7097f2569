import type { Inner } from "../../rules/built-ins.js";
import { holds } from "../arithmetic/operations.js";
import { add } from "../arithmetic/rational.js";
import type { Rational, Value } from "../lf/expr.js";
import type { Optimum, Signature } from "../lf/signature.js";
import type { Oracle, Reply } from "../search/oracle.js";
import type { Trace } from "../search/trace.js";
import { canonical, replaceHeads } from "../terms/binders.js";
import { parametersOf, variablesOf } from "../terms/inspect.js";
import { literalTerm } from "../terms/literals.js";
import { valueIn } from "../terms/operators.js";
import { showTerm } from "../terms/show.js";
import { EVIDENT, PARAMETER, type Sym, sym, TUPLE } from "../terms/symbol.js";
import { PARAMETERS, type Term, type Terms, VARIABLES } from "../terms/terms.js";
import { Unifier } from "../terms/unify.js";
import type { InverseEngine } from "./engine.js";
import { traceOf } from "./evidence/trace.js";
import { InnerSearches, type Searcher } from "./inner-searches.js";

type Gathering = Extract<Inner, { goal: Term }>;
/** It yields while it needs more work. */
type Asking = Generator<void, Reply, void>;

const FALSE: Reply = { atoms: [] };
const UNDEFINED: Reply = { atoms: [], isUndefined: true };
/** The work of looking at an answer. */
const ANSWER = 1 / 4;
/** An inner search with this share of all the work is what holds the rest up. */
const MUCH = 1 / 8;

/**
 * Solves `not`, the aggregates and the families with a `%min` or `%max`, each from a search that has ended. That search
 * is apart from the asker's, so no demand of the asker's can leave it incomplete. Strata ensure that it never asks back.
 */
export class SaturatingOracle implements Oracle {
  private readonly searches: InnerSearches;
  private readonly asked = new Map<Term, Asking | Reply>();
  /** For each best fact, where its proof is. */
  private readonly finders = new Map<Term, () => Term>();
  /** A constant for each parameter, since the inner search has none in scope. */
  private readonly constants = new Map<Sym, Sym>();
  private readonly parameters = new Map<Sym, Sym>();
  /** Whoever uses it does not yield until it is done with it. */
  private readonly unifier: Unifier;

  constructor(
    private readonly signature: Signature,
    private readonly terms: Terms,
    /** `candidates` searches within the recursion of a `%min` or a `%max`, and so may find facts that are beaten. */
    private readonly searchers: { readonly facts: Searcher; readonly candidates: Searcher },
    private readonly keepsProofs: boolean,
  ) {
    this.searches = new InnerSearches(terms);
    this.unifier = new Unifier(terms);
  }

  get spent(): number {
    return this.searches.spent;
  }

  get facts(): number {
    return this.searches.facts;
  }

  ask(inner: Inner, open: Term, work: number): Reply | undefined {
    const { terms, searches, asked } = this;
    const atom = this.withConstants(canonical(terms, open));
    let state = asked.get(atom) ?? this.reply(inner, atom);
    if (!("atoms" in state)) {
      const { started } = searches;
      const { done, value } = searches.within(work, state as Asking, (asking) => asking.next());
      // What was read straight off a table is not worth remembering.
      if (!done || searches.started > started || asked.has(atom)) asked.set(atom, done ? value : state);
      if (!done) return undefined;
      state = value;
    }
    if (!terms.has(open, PARAMETERS)) return state;
    const { atoms, blocker } = state;
    return {
      ...state,
      atoms: atoms.map((one) => this.withParameters(one)),
      blocker: blocker && this.withParameters(blocker),
    };
  }

  trace(work: number): Trace | undefined {
    const engine = this.searches.innermost(work * MUCH);
    return engine && traceOf(this.signature, engine.saturation, undefined);
  }

  proofOf(atom: Term): Term {
    const { terms } = this;
    const proof = this.finders.get(this.withConstants(atom))?.();
    return proof === undefined ? terms.app(EVIDENT, []) : this.withParameters(proof);
  }

  private *reply(inner: Inner, atom: Term): Asking {
    if (inner.kind === "true") return { atoms: [atom] };
    return yield* inner.kind === "best" ? this.best(inner.optimum, atom) : this.gather(inner, atom);
  }

  private *gather(inner: Gathering, atom: Term): Asking {
    const { terms, unifier } = this;
    const { kind } = inner;
    const inputs = terms.args(atom).slice(0, inner.inputs);
    const begin = (): boolean => {
      unifier.undo(0);
      unifier.allocate(inner.names.length);
      for (const [i, input] of inputs.entries()) unifier.assign(i, input, 0);
      return inner.conditions.every((one) => unifier.impose(one, 0));
    };
    if (inputs.some((input) => terms.has(input, VARIABLES))) {
      const family = this.show(terms.app(terms.head(inner.goal), []));
      return { atoms: [], doubt: `a ${kind} over ${family} was asked before its inputs were known` };
    }
    const divided = terms.dividers.size;
    const isPosed = begin();
    // An instance that divides by zero derives nothing, not even that the goal has no answer.
    if (!isPosed && (terms.dividers.size > divided || terms.dividers.has(terms.head(inner.rule)))) return UNDEFINED;
    const goal = unifier.resolve(inner.goal, 0);
    const doubting = (reason: string): Reply => ({ atoms: [], doubt: `the ${kind} over ${this.show(goal)} ${reason}` });
    const isEnough = kind === "not" && unifier.constraints.length === 0;
    const { engine, columns, numbers } = yield* this.searches.answersTo(this.searchers.facts, goal, isEnough);

    let total: Value | undefined = kind === "count" || kind === "sum" ? 0 : undefined;
    let doubt = engine.cutOffs[0] && `needs a search that was cut short: ${engine.cutOffs[0].message}`;
    for (const number of numbers) {
      if (this.searches.charge(ANSWER)) yield;
      if (!begin() || !this.meets(engine, number, columns)) continue;
      if (unifier.constraints.length > 0) doubt = "has an answer that rests on a constraint";
      else if (kind === "not") return { atoms: [], blocker: unifier.resolve(goal, 0) };
      else if (!engine.answers.hasOnlyRows && engine.answer(number).variables > 0)
        doubt = "has an answer that is not ground";
      const value = kind === "count" ? 1 : kind === "not" ? 0 : valueIn(terms, unifier.resolve(inner.value, 0));
      if (value === undefined) doubt ??= "has an answer with no value";
      else if (kind === "count" || kind === "sum") total = add(total as Rational, value as Rational);
      else if (total === undefined || holds(kind === "min" ? "<" : ">", value, total)) total = value;
    }
    if (doubt) return doubting(doubt);
    if (kind === "not") return { atoms: [atom] };
    return total === undefined
      ? FALSE
      : { atoms: [terms.app(terms.head(atom), [...inputs, literalTerm(terms, total)])] };
  }

  /** The value that `atom` gives is left out of the question, since it holds only if it is the best. */
  private *best({ kind, place }: Optimum, atom: Term): Asking {
    const { terms, unifier } = this;
    const variables = variablesOf(terms, atom).size;
    const goal = terms.app(terms.head(atom), terms.args(atom).with(place, terms.variable(variables)));
    const { engine, columns, numbers } = yield* this.searches.answersTo(this.searchers.candidates, goal, false);
    const doubting = (reason: string): Reply => ({ atoms: [], doubt: `the %${kind} of ${this.show(goal)} ${reason}` });
    if (engine.cutOffs.length > 0) return doubting(`needs a search that was cut short: ${engine.cutOffs[0].message}`);

    const bests = new Map<Term, { fact: Term; value: Value; number: number }>();
    for (const number of numbers) {
      if (this.searches.charge(4 * ANSWER)) yield;
      unifier.undo(0);
      unifier.allocate(variables + 1);
      if (!this.meets(engine, number, columns)) continue;
      const fact = unifier.resolve(goal, 0);
      const value = valueIn(terms, terms.arg(fact, place));
      const isDefinite = value !== undefined && !terms.has(fact, VARIABLES) && unifier.constraints.length === 0;
      if (!isDefinite) return doubting("has an answer that is not ground");
      const key = terms.app(TUPLE, terms.args(fact).toSpliced(place, 1));
      const rival = bests.get(key);
      if (!rival || holds(kind === "min" ? "<" : ">", value, rival.value)) bests.set(key, { fact, value, number });
    }
    for (const { fact, number } of this.keepsProofs ? bests.values() : []) {
      this.finders.set(fact, () => engine.proofOf(number));
    }
    return { atoms: Array.from(bests.values(), ({ fact }) => fact) };
  }

  /** Unifies the `columns` with an answer. */
  private meets({ answers }: InverseEngine, number: number, columns: readonly Term[]): boolean {
    const { terms, unifier } = this;
    const { cells } = answers.table;
    if (answers.hasOnlyRows) {
      return columns.every((column, i) => unifier.unify(column, 0, cells[number * columns.length + i] as Term, 0));
    }
    const { atom, variables, constraints } = answers.fact(number);
    const frame = unifier.allocate(variables);
    return (
      columns.every((column, i) => unifier.unify(column, 0, terms.arg(atom, i), frame)) &&
      terms.args(constraints).every((one) => unifier.impose(one, frame))
    );
  }

  private withConstants(term: Term): Term {
    const { terms, constants } = this;
    if (!terms.has(term, PARAMETERS)) return term;
    for (const parameter of parametersOf(terms, term)) {
      const head = sym(PARAMETER, parameter);
      constants.set(head, constants.get(head) ?? terms.freshLocal());
      this.parameters.set(constants.get(head) as Sym, head);
    }
    return replaceHeads(terms, term, (head) => constants.get(head));
  }

  private withParameters(term: Term): Term {
    return this.parameters.size === 0 ? term : replaceHeads(this.terms, term, (head) => this.parameters.get(head));
  }

  private show(term: Term): string {
    return showTerm(this.terms, this.signature, canonical(this.terms, this.withParameters(term)));
  }
}
