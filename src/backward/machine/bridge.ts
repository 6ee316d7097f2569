import { abstract, apply, instantiate } from "../../terms/binders.js";
import { variablesOf } from "../../terms/inspect.js";
import { indexOf, type Sym } from "../../terms/symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import { Unifier } from "../../terms/unify.js";
import { raise } from "../scope.js";
import { Heap } from "./heap.js";
import { APPLICATION, BINDER, environmentOf, MORE, type Node, UNBOUND, unpack, type Value } from "./values.js";

/** An equation outside the pattern fragment. It waits until one of its variables is bound. */
export interface Constraint {
  readonly equation: Value;
  readonly variables: readonly Node[];
}

export const NO_CONSTRAINTS: readonly Constraint[] = [];

/**
 * Between values and interned terms. What is stored crosses it, and so does a higher-order equation: pattern
 * unification is written once, for interned terms.
 *
 *     open();  t = term(v);  …work on t with `unifier`…;  close();  w = value(u);
 *
 * Each variable that crosses becomes a cell of `unifier`. Leave out `close` if nothing is to come back.
 */
export class Bridge extends Heap {
  readonly unifier: Unifier;
  constraints = NO_CONSTRAINTS;
  /** By cell. */
  private variables: Node[] = [];
  /** The terms of the nodes that hold a variable. Any other node is forwarded to its term. */
  private readonly known = new Map<Node, Term>();

  constructor(terms: Terms) {
    super(terms);
    this.unifier = new Unifier(terms);
  }

  open(): void {
    this.unifier.undo(0);
    if (this.variables.length > 0) this.variables = [];
    if (this.known.size > 0) this.known.clear();
  }

  /** Opens the bridge for some values, and gives `unifier` the constraints too, each once. Nothing is to come back. */
  share(values: readonly Value[]): Term[] {
    const { constraints, unifier } = this;
    this.open();
    const shared: Term[] = [];
    for (let i = 0; i < values.length; i++) shared.push(this.term(values[i]));
    if (constraints.length > 0)
      unifier.setConstraints([...new Set(constraints.map(({ equation }) => this.term(equation)))]);
    return shared;
  }

  /** The normal form of a value, in frame 0. A later call may bind its variables, so resolve it after the last. */
  term(root: Value): Term {
    let term = this.found(root);
    const pending = term === NONE ? [root] : undefined;
    while (pending && term === NONE) {
      const node = this.followed(pending[pending.length - 1]);
      if (typeof node === "number" || this.found(node) !== NONE) pending.pop();
      else if (node.head < 0) this.remember(node, this.ofFlexible(node));
      else if (this.areKnown(node, pending)) this.remember(node, this.terms.build(node.head as Sym, this.push(node)));
      if (pending.length === 0) term = this.found(root);
    }
    return term;
  }

  /** Carries back the bindings, the levels and the new constraints of `unifier`. */
  close(): void {
    const { terms, unifier, variables } = this;
    const crossed = [...variables];
    for (let cell = 0, end = unifier.allocate(0); cell < end; cell++)
      variables[cell] ??= this.variable(unifier.levels[cell]);
    for (const [cell, variable] of crossed.entries()) {
      if (!variable) continue;
      if (unifier.values[cell] !== NONE) this.forward(variable, this.value(terms.variable(cell)));
      else if (unifier.levels[cell] < variable.level) this.setLevel(variable, unifier.levels[cell]);
    }
    for (const equation of unifier.constraints) this.postpone(unifier.resolve(equation, 0), variables);
  }

  /** A term in frame 0, after `close`. */
  value(term: Term): Value {
    return this.instance(this.unifier.resolve(term, 0), this.variables);
  }

  /** Takes on an `EQUATION` that is known to lie outside patterns. */
  postpone(equation: Term, frame: readonly Node[]): void {
    const variables = Array.from(variablesOf(this.terms, equation), (variable) => frame[variable]);
    this.constraints = [...this.constraints, { equation: this.instance(equation, frame), variables }];
  }

  protected normalised(binder: Node): Value {
    this.open();
    const term = this.term(binder);
    this.close();
    const value = this.value(term);
    this.forward(binder, value);
    return value;
  }

  /** The term of a value that has crossed already, or `NONE`. */
  private found(start: Value): Term {
    const value = this.followed(start);
    return typeof value === "number" ? value : this.known.size === 0 ? NONE : (this.known.get(value) ?? NONE);
  }

  private remember(node: Node, term: Term): void {
    if (this.terms.has(term, VARIABLES)) this.known.set(node, term);
    else this.forward(node, term);
  }

  /** Whether the arguments of a rigid node have all crossed. Those that have not are put on `pending`. */
  private areKnown(node: Node, pending: Value[]): boolean {
    const { length } = pending;
    const { a, b, c } = node;
    if (c !== NONE && this.found(c) === NONE) pending.push(c);
    if (b !== NONE && this.found(b) === NONE) pending.push(b);
    if (typeof a !== "number" && a.head === MORE) this.areKnown(a, pending);
    else if (a !== NONE && this.found(a) === NONE) pending.push(a);
    return pending.length === length;
  }

  /** Pushes the terms of those arguments, and counts them. */
  private push(node: Node): number {
    if (node.b === NONE && node.c !== NONE) {
      this.terms.push(this.found(node.c));
      return 1;
    }
    const args = unpack(node);
    for (let i = 0; i < args.length; i++) this.terms.push(this.found(args[i]));
    return args.length;
  }

  private ofFlexible(node: Node): Term {
    const { terms, unifier } = this;
    switch (node.head) {
      case UNBOUND: {
        const cell = unifier.allocate(1, node.level);
        this.variables[cell] = node;
        return terms.variable(cell);
      }
      case APPLICATION:
        return apply(terms, this.term(node.b), [this.term(node.c)]);
      case BINDER: {
        const parameter = indexOf(terms.head(node.b as Term));
        const body = raise(unifier, unifier.resolve(this.term(node.c), 0), node.a as number, [parameter]);
        return abstract(terms, body, parameter, 1);
      }
      default: {
        const environment = environmentOf(node);
        const at = (place: number): Term => this.term(environment.at(place).value);
        return instantiate(terms, node.a as Term, (index) => at(environment.size - 1 - index), at);
      }
    }
  }
}
