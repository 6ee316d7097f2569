import { TermIndex } from "../../../indexing/term-index.js";
import { type Join, Meter, type Pausable } from "../../saturate/joins/join.js";
import { overFacts } from "../../saturate/loops/over-facts.js";
import { overRules } from "../../saturate/loops/over-rules.js";
import { Sequence } from "../../saturate/store/sequence.js";
import { Store } from "../../saturate/store/store.js";
import type { Tally } from "../../saturate/store/tally.js";
import { weightOf } from "../../saturate/store/weight.js";
import { isVariable, variablesOf } from "../../terms/inspect.js";
import { Matcher } from "../../terms/match.js";
import { GOAL, TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, VARIABLES } from "../../terms/terms.js";
import { SIGNATURE } from "../code.js";
import { type Entry, LAX } from "./context.js";
import { Inference, type Sink } from "./inference.js";
import { Results } from "./results.js";
import type { Demand, Fact, Frozen, Prefix, Progress, Question, Trace } from "./sequents.js";
import type { Usage } from "./usage.js";
import type { Vocabulary } from "./workbench.js";

type Sequent = Demand | Prefix | Fact;

function enlist(prefix: Prefix): void {
  prefix.older = prefix.callee.waiting;
  prefix.callee.waiting = prefix;
}

/** The demands, prefixes and facts, as one sequence for a loop to take. */
class Agenda extends Sequence {
  readonly sequents: (Sequent | undefined)[] = [];

  constructor(
    store: Store,
    private readonly weigh: (sequent: Sequent) => number,
  ) {
    super(store, store.sequences.length);
    store.sequences.push(this);
  }

  get count(): number {
    return this.sequents.length;
  }

  add(sequent: Sequent): void {
    this.arrive(this.sequents.push(sequent) - 1);
  }

  isLive(): boolean {
    return true;
  }

  weightOf(number: number): number {
    return this.weigh(this.sequents[number] as Sequent);
  }
}

/**
 * The store of linear sequents, and the join by which either loop closes it.
 *
 * Invariant, between two sequents: each demand that the loop has taken has had every rule applied for it, and each
 * prefix in `waiting` has met each of its callee's `facts`, unless that was subsumed or the prefix's owner finished.
 */
export class LinearSaturation implements Sink {
  readonly root: Demand;
  readonly tally: Tally;
  readonly held = { demand: 0, prefix: 0, fact: 0 };
  /** The live facts of the root, which are the answers, and those of them with no constraint. */
  readonly answers = { live: 0, unconditional: 0 };
  ended = false;
  private wanted = 0;
  private readonly demands = new Map<Term, Demand>();
  /** The demands whose atoms have variables and whose contexts are closed. They stand in for their instances. */
  private readonly general: Demand[] = [];
  private readonly generalIndex: TermIndex;
  private readonly results = new Map<Demand, Results>();
  private readonly prefixes = new Set<Term>();
  private readonly agenda: Agenda;
  private readonly meter: Meter;
  private readonly matcher: Matcher;
  private readonly inference: Inference;
  private readonly steps: Pausable;

  constructor(
    readonly vocabulary: Vocabulary,
    loop: "rules" | "facts",
    readonly maxDepth: number,
  ) {
    const { terms, program } = vocabulary;
    const store = new Store(
      terms,
      { rules: [], units: new Map(), predicates: new Map(), labels: new Map(), inners: new Map() },
      maxDepth,
      false,
    );
    this.tally = store.tally;
    this.meter = new Meter(terms, store.tally);
    this.matcher = new Matcher(terms, false);
    this.generalIndex = new TermIndex(terms);
    this.agenda = new Agenda(store, (sequent) => this.weigh(sequent));
    this.inference = new Inference(vocabulary, this);
    store.tally.unifiers.push(this.inference.bench.unifier);
    const goal = terms.app(
      GOAL,
      program.goal.variables.map((_, i) => terms.variable(i)),
    );
    this.root = this.demand({
      term: terms.app(TUPLE, [goal]),
      variables: terms.arity(goal),
      level: 0,
      levels: undefined,
    });
    const join: Join = {
      *start(): Pausable {},
      apply: (_, from, to) => this.take(from, to),
      release: () => false,
    };
    this.steps = loop === "rules" ? overRules(store, join) : overFacts(store, join);
  }

  /** Works for about `work` units, or until there are `wanted` answers. */
  advance(work: number, wanted: number): void {
    this.wanted = wanted;
    this.meter.allow(work, undefined);
    this.ended ||= this.steps.next().done === true;
  }

  /** Takes an answer that another search has found. It has no trace here. */
  adopt(term: Term): void {
    const { terms, usages } = this.vocabulary;
    const values = { term, variables: variablesOf(terms, term).size, levels: undefined };
    this.conclude(this.root, values, usages.none, { rule: undefined, place: SIGNATURE, earlier: undefined });
  }

  resultsOf(demand: Demand): Results {
    let results = this.results.get(demand);
    if (!results) {
      results = new Results(this.matcher, this.vocabulary.usages, demand.question.variables);
      this.results.set(demand, results);
    }
    return results;
  }

  private *take(from: number, to: number): Pausable {
    const { agenda, inference } = this;
    for (let number = from; number < to; number++) {
      const sequent = agenda.sequents[number] as Sequent;
      agenda.sequents[number] = undefined;
      if (sequent.kind === "demand") {
        yield* inference.apply(sequent);
      } else if (sequent.kind === "prefix") {
        const { owner, callee } = sequent;
        enlist(sequent);
        for (const fact of callee.facts ?? [])
          if (!fact.isSubsumed && !owner.isFinished) yield* inference.resume(sequent, fact);
      } else if (!sequent.isSubsumed) {
        const { owner } = sequent;
        owner.facts ??= [];
        owner.facts.push(sequent);
        for (let prefix = owner.waiting; prefix && !sequent.isSubsumed; prefix = prefix.older) {
          if (!prefix.owner.isFinished) yield* inference.resume(prefix, sequent);
        }
      }
      if (this.charge()) yield;
    }
  }

