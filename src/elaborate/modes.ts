import { arity, type Constant, type Expr, familyOf, type Root, target } from "../lf/expr.js";
import { rulesOf } from "../lf/predicates.js";
import type { Mode, Signature } from "../lf/signature.js";
import { indexAt } from "../lf/variables.js";
import { type Violation, violationOf } from "../modes/check.js";
import { completeModes } from "../modes/declaration.js";
import type { ModeDeclaration, ModedName, Term } from "../syntax/ast.js";
import { atomAt } from "../syntax/atom-at.js";
import { plural } from "../syntax/counts.js";
import { type Locator, SourceError } from "../syntax/location.js";
import { type Diagnostic, warning } from "../syntax/source.js";
import { generalise } from "./abstract.js";
import { ownPredicate } from "./directives.js";
import type { Environment } from "./environment.js";
import { counted } from "./messages.js";
import { type Passage, Problem } from "./problem.js";

/** A family, with the modes that the text gives to its last arguments. */
interface Moded {
  readonly family: Constant;
  readonly args: readonly ModedName[];
}

/** Records the modes, all or none, and checks the clauses that their families have so far. */
export function declareModes(
  environment: Environment,
  declarations: readonly ModeDeclaration[],
  passage: Passage,
  locator: Locator,
): Diagnostic[] {
  const { signature } = environment;
  const declared = new Map<Constant, Mode[]>();
  for (const one of declarations) {
    const moded = one.form === "short" ? short(environment, one) : full(environment, one, passage);
    declared.set(moded.family, modesOf(moded));
  }
  for (const [family, modes] of declared) {
    signature.modes.set(family, modes);
    if (family.definition) signature.predicates.add(family);
  }
  const here = locator.position(passage.start);
  return [...declared.keys()]
    .flatMap((family) => rulesOf(signature, family))
    .flatMap((clause) => {
      const violation = violationOf(signature.folded(clause).type, signature.modes);
      return violation ? warning("mode", clause.position ?? here, describe(clause, violation)) : [];
    });
}

/** Checks a new clause. `written` is its type in the text, which lacks the implicit Πs. */
export function checkModes(
  signature: Signature,
  clause: Constant,
  written: Term,
  locator: Locator,
): Diagnostic | undefined {
  const violation = signature.modes.size > 0 && violationOf(signature.folded(clause).type, signature.modes);
  if (!violation) return undefined;
  const path = violation.path.map((place, step) => (step === 0 ? place - clause.implicit : place));
  const message = describe(clause, violation);
  return warning("mode", locator.error(atomAt(written, path), message), message);
}

function short(environment: Environment, { family: name, args }: ModeDeclaration & { form: "short" }): Moded {
  const family = ownPredicate(environment, name);
  if (!family) throw new SourceError(name, `${name.name} is always expanded, so it cannot have a mode of its own`);
  const takes = arity(family.type) - family.implicit;
  if (takes === args.length) return { family, args };
  const given = plural(args.length, "mode");
  throw new SourceError(name, `${name.name} takes ${counted(takes)}, but is given ${given}`);
}

function full(environment: Environment, declaration: ModeDeclaration & { form: "full" }, passage: Passage): Moded {
  const { binders, atom: span } = declaration;
  const problem = new Problem(environment, passage, "declaration");
  const type = problem.classifier(declaration.type);
  const closed = generalise(environment.signature, problem.reducer, problem.exact.folded(declaration.type, type));
  const family = familyOf(closed.type);
  if (!family || arity(closed.type) !== closed.implicit + binders.length) {
    throw new SourceError(span, "expected a type family with its arguments");
  }
  const argument = (arg: Expr, place: number): ModedName => {
    const binder = binders[binders.length - 1 - (indexAt(arg) ?? -1)];
    if (binder) return binder;
    const which = argumentName(family, place);
    throw new SourceError(span, `${which} of ${family.name} must be a variable that is bound here with a mode`);
  };
  return { family, args: (target(closed.type) as Root).args.map(argument) };
}

function modesOf({ family, args }: Moded): Mode[] {
  const modes = completeModes(
    family.type,
    args.map(({ mode }) => mode),
  );
  if (Array.isArray(modes)) return modes;
  const omitted = arity(family.type) - args.length;
  const [index, of] = [args[modes.index - omitted], args[modes.of - omitted]];
  throw new SourceError(
    index,
    `${index.name} occurs in the type of ${of.mode}${of.name}, so it needs the mode ${of.mode}`,
  );
}

function describe({ name }: Constant, { family, unknown }: Violation): string {
  if (!unknown) return `${name} is not well moded: ${family.name} has no %mode`;
  const role = unknown.mode === "+" ? "an input (+)" : "an output (-)";
  const place = unknown.place === undefined ? family.name : `${argumentName(family, unknown.place)} of ${family.name}`;
  return `${name} is not well moded: ${unknown.name || "_"} may not be ground in ${place}, ${role}`;
}

function argumentName({ implicit }: Constant, place: number): string {
  return place < implicit ? `implicit argument ${place + 1}` : `argument ${place - implicit + 1}`;
}
