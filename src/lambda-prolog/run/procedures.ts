/** The built-in predicates and the control of λProlog, on the backward machine. */

import type { Context } from "../../backward/machine/context.js";
import type { Interception } from "../../backward/machine/family.js";
import { type Choice, type Code, Goal, type Machine, type Procedure } from "../../backward/machine/machine.js";
import type { Value } from "../../backward/machine/values.js";
import { type Extension, resolved } from "../../backward/search.js";
import type { Constant as Encoded } from "../../lf/expr.js";
import { constantSym } from "../../terms/erase.js";
import { indexOf, kindOf, LITERAL, PARAMETER, type Sym, sym, TUPLE } from "../../terms/symbol.js";
import { PARAMETERS, VARIABLES } from "../../terms/terms.js";
import { UntypedReifier } from "../../terms/untyped.js";
import { refusal } from "../modules/file.js";
import type { Module } from "../modules/link.js";
import { ProgramError, type Site } from "../site.js";
import type { Constant } from "../symbols.js";
import { Printer } from "../syntax/print.js";
import type { Encoding } from "../translate/encode.js";
import type { Family, Role, RuleSet } from "../translate/rules.js";
import { COMPARISONS, compareData, type Datum, datumTerm, Evaluator } from "./evaluate.js";

/**
 * It follows the body of each clause that may cut, and remembers the choices from before the call. What is left to
 * prove holds only the rest of the enclosing bodies, so the first of these in it belongs to the cut at hand.
 */
class Barrier implements Procedure {
  readonly head = TUPLE;

  constructor(readonly choices: Choice | undefined) {}

  run(machine: Machine, _a: Value, _b: Value, _c: Value, _context: Context, _depth: number, rest?: Goal): true {
    machine.goals = rest;
    return true;
  }
}

/** A last call takes the place of its caller's barrier, so a loop with a cut needs no more room than one without. */
const behindBarrier: Interception = (machine, goal, resolve) => {
  const { a, b, c, context, depth, rest } = goal;
  const after = rest?.procedure instanceof Barrier ? rest.rest : rest;
  return resolved(machine, goal, resolve, new Goal(new Barrier(machine.choices), a, b, c, context, depth, after));
};

function choicesAtBarrier(rest: Goal | undefined): Choice | undefined {
  let goal = rest as Goal;
  while (!(goal.procedure instanceof Barrier)) goal = goal.rest as Goal;
  return goal.procedure.choices;
}

/** Code that leaves no choice. A goal's last argument is `c`, and the one before it `b`. */
function deterministic(
  holds: (machine: Machine, b: Value, c: Value, rest: Goal | undefined, context: Context) => boolean,
): Code {
  return (machine, _a, b, c, context, _depth, rest) => {
    machine.goals = rest;
    return holds(machine, b, c, rest, context);
  };
}

const cut = deterministic((machine, _b, _c, rest) => {
  const choices = choicesAtBarrier(rest);
  if (machine.choices !== choices) machine.run.cutOff("cut", () => "a cut dropped a branch of the search");
  machine.cut(choices);
  return true;
});

/** If the goal of a `not` was proved as it stood, the `not` is false. If only an instance was, others may not hold. */
const refute = deterministic((machine, _b, _c, rest) => {
  const choices = choicesAtBarrier(rest);
  let own = machine.choices as Choice;
  while (own.earlier !== choices) own = own.earlier as Choice;
  if (machine.constraints !== own.constraints || machine.hasBoundSince(own)) {
    machine.run.cutOff("cut", () => "a not failed because an instance of its goal holds, while others may not");
  }
  machine.cut(choices);
  return false;
});

export interface Runtime {
  readonly module: Module;
  readonly rules: RuleSet;
  readonly encoding: Encoding;
  /** Whether the order of the search must make no difference. */
  readonly isPure: boolean;
  readonly onOutput?: (text: string) => void;
  /** The code for the premises that Huet's procedure adds. */
  readonly huet: Readonly<Record<"typed" | "huet", Code>>;
}

