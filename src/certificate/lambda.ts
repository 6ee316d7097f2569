/**
 * The checker's own λ-terms: untyped, β-normal, with de Bruijn indices. Types are terms too, so a hypothesis is one.
 *
 * - `constant`: one of the signature, by its place. `assumed`: a binder of a closed goal, which counts as a constant.
 * - `any`: a variable, which stands for any closed term. `parameter`: an eigenvariable.
 * - `lambda` has its body as its argument, and `pi` has its domain and a `lambda`.
 * - `list` groups terms. A *sequent* is the list of an atom and a list of hypotheses.
 */
export type Kind = "constant" | "assumed" | "bound" | "parameter" | "any" | "lambda" | "pi" | "list";

/** Equal terms are one object. */
export interface Term {
  readonly id: number;
  readonly kind: Kind;
  readonly head: number;
  readonly args: readonly Term[];
  /** One more than its greatest free index, variable and parameter; 0 if it has none. */
  readonly loose: number;
  readonly variables: number;
  readonly parameters: number;
}

/** What to put for a term under `depth` binders, given its new arguments. Nothing keeps its head. */
type Image = (term: Term, args: readonly Term[], depth: number) => Term | undefined;

export class Lambda {
  /** A measure of the work done. */
  steps = 0;
  private readonly byKey = new Map<string, Term>();

  make(kind: Kind, head: number, args: readonly Term[] = []): Term {
    let key = `${kind}${head}`;
    for (const arg of args) key += ` ${arg.id}`;
    this.steps += 1 + args.length;
    const known = this.byKey.get(key);
    if (known) return known;
    const most = (own: Kind, field: "loose" | "variables" | "parameters"): number =>
      args.reduce((count, arg) => Math.max(count, arg[field]), kind === own ? head + 1 : 0);
    const loose = Math.max(0, most("bound", "loose") - +(kind === "lambda"));
    const [variables, parameters] = [most("any", "variables"), most("parameter", "parameters")];
    const term = { id: this.byKey.size, kind, head, args, loose, variables, parameters };
    this.byKey.set(key, term);
    return term;
  }

  list(members: readonly Term[]): Term {
    return this.make("list", 0, members);
  }

  sequent(atom: Term, hypotheses: Iterable<Term>): Term {
    return this.list([atom, this.list([...new Set(hypotheses)])]);
  }

  /** `body` under so many λs. */
  abstract(body: Term, count = 1): Term {
    return count === 0 ? body : this.abstract(this.make("lambda", 0, [body]), count - 1);
  }

  /** The normal form of an application. */
  apply(term: Term, args: readonly Term[]): Term {
    if (args.length === 0) return term;
    if (term.kind !== "lambda") return this.make(term.kind, term.head, [...term.args, ...args]);
    const body = this.rewrite(term.args[0], hasLoose, ({ kind, head }, spine, depth) => {
      if (kind !== "bound" || head < depth) return undefined;
      return head === depth ? this.apply(this.shift(args[0], depth), spine) : this.make(kind, head - 1, spine);
    });
    return this.apply(body, args.slice(1));
  }

  shift(term: Term, by: number): Term {
    return this.rewrite(term, hasLoose, ({ kind, head }, args, depth) =>
      kind === "bound" && head >= depth ? this.make(kind, head + by, args) : undefined,
    );
  }

  /** Gives each variable another number. */
  rename(term: Term, number: (variable: number) => number): Term {
    return this.rewrite(term, hasVariables, ({ kind, head }, args) =>
      kind === "any" ? this.make(kind, number(head), args) : undefined,
    );
  }

  /** Rebuilds the parts that `isOpen` picks out, from the leaves up. */
  rewrite(term: Term, isOpen: (term: Term, depth: number) => boolean, image: Image, depth = 0): Term {
    if (!isOpen(term, depth)) return term;
    const args = term.args.map((arg) => this.rewrite(arg, isOpen, image, depth + +(term.kind === "lambda")));
    return image(term, args, depth) ?? this.make(term.kind, term.head, args);
  }
}

export function hasLoose({ loose }: Term, depth: number): boolean {
  return loose > depth;
}

export function hasVariables({ variables }: Term): boolean {
  return variables > 0;
}

/** Whether it has no variable and no parameter, so that it matches only itself. */
export function isFixed({ variables, parameters }: Term): boolean {
  return variables + parameters === 0;
}

/** Whether, besides, it is closed. */
export function isGround(term: Term): boolean {
  return isFixed(term) && term.loose === 0;
}

/** Numbers things from 0 in the order in which they are first met. */
export function numbering<T>(): (key: T) => number {
  const numbers = new Map<T, number>();
  return (key) => {
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) as number;
  };
}

/** The atom in which a type concludes. */
export function conclusionOf(type: Term): Term {
  let rest = type;
  while (rest.kind === "pi") rest = rest.args[1].args[0];
  return rest;
}
