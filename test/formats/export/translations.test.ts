import fc from "fast-check";
import { expect, test } from "vitest";
import { ConstantNames } from "../../../src/formats/export/names.js";
import { InputError, Theory, UsageError } from "../../../src/index.js";
import { TYPE } from "../../../src/lf/expr.js";
import { Signature } from "../../../src/lf/signature.js";
import { APPEND, TERMS } from "./signatures.js";

async function exported(source, options = {}) {
  const theory = new Theory();
  const { queries } = await theory.load({ file: "a.elf", text: source });
  const files = theory.export({ to: "lambda-prolog", queries, ...options });
  return files.map(({ text }) => text.replace(/\s+/g, " ").replaceAll("lf_", "")).join("");
}

test("any identifiers, shadowed ones too, get valid, distinct and reversible names", () => {
  const piece = fc.oneof(fc.constantFrom("_", "_v2", "_2e_", ".", "a", "'", "/*", "%"), fc.string({ unit: "binary" }));
  const identifier = fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join(""));
  const decoded = (name) =>
    name.slice(3).replace(/_([0-9a-f]*)_|_v\d+$/g, (_, code) => {
      if (code === undefined) return "";
      return code === "" ? "_" : String.fromCodePoint(Number.parseInt(code, 16));
    });
  const property = fc.property(fc.array(identifier), (identifiers) => {
    const signature = new Signature();
    for (const name of [...identifiers, ...identifiers]) signature.declare({ name, type: TYPE, implicit: 0 });
    const names = new ConstantNames(signature);
    for (const constant of signature.constants) {
      expect(names.of(constant)).toMatch(/^lf_[\w/'-]*$/);
      expect(names.constant(names.of(constant))).toBe(constant);
      expect(decoded(names.of(constant))).toBe(constant.name);
    }
  });
  fc.assert(property, { seed: 9 });
});

test("the optimised translation has a predicate and a type for each family", async () => {
  const text = await exported(APPEND);
  expect(text).toContain("type append ty_list -> ty_list -> ty_list -> ty_append -> prop.");
  expect(text).toContain("append nil L L (app-nil L).");
  expect(text).toContain("append (cons X L1) L2 (cons X L3) (app-cons L1 L2 L3 X D) :- append L1 L2 L3 D.");
});

test("the direct translation types every variable", async () => {
  const text = await exported(APPEND, { naive: true });
  expect(text).toContain("type append lfobj -> lfobj -> lfobj -> lftype.");
  expect(text).toContain("hastype (app-nil L) (append nil L L) :- hastype L list.");
  expect(text).toContain(
    ":- hastype D (append L1 L2 L3), hastype L1 list, hastype L2 list, hastype L3 list, hastype X nat.",
  );
});

test.each([
  ["{F:tm -> tm} p (lam F)", []],
  ["{F:tm -> tm -> tm} p (lam [x] lam [y] F y x)", []],
  ["{X:tm} p c <- p X", []],
  ["{F:tm -> tm} p c <- ({x:tm} p (F x))", []],
  ["{F:tm -> tm} p (F c)", ["F"]],
  ["{F:tm -> tm -> tm} p (lam [x] F x x)", ["F"]],
  ["{F:tm -> tm} {X:tm} p (app (lam F) (F X))", ["X"]],
  ["{F:tm -> tm} {X:tm} p (app X (F X))", ["F"]],
  ["{X:tm} p (first c X)", ["X"]],
])("in %s the variables that need a typing goal are %j", async (type, variables) => {
  const text = await exported(`${TERMS} first = [x:tm] [y:tm] app x x. rule : ${type}.`);
  expect(Array.from(text.matchAll(/typed (\w+) \(/g), ([, name]) => name)).toEqual(variables);
});

test("premises are solved in Twelf's order, under their parameters and hypotheses", async () => {
  const text = await exported(`${TERMS} rule : p (lam F) <- p c <- ({x:tm} ({y:tm} p y -> p (app x y)) -> p (F x)).`);
  expect(text).toMatch(
    /:- p c D_\d, \(pi (x\d)\\ tm \1 => \(pi (x\d)\\ \(pi Y\\ pi (\w+)\\ \(p \(app \1 Y\) \(\2 Y \3\) :- p Y \3\)\) => p \(F \1\) \(D \1 \2\)\)\)\./,
  );
});

test("Teyjus gets a signature and a module with nothing of Elpi's", async () => {
  const theory = new Theory();
  await theory.load(`${TERMS} rule : {F:tm -> tm} p (lam [x] F c).`);
  const [sig, mod] = theory.export({ to: "lambda-prolog", dialect: "teyjus", module: "terms", queries: ["p X"] });
  expect([sig.extension, mod.extension]).toEqual(["sig", "mod"]);
  expect(sig.text).toMatch(/^sig terms\.$.*^type query_1 ty_tm -> ty_p -> o\.$/ms);
  expect(mod.text).toMatch(
    /^module terms\.$.*^lf_p \(lf_lam \(x\d\\ F lf_c\)\).*^query_1 X Proof :- lf_p X Proof\.$/ms,
  );
  expect(sig.text + mod.text).not.toMatch(/prop|equate|typed|print/);
});

test("Prolog tables the families with rules, or the declared ones, and has the occurs check", async () => {
  const text = await exported(`${APPEND} %tabled append. none : type.`, { to: "prolog" });
  expect(text).toContain(":- set_prolog_flag(occurs_check, true).");
  expect(text).toContain("append(cons(X, L1), L2, cons(X, L3)) :- append(L1, L2, L3).");
  expect(text.match(/:- (table|dynamic) \S+/g)).toEqual([
    ":- table nat/0.",
    ":- table list/0.",
    ":- table append/3.",
    ":- dynamic none/0.",
  ]);
  const declared = await exported(`${APPEND} %tabled append.`, { to: "prolog", table: "declared" });
  expect(declared.match(/:- table \S+/g)).toEqual([":- table append/3."]);
});

test("Prolog refuses each clause and query that is not Horn, by name and position", async () => {
  const source = `${TERMS}\n  hypo : p c <- (p c -> p c).\nbinds : p (lam [x] x).\nfine : p c.\n%query * * {x:tm} p x.`;
  const error = await exported(source, { to: "prolog" }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.diagnostics.map(({ line, message }) => `${line} ${message.split(" is not")[0]}`)).toEqual([
    "1 lam",
    "2 hypo",
    "3 binds",
    "5 the query",
  ]);
  expect(error.diagnostics[1]).toMatchObject({ file: "a.elf", column: 3 });
});

test("definitions that unfold to a huge tree are refused by name", async () => {
  const doubling = Array.from({ length: 40 }, (_, n) => `d${n + 1} = app d${n} d${n}.`).join(" ");
  await expect(exported(`${TERMS} d0 = c. ${doubling} huge : p d40.`)).rejects.toThrow(/huge is too large to export/);
});

test.each([
  { to: "cobol" },
  { dialect: "lisp" },
  { to: "prolog", naive: true },
  { to: "prolog", dialect: "elpi" },
  { table: "all" },
  { dialect: "teyjus", module: "a. b" },
  { dialect: "teyjus", module: "type" },
  { maxAnswers: -1 },
])("the options %j are refused", async (options) => {
  await expect(exported(APPEND, options)).rejects.toThrow(UsageError);
});
