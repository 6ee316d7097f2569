import type { Constant } from "../lf/expr.js";
import { plainParts } from "../lf/linear.js";
import { builtInOf } from "../lf/primitive.js";
import type { Signature } from "../lf/signature.js";
import { type Clause, openClause, openInner, type Path, withHypotheses } from "./clause.js";

/** A clause of `from` has a premise about `to`. */
export interface Edge {
  readonly from: Constant | undefined;
  readonly to: Constant;
  /** `not`, or the aggregate, if the premise needs all the answers of `to`. */
  readonly through?: string;
  readonly path: Path;
}

/** Those of a goal come from nothing. */
export function edgesOf(whole: Clause): Edge[] {
  return withHypotheses(whole).flatMap(({ head, premises }) =>
    premises.flatMap(({ atom, family, path }): Edge[] => {
      const inner = openInner(atom);
      if (inner) return [{ from: head?.family, to: inner.family, through: inner.word, path }];
      return builtInOf(atom) ? [] : [{ from: head?.family, to: family, path }];
    }),
  );
}

/** Every clause that has a Π. */
export function* rulesIn(signature: Signature): Generator<readonly [Constant, Clause]> {
  for (const family of signature.concluded()) {
    for (const rule of signature.rulesOf(family))
      for (const part of plainParts(rule.type)) yield [rule, openClause(part)];
  }
}

/** Which families rest on which. It keeps one edge for a pair, and prefers one that goes `through` something. */
export class Graph {
  private readonly edges = new Map<Constant | undefined, Map<Constant, Edge>>();

  /** Whether `edge` would tell nothing new. */
  has({ from, to, through }: Edge): boolean {
    const known = this.edges.get(from)?.get(to);
    return known !== undefined && (known.through !== undefined || through === undefined);
  }

  add(edge: Edge): void {
    if (!this.has(edge)) this.edges.set(edge.from, (this.edges.get(edge.from) ?? new Map()).set(edge.to, edge));
  }

  from(family: Constant): Edge[] {
    return [...(this.edges.get(family)?.values() ?? [])];
  }
}
