import { type Connective, type Constant, type Expr, familyOf, type LinearForm, pi, type Root } from "./expr.js";
import { constantAt } from "./primitive.js";
import { shift } from "./substitute.js";

/*
 * `%use linear` adds no kind of expression. Its connectives and their proofs are constants that take types:
 *
 *     -o &  : type -> type -> type           <T>   : type
 *     [^]   : {A} {B} (A -> B) -> A -o B     ()    : <T>
 *     ^     : {A} {B} A -o B -> A -> B       <fst> : {A} {B} A & B -> A
 *     ,     : {A} {B} A -> B -> A & B        <snd> : {A} {B} A & B -> B
 *
 * So a linear proof is an LF term that passes one more test, that of kernel/linearity.ts. Where the result of `^`,
 * `<fst>` or `<snd>` is a function, its arguments follow in the same spine.
 */

/** How many arguments each takes, the types included. `o-` is only a way to write `-o`. */
export const LINEAR_ARITIES: Readonly<Record<LinearForm, number>> = {
  "-o": 2,
  "o-": 2,
  "&": 2,
  "<T>": 0,
  "[^]": 3,
  "^": 4,
  ",": 4,
  "<fst>": 3,
  "<snd>": 3,
  "()": 0,
};

export function linearForm(constant: Constant | undefined): LinearForm | undefined {
  const primitive = constant?.primitive;
  return primitive && primitive in LINEAR_ARITIES ? (primitive as LinearForm) : undefined;
}

/** The connective or the proof form at the head of `expr`. */
export function linearFormOf(expr: Expr): LinearForm | undefined {
  return linearForm(constantAt(expr));
}

export function connectiveOf(type: Expr): Connective | undefined {
  const form = linearFormOf(type);
  return form === "-o" || form === "&" || form === "<T>" ? form : undefined;
}

/** Whether a type or a kind has a linear connective, outside the arguments of its atoms. */
export function isLinear(type: Expr): boolean {
  let rest = type;
  for (; rest.tag === "pi"; rest = rest.body) if (isLinear(rest.domain)) return true;
  return connectiveOf(rest) !== undefined;
}

/**
 * The plain types that a type comes to if resources are free: it is their conjunction. They serve the analyses that
 * ask what a clause needs and concludes, and not how often.
 *
 *     p -o q & r      gives      p -> q      p -> r
 */
export function plainParts(type: Expr): readonly Expr[] {
  if (!isLinear(type)) return [type];
  if (type.tag === "pi") return plainParts(type.body).map(assuming(type.name, plainParts(type.domain)));
  const { args } = type as Root;
  if (connectiveOf(type) !== "-o") return conjunctsOf(type, []).flatMap(plainParts);
  return plainParts(shift(args[1], 1)).map(assuming("", plainParts(args[0])));
}

/** Adds to `found` the sides of a nest of `&` and `<T>`. */
function conjunctsOf(type: Expr, found: Expr[]): Expr[] {
  const connective = connectiveOf(type);
  if (connective === "&") for (const side of (type as Root).args) conjunctsOf(side, found);
  else if (connective !== "<T>") found.push(type);
  return found;
}

/** Puts a Π for each of `domains` in the place of the one binder over `body`. Only a plain one can be mentioned. */
function assuming(name: string, domains: readonly Expr[]): (body: Expr) => Expr {
  return (body) =>
    domains.reduceRight((inner, domain, at) => pi(name, shift(domain, at), inner), shift(body, domains.length - 1, 1));
}

/** The families in which a clause concludes. Under `&` they may be several, and `<T>` has none. */
export function familiesOf(type: Expr): Constant[] {
  return [...new Set(plainParts(type).flatMap((part) => familyOf(part) ?? []))];
}
