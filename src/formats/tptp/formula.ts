export type Connective = "and" | "or" | "implies" | "iff";

/** A propositional formula. Equal formulas are one object, and `id` exceeds the ids of its parts. */
export type Formula = { readonly id: number } & Shape;

type Shape =
  | { readonly tag: "atom"; readonly name: string }
  | { readonly tag: "true" }
  | { readonly tag: "false" }
  | { readonly tag: Connective; readonly left: Formula; readonly right: Formula };

/** Makes each formula once. */
export class Formulas {
  /** By id, so a pass in either direction replaces recursion. */
  readonly all: Formula[] = [];
  private readonly byKey = new Map<string, Formula>();

  atom(name: string): Formula {
    return this.intern(`'${name}`, { tag: "atom", name });
  }

  truth(value: boolean): Formula {
    return this.intern(String(value), value ? { tag: "true" } : { tag: "false" });
  }

  binary(tag: Connective, left: Formula, right: Formula): Formula {
    return this.intern(`${tag} ${left.id} ${right.id}`, { tag, left, right });
  }

  /** ¬A is A ⊃ ⊥. */
  not(formula: Formula): Formula {
    return this.binary("implies", formula, this.truth(false));
  }

  private intern(key: string, shape: Shape): Formula {
    const known = this.byKey.get(key);
    if (known) return known;
    const formula = { id: this.all.length, ...shape };
    this.all.push(formula);
    this.byKey.set(key, formula);
    return formula;
  }
}
