// A translated program in the concrete syntax of Elpi and of Teyjus.
import { type Constant, type Expr, familyOf, target } from "../../lf/expr.js";
import { ASK, ELPI_DELAY_FLAG, EQUATE, TYPED } from "./elpi-runtime.js";
import type { Atom, Binder, Clause, Goal, Term } from "./hohh.js";
import { escaped } from "./names.js";
import { hidesRules, isFamily, type Program, type Rule } from "./program.js";

/** One file, whose `main` prints the answers to the queries. */
export function elpiProgram(program: Program): string {
  const writer = new Writer(program, "elpi");
  const calls = program.queries.map(({ goal, formula, limit = -1 }, at) => {
    const binders = [...formula.variables, formula.proof];
    const labels = [...goal.variables.map(({ name }) => escaped(name)), "proof"];
    const shown = binders.map(({ name }, place) => `"; ${labels[place]} =" ${name}`).join(" ");
    const call = `(${queryHead(at, binders)})`;
    return `type ask_${at + 1} prop.\nask_${at + 1} :- ask ${at + 1} (${limit}) ${call} (print "answer" ${shown} ".").`;
  });
  return paragraphs([
    [`% Translated from LF by maslov. Run it with: elpi ${ELPI_DELAY_FLAG} -test FILE`],
    writer.declarations(),
    ...writer.clauses(),
    [...writer.runtime].map((text) => `${text}\n`).concat(ASK),
    calls,
    [calls.length > 0 ? `main :- ${calls.map((_, at) => `ask_${at + 1}`).join(", ")}.` : "main."],
  ]);
}

/** The name of a Teyjus module, which is also that of its two files. */
export function isModuleName(name: string): boolean {
  return /^[a-z][A-Za-z0-9_-]*$/.test(name) && !TEYJUS_KEYWORDS.test(name);
}

const TEYJUS_KEYWORDS =
  /^(module|end|import|accumulate|accum_sig|use_sig|local|localkind|closed|sig|kind|type|typeabbrev|exportdef|useonly|(infix[lr]?|prefixr?|postfixl?)|pi|sigma|nil)$/;

/** A signature and a module. Query n is the predicate `query_n`, over its variables and its proof. */
export function teyjusProgram(program: Program, name: string): { readonly sig: string; readonly mod: string } {
  const writer = new Writer(program, "teyjus");
  const header = "% Translated from LF by maslov.";
  return {
    sig: paragraphs([[header, `sig ${name}.`], writer.declarations()]),
    mod: paragraphs([[header, `module ${name}.`], ...writer.clauses()]),
  };
}

export function paragraphs(groups: readonly (readonly string[])[]): string {
  const texts = groups.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
  return `${texts.join("\n\n")}\n`;
}

function queryHead(at: number, binders: readonly Binder[]): string {
  return `query_${at + 1} ${binders.map(({ name }) => name).join(" ")}`;
}

/** `name` stands in an atom for a term outside the pattern fragment, which is `value` applied to bound variables. */
interface Equation {
  readonly name: string;
  readonly value: string;
}

/** What is known while one atom is written. */
interface Site {
  readonly binders: string[];
  readonly equations: Equation[];
}

class Writer {
  /** The parts of Elpi's runtime that the clauses written so far call. */
  readonly runtime = new Set<string>();
  private readonly proposition: string;
  private readonly hides: boolean;
  private equations = 0;

  constructor(
    private readonly program: Program,
    private readonly dialect: "elpi" | "teyjus",
  ) {
    this.proposition = dialect === "elpi" ? "prop" : "o";
    this.hides = hidesRules(program);
  }

  declarations(): string[] {
    const { signature, names, naive, queries } = this.program;
    const { proposition } = this;
    const lines = naive
      ? ["kind lfobj type.", "kind lftype type.", `type hastype lfobj -> lftype -> ${proposition}.`]
      : [];
    // A definition is unfolded, except where `%clause` makes it the head of a proof.
    const clauses = new Set(signature.constants.flatMap((family) => signature.clausesOf(family)));
    for (const constant of signature.constants) {
      if (isFamily(constant) && !naive) lines.push(`kind ${names.typeOf(constant)} type.`);
      if (!isFamily(constant) && !clauses.has(constant)) continue;
      lines.push(`type ${names.of(constant)} ${this.simpleType(constant.type, constant)}.`);
    }
    for (const [at, { goal }] of queries.entries()) {
      const domains = [...goal.variables.map(({ type }) => type), goal.type].map((type) => this.domain(type));
      lines.push(`type query_${at + 1} ${[...domains, proposition].join(" -> ")}.`);
    }
    if (this.hides) lines.push(`type asking int -> ${proposition}.`, `type after int -> ${proposition}.`);
    return lines;
  }

