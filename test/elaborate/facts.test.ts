import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { FactReader } from "../../src/elaborate/facts.js";
import { Fact } from "../../src/lf/fact.js";
import { lines, PRELUDE, theory } from "./load.js";

const DATA = `${PRELUDE}
a : nat. b : nat. "q r" : nat. t : tm. p : type. two = s (s z). %abbrev one = s z. same = eq.
dep : {n:nat} vec n -> type. hidden : vec N -> type. abs : (tm -> tm) -> type. v : vec z.`;

const name = fc.constantFrom("a", "b", "c", "t", "f", "X", '"q r"', '"q\\u0020r"', "nat", "eq", "é𝒜", "_", "type");
const family = fc.constantFrom(..."nat tm p eq even of vec dep hidden abs same a s c type".split(" "));
const argument = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom("a", "b", "z", "t", '"q r"') },
  { weight: 1, arbitrary: name },
  { weight: 1, arbitrary: fc.constantFrom(..."two one v nil s -> <- = : ( ) (a) a.b %name \x01 %.".split(" ")) },
);
const gap = fc.constantFrom(" ", " ", "\n", "\r\n", "\r", "\t", " % a.\n", " %{ 𝒜 }% ", "\u00a0");
const declaration = fc
  .tuple(name, family, fc.array(argument, { maxLength: 3 }), gap, fc.constantFrom(".", ".", ".", " .", ""))
  .map(([name, family, args, gap, stop]) => [name, ":", family, ...args].join(gap) + stop);
const statement = fc.oneof(
  { weight: 4, arbitrary: declaration },
  {
    weight: 4,
    arbitrary: fc.tuple(name, fc.constantFrom("nat", "tm", "eq a b", "of t a")).map((parts) => `${parts.join(":")}.`),
  },
  {
    weight: 1,
    arbitrary: fc.constantFrom("%infix left 1 eq.", "%postfix 1 a.", "%prefix 1 even.", "%solve a : p.", "a = z."),
  },
);
const source = fc.array(fc.tuple(statement, gap), { maxLength: 8 }).map((parts) => parts.flat().join(""));

/** All that loading says, and all that it leaves in the signature. */
function outcome(texts: string[]) {
  const { items, signature, show } = theory(DATA);
  const said = texts.flatMap(items).map((item) => {
    if (item.kind !== "declaration") return item.kind === "diagnostic" ? item : item.kind;
    const { tag, id, name, implicit, position } = item.constant;
    return { tag, id, name, implicit, position, text: show(item.constant) };
  });
  const left = signature.constants.map((constant) => [
    signature.lookup(constant.name)?.id,
    signature.clausesOf(constant).map(({ id }) => id),
  ]);
  return { said, left };
}

test("reading facts from their tokens changes nothing", () => {
  fc.assert(
    fc.property(fc.array(source, { minLength: 1, maxLength: 2 }), (texts) => {
      const disabled = vi.spyOn(FactReader.prototype, "read").mockReturnValue(undefined);
      const ordinary = outcome(texts);
      disabled.mockRestore();
      expect(outcome(texts)).toEqual(ordinary);
    }),
    { seed: 1, numRuns: 600 },
  );
});

test("a caller that asks for fewer items gets the same signature and diagnostics", () => {
  const load = (text: string, factsPerItem: number) => {
    const { elaborator, signature, show } = theory(DATA);
    const items = [...elaborator.load({ file: "test.elf", text }, undefined, factsPerItem)];
    return [items.filter(({ kind }) => kind === "diagnostic"), signature.constants.map(show)];
  };
  fc.assert(
    fc.property(source, (text) => void expect(load(text, 3)).toEqual(load(text, 1))),
    { seed: 2, numRuns: 150 },
  );
});

test("many facts keep their names, types and positions", () => {
  const count = 20_000;
  const { declare, signature, show } = theory();
  declare(lines(count, (i) => `n${i} : nat. e${i} : eq n${i} n${i >> 1}.`));
  for (let i = count - 1; i >= 0; i -= 97) {
    const fact = signature.lookup(`e${i}`) as Fact;
    expect(fact).toBeInstanceOf(Fact);
    expect(show(fact)).toBe(`e${i} : eq n${i} n${i >> 1}.`);
    expect(fact.position).toEqual({ file: "test.elf", line: i + 1, column: `n${i} : nat. `.length + 1 });
    expect(fact.type).toBe(fact.type);
  }
  expect(signature.constants.map(({ id }) => id)).toEqual([...Array(signature.size).keys()]);
  expect(signature.constants.at(-1)).toBe(signature.lookup(`e${count - 1}`));
  expect(signature.lookup(`e${count}`)).toBeUndefined();
});
