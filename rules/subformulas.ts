import { mentionedBinders } from "../src/lf/dependency.js";
import { type Constant, type Expr, familyOf, type Goal, type Variable } from "../src/lf/expr.js";
import type { Optimum, Signature } from "../src/lf/signature.js";
import { apply, lambdas, replaceVariables, substitute } from "../src/terms/binders.js";
import { constantSym, Eraser } from "../src/terms/erase.js";
import { isVariable, variablesOf } from "../src/terms/inspect.js";
import { CONSTANT, EVIDENT, GOAL, indexOf, kindOf, type Sym, sym, TUPLE, VARIABLE } from "../src/terms/symbol.js";
import { FLEXIBLE, NONE, type Term, type Terms } from "../src/terms/terms.js";
import { append } from "./append.js";
import { BuiltIns, type Inner, isSaid, type Site } from "./built-ins.js";
import type { Database, Units } from "./units.js";

/**
 * A positive subformula `{x₁:A₁} … {xₙ:Aₙ} P`. Binder `i` is the parameter `i`, and also the hypothesis `Aᵢ`.
 * A hypothesis is its own atom, or else a label applied to its free variables.
 */
export interface Premise {
  readonly atom: Term;
  readonly hypotheses: readonly Term[];
}

/** A negative subformula `{X⃗} Pₙ -> … -> P₁ -> P`. */
export interface Clause {
  readonly name: string;
  /** What proves it: a constant, a hypothesis of the context, or, for the goal's own clause, neither. */
  readonly constant?: Sym;
  readonly hypothesis?: Term;
  /** One for each variable. */
  readonly names: readonly string[];
  readonly head: Term;
  /** In the order in which Twelf solves them: nearest the head first. */
  readonly premises: readonly Premise[];
  /** The comparisons and equations that must hold besides. See built-ins.ts. */
  readonly conditions: readonly Term[];
  /** The arguments of its proof: a variable, `EVIDENT`, or `NONE` for the proof of the last premise not yet used. */
  readonly spine: readonly Term[];
}

export interface Assumption {
  readonly constant: Sym;
  /** Whether the rest of the goal mentions it. */
  readonly isDependent: boolean;
}

/** The signed subformulas that a search may need, and no others. */
export interface Subformulas {
  /** By family, for every family that can be asked for. */
  readonly clauses: ReadonlyMap<Sym, readonly Clause[]>;
  readonly units: ReadonlyMap<Sym, Units>;
  /** `goal X⃗ <- A`, for a goal `A` with variables `X⃗`. */
  readonly goal?: Clause;
  /** A closed goal is proved once and for all under its own binders, so they become these constants. */
  readonly assumed: readonly Assumption[];
  /** The family in which each label's hypothesis concludes. */
  readonly labels: ReadonlyMap<Sym, Sym>;
  /** The families that an oracle solves. */
  readonly inners: ReadonlyMap<Sym, Inner>;
  /** The families with a `%min` or a `%max` that are searched here, because this search is for their recursion. */
  readonly optima: ReadonlyMap<Sym, Optimum>;
  /** For listings: the names of labels and assumed constants. */
  readonly names: ReadonlyMap<Sym, string>;
}

/**
 * Splits the clauses that `goal` or `families` can reach into signed subformulas.
 *
 *     of/lam : of (lam E) (arr A B) <- ({x} of x A -> of (E x) B).
 * has the negative atoms `of (lam E) (arr A B)` and `of X A`, and the positive atom `of (E #1) B`. A family with
 * a `%min` or a `%max` is left to an oracle, unless it is `within` the recursion that the search is for.
 */
export function signedSubformulas(
  database: Database,
  goal: Goal | undefined,
  families: readonly Constant[] = [],
  within: readonly Constant[] = [],
): Subformulas {
  return new Splitter(database, goal, within).split(families);
}

/** The same for an atomic goal, given `subformulas` for its family with no goal. It adds no hypothesis to them. */
export function withAtomicGoal(database: Database, subformulas: Subformulas, goal: Goal): Subformulas {
  const clause = new Splitter(database, goal, []).goalClause(goal, []);
  return { ...subformulas, goal: clause };
}

