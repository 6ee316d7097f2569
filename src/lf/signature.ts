import { type Constant, familyOf } from "./expr.js";
import type { Fact } from "./fact.js";
import { NameTable } from "./names.js";

export type Fixity =
  | { readonly kind: "infix"; readonly associativity: "left" | "right" | "none"; readonly precedence: number }
  | { readonly kind: "prefix" | "postfix"; readonly precedence: number };

/** From `%name`: what to call free variables and bound variables of a family's types. */
export interface NamePreference {
  readonly free: string;
  readonly bound?: string;
}

/** The constants declared so far, in order, with what the directives said about them. It only grows. */
export class Signature {
  readonly constants: Constant[] = [];
  readonly fixities = new Map<Constant, Fixity>();
  readonly namePreferences = new Map<Constant, NamePreference>();
  readonly tabled = new Set<Constant>();
  readonly deterministic = new Set<Constant>();
  /** The definitions made by `%abbrev`, which are expanded wherever they are used. */
  readonly abbreviations = new Set<Constant>();
  private readonly byName = new NameTable();
  private readonly byFamily = new Map<Constant, Constant[]>();

  /** Adds a constant, which shadows any earlier one of its name. An undefined object is a clause of its family. */
  declare(declaration: Omit<Constant, "tag" | "id">): Constant {
    const { name, type, implicit, definition, position } = declaration;
    const constant: Constant = {
      tag: "constant",
      id: this.constants.length,
      name,
      type,
      implicit,
      definition,
      position,
    };
    this.constants.push(constant);
    this.byName.add(name, 0, name.length);
    if (!definition) this.addClause(constant);
    return constant;
  }

  /** The same for a fact of `family`, which must have the next id. */
  declareFact(fact: Fact, family: Constant): void {
    this.constants.push(fact);
    this.byName.add(fact.text, fact.start, fact.end);
    this.addTo(family, fact);
  }

  /** Lets search use an object. Only `%clause` does this for a defined one. */
  addClause(constant: Constant): void {
    const family = familyOf(constant.type);
    if (family) this.addTo(family, constant);
  }

  private addTo(family: Constant, constant: Constant): void {
    const clauses = this.byFamily.get(family);
    if (clauses) clauses.push(constant);
    else this.byFamily.set(family, [constant]);
  }

  lookup(name: string): Constant | undefined {
    const id = this.idOf(name, 0, name.length);
    return id < 0 ? undefined : this.constants[id];
  }

  /** The id of the constant that `lookup` finds for a part of `text`, or -1. */
  idOf(text: string, start: number, end: number): number {
    return this.byName.get(text, start, end);
  }

  /** The clauses that conclude in `family`, in order of declaration. */
  clausesOf(family: Constant): readonly Constant[] {
    return this.byFamily.get(family) ?? [];
  }
}
