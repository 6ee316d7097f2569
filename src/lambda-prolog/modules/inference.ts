/** Type inference for one clause or goal. A variable has one type throughout; each occurrence of a constant has its own. */
import {
  arrow,
  arrowParts,
  constructed,
  instanceOf,
  resolved,
  type SimpleType,
  type TypeSolver,
  type TypeVariable,
  typeVariable,
} from "../../lf/simple-type.js";
import { printable, SourceError } from "../../syntax/location.js";
import { TypePrinter } from "../syntax/print-type.js";
import type { Written } from "../syntax/terms.js";
import { pervasives } from "./pervasives.js";

const LONGEST_QUOTE = 60;
const LARGEST_TYPE_SHOWN = 80;

/** Makes `term` a formula, or throws. An overloaded operator that nothing decides works on integers. */
export function checkFormula(term: Written, role: "clause" | "goal", source: string, solver: TypeSolver): void {
  const overloaded: TypeVariable[] = [];
  const [o, int, string] = (["o", "int", "string"] as const).map((name) => pervasives().sort(name));

  function quoted({ start, end }: Written): string {
    const text = printable(source.slice(start, Math.min(end, start + LONGEST_QUOTE)).replace(/\s+/g, " "));
    // A span leaves out the brackets around its first and last parts.
    const balance = text.split("(").length - text.split(")").length;
    if (end - start > LONGEST_QUOTE) return `${text}…`;
    return "(".repeat(Math.max(0, -balance)) + text + ")".repeat(Math.max(0, balance));
  }

  function mismatch(part: Written, actual: SimpleType, wanted: SimpleType, asker: string): SourceError {
    const types = new TypePrinter(LARGEST_TYPE_SHOWN);
    const [expected, found] = [types.text(wanted), types.text(actual)];
    const isShort = arrowParts(actual) && resolved(wanted).tag !== "unknown" && !arrowParts(wanted);
    const hint = isShort && part.tag !== "abstraction" ? "; is an argument missing?" : "";
    return new SourceError(part, `${asker} ${expected}, but ${quoted(part)} has the type ${found}${hint}`);
  }

  function infer(part: Written): SimpleType {
    switch (part.tag) {
      case "literal":
        return typeof part.value === "string" ? string : int;
      case "variable":
        return part.variable.type;
      case "constant":
        if (part.types[0]?.among) overloaded.push(part.types[0]);
        return instanceOf(part.constant.type, part.constant.variables, part.types);
      case "abstraction":
        return arrow(part.variable.type, infer(part.body));
      case "annotation": {
        const type = infer(part.term);
        if (solver.unify(part.type, type)) return type;
        throw mismatch(part.term, type, part.type, "the annotation says");
      }
      case "application":
        return applied(part.head, part.args);
    }
  }

  function applied(head: Written, args: readonly Written[]): SimpleType {
    let type = infer(head);
    for (let at = 0; at < args.length; at++) {
      const parts = arrowParts(type) ?? [typeVariable(), typeVariable()];
      if (!arrowParts(type) && !solver.unify(type, arrow(parts[0], parts[1]))) {
        const count = at === 0 ? "no arguments" : at === 1 ? "1 argument" : `${at} arguments`;
        throw new SourceError(args[at], `${nameOf(head)} takes ${count}, but has ${args.length}`);
      }
      const actual = infer(args[at]);
      if (!solver.unify(parts[0], actual)) throw mismatch(args[at], actual, parts[0], `${nameOf(head)} expects`);
      type = parts[1];
    }
    return type;
  }

  function nameOf(head: Written): string {
    if (head.tag === "application" && head.head.tag === "constant" && head.head.constant === pervasives().real)
      return quoted(head);
    return head.tag !== "constant" ? quoted(head) : head.constant.name === "," ? '","' : head.constant.name;
  }

  const type = infer(term);
  if (!solver.unify(o, type)) throw mismatch(term, type, o, `a ${role} must have the type`);
  for (const variable of overloaded) {
    const open = resolved(variable);
    if (open.tag === "unknown" && open.among) open.value = constructed(open.among[0]);
  }
}
