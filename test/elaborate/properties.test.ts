import fc from "fast-check";
import { expect, test } from "vitest";
import { Elaborator } from "../../src/elaborate/index.js";
import type { Constant, Expr } from "../../src/lf/expr.js";
import { PRELUDE, theory } from "./load.js";

const TYPED_TERMS = `
tp : type. o : tp. => : tp -> tp -> tp. %infix right 5 =>.
exp : tp -> type. any : exp A. app : exp (A => B) -> exp A -> exp B. lam : (exp A -> exp B) -> exp (A => B).
%abbrev let : exp A -> (exp A -> exp B) -> exp B = [e] [f] app (lam f) e.
twice : exp (A => A) -> exp A -> exp A = [f] [e] app f (app f e).
step : exp A -> exp A -> type.`;

type Type = "o" | readonly [Type, Type];

const typeText = (type: Type): string => (type === "o" ? "o" : `(${typeText(type[0])} => ${typeText(type[1])})`);

/** A well-typed clause about intrinsically typed terms, with annotations, holes and free variables as `choices` says. */
function clause(choices: number[]): string {
  const rest = [...choices];
  const pick = <T>(options: T[]) => options[(rest.pop() ?? 0) % options.length];
  const someType = (): Type => pick<() => Type>([() => "o", () => "o", () => [someType(), someType()]])();
  let fresh = 0;

  const fn = ([domain, range]: readonly [Type, Type], scope: Type[]) => {
    const annotation = pick(["", ":exp _", `:exp ${typeText(domain)}`]);
    return `([x${scope.length}${annotation}] ${term(range, [...scope, domain])})`;
  };
  const term = (type: Type, scope: Type[]): string => {
    const other = someType();
    const variables = scope.map((_, level) => `x${level}`);
    return pick([
      () => variables.findLast((_, level) => typeText(scope[level]) === typeText(type)) ?? "any",
      () => pick(["_", `(F${fresh++} ${variables.join(" ")})`]),
      () => `(app ${term([other, type], scope)} ${term(other, scope)})`,
      () => (type === "o" ? "any" : `(lam ${fn(type, scope)})`),
      () => `(let ${term(other, scope)} ${fn([other, type], scope)})`,
      () => `(twice ${term([type, type], scope)} ${term(type, scope)})`,
      () => `(${term(type, scope)} : exp ${typeText(type)})`,
    ])();
  };
  const step = (scope: Type[]) => {
    const type = someType();
    return `step ${term(type, scope)} ${term(type, scope)}`;
  };
  const bound = someType();
  return `c : ${step([])} <- {x0 : exp ${typeText(bound)}} ${step([bound])}.`;
}

/** An expression without its hints, and with constants by place. */
function skeleton(expr: Expr | undefined): unknown {
  if (expr?.tag === "pi") return ["Π", skeleton(expr.domain), skeleton(expr.body)];
  if (expr?.tag === "lam") return ["λ", skeleton(expr.body)];
  if (expr?.tag !== "root") return expr?.tag;
  return [typeof expr.head === "number" ? expr.head : `c${(expr.head as Constant).id}`, ...expr.args.map(skeleton)];
}

const outline = ({ type, definition }: Constant) => [skeleton(type), skeleton(definition)];
const clauses = fc.array(fc.nat(1000), { maxLength: 70, size: "max" }).map(clause);

test("a reconstructed declaration passes the kernel, and its explicit text reads back to the same term", () => {
  const property = fc.property(clauses, (text) => {
    const { declare, signature, show } = theory(TYPED_TERMS);
    declare(text);
    const last = declare("d = c.");
    const copy = theory(signature.constants.map(show).join("\n")).signature;
    expect(copy.constants.map(outline)).toEqual(signature.constants.map(outline));

    const [again] = new Elaborator(signature, { explicit: true }).load({ file: "again", text: show(last) });
    expect(again.kind === "declaration" ? outline(again.constant) : again).toEqual(outline(last));
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

test("a damaged declaration is refused with a position, or passes the kernel", () => {
  const words = [
    ...'( ) [ ] { } : . = _ -> <- => type tp o exp app lam let twice x0 x1 F0 A %abbrev % "'.split(" "),
    "",
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...words)), { minLength: 1, maxLength: 2 });
  const outcomes = new Set<boolean>();
  const property = fc.property(clauses, edits, (text, changes) => {
    const tokens = text.match(/[\w=<>-]+|\S/g) ?? [""];
    for (const [place, word] of changes) tokens[place % tokens.length] = word;
    const diagnostics = theory(TYPED_TERMS).diagnostics(tokens.join(" "));
    for (const { line, excerpt } of diagnostics) expect([line, excerpt]).toEqual([1, expect.stringContaining("^")]);
    outcomes.add(diagnostics.length === 0);
  });
  fc.assert(property, { seed: 4, numRuns: 1000 });
  expect(outcomes.size).toBe(2);
});

test("ground data means the same with and without reconstruction", () => {
  const name = fc.constantFrom("x", "y", "outer", "unit", "z");
  const { term } = fc.letrec<{ term: string }>((tie) => ({
    term: fc.oneof(
      { maxDepth: 5 },
      name,
      fc.tuple(tie("term"), tie("term")).map(([fn, arg]) => `(app ${fn} ${arg})`),
      fc
        .tuple(fc.constantFrom("x", "y", "y:tm", "z:tm", "x:nat"), tie("term"))
        .map(([x, body]) => `(lam [${x}] ${body})`),
    ),
  }));
  const { items } = theory(`${PRELUDE} unit : tm. x : tm. y : tm. outer : tm.`);
  const read = (text: string) =>
    items(text).map((item) => (item.kind === "declaration" ? outline(item.constant) : item.kind));
  const property = fc.property(term, fc.constantFrom("", "{outer:tm}"), (text, binder) => {
    // Padding makes every application long enough for the short cut, and an ascription on each name rules it out.
    const padded = text.replaceAll("(app", `(app${" ".repeat(100)}`);
    const ascribed = text.replace(/(?<![[\w])(x|y|z|outer|unit)\b/g, "($1 : _)");
    expect(read(`- : ${binder} of ${padded} z.`)).toEqual(read(`- : ${binder} of ${ascribed} z.`));
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});