/** One more than the last parameter of a premise that anything in it mentions; 0 if there is none. */
export function parametersIn(terms: Terms, { atom, hypotheses }: Premise): number {
  let count = terms.parameters(atom);
  for (let i = 0; i < hypotheses.length; i++) count = Math.max(count, terms.parameters(hypotheses[i]));
  return count;
}

export function isGoal(clause: Clause): boolean {
  return clause.constant === undefined && clause.hypothesis === undefined;
}

/** The family in which a hypothesis concludes. */
export function familyOfHypothesis(terms: Terms, labels: ReadonlyMap<Sym, Sym>, hypothesis: Term): Sym {
  return labels.get(terms.head(hypothesis)) ?? terms.head(hypothesis);
}

/** A clause whose variables are still those of the whole formula, where every binder has a number of its own. */
interface Draft {
  readonly head: Term;
  readonly premises: { readonly premise: Premise; readonly binders: readonly Term[] }[];
  readonly spine: Term[];
  readonly conditions: readonly Term[];
  /** The variables that stand for operations. */
  readonly extra: readonly Term[];
}

function mapDraft({ head, premises, spine, conditions, extra }: Draft, image: (term: Term) => Term): Draft {
  return {
    head: image(head),
    premises: premises.map(({ premise, binders }) => ({
      premise: { atom: image(premise.atom), hypotheses: premise.hypotheses.map(image) },
      binders,
    })),
    spine: spine.map((arg) => arg && image(arg)),
    conditions: conditions.map(image),
    extra,
  };
}

class Splitter implements Site {
  readonly terms: Terms;
  readonly signature: Signature;
  readonly eraser: Eraser;
  readonly inners = new Map<Sym, Inner>();
  private readonly optima = new Map<Sym, Optimum>();
  private readonly clauses = new Map<Sym, Clause[]>();
  private readonly units = new Map<Sym, Units>();
  private readonly labels = new Map<Sym, Sym>();
  private readonly names = new Map<Sym, string>([[GOAL, "goal"]]);
  /** Hypotheses whose family nothing has asked for yet. */
  private readonly dormant = new Map<Sym, Clause[]>();
  private readonly labelByForm = new Map<Term, Sym>();
  private readonly unvisited: Sym[] = [];
  private readonly scope: Term[] = [];
  private readonly binderNames: string[] = [];

  constructor(
    private readonly database: Database,
    private readonly goal: Goal | undefined,
    private readonly within: readonly Constant[],
  ) {
    this.terms = database.terms;
    this.signature = database.signature;
    const variables = new Map<Variable, Term>(
      goal?.variables.map((variable) => [variable, this.variable(variable.name)]),
    );
    this.eraser = new Eraser(this.terms, variables);
  }

  split(families: readonly Constant[]): Subformulas {
    const assumed: Assumption[] = [];
    const goal = this.goal && this.goalClause(this.goal, assumed);
    for (const family of families) this.reach(constantSym(family));
    for (let family = this.unvisited.pop(); family !== undefined; family = this.unvisited.pop()) {
      this.addConstants(family);
      for (const clause of this.dormant.get(family) ?? []) this.add(clause);
    }
    const { clauses, units, labels, names, inners, optima } = this;
    return { clauses, units, goal, assumed, labels, names, inners, optima };
  }

  goalClause(goal: Goal, assumed: Assumption[]): Clause {
    const { terms } = this;
    let { type } = goal;
    const dependent = mentionedBinders(type);
    for (; goal.variables.length === 0 && type.tag === "pi"; type = type.body) {
      const constant = terms.freshLocal();
      const name = type.name || `u${assumed.length + 1}`;
      assumed.push({ constant, isDependent: dependent.has(assumed.length) });
      this.names.set(constant, name);
      this.add({ ...this.close(this.negative(type.domain, this.builtInsOf(GOAL)), []), name, constant });
      this.scope.push(terms.app(constant, []));
    }
    const variables = goal.variables.map((_, i) => terms.variable(i));
    const builtIns = this.builtInsOf(GOAL);
    const premises = [this.positive(type, builtIns) ?? this.truth()];
    const { conditions, variables: extra } = builtIns;
    const draft = { head: terms.app(GOAL, variables), premises, spine: [NONE], conditions, extra };
    this.scope.length = 0;
    const clause = { ...this.close(draft, variables), name: "goal" };
    this.reach(terms.head(clause.premises[0].atom));
    return clause;
  }

