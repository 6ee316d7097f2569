// Which parts of a large term to print once, as definitions.
import { type Constant, type Expr, mentions, type Root, target, type Variable } from "../lf/expr.js";
import { linearFormOf } from "../lf/linear.js";
import { substitute } from "../lf/substitute.js";
import { childrenOf, fold } from "../lf/traverse.js";
import { variableAt } from "../lf/variables.js";
import { shownChildren, sizeAbove } from "./print-measure.js";

/** A closed object that occurs more than once. It stands for `d X₁ … Xₙ`, where `d : {X₁} … {Xₙ} type`. */
export interface Part {
  readonly term: Root;
  readonly type: Expr;
  /** Its free variables, each after those of its type. Left free, they would be new ones at each use of `d`. */
  readonly parameters: readonly Variable[];
}

export interface Sharing {
  /** Each comes after those that it or its type mentions. */
  readonly parts: readonly Part[];
  /** The terms to write with their types, as `(refl : eq X X)`, so that `X` is seen to be a parameter. */
  readonly ascriptions: ReadonlyMap<Expr, Expr>;
  /** The number of symbols left to print. */
  readonly size: number;
}

/** A repeated term smaller than this is no longer than a reference to it. */
const WORTH_NAMING = 4;

export function sharingOf(wholes: readonly Expr[], explicit: boolean): Sharing {
  const ascriptions = new Map<Expr, Expr>();
  const open = new Map<Expr, boolean>();
  const isOpen = (expr: Expr): boolean =>
    fold(expr, childrenOf, (node, below) => variableAt(node) !== undefined || below.includes(true), open);
  const children = (node: Expr): readonly Expr[] => {
    const shown = shownChildren(node, explicit);
    if (!explicit && !ascriptions.has(node) && unsettledArguments(node).some(isOpen)) {
      const type = typeOfObject(node);
      if (type) ascriptions.set(node, type);
    }
    const type = variableAt(node)?.type ?? ascriptions.get(node);
    return type ? [type, ...shown] : shown;
  };
  const types = repeatedObjects(wholes, children);
  const parts = new Map<Expr, Part>();
  const sizes = new Map<Expr, number>();
  let size = 0;

  const measure = (start: Expr): number => fold<Expr, number>(start, children, share, sizes);
  function share(node: Expr, below: readonly number[]): number {
    const own = sizeAbove(variableAt(node) ? below.slice(1) : below);
    const type = types.get(node);
    if (node.tag !== "root" || !type || own < WORTH_NAMING) return own;
    const typeSize = measure(type);
    const parameters = variablesUnder([type, node], children, parts);
    size += parameters.reduce((sum, variable) => sum + 2 + measure(variable.type), own + typeSize);
    parts.set(node, { term: node, type, parameters });
    return 1 + parameters.length;
  }
  const rest = wholes.reduce((sum, whole) => sum + measure(whole), 0);
  return { parts: [...parts.values()], ascriptions, size: size + rest };
}

/** The type of an object whose head is a constant or a free variable. */
function typeOfObject(expr: Expr): Expr | undefined {
  // A definition would lose the slack of a linear form.
  if (expr.tag !== "root" || typeof expr.head === "number" || linearFormOf(expr)) return undefined;
  const end = target(expr.head.type);
  return end.tag === "type" ? undefined : substitute(end, expr.args);
}

const unsettledPlaces = new WeakMap<Constant, readonly number[]>();

/** The implicit arguments that occur in the type of no later argument, so that only the conclusion tells them. */
function unsettledArguments(expr: Expr): Expr[] {
  if (expr.tag !== "root" || typeof expr.head === "number" || expr.head.tag === "variable") return [];
  const { head, args } = expr;
  let places = unsettledPlaces.get(head);
  if (!places) {
    const domains: Expr[] = [];
    for (let rest = head.type; rest.tag === "pi"; rest = rest.body) domains.push(rest.domain);
    const isSettled = (place: number): boolean => domains.slice(place + 1).some((domain, at) => mentions(domain, at));
    places = Array.from({ length: head.implicit }, (_, place) => place).filter((place) => !isSettled(place));
    unsettledPlaces.set(head, places);
  }
  return places.map((place) => args[place]);
}

type Children = (node: Expr) => readonly Expr[];

/** The closed objects that are met twice, with their types. A type is printed too, so what it holds is met. */
function repeatedObjects(wholes: readonly Expr[], children: Children): Map<Expr, Expr> {
  const seen = new Set<Expr>();
  const types = new Map<Expr, Expr>();
  const pending = [...wholes];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!seen.has(node)) {
      seen.add(node);
      for (const child of children(node)) pending.push(child);
    } else if (node.loose === 0 && !types.has(node)) {
      const type = typeOfObject(node);
      if (!type) continue;
      types.set(node, type);
      pending.push(type);
    }
  }
  return types;
}

function variablesUnder(starts: readonly Expr[], children: Children, parts: ReadonlyMap<Expr, Part>): Variable[] {
  const found = new Set<Variable>();
  const seen = new Map<Expr, void>();
  const note = (node: Expr): void => {
    for (const variable of parts.get(node)?.parameters ?? [variableAt(node)]) if (variable) found.add(variable);
  };
  for (const start of starts) fold(start, (node) => (parts.has(node) ? [] : children(node)), note, seen);
  return [...found];
}
