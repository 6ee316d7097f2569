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

/** Makes each term once. */
export class Individuals {
  readonly all: Individual[] = [];
  private readonly byKey = new Map<string, Individual>();

  variable(index: number): Individual {
    return intern(this.all, this.byKey, `${index}`, (id) => ({ id, free: [index], index }));
  }

  apply(name: string, args: readonly Individual[] = []): Individual {
    return intern(this.all, this.byKey, keyOf(name, args), (id) => ({ id, free: freeIn(args), name, args }));
  }
}

/** Makes each formula once. */
export class Formulas {
  /** By id, so a pass in either direction replaces recursion. */
  readonly all: Formula[] = [];
  private readonly byKey = new Map<string, Formula>();

  constructor(readonly individuals: Individuals = new Individuals()) {}

  atom(name: string, args: readonly Individual[] = []): Formula {
    return this.intern(keyOf(name, args), { tag: "atom", name, args }, freeIn(args));
  }

  truth(value: boolean): Formula {
    return this.intern(String(value), value ? { tag: "true" } : { tag: "false" }, CLOSED);
  }

  binary(tag: Connective, left: Formula, right: Formula): Formula {
    return this.intern(`${tag} ${left.id} ${right.id}`, { tag, left, right }, freeIn([left, right]));
  }

  /** It binds the index 0 of `body`. */
  quantified(tag: Quantifier, body: Formula): Formula {
    const free = body.free.filter((index) => index > 0).map((index) => index - 1);
    return this.intern(`${tag} ${body.id}`, { tag, body }, free);
  }

  /** ¬A is A ⊃ ⊥. */
  not(formula: Formula): Formula {
    return this.binary("implies", formula, this.truth(false));
  }

  private intern(key: string, shape: Shape, free: readonly number[]): Formula {
    return intern(this.all, this.byKey, key, (id) => ({ id, free, ...shape }));
  }
}

function intern<T>(all: T[], byKey: Map<string, T>, key: string, make: (id: number) => T): T {
  let node = byKey.get(key);
  if (!node) {
    node = make(all.length);
    all.push(node);
    byKey.set(key, node);
  }
  return node;
}

function keyOf(name: string, args: readonly Individual[]): string {
  return `${args.map(({ id }) => id)}'${name}`;
}

function freeIn(parts: readonly Node[]): readonly number[] {
  const open = parts.filter(({ free }) => free.length > 0);
  if (open.length <= 1) return open[0]?.free ?? CLOSED;
  return [...new Set(open.flatMap(({ free }) => free))].sort((a, b) => a - b);
}
