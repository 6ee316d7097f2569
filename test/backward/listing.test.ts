import { expect, test } from "vitest";
import { showClauses } from "../../src/backward/index.js";
import { load, NAT } from "./harness.js";

const { signature } = load(`${NAT} void : type. tm : type. lam : (tm -> tm) -> tm. size : tm -> nat -> type.
  size/lam : size (lam E) (s N) <- ({x} ({M} size x M <- add z z M) -> size (E x) N).`);
const stage = (name, family) => showClauses(name, signature, signature.lookup(family));

test("clauses are a head equation and then goals", () => {
  expect(stage("clauses", "size")).toMatchInlineSnapshot(`
    "% size
    size/lam : Λα. ∃E N. size (lam E) (s N) ≐ α ∧ (∀x. (Λα. ∃M. size x M ≐ α ∧ add z z M) ⊃ size (E x) N)"
  `);
});

test("code takes first occurrences without unification", () => {
  expect(stage("code", "add")).toMatchInlineSnapshot(`
    "% add
    add/z:
      allocate      N
      get_value     A1, z
      get_variable  A2, N
      get_value     A3, N
      proceed
    add/s:
      allocate      M N K
      get_structure A1, s M
        get_variable  A1.1, M
      get_variable  A2, N
      get_structure A3, s K
        get_variable  A3.1, K
      call          add M N K
      proceed"
  `);
  expect(stage("code", "size")).toMatchInlineSnapshot(`
    "% size
    size/lam:
      allocate      E N
      get_structure A1, lam E
        get_variable  A1.1, E
      get_structure A2, s N
        get_variable  A2.1, N
      scope
        parameter     x
        assume        size:
          allocate      M
          get_value     A1, x
          get_variable  A2, M
          call          add z z M
          proceed
        call          size (E x) N
      proceed"
  `);
});

test("the completion has one case for each clause", () => {
  expect(stage("completion", "add")).toMatchInlineSnapshot(`
    "∀α1 α2 α3. add α1 α2 α3 ↔
        (∃N. α1 ≐ z ∧ α2 ≐ N ∧ α3 ≐ N)
      ∨ (∃M N K. α1 ≐ s M ∧ α2 ≐ N ∧ α3 ≐ s K ∧ add M N K)"
  `);
  expect(stage("completion", "void")).toBe("void ↔ ⊥");
});

test("without a family, every family is listed", () => {
  expect(showClauses("clauses", signature).match(/^% \S+/gm)).toEqual(["% nat", "% add", "% void", "% tm", "% size"]);
});
