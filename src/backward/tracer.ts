import type { Engine } from "../search/engine.js";
import { FIRST, LATEST, type Link, lineageOf, type Trace } from "../search/trace.js";
import { canonical } from "../terms/binders.js";
import { constantSym } from "../terms/erase.js";
import { CONSTANT, kindOf, type Sym } from "../terms/symbol.js";
import type { Term, Terms } from "../terms/terms.js";
import type { Clause } from "./code.js";
import type { Interception } from "./machine/family.js";
import { Goal, type Machine, type Procedure } from "./machine/machine.js";
import { unpack, type Value } from "./machine/values.js";
import type { Program } from "./program.js";
import { mapTerms, restored, saved } from "./tabled/continuation.js";

/** A search is traced for this share of the work that it had done, within these bounds, in slices. */
const SHARE = 1 / 32;
const LEAST_WORK = 20_000;
const MOST_WORK = 200_000;
const SLICE = 500;
/** A search is traced onwards through so many of the goals that it has left. */
const NEXT_GOALS = 64;

/** A goal as it was when it was called, or a fact as it was when it was proved. */
interface Event extends Link {
  readonly parent: Event | undefined;
  readonly generation: number;
}

/** A goal, and the fact that each of its premises had last, by the rule and the goals that follow in it. */
interface Call extends Event {
  readonly premises: Map<Sym | undefined, (Event | undefined)[]>;
}

/** A place in the body of a rule, before so many goals. */
interface Place {
  readonly call: Call | undefined;
  readonly rule: Sym | undefined;
  readonly before: number;
}

/**
 * Backward search keeps no record of who called whom. So a search that was stopped is run again for a short while, with
 * two more goals after each body: one that names the rule, and one that names the call.
 *
 *     p X <- q X <- concludes X <- returns call X
 *
 * The goals that are left to prove then show the stack, even after a table has saved and restored them.
 */
export class Tracer {
  readonly procedures = new Map<Sym, Procedure>();
  private readonly terms: Terms;
  private readonly rules = new Map<Sym, Sym>();
  private readonly returns: Sym;
  private readonly calls = new Map<Term, Call>();
  /** The first call and the first proof of each atom, whatever its parameters. */
  private readonly goals = new Map<number, Call>();
  private readonly facts = new Map<number, Event>();
  private readonly asked: Call[] = [];
  private readonly proved: Event[] = [];

  constructor(private readonly program: Program) {
    const { terms } = program;
    this.terms = terms;
    this.returns = this.procedure((machine, [, family, ...args], rest) => {
      const fact = this.facts.get(terms.nameless(this.atom(machine, terms.head(family as Term), args)));
      const { call, rule, before } = this.placeOf(rest);
      if (!call) return;
      const premises = call.premises.get(rule) ?? [];
      premises[before] = fact;
      call.premises.set(rule, premises);
    });
  }

  bodyOf(family: Sym, { constant, head, body }: Clause): readonly Term[] {
    if (constant?.type.tag !== "pi") return body;
    const rule = constantSym(constant);
    const concludes = this.procedure((machine, args, rest) => {
      const { call } = this.placeOf(rest);
      const atom = this.atom(machine, family, args);
      const parent = deepest(call?.premises.get(rule) ?? []);
      const fact = { atom, rule, hypotheses: 0, goal: call?.atom, parent, generation: (parent?.generation ?? 0) + 1 };
      if (this.facts.has(this.terms.nameless(atom))) return;
      this.facts.set(this.terms.nameless(atom), fact);
      this.proved.push(fact);
    });
    this.rules.set(concludes, rule);
    return [...body, this.terms.app(concludes, this.terms.args(head))];
  }

