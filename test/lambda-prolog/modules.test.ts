import { expect, test } from "vitest";
import { Theory } from "../../src/index.js";
import { answers, errors, loaded, module, run } from "./helpers.js";

const P = "type p int -> o.";

test("accumulated clauses come first, and local constants stay apart", async () => {
  const theory = await loaded({
    "top.sig": P,
    "top.mod": "accumulate one, two.  type q int -> o.  q 3.  p X :- q X.",
    "one.sig": P,
    "one.mod": "type q int -> o.  q 1.  p X :- q X.",
    "two.sig": P,
    "two.mod": 'local q string -> o.  q "xy".  p N :- q S, N is size S.',
  });
  expect(await answers(theory, "p X")).toEqual(["X = 1", "X = 2", "X = 3"]);
  expect(await errors(() => run(theory, "q X"))).toEqual([
    "<query>:1:1: the constant q is local: the signature of top does not declare it",
  ]);
});

test.each(["depth-first", "tabled", "inverse"])(
  "imported clauses serve only the importer's, for %s",
  async (engine) => {
    const theory = await loaded({
      "top.sig": "type p, q, r int -> o.",
      "top.mod": "import one.  p 2.  q X :- p X.  r X :- q X.",
      "one.sig": P,
      "one.mod": "p 1.",
    });
    expect(await answers(theory, "p X", { engine })).toEqual(["X = 2"]);
    expect((await answers(theory, "r X", { engine })).sort()).toEqual(["X = 1", "X = 2"]);
  },
);

test("a module may redefine a built-in, and declare after use", async () => {
  const theory = await module(
    "kind list type.  type abs list -> list.  type z list.  type print list -> o.",
    "print (z @ z).  type @ list -> list -> list.  infix @ 3.",
  );
  expect(await answers(theory, "print X, Y = abs z")).toEqual(["X = z @ z, Y = abs z"]);
  expect(theory.declaration("abs").text()).toBe("type abs list -> list.");
});

test("a stream is a warning when it is loaded, and an error when it is reached", async () => {
  const theory = await module(P, 'p 1.\np 2 :- output std_out "a".\np 3 :- read _. % maslov: allow unsupported');
  expect(theory.warnings.map(({ code, line }) => [code, line])).toEqual([["unsupported", 3]]);
  expect(await answers(theory, "p 1")).toEqual(["yes"]);
  expect((await errors(() => run(theory, "p 2")))[0]).toMatch(/^top.mod:3:8: output is not supported/);
});

test.each([
  [{ "top.mod": "type c o.\ntype c o -> o." }, "top.mod:3:6: c has the type o -> o here, but o at top.mod:2"],
  [{ "top.mod": "type c i." }, 'top.mod:2:8: the kind i is not declared; declare it with "kind i type."'],
  [{ "top.mod": "type c list." }, "top.mod:2:8: list takes 1 argument, but has 0"],
  [{ "top.mod": "type true o." }, "top.mod:2:6: true is built in, and cannot be redefined"],
  [{ "top.mod": 'print "a".' }, "top.mod:2:1: print is built in, so no clause can conclude it"],
  [{ "top.mod": "infixl c 3." }, "top.mod:2:8: c has no declared type"],
  [{ "top.mod": "type c o.  infixl c 300." }, 'top.mod:2:21: expected a precedence from 0 to 255, but found "300"'],
  [{ "top.mod": "accumulate top." }, "top.mod:2:12: top.mod includes itself: top -> top"],
  [{ "top.mod": "accumulate gone." }, "top.mod:2:12: cannot read gone.mod: no such file"],
  [
    { "top.mod": "", "top.sig": "accum_sig a.", "a.sig": "accum_sig top." },
    "a.sig:2:11: top.sig includes itself: top -> a -> top",
  ],
  [{ "top.mod": "", "top.sig": "p." }, "top.sig:2:1: a signature holds only declarations; a clause goes in the module"],
  [{ "top.mod": "local p.", "top.sig": P }, "top.mod:2:7: p is in the signature of top, so it cannot be local"],
  [{ "top.mod": "", "top.sig": "exportdef c int." }, "top.sig:2:11: exportdef takes a predicate, which c is not"],
  [{ "top.mod": "exportdef p.", "top.sig": P }, "top.mod:2:11: p is exportdef here, but not in the signature of top"],
  [
    { "top.mod": "use_sig a.  type c o.\nc :- p 1 => c.", "a.sig": "exportdef p int -> o." },
    "top.mod:3:6: p is useonly in top, which therefore can have no clause for it",
  ],
  [
    { "top.mod": "accumulate a.\np 1.", "a.sig": "exportdef p int -> o.", "a.mod": "p 2." },
    "top.mod:3:1: p is exportdef in a, so no clause can be added to it here",
  ],
  [{ "top.mod": `p 1\n${P}`, "top.sig": P }, 'top.mod:3:1: expected a full stop, but found the keyword "type"'],
])("%j is refused", async (files, message) => expect(await errors(() => loaded(files))).toEqual([message]));

test("each faulty statement is reported, in order", async () => {
  const found = await errors(() => module(P, 'p "a".\np {.\ntype c j.\np 1.\np (.'));
  expect(found.map((line) => line.split(":")[1])).toEqual(["2", "3", "4", "6"]);
});

test("modules that double with each level meet a limit", async () => {
  const files = { "top.mod": "accumulate m0.", "m30.mod": "" };
  for (let i = 0; i < 30; i++) files[`m${i}.mod`] = `accumulate m${i + 1}, m${i + 1}.`;
  expect((await errors(() => loaded(files)))[0]).toMatch(/too many files/);
});

test("so do a long chain of modules, and a large one that is included again and again", async () => {
  const chain = { "top.mod": "accumulate m0." };
  for (let i = 0; i < 100; i++) chain[`m${i}.mod`] = `accumulate m${i + 1}.`;
  expect(await errors(() => loaded(chain))).toEqual(["m63.mod:2:12: files are included too deeply: the limit is 64"]);
  const repeated = { "top.mod": "accumulate m.\n".repeat(30), "m.mod": `% ${"x".repeat(100_000)}` };
  expect((await errors(() => loaded(repeated)))[0]).toMatch(
    /^top.mod:22:12: .* included again: the limit is 2,000,000/,
  );
});

test("a body counts towards the limit on steps once for each of its heads", { timeout: 60_000 }, async () => {
  const many = (atom, levels) => (levels === 0 ? atom : `(${many(atom, levels - 1)}, ${many(atom, levels - 1)})`);
  const clause = `${many("p 2", 11)} :- ${many("true", 11)}.`;
  expect((await errors(() => module(P, clause)))[0]).toMatch(/^top.mod:2:\d+: .* the limit is [\d,]+ steps/);
});

test("an expression that doubles by sharing meets a limit", async () => {
  const clauses = "d 0 E X :- X is E.  d N E X :- N > 0, M is N - 1, d M (E + E) X.";
  const theory = await module("type d int -> int -> int -> o.", clauses);
  expect(await answers(theory, "d 10 1 X")).toEqual(["X = 1024"]);
  expect((await theory.query("d 60 1 X").result()).stop.message).toMatch(/the limit is 2,000,000 operations/);
});

test("a .mod file that does not begin with module is still LF", async () => {
  const theory = new Theory();
  await theory.load({ file: "a.mod", text: "% module\nmodulus : type." });
  expect(theory.declaration("modulus").text()).toBe("modulus : type.");
});

test("a module is a theory by itself", async () => {
  await expect((await module(P)).load("a : type.")).rejects.toThrow(/loaded alone/);
});
