import { describe, expect, test } from "vitest";
import { inverse, VARIANTS } from "./harness.js";

const PRELUDE = "i : type. a : i. f : i -> i. p : i -> type. r : i -> i -> type. q : type.";

describe.each(VARIANTS)("over $loop, magic $magic", (variant) => {
  test.each([
    ["a goal with variables keeps its binders", "c : p a.", "{x : i} p Y", ["a"]],
    ["a goal with variables keeps its hypotheses", "c : r a Y.", "p X -> r X Y", ["a, _0"]],
    ["a proof is replayed through a term that is no pattern", "c : r X (H a). d : q <- r X X.", "q", [""]],
    ["so it is where the term is the answer", "c : p (F a).", "p X", ["(_0 a)"]],
    ["a hypothesis's variable may project its parameter", "", "{x : i} r (F x) (F x) -> r x x", ["[x0] x0"]],
    ["so it may in a premise", "c : q <- ({x : i} r (F x) a -> r (f x) a).", "q", [""]],
    ["a hypothesis's variable may drop its parameter", "", "{x : i} p (F x) -> p a", ["[x0] a"]],
    ["so it may in a premise", "c : q <- ({x : i} p (F x) -> p a).", "q", [""]],
  ])("%s", (_, clauses, query, answers) => {
    expect(inverse(`${PRELUDE} ${clauses}`, query, variant)).toMatchObject({ complete: true, answers });
  });
});
