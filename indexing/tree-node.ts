import type { Term } from "../src/terms/terms.js";

/** A node puts `term` for the slot that its parent splits on. The term's own slots are filled further down. */
export class TreeNode<T> {
  /** The slot that the children fill, each with a different top; -1 in a leaf. */
  slot = -1;
  /** The first of the children whose terms have a variable or a slot. They are linked by `next`. */
  open: TreeNode<T> | undefined = undefined;
  next: TreeNode<T> | undefined = undefined;
  /** The other children, by their nameless hashes. */
  ground: Map<number, TreeNode<T>> | undefined = undefined;
  /** In a leaf, the entries of its key. */
  values: T[] | undefined = undefined;

  constructor(public term: Term) {}
}
