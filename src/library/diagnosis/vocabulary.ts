import { arity, type Constant, type Expr, isFamily, type Lam, target } from "../../lf/expr.js";
import { constantAt } from "../../lf/primitive.js";
import type { Signature } from "../../lf/signature.js";
import { apply } from "../../lf/substitute.js";
import { childrenOf } from "../../lf/traverse.js";
import { indexAt } from "../../lf/variables.js";
import { bodyOf } from "../../terms/binders.js";
import { constantSym } from "../../terms/erase.js";
import { literalIn } from "../../terms/literals.js";
import { BOUND, sym } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";

/** Bounds on the source that is read, on the symbols of one comparison, and on those of all comparisons. */
const MOST_READ = 200_000;
const MOST_COMPARED = 2000;
const MOST_EFFORT = 500_000;
/** An abstraction that agrees in so many symbols is taken for the right one. */
const CONVINCING = 100;
/** Elaboration expands an abbreviation, so nothing shows that it was used. A small one would be seen where it was not. */
const SMALLEST_ABBREVIATION = 6;

/** A term as the use of a definition. An implicit argument may be missing. */
export interface Folded {
  readonly definition: Constant;
  readonly args: readonly (Term | undefined)[];
}

/**
 * Search unfolds definitions and forgets the names of binders. This finds both again, by looking for a search term
 * among the instances of what the user wrote in some goals and in the clauses that they reach.
 */
export class Vocabulary {
  private readonly abstractions: Lam[] = [];
  private readonly definitions: Constant[] = [];
  private readonly binders = new Map<Term, string | undefined>();
  private readonly folded = new Map<Term, Folded | undefined>();
  private effort = 0;
  /** Of the comparison under way: the symbols that agree, and the values of the free indices if they are wanted. */
  private agreed = 0;
  private values: Map<number, Term> | undefined;

  constructor(
    private readonly signature: Signature,
    private readonly terms: Terms,
    goals: readonly Expr[],
  ) {
    const seen = new Set<Expr>(goals);
    const met = new Set<Constant>();
    // The set grows as it is visited, so what is nearest the goals comes first.
    for (const expr of seen) {
      if (seen.size > MOST_READ) break;
      if (expr.tag === "lam" && expr.name !== "" && indexAt(expr) === undefined) this.abstractions.push(expr);
      for (const child of childrenOf(expr)) seen.add(child);
      const head = constantAt(expr);
      if (!head || met.has(head)) continue;
      met.add(head);
      if (head.definition) seen.add(head.definition);
      else if (isFamily(head)) {
        const ids = signature.clauseIdsOf(head);
        for (let at = 0; at < ids.length; at++)
          if (!signature.facts.has(ids[at])) seen.add(signature.constant(ids[at]).type);
      }
    }
    for (const constant of new Set([...met, ...signature.abbreviations])) {
      if (constant.definition && target(constant.type).tag !== "type") this.definitions.push(constant);
    }
  }

  /** The name of the written binder that agrees best with a function. */
  binderOf(term: Term): string | undefined {
    if (this.binders.has(term)) return this.binders.get(term);
    let name: string | undefined;
    let most = 0;
    for (const abstraction of this.abstractions) {
      const agreed = this.compare(abstraction, term, undefined);
      if (agreed > most) [name, most] = [abstraction.name, agreed];
      if (most >= CONVINCING) break;
    }
    this.binders.set(term, name);
    return name;
  }

  /** The largest definition of which a term is a use. A mere synonym does not count. */
  fold(term: Term): Folded | undefined {
    if (this.folded.has(term)) return this.folded.get(term);
    let best: Folded | undefined;
    let most = 1;
    for (const definition of this.definitions) {
      const count = arity(definition.type);
      let body = definition.definition as Expr;
      while (body.tag === "lam") body = body.body;
      const values = new Map<number, Term>();
      const agreed = this.compare(body, term, values);
      if (agreed <= most || (agreed < SMALLEST_ABBREVIATION && this.signature.abbreviations.has(definition))) continue;
      const args = Array.from({ length: count }, (_, at) => values.get(count - 1 - at));
      if (!args.includes(undefined, definition.implicit)) [best, most] = [{ definition, args }, agreed];
    }
    this.folded.set(term, best);
    return best;
  }

  /** How many symbols of `written` are in `term`, or 0 if that is no instance of it. */
  private compare(written: Expr, term: Term, values: Map<number, Term> | undefined): number {
    this.agreed = 0;
    this.values = values;
    return this.agrees(written, term, 0) ? this.agreed : 0;
  }

  private agrees(written: Expr, term: Term, depth: number): boolean {
    const { terms } = this;
    if (++this.effort > MOST_EFFORT || this.agreed > MOST_COMPARED) return false;
    if (!this.values && this.agreed >= CONVINCING) return true;
    const index = this.values && indexAt(written);
    if (index !== undefined && index >= depth) return this.takes(index - depth, term, depth);
    if (written.tag === "lam") {
      const before = terms.effort;
      const body = bodyOf(terms, term);
      this.effort += terms.effort - before;
      this.agreed++;
      return this.agrees(written.body, body, depth + 1);
    }
    if (written.tag !== "root") return false;
    const { head, args } = written;
    if (typeof head === "number" ? head >= depth : head.tag === "variable") return !this.values;
    const constant = typeof head === "number" ? undefined : (head as Constant);
    if (constant?.definition) return this.agrees(apply(constant.definition, args), term, depth);
    this.agreed++;
    if (constant?.literal !== undefined) return literalIn(terms, term) === constant.literal;
    return (
      terms.head(term) === (constant ? constantSym(constant) : sym(BOUND, head as number)) &&
      terms.arity(term) === args.length &&
      args.every((arg, at) => this.agrees(arg, terms.arg(term, at), depth))
    );
  }

  private takes(index: number, term: Term, depth: number): boolean {
    const known = this.values?.get(index) ?? term;
    if (this.values?.has(index)) this.agreed++;
    this.values?.set(index, term);
    return known === term && (depth === 0 || this.terms.loose(term) === 0);
  }
}
