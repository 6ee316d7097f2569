/** Holds clauses, goals and `%min` to what the built-in families allow, and places each fault in the text. */
import type { Fault } from "../datalog/clause.js";
import { kindFault } from "../datalog/restrictions.js";
import { arity, type Constant, type Expr, familyOf, isFamily } from "../lf/expr.js";
import { isLinear, plainParts } from "../lf/linear.js";
import { isValueSort } from "../lf/primitive.js";
import type { Definition, Statement, Term } from "../syntax/ast.js";
import { atomAt } from "../syntax/atom-at.js";
import { SourceError } from "../syntax/location.js";
import type { Environment } from "./environment.js";
import { admitIndices, admitProof } from "./linear.js";
import { counted } from "./messages.js";

/** `written` lacks the first `implicit` Πs of the type that is at fault. */
function refuse(fault: Fault | undefined, written: Term, implicit = 0): void {
  if (!fault) return;
  const path = fault.path.map((place, step) => (step === 0 ? place - implicit : place));
  throw new SourceError(path[0] < 0 ? written : atomAt(written, path), fault.message);
}

/** Call it last before a family or a clause is declared: a clause that passes counts from then on. */
export function admit(
  environment: Environment,
  { name, type, implicit }: Pick<Constant, "name" | "type" | "implicit">,
  written: Term,
): void {
  if (environment.signature.domains.has("linear")) {
    admitIndices(type, written);
    if (isLinear(type)) {
      for (const part of plainParts(type)) admit(environment, { name, type: part, implicit }, whole(written));
      return;
    }
  }
  const { restrictions } = environment;
  const family = familyOf(type);
  // Twelf lets a signature have numbers and strings of which nothing is known.
  if (family?.primitive && (restrictions || !isValueSort(family))) {
    const remedy =
      type.tag === "pi"
        ? "; write a family that relates arguments to results"
        : name[0] === '"'
          ? "; a string needs no declaration"
          : `; to name a value, define it, as in ${name} = …`;
    const message = isValueSort(family)
      ? `${family.name} has only its literals${remedy}`
      : `${family.name} is built in, and cannot be given a clause`;
    refuse({ path: [], message }, written);
  }
  if (restrictions) refuse(family ? restrictions.admit(name, type) : kindFault(type), written, implicit);
}

export function admitGoal({ restrictions, signature }: Environment, type: Expr, written: Term): void {
  if (signature.domains.has("linear")) admitIndices(type, written);
  if (!restrictions) return;
  for (const part of plainParts(type)) refuse(restrictions.goalFault(part), part === type ? written : whole(written));
}

/** The same for a definition, with the text of its type and of its value. */
export function admitDefinition(
  { signature }: Environment,
  { type, definition }: Pick<Constant, "type" | "definition">,
  written: Definition,
): void {
  if (!signature.domains.has("linear") || !definition) return;
  admitIndices(type, written.type ?? written.value);
  admitProof(definition, written.value);
}

/** The text of a term with nothing inside it, for a fault whose path is not that of the text. */
function whole({ start, end }: Term): Term {
  return { tag: "hole", start, end };
}

export function optimise(environment: Environment, statement: Statement & { kind: "optimum" }): void {
  const { restrictions, signature } = environment;
  const { best: kind, variable, family: name, args } = statement;
  if (!restrictions) throw new SourceError(name, `%${kind} needs %use datalog. before it`);
  const family = environment.constant(name);
  if (!isFamily(family) || family.primitive)
    throw new SourceError(name, `%${kind} needs a declared type family, but ${name.name} is none`);
  const takes = arity(family.type) - family.implicit;
  if (takes !== args.length)
    throw new SourceError(name, `${name.name} takes ${counted(takes)}, but is given ${args.length}`);
  const repeated = args.find((arg, at) => arg.name !== "_" && args.findIndex((other) => other.name === arg.name) < at);
  if (repeated)
    throw new SourceError(repeated, `${repeated.name} is given twice; the arguments are distinct variables`);
  const at = args.findIndex((arg) => arg.name === variable.name);
  if (at < 0) throw new SourceError(variable, `${variable.name} is not an argument of ${name.name} here`);

  const place = family.implicit + at;
  let rest = family.type;
  for (let passed = 0; passed < place && rest.tag === "pi"; passed++) rest = rest.body;
  const sort = rest.tag === "pi" && rest.domain.tag === "root" ? familyOf(rest.domain) : undefined;
  if (!sort || !isValueSort(sort))
    throw new SourceError(args[at], `%${kind} works on numbers and on strings, but ${variable.name} is neither`);
  const earlier = signature.optima.get(family);
  if (earlier && (earlier.kind !== kind || earlier.place !== place))
    throw new SourceError(name, `${name.name} has another %${earlier.kind} already`);
  const fault = restrictions.optimise(family, { kind, place });
  if (fault) throw new SourceError(name, fault.message);
}
