import type { Constant } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";

/**
 * Any text as letters, digits and `- / ' _`, which λProlog allows inside a name. `_` is doubled, and any other
 * character is its code point between two `_`, so that no two texts meet.
 */
export function escaped(name: string): string {
  return name.replace(/[^A-Za-z0-9/'-]/gu, (character) =>
    character === "_" ? "__" : `_${character.codePointAt(0)?.toString(16)}_`,
  );
}

/**
 * The names of a signature's constants in an exported program. The prefix keeps them apart from the keywords and
 * built-ins of every target, and `_v2`, `_v3`, … tell a constant from those that it shadows.
 */
export class ConstantNames {
  private readonly constants: readonly Constant[];
  private readonly stems: string[] = [];
  private readonly byName = new Map<string, Constant>();

  constructor(signature: Signature) {
    const versions = new Map<string, number>();
    for (const constant of signature.constants) {
      const version = (versions.get(constant.name) ?? 0) + 1;
      versions.set(constant.name, version);
      this.stems.push(escaped(constant.name) + (version > 1 ? `_v${version}` : ""));
    }
    this.constants = signature.constants;
  }

  /** The name of an object, or of a family's predicate. */
  of(constant: Constant): string {
    return `lf_${this.stems[constant.id]}`;
  }

  /** The name of the simple type of a family's objects. */
  typeOf(family: Constant): string {
    return `ty_${this.stems[family.id]}`;
  }

  /** The inverse of `of`. */
  constant(name: string): Constant | undefined {
    if (this.byName.size === 0) for (const one of this.constants) this.byName.set(this.of(one), one);
    return this.byName.get(name);
  }
}

/** The names of one clause's variables: distinct, and like their hints where the targets allow it. */
export class VariableNames {
  private readonly taken = new Map<string, number>();

  fresh(hint: string): string {
    const letters = /[A-Za-z][A-Za-z0-9]*/.exec(hint)?.[0] ?? "X";
    const stem = letters[0].toUpperCase() + letters.slice(1);
    const count = (this.taken.get(stem) ?? 0) + 1;
    this.taken.set(stem, count);
    return count === 1 ? stem : `${stem}_${count}`;
  }
}