  charge(): boolean {
    return this.meter.charge() || this.answers.live >= this.wanted;
  }

  wait(progress: Progress, values: Frozen, question: Question): void {
    const { owner, rule, premise, branch, before, agreed, trace } = progress;
    if (this.isTooDeep(question.term, 2) || this.isRepeated(progress, values)) return;
    const callee = this.demandFor(question) ?? this.demand(question);
    const prefix: Prefix = {
      kind: "prefix",
      owner,
      rule,
      premise,
      branch,
      before,
      agreed,
      trace,
      values,
      callee,
      older: undefined,
    };
    this.held.prefix++;
    if (callee.facts) this.agenda.add(prefix);
    else enlist(prefix);
  }

  conclude(owner: Demand, values: Frozen, usage: Usage, trace: Trace): void {
    if (this.isTooDeep(values.term, 1)) return;
    const fact: Fact = { kind: "fact", owner, values, usage, trace, isSubsumed: false };
    const results = this.resultsOf(owner);
    const subsumed = results.admit(fact);
    if (!subsumed) {
      this.tally.forwardSubsumed++;
      return;
    }
    this.tally.backwardSubsumed += subsumed.length;
    this.held.fact += 1 - subsumed.length;
    owner.isFinished ||= this.finishes(fact);
    if (owner !== this.root) {
      this.agenda.add(fact);
      return;
    }
    const unconditional = (facts: Fact[]): number => facts.filter((one) => !results.isConditional(one)).length;
    this.answers.live += 1 - subsumed.length;
    this.answers.unconditional += unconditional([fact]) - unconditional(subsumed);
  }

  /** The demand in the store that subsumes a question, if there is one. */
  demandFor(question: Question): Demand | undefined {
    const { general, matcher } = this;
    let found = this.demands.get(this.identity(question));
    const key = found || general.length === 0 ? NONE : this.indexKey(question);
    if (key === NONE) return found;
    this.generalIndex.someGeneralisation(key, (number) => {
      matcher.undo(0);
      if (matcher.match(general[number].question.term, question.term)) found = general[number];
      return found !== undefined;
    });
    return found;
  }

  private demand(question: Question): Demand {
    const demand: Demand = { kind: "demand", question, facts: undefined, waiting: undefined, isFinished: false };
    this.demands.set(this.identity(question), demand);
    const key = question.variables > 0 && this.held.demand > 0 ? this.indexKey(question) : NONE;
    if (key !== NONE) this.generalIndex.add(this.general.push(demand) - 1, key);
    this.held.demand++;
    this.agenda.add(demand);
    return demand;
  }

  private identity({ term, levels }: Question): Term {
    const { terms } = this.vocabulary;
    return levels ? terms.app(TUPLE, [term, ...levels.map((level) => terms.variable(level))]) : term;
  }

  /** The pair of the context and the atom, if the context is closed and there are no parameters. */
  private indexKey({ term, level }: Question): Term {
    const { terms } = this.vocabulary;
    const context = terms.args(term);
    const atom = context.pop() as Term;
    if (level > 0 || context.some((entry) => terms.has(entry, VARIABLES))) return NONE;
    return terms.app(TUPLE, [terms.app(TUPLE, context), atom]);
  }

  /** Whether a prefix that has used a fact is a variant of an earlier one. That keeps a long body from costing a product. */
  private isRepeated({ owner, rule, premise, branch, before, agreed, trace }: Progress, values: Frozen): boolean {
    let last: Trace | undefined = trace;
    while (last && !("fact" in last)) last = last.earlier;
    if (!last) return false;
    const { terms } = this.vocabulary;
    const numbers = [rule.number, premise, branch].map((number) => terms.variable(number));
    const key = terms.app(TUPLE, [...numbers, before, agreed ?? before, values.term, this.identity(owner.question)]);
    return this.prefixes.size === this.prefixes.add(key).size;
  }

  /** Whether no other fact could tell those who asked anything more. */
  private finishes({ owner, values, usage }: Fact): boolean {
    const { terms, usages, entries, program } = this.vocabulary;
    const { variables, term } = owner.question;
    const parts = terms.args(values.term);
    if (parts.length !== variables || values.variables !== variables || !parts.every((part) => isVariable(terms, part)))
      return false;
    if (owner === this.root || usage === usages.withSlack(usages.none, true)) return true;
    return (
      !program.hasSlack &&
      terms
        .args(term)
        .slice(0, -1)
        .every((entry) => entries.offer(entry as Entry) !== LAX)
    );
  }

  /** The terms that count lie under so many `wrappers`. */
  private isTooDeep(term: Term, wrappers: number): boolean {
    if (this.vocabulary.terms.depth(term) - wrappers <= this.maxDepth) return false;
    this.tally.tooDeep++;
    return true;
  }

  /** A demand weighs as much as its atom and its resources, so the loop over facts tries small states first. */
  private weigh(sequent: Sequent): number {
    const { terms, entries } = this.vocabulary;
    if (sequent.kind !== "demand") return weightOf(terms, sequent.values.term);
    const context = terms.args(sequent.question.term);
    const atom = context.pop() as Term;
    return context.reduce((weight, entry) => weight + entries.copies(entry as Entry), weightOf(terms, atom));
  }
}
