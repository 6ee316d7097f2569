import { decidable } from "../../../rules/conditions.js";
import { holds, join } from "../../arithmetic/operations.js";
import { add, divide, multiply, negate, quotient, remainder, subtract } from "../../arithmetic/rational.js";
import type { Value } from "../../lf/expr.js";
import type { Code } from "../../terms/code.js";
import { literalTerm } from "../../terms/literals.js";
import { DIVISIONS, isEquality, isHolds, operatorOf, relationOf, valueIn } from "../../terms/operators.js";
import type { Term, Terms } from "../../terms/terms.js";

/** Thrown by generated code at a number or a string that is no literal, such as a parameter of the goal. */
export class NotALiteral extends Error {}

const FUNCTIONS = {
  "~": negate,
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  div: quotient,
  rem: remainder,
  "++": join,
};

/**
 * Writes the code for the conditions of a rule. A value is a plain JavaScript number as long as it is a safe integer, and
 * becomes a term only if a variable takes it. Where a condition fails, the code does `continue`.
 */
export class Computing {
  /** The constant of the rule, for a division by zero. */
  private rule = 0;

  constructor(
    private readonly terms: Terms,
    private readonly code: Code,
    private readonly conditions: readonly Term[],
  ) {}

  /** Decides the conditions that have their inputs here, and did not have them with only the variables `before`. */
  decide(before: ReadonlySet<number> | undefined): void {
    const { terms, code, conditions } = this;
    const done = before ? decidable(terms, conditions, new Set(before)) : [];
    for (const equation of decidable(terms, conditions, code.known)) if (!done.includes(equation)) this.emit(equation);
  }

  private emit(equation: Term): void {
    const { terms, code } = this;
    const [related, holding] = terms.args(equation);
    const relation = isHolds(terms, holding) ? relationOf(terms.head(related)) : undefined;
    const [left, right, rule] = relation ? terms.args(related) : [related, holding];
    const [open, known] = code.knows(right) ? [left, right] : [right, left];
    if (!relation) {
      const value = code.build(known);
      code.refresh();
      code.match(open, value);
      return;
    }
    this.rule = terms.head(rule);
    if (isEquality(relation)) this.solve(open, this.value(known));
    else if (relation === "!=") code.add(`if (${this.differ(left, right)}) continue;`);
    else
      code.add(
        `if (!${code.link("holds", holds)}("${relation}", ${this.value(left)}, ${this.value(right)})) continue;`,
      );
  }

  private differ(left: Term, right: Term): string {
    const { terms, code } = this;
    const side = (term: Term): string =>
      operatorOf(terms.head(term)) ? this.term(this.value(term)) : code.build(term);
    return `${side(left)} === ${side(right)}`;
  }

  /** Makes `expression` equal to a value, by undoing its operations down to its unknown, if it has one. */
  private solve(expression: Term, value: string): void {
    const { terms, code } = this;
    const operator = operatorOf(terms.head(expression));
    const [left, right] = terms.args(expression);
    if (!operator) code.match(expression, this.term(value));
    else if (code.knows(expression))
      code.add(`if (${this.term(this.value(expression))} !== ${this.term(value)}) continue;`);
    else if (operator === "~") this.solve(left, this.apply("~", [value]));
    else if (operator === "++") {
      const isPrefix = code.knows(left);
      const known = this.value(isPrefix ? left : right);
      code.add(`if (!${value}.${isPrefix ? "startsWith" : "endsWith"}(${known})) continue;`);
      const span = isPrefix ? `${known}.length` : `0, ${value}.length - ${known}.length`;
      this.solve(isPrefix ? right : left, code.name(`${value}.slice(${span})`));
    } else if (operator === "-" && code.knows(left)) this.solve(right, this.apply("-", [this.value(left), value]));
    else {
      const [open, known] = code.knows(left) ? [right, left] : [left, right];
      const inverse = operator === "+" ? "-" : operator === "-" ? "+" : operator === "*" ? "/" : "*";
      this.solve(open, this.apply(inverse, [value, this.value(known)]));
    }
  }

  private value(expression: Term): string {
    const { terms, code } = this;
    const operator = operatorOf(terms.head(expression));
    const literal = valueIn(terms, expression);
    if (typeof literal === "number") return `(${literal})`;
    if (!operator) return code.name(`${code.link("literalIn", literalIn)}(terms, ${code.build(expression)})`);
    return this.apply(
      operator,
      terms.args(expression).map((operand) => this.value(operand)),
    );
  }

  private apply(operator: keyof typeof FUNCTIONS, operands: readonly string[]): string {
    const { code } = this;
    const name = code.link(`operator${Object.keys(FUNCTIONS).indexOf(operator)}`, FUNCTIONS[operator]);
    const result = code.name(`${name}(${operands})`);
    if (DIVISIONS.includes(operator)) {
      code.add(`if (${result} === undefined) { terms.dividers.add(${this.rule}); continue; }`);
    }
    return result;
  }

  private term(value: string): string {
    return this.code.name(`${this.code.link("literalTerm", literalTerm)}(terms, ${value})`);
  }
}

function literalIn(terms: Terms, term: Term): Value {
  const value = valueIn(terms, term);
  if (value === undefined) throw new NotALiteral();
  return value;
}
