import fc from "fast-check";
import { expect, test } from "vitest";
import { Elaborator } from "../../src/elaborate/index.js";
import { type Constant, type Expr, lam, pi, root } from "../../src/lf/expr.js";
import { Signature } from "../../src/lf/signature.js";
import { printConstant, printDeclaration } from "../../src/syntax/print.js";

const PRELUDE = `
t : type. x : t. X : t. "a b" : t. f : t -> t. bind : (t -> t) -> t.
+ : t -> t -> t. %infix left 5 +.     ; : t -> t -> t. %infix right 5 ;.
== : t -> t -> t. %infix none 5 ==.   @ : t -> t -> t -> t. %infix left 7 @.
~ : t -> t. %prefix 5 ~.   ? : t -> t. %prefix 8 ?.   ! : t -> t. %postfix 5 !.   !! : t -> t. %postfix 3 !!.
p : t -> type. mark : p A -> t. any : {a:t} p a.`;

function load(text: string, signature = new Signature(), explicit = false) {
  const items = [...new Elaborator(signature, { explicit }).load({ file: "test.elf", text })];
  expect(
    items.filter(({ kind }) => kind === "diagnostic"),
    text,
  ).toEqual([]);
  return signature;
}

/** Declares a constant of a well-formed type that `choices` picks out. */
function declareRandom(signature: Signature, choices: number[]) {
  const rest = [...choices];
  const pick = <T>(options: T[]) => options[(rest.pop() ?? 0) % options.length];
  const ap = (name: string, ...args: Expr[]) => root(signature.lookup(name) as Constant, args);
  const hint = () => pick(["", "x", "y", "y1", "X", "Y", "+"]);
  const term = (bound: number[]): Expr => {
    const inner = () => term(bound);
    const marked = (index: Expr) => ap("mark", index, ap("any", index));
    return pick([
      () => (bound.length > 0 ? root(pick(bound)) : ap("x")),
      () => ap(pick(["x", "X", '"a b"'])),
      () => ap(pick(["f", "~", "?", "!", "!!"]), inner()),
      () => ap(pick(["+", ";", "=="]), inner(), inner()),
      () => ap("@", inner(), inner(), inner()),
      () => ap("bind", lam(hint(), term([0, ...bound.map((index) => index + 1)]))),
      () => marked(inner()),
    ])();
  };
  const type = (bound: number[], depth: number): Expr => {
    const under = bound.map((index) => index + 1);
    if (depth === 0) return ap("p", term(bound));
    if (pick([true, false])) return pi(hint(), ap("t"), type([0, ...under], depth - 1));
    return pi("", type(bound, pick([0, 1])), type(under, depth - 1));
  };
  return signature.declare({ name: "c", type: type([], pick([0, 1, 2, 3])), implicit: 0 });
}

/** An expression without its hints, and with constants by place. */
function skeleton(expr: Expr) {
  if (expr.tag === "root")
    return [typeof expr.head === "number" ? expr.head : `c${(expr.head as Constant).id}`, ...expr.args.map(skeleton)];
  if (expr.tag === "pi") return ["Π", skeleton(expr.domain), skeleton(expr.body)];
  return expr.tag === "lam" ? ["λ", skeleton(expr.body)] : "type";
}

const lastType = (signature: Signature) => skeleton(signature.constants[signature.constants.length - 1].type);
const choices = fc.array(fc.nat(1000), { maxLength: 60, size: "max" });

test("a printed declaration reads back as the same type", () => {
  const property = fc.property(choices, (picks) => {
    const signature = load(PRELUDE);
    const constant = declareRandom(signature, picks);
    expect(lastType(load(printConstant(constant, signature), signature))).toEqual(skeleton(constant.type));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("explicit text reads back, alone or in its signature, even with constants shadowed", () => {
  const property = fc.property(choices, (picks) => {
    const signature = load(PRELUDE);
    const constant = declareRandom(signature, picks);
    load("x : t. f : type.", signature);
    const whole = signature.constants.map((one) => printConstant(one, signature, { explicit: true }));
    expect(load(whole.join("\n")).constants.map(({ type }) => skeleton(type))).toEqual(
      signature.constants.map(({ type }) => skeleton(type)),
    );
    const again = `again : ${printDeclaration(constant, signature, { explicit: true })}.`;
    expect(lastType(load(again, signature, true))).toEqual(skeleton(constant.type));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
