/** A theory that is a λProlog module: its loading, its declarations and its goals. */
import { type Constant, type Kind, link, type Module, readQuestion, TypePrinter } from "../../lambda-prolog/index.js";
import { type Expr, pi, root, TYPE, type Variable } from "../../lf/expr.js";
import { Signature } from "../../lf/signature.js";
import { ARROW, type SimpleType } from "../../lf/simple-type.js";
import type { Diagnostic, Source } from "../../syntax/source.js";
import { InputError, UsageError } from "../errors.js";
import { Declaration } from "./declaration.js";
import type { LoadOptions } from "./loading.js";
import { Query } from "./query.js";

export function notForModules(what: string): UsageError {
  return new UsageError(`${what} is for LF, and not for a λProlog module`);
}

export async function loadModule(
  source: Source,
  { includer, onEvent, recheck, declarationEvents }: LoadOptions,
): Promise<{ module: Module; warnings: readonly Diagnostic[] }> {
  if (recheck) throw notForModules("the kernel's check");
  const { module, diagnostics } = link(source, includer ?? (() => "the option includer is needed to find it"));
  for (const diagnostic of diagnostics) await onEvent?.({ kind: "diagnostic", diagnostic });
  if (!module) throw new InputError(diagnostics.filter(({ severity }) => severity === "error"));
  if (onEvent && declarationEvents !== false)
    for (const declaration of moduleDeclarations(module)) await onEvent({ kind: "declaration", declaration });
  return { module, warnings: diagnostics };
}

/** Those of its signature. */
export function moduleDeclarations({ scope }: Module): Declaration[] {
  const unused = new Signature();
  return [...scope.types.values(), ...scope.constants.values()].flatMap((symbol) =>
    symbol.tag !== "abbreviation" && symbol.position ? new ModuleDeclaration(symbol, unused) : [],
  );
}

export function poseInModule(module: Module, source: Source, signature: Signature): Query {
  const question = readQuestion(module, source);
  if ("severity" in question) throw new InputError([question]);
  const variables = question.named.map(({ name }): Variable => ({ tag: "variable", name, type: TYPE }));
  const outline = { goal: { variables, type: TYPE }, named: variables, position: question.position };
  return new Query(signature, outline, { kind: "goal" }, { module, question });
}

class ModuleDeclaration extends Declaration {
  readonly #symbol: Constant | Kind;

  constructor(symbol: Constant | Kind, signature: Signature) {
    const { id, name, position } = symbol;
    const type =
      symbol.tag === "kind"
        ? Array.from({ length: symbol.arity }).reduce((kind: Expr) => pi("", TYPE, kind), TYPE)
        : asExpr(symbol.type, new TypePrinter());
    super({ tag: "constant", id, name, type, implicit: 0, position }, signature);
    this.#symbol = symbol;
  }

  override typeText(): string {
    const symbol = this.#symbol;
    return symbol.tag === "kind" ? `${"type -> ".repeat(symbol.arity)}type` : new TypePrinter().text(symbol.type);
  }

  override text(): string {
    return `${this.#symbol.tag === "kind" ? "kind" : "type"} ${this.name} ${this.typeText()}.`;
  }
}

function asExpr(type: SimpleType, names: TypePrinter): Expr {
  if (type.tag === "unknown") return root({ tag: "variable", name: names.text(type), type: TYPE });
  const args = type.args.map((arg) => asExpr(arg, names));
  if (type.head === ARROW) return pi("", args[0], args[1]);
  return root({ tag: "constant", id: type.head.id, name: type.head.name, type: TYPE, implicit: 0 }, args);
}
