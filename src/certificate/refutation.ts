import { type Constant, type Expr, type Goal, mentions, type Variable } from "../lf/expr.js";
import { linearForm } from "../lf/linear.js";
import type { Signature } from "../lf/signature.js";
import { apply } from "../lf/substitute.js";
import { fold } from "../lf/traverse.js";
import { isInstance, type Tree, Trees } from "./first-order.js";
import { Rejection } from "./format.js";
import { Shelves } from "./shelf.js";

interface HornClause {
  readonly name: string;
  /** The head, and then the premises, nearest the head first. */
  readonly atoms: readonly Tree[];
}

/**
 * Checks that a first-order Horn goal has no proof, given *demands* and *facts*. Call an atom false if it is an
 * instance of a demand and of no fact. The check shows that every instance of the goal is false, and that whenever the
 * head of an instance of a clause is false, so is a premise. So no false atom has a proof, by induction on proofs.
 * Types are ignored, which can only let more be proved.
 */
export function checkRefutation(signature: Signature, trees: Trees, goal: Goal, demands: Tree[], facts: Tree[]): void {
  const demanded = new Atoms(demands);
  const known = new Atoms(facts);
  const isFalse = (atom: Tree): boolean =>
    demanded.covers(atom) && !known.near(atom).some((fact) => trees.resolve([], atom, fact));

  const erasure = new Erasure(trees, goal);
  if (!isFalse(erasure.atom(goal.type, 0, "the goal"))) {
    throw new Rejection("the goal is not among the demands, or a fact answers it");
  }

  /** Premises may be taken in any order, as long as each is demanded when its turn comes. */
  const follow = (name: string, [head, ...premises]: readonly Tree[]): void => {
    if (premises.length === 0) {
      if (!known.covers(head)) throw new Rejection(`${name} gives ${show(head)}, which is not among the facts`);
      return;
    }
    const at = premises.findIndex((premise) => demanded.covers(premise));
    if (at < 0) throw new Rejection(`${name} asks for ${show(premises[0])}, which is not among the demands`);
    for (const fact of known.near(premises[at])) {
      const instance = trees.resolve([head, ...premises.toSpliced(at, 1)], premises[at], fact);
      if (instance) follow(name, instance);
    }
  };

  const clauses = new Shelves<HornClause, Tree>(({ atoms }) => atoms[0], isGround);
  for (const family of new Set(demands.map(({ head }) => head as Constant))) {
    for (const constant of signature.clausesOf(family)) clauses.add(erasure.clause(constant));
  }
  // A demand that is an instance of a fact has no false instance.
  for (const demand of demands.filter((one) => !known.covers(one))) {
    for (const { name, atoms } of clauses.near(demand)) {
      const instance = trees.resolve(atoms, atoms[0], demand);
      if (instance && !instance.slice(1).some(isFalse)) follow(name, instance);
    }
  }
}

/** Whether `goal`, and all the clauses that it can reach, are first-order Horn. */
export function isHorn(signature: Signature, goal: Goal): boolean {
  const erasure = new Erasure(new Trees(), goal);
  try {
    const families = new Set([erasure.atom(goal.type, 0, "the goal").head]);
    for (const family of families) {
      for (const constant of signature.clausesOf(family as Constant)) {
        for (const { head } of erasure.clause(constant).atoms) families.add(head);
      }
    }
    return true;
  } catch (error) {
    if (error instanceof Rejection) return false;
    throw error;
  }
}

function isGround({ variables }: Tree): boolean {
  return variables === 0;
}

/** A set of atoms, each of which stands for its instances. */
class Atoms {
  private readonly members: ReadonlySet<Tree>;
  private readonly all: Shelves<Tree, Tree>;
  private readonly open: Shelves<Tree, Tree>;

  constructor(atoms: readonly Tree[]) {
    if (atoms.some(({ head }) => typeof head === "number"))
      throw new Rejection("a demand or a fact is a bare variable");
    const open = atoms.filter((atom) => !isGround(atom));
    this.members = new Set(atoms);
    this.all = new Shelves((atom: Tree) => atom, isGround, atoms);
    this.open = new Shelves((atom: Tree) => atom, isGround, open);
  }

  near(atom: Tree): readonly Tree[] {
    return this.all.near(atom);
  }

  covers(atom: Tree): boolean {
    return this.members.has(atom) || this.open.near(atom).some((one) => isInstance(atom, one));
  }
}

/** From LF to first-order terms, with definitions unfolded. It refuses whatever is not first-order Horn. */
class Erasure {
  private readonly closed = new Map<Expr, Tree>();

  constructor(
    private readonly trees: Trees,
    private readonly goal: Goal,
  ) {}

  /** A binder that the rest of the clause mentions is a variable, and any other is a premise. */
  clause({ name, type }: Constant): HornClause {
    const atoms: Tree[] = [];
    let depth = 0;
    let rest = type;
    for (; rest.tag === "pi"; rest = rest.body, depth++) {
      if (!mentions(rest.body, 0)) atoms.push(this.atom(rest.domain, depth, name));
    }
    return { name, atoms: [this.atom(rest, depth, name), ...atoms.reverse()] };
  }

  /** `root` lies under `depth` binders, which become the variables of those numbers. */
  atom(root: Expr, depth: number, owner: string): Tree {
    const { trees, closed } = this;
    const parts = (expr: Expr): readonly Expr[] => {
      const constant = expr.tag === "root" ? constantAt(expr.head) : undefined;
      if (linearForm(constant)) throw new Rejection(`${owner} is linear`);
      // What a built-in means is not in its clauses.
      if (constant?.primitive) throw new Rejection(`${owner} uses the built-in ${constant.name}`);
      if (expr.tag !== "root" || (!constant && expr.args.length > 0))
        throw new Rejection(`${owner} is not first-order Horn`);
      if (closed.has(expr)) return [];
      return constant?.definition ? [apply(constant.definition, expr.args)] : expr.args;
    };
    return fold<Expr, Tree>(root, parts, (expr, below) => {
      const { head } = expr as Extract<Expr, { tag: "root" }>;
      if (typeof head === "number") return trees.make(depth - 1 - head);
      if (head.tag === "variable") return trees.make(this.goal.variables.indexOf(head));
      const tree = closed.get(expr) ?? (head.definition ? below[0] : trees.make(head, below));
      if (expr.loose === 0) closed.set(expr, tree);
      return tree;
    });
  }
}

function constantAt(head: Constant | Variable | number): Constant | undefined {
  return typeof head === "object" && head.tag === "constant" ? head : undefined;
}

/** For messages: in prefix form, and cut short. */
function show(atom: Tree): string {
  let budget = 60;
  const text = ({ head, args }: Tree): string => {
    if (budget-- <= 0) return "…";
    const parts = args.map((arg) => (arg.args.length > 0 && budget > 0 ? `(${text(arg)})` : text(arg)));
    return [typeof head === "number" ? `X${head + 1}` : head.name, ...parts].join(" ");
  };
  return text(atom);
}
