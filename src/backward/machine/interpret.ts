import { indexOf, kindOf, VARIABLE } from "../../terms/symbol.js";
import { NONE, type Term } from "../../terms/terms.js";
import type { Clause, Code, CompoundGoal, Get } from "../code.js";
import { Context } from "./context.js";
import type { Goal, Machine } from "./machine.js";
import { unpack, type Value } from "./values.js";

/** What an interpreted step costs, in steps of generated code. */
const COST = 6;

/**
 * Solves the head equations of a clause against `args`. It gives the clause's variables, or nothing if that fails.
 * Those of a hypothesis begin with what it has `captured`.
 */
export function meetClause(
  machine: Machine,
  clause: Pick<Clause, "head" | "equations" | "names">,
  args: readonly Value[],
  level: number,
  captured: Value[] = [],
): Value[] | undefined {
  const { terms } = machine;
  const frame = captured;
  const { head, equations } = clause;
  let fits = equations.length === 0 || getAll(machine, equations, args, frame, level);
  for (let i = 0; fits && equations.length === 0 && i < args.length; i++)
    fits = machine.unify(args[i], terms.arg(head, i));
  terms.effort += COST;
  if (!machine.met(fits)) return undefined;
  for (let i = 0; i < clause.names.length; i++) frame[i] ??= machine.variable(level);
  return frame;
}

/** The same for the hypothesis of a binder. */
export function meetHypothesis(
  machine: Machine,
  binder: Context,
  args: readonly Value[],
  level: number,
): Value[] | undefined {
  const own = machine.argumentsOf(binder.hypothesis);
  if (binder.clause) return meetClause(machine, binder.clause, args, level, own);
  machine.terms.effort += COST;
  return machine.met(args.every((arg, i) => machine.unify(own[i], arg))) ? own : undefined;
}

function getAll(
  machine: Machine,
  equations: readonly Get[],
  args: readonly Value[],
  frame: Value[],
  level: number,
): boolean {
  const { terms } = machine;
  for (let i = 0; i < equations.length; i++) {
    const { op, position, term, parts, fresh } = equations[i];
    if (op === "variable") {
      frame[terms.variableIn(term)] = args[position];
    } else if (op === "value") {
      for (const variable of fresh) frame[variable] = machine.variable(level);
      if (!machine.unify(machine.instance(term, frame), args[position])) return false;
    } else {
      const inner = partsOf(machine, machine.expose(args[position]), term, level);
      if (!inner || !getAll(machine, parts, inner, frame, level)) return false;
    }
  }
  return true;
}

/** The arguments of a value, once it has the head of `pattern`. */
function partsOf(machine: Machine, value: Value, pattern: Term, level: number): Value[] | undefined {
  const { terms } = machine;
  const head = terms.head(pattern);
  if (typeof value === "number") return terms.head(value) === head ? terms.args(value) : undefined;
  const node = value.head === head ? value : machine.imitate(value, head, terms.arity(pattern), level);
  return node && unpack(node);
}

/** Puts the body of a clause in the place of `goal`. */
export function proceed(machine: Machine, body: readonly Term[], frame: readonly Value[], goal: Goal): true {
  let { rest } = goal;
  for (let i = body.length - 1; i >= 0; i--) rest = machine.goal(body[i], frame, goal.context, goal.depth + 1, rest);
  machine.goals = rest;
  return true;
}

/** Takes on the conditions of some code. */
export function meetConditions(machine: Machine, { conditions }: Code, frame: readonly Value[]): boolean {
  return conditions.every((one) => {
    const [left, right] = machine.instances(one, frame);
    return machine.met(machine.equateInterned(left, right));
  });
}

/** From `Γ ⟶ ∀x⃗. H⃗ ⊃ P` to `Γ, x⃗, H⃗ ⟶ P`. Nothing, if an operation in it has no value. */
export function open(machine: Machine, code: CompoundGoal, goal: Goal): Goal | undefined {
  const { terms } = machine;
  const frame = unpack(goal);
  const outer = goal.context.size;
  let { context } = goal;
  if (code.conditions.length > 0) {
    for (let i = code.captured; i < code.names.length; i++) frame[i] = machine.variable(outer + code.binders.length);
  }
  for (const { cell, hypothesis, clause, family, subject } of code.binders) {
    if (cell >= 0) frame[cell] = terms.parameter(context.size);
    const assumption = { hypothesis: machine.instance(hypothesis, frame), clause, family, isParameter: cell >= 0 };
    context = new Context(context, assumption, subject < 0 ? undefined : context.at(outer + subject));
  }
  const applied = (fn: Value, arg: Term): Value => {
    const variable = terms.variableIn(arg);
    const parameter =
      variable >= code.captured && typeof frame[variable] === "number" ? (frame[variable] as Term) : NONE;
    if (parameter === NONE || machine.run.storesGoals) return machine.application(fn, machine.instance(arg, frame));
    return machine.lowered(fn, parameter, context.at(indexOf(terms.head(parameter))).older?.level ?? 0);
  };
  const args = terms.args(code.atom).map((arg) => {
    const head = terms.head(arg);
    return kindOf(head) === VARIABLE
      ? terms.args(arg).reduce(applied, frame[indexOf(head)])
      : machine.instance(arg, frame);
  });
  terms.effort += COST * code.binders.length;
  if (!meetConditions(machine, code, frame)) return undefined;
  return machine.call(terms.head(code.atom), args, context, goal.depth, goal.rest);
}
