import { type Constant, type Expr, familyOf, mentions, type Root, type Variable } from "../lf/expr.js";
import { linearForm } from "../lf/linear.js";
import { type BuiltIn, builtInOf, constantAt, isOperator, isValueSort } from "../lf/primitive.js";
import type { Signature } from "../lf/signature.js";
import { apply } from "../lf/substitute.js";
import { fold } from "../lf/traverse.js";
import { isOperation } from "./conditions.js";
import { EQUAL, GOAL, headOf, type Tree, Trees, TUPLE, variablesIn } from "./first-order.js";
import { Rejection } from "./format.js";

/**
 * A premise is an atom, a *condition* such as `X < Y + 1`, or an inner goal. Only a condition has operations: one in an
 * atom gives way to a variable, and to an equation for that.
 */
export interface HornClause {
  readonly name: string;
  /** The head, and then the premises, nearest the head first. */
  readonly atoms: readonly Tree[];
}

/** The arguments of a `not` or an aggregate. `inputs` and `conditions` are tuples, and what it lacks is the empty one. */
export type InnerParts = readonly [inputs: Tree, result: Tree, value: Tree, atom: Tree, conditions: Tree];

export function innerParts(premise: Tree): InnerParts | undefined {
  return headOf(premise).primitive && premise.args.length === 5 ? (premise.args as InnerParts) : undefined;
}

/**
 * Whether `goals`, and all the clauses that they can reach, are first-order Horn. They are `plain` if they also have no
 * built-in premise, no operation and no optimum.
 */
export function hornKind(
  signature: Signature,
  goals: readonly Expr[],
  free: readonly Variable[],
): "plain" | "built-ins" | Rejection {
  const erasure = new Erasure(signature, new Trees());
  const families = new Set<Constant>();
  const reach = ({ atoms }: HornClause): void => {
    for (const premise of atoms.slice(1))
      families.add(headOf(premise)).add(headOf(innerParts(premise)?.[3] ?? premise));
  };
  try {
    for (const goal of goals) reach(erasure.goal(goal, free));
    for (const family of families) for (const constant of signature.clausesOf(family)) reach(erasure.clause(constant));
  } catch (error) {
    if (error instanceof Rejection) return error;
    throw error;
  }
  return [...families].some((family) => family.primitive || signature.optima.has(family)) ? "built-ins" : "plain";
}

/** From LF to first-order terms, with definitions unfolded. It refuses whatever is not first-order Horn. */
export class Erasure {
  private readonly closed = new Map<Expr, Tree>();
  /** Of the clause at hand: its name, its free variables, and how many variables it has so far. */
  private owner = "";
  private free: readonly Variable[] = [];
  private variables = 0;

  constructor(
    private readonly signature: Signature,
    private readonly trees: Trees,
  ) {}

  /** A binder that the rest of the clause mentions is a variable, and any other is a premise. */
  clause({ name, type }: Constant): HornClause {
    this.begin(name, []);
    const atoms: Tree[] = [];
    const scope: Tree[] = [];
    let rest = type;
    for (; rest.tag === "pi"; rest = rest.body) {
      if (!mentions(rest.body, 0)) this.premise(rest.domain, scope, atoms);
      scope.push(this.fresh());
    }
    const head = this.flattened(this.term(rest, scope), atoms);
    return { name, atoms: [head, ...atoms.reverse()] };
  }

  /** The clause whose one premise is `type`. */
  goal(type: Expr, free: readonly Variable[]): HornClause {
    this.begin("the goal", free);
    if (type.loose > 0) throw new Rejection("the goal mentions a parameter");
    const atoms = [this.trees.make(GOAL)];
    this.premise(type, [], atoms);
    return { name: this.owner, atoms };
  }

  private begin(owner: string, free: readonly Variable[]): void {
    [this.owner, this.free, this.variables] = [owner, free, free.length];
  }

  private fresh(): Tree {
    return this.trees.make(this.variables++);
  }

  private premise(type: Expr, scope: readonly Tree[], into: Tree[]): void {
    const family = constantAt(type);
    // There is always a number, and a string.
    if (family && isValueSort(family)) return;
    const builtIn = builtInOf(type);
    if (!family || !builtIn) into.push(this.flattened(this.term(type, scope), into));
    else if ("atom" in builtIn) into.push(this.trees.make(family, this.inner(builtIn, scope, into)));
    else {
      const sides = [builtIn.left, builtIn.right].map((side) => this.term(side, scope));
      const flat = sides.map((side) => (isOperation(side) ? side : this.flattened(side, into)));
      into.push(this.trees.make(family, flat));
    }
  }

  private inner(builtIn: Extract<BuiltIn, { atom: Expr }>, outer: readonly Tree[], into: Tree[]): InnerParts {
    const tuple = (parts: readonly Tree[]): Tree => this.trees.make(TUPLE, parts);
    const aggregate = builtIn.kind === "aggregate" ? builtIn : undefined;
    const result = aggregate ? this.flattened(this.term(aggregate.result, outer), into) : tuple([]);
    const firstLocal = this.variables;
    const scope = [...outer, ...builtIn.locals.map(() => this.fresh())];
    const conditions: Tree[] = [];
    const atom = this.flattened(this.term(builtIn.atom, scope), conditions);
    const value = aggregate?.value ? this.flattened(this.term(aggregate.value, scope), conditions) : tuple([]);
    const inputs = variablesIn([atom, value, ...conditions]).filter(({ head }) => (head as number) < firstLocal);
    return [tuple(inputs), result, value, atom, tuple(conditions)];
  }

  private flattened(whole: Tree, into: Tree[]): Tree {
    if (this.signature.domains.size === 0 || (!isOperation(whole) && whole.args.every(({ args }) => args.length === 0)))
      return whole;
    return fold<Tree, Tree>(
      whole,
      (tree) => (isOperation(tree) ? [] : tree.args),
      (tree, args) => {
        if (!isOperation(tree)) return args.length === 0 ? tree : this.trees.make(tree.head, args);
        const variable = this.fresh();
        into.push(this.trees.make(EQUAL, [variable, tree]));
        return variable;
      },
    );
  }

  private term(whole: Expr, scope: readonly Tree[]): Tree {
    const { trees, closed, owner } = this;
    const parts = (expr: Expr): readonly Expr[] => {
      const constant = constantAt(expr);
      if (linearForm(constant)) throw new Rejection(`${owner} is linear`);
      if (expr.tag !== "root" || (!constant && expr.args.length > 0))
        throw new Rejection(`${owner} is not first-order Horn`);
      if (closed.has(expr)) return [];
      if (constant?.definition) return [apply(constant.definition, expr.args)];
      if (constant && !isOperator(constant.primitive) && constant.literal === undefined) {
        if (constant.primitive) throw new Rejection(`${owner} uses the built-in ${constant.name} in a term`);
        if (this.signature.domains.size > 0 && familyOf(constant.type)?.primitive)
          throw new Rejection(`${owner} uses ${constant.name}, which has a built-in type but no value`);
      }
      return expr.args;
    };
    return fold<Expr, Tree>(whole, parts, (expr, below) => {
      const { head } = expr as Root;
      if (typeof head === "number") return scope[scope.length - 1 - head];
      if (head.tag === "variable") return trees.make(this.free.indexOf(head));
      const tree = closed.get(expr) ?? (head.definition ? below[0] : trees.make(head, below));
      if (tree.variables === 0 && expr.loose === 0) closed.set(expr, tree);
      return tree;
    });
  }
}
