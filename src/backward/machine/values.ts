import { SLOT, sym } from "../../terms/symbol.js";
import { NONE, type Term } from "../../terms/terms.js";
import { Chain } from "./chain.js";

/**
 * A term as backward search holds it. Either it is interned, and then it has no variable and no loose index, or it is
 * a *scratch node*, which the garbage collector reclaims once the search has no more use for it.
 */
export type Value = Term | Node;

// The kinds of node that are not rigid. The head of a rigid one is its symbol, which is never negative.

/** A variable with no value yet. */
export const UNBOUND = -1;
/** The interned abstraction `a`, in an environment. */
export const CLOSURE = -2;
/** `λb. c`, where `b` is a parameter, and `a` the level outside it. See `Heap.lowered`. */
export const BINDER = -3;
/** It stands for `a`. This kind and those below it may hide their head: see `Heap.expose`. */
export const FORWARD = -4;
/** The interned term `a`, which is no abstraction, in an environment. It is read a node at a time. */
export const SUSPENSION = -5;
/** `b` applied to `c`. */
export const APPLICATION = -6;

/** The head of a node that holds the arguments for which its parent has no room. */
export const MORE = sym(SLOT, 0);

/** The level of a node that may hold a variable. */
export const OPEN = 2 ** 28;

/**
 * All kinds of node have one layout, so that any can turn into another in place: a variable into its value, a
 * suspension into its head and arguments.
 *
 * The arguments of a rigid node end in `c`, and `NONE` fills what is left. With more than three, `a` is a `MORE` node.
 */
export class Node {
  declare head: number;
  /** It mentions only the parameters below this. For any node but a variable, a level that is not `OPEN` means ground. */
  declare level: number;
  /** When it was made. A change to it is put on the trail only if a choice has been made since. */
  declare readonly age: number;
  declare a: Value;
  declare b: Value;
  declare c: Value;

  constructor(head: number, level: number, age: number, a: Value, b: Value, c: Value) {
    this.head = head;
    this.level = level;
    this.age = age;
    this.a = a;
    this.b = b;
    this.c = c;
  }
}

/** Arguments, laid out as in a rigid node. */
export type Packed = Pick<Node, "a" | "b" | "c">;

/** The rigid node with the first `count` of `args`. */
export function rigid(head: number, args: readonly Value[], level: number, age: number, count = args.length): Node {
  const first = count > 3 ? rigid(MORE, args, level, age, count - 2) : count === 3 ? args[0] : NONE;
  return new Node(head, level, age, first, count > 1 ? args[count - 2] : NONE, count > 0 ? args[count - 1] : NONE);
}

export function unpack({ a, b, c }: Packed): Value[] {
  if (a === NONE) return b !== NONE ? [b, c] : c !== NONE ? [c] : [];
  if (typeof a === "number" || a.head !== MORE) return [a, b, c];
  const args = unpack(a);
  args.push(b, c);
  return args;
}

/** The same for generated code: an expression for each of `count` arguments, given those for `a`, `b` and `c`. */
export function unpackCode([a, b, c]: readonly string[], count: number): string[] {
  if (count <= 3) return [a, b, c].slice(3 - count);
  return [...unpackCode([`${a}.a`, `${a}.b`, `${a}.c`], count - 2), b, c];
}

/** The reverse. `node` gives the code that makes a rigid node. */
export function packCode(args: readonly string[], node: (head: number, packed: string[]) => string): string[] {
  if (args.length <= 3) return [...Array<string>(3 - args.length).fill(`${NONE}`), ...args];
  return [node(MORE, packCode(args.slice(0, -2), node)), ...args.slice(-2)];
}

/** Values for an interned term. Its variable `i` is at the place `i`, and its loose index `i` is `i` from the end. */
export class Environment extends Chain<Environment> {
  static readonly EMPTY = new Environment(undefined, NONE, 0);

  constructor(
    older: Environment | undefined,
    readonly value: Value,
    /** As for a node, over all the values. */
    readonly level: number,
  ) {
    super(older);
  }
}

/** A closure or a suspension. It keeps its environment where others have an argument. */
export function delayed(head: number, level: number, age: number, term: Term, environment: Environment): Node {
  return new Node(head, level, age, term, environment as unknown as Value, NONE);
}

export function environmentOf(node: Node): Environment {
  return node.b as unknown as Environment;
}
