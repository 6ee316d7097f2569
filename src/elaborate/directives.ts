import { arity, type Constant, familyOf, target } from "../lf/expr.js";
import type { Identifier, Statement } from "../syntax/ast.js";
import { SourceError } from "../syntax/location.js";
import type { Environment } from "./environment.js";
import { counted } from "./messages.js";

type Annotation = Extract<Statement, { kind: "fixity" | "name" | "tabled" | "deterministic" }>;

/** Records what a directive says about constants that are already declared. */
export function annotate(environment: Environment, statement: Annotation): void {
  const { signature } = environment;
  switch (statement.kind) {
    case "fixity": {
      const { operator, fixity } = statement;
      const constant = environment.constant(operator);
      const takes = arity(constant.type) - constant.implicit;
      if (takes < (fixity.kind === "infix" ? 2 : 1)) {
        throw new SourceError(operator, `${operator.name} takes ${counted(takes)}, too few to be ${fixity.kind}`);
      }
      signature.fixities.set(constant, fixity);
      return;
    }
    case "name": {
      const family = familyNamed(environment, statement.family);
      const isDefined = family !== statement.family.constant;
      if (!isDefined || !signature.namePreferences.has(family))
        signature.namePreferences.set(family, statement.preference);
      return;
    }
    case "tabled":
    case "deterministic":
      for (const family of statement.families) signature[statement.kind].add(familyNamed(environment, family));
  }
}

/** A defined family stands for the family that it ends in. */
function familyNamed(environment: Environment, identifier: Identifier): Constant {
  const constant = environment.constant(identifier);
  if (target(constant.type).tag !== "type") {
    throw new SourceError(identifier, `expected a type family, but ${identifier.name} is an object`);
  }
  let body = constant.definition;
  while (body?.tag === "lam") body = body.body;
  return (body && familyOf(body)) ?? constant;
}
