import { arity, type Constant, target } from "../lf/expr.js";
import { underlying } from "../lf/predicates.js";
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
      const family = underlying(familyNamed(environment, statement.family));
      const isDefined = family !== statement.family.constant;
      if (!isDefined || !signature.namePreferences.has(family))
        signature.namePreferences.set(family, statement.preference);
      return;
    }
    case "tabled":
      for (const name of statement.families) signature.tabled.add(underlying(familyNamed(environment, name)));
      return;
    case "deterministic":
      for (const name of statement.families) {
        const family = ownPredicate(environment, name) ?? underlying(familyNamed(environment, name));
        signature.deterministic.add(family);
        if (family.definition) signature.predicates.add(family);
      }
  }
}

/** The family of this name, unless it is a definition that is never left folded. */
export function ownPredicate(environment: Environment, identifier: Identifier): Constant | undefined {
  const family = familyNamed(environment, identifier);
  return !family.definition || environment.folds(family) ? family : undefined;
}

function familyNamed(environment: Environment, identifier: Identifier): Constant {
  const constant = environment.constant(identifier);
  if (target(constant.type).tag === "type") return constant;
  throw new SourceError(identifier, `expected a type family, but ${identifier.name} is an object`);
}
