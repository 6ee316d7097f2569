import type { Formula } from "./formula.js";
import type { Problem } from "./parse.js";

/** The options of the inverse method that suit a translation. The user's own override them. */
export interface Preferences {
  readonly magic?: boolean;
  readonly loop?: "rules" | "facts";
}

export interface Translation {
  /** Twelf source with one `%querytabled` for each conjecture, in order, which has a proof just if that is a theorem. */
  readonly text: string;
  readonly preferences: Preferences;
}

/** Whether a subformula may have to be proved, and whether it may be assumed. */
const PROVED = 1;
const ASSUMED = 2;

/**
 * Natural deduction, specialised to the problem. Each subformula gets a name, with its introductions if it may have
 * to be proved and its eliminations if it may be assumed; a normal proof needs no other rule.
 *
 *     fof(k, conjecture, p => (q => p)).
 * becomes
 *     $2/intro : $pf $2 <- ($pf q -> $pf p).
 *     $3/intro : $pf $3 <- ($pf p -> $pf $2).
 *     %querytabled * * $pf $3.
 */
export function translate(problem: Problem): Translation {
  const { formulas, axioms, conjectures } = problem;
  const signs = signsOf(problem);
  const lines = [
    "$o : type.",
    "$pf : $o -> type.",
    ...formulas.all.map((formula) => `${nameOf(formula)} : $o.`),
    ...formulas.all.flatMap((formula) => [
      ...clauses(formula, "intro", signs[formula.id] & PROVED ? introductions(formula) : []),
      ...clauses(formula, "elim", signs[formula.id] & ASSUMED ? eliminations(formula) : []),
    ]),
    ...axioms.map(({ name, formula }, at) => `$axiom${at + 1}/${identifier(name)} : ${pf(formula)}.`),
    ...conjectures.map(({ formula }) => `%querytabled * * ${pf(formula)}.`),
  ];
  return { text: `${lines.join("\n")}\n`, preferences: {} };
}

function signsOf({ formulas, axioms, conjectures }: Problem): Uint8Array {
  const signs = new Uint8Array(formulas.all.length);
  for (const { formula } of axioms) signs[formula.id] |= ASSUMED;
  for (const { formula } of conjectures) signs[formula.id] |= PROVED;
  for (let id = signs.length - 1; id >= 0; id--) {
    const formula = formulas.all[id];
    if (!("left" in formula)) continue;
    const same = signs[id];
    const opposite = (same & PROVED ? ASSUMED : 0) | (same & ASSUMED ? PROVED : 0);
    signs[formula.left.id] |= formula.tag === "iff" ? same | opposite : formula.tag === "implies" ? opposite : same;
    signs[formula.right.id] |= formula.tag === "iff" ? same | opposite : same;
  }
  return signs;
}

function introductions(formula: Formula): string[] {
  const whole = pf(formula);
  if (!("left" in formula)) return formula.tag === "true" ? [whole] : [];
  const [a, b] = [pf(formula.left), pf(formula.right)];
  switch (formula.tag) {
    case "and":
      return [`${whole} <- ${a} <- ${b}`];
    case "or":
      return [`${whole} <- ${a}`, `${whole} <- ${b}`];
    case "implies":
      return [`${whole} <- (${a} -> ${b})`];
    case "iff":
      return [`${whole} <- (${a} -> ${b}) <- (${b} -> ${a})`];
  }
}

function eliminations(formula: Formula): string[] {
  const whole = pf(formula);
  if (!("left" in formula)) return formula.tag === "false" ? [`{C:$o} $pf C <- ${whole}`] : [];
  const [a, b] = [pf(formula.left), pf(formula.right)];
  switch (formula.tag) {
    case "and":
      return [`${a} <- ${whole}`, `${b} <- ${whole}`];
    case "or":
      return [`{C:$o} $pf C <- ${whole} <- (${a} -> $pf C) <- (${b} -> $pf C)`];
    case "implies":
      return [`${b} <- ${whole} <- ${a}`];
    case "iff":
      return [`${b} <- ${whole} <- ${a}`, `${a} <- ${whole} <- ${b}`];
  }
}

function clauses(formula: Formula, rule: string, types: readonly string[]): string[] {
  return types.map((type, at) => `${nameOf(formula)}/${rule}${types.length > 1 ? at + 1 : ""} : ${type}.`);
}

function pf(formula: Formula): string {
  return `$pf ${nameOf(formula)}`;
}

/** An atom keeps its name where Twelf allows it. All other names begin with `$`, as no such atom does. */
function nameOf(formula: Formula): string {
  if (formula.tag === "true" || formula.tag === "false") return `$${formula.tag}`;
  if (formula.tag !== "atom") return `$${formula.id}`;
  const { id, name } = formula;
  return /^[a-z]\w*$/.test(name) && name !== "type" ? name : `$${id}'${identifier(name)}`;
}

function identifier(name: string): string {
  return name.replace(/\W/g, "_");
}
