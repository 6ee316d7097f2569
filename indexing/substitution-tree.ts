import { BOUND, indexOf, kindOf, LAM, PARAMETER, SLOT, sym, VARIABLE } from "../src/terms/symbol.js";
import { FLEXIBLE, NONE, OPEN_LAMBDA, SLOTS, type Term, type Terms, VARIABLES } from "../src/terms/terms.js";

/** What a retrieved key must be to the query. */
export type Retrieval = "generalisations" | "instances" | "unifiable";

/** A node puts `term` for the slot that its parent splits on. The term's own slots are filled further down. */
interface Node<T> {
  term: Term;
  /** The slot that the children fill, each with a different top; -1 in a leaf. */
  slot: number;
  /** Children by symbol, for terms that have a variable or a slot. */
  open: Node<T>[];
  /** Children by shape, for the other terms. */
  ground: Map<number, Node<T>> | undefined;
  values: T[];
}

/**
 * A substitution tree. Composing the substitutions on the path to a leaf gives the leaf's key:
 *
 *     ∗₀ = f ∗₁ ∗₂ ── ∗₁ = a ── ∗₂ = X        f a X
 *                  └─ ∗₁ = g X ─ ∗₂ = X        f (g X) X
 *
 * A ground subterm is a single symbol to the tree, so depth costs nothing. The tree goes under binders.
 * It does not tell parameters apart, and takes an applied variable for any term at all.
 *
 * Retrieval yields every key that qualifies, and few others: confirm each by matching or unification.
 */
export class SubstitutionTree<T> {
  size = 0;
  private readonly root: Node<T> = inner(NONE, 0);
  private slots = 1;
  /** In a retrieval, what each slot has to agree with: a part of the query, or the negation of a part of the key. */
  private readonly expected: number[] = [0];
  /** In a retrieval, what each slot is on the path so far. */
  private readonly filled: Term[] = [NONE];
  private readonly bindings: Term[] = [];
  private readonly trail: number[] = [];
  private mode: Retrieval = "unifiable";
  private readonly anything: Term;

  constructor(private readonly terms: Terms) {
    this.anything = terms.app(sym(VARIABLE, 0), [terms.emptySet]);
  }

  insert(key: Term, value: T): void {
    const pending = new Map([[0, this.skeleton(key)]]);
    let node = this.root;
    while (node.slot >= 0) {
      const term = take(pending, node.slot);
      const child = this.childFor(node, term);
      if (!child) {
        const added = inner<T>(term, -1);
        this.attach(node, added);
        node = this.extend(added, pending);
        break;
      }
      const differences: Difference[] = [];
      const common = this.generalise(child.term, term, pending, differences);
      if (differences.length > 0) this.split(child, common, differences);
      node = child;
    }
    node.values.push(value);
    this.size++;
  }

  /** Removes one entry, and the nodes that only it needed. Not during a retrieval. */
  delete(key: Term, value: T): boolean {
    const pending = new Map([[0, this.skeleton(key)]]);
    const path = [this.root];
    let node = this.root;
    while (node.slot >= 0) {
      const term = take(pending, node.slot);
      const child = this.childFor(node, term);
      if (!child || this.generalise(child.term, term, pending, undefined) === NONE) return false;
      node = child;
      path.push(node);
    }
    const at = node.values.indexOf(value);
    if (at < 0) return false;
    node.values.splice(at, 1);
    this.size--;
    for (let i = path.length - 1; i > 0 && isEmpty(path[i]); i--) {
      const parent = path[i - 1];
      if (this.isGround(path[i].term)) parent.ground?.delete(this.terms.shape(path[i].term));
      else parent.open.splice(parent.open.indexOf(path[i]), 1);
    }
    return true;
  }

  /** Offers the values of each candidate key to `found` until it returns true, and says whether it did. */
  retrieve(mode: Retrieval, query: Term, found: (values: readonly T[]) => boolean): boolean {
    if (this.size === 0) return false;
    this.mode = mode;
    this.expected[0] = this.skeleton(query);
    return this.descend(this.root, found);
  }

  /** The values of all candidate keys. */
  candidates(mode: Retrieval, query: Term, into: T[] = []): T[] {
    this.retrieve(mode, query, (values) => {
      for (let i = 0; i < values.length; i++) into.push(values[i]);
      return false;
    });
    return into;
  }

