/** Both phases of reconstruction for the constants that take a type, whose kinds are in `lf/primitive.ts`. */
import { type Constant, type Expr, TYPE } from "../lf/expr.js";
import { isSchematic, isValueSort } from "../lf/primitive.js";
import type { Identifier, Term } from "../syntax/ast.js";
import { SourceError } from "../syntax/location.js";
import type { Context } from "./context.js";
import type { Environment } from "./environment.js";
import { counted } from "./messages.js";
import type { FirstPhase, SecondPhase, Typed } from "./phases.js";
import { arrow, resolved, type Shape, unknownShape } from "./shape.js";
import { markedPi, markedRoot } from "./unknown.js";

type BuiltInHead = Identifier & { readonly constant: Constant };

export function isBuiltInHead(term: Term): term is BuiltInHead {
  return term.tag === "identifier" && term.constant !== undefined && isSchematic(term.constant);
}

const USAGES: Readonly<Record<string, string>> = {
  not: "not (a X)",
  count: "count N (a X)",
  sum: "sum S X (a X)",
  min: "min M X (a X)",
  max: "max M X (a X)",
};

export class BuiltIns {
  /** For each occurrence, the shape of its operands, or of the result of an aggregate. */
  private readonly shapes = new Map<Term, Shape>();

  constructor(private readonly environment: Environment) {}

  approximate(phase: FirstPhase, head: BuiltInHead, written: readonly Term[]): Shape {
    const { constant } = head;
    const { primitive = "" } = constant;
    const args = this.operands(head, written);
    if (primitive === "evident") return written.length > 0 ? phase.classifier(written[0], false) : unknownShape();

    const isNumeric = primitive === "count" || primitive === "sum";
    const shape = isNumeric ? (this.environment.signature.primitives.get("rational") as Constant) : unknownShape();
    this.shapes.set(head, shape);
    if (primitive in USAGES) {
      const atom = args[args.length - 1];
      let inner = phase.classifier(atom, false);
      const domains: Shape[] = [];
      for (let rest = atom; inner.tag === "arrow"; inner = inner.body) {
        if (rest.tag !== "pi")
          throw new SourceError(atom, `${head.name} takes one atom; give these premises a rule of their own`);
        domains.push(inner.domain);
        rest = rest.body;
      }
      if (args.length === 3)
        phase.check(
          args[1],
          domains.reduceRight<Shape>((body, domain) => arrow(domain, body), shape),
          head,
        );
      if (args.length > 1) phase.check(args[0], shape, head);
    } else {
      // A literal takes its meaning from the type that is expected, so the other side goes first.
      const isLiteral = args[0].tag === "identifier" && this.environment.signature.literals.named(args[0].name);
      for (const arg of isLiteral ? args.toReversed() : args) phase.check(arg, shape, head);
    }
    return { tag: "sort", of: constant };
  }

  /** The atom, or for `evident` the proof of `expected`. */
  exact(phase: SecondPhase, head: BuiltInHead, written: readonly Term[], context: Context, expected?: Expr): Typed {
    const { constant } = head;
    const { primitive = "" } = constant;
    const args = this.operands(head, written);
    if (primitive === "evident") {
      const type = written.length > 0 ? phase.classifier(written[0], context) : expected;
      if (!type) throw new SourceError(head, `cannot infer what ${head.name} proves; add a type annotation`);
      return { value: markedRoot(constant, [type]), type };
    }
    const atom = (...spine: Expr[]): Typed => ({ value: markedRoot(constant, spine), type: TYPE });
    if (primitive === "not") return atom(phase.classifier(args[0], context));

    const shape = resolved(this.shapes.get(head) as Shape);
    const isOrdered = shape.tag === "constant" && isValueSort(shape);
    const type = phase.typeOfShape(shape, context, args[0]);
    if (!isOrdered && primitive !== "==" && primitive !== "!=") {
      const found = shape.tag === "constant" ? `terms of type ${shape.name}` : "functions";
      throw new SourceError(head, `${head.name} works on numbers and on strings, but is given ${found}`);
    }
    const first = phase.check(args[0], type, context, head);
    if (!(primitive in USAGES)) return atom(type, first, phase.check(args[1], type, context, head));

    const inner = phase.classifier(args[args.length - 1], context);
    if (primitive === "count") return atom(first, inner);
    const overLocals = (rest: Expr): Expr =>
      rest.tag === "pi" ? markedPi(rest.name, rest.domain, overLocals(rest.body)) : type;
    const fn = overLocals(inner);
    return atom(type, fn, first, phase.check(args[1], fn, context, head), inner);
  }

  /** Explicit text has the types too, which are found again like any others. */
  private operands({ constant, name, ...span }: BuiltInHead, written: readonly Term[]): readonly Term[] {
    const args = written.slice(constant.implicit - this.environment.omitted(constant));
    const usage = USAGES[constant.primitive ?? ""];
    const takes = constant.primitive === "evident" ? 0 : usage ? usage.split(" ").length - 2 : 2;
    if (args.length === takes) return args;
    const hint = usage ? `; its atom goes in parentheses, as in ${usage}` : "";
    throw new SourceError(span, `${name} takes ${counted(takes)}, but is given ${args.length}${hint}`);
  }
}
