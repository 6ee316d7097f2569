import { type Constant, type Expr, type Head, mentions, type Root } from "../../lf/expr.js";
import { linearFormOf } from "../../lf/linear.js";
import type { Signature } from "../../lf/signature.js";
import { shift, substitute } from "../../lf/substitute.js";
import { fold } from "../../lf/traverse.js";
import { variablesOf } from "../../lf/variables.js";
import { Names, PRINT_LIMIT, PrintLimitError, type PrintOptions, printExpr, printedSize } from "../../syntax/print.js";
import { boundHint, Scope } from "../../syntax/print-names.js";
import { argumentsAsWritten, withBindersOf, withParameterNames } from "./hints.js";
import { asFunction, unchained } from "./linear.js";

/** A proof as plain data. A subproof that is used twice is one object. */
export interface Derivation {
  /** The constant, hypothesis or free variable that concludes it. */
  readonly rule: string;
  readonly judgement: string;
  /** The parameters and hypotheses that come into scope here, for the judgement and everything above it. */
  readonly assumptions: readonly Assumption[];
  /** In the order of the rule's arguments. Arguments that the rule's type depends on are terms, not premises. */
  readonly premises: readonly Derivation[];
}

export interface Assumption {
  readonly name: string;
  readonly type: string;
  /** Present if it has to be used exactly once. */
  readonly linear?: true;
}

export interface DerivationOptions extends Pick<PrintOptions, "explicit" | "limit" | "names"> {
  /** Puts premises in the order in which their rule was written, which `<-` makes the reverse of its arguments'. */
  readonly asWritten?: boolean;
}

interface Context {
  readonly names: readonly string[];
  readonly types: readonly Expr[];
  readonly subproofs: Map<Expr, Subproof>;
}

/** Γ ⊢ λΔ. `body` : ΠΔ. `judgement`, where `context` is Γ, Δ and Γ has `outer` entries. */
interface Subproof {
  readonly context: Context;
  readonly outer: number;
  /** The places in Δ of its linear hypotheses. */
  readonly linear?: readonly number[];
  readonly body: Root;
  readonly judgement: Expr;
}

/** The derivation that a well-typed `proof` of `type` stands for. The limit is on all its judgements together. */
export function derivationOf(
  proof: Expr,
  type: Expr,
  signature: Signature,
  options: DerivationOptions = {},
): Derivation {
  const { explicit = false, limit = PRINT_LIMIT, names = new Names(signature) } = options;
  for (const variable of variablesOf([type, proof])) names.nameOf(variable);
  const empty: Context = { names: [], types: [], subproofs: new Map() };

  const sizes = new Map<Expr, number>();
  let total = 0;
  const charge = (expr: Expr, depth: number): void => {
    total += depth + printedSize(expr, explicit, sizes);
    if (total > limit) throw new PrintLimitError(limit);
  };

  const subproofOf = (term: Expr, classifier: Expr, around: Context): Subproof => {
    const outer = term.loose + classifier.loose === 0 ? empty : around;
    const subproof = outer.subproofs.get(term) ?? enter(term, classifier, outer, signature, names);
    outer.subproofs.set(term, subproof);
    return subproof;
  };

  // All of it is measured before any is printed, so that a refusal is quick.
  const premises = new Map<Subproof, Subproof[]>();
  const whole = subproofOf(proof, withBindersOf(proof, type), empty);
  const pending = [whole];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (premises.has(next)) continue;
    const { context, outer, judgement } = next;
    for (const shown of [judgement, ...context.types.slice(outer)]) charge(shown, context.names.length);
    const above = premisesOf(next, options.asWritten ? signature.writtenOrders : undefined).map(([term, classifier]) =>
      subproofOf(term, classifier, context),
    );
    premises.set(next, above);
    for (const premise of above) pending.push(premise);
  }

  const print = (expr: Expr, context: readonly string[]): string =>
    printExpr(expr, signature, { explicit, limit, names, context });
  const nameOf = (head: Head, context: Context): string =>
    typeof head === "number"
      ? context.names[context.names.length - 1 - head]
      : head.tag === "variable"
        ? names.nameOf(head)
        : head.name;
  return fold<Subproof, Derivation>(
    whole,
    (subproof) => premises.get(subproof) ?? [],
    ({ context, outer, linear, body, judgement }, above) => ({
      rule: nameOf(unchained(body).first.head, context),
      judgement: print(judgement, context.names),
      assumptions: context.names.slice(outer).map((name, at) => ({
        name,
        type: print(context.types[outer + at], context.names.slice(0, outer + at)),
        ...(linear?.includes(at) && { linear: true as const }),
      })),
      premises: above,
    }),
  );
}