  private truth(): Draft["premises"][number] {
    const head = this.terms.freshLocal();
    this.inners.set(head, { kind: "true", inputs: 0 });
    return { premise: { atom: this.terms.app(head, []), hypotheses: [] }, binders: [] };
  }

  private builtInsOf(rule: Sym): BuiltIns {
    return new BuiltIns(this, this.terms.app(rule, []));
  }

  private reach(family: Sym): void {
    if (this.clauses.has(family) || this.inners.has(family)) return;
    const constant = this.signature.constant(indexOf(family));
    const optimum = this.signature.optima.get(constant);
    if (optimum && !this.within.includes(constant)) {
      this.inners.set(family, { kind: "best", inputs: 0, optimum });
      return;
    }
    if (optimum) this.optima.set(family, optimum);
    this.clauses.set(family, []);
    this.unvisited.push(family);
  }

  private add(clause: Clause): void {
    const family = this.terms.head(clause.head);
    const reached = this.clauses.get(family);
    if (reached) {
      reached.push(clause);
      for (const premise of clause.premises) this.reach(this.terms.head(premise.atom));
    } else {
      append(this.dormant, family, clause);
    }
  }

  private addConstants(family: Sym): void {
    const { database } = this;
    const { units, rules } = database.definitionOf(database.signature.constant(indexOf(family)));
    for (const rule of rules) this.addRule(rule);
    if (units.count > 0) this.units.set(family, units);
  }

  private addRule(constant: Constant): void {
    const { type, name } = constant;
    this.binderNames.length = 0;
    const rule = constantSym(constant);
    this.add({ ...this.close(this.negative(type, this.builtInsOf(rule)), []), name, constant: rule });
  }

  variable(name: string): Term {
    return this.terms.variable(this.binderNames.push(name) - 1);
  }

  /** A binder that the rest of the formula mentions is a variable; any other is a premise. */
  private negative(formula: Expr, builtIns: BuiltIns): Draft {
    const outer = this.scope.length;
    const premises: Draft["premises"] = [];
    const spine: Term[] = [];
    const dependent = mentionedBinders(formula);
    let rest = formula;
    for (; rest.tag === "pi"; rest = rest.body) {
      const argument = dependent.has(spine.length) ? this.variable(rest.name) : NONE;
      const premise = argument === NONE ? this.positive(rest.domain, builtIns) : undefined;
      if (premise) premises.push(premise);
      spine.push(premise || argument !== NONE ? argument : this.terms.app(EVIDENT, []));
      this.scope.push(argument);
    }
    const head = builtIns.flattened(this.eraser.erase(rest, this.scope));
    this.scope.length = outer;
    return { head, premises: premises.reverse(), spine, conditions: builtIns.conditions, extra: builtIns.variables };
  }

  /** Nothing, if it is only a condition. */
  private positive(formula: Expr, builtIns: BuiltIns): Draft["premises"][number] | undefined {
    const outer = this.scope.length;
    const hypotheses: Term[] = [];
    let rest = formula;
    for (; rest.tag === "pi"; rest = rest.body) {
      hypotheses.push(this.hypothesis(rest.domain, builtIns));
      this.scope.push(this.variable(rest.name));
      builtIns.binders.push(this.scope[this.scope.length - 1]);
    }
    const atom = builtIns.premise(rest, this.scope);
    const isCondition = atom !== NONE && isSaid(this.terms, atom);
    if (isCondition) builtIns.require(atom);
    builtIns.binders.length = 0;
    const binders = this.scope.splice(outer);
    return atom === NONE || isCondition ? undefined : { premise: { atom, hypotheses }, binders };
  }

