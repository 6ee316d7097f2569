import { indexOf, kindOf, SLOT, sym } from "../src/terms/symbol.js";
import { NONE, type Term, type Terms } from "../src/terms/terms.js";
import { type Mode, Retrieval, type Visitor } from "./retrieval.js";
import { isGround, Skeletons, sameHead } from "./skeleton.js";
import { TreeNode } from "./tree-node.js";

/**
 * A substitution tree. Composing the substitutions on the path to a leaf gives the leaf's key:
 *
 *     ∗₀ = f ∗₁ ∗₂ ── ∗₁ = a ── ∗₂ = X        f a X
 *                  └─ ∗₁ = g X ─ ∗₂ = X        f (g X) X
 *
 * Keys are read as `Skeletons`. Retrieval yields every key that qualifies, and few others: confirm each by
 * matching or unification.
 */
export class SubstitutionTree<T> {
  size = 0;
  private readonly root = new TreeNode<T>(NONE);
  readonly skeletons: Skeletons;
  private readonly retrieval: Retrieval<T>;
  /** Slots that the key being inserted or deleted has yet to fill, each followed by its term. */
  private readonly pending: number[] = [];
  /** The same for the slots that `generalise` has just made, with the terms that the node had there. */
  private readonly differences: number[] = [];

  constructor(private readonly terms: Terms) {
    this.root.slot = 0;
    this.skeletons = new Skeletons(terms);
    this.retrieval = new Retrieval(terms, this.skeletons.anything);
  }

  insert(key: Term, value: T): void {
    this.start(key);
    let node = this.root;
    while (node.slot >= 0) {
      const term = this.take(node.slot);
      let child = this.childFor(node, term);
      if (child) {
        const common = this.generalise(child.term, term, true);
        if (this.differences.length > 0) this.split(child, common);
      } else {
        child = this.attach(node, term);
        if (this.pending.length > 0) child.slot = this.pending[0];
      }
      node = child;
    }
    if (node.values) node.values.push(value);
    else node.values = [value];
    this.size++;
  }

  /** Removes one entry, and the nodes that only it needed. Not during a retrieval. */
  delete(key: Term, value: T): boolean {
    this.start(key);
    const path = [this.root];
    let node = this.root;
    while (node.slot >= 0) {
      const term = this.take(node.slot);
      const child = this.childFor(node, term);
      if (!child || this.generalise(child.term, term, false) === NONE) return false;
      node = child;
      path.push(node);
    }
    const at = node.values?.lastIndexOf(value) ?? -1;
    if (at < 0) return false;
    node.values?.splice(at, 1);
    this.size--;
    for (let i = path.length - 1; i > 0 && isEmpty(path[i]); i--) this.detach(path[i - 1], path[i]);
    return true;
  }

  /** Offers the entries of each candidate key to `visit` until it returns true, and says whether it did. */
  retrieve(mode: Mode, query: Term, visit: Visitor<T>): boolean {
    return this.size > 0 && this.retrieval.run(this.root, mode, this.skeletons.of(query), visit);
  }

  /** Nodes entered, over all retrievals. */
  get visited(): number {
    return this.retrieval.visited;
  }

  /** The entries of all candidate keys. */
  candidates(mode: Mode, query: Term, into: T[] = []): T[] {
    this.retrieve(mode, query, (values) => {
      for (let i = 0; i < values.length; i++) into.push(values[i]);
      return false;
    });
    return into;
  }

  private start(key: Term): void {
    if (this.pending.length > 0) this.pending.length = 0;
    this.pending.push(0, this.skeletons.of(key));
  }

  private take(slot: number): Term {
    const { pending } = this;
    let at = 0;
    while (pending[at] !== slot) at += 2;
    const term = pending[at + 1] as Term;
    for (; at + 2 < pending.length; at++) pending[at] = pending[at + 2];
    pending.pop();
    pending.pop();
    return term;
  }

  private childFor(node: TreeNode<T>, term: Term): TreeNode<T> | undefined {
    if (isGround(this.terms, term)) return node.ground?.get(this.terms.nameless(term));
    let child = node.open;
    while (child && !sameHead(this.terms, child.term, term)) child = child.next;
    return child;
  }

  private attach(node: TreeNode<T>, term: Term): TreeNode<T> {
    const child = new TreeNode<T>(term);
    if (isGround(this.terms, term)) {
      node.ground ??= new Map();
      node.ground.set(this.terms.nameless(term), child);
    } else {
      child.next = node.open;
      node.open = child;
    }
    return child;
  }

  private detach(node: TreeNode<T>, child: TreeNode<T>): void {
    if (isGround(this.terms, child.term)) node.ground?.delete(this.terms.nameless(child.term));
    if (node.open === child) node.open = child.next;
    for (let other = node.open; other; other = other.next) if (other.next === child) other.next = child.next;
  }

  /** Makes `node` hold `common`, above a chain that fills the new slots as they were. */
  private split(node: TreeNode<T>, common: Term): void {
    const { differences } = this;
    const { slot, open, ground, values } = node;
    node.term = common;
    node.open = node.ground = node.values = undefined;
    let last = node;
    for (let i = 0; i < differences.length; i += 2) {
      last.slot = differences[i];
      last = this.attach(last, differences[i + 1] as Term);
    }
    differences.length = 0;
    last.slot = slot;
    last.open = open;
    last.ground = ground;
    last.values = values;
  }

  /**
   * The most specific linear generalisation of a node's term and a new one. What the new one has at each
   * slot becomes pending. The result is `NONE` if it needs a new slot and may not `make` one.
   */
  private generalise(old: Term, term: Term, make: boolean): Term {
    const { terms } = this;
    if (old === term) return old;
    if (kindOf(terms.head(old)) === SLOT) {
      this.pending.push(indexOf(terms.head(old)), term);
      return old;
    }
    if (isGround(terms, old) || isGround(terms, term)) {
      if (isGround(terms, old) && isGround(terms, term) && terms.nameless(old) === terms.nameless(term)) return old;
    } else if (sameHead(terms, old, term)) {
      return this.generaliseArguments(old, term, make);
    }
    if (!make) return NONE;
    const slot = this.retrieval.newSlot();
    this.differences.push(slot, old);
    this.pending.push(slot, term);
    return terms.build(sym(SLOT, slot), 0);
  }

  private generaliseArguments(old: Term, term: Term, make: boolean): Term {
    const { terms } = this;
    const arity = terms.arity(old);
    let changed: Term[] | undefined;
    for (let i = 0; i < arity; i++) {
      const common = this.generalise(terms.arg(old, i), terms.arg(term, i), make);
      if (common === NONE) return NONE;
      if (common === terms.arg(old, i)) continue;
      changed ??= terms.args(old);
      changed[i] = common;
    }
    return changed ? terms.app(terms.head(old), changed) : old;
  }
}

function isEmpty<T>(node: TreeNode<T>): boolean {
  return !node.values?.length && !node.open && !node.ground?.size;
}
