import { Pool, shelfOf } from "../lf/pool.js";
import { grown, Marks, Memo, mix, sortDistinct } from "./ints.js";
import {
  ARGS,
  DEPTH,
  FLEXIBLE,
  INFO,
  LOOSE,
  NONE,
  Nodes,
  OPEN_LAMBDA,
  PARAMETERS,
  PARENT,
  SCOPE,
  SLOTS,
  type Term,
  VARIABLES,
} from "./nodes.js";
import {
  BOUND,
  CODE,
  CONSTANT,
  FIRST_FRESH_LOCAL,
  indexOf,
  kindOf,
  LAM,
  LITERAL,
  LOCAL,
  PARAMETER,
  SET,
  SLOT,
  type Sym,
  sym,
  VARIABLE,
} from "./symbol.js";
import { LARGE_TABLE } from "./thresholds.js";

export { FLEXIBLE, LOOSE, NONE, OPEN_LAMBDA, PARAMETERS, SLOTS, type Term, VARIABLES };

/** Slots of an outgrown table that each new entry moves. */
const MOVES = 4;

/**
 * The terms of one search: untyped, β-normal, η-short and hash-consed, so that equality is `===`.
 *
 * Each node remembers the first node that had it as last argument, and only other nodes enter the hash
 * table. A numeral or a list is therefore built and found without a cache miss.
 */
export class Terms extends Nodes {
  readonly memo = new Memo();
  /** For `applyAgain`, under one stamp. */
  readonly applications = new Memo();
  /** Scratch space for a traversal that calls no other user of it. */
  readonly marks = new Marks();
  readonly emptySet: Term;
  /** Nodes built, matched or looked up so far: a measure of work that is the same on every machine. */
  effort = 0;
  pool = new Pool();
  /** The rules that have divided by zero, until the search reports them. */
  readonly dividers = new Set<Sym>();
  private top: number;
  private table: Int32Array = new Int32Array(1 << 10);
  private tabled = 0;
  /** The table before the last doubling, until its slots have all been `moved`. */
  private older: Int32Array | undefined;
  private moved = 0;
  /** Strings and modest natural numbers, by `shelfOf`, which spares them the hash table. */
  private literals: Int32Array = new Int32Array(0);
  private shelves = 0;
  private stack: Int32Array = new Int32Array(256);
  private pushed = 0;
  private locals = FIRST_FRESH_LOCAL;
  private readonly variables: Term[] = [];

  /**
   * The first `constants` of the signature have fixed places, so a constant with no arguments is found without
   * hashing, and those that were declared together lie together in every index.
   */
  constructor(readonly constants = 0) {
    super(new Int32Array(2 * ARGS * (constants + 1) + 4096));
    this.top = ARGS * (constants + 1);
    this.emptySet = this.build(SET, 0);
  }

  /** Terms that begin with all of these, under the same handles. */
  copy(): Terms {
    if (this.older) this.move(this.older, this.older.length);
    const copy = new Terms(this.constants);
    copy.heap = new Int32Array(2 * this.top + 4096);
    copy.heap.set(this.heap.subarray(0, this.top));
    copy.top = this.top;
    copy.table = this.table.slice();
    copy.literals = this.literals.slice(0, this.shelves);
    copy.shelves = this.shelves;
    copy.tabled = this.tabled;
    copy.locals = this.locals;
    copy.pool = this.pool.copy();
    return copy;
  }

  takeDividers(): Sym[] {
    const rules = [...this.dividers];
    this.dividers.clear();
    return rules;
  }

  /** Words in use. */
  get size(): number {
    return this.top;
  }

  /** Whether the traversal with this `stamp` is known to have come to a node before. It has now. */
  isRevisited(term: Term, stamp: number): boolean {
    if (!this.branches(term)) return false;
    if (this.memo.get(stamp, term, 0)) return true;
    this.memo.set(stamp, term, 0, 1);
    return false;
  }

  freshLocal(): Sym {
    return sym(LOCAL, this.locals++);
  }

