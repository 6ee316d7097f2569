// The translations of Southern and Nadathur, "A λProlog Based Animation of Twelf Specifications", figures 6, 8 and 9.
import {
  type Constant,
  type Expr,
  familyOf,
  type Goal as LfGoal,
  mentions,
  type Pi,
  type Root,
  type Variable,
} from "../../lf/expr.js";
import { kindOfLiteral } from "../../lf/literals.js";
import { builtInOf, isOperator } from "../../lf/primitive.js";
import { apply } from "../../lf/substitute.js";
import { type Atom, application, type Binder, type Clause, type Goal, type Term } from "./hohh.js";
import { VariableNames } from "./names.js";

interface Bound extends Binder {
  /** Binders are numbered as they are entered. */
  readonly serial: number;
  /** Whether search instantiates it. The others are λ-bound or parameters. */
  readonly flexible: boolean;
  uses: number;
  strict: boolean;
}

/** A query, with the variables that hold its answer. */
export interface QueryFormula {
  readonly variables: readonly Binder[];
  readonly proof: Binder;
  readonly goal: Goal;
}

/**
 * Translates one declaration or query. Definitions are unfolded, so it must have passed `checkSize`.
 *
 *     app-cons : append L1 L2 L3 -> append (cons X L1) L2 (cons X L3)
 * becomes
 *     append (cons X L1) L2 (cons X L3) (app-cons L1 L2 L3 X D) :- append L1 L2 L3 D
 *
 * The direct translation adds `list L1`, `list L2`, `list L3` and `nat X`. The optimised one needs no such goal for
 * a variable that occurs strictly: on a rigid path, applied to distinct variables bound within its scope. Unification
 * with a well-typed atom can give it only a well-typed value. The paper looks for that occurrence in the conclusion
 * and in the types of strict variables; the same argument holds for the premises, so they count here too.
 */
export class Translation {
  /** The families of the goals made so far. */
  readonly called = new Set<Constant>();
  /** Why what was translated is not first-order Horn, if it is not. */
  beyondHorn: string | undefined;
  /** A constant of a built-in type that is neither a value nor an operator, if it has one. */
  inexpressible: string | undefined;
  private readonly names = new VariableNames();
  private readonly scope: Bound[] = [];
  private readonly free = new Map<Variable, Bound>();
  private serial = 0;
  private locals = 0;
  private unfolded = false;

  constructor(private readonly naive: boolean) {}

  declaration(constant: Constant): Clause {
    const clause = this.clause(constant.type, constant);
    this.survey(clause);
    return clause;
  }

  query({ variables, type }: LfGoal, proofName = "Proof"): QueryFormula {
    for (const variable of variables) {
      if (variable.type.tag === "pi") this.beyondHorn ??= `its variable ${variable.name} is a function`;
      this.free.set(variable, this.variable(variable.name));
    }
    const proof = this.variable(proofName);
    const goal = this.goal(type, proof);
    this.surveyGoal(goal);
    return { variables: [...this.free.values()], proof, goal };
  }

  /** ⟦type⟧⁺ subject. */
  private clause(type: Expr, subject: Constant | Binder): Clause {
    const entries: { readonly product: Pi; readonly variable: Bound; readonly goal: Goal }[] = [];
    let rest = type;
    for (; rest.tag === "pi"; rest = rest.body) {
      if (rest.domain.tag === "pi") this.beyondHorn ??= "it takes a function or has a hypothetical premise";
      const variable = this.variable(rest.name || "D");
      entries.push({ product: rest, variable, goal: this.goal(rest.domain, variable) });
      this.scope.push(variable);
    }
    const variables = entries.map(({ variable }) => variable);
    const head = this.atom(rest, subject, variables);
    this.scope.length -= entries.length;

    const premises: Goal[] = [];
    const typings: Goal[] = [];
    for (const { product, variable, goal } of entries) {
      // Unfolding a definition may drop the only use of a variable.
      const isDependent = variable.uses > 0 || (this.unfolded && mentions(product.body, 0));
      if (!isDependent) premises.push(goal);
      else if (this.naive || !variable.strict) typings.push(goal);
    }
    // Twelf solves the premise nearest the conclusion first, and authors rely on that to terminate.
    return { variables, head, premises: premises.reverse(), typings };
  }

  /** ⟦type⟧⁻ subject. */
  private goal(type: Expr, subject: Binder): Goal {
    const assumptions: Goal["assumptions"][number][] = [];
    let rest = type;
    for (; rest.tag === "pi"; rest = rest.body) {
      this.beyondHorn ??= "it has a parameter or a hypothesis";
      const parameter = this.local();
      assumptions.push({ parameter, clause: this.clause(rest.domain, parameter) });
      this.scope.push(parameter);
    }
    const parameters = assumptions.map(({ parameter }) => parameter);
    const conclusion = this.builtIn(rest, subject) ?? { atom: this.atom(rest, subject, parameters) };
    this.scope.length -= assumptions.length;
    return { subject, assumptions, ...conclusion };
  }

