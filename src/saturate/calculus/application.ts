import type { Sequent } from "../../../indexing/subsumption.js";
import { TUPLE } from "../../terms/symbol.js";
import { NONE, type Term } from "../../terms/terms.js";
import type { Guard, Origin, Step } from "../store/tracked.js";
import { instanceIn, type Scope } from "./asking.js";
import { Inference } from "./inference.js";
import type { Question } from "./question.js";
import { takeValues, type Values } from "./renaming.js";

/**
 * An inference by one step of a tracked rule. The guard's variables are in frame 0, and its owner's parameters are in
 * scope. The same calls always make the same cells, so a step can be entered again for each fact, and for its proof.
 */
export class Application extends Inference {
  private step!: Step;
  private question!: Question;
  /** What the guard has for the variables of the question; `NONE` if it is the demand itself. */
  private values: Term = NONE;

  enter(step: Step, guard: Guard): boolean {
    const { terms, unifier } = this;
    const { question } = guard.owner;
    const { names, head } = step.rule.clause;
    const { conditions } = step.rule;
    this.step = step;
    this.question = question;
    if (guard.kind === "demand") {
      this.values = NONE;
      this.begin(names.length, question.parameters, question.variables, question.levels);
      return (
        unifier.unify(head, this.frame, question.atom, 0) &&
        this.impose(question.equations, 0) &&
        this.require(conditions)
      );
    }
    this.values = guard.values;
    this.begin(names.length, question.parameters, guard.variables, guard.levels);
    for (let i = 0; i < step.given.length; i++) {
      unifier.assign(this.frame + step.given[i], terms.arg(guard.values, question.variables + i), 0);
    }
    return this.impose(guard.constraints, 0) && this.require(conditions);
  }

  get scope(): Scope {
    return { context: this.question.context, wiring: this.question.wiring, values: this.values };
  }

  /** The premise's own hypotheses. */
  local(): Term[] {
    return (this.step.premise?.hypotheses ?? []).map((hypothesis) => this.instance(hypothesis));
  }

  /** The hypotheses of the context, and then the premise's own. */
  assumed(): Term[] {
    let first = 0;
    const inherited = this.question.context.members().map(({ template, holes }) => {
      first += holes;
      return instanceIn(this.unifier, this.scope, template, first - holes);
    });
    return [...inherited, ...this.local()];
  }

  /** The places of the hypotheses that may be the one that the rule uses, each with that hypothesis. */
  assumable(): [place: number, hypothesis: Term][] {
    const { terms } = this;
    const wanted = this.instance(this.step.rule.assumes);
    const members = this.question.context.members();
    const found: [number, Term][] = [];
    terms.effort += members.length >> 1;
    for (let place = 0, first = 0; place < members.length; first += members[place++].holes) {
      const { template } = members[place];
      if (!terms.clash(wanted, template)) found.push([place, instanceIn(this.unifier, this.scope, template, first)]);
    }
    return found;
  }

  assume(hypothesis: Term): boolean {
    const { unifier } = this;
    const { assumes, clause } = this.step.rule;
    if (!unifier.unify(assumes, this.frame, hypothesis, 0)) return false;
    // Two equations that wait can hide a clash: `p X X` meets both `p (F a) b` and `p a a`, which do not meet.
    return (
      assumes !== clause.head || unifier.constraints.length === 0 || unifier.unify(hypothesis, 0, this.question.atom, 0)
    );
  }

  /** The conclusion, with its variables numbered; nothing if its constraints fail. */
  conclusion(): Values | undefined {
    return this.closeConstraints(this.step.rule.premises) ? this.numbered(this.step.kept) : undefined;
  }

  /** The fact that an answer which uses no hypothesis, such as a unit clause, gives for a question, if it fits. */
  answer(question: Question, { atom, variables, constraints }: Sequent): Values | undefined {
    this.question = question;
    this.values = NONE;
    this.begin(variables, question.parameters, question.variables, question.levels);
    const { unifier, frame } = this;
    const fits =
      unifier.unify(question.atom, 0, atom, frame) &&
      this.impose(question.equations, 0) &&
      this.impose(constraints, frame);
    return fits ? this.numbered([]) : undefined;
  }

  private numbered(kept: readonly number[]): Values {
    const { terms, unifier, question } = this;
    unifier.startNumbering();
    unifier.pushRenumbered(this.values, question.variables);
    for (let i = 0; i < kept.length; i++) terms.push(unifier.renumber(terms.variable(kept[i]), this.frame));
    const values = terms.build(TUPLE, question.variables + kept.length);
    const constraints = this.numberedConstraints();
    return { values, constraints, variables: unifier.variables, levels: unifier.numberedLevels(this.base) };
  }

  /** Makes an inference again. Returns the frame of the fact for its premise, and leaves the conclusion numbered. */
  repeat({ step, guard, waiter, fact, places = [] }: Origin & { step: Step }, stored: Sequent | undefined): number {
    const { terms, unifier } = this;
    let holds = this.enter(step, guard);
    let frame = 0;
    if (waiter && fact) {
      frame = takeValues(this, waiter.source.question, waiter, fact);
    } else if (step.premise && stored) {
      frame = this.meet(step.premise, stored);
      const assumed = places.length > 0 ? this.assumed() : [];
      holds &&= places.every((place, i) => unifier.unify(assumed[place], 0, terms.arg(stored.used, i), frame));
    } else if (step.rule.assumes !== NONE) {
      holds &&= this.assumable().some(([place, hypothesis]) => place === places[0] && this.assume(hypothesis));
    }
    if (holds && frame >= 0 && this.conclusion()) return frame;
    throw new Error(`the derivation by ${step.rule.clause.name} could not be replayed`);
  }
}
