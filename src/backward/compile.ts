import { mentionedBinders } from "../lf/dependency.js";
import { type Constant, type Expr, familyOf, type Variable } from "../lf/expr.js";
import { substitute } from "../terms/binders.js";
import { constantSym, Eraser } from "../terms/erase.js";
import { variablesOf } from "../terms/inspect.js";
import { CONSTANT, indexOf, kindOf, type Sym, VARIABLE } from "../terms/symbol.js";
import { FLEXIBLE, type Term, type Terms, VARIABLES } from "../terms/terms.js";
import type { Binder, Clause, CompoundGoal, Get } from "./code.js";

const NOTHING: readonly never[] = [];

/** `Πx₁:A₁ … Πxₙ:Aₙ. atom`. Each Π has a variable if its body mentions one, and a formula if it needs one. */
interface Telescope {
  readonly entries: readonly { readonly variable?: Term; readonly formula?: Term; readonly domain: Expr }[];
  readonly atom: Term;
}

/** A telescope's own numbering of variables, the captured ones first. */
interface Frame {
  readonly captured: readonly Term[];
  readonly names: readonly string[];
  local(term: Term): Term;
}

/** The judgements `A ≫ α \ C` and `A ≫ G` of Cervesato's compilation. Compound formulas become labels. */
export class Compiler {
  /** The code behind each label. */
  readonly hypotheses = new Map<Sym, Clause>();
  readonly goals = new Map<Sym, CompoundGoal>();
  /** By family, the argument by which its hypotheses are filed: the first that any had a new parameter for. */
  readonly subjects = new Map<Sym, number>();
  private readonly eraser: Eraser;
  /** The variables in scope by number, and the term for each enclosing Π. */
  private readonly names: string[];
  private readonly scope: Term[] = [];

  /** The query's `variables` become the variables 0, 1, … */
  constructor(
    private readonly terms: Terms,
    variables: readonly Variable[],
  ) {
    this.eraser = new Eraser(terms, new Map(variables.map((variable, i) => [variable, terms.variable(i)])));
    this.names = variables.map((variable) => variable.name);
  }

  clause(constant: Constant, type = constant.type): Clause {
    if (type.tag === "pi") return this.clauseOf(type, constant).clause;
    const head = this.atom(type);
    return {
      captured: 0,
      names: NOTHING,
      constant,
      head,
      equations: NOTHING,
      goals: NOTHING,
      body: NOTHING,
      spine: NOTHING,
    };
  }

  goal(type: Expr): Term {
    if (type.tag !== "pi") return this.atom(type);
    const { entries, atom, frame } = this.telescope(type, (domain) => this.hypothesis(domain));
    const variables = entries.map(({ variable }) => variable);
    const binders = entries.map(({ variable, formula, domain }): Binder => {
      const hypothesis = frame.local(formula as Term);
      return {
        cell: variable ? indexOf(this.terms.head(frame.local(variable))) : -1,
        hypothesis,
        clause: this.hypotheses.get(this.terms.head(hypothesis)),
        family: constantSym(familyOf(domain) as Constant),
        subject: domain.tag === "pi" ? -1 : this.subjectOf(formula as Term, variables),
      };
    });
    const label = this.terms.freshLocal();
    this.goals.set(label, { captured: frame.captured.length, names: frame.names, binders, atom: frame.local(atom) });
    return this.terms.app(label, frame.captured);
  }

  /** Which of `parameters` stands where the hypotheses of an atom's family are filed, or -1. */
  private subjectOf(atom: Term, parameters: readonly (Term | undefined)[]): number {
    const { terms, subjects } = this;
    const args = terms.args(atom);
    const position = subjects.get(terms.head(atom)) ?? args.findIndex((arg) => parameters.includes(arg));
    if (position < 0) return -1;
    subjects.set(terms.head(atom), position);
    return parameters.indexOf(args[position]);
  }

  /** A defined family that was left folded is a predicate, and is not unfolded. */
  private atom(type: Expr): Term {
    const { eraser, scope } = this;
    const family = familyOf(type);
    if (type.tag !== "root" || !family?.definition) return eraser.erase(type, scope);
    const args = type.args.map((arg) => eraser.erase(arg, scope));
    return this.terms.app(constantSym(family), args);
  }

