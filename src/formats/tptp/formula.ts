import { SizeError } from "../../lf/limit.js";
import { grouped } from "../../syntax/counts.js";

export type Connective = "and" | "or" | "implies" | "iff";
export type Quantifier = "forall" | "exists";

interface Node {
  readonly id: number;
  /** The de Bruijn indices of its free variables, in increasing order. */
  readonly free: readonly number[];
}

/** A symbol and its arguments. One name with two arities is two symbols. */
export interface Application {
  readonly name: string;
  readonly args: readonly Individual[];
}

/** A term. Equal terms are one object. */
export type Individual = Node & ({ readonly index: number } | Application);

/** Formulas that differ only in the names of bound variables are one object, and `id` exceeds the ids of its parts. */
export type Formula = Node & Shape;

type Shape =
  | ({ readonly tag: "atom" } & Application)
  | { readonly tag: "true" }
  | { readonly tag: "false" }
  | { readonly tag: Connective; readonly left: Formula; readonly right: Formula }
  | { readonly tag: Quantifier; readonly body: Formula };

/** The name of equality. No word of TPTP has a line break, even in quotes. */
export const EQUAL = "\n=";

const CLOSED: readonly number[] = [];

const MOST_NODES = 1_000_000;
/** Each node lists its free variables, so a nest of quantifiers takes quadratic room. This bounds the sum of the lists. */
const MOST_FREE = 10_000_000;

/** Makes each node once. */
class Nodes<T extends Node> {
  /** By id, so a pass in either direction replaces recursion. */
  readonly all: T[] = [];
  private readonly byKey = new Map<string, T>();
  private listed = 0;

  protected intern(key: string, make: (id: number) => T): T {
    const known = this.byKey.get(key);
    if (known) return known;
    const node = make(this.all.length);
    this.all.push(node);
    this.byKey.set(key, node);
    if (this.all.length > MOST_NODES)
      throw new SizeError(`there are too many subformulas or terms: the limit is ${grouped(MOST_NODES)}`);
    this.listed += node.free.length;
    if (this.listed <= MOST_FREE) return node;
    throw new SizeError(`the subformulas have too many free variables: the limit is ${grouped(MOST_FREE)} in all`);
  }
}

export class Individuals extends Nodes<Individual> {
  variable(index: number): Individual {
    return this.intern(`${index}`, (id) => ({ id, free: [index], index }));
  }

  apply(name: string, args: readonly Individual[] = []): Individual {
    return this.intern(keyOf(name, args), (id) => ({ id, free: freeIn(args), name, args }));
  }
}

export class Formulas extends Nodes<Formula> {
  constructor(readonly individuals: Individuals = new Individuals()) {
    super();
  }

  atom(name: string, args: readonly Individual[] = []): Formula {
    return this.formula(keyOf(name, args), { tag: "atom", name, args }, freeIn(args));
  }

  truth(value: boolean): Formula {
    return this.formula(String(value), value ? { tag: "true" } : { tag: "false" }, CLOSED);
  }

  binary(tag: Connective, left: Formula, right: Formula): Formula {
    return this.formula(`${tag} ${left.id} ${right.id}`, { tag, left, right }, freeIn([left, right]));
  }

  /** It binds the index 0 of `body`. */
  quantified(tag: Quantifier, body: Formula): Formula {
    const free = body.free.filter((index) => index > 0).map((index) => index - 1);
    return this.formula(`${tag} ${body.id}`, { tag, body }, free);
  }

  /** ¬A is A ⊃ ⊥. */
  not(formula: Formula): Formula {
    return this.binary("implies", formula, this.truth(false));
  }

  private formula(key: string, shape: Shape, free: readonly number[]): Formula {
    return this.intern(key, (id) => ({ id, free, ...shape }));
  }
}

function keyOf(name: string, args: readonly Individual[]): string {
  return `${args.map(({ id }) => id)}'${name}`;
}

function freeIn(parts: readonly Node[]): readonly number[] {
  const open = parts.filter(({ free }) => free.length > 0);
  if (open.length <= 1) return open[0]?.free ?? CLOSED;
  return [...new Set(open.flatMap(({ free }) => free))].sort((a, b) => a - b);
}
