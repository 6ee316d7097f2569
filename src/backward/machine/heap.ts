import { fold } from "../../lf/traverse.js";
import { BOUND, indexOf, kindOf, LAM, type Sym, VARIABLE } from "../../terms/symbol.js";
import { LOOSE, NONE, type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import {
  APPLICATION,
  BINDER,
  CLOSURE,
  delayed,
  Environment,
  environmentOf,
  FORWARD,
  Node,
  OPEN,
  rigid,
  SUSPENSION,
  UNBOUND,
  unpack,
  type Value,
} from "./values.js";

/** What a node was before it changed. */
export interface Trail {
  readonly node: Node;
  readonly head: number;
  readonly level: number;
  readonly a: Value;
  readonly earlier: Trail | undefined;
}

/** A template this deep is copied with a care for sharing, and with no recursion. */
const DEEP = 7;
const LONG_WAY = 8;

/**
 * Makes values, reduces them, and takes changes back. A β-step copies nothing: it pairs the body with an environment,
 * and the result is read only as far as someone looks.
 */
export abstract class Heap {
  /** The age of new nodes, and that of the newest choice. */
  clock = 0;
  protected barrier = 0;
  protected trail: Trail | undefined = undefined;

  constructor(readonly terms: Terms) {}

  /** A `BINDER` as a value that names no parameter of its own. */
  protected abstract normalised(binder: Node): Value;

  variable(level: number): Node {
    return new Node(UNBOUND, level, this.clock, NONE, NONE, NONE);
  }

  /** A literal or a constant that is not interned. */
  leaf(head: Sym): Node {
    return new Node(head, 0, this.clock, NONE, NONE, NONE);
  }

  /** To be called before a node changes. Only an unbound variable may change in `b` and `c`. */
  protected save(node: Node): void {
    if (node.age >= this.barrier) return;
    this.trail = { node, head: node.head, level: node.level, a: node.a, earlier: this.trail };
  }

  /** Makes `node` stand for `value`, with no check. */
  forward(node: Node, value: Value): void {
    if (node.age < this.barrier) this.save(node);
    else node.b = node.c = NONE;
    node.head = FORWARD;
    node.level = OPEN;
    node.a = value;
  }

  protected setLevel(node: Node, level: number): void {
    this.save(node);
    node.level = level;
  }

  protected undo(mark: Trail | undefined): void {
    for (let change = this.trail; change !== mark && change; change = change.earlier) {
      const { node } = change;
      node.head = change.head;
      node.level = change.level;
      node.a = change.a;
    }
    this.trail = mark;
  }

  /** What a value stands for. A loop can bind each variable to the next, so a long way is counted as work, and cut short. */
  protected followed(start: Value): Value {
    let value = start;
    let hops = 0;
    for (; typeof value !== "number" && value.head === FORWARD; hops++) value = value.a;
    if (hops > LONG_WAY) {
      this.terms.effort += hops;
      this.forward(start as Node, value);
    }
    return value;
  }

  /** The weak head normal form: interned, rigid, an abstraction, or a variable that may be applied. */
  expose(start: Value): Value {
    let value = start;
    while (typeof value !== "number" && value.head <= FORWARD) {
      if (value.head === FORWARD) value = this.followed(value);
      else if (value.head === SUSPENSION) this.unfold(value);
      else if (!this.reduce(value)) break;
    }
    return value;
  }

  /** The symbol that every instance of a value has for its head, or a negative number. */
  headOf(value: Value): number {
    const exposed = this.expose(value);
    return typeof exposed === "number" ? this.terms.head(exposed) : exposed.head;
  }

  /** The arguments of a value that is known to be rigid. */
  argumentsOf(value: Value): Value[] {
    const exposed = this.expose(value);
    return typeof exposed === "number" ? this.terms.args(exposed) : unpack(exposed);
  }

  /** A closed term, with `frame[i]` for its variable `i`. */
  instance(template: Term, frame: readonly Value[]): Value {
    const { terms } = this;
    if (!terms.has(template, VARIABLES)) return template;
    const variable = terms.variableIn(template);
    if (variable >= 0) return frame[variable];
    if (terms.isAbstraction(template)) return this.delay(template, this.environment(frame), this.clock);
    if (terms.depth(template) < DEEP) return this.compose(template, this.instances(template, frame), frame);
    const isLeaf = (term: Term): boolean => !terms.has(term, VARIABLES) || terms.isAbstraction(term);
    return fold<Term, Value>(
      template,
      (term) => (isLeaf(term) ? [] : terms.args(term)),
      (term, args) => (isLeaf(term) ? this.instance(term, frame) : this.compose(term, args, frame)),
    );
  }

  /** The same for each argument of `template`. */
  instances(template: Term, frame: readonly Value[]): Value[] {
    const args: Value[] = [];
    for (let i = 0, n = this.terms.arity(template); i < n; i++)
      args.push(this.instance(this.terms.arg(template, i), frame));
    return args;
  }

  private compose(template: Term, args: readonly Value[], frame: readonly Value[]): Value {
    const head = this.terms.head(template);
    this.terms.effort++;
    if (kindOf(head) !== VARIABLE) return rigid(head, args, OPEN, this.clock);
    return args.reduce((fn, arg) => this.application(fn, arg), frame[indexOf(head)]);
  }

  application(fn: Value, arg: Value): Node {
    return new Node(APPLICATION, OPEN, this.clock, NONE, fn, arg);
  }

  /**
   * `fn` applied to a new `parameter`, outside of which variables have the level `outer`. If `fn` is such a variable,
   * it is *lowered*: it becomes `λparameter. V`, and this gives `V`, which may mention the parameter. So the goals
   * below build their answer by first-order unification, and it is abstracted only once.
   */
  lowered(fn: Value, parameter: Term, outer: number): Value {
    const variable = this.expose(fn);
    if (typeof variable === "number" || variable.head !== UNBOUND || variable.level !== outer) {
      return this.application(variable, parameter);
    }
    const body = this.variable(this.terms.parameters(parameter));
    this.forward(variable, this.binder(parameter, outer, body));
    return body;
  }

  binder(parameter: Term, outer: number, body: Value): Node {
    return new Node(BINDER, OPEN, this.clock, outer as Term, parameter, body);
  }

  private environment(frame: readonly Value[]): Environment {
    let environment = Environment.EMPTY;
    for (let i = 0; i < frame.length; i++) environment = this.extended(environment, frame[i] ?? NONE);
    this.terms.effort += frame.length;
    return environment;
  }

  private extended(environment: Environment, start: Value): Environment {
    const value = this.followed(start);
    const level =
      typeof value === "number" ? this.terms.parameters(value) : value.head === UNBOUND ? OPEN : value.level;
    return new Environment(environment, value, Math.max(level, environment.level));
  }

  /** `term` in `environment`, in a number of steps that does not depend on its size. */
  private delay(term: Term, environment: Environment, age: number): Value {
    const { terms } = this;
    if (!terms.has(term, LOOSE | VARIABLES)) return term;
    if (terms.arity(term) === 0) return this.lookUp(term, environment);
    const level = Math.max(terms.parameters(term), environment.level);
    return delayed(terms.isAbstraction(term) ? CLOSURE : SUSPENSION, level, age, term, environment);
  }

  /** The value of the variable or the index at the head of `term`. */
  private lookUp(term: Term, environment: Environment): Value {
    const head = this.terms.head(term);
    return environment.at(kindOf(head) === BOUND ? environment.size - 1 - indexOf(head) : indexOf(head)).value;
  }

  /** Reads the top of a suspension. No binding has a say in that, so it needs no trail, and the parts are as old as it. */
  private unfold(node: Node): void {
    const { terms } = this;
    const { level, age } = node;
    const [term, environment] = [node.a as Term, environmentOf(node)];
    const head = terms.head(term);
    const args = terms.args(term).map((arg) => this.delay(arg, environment, age));
    const applied = (fn: Value, arg: Value): Node => new Node(APPLICATION, level, age, NONE, fn, arg);
    const isRigid = kindOf(head) !== BOUND && kindOf(head) !== VARIABLE;
    const top = isRigid
      ? rigid(head, args, level, age)
      : (args.reduce(applied, this.lookUp(term, environment)) as Node);
    terms.effort += 2;
    node.head = top.head;
    node.a = top.a;
    node.b = top.b;
    node.c = top.c;
  }

  /** Carries out an application, unless its head is a variable. */
  private reduce(node: Node): boolean {
    const { terms } = this;
    let fn = this.expose(node.b);
    if (typeof fn !== "number" && fn.head === BINDER) fn = this.expose(this.normalised(fn));
    if (typeof fn !== "number" && (fn.head === UNBOUND || fn.head === APPLICATION)) return false;
    terms.effort += 2;
    if (typeof fn === "number" ? terms.isAbstraction(fn) : fn.head === CLOSURE) {
      const [term, environment] = typeof fn === "number" ? [fn, Environment.EMPTY] : [fn.a as Term, environmentOf(fn)];
      this.forward(node, this.enter(term, environment, node.c));
    } else {
      this.forward(node, rigid(this.headOf(fn), [...this.argumentsOf(fn), node.c], OPEN, this.clock));
    }
    return true;
  }

  /** The body of an abstraction. One that is interned as a closure already has code of its own, over its names. */
  private enter(abstraction: Term, outer: Environment, arg: Value): Value {
    const { terms, clock } = this;
    if (terms.head(abstraction) === LAM) return this.delay(terms.arg(abstraction, 0), this.extended(outer, arg), clock);
    let names = Environment.EMPTY;
    for (let i = terms.arity(abstraction) - 1; i > 0; i--) {
      names = this.extended(names, this.delay(terms.arg(abstraction, i), outer, clock));
    }
    terms.effort += names.size;
    return this.delay(terms.arg(terms.arg(abstraction, 0), 0), this.extended(names, arg), clock);
  }
}
