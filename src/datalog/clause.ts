import { mentionedBinders } from "../lf/dependency.js";
import { type Constant, type Expr, familyOf, type Root, type Variable } from "../lf/expr.js";
import { type BuiltIn, builtInOf } from "../lf/primitive.js";
import { etaExpand, substitute } from "../lf/substitute.js";

/** The way to an atom: at each step, the place from 0 of a Π whose domain is entered. The last formula ends in it. */
export type Path = readonly number[];

export interface Atom {
  readonly atom: Root;
  readonly family: Constant;
  readonly path: Path;
}

/** A clause with a free variable for each of its Πs. A goal has no head. */
export interface Clause {
  readonly head?: Atom;
  /** The atoms that its premises end in. */
  readonly premises: Atom[];
  /** What its premises assume, the types of their parameters included. */
  readonly hypotheses: Clause[];
  readonly parameters: Variable[];
  /** The types of its variables. */
  readonly sorts: Atom[];
}

/** Why a clause or a goal is refused. */
export interface Fault {
  readonly message: string;
  readonly path: Path;
}

function variableFor(name: string, type: Expr, scope: Expr[]): Variable {
  const variable: Variable = { tag: "variable", name: name || "_", type };
  scope.push(etaExpand(variable, type));
  return variable;
}

function atomAt(atom: Expr, path: Path): Atom {
  return { atom: atom as Root, family: familyOf(atom) as Constant, path };
}

/** The closed type of a clause. */
export function openClause(type: Expr, path: Path = []): Clause & { readonly head: Atom } {
  const clause: Clause = { premises: [], hypotheses: [], parameters: [], sorts: [] };
  const mentioned = mentionedBinders(type);
  const scope: Expr[] = [];
  let rest = type;
  for (; rest.tag === "pi"; rest = rest.body) {
    const [domain, place] = [substitute(rest.domain, scope), [...path, scope.length]];
    if (mentioned.has(scope.length)) clause.sorts.push(atomAt(domain, place));
    else addPremise(clause, domain, place);
    variableFor(rest.name, domain, scope);
  }
  return { ...clause, head: atomAt(substitute(rest, scope), path) };
}

export function openGoal(type: Expr): Clause {
  const clause: Clause = { premises: [], hypotheses: [], parameters: [], sorts: [] };
  addPremise(clause, type, []);
  return clause;
}

function addPremise(clause: Clause, type: Expr, path: Path): void {
  const mentioned = mentionedBinders(type);
  const scope: Expr[] = [];
  let rest = type;
  for (; rest.tag === "pi"; rest = rest.body) {
    const domain = substitute(rest.domain, scope);
    // A parameter of a built-in type is an unknown value, and assumes nothing.
    if (!mentioned.has(scope.length) || !familyOf(domain)?.primitive) {
      clause.hypotheses.push(openClause(domain, [...path, scope.length]));
    } else clause.sorts.push(atomAt(domain, [...path, scope.length]));
    clause.parameters.push(variableFor(rest.name, domain, scope));
  }
  clause.premises.push(atomAt(substitute(rest, scope), path));
}

/** A clause and all the hypotheses within it. */
export function withHypotheses(clause: Clause): Clause[] {
  return [clause, ...clause.hypotheses.flatMap(withHypotheses)];
}

/** A `not` or an aggregate, with a free variable for each local one. */
export interface Inner {
  readonly word: string;
  readonly locals: readonly Variable[];
  readonly atom: Root;
  readonly family: Constant;
  readonly result?: Expr;
  readonly value?: Expr;
}

export function openInner(premise: Expr): Inner | undefined {
  const builtIn: BuiltIn | undefined = builtInOf(premise);
  if (builtIn?.kind !== "not" && builtIn?.kind !== "aggregate") return undefined;
  const scope: Expr[] = [];
  const locals = builtIn.locals.map(({ name, domain }) => variableFor(name, substitute(domain, scope), scope));
  const atom = substitute(builtIn.atom, scope) as Root;
  const inner = { locals, atom, family: familyOf(atom) as Constant };
  if (builtIn.kind === "not") return { ...inner, word: "not" };
  const { aggregate, result, value } = builtIn;
  return { ...inner, word: aggregate, result, value: value && substitute(value, scope) };
}