  /** Notes each call, and hands it on to `next`. */
  interception(family: Sym, next: Interception): Interception {
    const { terms } = this;
    return (machine, goal, resolve) => {
      const { procedure, a, b, c, context, depth } = goal;
      const args = unpack(goal);
      const atom = this.atom(machine, family, args);
      const { call: parent, rule } = this.placeOf(goal.rest);
      // A table poses a goal anew, with nothing after it.
      const first = this.goals.get(terms.nameless(atom));
      const generation = (parent?.generation ?? 0) + 1;
      const call = (!parent && first) || {
        atom,
        rule,
        hypotheses: context.size,
        parent,
        generation,
        premises: new Map(),
      };
      if (!first) this.goals.set(terms.nameless(atom), call);
      if (call !== first) this.asked.push(call);
      const name = terms.app(terms.freshLocal(), []);
      this.calls.set(name, call);
      const rest = machine.call(this.returns, [name, terms.app(family, []), ...args], context, depth, goal.rest);
      return next(machine, new Goal(procedure, a, b, c, context, depth, rest), resolve);
    };
  }

  /** Runs the search that has this tracer for a while. If that ends it, nothing in it is endless. */
  follow(search: Engine, spent: number): Trace {
    const work = Math.min(MOST_WORK, Math.max(LEAST_WORK, SHARE * spent));
    let hasEnded = false;
    for (const start = search.spent; !hasEnded && search.spent - start < work; ) {
      hasEnded = search.advance(SLICE, Number.POSITIVE_INFINITY);
    }
    const trace = this.trace();
    return hasEnded && !search.cutOffs.some(({ kind }) => kind === "depth") ? { ...trace, lineages: [] } : trace;
  }

  private trace(): Trace {
    const { terms, asked, proved } = this;
    const follow = (kind: "goals" | "facts", event: Event | undefined): Trace["lineages"][number] =>
      lineageOf(
        kind,
        event,
        ({ parent }) => parent,
        (one) => one,
      );
    return {
      signature: this.program.signature,
      terms,
      lineages: [follow("goals", asked.at(-1)), follow("goals", deepest(asked)), follow("facts", deepest(proved))],
      first: proved.slice(0, FIRST),
      latest: { kind: "goals", links: asked.slice(-LATEST) },
    };
  }

  private placeOf(rest: Goal | undefined): Place {
    let rule: Sym | undefined;
    let before = 0;
    for (let goal = rest; goal; goal = goal.rest, before++) {
      if (goal.procedure.head === this.returns) return { call: this.calls.get(unpack(goal)[0] as Term), rule, before };
      rule ??= this.rules.get(goal.procedure.head);
    }
    return { call: undefined, rule, before };
  }

  private atom(machine: Machine, family: Sym, args: readonly Value[]): Term {
    machine.open();
    const terms = args.map((arg) => machine.term(arg));
    return canonical(this.terms, machine.unifier.resolve(this.terms.app(family, terms), 0));
  }

  private procedure(action: (machine: Machine, args: Value[], rest: Goal | undefined) => void): Sym {
    const head = this.terms.freshLocal();
    this.procedures.set(head, {
      head,
      run: (machine, a, b, c, _context, _depth, rest) => {
        action(machine, unpack({ a, b, c }), rest);
        machine.goals = rest;
        return true;
      },
    });
    return head;
  }
}

/** Copies of the next few of the program's goals that one machine has, for another. */
export function nextGoals(from: Machine, program: Program, to: Machine): Goal | undefined {
  const goals: Goal[] = [];
  for (let goal = from.goals, left = NEXT_GOALS; goal && left > 0; goal = goal.rest, left--) {
    const { head } = goal.procedure;
    if (kindOf(head) === CONSTANT || program.goal(head)) goals.push(goal);
  }
  const first = goals.reduceRight<Goal | undefined>(
    (rest, { procedure, a, b, c, context }) => new Goal(procedure, a, b, c, context, 0, rest),
    undefined,
  );
  const { unifier } = from;
  from.open();
  const continuation = mapTerms(saved(from, first), (term) => term && unifier.resolve(term, 0));
  const frame = Array.from({ length: unifier.allocate(0) }, (_, cell) => to.variable(unifier.levels[cell]));
  return restored(to, continuation, frame);
}

/** The event with the longest lineage. */
function deepest(events: readonly (Event | undefined)[]): Event | undefined {
  return events.reduce((best, one) => (one && one.generation >= (best?.generation ?? 0) ? one : best), undefined);
}
