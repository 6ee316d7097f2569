/** The strongly connected components of a graph, each after those that it reaches. This is Tarjan's algorithm. */
export function components<Node>(nodes: Iterable<Node>, successors: (node: Node) => Iterable<Node>): Node[][] {
  const found: Node[][] = [];
  const open: Node[] = [];
  const depths = new Map<Node, number>();
  const visit = (node: Node): number => {
    const known = depths.get(node);
    if (known !== undefined) return known;
    const depth = open.push(node) - 1;
    depths.set(node, depth);
    let lowest = depth;
    for (const next of successors(node)) lowest = Math.min(lowest, visit(next));
    if (lowest < depth) return lowest;
    const component = open.splice(depth);
    for (const member of component) depths.set(member, Number.POSITIVE_INFINITY);
    found.push(component);
    return Number.POSITIVE_INFINITY;
  };
  for (const node of nodes) visit(node);
  return found;
}
