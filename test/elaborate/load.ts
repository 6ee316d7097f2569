import { expect } from "vitest";
import { Elaborator } from "../../src/elaborate/index.js";
import type { Item } from "../../src/elaborate/item.js";
import { Kernel } from "../../src/kernel/index.js";
import type { Constant } from "../../src/lf/expr.js";
import { Signature } from "../../src/lf/signature.js";
import { printConstant } from "../../src/syntax/print.js";

export const PRELUDE = `
nat : type. %name nat N. z : nat. s : nat -> nat. pair : nat -> nat -> nat.
eq : nat -> nat -> type. refl : eq N N. even : nat -> type.
vec : nat -> type. nil : vec z. cons : vec N -> vec (s N). full : vec N -> type.
tm : type. app : tm -> tm -> tm. lam : (tm -> tm) -> tm. of : tm -> nat -> type.`;

/** A signature that has read `prelude`. The kernel checks whatever is declared in it. */
export function theory(prelude = PRELUDE) {
  const signature = new Signature();
  const elaborator = new Elaborator(signature);
  const kernel = new Kernel();

  const items = (text: string): Item[] => {
    const all = [...elaborator.load({ file: "test.elf", text })];
    for (const item of all) if (item.kind === "declaration") kernel.checkDeclaration(item.constant);
    return all;
  };
  const diagnostics = (text: string) =>
    items(text).flatMap((item) => (item.kind === "diagnostic" ? item.diagnostic : []));
  const errors = (text: string) => diagnostics(text).map(({ line, column, message }) => `${line}:${column} ${message}`);
  /** The last constant of a text that has no errors. */
  const declare = (text: string): Constant => {
    expect(errors(text), text).toEqual([]);
    return signature.constants[signature.constants.length - 1];
  };
  const show = (constant: Constant) => printConstant(constant, signature, { explicit: true });

  declare(prelude);
  return { signature, elaborator, kernel, items, diagnostics, errors, declare, show };
}

export const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");
