import { ARROW, resolved, type SimpleType, type TypeVariable } from "../../lf/simple-type.js";

/** Prints types that share the names of their variables. Past `room` symbols, it writes `…`. */
export class TypePrinter {
  private readonly names = new Map<TypeVariable, string>();

  constructor(private room = Number.POSITIVE_INFINITY) {}

  text(type: SimpleType, place: "whole" | "domain" | "argument" = "whole"): string {
    const known = resolved(type);
    if (this.room-- <= 0) return "…";
    if (known.tag === "unknown") return this.nameOf(known, place === "whole");
    const { head, args } = known;
    if (args.length === 0) return head.name;
    const text =
      head === ARROW
        ? `${this.text(args[0], "domain")} -> ${this.text(args[1])}`
        : [head.name, ...args.map((arg) => this.text(arg, "argument"))].join(" ");
    return place === "argument" || (place === "domain" && head === ARROW) ? `(${text})` : text;
  }

  private nameOf(variable: TypeVariable, isWhole: boolean): string {
    const choices = variable.among?.map(({ name }) => name).join(" or ");
    if (choices) return isWhole ? choices : `(${choices})`;
    const { size } = this.names;
    const name = this.names.get(variable) ?? String.fromCharCode(65 + (size % 26)) + (size < 26 ? "" : size);
    this.names.set(variable, name);
    return name;
  }
}
