import { BuiltIns, type Inner, type Site } from "../../rules/built-ins.js";
import { mentionedBinders } from "../lf/dependency.js";
import { type Constant, type Expr, familyOf, type Variable } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { substitute } from "../terms/binders.js";
import { constantSym, Eraser } from "../terms/erase.js";
import { variablesOf } from "../terms/inspect.js";
import { hasOperation } from "../terms/operators.js";
import { CONSTANT, GOAL, indexOf, kindOf, type Sym, VARIABLE } from "../terms/symbol.js";
import { FLEXIBLE, NONE, type Term, type Terms, VARIABLES } from "../terms/terms.js";
import type { Binder, Clause, CompoundGoal, Get } from "./code.js";
import { placed } from "./placement.js";

const NOTHING: readonly never[] = [];

/** `Πx₁:A₁ … Πxₙ:Aₙ. atom`. Each Π has a variable if its body mentions one, and a formula if it needs one. */
interface Telescope {
  readonly entries: readonly Entry[];
  readonly atom: Term;
  /** For the operations in `atom`. */
  readonly conditions: readonly Term[];
}

interface Entry {
  readonly variable?: Term;
  readonly formula?: Term;
  readonly conditions: readonly Term[];
  readonly domain: Expr;
}

/** A telescope's own numbering of variables, the captured ones first. */
interface Frame {
  readonly captured: readonly Term[];
  readonly names: readonly string[];
  local(term: Term): Term;
}

/** The judgements `A ≫ α \ C` and `A ≫ G` of Cervesato's compilation. Compound formulas become labels. */
export class Compiler implements Site {
  /** The code behind each label. */
  readonly hypotheses = new Map<Sym, Clause>();
  readonly goals = new Map<Sym, CompoundGoal>();
  /** By family, the argument by which its hypotheses are filed: the first that any had a new parameter for. */
  readonly subjects = new Map<Sym, number>();
  readonly inners = new Map<Sym, Inner>();
  readonly eraser: Eraser;
  /** The variables in scope by number, and the term for each enclosing Π. */
  private readonly names: string[];
  private readonly scope: Term[] = [];

  /** The query's `variables` become the variables 0, 1, … */
  constructor(
    readonly terms: Terms,
    readonly signature: Signature,
    variables: readonly Variable[],
  ) {
    this.eraser = new Eraser(terms, new Map(variables.map((variable, i) => [variable, terms.variable(i)])));
    this.names = variables.map((variable) => variable.name);
  }

  variable(name: string): Term {
    return this.terms.variable(this.names.push(name) - 1);
  }

  clause(constant: Constant, type = constant.type): Clause {
    const head = type.tag === "pi" ? NONE : this.atom(type);
    if (head === NONE || this.computes(head)) return this.clauseOf(type, constantSym(constant), constant).clause;
    return {
      captured: 0,
      names: NOTHING,
      conditions: NOTHING,
      constant,
      head,
      equations: NOTHING,
      goals: NOTHING,
      body: NOTHING,
      spine: NOTHING,
    };
  }

  /** The query. If it computes, that needs cells of its own, and so a label. */
  query(type: Expr): Term {
    const isAtom = type.tag !== "pi" && !familyOf(type)?.primitive && !this.computes(this.atom(type));
    return isAtom ? this.atom(type) : this.compound(type, GOAL);
  }

  private computes(atom: Term): boolean {
    return this.signature.domains.size > 0 && hasOperation(this.terms, atom);
  }

  private goal(type: Expr, builtIns: BuiltIns): Term {
    if (type.tag === "pi") return this.compound(type, this.terms.head(builtIns.rule));
    if (!familyOf(type)?.primitive) return builtIns.flattened(this.atom(type));
    return builtIns.premise(type, this.scope) || this.atom(type);
  }

