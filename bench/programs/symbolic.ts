// Programs over terms: numerals, lists, formulas and binders.
import { dice, type Program, times } from "./program.js";

const NAT = "nat : type.  z : nat.  s : nat -> nat.";
const numeral = (n: number): string => `${"(s ".repeat(n)}z${")".repeat(n)}`;
const prologNumeral = (n: number): string => `${"s(".repeat(n)}z${")".repeat(n)}`;

export function fib(k: number): Program {
  return {
    lf: `${NAT}
      add : nat -> nat -> nat -> type.
      add/z : add z N N.
      add/s : add (s M) N (s K) <- add M N K.
      fib : nat -> nat -> type.  %tabled fib.
      fib/0 : fib z z.
      fib/1 : fib (s z) (s z).
      fib/s : fib (s (s N)) F <- fib N A <- fib (s N) B <- add A B F.`,
    goal: `fib ${numeral(k)} F`,
    answers: 1,
    prolog: `:- table fib/2.
      add(z, N, N).
      add(s(M), N, s(K)) :- add(M, N, K).
      fib(z, z).
      fib(s(z), s(z)).
      fib(s(s(N)), F) :- fib(N, A), fib(s(N), B), add(A, B, F).
      answer :- fib(${prologNumeral(k)}, _).`,
  };
}

/** A random formula of an odd number of tokens. `and` and `or` associate to the left, and `imp` to the right. */
export function parse(length: number): Program {
  const [letters, connectives] = [
    ["p", "q", "r"],
    ["and", "or", "imp"],
  ];
  const roll = dice(7);
  const tokens = times(length, (at) => `t${(at % 2 === 0 ? letters : connectives)[roll(3)]}`);
  return {
    lf: `token : type.  ${[...letters, ...connectives].map((name) => `t${name} : token.`).join("  ")}
      tokens : type.  nil : tokens.  ; : token -> tokens -> tokens.  %infix right 10 ;.
      o : type.  ${letters.map((name) => `${name} : o.`).join("  ")}
      ${connectives.map((name) => `${name} : o -> o -> o.`).join("  ")}
      letter : tokens -> tokens -> o -> type.
      conj : tokens -> tokens -> o -> type.  %tabled conj.
      disj : tokens -> tokens -> o -> type.  %tabled disj.
      impl : tokens -> tokens -> o -> type.
      ${letters.map((name) => `letter/${name} : letter (t${name} ; Out) Out ${name}.`).join("  ")}
      conj/and : conj In Out (and A B) <- conj In (tand ; Rest) A <- letter Rest Out B.
      conj/one : conj In Out A <- letter In Out A.
      disj/or : disj In Out (or A B) <- disj In (tor ; Rest) A <- conj Rest Out B.
      disj/one : disj In Out A <- conj In Out A.
      impl/imp : impl In Out (imp A B) <- disj In (timp ; Rest) A <- impl Rest Out B.
      impl/one : impl In Out A <- disj In Out A.`,
    goal: `impl (${[...tokens, "nil"].join(" ; ")}) nil A`,
    answers: 1,
    prolog: `:- table conj/3, disj/3.
      ${letters.map((name) => `letter([t${name}|Out], Out, ${name}).`).join("\n")}
      conj(In, Out, and(A, B)) :- conj(In, [tand|Rest], A), letter(Rest, Out, B).
      conj(In, Out, A) :- letter(In, Out, A).
      disj(In, Out, or(A, B)) :- disj(In, [tor|Rest], A), conj(Rest, Out, B).
      disj(In, Out, A) :- conj(In, Out, A).
      impl(In, Out, imp(A, B)) :- disj(In, [timp|Rest], A), impl(Rest, Out, B).
      impl(In, Out, A) :- disj(In, Out, A).
      answer :- impl([${tokens.join(",")}], [], _).`,
  };
}

/** Infers the type of a term, which `term` writes with the given syntax for a binder. */
function inference(term: (bind: (name: string) => string) => string): Program {
  return {
    lf: `tp : type.  one : tp.  arr : tp -> tp -> tp.
      tm : type.  unit : tm.  app : tm -> tm -> tm.  lam : (tm -> tm) -> tm.
      of : tm -> tp -> type.
      of/unit : of unit one.
      of/app : of (app M N) B <- of M (arr A B) <- of N A.
      of/lam : of (lam M) (arr A B) <- ({x} of x A -> of (M x) B).`,
    goal: `of ${term((name) => `[${name}]`)} T`,
    answers: 1,
    declarations: `kind tp, tm type.  type one tp.  type arr tp -> tp -> tp.
      type unit tm.  type app tm -> tm -> tm.  type lam (tm -> tm) -> tm.  type of tm -> tp -> o.`,
    lambdaProlog: `of unit one.
      of (app M N) B :- of M (arr A B), of N A.
      of (lam M) (arr A B) :- pi x\\ of x A => of (M x) B.
      main :- of ${term((name) => `${name}\\`)} _, print "1".`,
  };
}

