import fc from "fast-check";
import { expect, test } from "vitest";
import { NameTable } from "../../src/lf/names.js";

const name = fc.string({ unit: fc.constantFrom("a", "š", "0", "1", "9"), maxLength: 5 });

test("a name is found at its last place, whatever text surrounds it", () => {
  fc.assert(
    fc.property(fc.array(name, { maxLength: 600, size: "max" }), fc.array(name), (added, others) => {
      const table = new NameTable();
      for (const one of added) table.add(`1${one}2`, 1, 1 + one.length);
      const asked = [...added, ...others];
      expect(asked.map((one) => table.get(one, 0, one.length))).toEqual(asked.map((one) => added.lastIndexOf(one)));
    }),
    { seed: 1, numRuns: 50 },
  );
});