  private compound(type: Expr, rule: Sym): Term {
    const { entries, atom, conditions, frame } = this.telescope(
      type,
      rule,
      (domain, _, builtIns) => this.hypothesis(domain, builtIns),
      (rest, builtIns) => this.goal(rest, builtIns),
    );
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
    const all = [...entries.flatMap((entry) => entry.conditions), ...conditions];
    this.goals.set(label, {
      captured: frame.captured.length,
      names: frame.names,
      conditions: all.map(frame.local),
      binders,
      atom: frame.local(atom),
    });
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

  private hypothesis(type: Expr, builtIns: BuiltIns): Term {
    if (type.tag !== "pi") return builtIns.flattened(this.atom(type));
    const { clause, captured } = this.clauseOf(type, this.terms.head(builtIns.rule), undefined);
    const label = this.terms.freshLocal();
    this.hypotheses.set(label, clause);
    return this.terms.app(label, captured);
  }

  private clauseOf(
    type: Expr,
    rule: Sym,
    constant: Constant | undefined,
  ): { clause: Clause; captured: readonly Term[] } {
    const { terms } = this;
    const telescope = this.telescope(
      type,
      rule,
      (domain, isMentioned, builtIns) => (isMentioned ? undefined : this.goal(domain, builtIns)),
      (rest, builtIns) => builtIns.flattened(this.atom(rest)),
    );
    const { entries, frame } = telescope;
    const { captured, names, local } = frame;
    const head = { atom: local(telescope.atom), conditions: telescope.conditions.map(local) };
    const premises = entries
      .flatMap((entry) =>
        entry.formula ? [{ entry, atom: local(entry.formula), conditions: entry.conditions.map(local) }] : [],
      )
      .reverse();
    const { solved, body } =
      this.signature.domains.size > 0
        ? placed(terms, this.inners, head, premises)
        : { solved: premises, body: premises.map(({ atom }) => atom) };
    const proofs = new Map(solved.map(({ entry }, i) => [entry, terms.variable(names.length + i)]));
    const clause: Clause = {
      captured: captured.length,
      names,
      conditions: [head, ...premises].flatMap(({ conditions }) => conditions),
      constant,
      head: head.atom,
      equations: headEquations(terms, head.atom, new Set(captured.keys())),
      goals: solved.map(({ atom }) => atom),
      body,
      spine: entries.map((entry) => proofs.get(entry) ?? local(entry.variable as Term)),
    };
    return { clause, captured };
  }

  private telescope(
    type: Expr,
    rule: Sym,
    formulaOf: (domain: Expr, isMentioned: boolean, builtIns: BuiltIns) => Term | undefined,
    atomOf: (rest: Expr, builtIns: BuiltIns) => Term,
  ): Telescope & { readonly frame: Frame } {
    const { terms, names, scope } = this;
    const outer = names.length;
    const entries: Entry[] = [];
    const mentioned = mentionedBinders(type);
    const builtInsOf = (): BuiltIns => new BuiltIns(this, terms.app(rule, []));
    let rest = type;
    for (; rest.tag === "pi"; rest = rest.body) {
      const isMentioned = mentioned.has(entries.length);
      const builtIns = builtInsOf();
      const formula = formulaOf(rest.domain, isMentioned, builtIns);
      const variable = isMentioned ? this.variable(rest.name) : undefined;
      entries.push({ variable, formula, conditions: builtIns.conditions, domain: rest.domain });
      scope.push(variable ?? terms.emptySet);
    }
    const builtIns = builtInsOf();
    const telescope = { entries, atom: atomOf(rest, builtIns), conditions: builtIns.conditions };
    const frame = this.frameOf(telescope, outer);
    scope.length -= entries.length;
    names.length = outer;
    return { ...telescope, frame };
  }

  /** The variables below `outer` belong to enclosing formulas. */
  private frameOf({ entries, atom, conditions }: Telescope, outer: number): Frame {
    const { terms, names } = this;
    const used = new Set<number>();
    for (const { formula } of entries) if (formula) variablesOf(terms, formula, used);
    for (const one of [...conditions, ...entries.flatMap((entry) => entry.conditions)]) variablesOf(terms, one, used);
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
