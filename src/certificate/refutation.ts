import type { Expr, Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { isInstance, show, type Tree, type Trees } from "./first-order.js";
import { Rejection, reject } from "./format.js";
import { UNSURE } from "./knowledge.js";
import { type Instance, Steps } from "./steps.js";

export interface HornParts {
  readonly demands: readonly Tree[];
  readonly facts: readonly Tree[];
  /** Facts that are true. Each follows from those before it. */
  readonly lemmas: readonly Tree[];
}

/**
 * Checks that the facts bound the truth from above, and the lemmas from below.
 *
 * Call an atom false if it is an instance of a demand and of no fact. The check shows that whenever the head of an
 * instance of a clause is false, so is a premise. So no false atom has a proof, by induction on proofs. Types are
 * ignored, which can only let more be proved. It also shows that each lemma follows from earlier ones. A `not`, an
 * aggregate or a best value needs both bounds, but only those of a lower stratum, so the argument is not circular.
 */
export class HornCheck {
  private readonly steps: Steps;

  constructor(signature: Signature, trees: Trees, { demands, facts, lemmas }: HornParts) {
    this.steps = new Steps(signature, trees);
    const { knowledge } = this.steps;
    for (const demand of demands) knowledge.demands.add(demand);
    for (const fact of facts) knowledge.add(fact, false);
    for (const lemma of lemmas) knowledge.add(lemma, true);
  }

  /** No instance of the goal has a proof, if the parts are `closed`. */
  refutes({ type, variables }: Goal): void {
    const fail = (): never => reject("the goal is not among the demands, or a fact answers it");
    this.follow({ ...this.steps.erasure.goal(type, variables), rank: -1 }, fail, fail);
  }

  /** Whether a closed claim is true, if the parts are `closed`. */
  backs(claim: Expr): boolean {
    let isBacked = false;
    const conclude = ({ rank }: Instance): void => {
      isBacked ||= rank !== UNSURE;
    };
    this.follow({ ...this.steps.erasure.goal(claim, []), rank: -1 }, conclude, () => {});
    return isBacked;
  }

  closed(): void {
    const { knowledge } = this.steps;
    const { demands, facts, lemmas } = knowledge;
    const unproved = new Set(lemmas.keys());
    const conclude = ({ name, atoms: [head], rank }: Instance): void => {
      if (!knowledge.accountsFor(head))
        throw new Rejection(`${name} gives ${show(head)}, which is not among the facts`);
      if (rank === UNSURE || unproved.size === 0) return;
      for (const fact of head.variables === 0 ? [head] : facts.near(head)) {
        if (rank < (lemmas.get(fact) ?? -1) && isInstance(fact, head)) unproved.delete(fact);
      }
    };
    const lack = (name: string, question: Tree): never =>
      reject(`${name} asks for ${show(question)}, which is not among the demands`);
    for (const demand of demands.members) {
      // A demand that is an instance of a fact has no false instance.
      if (lemmas.size === 0 && facts.covers(demand)) continue;
      for (const instance of this.steps.instancesFor(demand)) this.follow(instance, conclude, lack);
    }
    for (const lemma of unproved) throw new Rejection(`the lemma ${show(lemma)} does not follow from earlier ones`);
  }

  /** Premises may be taken in any order, as long as each is demanded when its turn comes. */
  private follow(
    unsettled: Instance,
    conclude: (instance: Instance) => void,
    lack: (name: string, question: Tree) => void,
  ): void {
    const { steps } = this;
    const { demands, facts } = steps.knowledge;
    const instance = steps.settle(unsettled);
    if (!instance) return;
    const { name, atoms } = instance;
    if (atoms.length === 1) {
      conclude(instance);
      return;
    }
    const questions = atoms.map((premise, at) => (at > 0 ? steps.question(premise) : undefined));
    const sizes = questions.map((question) =>
      question && demands.covers(question) ? facts.near(question).length : Number.POSITIVE_INFINITY,
    );
    const at = sizes.indexOf(Math.min(...sizes));
    if (at === 0) lack(name, questions.find((question) => question) as Tree);
    else for (const solved of steps.solve(instance, at)) this.follow(solved, conclude, lack);
  }
}
