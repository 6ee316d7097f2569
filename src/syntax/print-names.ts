import { type Constant, type Expr, familyOf, type Variable } from "../lf/expr.js";
import type { NamePreference, Signature } from "../lf/signature.js";

const CAPITALISED = /^(?:[A-Z]|_.)/u;

function preferenceFor(signature: Signature, type: Expr | undefined): NamePreference | undefined {
  const family = type && familyOf(type);
  return family && signature.namePreferences.get(family);
}

/** What to call a variable that must read back as a free one. */
export function freeHint(signature: Signature, hint: string, type: Expr): string {
  if (CAPITALISED.test(hint)) return hint;
  const preferred = preferenceFor(signature, type)?.free ?? "";
  if (CAPITALISED.test(preferred)) return preferred;
  return /^[a-z]/.test(hint) ? hint[0].toUpperCase() + hint.slice(1) : "X";
}

/** What to call a bound variable. Only the family of `type` matters. */
export function boundHint(signature: Signature, hint: string, type: Expr | undefined, fallback = "x"): string {
  if (hint !== "" && hint !== "_") return hint;
  const preference = preferenceFor(signature, type);
  return preference?.bound ?? preference?.free.toLowerCase() ?? fallback;
}

/** The names of the free variables of one answer: distinct, and the same wherever the answer is printed. */
export class Names {
  private readonly byVariable = new Map<Variable, string>();
  private readonly scope: Scope;

  /** The variables in `named`, such as a query's own, keep their names, and no other takes one of those. */
  constructor(
    private readonly signature: Signature,
    named: readonly Variable[] = [],
  ) {
    this.scope = new Scope((name) => signature.lookup(name) !== undefined);
    for (const variable of named) this.nameOf(variable);
  }

  nameOf(variable: Variable): string {
    let name = this.byVariable.get(variable);
    if (name === undefined) {
      name = this.scope.bind(freeHint(this.signature, variable.name, variable.type));
      this.byVariable.set(variable, name);
    }
    return name;
  }

  /** Sets aside a name like `hint`, which nothing else printed with these names will take. */
  reserve(hint: string): string {
    return this.scope.bind(hint);
  }

  has(name: string): boolean {
    return this.scope.has(name);
  }
}

/** A stack of distinct names. A hint that is taken gets a number: `x`, `x1`, `x2`. */
export class Scope {
  private readonly entries: { readonly name: string; readonly stem: string; readonly next: number }[] = [];
  private readonly uses = new Map<string, number>();
  /** For each stem, a number below which all are taken; it keeps deep nests of binders linear. */
  private readonly next = new Map<string, number>();

  constructor(private readonly isReserved: (name: string) => boolean) {}

  has(name: string): boolean {
    return (this.uses.get(name) ?? 0) > 0 || this.isReserved(name);
  }

  /** Pushes a fresh name like `hint`. */
  bind(hint: string): string {
    if (!this.has(hint)) return this.push(hint);
    const stem = hint.startsWith('"') ? "x" : hint.replace(/(?<=\D)\d+$/, "");
    let number = this.next.get(stem) ?? 1;
    while (this.has(stem + number)) number++;
    const name = this.push(stem + number, stem);
    this.next.set(stem, number + 1);
    return name;
  }

  /** Pushes `name` as it is. */
  push(name: string, stem = ""): string {
    this.entries.push({ name, stem, next: this.next.get(stem) ?? 1 });
    this.uses.set(name, (this.uses.get(name) ?? 0) + 1);
    return name;
  }

  pop(): void {
    const entry = this.entries.pop();
    if (!entry) return;
    this.uses.set(entry.name, (this.uses.get(entry.name) ?? 1) - 1);
    this.next.set(entry.stem, entry.next);
  }

  /** The name of a de Bruijn index. */
  at(index: number): string | undefined {
    return this.entries[this.entries.length - 1 - index]?.name;
  }
}

/** A name that means `constant` alone: its own or, if that is shadowed, one with its place, such as `nat#3`. */
export function explicitName(constant: Constant, signature: Signature): string {
  const visible = signature.lookup(constant.name);
  if (visible === constant || visible === undefined || constant.name === "_") return constant.name;
  let name = `${constant.name.startsWith('"') ? "c" : constant.name}#${constant.id}`;
  while (signature.lookup(name)) name += "#";
  return name;
}

/** The inverse of `explicitName`. */
export function explicitConstant(name: string, signature: Signature): Constant | undefined {
  const visible = signature.lookup(name);
  if (visible) return visible;
  const place = /#(\d+)#*$/.exec(name);
  const shadowed = place && signature.has(Number(place[1])) ? signature.constant(Number(place[1])) : undefined;
  return shadowed && explicitName(shadowed, signature) === name ? shadowed : undefined;
}