  variable(index: number): Term {
    while (this.variables.length <= index) this.variables.push(this.build(sym(VARIABLE, this.variables.length), 0));
    return this.variables[index];
  }

  bound(index: number): Term {
    return this.build(sym(BOUND, index), 0);
  }

  parameter(index: number): Term {
    return this.build(sym(PARAMETER, index), 0);
  }

  /** `head args`. Abstractions are made by `lambda` in binders.ts, which keeps them η-short. */
  app(head: Sym, args: readonly Term[]): Term {
    for (let i = 0; i < args.length; i++) this.push(args[i]);
    return this.build(head, args.length);
  }

  set(members: readonly Term[]): Term {
    for (let i = 0; i < members.length; i++) this.push(members[i]);
    return this.buildSet(members.length);
  }

  /** The set of the last `count` arguments pushed. */
  buildSet(count: number): Term {
    if (count === 0) return this.emptySet;
    const from = this.pushed - count;
    this.pushed = sortDistinct(this.stack, from, this.pushed);
    return this.build(SET, this.pushed - from);
  }

  /** Sets an argument aside for `build`. Pushes and builds nest, so a recursive traversal allocates nothing. */
  push(arg: Term): void {
    if (this.pushed === this.stack.length) this.stack = grown(this.stack, 0);
    this.stack[this.pushed++] = arg;
  }

  /** Takes back the last `count` arguments pushed. */
  pop(count: number): Term[] {
    const args: Term[] = [];
    this.pushed -= count;
    for (let i = 0; i < count; i++) args.push(this.stack[this.pushed + i] as Term);
    return args;
  }

  /** `head` applied to the last `arity` arguments pushed. */
  build(head: Sym, arity: number): Term {
    this.effort++;
    this.pushed -= arity;
    const { stack, pushed: from } = this;
    if (arity > 0) {
      const last = stack[from + arity - 1];
      const parent = this.heap[last + PARENT];
      if (parent === NONE) {
        const term = this.create(head, arity);
        this.heap[last + PARENT] = term;
        return term;
      }
      if (this.isPushed(parent, head, arity)) return parent as Term;
    } else if (kindOf(head) === CONSTANT && indexOf(head) < this.constants) {
      const term = ARGS * (indexOf(head) + 1);
      this.heap[term] = head;
      this.heap[term + DEPTH] = 1;
      return term as Term;
    }
    const shelf = kindOf(head) === LITERAL && arity === 0 ? shelfOf(indexOf(head)) : -1;
    if (shelf >= 0) return this.shelved(shelf, head);
    const { table, older } = this;
    const hash = hashOf(head, stack, from, arity);
    const at = this.probe(table, hash, head, arity);
    const known = table[at] || (older ? older[this.probe(older, hash, head, arity)] : NONE);
    if (known !== NONE) return known as Term;
    const term = this.create(head, arity);
    table[at] = term;
    if (++this.tabled * 2 > table.length) this.double();
    else if (older) this.move(older, MOVES);
    return term;
  }

  private shelved(shelf: number, head: Sym): Term {
    this.shelves = Math.max(this.shelves, shelf + 1);
    if (shelf >= this.literals.length) this.literals = grown(this.literals, shelf + 1);
    this.literals[shelf] ||= this.create(head, 0);
    return this.literals[shelf] as Term;
  }

  /** Where the node of `head` and the pushed arguments is in a table, or where it would go. */
  private probe(table: Int32Array, hash: number, head: Sym, arity: number): number {
    const mask = table.length - 1;
    let at = hash & mask;
    while (table[at] !== NONE && !this.isPushed(table[at], head, arity)) at = (at + 1) & mask;
    return at;
  }

  private isPushed(term: number, head: Sym, arity: number): boolean {
    const { heap, stack, pushed } = this;
    if (heap[term] !== head || heap[term + INFO] >>> 8 !== arity) return false;
    for (let i = 0; i < arity; i++) if (heap[term + ARGS + i] !== stack[pushed + i]) return false;
    return true;
  }