  /** The term that stands for a hypothesis in contexts. Hypotheses of one form share their label and clause. */
  private hypothesis(formula: Expr, enclosing: BuiltIns): Term {
    const { terms } = this;
    const atomic = formula.tag !== "pi";
    // An atom has no clause of its own in which to compute, so the enclosing clause does that for it.
    const atom = atomic ? enclosing.flattened(this.eraser.erase(formula, this.scope)) : NONE;
    const outer = this.binderNames.length;
    const actual: Draft = atomic
      ? { head: atom, premises: [], spine: [], conditions: [], extra: [] }
      : this.negative(formula, new BuiltIns(this, enclosing.rule));
    const standsFor = new Map<Term, Term>();
    const draft = mapDraft(actual, (term) => this.nameApplications(term, outer, standsFor));
    const parts = draft.premises.map(({ premise }) => premise);
    const free = [...variablesOf(terms, this.formOf(draft.head, parts, draft.conditions))]
      .filter((variable) => variable < outer || standsFor.has(terms.variable(variable)))
      .map((variable) => terms.variable(variable));
    const clause = this.close(draft, free);
    const form = this.formOf(clause.head, clause.premises, [...clause.spine, ...clause.conditions]);
    let label = this.labelByForm.get(form);
    if (label === undefined) {
      const name = atomic ? "hyp" : `hyp${this.labels.size + 1}`;
      label = atomic ? terms.head(clause.head) : terms.freshLocal();
      this.labelByForm.set(form, label);
      if (kindOf(label) !== CONSTANT) {
        this.labels.set(label, constantSym(familyOf(formula) as Constant));
        this.names.set(label, name);
      }
      const own = free.map((_, i) => terms.variable(i));
      this.add({ ...clause, name, hypothesis: atomic ? clause.head : terms.app(label, own) });
    }
    return atomic
      ? actual.head
      : terms.app(
          label,
          free.map((variable) => standsFor.get(variable) ?? variable),
        );
  }

  /**
   * Puts a variable for each application like `F x` that is made of binders from `outer`, outside the hypothesis.
   * It is a pattern there, but would not be in the hypothesis's own clause, where `x` is just another variable.
   * The new variable still takes the arguments that come from inside.
   */
  private nameApplications(term: Term, outer: number, standsFor: Map<Term, Term>): Term {
    const { terms } = this;
    if (!terms.has(term, FLEXIBLE)) return term;
    const meaning = (variable: number): Term => standsFor.get(terms.variable(variable)) ?? terms.variable(variable);
    const isOuter = (part: Term): boolean =>
      terms.loose(part) === 0 && [...variablesOf(terms, part)].every((variable) => variable < outer);
    return replaceVariables(terms, term, (variable, args) => {
      const actual = args.map((arg) => substitute(terms, arg, meaning));
      const inner = [...args.keys()].filter((i) => !isOuter(actual[i]));
      if (variable >= outer || inner.length === args.length) return terms.app(sym(VARIABLE, variable), args);
      const spine = actual.map((arg, i) =>
        inner.includes(i) ? terms.bound(inner.length - 1 - inner.indexOf(i)) : arg,
      );
      const application = lambdas(terms, inner.length, terms.app(sym(VARIABLE, variable), spine));
      const name =
        [...standsFor].find(([, other]) => other === application)?.[0] ?? this.variable(this.binderNames[variable]);
      standsFor.set(name, application);
      return apply(
        terms,
        name,
        inner.map((i) => args[i]),
      );
    });
  }

  private formOf(head: Term, premises: readonly Premise[], spine: readonly Term[]): Term {
    const { terms } = this;
    const parts = premises.map(({ atom, hypotheses }) => terms.app(TUPLE, [atom, ...hypotheses]));
    return terms.app(TUPLE, [head, ...parts, ...spine.map((arg) => arg || terms.emptySet)]);
  }

  /** Numbers a draft's variables from 0, `free` first, and turns the binders of its premises into parameters. */
  private close(draft: Draft, free: readonly Term[]): Omit<Clause, "name"> {
    const { terms } = this;
    const numberOf = (variable: Term): number => indexOf(terms.head(variable));
    const variables = [
      ...free,
      ...draft.spine.filter((arg) => arg !== NONE && isVariable(terms, arg)),
      ...draft.extra,
    ].map(numberOf);
    const images = new Map(variables.map((variable, i) => [variable, terms.variable(i)]));
    for (const { binders } of draft.premises) {
      for (const [i, binder] of binders.entries()) images.set(numberOf(binder), terms.parameter(i));
    }
    const { head, premises, spine, conditions } = mapDraft(draft, (term) =>
      substitute(terms, term, (variable) => images.get(variable) as Term),
    );
    const names = variables.map((variable) => this.binderNames[variable]);
    return { names, head, premises: premises.map(({ premise }) => premise), conditions, spine };
  }
}
