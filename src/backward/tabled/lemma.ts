import { Matcher } from "../../terms/match.js";
import { sym, TUPLE, VARIABLE } from "../../terms/symbol.js";
import { FLEXIBLE, NONE, type Term } from "../../terms/terms.js";
import type { Program } from "../program.js";
import { type Lemma, replay, stepsOf } from "../proof.js";
import { Resolver } from "../resolver.js";
import { answerTo, templateOf } from "../scope.js";
import type { Goals } from "../sequent.js";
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

  constructor(private readonly program: Program) {}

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
    const { terms } = this.program;
    const resolver = new Resolver(this.program);
    const proof = replay(resolver, pose(resolver, subgoal), skeletons[number]);
    const values = terms.app(TUPLE, [...terms.args(templateOf(terms, subgoal.levels.length)), proof]);
    const answer = answerTo(resolver, values, subgoal.parameters);
    return { answer, levels: numberedLevels(resolver, subgoal.parameters) };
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

  replay(resolver: Resolver, atom: Goals, proof: number): boolean {
    const { terms } = resolver;
    const { call } = this;
    const own = allocateFor(resolver, call.subgoal.levels, call);
    if (!meet(resolver, forCaller(terms, call.subgoal.sequent, call.binders), own, this.sequentOf(resolver, atom))) {
      return false;
    }
    const cells = [...call.subgoal.levels.map((_, i) => own + i), proof];
    const args = terms.app(
      TUPLE,
      cells.map((cell) => terms.app(sym(VARIABLE, cell), [])),
    );
    const { answer, levels } = this.lemmas.proved(this.source, this.answer);
    return useAnswer(resolver, { ...call, args }, answer, levels, cells.length - 1);
  }

  /** The atom and the hypotheses that the call passed on, resolved. */
  private sequentOf(resolver: Resolver, { goal, frame, context }: Goals): Term {
    const { binders, subgoal } = this.call;
    const places = new Map(binders.slice(subgoal.parameters).map((binder, i) => [binder, i + 1]));
    const parts = [resolver.resolve(goal, frame), ...places.values()] as Term[];
    for (let binder = context; binder.older; binder = binder.older) {
      const place = places.get(binder.size - 1);
      if (place !== undefined) parts[place] = resolver.resolve(binder.hypothesis, binder.frame);
    }
    return resolver.terms.app(TUPLE, parts);
  }
}

/** Makes `general`, in the new frame `own`, equal to its `instance`. Outside patterns, only matching sees how. */
function meet(resolver: Resolver, general: Term, own: number, instance: Term): boolean {
  const { terms } = resolver;
  if (terms.has(general, FLEXIBLE)) {
    const matcher = new Matcher(terms);
    if (matcher.match(general, instance) && matcher.keepsNames) {
      for (let i = 0; matcher.value(i) !== NONE; i++) resolver.assign(own + i, matcher.value(i), 0);
      return true;
    }
  }
  return resolver.unify(general, own, instance, 0);
}