  private builtIn(type: Expr, subject: Binder): Pick<Goal, "atom" | "inner"> | undefined {
    const builtIn = builtInOf(type);
    if (!builtIn) return undefined;
    const terms = (...exprs: (Expr | undefined)[]): Term[] =>
      exprs.flatMap((expr) => (expr ? this.term(expr, false) : []));
    const atomOf = (args: Term[]): Atom => ({
      family: (type as Root).head as Constant,
      args,
      proof: application(subject),
    });
    if (!("atom" in builtIn)) return { atom: atomOf(terms(builtIn.left, builtIn.right)) };
    const aggregate = builtIn.kind === "aggregate" ? builtIn : undefined;
    const result = terms(aggregate?.result);
    const locals = builtIn.locals.map(({ name }) => this.variable(name));
    if (builtIn.locals.some(({ domain }) => domain.tag === "pi"))
      this.beyondHorn ??= "it has a function as a local variable";
    this.scope.push(...locals);
    const inner = { locals, atom: this.atom(builtIn.atom, subject, []) };
    const atom = atomOf([...result, ...terms(aggregate?.value)]);
    this.scope.length -= locals.length;
    return { atom, inner };
  }

  private atom(type: Expr, subject: Constant | Binder, spine: readonly Binder[]): Atom {
    const { head, args } = type as Root;
    const proof = application(
      subject,
      spine.map((binder) => application(binder)),
    );
    return { family: head as Constant, args: args.map((arg) => this.term(arg, true)), proof };
  }

  /** ⟨expr⟩. The path to it is `rigid` if no substitution can remove it. */
  private term(expr: Expr, rigid: boolean): Term {
    if (expr.tag === "lam") return this.abstraction(expr.body, rigid);
    const { head, args } = expr as Root;
    if (typeof head === "object" && head.tag === "constant") {
      this.unfolded ||= head.definition !== undefined;
      if (head.definition) return this.term(apply(head.definition, args), rigid);
      const isValue = head.literal === undefined ? isOperator(head.primitive) : kindOfLiteral(head.literal) !== "sign";
      if (!isValue && familyOf(head.type)?.primitive) this.inexpressible ??= `${head.name} in a term`;
      return application(
        head,
        args.map((arg) => this.term(arg, rigid)),
      );
    }
    const binder = typeof head === "number" ? this.scope[this.scope.length - 1 - head] : (this.free.get(head) as Bound);
    const spine = args.map((arg) => (binder.flexible ? contracted(this.term(arg, false)) : this.term(arg, rigid)));
    binder.uses++;
    const beyondPatterns = binder.flexible && !isPattern(binder, spine);
    binder.strict ||= rigid && !beyondPatterns;
    return application(binder, spine, beyondPatterns);
  }

  private abstraction(under: Expr, rigid: boolean): Term {
    this.beyondHorn ??= "it has a function as an argument";
    const binder = this.local();
    this.scope.push(binder);
    const body = this.term(under, rigid);
    this.scope.pop();
    const isUnknown = body.tag === "application" && (body.head as Bound).flexible && !body.beyondPatterns;
    const isRedex = isUnknown && binder.uses === 1 && binderOf(body.args.at(-1)) === binder;
    return isRedex ? application(body.head, body.args.slice(0, -1)) : { tag: "abstraction", binder, body };
  }

  private variable(hint: string): Bound {
    return this.bound(this.names.fresh(hint), true);
  }

  private local(): Bound {
    return this.bound(`x${++this.locals}`, false);
  }

  private bound(name: string, flexible: boolean): Bound {
    return { tag: "binder", name, serial: this.serial++, flexible, uses: 0, strict: false };
  }

  private survey({ premises, typings }: Clause): void {
    for (const goal of [...premises, ...typings]) this.surveyGoal(goal);
  }

  private surveyGoal({ assumptions, atom, inner }: Goal): void {
    const { family } = inner?.atom ?? atom;
    if (!family.primitive) this.called.add(family);
    for (const { clause } of assumptions) this.survey(clause);
  }
}

function binderOf(term: Term | undefined): Bound | undefined {
  if (term?.tag !== "application" || term.args.length > 0 || term.head.tag !== "binder") return undefined;
  return term.head as Bound;
}

/** The variable of which `term` is the η-expansion, or else `term`. */
function contracted(term: Term): Term {
  const binders: Binder[] = [];
  let body = term;
  for (; body.tag === "abstraction"; body = body.body) binders.push(body.binder);
  const { head, args } = body;
  if (binders.length === 0 || args.length !== binders.length || head.tag !== "binder") return term;
  const isExpansion = !binders.includes(head) && args.every((arg, at) => binderOf(contracted(arg)) === binders[at]);
  return isExpansion ? application(head) : term;
}

function isPattern(head: Bound, args: readonly Term[]): boolean {
  if (args.length === 0) return true;
  const binders = args.map(binderOf);
  const isLocal = (binder?: Bound): boolean => binder !== undefined && !binder.flexible && binder.serial > head.serial;
  return binders.every(isLocal) && new Set(binders).size === binders.length;
}