  /** In groups: the clauses of each family, and then the queries. */
  clauses(): string[][] {
    const { predicates, queries } = this.program;
    const procedures = Array.from(predicates.values(), (rules) => rules.map((rule) => this.rule(rule)));
    const goals = queries.map(({ formula }) => this.goal(formula.goal));
    return [
      ...procedures,
      this.hides
        ? ["% A query does not see the clauses declared after it.", "after N :- not (asking M, M < N + 1)."]
        : [],
      queries.map(({ formula: { variables, proof } }, at) => {
        const goal = this.runtime.has(EQUATE) ? `settle (${goals[at]})` : goals[at];
        return `${queryHead(at, [...variables, proof])} :- ${this.hides ? `asking ${at + 1} => ` : ""}${goal}.`;
      }),
    ];
  }

  /** φ(type). A kind is that of `family`. */
  private simpleType(type: Expr, family?: Constant): string {
    const { names, naive } = this.program;
    const parts: string[] = [];
    for (let rest = type; rest.tag === "pi"; rest = rest.body) parts.push(this.domain(rest.domain));
    if (target(type).tag !== "type") parts.push(naive ? "lfobj" : names.typeOf(familyOf(type) as Constant));
    else if (naive) parts.push("lftype");
    else parts.push(names.typeOf(family as Constant), this.proposition);
    return parts.join(" -> ");
  }

  private domain(type: Expr): string {
    return type.tag === "pi" ? `(${this.simpleType(type)})` : this.simpleType(type);
  }

  private rule({ clause, hiddenUpTo }: Rule): string {
    this.equations = 0;
    const { text, equations } = this.atom(clause.head);
    const body = [...(hiddenUpTo > 0 ? [`after ${hiddenUpTo}`] : []), ...this.body(clause, equations)];
    return `${text}${body.length > 0 ? ` :-\n  ${body.join(",\n  ")}` : ""}.`;
  }

  private hypothesis(clause: Clause): string {
    const { text, equations } = this.atom(clause.head);
    const quantifiers = [...clause.variables, ...equations].map(({ name }) => `pi ${name}\\ `).join("");
    const body = this.body(clause, equations);
    return quantifiers ? `(${quantifiers}${body.length > 0 ? `(${text} :- ${body.join(", ")})` : text})` : text;
  }

  private body({ premises, typings }: Clause, equations: readonly Equation[]): string[] {
    return [
      ...equations.map(equate),
      ...premises.map((goal) => this.goal(goal)),
      ...typings.map((goal) => this.typing(goal)),
    ];
  }

  private typing(goal: Goal): string {
    if (this.dialect !== "elpi" || this.program.naive) return this.goal(goal);
    this.runtime.add(TYPED);
    return `typed ${goal.subject.name} (${this.goal(goal)})`;
  }

  private goal({ assumptions, atom }: Goal): string {
    const { text, equations } = this.atom(atom);
    const quantifiers = equations.map(({ name }) => `sigma ${name}\\ `).join("");
    return assumptions.reduceRight(
      (inner, { parameter, clause }) => `(pi ${parameter.name}\\ ${this.hypothesis(clause)} => ${inner})`,
      quantifiers ? `(${quantifiers}${[...equations.map(equate), text].join(", ")})` : text,
    );
  }

  private atom({ family, args, proof }: Atom): { readonly text: string; readonly equations: readonly Equation[] } {
    const equations: Equation[] = [];
    const type = this.applied(family, args, this.dialect === "elpi" ? { binders: [], equations } : undefined);
    const text = this.program.naive
      ? `hastype ${this.argument(proof)} ${args.length > 0 ? `(${type})` : type}`
      : `${type} ${this.argument(proof)}`;
    return { text, equations };
  }

  private applied(head: Constant | Binder, args: readonly Term[], site?: Site): string {
    let text = head.tag === "binder" ? head.name : this.program.names.of(head);
    for (const arg of args) text += ` ${this.argument(arg, site)}`;
    return text;
  }

  /** Given a `site`, it writes a pattern, and leaves what is not one to the site's equations. */
  private argument(term: Term, site?: Site): string {
    if (term.tag === "abstraction" || !(site && term.beyondPatterns)) {
      const text = this.term(term, site);
      return term.tag === "application" && term.args.length === 0 ? text : `(${text})`;
    }
    const text = this.postponed(term, site);
    return site.binders.length > 0 ? `(${text})` : text;
  }

  private term(term: Term, site?: Site): string {
    if (term.tag === "application") {
      return site && term.beyondPatterns ? this.postponed(term, site) : this.applied(term.head, term.args, site);
    }
    site?.binders.push(term.binder.name);
    const body = this.term(term.body, site);
    site?.binders.pop();
    return `${term.binder.name}\\ ${body}`;
  }

  private postponed(term: Term, { binders, equations }: Site): string {
    // No variable of a clause has two underscores in its name.
    const name = `E__${++this.equations}`;
    this.runtime.add(EQUATE);
    equations.push({ name, value: binders.map((binder) => `${binder}\\ `).join("") + this.term(term) });
    return [name, ...binders].join(" ");
  }
}

function equate({ name, value }: Equation): string {
  return `equate ${name} (${value})`;
}
