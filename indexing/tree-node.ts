import type { Term } from "../src/terms/terms.js";

/** A node puts `term` for the slot that its parent splits on. The term's own slots are filled further down. */
export class TreeNode<T> {
  /** The slot that the children fill, each with a different top; -1 in a leaf. */
  slot = -1;
  /** The first of the children whose terms have a variable or a slot. They are linked by `next`. */
  open: TreeNode<T> | undefined = undefined;
  next: TreeNode<T> | undefined = undefined;
  /** The other children, by shape. */
  ground: Map<number, TreeNode<T>> | undefined = undefined;
  /** In a leaf, the entries of its key, and the key. */
  values: T[] | undefined = undefined;
  key = 0 as Term;
  /** The key's entry among the tree's fingerprints, if it keeps any. */
  fingerprint = -1;

  constructor(public term: Term) {}

  children(): TreeNode<T>[] {
    const children = [...(this.ground?.values() ?? [])];
    for (let child = this.open; child; child = child.next) children.push(child);
    return children;
  }
}
