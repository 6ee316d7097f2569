// A translated program in the concrete syntax of Elpi and of Teyjus.
import { type Constant, type Expr, familyOf, target } from "../../lf/expr.js";
import type { Atom, Binder, Clause, Goal, Term } from "./hohh.js";
import { escaped } from "./names.js";
import { hidesRules, isFamily, type Program, type Rule } from "./program.js";

/** What makes Elpi postpone an equation outside the pattern fragment, as Twelf does. */
export const ELPI_DELAY_FLAG = "-delay-problems-outside-pattern-fragment";

/** `new_int` counts on across backtracking. The output is what `readTranscript` reads. */
const ELPI_DRIVER = `type ask int -> int -> prop -> prop -> prop.
ask Number Limit Goal Show :-
  print "query" Number ".",
  new_int Start,
  ( (Limit = 0 ; Goal, Show, new_int Now, Limit is Now - Start), !, print "stopped ."
  ; print "exhausted ." ).`;

/** One file, whose `main` prints the answers to the queries. */
export function elpiProgram(program: Program): string {
  const writer = new Writer(program, "prop");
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
    [ELPI_DRIVER],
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
  const writer = new Writer(program, "o");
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

class Writer {
  private readonly hides: boolean;

  /** `proposition` is the dialect's name for the type of formulas. */
  constructor(
    private readonly program: Program,
    private readonly proposition: string,
  ) {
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
    return [
      ...Array.from(predicates.values(), (rules) => rules.map((rule) => this.rule(rule))),
      this.hides
        ? ["% A query does not see the clauses declared after it.", "after N :- not (asking M, M < N + 1)."]
        : [],
      queries.map(({ formula: { variables, proof, goal } }, at) => {
        const assumption = this.hides ? `asking ${at + 1} => ` : "";
        return `${queryHead(at, [...variables, proof])} :- ${assumption}${this.goal(goal)}.`;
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
    const body = [...(hiddenUpTo > 0 ? [`after ${hiddenUpTo}`] : []), ...this.body(clause)];
    return `${this.atom(clause.head)}${body.length > 0 ? ` :-\n  ${body.join(",\n  ")}` : ""}.`;
  }

  private body({ premises, typings }: Clause): string[] {
    return [...premises, ...typings].map((goal) => this.goal(goal));
  }

  private hypothesis(clause: Clause): string {
    if (clause.variables.length === 0) return this.atom(clause.head);
    const quantifiers = clause.variables.map(({ name }) => `pi ${name}\\ `).join("");
    const body = this.body(clause);
    const head = this.atom(clause.head);
    return `(${quantifiers}${body.length > 0 ? `(${head} :- ${body.join(", ")})` : head})`;
  }

  private goal({ assumptions, atom }: Goal): string {
    return assumptions.reduceRight(
      (inner, { parameter, clause }) => `(pi ${parameter.name}\\ ${this.hypothesis(clause)} => ${inner})`,
      this.atom(atom),
    );
  }

  private atom({ family, args, proof }: Atom): string {
    const type = this.applied(family, args);
    if (!this.program.naive) return `${type} ${this.argument(proof)}`;
    return `hastype ${this.argument(proof)} ${args.length > 0 ? `(${type})` : type}`;
  }

  private applied(head: Constant | Binder, args: readonly Term[]): string {
    let text = head.tag === "binder" ? head.name : this.program.names.of(head);
    for (const arg of args) text += ` ${this.argument(arg)}`;
    return text;
  }

  private term(term: Term): string {
    return term.tag === "abstraction"
      ? `${term.binder.name}\\ ${this.term(term.body)}`
      : this.applied(term.head, term.args);
  }

  private argument(term: Term): string {
    return term.tag === "application" && term.args.length === 0 ? this.term(term) : `(${this.term(term)})`;
  }
}
