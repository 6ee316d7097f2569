import { expect, test } from "vitest";
import { Theory } from "../../src/index.js";

const SIGNATURE = `
  nat : type.  z : nat.  s : nat -> nat.
  fin : nat -> type.  fz : fin (s N).  fs : fin N -> fin (s N).
  eq : fin N -> fin N -> type.  refl : eq I I.
  nonempty : nat -> type.  ne : eq (I : fin N) I -> nonempty N.
  above : type.  above/ : above <- nonempty z.
  witnessed : type.  witnessed/ : witnessed <- eq (fz : fin (s z)) I.
  stream : type.  cons : nat -> stream -> stream.
  same : stream -> stream -> type.  same/ : same S S.
  flows : type.  flows/ : flows <- same S S.
  any : nat -> type.  any/ : any N.  counts : type.  counts/ : counts <- any N <- witnessed.
  exp : type.  app : exp -> exp -> exp.  lam : (exp -> exp) -> exp.
  term : exp -> type.  term/ : term E.  binds : type.  binds/ : binds <- term E.`;

test.each([
  ["nonempty z", ["fin z"]],
  ["above", ["fin z"]],
  ["flows", ["stream"]],
  ["nonempty N", ["nat", expect.stringMatching(/^fin [A-Z]/)]],
  ["eq (_ : fin z) _", ["fin z"]],
  ["witnessed", []],
  ["counts", []],
  ["binds", []],
])("with no proof asked for, %s is open in %j", async (goal, types) => {
  const theory = new Theory();
  await theory.load(SIGNATURE);
  for (const engine of ["inverse", "tabled", "depth-first"] as const) {
    const [answer] = (await theory.query(goal, { engine }).result()).answers();
    const open = answer.free.map(({ type }) => type);
    expect(open, engine).toEqual(types);
    expect(answer.proof).toBeUndefined();
  }
});
