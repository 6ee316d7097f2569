import type { Expr } from "../lf/expr.js";
import type { Definition, Term } from "../syntax/ast.js";
import { Approximation } from "./approximate.js";
import { EMPTY } from "./context.js";
import type { Environment } from "./environment.js";
import { Reconstruction } from "./exact.js";
import { Messages } from "./messages.js";
import { Meter } from "./meter.js";
import type { Typed } from "./phases.js";
import { Reducer } from "./reduce.js";
import { type Equation, Unifier } from "./unify.js";
import { Free, Meta } from "./unknown.js";

/** The text of one statement. */
export interface Passage {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** The reconstruction of one statement, whose terms share their free variables. */
export class Problem {
  readonly reducer: Reducer;
  readonly approximate: Approximation;
  readonly exact: Reconstruction;
  private readonly messages: Messages;
  private readonly unifier: Unifier;

  constructor(environment: Environment, passage: Passage, purpose: "declaration" | "query") {
    const meter = new Meter(passage.end - passage.start);
    this.reducer = new Reducer(meter);
    this.messages = new Messages(passage.text, environment.signature, this.reducer);
    this.unifier = new Unifier(environment.signature, this.reducer, environment.strictness);
    this.approximate = new Approximation(environment, this.messages, meter);
    this.exact = new Reconstruction(environment, this.messages, this.approximate, this.unifier, (name, type) =>
      purpose === "query" ? new Meta(type, name) : new Free(name, type),
    );
  }

  /** The type or kind of a declaration. */
  classifier(term: Term): Expr {
    this.approximate.classifier(term, true);
    const type = this.exact.classifier(term, EMPTY);
    this.settle(type);
    return type;
  }

  definition(definition: Definition): Typed {
    this.approximateDefinition(definition);
    const typed = this.exactDefinition(definition);
    this.settle(typed.type);
    return typed;
  }

  /** A goal, with the `%define`s that go with it. As in Twelf, it may leave equations for its answers to decide. */
  goal(term: Term, defines: readonly Definition[]): { type: Expr; defined: Typed[]; waiting: readonly Equation[] } {
    this.approximate.classifier(term, false);
    for (const define of defines) this.approximateDefinition(define);
    const type = this.exact.classifier(term, EMPTY);
    const defined = defines.map((define) => this.exactDefinition(define));
    this.settle(type, true);
    return { type, defined, waiting: this.unifier.pending };
  }

  private approximateDefinition({ type, value }: Definition): void {
    if (!type || type.tag === "hole") this.approximate.infer(value);
    else this.approximate.check(value, this.approximate.classifier(type, true), "definition");
  }

  private exactDefinition(definition: Definition): Typed {
    if (!definition.type || definition.type.tag === "hole") return this.exact.infer(definition.value, EMPTY);
    const type = this.exact.classifier(definition.type, EMPTY);
    return { value: this.exact.check(definition.value, type, EMPTY, "definition"), type };
  }

  private settle(type: Expr, mayWait = false): void {
    this.reducer.meter.admit(type);
    const left = this.unifier.settle();
    if (left && !(mayWait && left.solvable)) throw this.messages.leftOver(left.equation, left.solvable);
  }
}
