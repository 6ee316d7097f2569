import type { Expr, Root, Variable } from "../lf/expr.js";
import { builtInOf, constantAt, isOperation, primitiveOf } from "../lf/primitive.js";
import { childrenOf } from "../lf/traverse.js";
import { variablesOf } from "../lf/variables.js";
import { type Atom, type Clause, type Fault, openInner, withHypotheses } from "./clause.js";

/** Once all of `inputs` are known, so are `outputs`. */
interface Flow {
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
}

/**
 * The first input of a built-in premise that can never be known. The head may give a variable, since a goal can; so
 * may an ordinary premise, an equation, and the result of an aggregate.
 */
export function unknownInput(whole: Clause): Fault | undefined {
  const clauses = withHypotheses(whole);
  const atoms = clauses.flatMap(({ head, premises }) => (head ? [head, ...premises] : premises));
  const builtIns = atoms.filter(({ atom }) => builtInOf(atom));
  if (builtIns.length === 0) return undefined;
  const given = variablesOf(atoms.filter(({ atom }) => !builtInOf(atom)).map(({ atom }) => atom));
  const known = new Set([...given, ...clauses.flatMap(({ parameters }) => parameters)]);
  const equations = builtIns.flatMap(({ atom }) => equationsOf(atom));
  const flows = [...equations.flatMap(flowsOf), ...builtIns.flatMap(aggregateFlow)];
  const sums = equations.filter(isArithmetic).map((sides) => variablesOf(sides));

  for (let before = -1; before < known.size; ) {
    before = known.size;
    for (const { inputs, outputs } of flows) {
      if (inputs.every((input) => known.has(input))) for (const output of outputs) known.add(output);
    }
    // As many equations as unknowns are solved together.
    const open = sums.map((variables) => variables.filter((one) => !known.has(one))).filter(({ length }) => length > 0);
    const unknowns = new Set(open.flat());
    if (before === known.size && open.length >= unknowns.size) for (const unknown of unknowns) known.add(unknown);
  }

  for (const { atom, family, path } of builtIns) {
    const name = inputsOf(atom).find((input) => !known.has(input))?.name;
    if (name === undefined) continue;
    const remedy = whole.head ? "; it must occur in the head or in an ordinary premise, or be computed from those" : "";
    return { path, message: `${name} is an input of ${family.name}, but can never be known${remedy}` };
  }
  return undefined;
}

/** `==` unifies, so it needs no input but for its arithmetic. A local variable that the atom lacks has no value. */
function inputsOf(premise: Root): Variable[] {
  const inner = openInner(premise);
  if (!inner)
    return primitiveOf(premise) === "==" ? variablesOf(operationsIn(premise)) : variablesOf(premise.args.slice(1));
  const found = new Set(variablesOf([inner.atom]));
  return variablesOf([inner.atom, inner.value ?? inner.atom]).filter(
    (variable) => !(inner.locals.includes(variable) && found.has(variable)),
  );
}

function operationsIn(expr: Expr): Expr[] {
  return isOperation(expr) ? [expr] : childrenOf(expr).flatMap(operationsIn);
}

type Sides = readonly [Expr, Expr];

function equationsOf(premise: Root): Sides[] {
  const split = (left: Expr, right: Expr): Sides[] => {
    const head = constantAt(left);
    if (!head || head !== constantAt(right) || isOperation(left)) return [[left, right]];
    return childrenOf(left).flatMap((arg, at) => split(arg, childrenOf(right)[at]));
  };
  const builtIn = builtInOf(premise);
  return builtIn?.kind === "==" ? split(builtIn.left, builtIn.right) : [];
}

function isArithmetic(sides: Sides): boolean {
  return sides.some((side) => isOperation(side) && primitiveOf(side) !== "++");
}

/** Arithmetic gives any one variable from the others. Matching gives all of one side from the other. */
function flowsOf(sides: Sides): Flow[] {
  const [left, right] = sides.map((side) => variablesOf([side]));
  if (!isArithmetic(sides)) {
    return [
      { inputs: left, outputs: right },
      { inputs: right, outputs: left },
    ];
  }
  const all = variablesOf(sides);
  return all.map((output) => ({ inputs: all.filter((other) => other !== output), outputs: [output] }));
}

function aggregateFlow({ atom }: Atom): Flow[] {
  const result = openInner(atom)?.result;
  return result ? [{ inputs: inputsOf(atom), outputs: variablesOf([result]) }] : [];
}
