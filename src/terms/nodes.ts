import { CLOSURE, indexOf, kindOf, LAM, type Sym, VARIABLE } from "./symbol.js";

/** An interned term. Two handles are equal exactly when their terms are. A handle is positive. */
export type Term = number & { readonly brand: "Term" };

/** No term. */
export const NONE = 0 as Term;

/** What occurs somewhere in a term. */
export const VARIABLES = 1;
export const PARAMETERS = 2;
export const LOOSE = 4;
/** A variable with arguments. */
export const FLEXIBLE = 8;
export const SLOTS = 16;
/** An abstraction with a variable in it. */
export const OPEN_LAMBDA = 32;

/** A node is its symbol, its arity above its flags, its depth, its first parent, its arguments, and any scope. */
export const INFO = 1;
export const DEPTH = 2;
export const PARENT = 3;
export const ARGS = 4;
export const SCOPE = 4;

/** For generated code that has the array `heap` in scope: the head of a term, and one of its arguments. */
export const headCode = (term: string): string => `heap[${term}]`;
export const argCode = (term: string, index: number): string => `heap[${term} + ${ARGS + index}]`;

/** The layout of terms in memory, and what can be read off a single node. */
export class Nodes {
  /** `heap` is replaced when it grows: read it again after building a term. */
  constructor(public heap: Int32Array) {}

  head(term: Term): Sym {
    return this.heap[term] as Sym;
  }

  arity(term: Term): number {
    return this.heap[term + INFO] >>> 8;
  }

  arg(term: Term, index: number): Term {
    return this.heap[term + ARGS + index] as Term;
  }

  args(term: Term): Term[] {
    const args: Term[] = [];
    for (let i = 0, n = this.arity(term); i < n; i++) args.push(this.arg(term, i));
    return args;
  }

  has(term: Term, flags: number): boolean {
    return (this.heap[term + INFO] & flags) !== 0;
  }

  /** The number of a variable with no arguments; -1 for any other term. */
  variableIn(term: Term): number {
    const head = this.head(term);
    return kindOf(head) === VARIABLE && this.heap[term + INFO] >>> 8 === 0 ? indexOf(head) : -1;
  }

  isAbstraction(term: Term): boolean {
    return this.head(term) === LAM || this.head(term) === CLOSURE;
  }

  /** Whether every instance has the same head and arity. An abstraction's instance may be η-contracted. */
  isRigid(term: Term): boolean {
    return !this.isAbstraction(term) && kindOf(this.head(term)) !== VARIABLE;
  }

  /** A quick test that two atoms cannot unify: their heads differ, or two ground arguments do, or two rigid tops. */
  clash(left: Term, right: Term): boolean {
    if (this.head(left) !== this.head(right)) return true;
    for (let i = 0, n = this.arity(left); i < n; i++) {
      const a = this.arg(left, i);
      const b = this.arg(right, i);
      if (a === b) continue;
      if (!this.has(a, VARIABLES) && !this.has(b, VARIABLES)) return true;
      if (this.head(a) !== this.head(b) && this.isRigid(a) && this.isRigid(b)) return true;
    }
    return false;
  }

  /** 1 for a leaf. */
  depth(term: Term): number {
    return this.heap[term + DEPTH];
  }

  /** One more than the greatest loose index; 0 if there is none. */
  loose(term: Term): number {
    return this.has(term, LOOSE) ? this.heap[term + ARGS + this.arity(term)] : 0;
  }

  /** One more than the greatest parameter; 0 if there is none. */
  parameters(term: Term): number {
    return this.has(term, PARAMETERS) ? this.heap[term + ARGS + this.arity(term) + 1] : 0;
  }

  /** The handle itself if there is no parameter, or else a negative hash that ignores the parameters' names. */
  nameless(term: Term): number {
    return this.has(term, PARAMETERS) ? this.heap[term + ARGS + this.arity(term) + 2] : term;
  }

  /** The most abstractions on a path through nodes that have a loose index or a parameter. Closures end a path. */
  nesting(term: Term): number {
    return this.has(term, LOOSE | PARAMETERS) ? this.heap[term + ARGS + this.arity(term) + 3] : 0;
  }

  /** Whether sharing could make it worth while for a traversal to remember this node. */
  branches(term: Term): boolean {
    return this.heap[term + DEPTH] > 6 && this.heap[term + INFO] >>> 8 > 1;
  }
}
