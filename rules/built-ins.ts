import type { Aggregate, Constant, Expr } from "../src/lf/expr.js";
import { familyOf } from "../src/lf/expr.js";
import { SizeError } from "../src/lf/limit.js";
import { type BuiltIn, builtInOf, isValueSort } from "../src/lf/primitive.js";
import type { Optimum, Signature } from "../src/lf/signature.js";
import { fold } from "../src/lf/traverse.js";
import { abstract, apply, substitute } from "../src/terms/binders.js";
import type { Eraser } from "../src/terms/erase.js";
import { variablesOf } from "../src/terms/inspect.js";
import { condition, hasOperation, operatorOf, type Relation, relate, relationOf } from "../src/terms/operators.js";
import { EQUATION, type Sym, TUPLE } from "../src/terms/symbol.js";
import { NONE, type Term, type Terms } from "../src/terms/terms.js";

/**
 * A premise that needs all the answers of an *inner goal*, and so a whole search of its own. It is an atom of a family
 * that has no clauses, and an oracle solves it.
 *
 *     count N (edge X Y)      with Y local, is      count₁ X N
 */
export type Inner =
  | {
      readonly kind: "not" | Aggregate;
      /** The atom's first arguments are the `inputs`. An aggregate has one more, for its result. */
      readonly inputs: number;
      /** These are over `names.length` variables: the inputs, and then the local ones. Only `value` may be `NONE`. */
      readonly goal: Term;
      readonly value: Term;
      readonly conditions: readonly Term[];
      readonly names: readonly string[];
      /** The rule that it is in. */
      readonly rule: Term;
    }
  /** The family has a `%min` or a `%max`, and is seen from outside its recursion. */
  | { readonly kind: "best"; readonly inputs: 0; readonly optimum: Optimum }
  /** It always holds. It stands in for a goal that is nothing but a condition. */
  | { readonly kind: "true"; readonly inputs: 0 };

/** What the built-in premises need of a compiler. */
export interface Site {
  readonly terms: Terms;
  readonly signature: Signature;
  readonly eraser: Eraser;
  readonly inners: Map<Sym, Inner>;
  /** A new variable of the clause. */
  variable(name: string): Term;
}

/**
 * Takes the built-in parts out of one clause. What is left is plain LF, with some conditions:
 *
 *     size (s T) (N + 1) <- size T N <- N < 9
 * becomes
 *     size (s T) V <- size T N,      provided  V == N + 1  and  N < 9
 */
export class BuiltIns {
  readonly conditions: Term[] = [];
  /** Those that stand for operations. */
  readonly variables: Term[] = [];
  /** The parameters in scope, as variables. A condition holds for all their values. */
  readonly binders: Term[] = [];
  private readonly terms: Terms;
  private readonly named = new Map<Term, Term>();

  /** `rule` is the clause's constant, or any other leaf. */
  constructor(
    private readonly site: Site,
    readonly rule: Term,
  ) {
    this.terms = site.terms;
  }

  /** `term`, with a variable for each operation. */
  flattened(term: Term): Term {
    const { terms } = this;
    if (this.site.signature.domains.size === 0 || !hasOperation(terms, term)) return term;
    const isOperation = (part: Term): boolean => operatorOf(terms.head(part)) !== undefined;
    return fold<Term, Term>(
      term,
      (part) => (isOperation(part) ? [] : terms.args(part)),
      (part, args) => (isOperation(part) ? this.variableFor(part) : terms.app(terms.head(part), args)),
    );
  }

  /**
   * The atom for a premise of an atomic type. It is a `related` term or an `EQUATION` if the premise is only a condition,
   * which is then not yet among `conditions`; and `NONE` if it asks for any number or string.
   */
  premise(type: Expr, scope: readonly Term[]): Term {
    const { terms, site } = this;
    const builtIn = builtInOf(type);
    const erased = (expr: Expr): Term => site.eraser.erase(expr, scope);
    if (!builtIn) return isValueSort(familyOf(type) as Constant) ? NONE : this.flattened(erased(type));
    if (builtIn.kind === "not" || builtIn.kind === "aggregate") return this.inner(builtIn, scope);
    const [left, right] = [erased(builtIn.left), erased(builtIn.right)];
    if (builtIn.kind === "comparison") return relate(terms, builtIn.comparison, left, right, this.rule);
    const isArithmetic = [left, right].some((side) => operatorOf(terms.head(side)));
    if (isArithmetic) return relate(terms, builtIn.kind === "==" ? this.equality : "!=", left, right, this.rule);
    const sides = [this.flattened(left), this.flattened(right)];
    return builtIn.kind === "==" ? terms.app(EQUATION, sides) : relate(terms, "!=", sides[0], sides[1], this.rule);
  }

