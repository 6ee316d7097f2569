import { expect, test } from "vitest";
import { lam } from "../../src/lf/expr.js";
import { instantiate, variablesOf } from "../../src/lf/variables.js";
import { ap, arithmetic, arrow, iterate, variable } from "./build.js";

const { nat, z, s, pair, fix, numeral } = arithmetic();
const [x, y, f] = [variable("X", nat), variable("Y", nat), variable("F", arrow(nat, nat))];

test("instantiate is simultaneous and hereditary", () => {
  const values = new Map([
    [x, ap(y)],
    [y, z],
    [f, lam("n", ap(fix, lam("m", ap(pair, ap(1), ap(0)))))],
  ]);
  expect(instantiate(ap(pair, ap(x), ap(y)), values)).toEqual(ap(pair, ap(y), z));
  expect(instantiate(lam("k", ap(f, ap(s, ap(0)))), values)).toEqual(
    lam("k", ap(fix, lam("m", ap(pair, ap(s, ap(1)), ap(0))))),
  );
});

test("instantiate keeps sharing, at any depth", () => {
  const values = new Map([[x, z]]);
  const ground = numeral(3);
  expect(instantiate(ground, values)).toBe(ground);
  const instance = instantiate(
    iterate(50_000, ap(x), (below) => ap(pair, below, below)),
    values,
  );
  expect(instance.tag === "root" && instance.args[0] === instance.args[1]).toBe(true);
  expect(variablesOf([instance])).toEqual([]);
});

test("variablesOf lists each variable once, from left to right", () => {
  expect(variablesOf([ap(pair, ap(f, ap(y)), ap(x)), ap(y)])).toEqual([f, y, x]);
});
