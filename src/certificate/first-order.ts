import { type Constant, standIn } from "../lf/expr.js";
import { keyOf } from "../lf/literals.js";
import { fold } from "../lf/traverse.js";

/** An untyped first-order term. Equal terms are one object. A number at the head is a variable. */
export interface Tree {
  readonly id: number;
  readonly head: Constant | number;
  readonly args: readonly Tree[];
  /** One more than its greatest variable; 0 if it is ground. */
  readonly variables: number;
}

export const GOAL = standIn("goal");
export const TUPLE = standIn("tuple");
export const EQUAL = standIn("==", "==");

export function isGround({ variables }: Tree): boolean {
  return variables === 0;
}

/** The head of an atom or of an operation. */
export function headOf({ head }: Tree): Constant {
  return head as Constant;
}

/** In order of first occurrence. */
export function variablesIn(roots: readonly Tree[]): Tree[] {
  const seen = new Map<Tree, void>();
  for (const root of roots)
    fold(
      root,
      (tree) => (isGround(tree) ? [] : tree.args),
      () => {},
      seen,
    );
  return [...seen.keys()].filter(({ head }) => typeof head === "number");
}

function keyOfHead(head: Constant | number): string {
  if (typeof head === "number") return `?${head}`;
  if (head.literal !== undefined) return `#${keyOf(head.literal)}`;
  return head.id < 0 ? head.name : `${head.id}`;
}

/** The checker's own terms, with substitution and unification as in a textbook. */
export class Trees {
  private readonly byKey = new Map<string, Tree>();

  make(head: Constant | number, args: readonly Tree[] = []): Tree {
    let key = keyOfHead(head);
    let variables = typeof head === "number" ? head + 1 : 0;
    for (const arg of args) {
      key += ` ${arg.id}`;
      variables = Math.max(variables, arg.variables);
    }
    const known = this.byKey.get(key);
    if (known) return known;
    const tree = { id: this.byKey.size, head, args, variables };
    this.byKey.set(key, tree);
    return tree;
  }

  /** `atoms` under the most general unifier of `left` with a fresh copy of `right`, if there is one. */
  resolve(atoms: readonly Tree[], left: Tree, right: Tree): Tree[] | undefined {
    const offset = atoms.reduce((most, atom) => Math.max(most, atom.variables), left.variables);
    const [copy] = this.rebuild([right], new Map(), offset);
    const unifier = unify(left, copy);
    return unifier && this.rebuild(atoms, unifier, 0);
  }

  /** `atoms` under the most general unifier of two terms that share their variables with them. */
  equate(atoms: readonly Tree[], left: Tree, right: Tree): Tree[] | undefined {
    const unifier = unify(left, right);
    return unifier && this.rebuild(atoms, unifier, 0);
  }

  /** With its variables numbered from 0, in order of first occurrence. */
  renumbered(whole: Tree): Tree {
    if (isGround(whole)) return whole;
    const done = new Map(variablesIn([whole]).map((variable, at) => [variable, this.make(at)]));
    const build = (tree: Tree, args: Tree[]): Tree => (isGround(tree) ? tree : this.make(tree.head, args));
    return fold(whole, (tree) => (isGround(tree) ? [] : tree.args), build, done);
  }

  /** Follows `bindings`, and adds `offset` to the variables that are left. */
  private rebuild(roots: readonly Tree[], bindings: Bindings, offset: number): Tree[] {
    const done = new Map<Tree, Tree>();
    const build = (tree: Tree, below: Tree[]): Tree => {
      if (tree.variables === 0) return tree;
      return typeof tree.head === "number" ? (below[0] ?? this.make(tree.head + offset)) : this.make(tree.head, below);
    };
    return roots.map((root) =>
      root.variables === 0 ? root : fold(root, (tree) => openParts(tree, bindings), build, done),
    );
  }
}

/** From variables to terms, with no cycle. */
type Bindings = Map<Tree, Tree>;

function openParts(tree: Tree, bindings: Bindings): readonly Tree[] {
  const value = bindings.get(tree);
  return value ? [value] : tree.variables > 0 ? tree.args : [];
}

function unify(left: Tree, right: Tree): Bindings | undefined {
  const bindings: Bindings = new Map();
  const walk = (start: Tree): Tree => {
    let tree = start;
    for (let value = bindings.get(tree); value; value = bindings.get(tree)) tree = value;
    return tree;
  };
  const bind = (variable: Tree, value: Tree): boolean => {
    const parts = new Set([value]);
    for (const part of parts) for (const inner of openParts(part, bindings)) parts.add(inner);
    bindings.set(variable, value);
    return !parts.has(variable);
  };
  const holds = solve(left, right, (one, other) => {
    const [a, b] = [walk(one), walk(other)];
    if (a === b) return true;
    if (typeof a.head === "number") return bind(a, b);
    if (typeof b.head === "number") return bind(b, a);
    return a.variables + b.variables > 0 && [a, b];
  });
  return holds ? bindings : undefined;
}

export function isInstance(specific: Tree, general: Tree): boolean {
  const values = new Map<Tree, Tree>();
  return solve(general, specific, (pattern, tree) => {
    if (pattern.variables === 0) return pattern === tree;
    if (typeof pattern.head !== "number") return [pattern, tree];
    if (!values.has(pattern)) values.set(pattern, tree);
    return values.get(pattern) === tree;
  });
}

/** Solves an equation. `step` settles one, or gives two terms to compare by head and arguments, which is done once. */
function solve(left: Tree, right: Tree, step: (left: Tree, right: Tree) => boolean | [Tree, Tree]): boolean {
  const pending = [[left, right]];
  const compared = new Set<string>();
  for (const [one, other] of pending) {
    const outcome = step(one, other);
    if (outcome === false) return false;
    if (outcome === true) continue;
    const [a, b] = outcome;
    if (a.head !== b.head || a.args.length !== b.args.length) return false;
    if (compared.has(`${a.id} ${b.id}`)) continue;
    compared.add(`${a.id} ${b.id}`);
    for (const [at, arg] of a.args.entries()) pending.push([arg, b.args[at]]);
  }
  return true;
}

/** For messages: in prefix form, and cut short. */
export function show(atom: Tree): string {
  let budget = 60;
  const text = ({ head, args }: Tree): string => {
    if (budget-- <= 0) return "…";
    const parts = args.map((arg) => (arg.args.length > 0 && budget > 0 ? `(${text(arg)})` : text(arg)));
    return [typeof head === "number" ? `X${head + 1}` : head.name, ...parts].join(" ");
  };
  return text(atom);
}