  private create(head: Sym, arity: number): Term {
    const term = this.top;
    if (term + ARGS + arity + SCOPE > this.heap.length) {
      if (term >= 2 ** 30) throw new RangeError("the table of terms is full");
      this.heap = grown(this.heap, term + ARGS + arity + SCOPE);
    }
    const { heap, stack, pushed } = this;
    let flags = flagsOf(head, arity);
    let depth = 0;
    for (let i = 0; i < arity; i++) {
      const arg = stack[pushed + i];
      heap[term + ARGS + i] = arg;
      flags |= heap[arg + INFO] & 255;
      depth = Math.max(depth, heap[arg + DEPTH]);
    }
    if (head === LAM && flags & VARIABLES) flags |= OPEN_LAMBDA;
    if (head === CODE) flags = 0;
    heap[term] = head;
    heap[term + INFO] = (arity << 8) | flags;
    heap[term + DEPTH] = head === CODE ? depth : depth + 1;
    this.top = term + ARGS + arity;
    if (flags & (LOOSE | PARAMETERS)) this.appendScope(term as Term);
    return term as Term;
  }

  /** Writes `loose`, `parameters`, `nameless` and `nesting` after the arguments of the newest node. */
  private appendScope(term: Term): void {
    const { heap } = this;
    const head = this.head(term);
    const isParameter = kindOf(head) === PARAMETER;
    let loose = kindOf(head) === BOUND ? indexOf(head) + 1 : 0;
    let parameters = isParameter ? indexOf(head) + 1 : 0;
    let nameless = mix(1, isParameter ? PARAMETER : head);
    let nesting = 0;
    for (let i = 0, n = this.arity(term); i < n; i++) {
      const arg = this.arg(term, i);
      const info = heap[arg + INFO];
      const scope = arg + ARGS + (info >>> 8);
      nameless = mix(nameless, info & PARAMETERS ? heap[scope + 2] : arg);
      if ((info & (LOOSE | PARAMETERS)) === 0) continue;
      loose = Math.max(loose, heap[scope]);
      parameters = Math.max(parameters, heap[scope + 1]);
      nesting = Math.max(nesting, heap[scope + 3]);
    }
    if (head === LAM && loose > 0 && --loose === 0) heap[term + INFO] &= ~LOOSE;
    heap[this.top++] = loose;
    heap[this.top++] = parameters;
    heap[this.top++] = nameless | 0xc0000000;
    heap[this.top++] = head === LAM ? nesting + 1 : nesting;
  }

  private double(): void {
    const older = this.table;
    this.table = new Int32Array(2 * older.length);
    this.older = older;
    this.moved = 0;
    if (older.length < LARGE_TABLE) this.move(older, older.length);
  }

  private move(older: Int32Array, slots: number): void {
    const { heap, table } = this;
    const mask = table.length - 1;
    const end = Math.min(this.moved + slots, older.length);
    for (let i = this.moved; i < end; i++) {
      const term = older[i];
      if (term === NONE) continue;
      let at = hashOf(heap[term], heap, term + ARGS, heap[term + INFO] >>> 8) & mask;
      while (table[at] !== NONE) at = (at + 1) & mask;
      table[at] = term;
    }
    this.moved = end;
    if (end === older.length) this.older = undefined;
  }
}

function hashOf(head: number, args: Int32Array, from: number, arity: number): number {
  let hash = mix(1, head);
  for (let i = 0; i < arity; i++) hash = mix(hash, args[from + i]);
  return hash;
}

function flagsOf(head: Sym, arity: number): number {
  switch (kindOf(head)) {
    case VARIABLE:
      return arity > 0 ? VARIABLES | FLEXIBLE : VARIABLES;
    case BOUND:
      return LOOSE;
    case PARAMETER:
      return PARAMETERS;
    case SLOT:
      return SLOTS;
    default:
      return 0;
  }
}
