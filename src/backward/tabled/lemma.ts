import { Matcher } from "../../terms/match.js";
import { ANY_LEVEL } from "../../terms/substitution.js";
import { TUPLE } from "../../terms/symbol.js";
import { FLEXIBLE, NONE, type Term } from "../../terms/terms.js";
import type { Unifier } from "../../terms/unify.js";
import { type Goal, type Lemma, Machine } from "../machine/machine.js";
import { unpack, type Value } from "../machine/values.js";
import { replay, stepsOf } from "../proof.js";
import type { Search } from "../search.js";
import { allocateFor, forCaller, numberedLevels, useAnswer } from "./answers.js";
import type { Entry } from "./entry.js";
import { type Call, pose } from "./subgoal.js";

/** An answer with one more value after the others: its proof, over the binders of its subgoal. */
interface Proved {
  readonly answer: Term;
  readonly levels: readonly number[];
}

/** The proofs of answers, each recovered from its skeleton once, on demand. */
export class Lemmas {
  private readonly known = new Map<Entry, Map<number, Proved>>();

  constructor(private readonly run: Search) {}

  /** An answer rests only on earlier ones. They are proved first, so that no replay waits on another. */
  proved(source: Entry, answer: number): Proved {
    const pending = [{ source, answer }];
    while (pending.length > 0) {
      const next = pending[pending.length - 1];
      const waiting = pending.length;
      const known = this.knownOf(next.source);
      if (!known.has(next.answer)) {
        for (const step of stepsOf(next.source.skeletons[next.answer])) {
          if (step instanceof Use && !this.knownOf(step.source).has(step.answer)) pending.push(step);
        }
        if (pending.length > waiting) continue;
        known.set(next.answer, this.prove(next.source, next.answer));
      }
      pending.pop();
    }
    return this.knownOf(source).get(answer) as Proved;
  }

  private knownOf(entry: Entry): Map<number, Proved> {
    const known = this.known.get(entry) ?? new Map<number, Proved>();
    this.known.set(entry, known);
    return known;
  }

  private prove({ subgoal, skeletons }: Entry, number: number): Proved {
    const { program } = this.run;
    const machine = new Machine(this.run);
    const { first, values } = pose(machine, program, subgoal);
    const answer = replay(machine, program, first, skeletons[number], values);
    return { answer, levels: numberedLevels(machine.unifier, subgoal.parameters) };
  }
}

/** The step of a skeleton that takes an answer from the table. */
export class Use implements Lemma {
  constructor(
    private readonly lemmas: Lemmas,
    readonly source: Entry,
    readonly answer: number,
    private readonly call: Call,
  ) {}

  replay(machine: Machine, atom: Goal): Value | undefined {
    const { terms, unifier } = machine;
    const { call } = this;
    const { answer, levels } = this.lemmas.proved(this.source, this.answer);
    // Unlike the variables of a clause, a proof may mention every binder.
    const proof = machine.variable(ANY_LEVEL);
    machine.open();
    const sequent = unifier.resolve(this.sequentOf(machine, atom), 0);
    const own = allocateFor(unifier, call.subgoal.levels, call);
    if (!meet(unifier, forCaller(terms, call.subgoal.sequent, call.binders), own, sequent)) return undefined;
    const args = terms.app(TUPLE, [...call.subgoal.levels.map((_, i) => terms.variable(own + i)), machine.term(proof)]);
    if (!useAnswer(unifier, { ...call, args }, answer, levels, call.subgoal.levels.length)) return undefined;
    machine.close();
    return machine.wake() ? proof : undefined;
  }

  /** The atom and the hypotheses that the call passed on. */
  private sequentOf(machine: Machine, atom: Goal): Term {
    const { terms } = machine;
    const { binders, subgoal } = this.call;
    const goal = terms.app(
      atom.procedure.head,
      unpack(atom).map((arg) => machine.term(arg)),
    );
    const hypotheses = binders
      .slice(subgoal.parameters)
      .map((binder) => machine.term(atom.context.at(binder).hypothesis));
    return terms.app(TUPLE, [goal, ...hypotheses]);
  }
}

/** Makes `general`, in the new frame `own`, equal to its `instance`. Outside patterns, only matching sees how. */
function meet(unifier: Unifier, general: Term, own: number, instance: Term): boolean {
  const { terms } = unifier;
  if (terms.has(general, FLEXIBLE)) {
    const matcher = new Matcher(terms);
    if (matcher.match(general, instance) && matcher.keepsNames) {
      for (let i = 0; matcher.value(i) !== NONE; i++) unifier.assign(own + i, matcher.value(i), 0);
      return true;
    }
  }
  return unifier.unify(general, own, instance, 0);
}