/** What a backward search needs in order to run the families that have a role, and those that cut. */
export function settingsFor(runtime: Runtime): Extension {
  const byHead = new Map(Array.from(runtime.encoding.families, ([family, own]) => [constantSym(own), family]));
  return {
    builtIn(head) {
      const family = byHead.get(head);
      if (!family?.role) return undefined;
      const code = codeOf(family.role, runtime);
      const guarded: Code = (machine, a, b, c, context, depth, rest) =>
        behindBarrier(machine, new Goal(procedure, a, b, c, context, depth, rest), code);
      const procedure: Procedure = { head, run: family.isBarrier ? guarded : code };
      return procedure;
    },
    control: runtime.rules.families.some(({ isBarrier }) => isBarrier)
      ? (head) => (byHead.get(head)?.isBarrier ? behindBarrier : undefined)
      : undefined,
  };
}

function codeOf(role: Role, runtime: Runtime): Code {
  switch (role.tag) {
    case "built-in":
      return builtIn(role.name, role.site, runtime);
    case "solve":
      return solve(role.site, runtime);
    case "refute":
      return refute;
    case "assumed": {
      const flag = headOf(role.flag, runtime);
      return deterministic((_machine, _b, _c, _rest, context) => context.newest(flag) !== undefined);
    }
    case "typed":
    case "huet":
      return runtime.huet[role.tag];
  }
}

function headOf(family: Family, { encoding }: Runtime): Sym {
  return constantSym(encoding.families.get(family) as Encoded);
}

function solve(site: Site, runtime: Runtime): Code {
  const { module, rules } = runtime;
  return (machine, _a, _b, goal, context, depth, rest) => {
    const head = machine.headOf(goal) as Sym;
    if (head < 0) throw new ProgramError(site, "this goal is a variable that has no value");
    const args = machine.argumentsOf(goal);
    const isLocal = kindOf(head) === PARAMETER;
    const callable = isLocal ? undefined : rules.callables.get(module.symbols[indexOf(head)] as Constant);
    const family = isLocal ? rules.local.get(args.length) : callable?.family;
    if (!family) return false;
    const passed = callable ? callable.places.map((place) => args[place]) : [machine.terms.app(head, []), ...args];
    machine.goals = machine.call(headOf(family, runtime), passed, context, depth, rest);
    return true;
  };
}

function builtIn(name: string, site: Site, { module, encoding, isPure, onOutput }: Runtime): Code {
  const evaluator = new Evaluator(module, name, site);
  const give = (machine: Machine, result: Value, datum: Datum): boolean => {
    const { terms } = machine;
    // A loop that counts would fill the table of terms with numbers.
    const value =
      typeof datum === "number" ? machine.leaf(sym(LITERAL, terms.pool.codeOf(datum))) : datumTerm(terms, datum);
    return machine.met(machine.unify(result, value));
  };
  if (Object.hasOwn(COMPARISONS, name)) {
    const holds = COMPARISONS[name];
    return deterministic((machine, b, c) =>
      holds(compareData(evaluator.value(machine, b), evaluator.value(machine, c))),
    );
  }
  switch (name) {
    case "!":
      return cut;
    case "is":
      return deterministic((machine, b, c) => give(machine, b, evaluator.value(machine, c)));
    case "print":
      return deterministic((machine, _b, c) => {
        const text = evaluator.value(machine, c) as string;
        machine.run.charge(1 + (text.length >> 6));
        if (!machine.run.isRehearsal) onOutput?.(text);
        return true;
      });
    case "term_to_string":
      return deterministic((machine, b, c) => {
        machine.open();
        const term = machine.unifier.resolve(machine.term(b), 0);
        machine.close();
        if (isPure && machine.terms.has(term, VARIABLES | PARAMETERS)) {
          throw new ProgramError(
            site,
            `${name} needs a term with no variable or parameter, except in depth-first search`,
          );
        }
        const text = new Printer(module).text(new UntypedReifier(machine.terms, encoding.signature).reify(term));
        machine.run.charge(text.length >> 2);
        return give(machine, c, text);
      });
    case "halt":
    case "stop":
      return deterministic((machine) => {
        machine.run.cutOff("halt", () => `${name} ended the search`);
        machine.cut(undefined);
        return false;
      });
    default:
      return () => {
        throw new ProgramError(site, refusal({ name }));
      };
  }
}
