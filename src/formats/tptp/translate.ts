import { SizeError } from "../../lf/limit.js";
import { grouped } from "../../syntax/counts.js";
import { withEquality } from "./equality.js";
import type { Formula } from "./formula.js";
import type { Problem } from "./parse.js";
import { Polarities, type Sign } from "./polarity.js";
import { simplify } from "./simplify.js";
import { bind, INDIVIDUAL, identifier, type Scope, Symbols } from "./symbols.js";

/** The options of the inverse method that suit a translation. The user's own override them. */
export interface Preferences {
  readonly loop?: "rules" | "facts";
}

export interface Translation {
  /** Twelf source with one `%querytabled` for each conjecture, in order, which has a proof just if that is a theorem. */
  readonly text: string;
  readonly preferences: Preferences;
}

/** A rule has at most so many premises for the operands of one `&` or `|`, and spans at most so many connectives in depth. */
const MOST_OPERANDS = 64;
const MOST_DEPTH = 48;
/** The clauses for splits and for equality can be quadratic in the problem. */
const MOST_CHARACTERS = 32_000_000;

/**
 * The focused sequent calculus, specialised to the problem. Implication and `!` are LF's own, and a clause is a whole
 * focusing phase. A subformula gets a family, such as `$4+`, only where a phase ends or where it is shared.
 *
 *     fof(a, axiom, p => (q & (r | s))).   fof(k, conjecture, (p & t) => (r | s)).
 * becomes
 *     $4+/intro1 : $4+ <- r.               $4+/intro2 : $4+ <- s.
 *     $axiom1/a/1 : q <- p.                $axiom1/a/2 : $4- <- p.
 *     $4-/elim/$4+ : $4+ <- $4- <- (r -> $4+) <- (s -> $4+).
 *     %querytabled * * p -> t -> $4+.
 *
 * An assumed `|`, `?` or `$false` is a *split*. It is eliminated only into a *goal*: a conjecture, or what a hypothetical
 * premise concludes. Any other elimination permutes down to one of those. In a propositional problem a split has a clause
 * for each goal, so that no clause has a variable. In a first-order one, goals are terms under `$holds`, and one clause
 * does for all: the fact `Γ ⟶ $holds G` says that Γ is contradictory.
 */
export function translate(given: Problem): Translation {
  const problem = withEquality(simplify(given));
  const isFirstOrder = problem.formulas.all.some(({ free }) => free.length > 0);
  const writer = new Writer(new Polarities(problem), isFirstOrder);
  for (const [at, { name, formula }] of problem.axioms.entries())
    writer.axiom(`$axiom${at + 1}/${identifier(name)}`, formula);
  const queries = problem.conjectures.map(({ formula }) => `%querytabled * * ${writer.query(formula)}.`);
  const declarations = writer.declarations();
  const header = [
    ...(problem.formulas.individuals.all.length > 0 ? [`${INDIVIDUAL} : type.`, `$some : ${INDIVIDUAL}.`] : []),
    ...(isFirstOrder ? ["$goal : type.", "$holds : $goal -> type."] : []),
  ];
  return {
    text: `${[...header, ...declarations, ...queries].join("\n")}\n`,
    preferences: isFirstOrder ? { loop: "facts" } : {},
  };
}

/** An occurrence of a subformula, so many connectives below the start of its phase. */
interface Place {
  readonly formula: Formula;
  readonly scope: Scope;
  readonly depth: number;
}

/** A clause without its binders. */
interface Draft {
  readonly head: string;
  readonly premises: readonly string[];
}

const ANY_GOAL = "$holds G";

class Writer {
  private readonly symbols = new Symbols();
  private readonly clauses: string[] = [];
  /** The names that are declared, each with the writing of its clauses. It grows while those are written. */
  private readonly named = new Map<string, () => void>();
  /** In a propositional problem, the goals, and the cases of each split. */
  private readonly goals = new Set<string>();
  private readonly splits = new Map<string, readonly string[]>();
  private variables = 0;
  private characters = 0;

  constructor(
    private readonly polarities: Polarities,
    private readonly isFirstOrder: boolean,
  ) {}

  axiom(name: string, formula: Formula): void {
    this.variables = 0;
    this.write(name, this.focus(start(formula), []));
  }

  query(conjecture: Formula): string {
    this.variables = 0;
    return this.invert(start(conjecture), "");
  }

