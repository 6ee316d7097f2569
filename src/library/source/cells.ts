import type { Question } from "../../elaborate/item.js";
import { Domains, type FactOptions, Numbers, QUOTINGS, quote, termOf } from "../../formats/csv/index.js";
import { normalise } from "../../formats/decode.js";
import type { Expr, Variable } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { etaExpand } from "../../lf/substitute.js";
import { instantiate } from "../../lf/variables.js";
import { InputError, UsageError } from "../errors.js";
import { requireOneOf } from "../options.js";

/** For some variables of a goal, the text of the cell that each stands for. */
export type Cells = Readonly<Record<string, string | number>>;

/** Refuses what the types cannot, and what JavaScript callers may pass despite them. */
export function validateTable({ separator, quoting }: FactOptions): void {
  if (separator !== undefined && !/^[^"\r\n\p{Cf}]$/u.test(separator)) {
    throw new UsageError(`the separator must be one character, and no quote or line end, but is ${quote(separator)}`);
  }
  requireOneOf(QUOTINGS, "quoting", quoting);
}

/** The question with the constant of a cell for each variable in `cells`. The variable's type says which constant. */
export function withCells(signature: Signature, question: Question, cells: Cells): Question {
  const { goal, named, determined, waiting, position } = question;
  const stray = Object.keys(cells).find((name) => !named.some((variable) => variable.name === name));
  if (stray !== undefined) throw new UsageError(`the goal has no open variable ${stray}`);
  const domains = new Domains(signature);
  const constantOf = (name: string, type: Expr): Expr => {
    const cell = cells[name];
    if (typeof cell !== "string" && typeof cell !== "number") {
      throw new UsageError(`the cell for ${name} must be a string or a number, but is ${cell}`);
    }
    const [text, domain] = [String(cell), domains.of(type)];
    if (domain.literals) {
      const value =
        domain.literals === "string" ? text : new Numbers(undefined).read(text, 0, domain.literals === "integer");
      if (domain.literals === "string" || typeof value !== "string") return signature.literals.term(value);
      throw new InputError([{ severity: "error", ...position, message: `${quote(text)} ${value}` }]);
    }
    const constant = domain.find(text) ?? domain.find(normalise(text));
    if (constant) return termOf(constant);
    const message = `no constant of type ${domain.name} has the text ${quote(text)}`;
    throw new InputError([{ severity: "error", ...position, message }]);
  };

  const values = new Map<Variable, Expr>();
  const kept = new Map<Variable, Variable>();
  for (const variable of goal.variables) {
    const type = instantiate(variable.type, values);
    if (named.includes(variable) && Object.hasOwn(cells, variable.name)) {
      values.set(variable, constantOf(variable.name, type));
    } else if (type === variable.type) {
      kept.set(variable, variable);
    } else {
      const retyped = { ...variable, type };
      kept.set(variable, retyped);
      values.set(variable, etaExpand(retyped, type));
    }
  }
  return {
    ...question,
    goal: { ...goal, variables: [...kept.values()], type: instantiate(goal.type, values) },
    named: named.flatMap((variable) => kept.get(variable) ?? []),
    determined: determined?.map(({ name, value }) => ({ name, value: instantiate(value, values) })),
    waiting: waiting?.map(([left, right]) => [instantiate(left, values), instantiate(right, values)]),
  };
}
