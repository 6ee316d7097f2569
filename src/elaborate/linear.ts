/** Reconstruction for the forms of `%use linear`, whose constants are in `lf/linear.ts`, and what it refuses. */
import { misuseIn } from "../kernel/linearity.js";
import { type Constant, type Expr, type LinearForm, mentions, type Pi, type Root, TYPE, target } from "../lf/expr.js";
import { isLinear, linearForm, linearFormOf } from "../lf/linear.js";
import type { Signature } from "../lf/signature.js";
import { childrenOf, fold } from "../lf/traverse.js";
import type { Abstraction, Application, Term } from "../syntax/ast.js";
import { SourceError } from "../syntax/location.js";
import type { Context } from "./context.js";
import type { Messages } from "./messages.js";
import type { Meter } from "./meter.js";
import type { FirstPhase, SecondPhase, Typed } from "./phases.js";
import type { Reducer } from "./reduce.js";
import { arrow, connected, resolved, type Shape, unifyShapes, unknownShape } from "./shape.js";
import { markedPi, markedRoot } from "./unknown.js";

const INDEXED = "a family that is indexed by a term of a linear type is not supported";

/** The form of `term`, if it has operands. `<T>` and `()` are constants like any other. */
export function writtenForm(term: Term): LinearForm | undefined {
  const form =
    term.tag === "application" && term.head.tag === "identifier" ? linearForm(term.head.constant) : undefined;
  return form === "<T>" || form === "()" ? undefined : form;
}

/** Its operands, with the domain of an arrow first. */
function operandsOf(term: Application): readonly Term[] {
  return writtenForm(term) === "o-" ? term.args.toReversed() : term.args;
}

function connective(signature: Signature, form: LinearForm): Constant {
  return signature.primitives.get(form) as Constant;
}

/** The first phase. */
export function approximateLinear(
  phase: FirstPhase,
  { signature, messages, meter }: { signature: Signature; messages: Messages; meter: Meter },
  term: Application,
): Shape {
  const form = writtenForm(term);
  const [first, second] = operandsOf(term);
  const [left, right] = [unknownShape(), unknownShape()];
  const joined = (by: "-o" | "&"): Shape => connected(connective(signature, by), left, right);
  switch (form) {
    case "-o":
    case "o-":
    case "&": {
      const sides = [first, second].map((side) => phase.classifier(side, side === second));
      let end = resolved(sides[1]);
      while (end.tag === "arrow") end = resolved(end.body);
      if (end.tag === "sort") throw new SourceError(term, `${form} cannot build a kind: ${INDEXED}`);
      return { tag: "sort", of: connected(connective(signature, form === "&" ? "&" : "-o"), sides[0], sides[1]) };
    }
    case "[^]":
      phase.check(first, arrow(left, right), "body");
      return joined("-o");
    case ",":
      phase.check(first, left, term.head);
      phase.check(second, right, term.head);
      return joined("&");
    default: {
      const [expected, found] = [joined(form === "^" ? "-o" : "&"), phase.infer(first)];
      if (!unifyShapes(expected, found, meter)) throw messages.shapes(first, term.head, expected, found);
      if (form === "^") phase.check(second, left, first);
      return form === "<fst>" ? left : right;
    }
  }
}

/** The second phase. The parts of an `expected` type go down to those of a pair or an abstraction. */
export function exactLinear(
  phase: SecondPhase,
  { signature, reducer }: { signature: Signature; reducer: Reducer },
  term: Application,
  context: Context,
  expected?: Expr,
): Typed {
  const form = writtenForm(term) as LinearForm;
  const [first, second] = operandsOf(term);
  const built = (by: LinearForm, ...args: Expr[]): Expr => markedRoot(connective(signature, by), args);
  const typed = (part: Term, type: Expr | undefined): Typed =>
    type ? { value: phase.check(part, type, context, "body"), type } : phase.infer(part, context);
  const [left, right] = (expected as Root | undefined)?.args ?? [];
  switch (form) {
    case "[^]": {
      const { value, type } = typed(first, expected && markedPi("", left, reducer.shift(right, 1)));
      const { domain, body } = type as Pi;
      if (mentions(body, 0)) throw new SourceError(first, "a type cannot mention a linear hypothesis");
      const sides = [domain, reducer.shift(body, -1)];
      return { value: built(form, ...sides, value), type: built("-o", ...sides) };
    }
    case ",": {
      const [one, other] = [typed(first, left), typed(second, right)];
      return {
        value: built(form, one.type, other.type, one.value, other.value),
        type: built("&", one.type, other.type),
      };
    }
    case "^":
    case "<fst>":
    case "<snd>": {
      const { value, type: whole } = phase.infer(first, context);
      const sides = (whole as Root).args;
      const spine = [...sides, value, ...(second ? [phase.check(second, sides[0], context, first)] : [])];
      const type = sides[form === "<fst>" ? 0 : 1];
      return { value: reducer.etaExpand(connective(signature, form), type, spine), type };
    }
    default: {
      const sides = [first, second].map((side) => phase.classifier(side, context));
      return { value: built(form === "&" ? "&" : "-o", ...sides), type: TYPE };
    }
  }
}

/** Refuses a kind, a clause or a goal in which a term could be linear. Unification knows nothing of such terms. */
export function admitIndices(classifier: Expr, written: Term): void {
  const refuse = (culprit: string): never => {
    throw new SourceError(written, `${culprit}: ${INDEXED}`);
  };
  const seen = new Map<Expr, void>();
  const enter = (index: Expr): readonly Expr[] => {
    const head = index.tag === "root" && typeof index.head === "object" ? index.head : undefined;
    if (linearFormOf(index)) refuse("an index has a linear term in it");
    if (head && isLinear(head.type)) refuse(`${head.name} has a linear type, and stands in an index`);
    return head?.tag === "constant" && head.definition ? [...childrenOf(index), head.definition] : childrenOf(index);
  };
  const isKind = target(classifier).tag === "type";
  const pending = [classifier];
  for (let type = pending.pop(); type; type = pending.pop()) {
    if (type.tag === "pi") {
      if (isLinear(type.domain) && (isKind || mentions(type.body, 0)))
        refuse(`${type.name || "an index"} has a linear type`);
      pending.push(type.domain, type.body);
    } else if (linearFormOf(type)) pending.push(...childrenOf(type));
    else for (const index of childrenOf(type)) fold(index, enter, () => {}, seen);
  }
}

/** Refuses a definition that drops or repeats a resource, at the binder if its name tells which that is. */
export function admitProof(proof: Expr, written: Term): void {
  const misuse = misuseIn(proof);
  if (!misuse) return;
  const binders = bindersIn(written).filter(({ name }) => name === misuse.binder.name);
  throw new SourceError(binders.length === 1 ? binders[0] : written, misuse.message);
}

function bindersIn(whole: Term): Abstraction[] {
  const binders: Abstraction[] = [];
  const pending = [whole];
  for (let term = pending.pop(); term; term = pending.pop()) {
    if (term.tag === "lam" && term.linear) binders.push(term);
    if (term.tag === "lam") pending.push(term.body);
    if (term.tag === "ascription") pending.push(term.term);
    if (term.tag === "application") pending.push(term.head, ...term.args);
  }
  return binders;
}