  private descend(node: Node<T>, found: (values: readonly T[]) => boolean): boolean {
    if (node.slot < 0) return found(node.values);
    const { terms } = this;
    const { open, ground, slot } = node;
    const expected = this.expected[slot];
    for (let i = 0; i < open.length; i++) if (this.enter(open[i], slot, expected, found)) return true;
    if (!ground) return false;
    let wanted = Math.abs(expected) as Term;
    if (
      expected > 0 &&
      this.mode === "instances" &&
      kindOf(terms.head(wanted)) === VARIABLE &&
      wanted !== this.anything
    ) {
      wanted = this.bindings[indexOf(terms.head(wanted))] ?? NONE;
    }
    if (wanted !== NONE && this.isGround(wanted)) {
      const child = ground.get(terms.shape(wanted));
      return child !== undefined && this.enter(child, slot, expected, found);
    }
    if (this.mode === "generalisations" && expected > 0 && !terms.has(wanted, FLEXIBLE)) return false;
    for (const child of ground.values()) if (this.enter(child, slot, expected, found)) return true;
    return false;
  }

  private enter(child: Node<T>, slot: number, expected: number, found: (values: readonly T[]) => boolean): boolean {
    const { trail } = this;
    const mark = trail.length;
    this.filled[slot] = child.term;
    const agrees =
      expected === 0 ||
      (expected > 0 ? this.fits(child.term, expected as Term) : this.same(child.term, -expected as Term));
    const done = agrees && this.descend(child, found);
    this.filled[slot] = NONE;
    while (trail.length > mark) {
      const entry = trail.pop() as number;
      if (entry >= 0) this.expected[entry] = 0;
      else this.bindings[~entry] = NONE;
    }
    return done;
  }

  /** Whether a part of a key may stand in the wanted relation to a part of the query. */
  private fits(key: Term, query: Term): boolean {
    const { terms, mode } = this;
    const head = terms.head(key);
    if (kindOf(head) === SLOT) return this.expect(indexOf(head), query);
    if (key === this.anything || query === this.anything) return true;
    const queryHead = terms.head(query);
    if (mode === "generalisations" && kindOf(head) === VARIABLE) {
      const bound = this.bind(indexOf(head), query);
      return bound === query || terms.has(bound, FLEXIBLE) || terms.has(query, FLEXIBLE);
    }
    if (kindOf(queryHead) === VARIABLE && mode !== "generalisations") {
      if (mode === "unifiable") return true;
      const bound = this.bind(indexOf(queryHead), key);
      return bound === key || this.same(key, bound);
    }
    if (kindOf(head) === VARIABLE) return mode === "unifiable";
    if (this.isGround(key) && this.isGround(query)) return terms.shape(key) === terms.shape(query);
    if (this.symbolOf(key) !== this.symbolOf(query) || terms.arity(key) !== terms.arity(query)) return false;
    for (let i = 0, n = terms.arity(key); i < n; i++)
      if (!this.fits(terms.arg(key, i), terms.arg(query, i))) return false;
    return true;
  }

  /** Whether two parts of a key may turn out equal, as they must where the query repeats a variable. */
  private same(left: Term, right: Term): boolean {
    const { terms } = this;
    const a = this.unfold(left);
    const b = this.unfold(right);
    if (a === b || a === this.anything || b === this.anything) return true;
    if (kindOf(terms.head(a)) === SLOT) {
      // Whichever is filled first, the other is compared with it.
      if (kindOf(terms.head(b)) === SLOT) this.expect(indexOf(terms.head(b)), -a);
      return this.expect(indexOf(terms.head(a)), -b);
    }
    if (kindOf(terms.head(b)) === SLOT) return this.expect(indexOf(terms.head(b)), -a);
    if (this.isGround(a) && this.isGround(b)) return terms.shape(a) === terms.shape(b);
    if (this.symbolOf(a) !== this.symbolOf(b) || terms.arity(a) !== terms.arity(b)) return false;
    for (let i = 0, n = terms.arity(a); i < n; i++) if (!this.same(terms.arg(a, i), terms.arg(b, i))) return false;
    return true;
  }

  private unfold(term: Term): Term {
    const head = this.terms.head(term);
    return kindOf(head) === SLOT && this.filled[indexOf(head)] !== NONE ? this.filled[indexOf(head)] : term;
  }

  private expect(slot: number, part: number): true {
    if (this.expected[slot] === 0) {
      this.expected[slot] = part;
      this.trail.push(slot);
    }
    return true;
  }

  /** The value of a variable, which is `term` if it had none. */
  private bind(variable: number, term: Term): Term {
    while (this.bindings.length <= variable) this.bindings.push(NONE);
    if (this.bindings[variable] !== NONE) return this.bindings[variable];
    this.bindings[variable] = term;
    this.trail.push(~variable);
    return term;
  }

  private isGround(term: Term): boolean {
    return !this.terms.has(term, VARIABLES | SLOTS);
  }

