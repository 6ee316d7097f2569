import { SubstitutionTree } from "../../../indexing/substitution-tree.js";
import type { TabledOptions } from "../../search/engine.js";
import { substitute } from "../../terms/binders.js";
import { variablesOf } from "../../terms/inspect.js";
import { Matcher } from "../../terms/match.js";
import { TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, type Terms } from "../../terms/terms.js";
import type { Unifier } from "../../terms/unify.js";
import type { Goal, Machine, Skeleton } from "../machine/machine.js";
import type { Query } from "../query.js";
import type { Search } from "../search.js";
import { Agenda } from "./agenda.js";
import { forCaller, numberedLevels } from "./answers.js";
import { type Consumer, Entry, hasUnread, type Reader, type Task } from "./entry.js";
import { Abstraction, type Call, keyOf } from "./subgoal.js";

/** The work of a look-up in an empty context, in units. */
const CALL_COST = 2;

/** The subgoals met so far with their answers. It puts on the agenda whatever work a new one of either makes. */
export class Table {
  /** The query's own entry, which nothing calls. */
  readonly root: Entry;
  readonly agenda: Agenda<Task>;
  readonly entries = new Map<Term, Entry>();
  readonly counters = { answers: 0, repeatedAnswers: 0, subsumedAnswers: 0, calls: 0, subsumedCalls: 0, consumers: 0 };
  private readonly terms: Terms;
  private readonly matcher: Matcher;
  private readonly abstraction: Abstraction;
  /** The entries with variables, if calls are checked by subsumption. */
  private readonly general: SubstitutionTree<Entry> | undefined;

  constructor(
    query: Query,
    private readonly run: Search,
    options: TabledOptions,
  ) {
    const { terms } = query.program;
    this.terms = terms;
    this.matcher = new Matcher(terms);
    this.abstraction = new Abstraction(query, options.tableDepth);
    this.general = options.tableCheck === "subsumption" ? new SubstitutionTree(terms) : undefined;
    const levels = query.goal.variables.map(() => 0);
    this.root = new Entry(terms, { sequent: terms.app(TUPLE, [query.formula]), parameters: 0, levels });
    this.agenda = new Agenda(this.root);
    this.agenda.add({ kind: "generator", owner: this.root });
  }

  /** Finds or makes the entry that answers `atom`. The bridge of the machine is left open. */
  consult(machine: Machine, atom: Goal): { source: Entry; call: Call } {
    const call = this.abstraction.callOf(machine, atom);
    const { subgoal } = call;
    const key = keyOf(this.terms, subgoal);
    this.counters.calls++;
    this.run.charge(CALL_COST + (atom.context.size >> 2));
    const variant = this.entries.get(key);
    if (variant) return { source: variant, call };
    for (const source of this.general?.candidates("generalisations", subgoal.sequent) ?? []) {
      const instance = this.asInstance(call, source);
      this.matcher.undo(0);
      if (!instance) continue;
      this.counters.subsumedCalls++;
      return { source, call: instance };
    }
    const source = new Entry(this.terms, subgoal);
    this.entries.set(key, source);
    if (subgoal.levels.length > 0) this.general?.insert(subgoal.sequent, source);
    this.agenda.add({ kind: "generator", owner: source });
    return { source, call };
  }

  /** A place before the first answer of `source` that may fit `call`. */
  reader(unifier: Unifier, source: Entry, call: Call): Reader {
    const isSelective = call.isLoose && source.subgoal.parameters === 0;
    const selection = isSelective ? source.answers.candidates(unifier.resolve(call.args, 0)) : undefined;
    return { source, call, selection, next: 0 };
  }

  /** Makes `consumer` wait for the answers of its incomplete source, those already there included. */
  subscribe(consumer: Consumer): void {
    const { source } = consumer;
    this.counters.consumers++;
    if (consumer.selection) {
      source.selective ??= new SubstitutionTree(this.terms);
      source.selective.insert(consumer.call.args, consumer);
    } else {
      source.consumers.push(consumer);
    }
    if (hasUnread(consumer)) this.wake(consumer);
  }

  /** Records the answer that the unifier gives to `values`, if it is news to `entry`. */
  answer(entry: Entry, unifier: Unifier, values: readonly Term[], skeleton: Skeleton | undefined): void {
    const { run, counters } = this;
    const { answers } = entry;
    const answer = answers.offered(unifier, values);
    if (answer === NONE) {
      counters.repeatedAnswers++;
    } else if (run.settings.maxDepth !== undefined && this.terms.depth(answer) - 1 > run.settings.maxDepth) {
      run.cutOffAtDepth();
    } else if (answers.add(answer, numberedLevels(unifier, entry.subgoal.parameters), this.matcher)) {
      if (entry !== this.root) counters.answers++;
      if (run.proofs) entry.skeletons.push(skeleton);
      this.announce(entry, answer);
      return;
    } else {
      counters.subsumedAnswers++;
    }
    if (entry !== this.root) run.accountant?.noteSubsumed();
  }

  private announce(entry: Entry, answer: Term): void {
    const { answers } = entry;
    for (const consumer of entry.consumers) this.wake(consumer);
    this.run.charge(entry.consumers.length >> 4);
    for (const consumer of entry.selective?.candidates("unifiable", answers.valuesOf(answer)) ?? []) {
      consumer.selection?.push(answers.list.length - 1);
      this.wake(consumer);
    }
    if (answers.isTotal) this.agenda.complete(entry);
  }

  private wake(consumer: Consumer): void {
    if (consumer.isAwake) return;
    consumer.isAwake = true;
    this.agenda.add(consumer);
  }

  /** `call` as a call of `source`, if its subgoal is an instance that keeps to the scopes of the variables. */
  private asInstance(call: Call, { subgoal }: Entry): Call | undefined {
    const { terms, matcher } = this;
    if (!matcher.match(subgoal.sequent, call.subgoal.sequent)) return undefined;
    const images = Array.from({ length: subgoal.parameters }, (_, parameter) => matcher.image(parameter));
    if (images.some((image, i) => image <= (images[i - 1] ?? -1))) return undefined;
    const values = subgoal.levels.map((_, variable) => matcher.value(variable));
    const isInScope = (value: Term, limit = call.subgoal.parameters): boolean =>
      terms.parameters(value) <= limit && [...variablesOf(terms, value)].every((v) => call.subgoal.levels[v] <= limit);
    if (!values.every((value, i) => value !== NONE && isInScope(value, images[subgoal.levels[i]]))) return undefined;
    const renamed = forCaller(terms, terms.app(TUPLE, values), call.binders);
    const args = substitute(terms, renamed, (variable) => terms.arg(call.args, variable));
    const binders = [...images.map((image) => call.binders[image]), ...call.binders.slice(call.subgoal.parameters)];
    return { subgoal, args, binders, level: call.level, isLoose: true };
  }
}