  private hypothesis(type: Expr): Term {
    if (type.tag !== "pi") return this.atom(type);
    const { clause, captured } = this.clauseOf(type, undefined);
    const label = this.terms.freshLocal();
    this.hypotheses.set(label, clause);
    return this.terms.app(label, captured);
  }

  private clauseOf(type: Expr, constant: Constant | undefined): { clause: Clause; captured: readonly Term[] } {
    const { terms } = this;
    const { entries, atom, frame } = this.telescope(type, (domain, isMentioned) =>
      isMentioned ? undefined : this.goal(domain),
    );
    const { captured, names, local } = frame;
    const goals = entries.flatMap(({ formula }) => (formula ? [local(formula)] : [])).reverse();
    let premise = names.length + goals.length;
    const spine = entries.map(({ variable }) => (variable ? local(variable) : terms.variable(--premise)));
    const head = local(atom);
    const equations = headEquations(terms, head, new Set(captured.keys()));
    return {
      clause: { captured: captured.length, names, constant, head, equations, goals, body: goals, spine },
      captured,
    };
  }

  private telescope(
    type: Expr,
    formulaOf: (domain: Expr, isMentioned: boolean) => Term | undefined,
  ): Telescope & { readonly frame: Frame } {
    const { terms, names, scope } = this;
    const outer = names.length;
    const entries: Telescope["entries"][number][] = [];
    const mentioned = mentionedBinders(type);
    let rest = type;
    for (; rest.tag === "pi"; rest = rest.body) {
      const isMentioned = mentioned.has(entries.length);
      const formula = formulaOf(rest.domain, isMentioned);
      const variable = isMentioned ? terms.variable(names.push(rest.name) - 1) : undefined;
      entries.push({ variable, formula, domain: rest.domain });
      scope.push(variable ?? terms.emptySet);
    }
    const atom = this.atom(rest);
    const frame = this.frameOf({ entries, atom }, outer);
    scope.length -= entries.length;
    names.length = outer;
    return { entries, atom, frame };
  }

  /** The variables below `outer` belong to enclosing formulas. */
  private frameOf({ entries, atom }: Telescope, outer: number): Frame {
    const { terms, names } = this;
    const used = new Set<number>();
    for (const { formula } of entries) if (formula) variablesOf(terms, formula, used);
    const captured = [...variablesOf(terms, atom, used)].filter((variable) => variable < outer);
    const cells = new Map(captured.map((variable, cell) => [variable, cell]));
    const cellOf = (variable: number): number => cells.get(variable) ?? captured.length + variable - outer;
    return {
      captured: captured.map((variable) => terms.variable(variable)),
      names: [...captured.map((variable) => names[variable]), ...names.slice(outer)],
      local: (term) => (outer === 0 ? term : substitute(terms, term, (variable) => terms.variable(cellOf(variable)))),
    };
  }
}

/** Below this depth a head is left to unification, which copes with sharing. */
const MAX_STRUCTURE_DEPTH = 6;

/** The equations for the arguments of `term`. Higher-order ones come last, when more is known of their variables. */
export function headEquations(terms: Terms, term: Term, seen: Set<number>, depth = 0): Get[] {
  const args = terms.args(term);
  const lateness = (position: number): number => Number(terms.has(args[position], FLEXIBLE));
  return [...args.keys()]
    .sort((a, b) => lateness(a) - lateness(b))
    .map((position): Get => {
      const arg = args[position];
      const head = terms.head(arg);
      if (kindOf(head) === CONSTANT && terms.has(arg, VARIABLES) && depth < MAX_STRUCTURE_DEPTH) {
        const parts = headEquations(terms, arg, seen, depth + 1);
        return { op: "structure", position, term: arg, parts, fresh: NOTHING };
      }
      const isFirst = kindOf(head) === VARIABLE && terms.arity(arg) === 0 && !seen.has(indexOf(head));
      const fresh = [...variablesOf(terms, arg)].filter((variable) => !seen.has(variable));
      for (const variable of fresh) seen.add(variable);
      return { op: isFirst ? "variable" : "value", position, term: arg, parts: NOTHING, fresh };
    });
}
