import type { Expr, Root, Variable } from "../lf/expr.js";
import type { Meter } from "./meter.js";
import { Rewriter } from "./rewriter.js";
import { type Free, type Meta, markedRoot } from "./unknown.js";

/** Turns the free variables of an answer into unknowns. */
export class Marking extends Rewriter {
  readonly unknowns = new Map<Variable, Free | Meta>();

  constructor(
    meter: Meter,
    private readonly free: readonly Variable[],
    unknown: (name: string, type: Expr) => Free | Meta,
  ) {
    super(meter);
    for (const variable of free) this.unknowns.set(variable, unknown(variable.name, this.visit(variable.type, 0)));
  }

  protected skips(): boolean {
    return this.free.length === 0;
  }

  protected root({ head, args }: Root): Expr {
    const unknown = typeof head === "object" && head.tag === "variable" ? this.unknowns.get(head) : undefined;
    return markedRoot(unknown ?? head, this.spine(args, 0));
  }
}