  private symbolOf(term: Term): number {
    const head = this.terms.head(term);
    return kindOf(head) === PARAMETER ? PARAMETER : head;
  }

  private sameTop(a: Term, b: Term): boolean {
    const { terms } = this;
    if (this.isGround(a) || this.isGround(b))
      return this.isGround(a) && this.isGround(b) && terms.shape(a) === terms.shape(b);
    return this.symbolOf(a) === this.symbolOf(b) && terms.arity(a) === terms.arity(b);
  }

  private childFor(node: Node<T>, term: Term): Node<T> | undefined {
    if (this.isGround(term)) return node.ground?.get(this.terms.shape(term));
    return node.open.find((child) => this.sameTop(child.term, term));
  }

  private attach(node: Node<T>, child: Node<T>): void {
    if (this.isGround(child.term)) {
      node.ground ??= new Map();
      node.ground.set(this.terms.shape(child.term), child);
    } else {
      node.open.push(child);
    }
  }

  /** Turns a leaf into a chain that fills the `pending` slots, and returns the new leaf. */
  private extend(leaf: Node<T>, pending: ReadonlyMap<number, Term>): Node<T> {
    let node = leaf;
    for (const [slot, term] of pending) {
      const child = inner<T>(term, -1);
      node.slot = slot;
      this.attach(node, child);
      node = child;
    }
    return node;
  }

  /** Makes `node` hold `common`, above a chain that fills the new slots as they were. */
  private split(node: Node<T>, common: Term, differences: readonly Difference[]): void {
    const { slot, open, ground, values } = node;
    Object.assign(node, inner(common, -1));
    Object.assign(this.extend(node, new Map(differences)), { slot, open, ground, values });
  }

  /**
   * The most specific linear generalisation of a node's term and a new one. What the new one has at each
   * slot joins `pending`. Without `differences` no slot may be made, and the result is `NONE` if one is needed.
   */
  private generalise(old: Term, term: Term, pending: Map<number, Term>, differences: Difference[] | undefined): Term {
    const { terms } = this;
    if (old === term) return old;
    if (kindOf(terms.head(old)) === SLOT) {
      pending.set(indexOf(terms.head(old)), term);
      return old;
    }
    if (this.sameTop(old, term)) {
      if (this.isGround(old)) return old;
      const args = terms.args(old).map((arg, i) => this.generalise(arg, terms.arg(term, i), pending, differences));
      return args.includes(NONE) ? NONE : terms.app(terms.head(old), args);
    }
    if (!differences) return NONE;
    const slot = this.slots++;
    this.expected.push(0);
    this.filled.push(NONE);
    differences.push([slot, old]);
    pending.set(slot, term);
    return terms.build(sym(SLOT, slot), 0);
  }

  /** The first-order view of a term: what instantiation could change beyond recognition becomes `anything`. */
  private skeleton(term: Term, depth = 0): Term {
    const { terms } = this;
    if (!terms.has(term, VARIABLES)) return term;
    if (!terms.has(term, FLEXIBLE | OPEN_LAMBDA) && depth + terms.depth(term) <= MAX_DEPTH) return term;
    const head = terms.head(term);
    if (kindOf(head) === VARIABLE || depth >= MAX_DEPTH || (head === LAM && this.mayContract(term)))
      return this.anything;
    for (let i = 0; i < terms.arity(term); i++) terms.push(this.skeleton(terms.arg(term, i), depth + 1));
    return terms.build(head, terms.arity(term));
  }

  /** Whether some instance of an abstraction might be an η-redex. */
  private mayContract(abstraction: Term): boolean {
    const { terms } = this;
    let body = abstraction;
    while (terms.head(body) === LAM) body = terms.arg(body, 0);
    if (kindOf(terms.head(body)) === VARIABLE) return true;
    if (terms.arity(body) === 0) return false;
    const last = terms.head(terms.arg(body, terms.arity(body) - 1));
    return last === LAM || kindOf(last) === VARIABLE || kindOf(last) === BOUND;
  }
}

/** Variables below this depth are not indexed, which bounds the height of the tree and the cost of shared terms. */
const MAX_DEPTH = 14;

/** A new slot, and what the old term had there. */
type Difference = [slot: number, term: Term];

function inner<T>(term: Term, slot: number): Node<T> {
  return { term, slot, open: [], ground: undefined, values: [] };
}

function isEmpty<T>(node: Node<T>): boolean {
  return node.values.length === 0 && node.open.length === 0 && !node.ground?.size;
}

function take(pending: Map<number, Term>, slot: number): Term {
  const term = pending.get(slot) as Term;
  pending.delete(slot);
  return term;
}
