import { sequent } from "../../../indexing/subsumption.js";
import { type Inner, showInner } from "../../../rules/built-ins.js";
import type { Clause, Premise } from "../../../rules/subformulas.js";
import type { Reply } from "../../search/oracle.js";
import { apply, bodyOf } from "../../terms/binders.js";
import { variablesOf } from "../../terms/inspect.js";
import { isEquality, isHolds, reduced, relationOf } from "../../terms/operators.js";
import { EVIDENT, TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, VARIABLES } from "../../terms/terms.js";
import type { Next } from "../calculus/discharge.js";
import type { Inference } from "../calculus/inference.js";
import type { Refutation } from "./refutation.js";

/** A built-in premise that fails. See `Failure`. */
export interface BuiltInFailure {
  readonly goal: string;
  readonly reason: "false" | "undefined" | "blocked" | "total" | "best" | "empty";
  readonly found?: readonly string[];
}

/** The saturation does not show why a premise fails. */
export class Unexplained extends Error {}

/** Writes the parts of a term, as an inference now has it. Any further variables have the names `locals`. */
export type Describe = (term: Term) => { term: Term; text: (part: Term, locals?: readonly string[]) => string };

/** The work that an inner goal may take, which the search itself may never have asked. */
const INNER_WORK = 20_000_000;
const MOST_FOUND = 3;

/** Decides the built-in premises of a clause for an explanation, and says how they fail. */
export class BuiltInPremises {
  constructor(
    private readonly inference: Inference,
    private readonly refutation: Refutation,
  ) {}

  /**
   * The first condition that is false as the inference stands. The values that conditions determine are kept, but those
   * that wait are not, so that a fact is first met, and only then found to break one.
   */
  broken({ conditions }: Clause): Term | undefined {
    const { inference } = this;
    const { unifier } = inference;
    const before = unifier.constraints;
    // A later condition may give an earlier one its values, so each is blamed only for what it says by itself, if it can be.
    for (let [hasBound, isAlone] = [true, true]; conditions.length > 0 && (hasBound || isAlone); ) {
      isAlone = hasBound;
      const values = (): Term => inference.instance(inference.terms.app(TUPLE, conditions));
      const start = values();
      for (const condition of conditions) {
        const mark = unifier.mark();
        if (!inference.require([condition])) {
          unifier.undo(mark);
          return condition;
        }
        if (isAlone) unifier.setConstraints(before);
      }
      unifier.setConstraints(before);
      hasBound = values() !== start;
    }
    return undefined;
  }

  conditionFailure(condition: Term, describe: Describe): BuiltInFailure {
    const { terms } = this.inference;
    let sides = terms.args(condition);
    for (let own = 0; terms.isAbstraction(sides[1]) && isHolds(terms, sides[1]); own++) {
      sides = sides.map((side) => apply(terms, side, [terms.parameter(own)]));
    }
    const relation = relationOf(terms.head(sides[0]));
    const { term, text } = describe(terms.app(TUPLE, relation ? terms.args(sides[0]).slice(0, 2) : sides));
    const [left, right] = terms.args(term);
    const isUndefined = reduced(terms, left) === NONE || reduced(terms, right) === NONE;
    if (isUndefined) return { goal: text(reduced(terms, left) === NONE ? left : right), reason: "undefined" };
    return {
      goal: `${text(left)} ${!relation || isEquality(relation) ? "==" : relation} ${text(right)}`,
      reason: "false",
    };
  }

  /** The place of a premise or a condition among all those written, from 1. It is 0 for an operation in an atom. */
  placeOf(clause: Clause, part: Premise | Term): { premise: number; premises: number } {
    const { terms } = this.inference;
    const written = clause.spine.filter((arg) => arg === NONE || terms.head(arg) === EVIDENT).reverse();
    const isAtom = typeof part === "object";
    const places = [...written.keys()].filter((at) => (written[at] === NONE) === isAtom);
    const said = clause.conditions.filter((one) => !this.namesOperation(clause, one)).reverse();
    const place = places[isAtom ? clause.premises.indexOf(part) : said.indexOf(part)] ?? -1;
    return { premise: place + 1, premises: written.length };
  }

  innerOf({ atom }: Premise): Inner | undefined {
    return this.refutation.subformulas.inners.get(this.inference.terms.head(atom));
  }

  /** Whether it is an inner goal whose inputs are known. */
  isReady(premise: Premise): boolean {
    const { inference } = this;
    const inner = this.innerOf(premise);
    const inputs = inner && inference.terms.args(inference.instance(premise.atom)).slice(0, inner.inputs);
    return inputs?.every((input) => !inference.terms.has(input, VARIABLES)) ?? false;
  }

  /** Calls `next` for each answer to an inner goal, until it returns true. Nothing, if there is no answer. */
  answers(premise: Premise, next: Next): boolean | undefined {
    const { inference } = this;
    const { terms, unifier } = inference;
    const mark = unifier.mark();
    let outcome: false | undefined;
    for (const atom of this.reply(premise).atoms) {
      if (inference.meet(premise, sequent(terms, atom, 0)) >= 0) {
        if (next()) return true;
        outcome = false;
      }
      unifier.undo(mark);
    }
    return outcome;
  }

  innerFailure(premise: Premise, describe: Describe): BuiltInFailure {
    const { terms } = this.inference;
    const inner = this.innerOf(premise) as Inner;
    const { atoms, blocker, isUndefined } = this.reply(premise);
    const { term, text } = describe(premise.atom);
    if (inner.kind === "best") {
      const found = atoms.slice(0, MOST_FOUND).map((atom) => text(atom));
      if (atoms.length > MOST_FOUND) found.push("…");
      return { goal: text(term), ...(found.length > 0 ? { reason: "best", found } : { reason: "empty" }) };
    }
    const goal = showInner(terms, inner, term, text, variablesOf(terms, term).size);
    if (blocker !== undefined) return { goal, reason: "blocked", found: [text(blocker)] };
    if (atoms.length === 0) return { goal, reason: isUndefined ? "undefined" : "empty" };
    return { goal, reason: "total", found: [text(terms.arg(atoms[0], inner.inputs))] };
  }

  private reply(premise: Premise): Reply {
    const inner = this.innerOf(premise) as Inner;
    const atom = this.inference.instance(premise.atom);
    if (inner.kind === "true") return { atoms: [atom] };
    const reply = this.refutation.oracle?.ask(inner, atom, INNER_WORK);
    if (!reply || reply.doubt) throw new Unexplained(reply?.doubt ?? `a ${inner.kind} on the way was not decided`);
    return reply;
  }

  /** Whether a condition only gives a value to the variable that stands for an operation. No proof mentions that. */
  private namesOperation({ spine, names }: Clause, condition: Term): boolean {
    const { terms } = this.inference;
    let said = terms.arg(condition, 0);
    while (terms.isAbstraction(said)) said = bodyOf(terms, said);
    if (!isEquality(relationOf(terms.head(said)))) return false;
    const head = terms.head(terms.arg(said, 0));
    const variable = names.findIndex((_, at) => terms.head(terms.variable(at)) === head);
    return names[variable] === "V" && !spine.includes(terms.variable(variable));
  }
}
