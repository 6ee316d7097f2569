import type { Term } from "./ast.js";

/** The places of a type's arguments in the order of the text, if that is not their own: `C <- A <- B` gives 1, 0. */
export function writtenOrder(type: Term): number[] | undefined {
  const starts: number[] = [];
  for (let rest: Term | undefined = type; rest; ) {
    const [domain, body]: readonly (Term | undefined)[] =
      rest.tag === "arrow" || rest.tag === "pi" ? [rest.domain, rest.body] : linearSides(rest);
    if (domain) starts.push(rest.tag === "pi" ? rest.start : domain.start);
    rest = body;
  }
  if (starts.every((start, place) => place === 0 || starts[place - 1] <= start)) return undefined;
  return starts.map((_, place) => place).sort((one, other) => starts[one] - starts[other]);
}

/** `A` and `B`, if `type` is `A -o B` or `B o- A`. */
function linearSides(type: Term): readonly Term[] {
  if (type.tag !== "application" || type.head.tag !== "identifier") return [];
  const form = type.head.constant?.primitive;
  return form === "-o" ? type.args : form === "o-" ? type.args.toReversed() : [];
}