/** The type of λx₀ … λxₙ. x₀ (x₁ (x₀ (x₂ … unit))). */
export function typing(binders: number): Program {
  return inference((bind) => {
    const lambdas = times(binders, (at) => `(lam (${bind(`x${at}`)} `);
    const calls = times(binders - 1, (at) => `(app x0 (app x${at + 1} `);
    return `${[...lambdas, ...calls].join("")}unit${"))".repeat(lambdas.length + calls.length)}`;
  });
}

/** The type of a program with about so many `nodes`: local functions, defined and called, nested at random. */
export function checker(nodes: number): Program {
  return inference((bind) => {
    const roll = dice(5);
    const expression = (size: number, depth: number): string => {
      if (size < 8) return depth === 0 ? "unit" : `(app f${roll(depth)} ${size < 4 ? "unit" : expression(1, depth)})`;
      const inBody = roll(size - 4);
      const definition = `(lam (${bind("x")} (app (lam (${bind("y")} ${expression(inBody, depth)})) x)))`;
      return `(app (lam (${bind(`f${depth}`)} ${expression(size - 4 - inBody, depth + 1)})) ${definition})`;
    };
    return expression(nodes / 1.6, 0);
  });
}

/** The normal form of a product of Church numerals, which has two nodes for each unit of that product. */
export function normalise(factors: readonly number[]): Program {
  const product = (bind: (name: string) => string): string => {
    const numeral = (n: number): string =>
      `(lam (${bind("f")} lam (${bind("x")} ${"(app f ".repeat(n)}x${")".repeat(n)})))`;
    return `(lam (${bind("g")} ${factors.reduce((inner, n) => `(app ${numeral(n)} ${inner})`, "g")}))`;
  };
  return {
    lf: `tm : type.  app : tm -> tm -> tm.  lam : (tm -> tm) -> tm.
      var : tm -> type.  head : tm -> tm -> type.  beta : tm -> tm -> tm -> type.
      nf : tm -> tm -> type.  parts : tm -> tm -> type.
      head/var : head X X <- var X.
      head/lam : head (lam M) (lam M).
      head/app : head (app M N) H <- head M F <- beta F N H.
      beta/var : beta X N (app X N) <- var X.
      beta/lam : beta (lam M) N H <- head (M N) H.
      beta/app : beta (app P Q) N (app (app P Q) N).
      nf/ : nf M V <- head M H <- parts H V.
      parts/var : parts X X <- var X.
      parts/lam : parts (lam M) (lam V) <- ({x} var x -> nf (M x) (V x)).
      parts/app : parts (app M N) (app U V) <- parts M U <- nf N V.`,
    goal: `nf ${product((name) => `[${name}]`)} V`,
    answers: 1,
    declarations: `kind tm type.  type app tm -> tm -> tm.  type lam (tm -> tm) -> tm.
      type free tm -> o.  type head, nf, parts tm -> tm -> o.  type beta tm -> tm -> tm -> o.`,
    lambdaProlog: `head X X :- free X.
      head (lam M) (lam M).
      head (app M N) H :- head M F, beta F N H.
      beta X N (app X N) :- free X.
      beta (lam M) N H :- head (M N) H.
      beta (app P Q) N (app (app P Q) N).
      nf M V :- head M H, parts H V.
      parts X X :- free X.
      parts (lam M) (lam V) :- pi x\\ free x => nf (M x) (V x).
      parts (app M N) (app U V) :- parts M U, nf N V.
      main :- nf ${product((name) => `${name}\\`)} _, print "1".`,
  };
}

/** Condensed detachment from two axioms, to a bounded height of proof. */
export function detachment(height: number, answers: number, variants: number): Program {
  return {
    lf: `${NAT}
      o : type.  => : o -> o -> o.  %infix right 10 =>.
      thm : nat -> o -> type.  %tabled thm.
      distribution : thm N ((A => B => C) => (A => B) => A => C).
      syllogism : thm N ((A => B) => (B => C) => A => C).
      detach : thm (s N) B <- thm N (A => B) <- thm N A.`,
    goal: `thm ${numeral(height)} A`,
    answers,
    variants,
    prolog: `:- set_prolog_flag(occurs_check, true).
      :- table thm/2.
      thm(_, ((A -> B -> C) -> (A -> B) -> A -> C)).
      thm(_, ((A -> B) -> (B -> C) -> A -> C)).
      thm(s(N), B) :- thm(N, Major), thm(N, A), Major = (A -> B).
      answer :- thm(${prologNumeral(height)}, _).`,
  };
}
