import type { Expr, Goal } from "../lf/expr.js";
import { constantAt } from "../lf/primitive.js";
import type { Signature } from "../lf/signature.js";
import { apply } from "../lf/substitute.js";
import { childrenOf, fold } from "../lf/traverse.js";
import { Rejection } from "./format.js";
import { conclusionOf, isGround, Lambda, type Term } from "./lambda.js";
import { Shelves } from "./shelf.js";

export interface Clause {
  readonly name: string;
  readonly type: Term;
}

/** The clauses that a goal can reach, as the checker's terms, with definitions unfolded. Families go by their places. */
export class Clauses {
  readonly lambda = new Lambda();
  /** What is left of the goal once the binders of a closed one have become constants. */
  readonly goal: Term;
  /** Whether no term has a λ or applies a variable. */
  isFirstOrder = true;
  private readonly all = new Shelves<Clause, Term>(({ type }) => conclusionOf(type), isGround);
  /** For each family, those that its clauses and hypotheses ask for; and those that can be asked for below it. */
  private readonly asks = new Map<number, Set<number>>();
  private readonly reached = new Map<number, Set<number>>();
  private readonly erased = new Map<Expr, Term>();

  constructor(
    private readonly signature: Signature,
    private readonly question: Goal,
  ) {
    const { lambda } = this;
    const wanted = new Set<number>();
    let goal = this.erase(question.type, "the goal");
    for (let place = 0; question.variables.length === 0 && goal.kind === "pi"; place++) {
      this.add({ name: `assumption ${place + 1}`, type: goal.args[0] }, wanted);
      goal = lambda.apply(goal.args[1], [lambda.make("assumed", place)]);
    }
    this.goal = goal;
    this.noteAsked(goal, wanted);
    for (const family of wanted) {
      const constant = signature.constant(family);
      for (const { name, type } of signature.clausesOf(constant))
        this.add({ name, type: this.erase(type, name) }, wanted);
    }
  }

  /** Those whose heads may unify with `atom`. */
  near(atom: Term): readonly Clause[] {
    return this.all.near(atom);
  }

  /** Whether a proof of `atom` may have to do with the family in which `type` concludes. It is reflexive and transitive. */
  isRelevant(type: Term, atom: Term): boolean {
    let families = this.reached.get(atom.head);
    if (!families) {
      families = new Set([atom.head]);
      for (const family of families) for (const next of this.asks.get(family) ?? []) families.add(next);
      this.reached.set(atom.head, families);
    }
    return families.has(conclusionOf(type).head);
  }

  /** For messages: in prefix form, and cut short. */
  show(sequent: Term): string {
    let budget = 60;
    const part = (term: Term): string => (term.args.length > 0 && budget > 0 ? `(${text(term)})` : text(term));
    const text = ({ kind, head, args }: Term): string => {
      if (budget-- <= 0) return "…";
      const names = { any: `X${head + 1}`, parameter: `#${head + 1}`, assumed: `u${head + 1}`, bound: `${head}` };
      const name =
        kind === "constant" ? this.signature.constant(head).name : { ...names, lambda: "λ", pi: "Π", list: "" }[kind];
      return [name, ...args.map(part)].join(" ");
    };
    const [atom, { args: hypotheses }] = sequent.args;
    return `${text(atom)}${hypotheses.length > 0 ? `, assuming ${hypotheses.slice(0, 8).map(text).join(", ")}` : ""}`;
  }

  private add(clause: Clause, wanted: Set<number>): void {
    this.all.add(clause);
    this.noteAssumed(clause.type, wanted);
  }

  private noteAssumed(type: Term, wanted: Set<number>): void {
    const { head } = conclusionOf(type);
    const asked = this.asks.get(head) ?? new Set();
    this.asks.set(head, asked);
    for (let rest = type; rest.kind === "pi"; rest = rest.args[1].args[0]) {
      if (!mentions(rest.args[1].args[0], 0)) asked.add(this.noteAsked(rest.args[0], wanted));
    }
  }

  private noteAsked(type: Term, wanted: Set<number>): number {
    let rest = type;
    for (; rest.kind === "pi"; rest = rest.args[1].args[0]) this.noteAssumed(rest.args[0], wanted);
    wanted.add(rest.head);
    return rest.head;
  }

  private erase(type: Expr, owner: string): Term {
    const { lambda } = this;
    const parts = (expr: Expr): readonly Expr[] => {
      const constant = constantAt(expr);
      if (!constant) return childrenOf(expr);
      const { definition, primitive, literal, name } = constant;
      if (primitive !== undefined || literal !== undefined) throw new Rejection(`${owner} uses the built-in ${name}`);
      const optimum = this.signature.optima.get(constant);
      if (optimum) throw new Rejection(`${owner} uses the %${optimum.kind} of ${name}`);
      return definition ? [apply(definition, childrenOf(expr))] : childrenOf(expr);
    };
    const build = (expr: Expr, below: Term[]): Term => {
      if (expr.tag === "type") throw new Rejection(`${owner} is not a type of LF`);
      const isApplied = expr.tag === "root" && !constantAt(expr) && below.length > 0;
      if (expr.tag === "lam" || isApplied) this.isFirstOrder = false;
      if (expr.tag === "lam") return lambda.abstract(below[0]);
      if (expr.tag === "pi") return lambda.make("pi", 0, [below[0], lambda.abstract(below[1])]);
      const { head } = expr;
      if (typeof head === "number") return lambda.make("bound", head, below);
      if (head.tag === "variable") return lambda.make("any", this.question.variables.indexOf(head), below);
      return head.definition ? below[0] : lambda.make("constant", head.id, below);
    };
    return fold(type, parts, build, this.erased);
  }
}

function mentions(term: Term, index: number): boolean {
  if (term.loose <= index + 1) return term.loose === index + 1;
  if (term.kind === "bound" && term.head === index) return true;
  return term.args.some((arg) => mentions(arg, index + +(term.kind === "lambda")));
}
