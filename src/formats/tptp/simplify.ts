import { type Connective, type Formula, Formulas } from "./formula.js";
import type { Problem } from "./parse.js";

/**
 * An intuitionistically equivalent problem, with `$true` and `$false` folded away where they can be, repeated
 * operands merged, and the operands of `&`, `|` and `<=>` in one order, so that more subformulas are shared. A
 * quantifier over a closed formula goes too, since the domain is not empty.
 *
 * The names in released.ts come from the ids that this gives to a propositional problem.
 */
export function simplify(problem: Problem): Problem {
  const formulas = new Formulas(problem.formulas.individuals);
  const images: Formula[] = [];
  for (const formula of problem.formulas.all) {
    if ("left" in formula)
      images.push(combine(formulas, formula.tag, images[formula.left.id], images[formula.right.id]));
    else if ("body" in formula) {
      const body = images[formula.body.id];
      images.push(body.free.length === 0 ? body : formulas.quantified(formula.tag, body));
    } else if (formula.tag === "atom") images.push(formulas.atom(formula.name, formula.args));
    else images.push(formulas.truth(formula.tag === "true"));
  }
  const [axioms, conjectures] = [problem.axioms, problem.conjectures].map((statements) =>
    statements.map((statement) => ({ ...statement, formula: images[statement.formula.id] })),
  );
  return { ...problem, formulas, axioms, conjectures };
}

function combine(formulas: Formulas, tag: Connective, left: Formula, right: Formula): Formula {
  if (tag === "implies") {
    if (left === right || left.tag === "false" || right.tag === "true") return formulas.truth(true);
    return left.tag === "true" ? right : formulas.binary(tag, left, right);
  }
  if (left === right) return tag === "iff" ? formulas.truth(true) : left;
  for (const [one, other] of [
    [left, right],
    [right, left],
  ]) {
    if (one.tag === "true") return tag === "or" ? one : other;
    if (one.tag !== "false") continue;
    if (tag === "iff") return combine(formulas, "implies", other, one);
    return tag === "and" ? one : other;
  }
  return left.id < right.id ? formulas.binary(tag, left, right) : formulas.binary(tag, right, left);
}
