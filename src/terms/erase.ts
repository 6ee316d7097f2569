import type { Constant, Expr, Root, Variable } from "../lf/expr.js";
import { SizeError } from "../lf/limit.js";
import { isOperator } from "../lf/primitive.js";
import { childrenOf, fold } from "../lf/traverse.js";
import { apply, lambda } from "./binders.js";
import { literalTerm } from "./literals.js";
import { operation, operatorSym } from "./operators.js";
import { BOUND, CONSTANT, type Sym, sym } from "./symbol.js";
import { NONE, type Term, type Terms } from "./terms.js";

const NO_SCOPE: readonly Term[] = [];

/** A few definitions, each using the last one twice, can stand for a term that no memory holds even as a DAG. */
const UNFOLDING_MB = 64;

export function constantSym(constant: Constant): Sym {
  return sym(CONSTANT, constant.id);
}

/** From canonical LF to search terms: types are erased, definitions unfolded, η-redexes contracted, and literals computed with. */
export class Eraser {
  private readonly known = new Map<Expr, Term>();
  private readonly bodies = new Map<Expr, Term>();
  /** The words that unfolding has added to the terms. */
  private unfolded = 0;

  /** `variables` gives the term for each free variable of the goal. */
  constructor(
    readonly terms: Terms,
    private readonly variables: ReadonlyMap<Variable, Term> = new Map(),
  ) {}

  /** An object or an atomic type. `scope` has a closed term for each of its loose indices, outermost first. */
  erase(expr: Expr, scope: readonly Term[] = NO_SCOPE): Term {
    return expr.tag === "root" && expr.args.length === 0
      ? this.leaf(expr, scope, 0)
      : this.translate(expr, scope, 0, undefined);
  }

  /** `open` remembers the subterms with loose indices, by depth; it is made only for terms that may share some. */
  private translate(expr: Expr, scope: readonly Term[], depth: number, open: Map<Expr, Term>[] | undefined): Term {
    if (expr.tag === "lam") return lambda(this.terms, this.part(expr.body, scope, depth + 1, open ?? []));
    if (expr.tag !== "root") throw new Error("only objects and atomic types are erased");
    const { terms } = this;
    const { head, args } = expr;
    if (typeof head === "object" && head.tag === "constant" && head.literal !== undefined) {
      return literalTerm(terms, head.literal);
    }
    const inner = open ?? (expr.loose > 0 ? [] : undefined);
    for (let i = 0; i < args.length; i++) terms.push(this.part(args[i], scope, depth, inner));
    if (typeof head === "number") {
      if (head < depth) return terms.build(sym(BOUND, head), args.length);
      return apply(terms, scope[scope.length - 1 - (head - depth)], terms.pop(args.length));
    }
    if (head.tag === "constant" && isOperator(head.primitive)) {
      const operands = terms.pop(args.length);
      return operation(terms, head.primitive, operands) || terms.app(operatorSym(head.primitive), operands);
    }
    if (head.tag === "constant" && !head.definition) return terms.build(constantSym(head), args.length);
    const spine = terms.pop(args.length);
    const meaning = this.meaningOf(head);
    const before = terms.size;
    const term = apply(terms, meaning, spine);
    this.unfolded += terms.size - before;
    if (this.unfolded <= UNFOLDING_MB * 2 ** 18) return term;
    throw new SizeError(`${head.name} unfolds too far: the limit on unfolded definitions is ${UNFOLDING_MB} MB`);
  }

  private meaningOf(head: Constant | Variable): Term {
    const value = head.tag === "variable" ? this.variables.get(head) : head.definition && this.unfold(head.definition);
    if (value === undefined) throw new Error(`${head.name} is not a variable of the goal`);
    return value;
  }

  /** Erases the definitions that `body` rests on from the leaves up, as a chain of them can be deeper than any text. */
  private unfold(body: Expr): Term {
    const bodiesIn = (expr: Expr): readonly Expr[] =>
      expr.tag === "root" && typeof expr.head === "object" && expr.head.tag === "constant" && expr.head.definition
        ? [...expr.args, expr.head.definition]
        : childrenOf(expr);
    const erase = (expr: Expr): Term => (expr.loose === 0 ? this.part(expr, NO_SCOPE, 0, undefined) : NONE);
    return this.bodies.get(body) ?? fold(body, bodiesIn, erase, this.bodies);
  }

  private part(expr: Expr, scope: readonly Term[], depth: number, open: Map<Expr, Term>[] | undefined): Term {
    if (expr.tag === "root" && expr.args.length === 0) return this.leaf(expr, scope, depth);
    if (expr.loose > 0 && open) open[depth] ??= new Map();
    const known = expr.loose > 0 && open ? open[depth] : this.known;
    let term = known.get(expr);
    if (term === undefined) {
      term = this.translate(expr, scope, depth, open);
      known.set(expr, term);
    }
    return term;
  }

  private leaf(expr: Root, scope: readonly Term[], depth: number): Term {
    const { head } = expr;
    const isRigid = typeof head === "object" && head.tag === "constant" && !head.definition;
    if (!isRigid) return this.translate(expr, scope, depth, undefined);
    return head.literal === undefined ? this.terms.build(constantSym(head), 0) : literalTerm(this.terms, head.literal);
  }
}