  declarations(): string[] {
    for (const define of this.named.values()) {
      this.variables = 0;
      define();
    }
    for (const [split, cases] of this.splits) {
      for (const head of this.goals) {
        const premises = [split, ...cases.map((assumed) => `(${assumed}${head})`)];
        if (head !== split) this.write(`${split}/elim/${head.replace(/[ ()]+/g, "_")}`, [{ head, premises }]);
      }
    }
    return [...this.symbols.declarations, ...this.clauses];
  }

  /** Left focus: the clauses that say that a formula holds, given `premises`. */
  private focus(place: Place, premises: readonly string[]): Draft[] {
    const { formula } = place;
    const isOpen = this.isOpen(place, "-");
    if (formula.tag === "true") return [];
    if (this.isFirstOrder && (formula.tag === "false" || (isOpen && isSplit(formula)))) {
      return [{ head: ANY_GOAL, premises: [...premises, ...this.cases(place).map((one) => `(${one}${ANY_GOAL})`)] }];
    }
    // What is hard to prove is proved once, and not for each clause.
    const forks = formula.tag === "and" || formula.tag === "iff";
    const isCostly = premises.length > MOST_OPERANDS || premises.some((premise) => premise.startsWith("("));
    if (!isOpen || isSplit(formula) || (forks && isCostly)) return [{ head: this.name(place, "-"), premises }];
    if ("body" in formula) return this.focus(this.under(place, formula.body, "X"), premises);
    if (formula.tag === "and") return this.operands(place, "-").flatMap((part) => this.focus(part, premises));
    return directions(place).flatMap(([from, to]) => this.focus(to, [...premises, ...this.prove(from)]));
  }

  /** Right focus: the premises that prove a formula. */
  private prove(place: Place): string[] {
    const { formula } = place;
    if (formula.tag === "true") return [];
    if (formula.tag === "false" && this.isFirstOrder) return [this.goal(place)];
    if (!this.isOpen(place, "+") || formula.tag === "or") return [this.name(place, "+")];
    if (formula.tag === "and") return this.operands(place, "+").flatMap((part) => this.prove(part));
    if (formula.tag === "exists") return this.prove(this.under(place, formula.body, "X"));
    if (formula.tag === "forall") return [`(${this.invert(place, "")})`];
    return directions(place).map(([from, to]) => `(${this.invert(to, this.assume(from))})`);
  }

  /** Right inversion, after the binders and hypotheses `assumed`. */
  private invert(place: Place, assumed: string): string {
    const { formula } = place;
    if (this.isOpen(place, "+") && formula.tag === "implies") {
      const [[from, to]] = directions(place);
      return this.invert(to, assumed + this.assume(from));
    }
    if (!this.isOpen(place, "+") || formula.tag !== "forall") return assumed + this.goal(place);
    const body = this.under(place, formula.body, "Y");
    return this.invert(body, assumed + binderOf(body));
  }

  /** Left inversion: binders and hypotheses, each followed by its arrow. */
  private assume(place: Place): string {
    const { formula } = place;
    if (formula.tag === "true") return "";
    if (this.isOpen(place, "-") && formula.tag === "and") {
      return this.operands(place, "-")
        .map((part) => this.assume(part))
        .join("");
    }
    if (!this.isOpen(place, "-") || formula.tag !== "exists") return `${this.name(place, "-")} -> `;
    const body = this.under(place, formula.body, "Y");
    return binderOf(body) + this.assume(body);
  }

  /** What each case of a split assumes. */
  private cases(place: Place): string[] {
    if (place.formula.tag === "false") return [];
    return (place.formula.tag === "or" ? this.operands(place, "-") : [place]).map((one) => this.assume(one));
  }

  private goal(place: Place): string {
    if (!this.isFirstOrder) {
      const name = this.name(place, "+");
      this.goals.add(name);
      return name;
    }
    const { formula, scope } = place;
    const name = `$${formula.id}`;
    const holds = (own: Scope): string =>
      `$holds ${formula.free.length > 0 ? `(${applied(name, formula, own)})` : name}`;
    this.declare(name, formula, "$goal", (own) => this.introduce(name, own, holds(own.scope)));
    return holds(scope);
  }

  /** The atom that stands for a formula. */
  private name({ formula, scope }: Place, sign: Sign): string {
    if (formula.tag === "atom") return this.symbols.atom(formula, scope);
    const name = formula.tag === "false" ? "$false" : `$${formula.id}${sign}`;
    this.declare(name, formula, "type", (own) => {
      const whole = applied(name, formula, own.scope);
      if (sign === "+" && formula.tag !== "false") this.introduce(name, own, whole);
      else if (!this.isFirstOrder && isSplit(formula)) this.splits.set(name, this.cases(own));
      else this.write(`${name}/elim`, this.focus(own, [whole]));
    });
    return applied(name, formula, scope);
  }