/** Goes under the λs of a proof, giving each assumption a name of its own. */
function enter(term: Expr, type: Expr, outer: Context, signature: Signature, taken: Names): Subproof {
  if (term.tag === "root" && linearFormOf(term) !== "[^]")
    return { context: outer, outer: outer.names.length, body: term, judgement: type };
  const scope = new Scope((name) => taken.has(name));
  const names = outer.names.map((name) => scope.push(name));
  const types = [...outer.types];
  const linear: number[] = [];
  let [body, judgement]: Expr[] = [term, type];
  for (;;) {
    const [fn, product] = asFunction(body, judgement);
    if (fn.tag !== "lam" || product.tag !== "pi") break;
    if (fn !== body) linear.push(types.length - outer.types.length);
    const hint = product.name || fn.name;
    names.push(scope.bind(boundHint(signature, hint, product.domain, mentions(product.body, 0) ? "x" : "u")));
    types.push(product.domain);
    [body, judgement] = [fn.body, product.body];
  }
  if (body.tag !== "root") throw new Error("a derivation was asked of a proof that is not well typed");
  return { context: { names, types, subproofs: new Map() }, outer: outer.names.length, linear, body, judgement };
}

/** The arguments on which nothing depends, each with its type. */
function premisesOf(
  { context: { types }, body, judgement }: Subproof,
  orders?: ReadonlyMap<Constant, readonly number[]>,
): [Expr, Expr][] {
  const { first, added } = unchained(body);
  const { head } = first;
  const rule = typeof head === "number" ? shift(types[types.length - 1 - head], head + 1) : head.type;
  const args = first === body && !linearFormOf(body) ? argumentsAsWritten(rule, body.args, judgement) : first.args;
  const premises = new Map<number, [Expr, Expr]>();
  const before: Expr[] = [];
  for (let rest = rule; rest.tag === "pi"; rest = rest.body) {
    const arg = args[before.length];
    if (!mentions(rest.body, 0)) {
      premises.set(before.length, [arg, substitute(withParameterNames(rest.domain, before), before)]);
    }
    before.push(arg);
  }
  for (const [at, premise] of added.entries()) if (premise) premises.set(before.length + at, premise);
  const isConstant = typeof head === "object" && head.tag === "constant";
  const written = (isConstant && orders?.get(head)?.map((place) => place + head.implicit)) || [];
  return [...new Set([...written, ...premises.keys()])].flatMap((place) => {
    const premise = premises.get(place);
    return premise ? [premise] : [];
  });
}

/** The judgement with its assumptions: `x:exp, u:of x T ⊢ of (s x) nat`. */
export function sequentOf({ assumptions, judgement }: Derivation): string {
  return assumptions.length === 0 ? judgement : `${assumptionsOf(assumptions)} ⊢ ${judgement}`;
}

function assumptionsOf(assumptions: readonly Assumption[]): string {
  return assumptions.map(({ name, type, linear }) => `${name}${linear ? "^" : ":"}${type}`).join(", ");
}

/** Each derivation within `whole` once, after its premises. */
export function stepsOf(whole: Derivation): Derivation[] {
  const steps: Derivation[] = [];
  fold<Derivation, number>(
    whole,
    (step) => step.premises,
    (step) => steps.push(step),
  );
  return steps;
}

/** Numbers from 1, premises first, for the derivations that are used more than once and have premises. */
export function lemmasOf(whole: Derivation): Map<Derivation, number> {
  const steps = stepsOf(whole);
  const uses = new Map<Derivation, number>();
  for (const { premises } of steps) for (const premise of premises) uses.set(premise, (uses.get(premise) ?? 0) + 1);
  const lemmas = steps.filter((step) => step.premises.length > 0 && (uses.get(step) ?? 0) > 1);
  return new Map(lemmas.map((lemma, at) => [lemma, at + 1]));
}
