import { type Constant, type Expr, familyOf, type Goal } from "../../src/lf/expr.js";
import type { Signature } from "../../src/lf/signature.js";
import { fold } from "../../src/lf/traverse.js";
import { isVariable } from "../../src/terms/inspect.js";
import { CONSTANT, indexOf, kindOf, type Sym } from "../../src/terms/symbol.js";
import { type Term, type Terms, VARIABLES } from "../../src/terms/terms.js";
import { append } from "../append.js";
import type { Hole, Step } from "./outlines.js";

/** The types whose terms have bounded depth: their constructors are first-order, and none is recursive. */
export class FiniteTypes {
  private readonly known = new Map<Constant, boolean>();
  /** The types of a goal's own binders, which are constructors too. */
  private readonly assumed = new Map<Constant | undefined, Expr[]>();

  constructor(
    private readonly signature: Signature,
    goal: Goal,
  ) {
    for (let { type } = goal; type.tag === "pi"; type = type.body)
      append(this.assumed, familyOf(type.domain), type.domain);
  }

  isConstructor(head: Sym): boolean {
    return kindOf(head) === CONSTANT && this.isFinite(familyOf(this.signature.constant(indexOf(head)).type));
  }

  private isFinite(family: Constant | undefined): boolean {
    if (!family) return false;
    if (!this.known.has(family)) {
      this.known.set(family, false);
      const types = [...this.signature.clausesOf(family).map(({ type }) => type), ...(this.assumed.get(family) ?? [])];
      const hasFiniteArguments = (type: Expr): boolean =>
        type.tag !== "pi" ||
        (type.domain.tag === "root" && this.isFinite(familyOf(type.domain)) && hasFiniteArguments(type.body));
      this.known.set(family, types.every(hasFiniteArguments));
    }
    return this.known.get(family) === true;
  }
}

/** A rank past this is taken to rise for ever. That is always safe. */
const MAX_RANK = 64;

/** A variable of a conclusion's filler, with the holes that bound it and how much deeper it now lies than there. */
interface Flow {
  readonly to: Hole;
  readonly from: readonly { readonly hole: Hole; readonly deeper: number }[];
}

/**
 * Bounds the depth of ground holes, as for Lierler and Lifschitz's argument-restricted programs. The invariant is
 * that what fills a hole is no deeper than its rank plus a constant, which covers the ground terms of the program,
 * the finite types, and the holes that are known to be bounded.
 */
export class Ranking {
  private readonly flows: Flow[] = [];
  private readonly readers = new Map<Hole, Flow[]>();

  constructor(
    private readonly terms: Terms,
    steps: readonly Step[],
    types: FiniteTypes,
  ) {
    for (const { premises, conclusion } of steps) {
      const sources = new Map<Term, { hole: Hole; depth: number }[]>();
      for (const { outline, fillers } of premises) {
        for (const [i, hole] of outline.holes.entries()) {
          if (!hole.ground) continue;
          for (const [variable, depth] of this.depths(fillers[i])) append(sources, variable, { hole, depth });
        }
      }
      for (const [i, to] of conclusion.outline.holes.entries()) {
        if (!to.ground) continue;
        for (const [variable, here] of this.depths(conclusion.fillers[i], types)) {
          const from = (sources.get(variable) ?? []).map(({ hole, depth }) => ({ hole, deeper: here - depth }));
          const flow = { to, from };
          this.flows.push(flow);
          for (const { hole } of from) append(this.readers, hole, flow);
        }
      }
    }
  }

  /** A test for the holes that only finitely many terms ever fill. */
  bounded(fixed: ReadonlySet<Hole>): (hole: Hole) => boolean {
    const ranks = new Map<Hole, number>();
    const rankOf = (hole: Hole): number => ranks.get(hole) ?? 0;
    const pending = new Set(this.flows);
    for (const flow of pending) {
      pending.delete(flow);
      const rank = flow.from.reduce((least, { hole, deeper }) => Math.min(least, rankOf(hole) + deeper), Infinity);
      if (fixed.has(flow.to) || rank <= rankOf(flow.to)) continue;
      ranks.set(flow.to, rank > MAX_RANK ? Infinity : rank);
      for (const reader of this.readers.get(flow.to) ?? []) pending.add(reader);
    }
    return (hole) => hole.ground && rankOf(hole) < Infinity;
  }

  /** The greatest depth at which each variable occurs in `root`, but for those in a term of one of `types`. */
  private depths(root: Term, types?: FiniteTypes): Map<Term, number> {
    const { terms } = this;
    const parts = (term: Term): Term[] =>
      terms.has(term, VARIABLES) && !types?.isConstructor(terms.head(term)) ? terms.args(term) : [];
    return fold<Term, Map<Term, number>>(root, parts, (term, below) => {
      const depths = new Map<Term, number>(isVariable(terms, term) ? [[term, 0]] : []);
      for (const [variable, depth] of below.flatMap((inner) => [...inner])) {
        depths.set(variable, Math.max(depths.get(variable) ?? 0, depth + 1));
      }
      return depths;
    });
  }
}
