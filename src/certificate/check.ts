import { openGoal, withHypotheses } from "../datalog/clause.js";
import { type Kernel, KernelError } from "../kernel/index.js";
import { type Constant, type Expr, type Goal, lam, mentions, pi, root, TYPE, type Variable } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { variablesOf } from "../lf/variables.js";
import { printExpr } from "../syntax/print.js";
import { Clauses } from "./clauses.js";
import { type Tree, Trees } from "./first-order.js";
import { type Claim, type ConstantRef, type Ref, Rejection, reject, type TermRecord } from "./format.js";
import type { Term } from "./lambda.js";
import { HornCheck, type HornParts } from "./refutation.js";
import { checkSequents } from "./sequents.js";
import { trustedIn } from "./trusted.js";
import { fingerprint } from "./write.js";

/** A claim, read against a signature. Whatever is wrong with it is thrown as a `Rejection`. */
export class Evidence {
  /** It is well typed. */
  readonly goal: Goal;
  /** The variables for all of whose values a proof holds. */
  readonly open: readonly Variable[];
  /** The values that a proof gives to the goal's variables. */
  readonly values: readonly Expr[];
  private readonly nodes: (Expr | Variable | undefined)[] = [];

  constructor(
    private readonly signature: Signature,
    private readonly kernel: Kernel,
    private readonly claim: Claim,
  ) {
    if (claim.declarations !== signature.size || claim.signature !== fingerprint(signature)) {
      throw new Rejection("it was made for another signature");
    }
    const { goal, proof, open } = claim.statements;
    this.decode([...goal, ...proof, ...open].reduce((a, b) => Math.max(a, b)) + 1);
    this.goal = { type: this.expr(goal[0]), variables: goal.slice(1).map((ref) => this.variable(ref)) };
    this.open = open.map((ref) => this.variable(ref));
    this.values = proof.slice(1).map((ref) => this.expr(ref));
    byKernel("its goal", () => kernel.check(this.goal.type, TYPE));
    if (!variablesOf([this.goal.type]).every((variable) => this.goal.variables.includes(variable))) {
      throw new Rejection("its goal has a variable that it does not list");
    }
  }

  check(): void {
    const { verdict, terms, statements } = this.claim;
    const { demand, fact, assumable } = statements;
    const hasSequents = assumable.length > 0 || [...demand, ...fact].some((ref) => terms[ref][0] === "list");
    if (verdict === "proved") this.checkProof();
    else if (hasSequents) this.checkSequents();
    else this.checkHorn();
  }

  private checkProof(): void {
    const [ref] = this.claim.statements.proof;
    if (ref === undefined) throw new Rejection("it has no proof");
    const proof = this.expr(ref);
    byKernel("its proof", () => this.kernel.checkSolution(this.goal, this.values, proof, this.open));
    if (this.open.length > 0) assumesNoPremise(proof, this.goal.type, [], new Set());
    this.checkTrusted(proof);
  }

  /** What the kernel took on trust is true of the signature alone, so the goal may assume nothing that it rests on. */
  private checkTrusted(proof: Expr): void {
    const { signature } = this;
    const claims = trustedIn(signature, [proof, ...this.values]);
    if (claims.length === 0) return;
    const trees = new Trees();
    const parts = this.hornParts(trees);
    const demanded = new Set(parts.demands.map(({ head }) => head));
    for (const { head } of withHypotheses(openGoal(this.goal.type))) {
      if (head && demanded.has(head.family)) reject(`its goal assumes ${head.family.name}, which has to be complete`);
    }
    const check = new HornCheck(signature, trees, parts);
    for (const { atom, context } of claims) {
      if (atom.loose > 0 || variablesOf([atom]).length > 0 || !check.backs(atom))
        reject(`its proof rests on ${printExpr(atom, signature, { context })}, which it does not back`);
    }
    check.closed();
  }

  private checkSequents(): void {
    const { terms, statements } = this.claim;
    const clauses = new Clauses(this.signature, this.goal);
    const { lambda } = clauses;
    const made: (Term | undefined)[] = [];
    const build = (record: TermRecord): Term | undefined => {
      const [tag] = record;
      if (tag === "type" || tag === "variable" || tag === "free" || tag === "literal") return undefined;
      const hasHead = tag !== "list" && tag !== "lambda" && tag !== "pi";
      const args = (record.slice(hasHead ? 2 : 1) as Ref[]).map((ref) => made[ref]);
      if (!args.every((arg) => arg !== undefined)) return undefined;
      if (tag === "pi") return lambda.make(tag, 0, [args[0], lambda.abstract(args[1])]);
      if (tag === "constant") return lambda.make(tag, this.constant(record[1]).id, args);
      // The checker makes room for all the variables below one that it meets.
      if (tag === "any" && record[1] > terms.length) reject(`the variable ${record[1]} has too great a number`);
      return lambda.make(tag, hasHead ? (record[1] as number) : 0, args);
    };
    for (const record of terms) made.push(build(record));
    const [demands, facts, assumable] = [statements.demand, statements.fact, statements.assumable].map((refs) =>
      refs.map((ref) => made[ref] ?? reject(`term ${ref} is no part of a sequent`)),
    );
    checkSequents(clauses, { demands, facts, assumable });
  }

