import fc from "fast-check";
import { expect, test } from "vitest";
import { mentionedBinders } from "../../src/lf/dependency.js";
import { type Expr, lam, mentions, pi, root, TYPE } from "../../src/lf/expr.js";

test("one pass finds the binders that `mentions` finds one by one, shared parts included", () => {
  const choice = fc.tuple(fc.nat(3), fc.nat(), fc.nat(), fc.nat(5));
  fc.assert(
    fc.property(fc.array(choice, { minLength: 10, maxLength: 20 }), fc.array(fc.nat()), (choices, domains) => {
      const parts: Expr[] = [TYPE];
      const part = (n: number) => parts[n % parts.length];
      for (const [kind, a, b, index] of choices) {
        parts.push([root(index), root(index, [part(a), part(b)]), lam("", part(a)), pi("", part(a), part(b))][kind]);
      }
      const type = domains.reduce<Expr>((body, n) => pi("", part(n), body), parts[parts.length - 1]);
      const expected = new Set<number>();
      for (let rest = type, place = 0; rest.tag === "pi"; rest = rest.body, place++) {
        if (mentions(rest.body, 0)) expected.add(place);
      }
      expect(mentionedBinders(type)).toEqual(expected);
    }),
    { seed: 5, numRuns: 500 },
  );
});
