// A translated program in the concrete syntax of Elpi and of Teyjus.
import { type Constant, type Expr, familyOf, isFamily, target } from "../../lf/expr.js";
import { ASK, ELPI_DELAY_FLAG, EQUATE, TYPED } from "./elpi-runtime.js";
import { type Equation, type Flat, Flattener } from "./flatten.js";
import type { Atom, Binder, Clause, Goal, Term } from "./hohh.js";
import { escaped } from "./names.js";
import { hidesRules, type Program, type Rule } from "./program.js";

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

class Writer {
  /** The parts of Elpi's runtime that the clauses written so far call. */
  readonly runtime = new Set<string>();
  private readonly proposition: string;
  private readonly hides: boolean;
  private readonly flattener = new Flattener();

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
    this.flattener.restart();
    const { atom, equations } = this.flat(clause.head, "head");
    const body = [...(hiddenUpTo > 0 ? [`after ${hiddenUpTo}`] : []), ...this.body(clause, equations)];
    return `${this.atom(atom)}${body.length > 0 ? ` :-\n  ${body.join(",\n  ")}` : ""}.`;
  }

  private hypothesis(clause: Clause): string {
    const { atom, equations } = this.flat(clause.head, "head");
    const variables = [...clause.variables, ...equations.map(({ variable }) => variable)];
    const head = this.atom(atom);
    if (variables.length === 0) return head;
    const body = this.body(clause, equations);
    return `(${quantifiers("pi", variables)}${body.length > 0 ? `(${head} :- ${body.join(", ")})` : head})`;
  }

  private body({ premises, typings }: Clause, equations: readonly Equation[]): string[] {
    return [
      ...equations.map((equation) => this.equation(equation)),
      ...premises.map((goal) => this.goal(goal)),
      ...typings.map((goal) => this.typing(goal)),
    ];
  }

  private typing(goal: Goal): string {
    if (this.dialect !== "elpi" || this.program.naive) return this.goal(goal);
    this.runtime.add(TYPED);
    return `typed ${goal.subject.name} (${this.goal(goal)})`;
  }

  private goal(goal: Goal): string {
    const { atom, equations } = this.flat(goal.atom, "goal");
    const variables = equations.map(({ variable }) => variable);
    const conjunction = [...equations.map((equation) => this.equation(equation)), this.atom(atom)].join(", ");
    return goal.assumptions.reduceRight(
      (inner, { parameter, clause }) => `(pi ${parameter.name}\\ ${this.hypothesis(clause)} => ${inner})`,
      variables.length > 0 ? `(${quantifiers("sigma", variables)}${conjunction})` : conjunction,
    );
  }

  private flat(atom: Atom, place: "head" | "goal"): Flat {
    return this.dialect === "elpi" ? this.flattener.flatten(atom, place) : { atom, equations: [] };
  }

  private equation({ variable, value, isPattern }: Equation): string {
    if (isPattern) return `${variable.name} = ${this.argument(value)}`;
    this.runtime.add(EQUATE);
    return `equate ${variable.name} ${this.argument(value)}`;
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

function quantifiers(quantifier: "pi" | "sigma", variables: readonly Binder[]): string {
  return variables.map(({ name }) => `${quantifier} ${name}\\ `).join("");
}
