import { type Application, EQUAL, type Formula, type Individual } from "./formula.js";
import type { Problem, Statement } from "./parse.js";
import { Polarities } from "./polarity.js";

/**
 * The problem with the axioms of equality, if it has an equation. Where none can be assumed, only a term and itself
 * are equal, and reflexivity is enough.
 */
export function withEquality(problem: Problem): Problem {
  const { formulas, conjectures } = problem;
  const { individuals } = formulas;
  const polarities = new Polarities(problem);
  const atoms = formulas.all.filter((formula) => formula.tag === "atom");
  const equations = atoms.filter(({ name }) => name === EQUAL);
  if (equations.length === 0) return problem;

  const axioms: Statement[] = [...problem.axioms];
  const state = (name: string, premises: readonly Formula[], conclusion: Formula): void => {
    let formula = premises.reduceRight((rest, premise) => formulas.binary("implies", premise, rest), conclusion);
    while (formula.free.length > 0) formula = formulas.quantified("forall", formula);
    axioms.push({ name, formula, position: conjectures[0].position });
  };
  const equal = (left: Individual, right: Individual): Formula => formulas.atom(EQUAL, [left, right]);
  const [x, y, z] = [0, 1, 2].map((index) => individuals.variable(index));
  state("reflexivity", [], equal(x, x));
  if (equations.every((equation) => polarities.uses(equation, "-") === 0)) return { ...problem, axioms };

  state("symmetry", [equal(x, y)], equal(y, x));
  state("transitivity", [equal(x, y), equal(y, z)], equal(x, z));
  /** For each argument of each symbol, two lists of arguments that differ just there, as `x` and `y`. */
  function* replacements(uses: readonly Application[]): Generator<[string, Individual[], Individual[]]> {
    for (const { name, args } of new Map(uses.map((use) => [`${use.args.length} ${use.name}`, use])).values()) {
      const others = args.map((_, at) => individuals.variable(at + 2));
      for (const at of args.keys()) yield [name, others.with(at, x), others.with(at, y)];
    }
  }
  for (const [name, from, to] of replacements(individuals.all.filter((term) => "name" in term))) {
    state(`congruence_${name}`, [equal(x, y)], equal(individuals.apply(name, from), individuals.apply(name, to)));
  }
  for (const [name, from, to] of replacements(atoms.filter(({ name }) => name !== EQUAL))) {
    state(`substitution_${name}`, [equal(x, y), formulas.atom(name, from)], formulas.atom(name, to));
  }

  // Two distinct objects differ in some bit of their numbers, which takes fewer axioms than one for each pair.
  for (const [number, object] of [...problem.distinct].entries()) {
    for (let bit = 0; 2 ** bit < problem.distinct.size; bit++) {
      const isSet = formulas.atom(`\nbit${bit}`, [object]);
      state("distinct", [], (number >> bit) & 1 ? isSet : formulas.not(isSet));
      if (number > 0) continue;
      const [from, to] = [x, y].map((variable) => formulas.atom(`\nbit${bit}`, [variable]));
      state("distinct", [equal(x, y), from], to);
    }
  }
  return { ...problem, axioms };
}
