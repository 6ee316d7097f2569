/** Huet's procedure within a depth-first search: each solution of the leftover equations is a branch of it. */
import { type Constraint, NO_CONSTRAINTS } from "../../backward/machine/bridge.js";
import { type Code, FRESH, Goal, type Machine } from "../../backward/machine/machine.js";
import { FORWARD, Node, OPEN, rigid, type Value } from "../../backward/machine/values.js";
import { instanceOf, resolved, type SimpleType, type TypeConstructor, typeVariable } from "../../lf/simple-type.js";
import type { Typing } from "../../terms/huet/inference.js";
import { isFlexRigid } from "../../terms/huet/match.js";
import { Huet, type Instance } from "../../terms/huet/search.js";
import { CONSTANT, indexOf, kindOf, LITERAL, type Sym, sym, TUPLE } from "../../terms/symbol.js";
import { NONE, type Term, VARIABLES } from "../../terms/terms.js";
import type { Module } from "../modules/link.js";
import { pervasives } from "../modules/pervasives.js";
import type { Constant } from "../symbols.js";

export function typingOf({ symbols }: Module): Typing {
  const symbol = (head: Sym): TypeConstructor => symbols[indexOf(head)];
  return {
    typeArguments: (head) => (symbol(head) as Constant).hidden.length,
    typeConstructor: symbol,
    typeOf(terms, head, types) {
      if (kindOf(head) === LITERAL)
        return pervasives().sort(typeof terms.pool.literal(indexOf(head)) === "string" ? "string" : "int");
      const { type, variables, hidden } = symbol(head) as Constant;
      const values = variables.map((_, place) => types[hidden.indexOf(place)] ?? typeVariable());
      return instanceOf(type, variables, values);
    },
  };
}

/**
 * The code of the premises `typed F T` and `huet`, for one search. Every variable that can have arguments is part of the
 * value of some clause's variable of a function type. So those, with their types, are all the roots that are needed.
 */
export function huetProcedures(typing: Typing, maxDepth: number | undefined): Record<"typed" | "huet", Code> {
  /** It stands for a list of roots. Being older than every choice, it is restored with them. */
  const roots = new Node(FORWARD, OPEN, 0, NONE, NONE, NONE);
  const withRoot = (machine: Machine, rest: Value, value: Value, type: Value): Value =>
    rigid(TUPLE, [value, type, rest], OPEN, machine.clock);
  const flexFlex = new WeakSet<readonly Constraint[]>();

  /** The search, and the machine's own values for its `variables` and its `typeVariables`. */
  function begin(machine: Machine): [Huet, Node[], Value[]] | undefined {
    const { terms, unifier, constraints } = machine;
    const read = (term: Term): Term => unifier.resolve(term, 0);
    machine.open();
    const equations = constraints.map(({ equation }) => machine.term(equation));
    const listed: { link: Node; value: Term; type: Term }[] = [];
    const hasWork = equations.some((equation) => isFlexRigid(terms, read(equation)));
    for (let link = roots.a as Node; hasWork && (link as Value) !== NONE; link = link.c as Node)
      listed.push({ link, value: machine.term(link.a), type: machine.term(link.b) });
    machine.close();
    if (!hasWork) return void flexFlex.add(constraints);
    const open = listed.filter(({ value }) => terms.has(read(value), VARIABLES));
    machine.forward(
      roots,
      open.reduce((rest, { link }) => withRoot(machine, rest, link.a, link.b), NONE as Value),
    );
    const problem = {
      equations: equations.map(read),
      roots: open.map(({ value, type }) => [read(value), read(type)] as const),
      levelOf: (cell: number) => unifier.levels[cell],
      mayChooseTypes: true,
    };
    const huet = new Huet(terms, typing, problem, maxDepth);
    const variables = huet.variables.map((cell) => machine.value(terms.variable(cell)) as Node);
    return [huet, variables, huet.typeVariables.map((term) => machine.value(term))];
  }

  const solve: Code = (machine, a, b, c, context, depth, rest) => {
    machine.goals = rest;
    const begun = machine.constraints.length > 0 && !flexFlex.has(machine.constraints) && begin(machine);
    if (!begun) return true;
    const [huet, variables, types] = begun;
    const goal = new Goal({ head: TUPLE, run: solve }, a, b, c, context, depth, rest);
    const retry = (): boolean => {
      const solution = huet.step();
      if (huet.isCutOff) {
        machine.run.cutOff("depth", () => `the limit of ${maxDepth} on depth is reached`);
        // A `not` or a cut must make nothing of this failure.
        if (huet.pending === 0 && !solution) machine.cut(undefined);
      }
      if (huet.pending > 0 || (huet.isCutOff && solution)) machine.choose(retry, goal, FRESH);
      if (huet.hasChosenTypes)
        machine.run.cutOff("cut", () => "an equation was solved for only some of the types that it leaves open");
      if (!solution) return false;
      adopt(machine, variables, solution);
      machine.goals = rest;
      return !huet.hasChosenTypes || machine.met(fix(machine, types, huet.chosenTypes(solution)));
    };
    return retry();
  };

  return {
    huet: solve,
    typed(machine, _a, value, type, _context, _depth, rest) {
      if (typeof value !== "number") machine.forward(roots, withRoot(machine, roots.a, value, type));
      machine.goals = rest;
      return true;
    },
  };
}

function adopt(machine: Machine, variables: readonly Node[], { values, equations, levels }: Instance): void {
  const frame = levels.map((level) => machine.variable(level));
  for (const [at, variable] of variables.entries()) machine.forward(variable, machine.instance(values[at], frame));
  machine.constraints = NO_CONSTRAINTS;
  for (const equation of equations) machine.postpone(equation, frame);
}

function fix(machine: Machine, variables: readonly Value[], types: readonly SimpleType[]): boolean {
  const open = new Map<SimpleType, Value>();
  const asValue = (type: SimpleType): Value => {
    const known = resolved(type);
    if (known.tag === "unknown") return open.get(known) ?? (open.set(known, machine.variable(0)).get(known) as Value);
    const head = sym(CONSTANT, known.head.id);
    return known.args.length === 0 ? machine.leaf(head) : rigid(head, known.args.map(asValue), OPEN, machine.clock);
  };
  return variables.every((variable, at) => machine.unify(variable, asValue(types[at])));
}