  private checkHorn(): void {
    const trees = new Trees();
    const check = new HornCheck(this.signature, trees, this.hornParts(trees));
    check.refutes(this.goal);
    check.closed();
  }

  private hornParts(trees: Trees): HornParts {
    const { terms, statements } = this.claim;
    const made: (Tree | undefined)[] = [];
    const build = (record: TermRecord): Tree | undefined => {
      const args = (record.slice(2) as Ref[]).map((ref) => made[ref]);
      if (record[0] === "literal") return trees.make(this.literal(record[1]));
      if (record[0] === "any") return args.length === 0 ? trees.make(record[1]) : undefined;
      if (record[0] !== "constant" || !args.every((arg) => arg !== undefined)) return undefined;
      const constant = this.constant(record[1]);
      return constant.primitive ? undefined : trees.make(constant, args);
    };
    for (const record of terms) made.push(build(record));
    const [demands, facts, lemmas] = [statements.demand, statements.fact, statements.lemma].map((refs) =>
      refs.map((ref) => made[ref] ?? reject(`term ${ref} is not first-order`)),
    );
    return { demands, facts, lemmas };
  }

  private decode(count: number): void {
    const exprs = (refs: readonly Ref[]): Expr[] => refs.map((ref) => this.expr(ref));
    for (const record of this.claim.terms.slice(0, count)) {
      if (record[0] === "type") this.nodes.push(TYPE);
      else if (record[0] === "variable")
        this.nodes.push({ tag: "variable", name: record[1], type: this.expr(record[2]) });
      else if (record[0] === "literal") this.nodes.push(root(this.literal(record[1])));
      else if (record[0] === "lambda") this.nodes.push(lam("", this.expr(record[1])));
      else if (record[0] === "pi") this.nodes.push(pi("", this.expr(record[1]), this.expr(record[2])));
      else if (record[0] === "constant" || record[0] === "free" || record[0] === "bound") {
        const [tag, head, ...args] = record;
        const applied = tag === "constant" ? this.constant(head) : tag === "free" ? this.variable(head) : head;
        this.nodes.push(root(applied, exprs(args)));
      } else this.nodes.push(undefined);
    }
  }

  private expr(ref: Ref): Expr {
    const node = this.nodes[ref];
    return node && node.tag !== "variable" ? node : reject(`term ${ref} is not an expression of LF`);
  }

  private variable(ref: Ref): Variable {
    const node = this.nodes[ref];
    return node?.tag === "variable" ? node : reject(`term ${ref} is not a variable`);
  }

  private literal(text: string): Constant {
    return this.signature.literals.named(text) ?? reject(`${text} is not a literal`);
  }

  private constant(ref: ConstantRef): Constant {
    const { signature } = this;
    return (
      (typeof ref === "string" ? signature.lookup(ref) : signature.has(ref) ? signature.constant(ref) : undefined) ??
      reject(`${ref} is not declared`)
    );
  }
}

/**
 * A variable may stay open where a type depends on it, but one that stood for a premise would prove anything.
 * `proof` has been checked against an instance of `type`, and `context` has the types of its bound variables.
 */
function assumesNoPremise(proof: Expr, type: Expr, context: Expr[], seen: Set<Expr>): void {
  const pending: [Expr, Expr][] = [[proof, type]];
  const seenHere = new Set<Expr>();
  for (const [term, expected] of pending) {
    const visited = term.tag === "root" && term.loose === 0 ? seen : seenHere;
    if (visited.has(term)) continue;
    visited.add(term);
    if (term.tag === "lam" && expected.tag === "pi") {
      context.push(expected.domain);
      assumesNoPremise(term.body, expected.body, context, seen);
      context.pop();
    } else if (term.tag === "root") {
      const { head } = term;
      if (typeof head === "object" && head.tag === "variable")
        reject(`its proof assumes ${head.name} in place of a premise`);
      let rest = typeof head === "number" ? context[context.length - 1 - head] : head.type;
      for (let at = 0; rest.tag === "pi"; rest = rest.body, at++) {
        if (!mentions(rest.body, 0)) pending.push([term.args[at], rest.domain]);
      }
    }
  }
}

function byKernel(what: string, check: () => void): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof KernelError)) throw error;
    reject(`the kernel refuses ${what}: ${error.message}`);
  }
}
