import type { Formula } from "./formula.js";
import type { Problem } from "./parse.js";
import { simplify } from "./simplify.js";

/** A subformula is named `+` where it may have to be proved, and `-` where it may be assumed. */
type Sign = "+" | "-";

/** A rule has at most so many premises for the operands of one `&` or `|`. */
const MAX_PREMISES = 64;

/**
 * The translation of propositional problems whose fingerprint certificates of version 1 carry. It must not change.
 *
 * Natural deduction, specialised to the problem. Each proposition is a family, and so is each signed subformula,
 * with its introductions or its eliminations; a normal proof needs no other rule. Implication is LF's own.
 *
 *     fof(k, conjecture, (p & q) => (q | p)).
 * becomes
 *     $3+/intro1 : $3+ <- p.    $3+/intro2 : $3+ <- q.
 *     $2-/elim1 : p <- $2-.     $2-/elim2 : q <- $2-.
 *     %querytabled * * $2- -> $3+.
 *
 * `|` and `$false` are eliminated only into *goals*: a conjecture, or what an implication concludes. Any other
 * elimination permutes down to one of those.
 */
export function releasedTranslation(given: Problem): string {
  const problem = simplify(given);
  const writer = new Writer(problem.formulas.all);
  const axioms = problem.axioms.map(
    ({ name, formula }, at) => `$axiom${at + 1}/${identifier(name)} : ${writer.name(formula, "-")}.`,
  );
  const queries = problem.conjectures.map(({ formula }) => `%querytabled * * ${writer.query(formula)}.`);
  return `${[...writer.declarations(), ...axioms, ...queries].join("\n")}\n`;
}

class Writer {
  /** Every family, with what it stands for. It grows while its clauses are written. */
  private readonly families = new Map<string, readonly [Formula, Sign]>();
  private readonly goals = new Set<string>();

  /** By id, how many formulas have it as an operand. */
  private readonly uses: Int32Array;

  constructor(formulas: readonly Formula[]) {
    this.uses = new Int32Array(formulas.length);
    for (const formula of formulas)
      for (const part of "left" in formula ? [formula.left, formula.right] : []) this.uses[part.id]++;
  }

  name(formula: Formula, sign: Sign): string {
    const name = "left" in formula ? `$${formula.id}${sign}` : atomName(formula);
    if (!this.families.has(name)) this.families.set(name, [formula, sign]);
    return name;
  }

  query(conjecture: Formula): string {
    const parts: string[] = [];
    let rest = conjecture;
    for (; rest.tag === "implies"; rest = rest.right) parts.push(this.name(rest.left, "-"));
    return [...parts, this.goal(rest)].join(" -> ");
  }

  declarations(): string[] {
    const clauses: string[] = [];
    const splits: (readonly [string, readonly string[]])[] = [];
    for (const [name, [formula, sign]] of this.families) {
      if (formula.tag === "false") splits.push([name, []]);
      else if (formula.tag === "or" && sign === "-") splits.push([name, this.operands(formula, "-", MAX_PREMISES)]);
      else if (sign === "-" && "left" in formula)
        clauses.push(...named(`${name}/elim`, this.eliminations(formula, name)));
      else clauses.push(...named(`${name}/intro`, this.introductions(formula, name)));
    }
    for (const [name, cases] of splits) {
      for (const goal of this.goals) {
        if (goal !== name)
          clauses.push(
            `${name}/elim/${goal} : ${[goal, name, ...cases.map((one) => `(${one} -> ${goal})`)].join(" <- ")}.`,
          );
      }
    }
    return [...[...this.families.keys()].map((name) => `${name} : type.`), ...clauses];
  }

  private goal(formula: Formula): string {
    const name = this.name(formula, "+");
    this.goals.add(name);
    return name;
  }

  private introductions(formula: Formula, whole: string): string[] {
    if (!("left" in formula)) return formula.tag === "true" ? [whole] : [];
    const { left, right } = formula;
    const entails = (from: Formula, to: Formula): string => `(${this.name(from, "-")} -> ${this.goal(to)})`;
    switch (formula.tag) {
      case "and":
        return [[whole, ...this.operands(formula, "+", MAX_PREMISES)].join(" <- ")];
      case "or":
        return this.operands(formula, "+").map((part) => `${whole} <- ${part}`);
      case "implies":
        return [`${whole} <- ${entails(left, right)}`];
      case "iff":
        return [`${whole} <- ${entails(left, right)} <- ${entails(right, left)}`];
    }
  }

  private eliminations(formula: Extract<Formula, { left: Formula }>, whole: string): string[] {
    const { tag, left, right } = formula;
    const detach = (from: Formula, to: Formula): string =>
      `${this.name(to, "-")} <- ${whole} <- ${this.name(from, "+")}`;
    if (tag === "and") return this.operands(formula, "-").map((part) => `${part} <- ${whole}`);
    return tag === "iff" ? [detach(left, right), detach(right, left)] : [detach(left, right)];
  }

  /** The names of the operands of a nest of `&` or of `|`. A shared part keeps its name, so the text stays linear. */
  private operands(nest: Formula, sign: Sign, most = Number.POSITIVE_INFINITY): string[] {
    const parts = new Set([nest]);
    for (const part of parts) {
      if (part.tag !== nest.tag || !("left" in part) || parts.size >= most || (part !== nest && this.uses[part.id] > 1))
        continue;
      parts.delete(part);
      parts.add(part.left).add(part.right);
    }
    return [...parts].map((part) => this.name(part, sign));
  }
}

function named(rule: string, types: readonly string[]): string[] {
  return types.map((type, at) => `${rule}${types.length > 1 ? at + 1 : ""} : ${type}.`);
}

/** An atom keeps its name where Twelf allows it. All other names begin with `$`, as no such atom does. */
function atomName(formula: Formula): string {
  if (formula.tag !== "atom") return `$${formula.tag}`;
  const { id, name } = formula;
  return /^[a-z]\w*$/.test(name) && name !== "type" ? name : `$${id}'${identifier(name)}`;
}

function identifier(name: string): string {
  return name.replace(/\W/g, "_");
}