  private declare(name: string, formula: Formula, result: string, define: (own: Place) => void): void {
    if (this.named.has(name)) return;
    this.symbols.declare(name, formula.free.length, result);
    this.named.set(name, () => {
      const variables = new Map(formula.free.map((index) => [index, `X${++this.variables}`]));
      define({ formula, scope: (index) => variables.get(index) as string, depth: 0 });
    });
  }

  private introduce(name: string, place: Place, head: string): void {
    const ways = (one: Place): Place[] => {
      const { formula } = one;
      if (formula.tag === "false") return [];
      if (this.isOpen(one, "+") && formula.tag === "exists") return ways(this.under(one, formula.body, "X"));
      return this.isOpen(one, "+") && formula.tag === "or" ? this.operands(one, "+").flatMap(ways) : [one];
    };
    this.write(
      `${name}/intro`,
      ways(place).map((way) => ({ head, premises: this.prove(way) })),
    );
  }

  /** Whether a phase goes on through a formula. A shared one keeps its name, so the text stays linear. */
  private isOpen({ formula, depth }: Place, sign: Sign): boolean {
    if (!("left" in formula || "body" in formula)) return false;
    return depth === 0 || (depth < MOST_DEPTH && this.polarities.uses(formula, sign) === 1);
  }

  /** The operands of a nest of `&` or of `|`. What is left of a nest that is too wide is too deep to be open. */
  private operands({ formula: nest, scope, depth }: Place, sign: Sign): Place[] {
    const parts = new Set([nest]);
    for (const part of parts) {
      const isShared = part !== nest && this.polarities.uses(part, sign) > 1;
      if (part.tag !== nest.tag || !("left" in part) || parts.size >= MOST_OPERANDS || isShared) continue;
      parts.delete(part);
      parts.add(part.left).add(part.right);
    }
    return [...parts]
      .sort((a, b) => a.id - b.id)
      .map((formula) => ({ formula, scope, depth: formula.tag === nest.tag ? MOST_DEPTH : depth + 1 }));
  }

  /** The body of a quantifier, whose variable becomes one of the clause (X) or a parameter of a premise (Y). */
  private under({ scope, depth }: Place, body: Formula, stem: "X" | "Y"): Place {
    return { formula: body, scope: bind(scope, `${stem}${++this.variables}`), depth: depth + 1 };
  }

  /** A clause binds just the variables that it has: LF would take any other for a premise. */
  private write(name: string, drafts: readonly Draft[]): void {
    for (const [at, { head, premises }] of drafts.entries()) {
      const type = [head, ...new Set(premises)].join(" <- ");
      const variables = this.isFirstOrder ? new Set(type.match(/(?<= )(?:X\d+|G)\b/g)) : [];
      const binders = Array.from(variables, (one) => `{${one}:${one === "G" ? "$goal" : INDIVIDUAL}} `).join("");
      const clause = `${name}${drafts.length > 1 ? `/${at + 1}` : ""} : ${binders}${type}.`;
      this.clauses.push(clause);
      this.characters += clause.length;
      if (this.characters > MOST_CHARACTERS)
        throw new SizeError(`the limit on its clauses is ${grouped(MOST_CHARACTERS)} characters`);
    }
  }
}

function start(formula: Formula): Place {
  return { formula, scope: String, depth: 0 };
}

function isSplit({ tag }: Formula): boolean {
  return tag === "or" || tag === "exists" || tag === "false";
}

/** What implies what, in an implication or an equivalence. */
function directions({ formula, scope, depth }: Place): [from: Place, to: Place][] {
  if (!("left" in formula)) return [];
  const [left, right] = [formula.left, formula.right].map((part) => ({ formula: part, scope, depth: depth + 1 }));
  return formula.tag === "iff"
    ? [
        [left, right],
        [right, left],
      ]
    : [[left, right]];
}

function binderOf({ formula, scope }: Place): string {
  return formula.free[0] === 0 ? `{${scope(0)}:${INDIVIDUAL}} ` : "";
}

function applied(name: string, { free }: Formula, scope: Scope): string {
  return [name, ...free.toReversed().map(scope)].join(" ");
}
