import { type Expr, lam, pi, type Root, root } from "./expr.js";

/** The immediate subexpressions, from left to right. */
export function childrenOf(expr: Expr): readonly Expr[] {
  switch (expr.tag) {
    case "type":
      return [];
    case "pi":
      return [expr.domain, expr.body];
    case "lam":
      return [expr.body];
    case "root":
      return expr.args;
  }
}

/** `expr` with other children, or `expr` itself if they are its own. */
export function withChildren(expr: Expr, children: readonly Expr[]): Expr {
  if (childrenOf(expr).every((child, at) => child === children[at])) return expr;
  if (expr.tag === "pi") return pi(expr.name, children[0], children[1]);
  return expr.tag === "lam" ? lam(expr.name, children[0]) : root((expr as Root).head, children);
}

/**
 * The value of a DAG, computed once for each node, children first and from left to right, without recursion.
 * `values` receives them all, and a node that it holds already is not entered.
 */
export function fold<Node, Value>(
  start: Node,
  children: (node: Node) => readonly Node[],
  combine: (node: Node, below: Value[]) => Value,
  values: Map<Node, Value> = new Map(),
): Value {
  const nodes = [start];
  const entered: (readonly Node[] | undefined)[] = [undefined];
  const results: Value[] = [];
  while (nodes.length > 0) {
    const node = nodes[nodes.length - 1];
    const below = entered[nodes.length - 1];
    if (below) {
      const value = combine(node, results.splice(results.length - below.length));
      values.set(node, value);
      results.push(value);
    } else if (values.has(node)) {
      results.push(values.get(node) as Value);
    } else {
      const next = children(node);
      entered[nodes.length - 1] = next;
      for (let at = next.length - 1; at >= 0; at--) {
        nodes.push(next[at]);
        entered.push(undefined);
      }
      continue;
    }
    nodes.pop();
    entered.pop();
  }
  return results[0];
}