  /** Adds a `related` term or an `EQUATION` to the conditions. */
  require(said: Term): void {
    const { terms } = this;
    const equation = terms.head(said) === EQUATION ? said : condition(terms, said);
    const binders = this.bindersIn(equation);
    const opened = (side: Term): Term =>
      substitute(terms, side, (i) => {
        const place = binders.indexOf(terms.variable(i));
        return place < 0 ? terms.variable(i) : terms.parameter(place);
      });
    const sides = terms.args(equation).map((side) => abstract(terms, opened(side), 0, binders.length));
    this.conditions.push(terms.app(EQUATION, sides));
  }

  private get equality(): Relation {
    return this.site.signature.primitives.has("integer") ? "=z" : "==";
  }

  private bindersIn(term: Term): Term[] {
    const variables = variablesOf(this.terms, term);
    return this.binders.filter((binder) => variables.has(this.terms.variableIn(binder)));
  }

  private variableFor(operation: Term): Term {
    const { terms } = this;
    if (terms.loose(operation) > 0) throw new SizeError("search cannot compute with the variable of a λ");
    let term = this.named.get(operation);
    if (term === undefined) {
      const variable = this.site.variable("V");
      term = apply(terms, variable, this.bindersIn(operation));
      this.variables.push(variable);
      this.named.set(operation, term);
      this.require(relate(terms, this.equality, term, operation, this.rule));
    }
    return term;
  }

  private inner(builtIn: Extract<BuiltIn, { atom: Expr }>, outer: readonly Term[]): Term {
    const { terms, site, rule } = this;
    const { eraser } = site;
    const own = new BuiltIns(site, rule);
    const locals = builtIn.locals.map(({ name }) => site.variable(name));
    const scope = [...outer, ...locals];
    const aggregate = builtIn.kind === "aggregate" ? builtIn : undefined;
    const goal = own.flattened(eraser.erase(builtIn.atom, scope));
    const value = aggregate?.value ? own.flattened(eraser.erase(aggregate.value, scope)) : NONE;

    const inside = [...locals, ...own.variables];
    const inputs = [...variablesOf(terms, terms.app(TUPLE, [goal, value || goal, ...own.conditions]))]
      .map((variable) => terms.variable(variable))
      .filter((variable) => !inside.includes(variable));
    const all = [...inputs, ...inside];
    const renumbered = (term: Term): Term =>
      term && substitute(terms, term, (variable) => terms.variable(all.indexOf(terms.variable(variable))));
    const head = terms.freshLocal();
    site.inners.set(head, {
      kind: aggregate?.aggregate ?? "not",
      inputs: inputs.length,
      goal: renumbered(goal),
      value: renumbered(value),
      conditions: own.conditions.map(renumbered),
      names: all.map((_, i) => builtIn.locals[i - inputs.length]?.name || "_"),
      rule,
    });
    return terms.app(head, aggregate ? [...inputs, this.flattened(eraser.erase(aggregate.result, outer))] : inputs);
  }
}

/** Whether what `premise` gave is only a condition. */
export function isSaid(terms: Terms, atom: Term): boolean {
  return terms.head(atom) === EQUATION || relationOf(terms.head(atom)) !== undefined;
}

/** A `not` or an aggregate as it was written. Its local variables are numbered from `first`, and `show` gets their names. */
export function showInner(
  terms: Terms,
  inner: Inner,
  atom: Term,
  show: (term: Term, locals: readonly string[]) => string,
  first: number,
): string {
  if (!("goal" in inner)) return "true";
  const { kind, inputs, goal, value, conditions, names } = inner;
  const args = terms.args(atom);
  const written = (term: Term): Term =>
    substitute(terms, term, (variable) => {
      const naming = conditions.find((one) => terms.arg(terms.arg(one, 0), 0) === terms.variable(variable));
      if (naming) return written(terms.arg(terms.arg(naming, 0), 1));
      return variable < inputs ? args[variable] : terms.variable(first + variable - inputs);
    });
  const parts = [...args.slice(inputs), ...(value === NONE ? [] : [written(value)]), written(goal)];
  const enclosed = (part: Term): string => {
    const text = show(part, names.slice(inputs));
    return terms.arity(part) > 0 ? `(${text})` : text;
  };
  return [kind, ...parts.map(enclosed)].join(" ");
}
