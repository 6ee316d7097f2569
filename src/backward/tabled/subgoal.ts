import { bodyOf, lambda, lambdas, renameParameters } from "../../terms/binders.js";
import { parametersOf } from "../../terms/inspect.js";
import { indexOf, kindOf, sym, TUPLE, VARIABLE } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import type { Unifier } from "../../terms/unify.js";
import { BARE_PARAMETER, Context } from "../machine/context.js";
import type { Goal, Machine } from "../machine/machine.js";
import { unpack, type Value } from "../machine/values.js";
import type { Program } from "../program.js";
import type { Query } from "../query.js";
import { Strengthening } from "./strengthening.js";

/**
 * A goal with its context, as the table knows it. The context is a set, and holds only the hypotheses that the goal
 * could use. Parameters that do not occur are dropped and the others numbered from 0, in their order; variables are
 * numbered by first occurrence. The binders of a subgoal are its parameters and then its hypotheses.
 */
export interface Subgoal {
  /** The tuple of the atom and the hypotheses. */
  readonly sequent: Term;
  readonly parameters: number;
  /** The level of each variable. */
  readonly levels: readonly number[];
}

/** A subgoal as one caller sees it. */
export interface Call {
  readonly subgoal: Subgoal;
  /** The caller's terms for its variables, a tuple in frame 0. Answers are values for these alone. */
  readonly args: Term;
  /** The caller's binder for each of its binders. */
  readonly binders: readonly number[];
  /** The level of the caller's context. */
  readonly level: number;
  /** Whether the subgoal is more general than what the caller wants, so that some answers will not fit. */
  readonly isLoose: boolean;
}

const NO_BINDERS: readonly number[] = [];

/** A term that two subgoals share exactly when they are variants. */
export function keyOf(terms: Terms, { sequent, parameters, levels }: Subgoal): Term {
  return parameters === 0 ? sequent : terms.app(TUPLE, [sequent, ...levels.map((level) => terms.bound(level))]);
}

/** `subgoal` as a goal for a machine, with new variables. */
export function pose(machine: Machine, program: Program, subgoal: Subgoal): { first: Goal; values: Value[] } {
  const { terms } = machine;
  const [atom, ...hypotheses] = terms.args(subgoal.sequent);
  const values = subgoal.levels.map((level) => machine.variable(level));
  let context = Context.EMPTY;
  for (let i = 0; i < subgoal.parameters; i++) context = new Context(context, BARE_PARAMETER);
  for (const one of hypotheses) {
    const [clause, family] = [program.hypothesis(terms.head(one)), program.familyOf(one)];
    context = new Context(context, { hypothesis: machine.instance(one, values), clause, family, isParameter: false });
  }
  return { first: machine.goal(atom, values, context, 0, undefined), values };
}

/** Turns the goals of a search into calls. */
export class Abstraction {
  private readonly strengthening: Strengthening;

  /** What lies deeper than `maxDepth` in an atom's arguments is left out of its subgoal. */
  constructor(
    query: Query,
    private readonly maxDepth = Number.POSITIVE_INFINITY,
  ) {
    this.strengthening = new Strengthening(query);
  }

  /** It opens the bridge of the machine, and leaves it so. */
  callOf(machine: Machine, goal: Goal): Call {
    const { terms, unifier } = machine;
    const { context } = goal;
    machine.open();
    const args = unpack(goal).map((arg) => machine.term(arg));
    const whole = unifier.resolve(terms.app(goal.procedure.head, args), 0);
    if (this.maxDepth === Number.POSITIVE_INFINITY) return this.exactCall(machine, whole, context);
    const omitted = new Map<number, Term>();
    const call = this.exactCall(machine, truncate(unifier, whole, this.maxDepth, context.level, omitted), context);
    for (const [cell, part] of omitted) unifier.assign(cell, lambdas(terms, terms.loose(part), part), 0);
    return { ...call, isLoose: omitted.size > 0 };
  }

  private exactCall(machine: Machine, atom: Term, context: Context): Call {
    const { terms, unifier } = machine;
    if (context.size === 0) {
      unifier.startNumbering();
      terms.push(unifier.renumber(atom, 0));
      return numberedCall(unifier, terms.build(TUPLE, 1), NO_BINDERS, NO_BINDERS, 0);
    }
    const hypotheses = this.strengthening.usable(machine, context, atom);
    const whole = unifier.resolve(terms.app(TUPLE, [atom, ...hypotheses.keys()]), 0);
    const parameters = [...parametersOf(terms, whole)].sort((a, b) => a - b);
    const places = new Map(parameters.map((parameter, place) => [parameter, place]));
    const isPacked = terms.parameters(whole) === parameters.length;
    const packed = isPacked ? whole : renameParameters(terms, whole, (parameter) => places.get(parameter) as number);

    // The order of a set must not depend on how the caller numbers its variables.
    const members = [...hypotheses.values()].map((binder, i) => {
      const hypothesis = terms.arg(packed, i + 1);
      unifier.startNumbering();
      return { binder, hypothesis, rank: unifier.renumber(hypothesis, 0) };
    });
    members.sort((a, b) => a.rank - b.rank || a.binder - b.binder);
    unifier.startNumbering();
    terms.push(unifier.renumber(terms.arg(packed, 0), 0));
    for (const { hypothesis } of members) terms.push(unifier.renumber(hypothesis, 0));
    const binders = [...parameters, ...members.map(({ binder }) => binder)];
    return numberedCall(unifier, terms.build(TUPLE, members.length + 1), parameters, binders, context.level);
  }
}

/** The call of `sequent`, which the unifier has just renumbered. */
function numberedCall(
  unifier: Unifier,
  sequent: Term,
  parameters: readonly number[],
  binders: readonly number[],
  level: number,
): Call {
  const { terms, numbered } = unifier;
  const levels = numbered.map((cell) => parameters.filter((parameter) => parameter < unifier.levels[cell]).length);
  for (const cell of numbered) terms.push(terms.build(sym(VARIABLE, cell), 0));
  const args = terms.build(TUPLE, numbered.length);
  return { subgoal: { sequent, parameters: parameters.length, levels }, args, binders, level, isLoose: false };
}

/** `atom` with a new variable for each part below `depth`, applied to the bound variables that the part may mention. */
function truncate(unifier: Unifier, atom: Term, depth: number, level: number, omitted: Map<number, Term>): Term {
  const { terms } = unifier;
  const known: Map<Term, Term>[] = [];
  function omit(part: Term): Term {
    const head = unifier.fresh(level);
    omitted.set(indexOf(head), part);
    const loose = terms.loose(part);
    for (let index = loose - 1; index >= 0; index--) terms.push(terms.bound(index));
    return terms.build(head, loose);
  }
  function visit(term: Term, above: number): Term {
    if (above + terms.depth(term) <= depth + 1) return term;
    known[above] ??= new Map();
    let result = known[above].get(term);
    if (result === undefined) {
      if (above > depth) result = omit(term);
      else if (terms.isAbstraction(term)) result = lambda(terms, visit(bodyOf(terms, term), above + 1));
      else if (kindOf(terms.head(term)) === VARIABLE) result = omit(term);
      else {
        for (const arg of terms.args(term)) terms.push(visit(arg, above + 1));
        result = terms.build(terms.head(term), terms.arity(term));
      }
      known[above].set(term, result);
    }
    return result;
  }
  return visit(atom, 0);
}
