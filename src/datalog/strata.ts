import { components } from "../lf/components.js";
import type { Constant } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { edgesOf, Graph, rulesIn } from "./graph.js";

interface Place {
  readonly level: number;
  readonly component: readonly Constant[];
}

const KNOWN = new WeakMap<Signature, { readonly version: number; readonly strata: Strata }>();

/** The order in which the families of a signature, as it stands, must be completed. */
export class Strata {
  private readonly graph = new Graph();
  private readonly places = new Map<Constant, Place>();

  /** They are kept until the signature changes. */
  static of(signature: Signature): Strata {
    const version = signature.size + signature.optima.size;
    const known = KNOWN.get(signature);
    const strata = known?.version === version ? known.strata : new Strata(signature);
    KNOWN.set(signature, { version, strata });
    return strata;
  }

  private constructor(private readonly signature: Signature) {
    for (const [, clause] of rulesIn(signature)) for (const edge of edgesOf(clause)) this.graph.add(edge);
  }

  /**
   * From 0. A family's level is above that of whatever its clauses negate or aggregate, and above that of each
   * recursion with a `%min` or `%max` that they use from outside.
   */
  level(family: Constant): number {
    return this.placeOf(family).level;
  }

  /** The families that are mutually recursive with this one, and itself. It is one array for all of them. */
  component(family: Constant): readonly Constant[] {
    return this.placeOf(family).component;
  }

  /** All that a family rests on, and itself. */
  below(family: Constant): Set<Constant> {
    const reached = new Set([family]);
    // The set grows as it is visited.
    for (const one of reached) for (const { to } of this.graph.from(one)) reached.add(to);
    return reached;
  }

  private placeOf(family: Constant): Place {
    const { graph, places, signature } = this;
    const unplaced = (one: Constant): Constant[] => graph.from(one).flatMap(({ to }) => (places.has(to) ? [] : [to]));
    for (const component of places.has(family) ? [] : components([family], unplaced)) {
      let level = 0;
      for (const { to, through } of component.flatMap((member) => graph.from(member))) {
        const lower = places.get(to);
        const waits = through !== undefined || lower?.component.some((one) => signature.optima.has(one));
        if (lower) level = Math.max(level, lower.level + (waits ? 1 : 0));
      }
      for (const member of component) places.set(member, { level, component });
    }
    return places.get(family) as Place;
  }
}
