import type { Constant, Expr } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { variableAt, variablesOf } from "../lf/variables.js";
import { layOut, type Style } from "./print-layout.js";
import { PRINT_LIMIT, PrintLimitError, shownChildren } from "./print-measure.js";
import { explicitName, freeHint, Names } from "./print-names.js";
import { type Sharing, sharingOf } from "./print-sharing.js";

export { isInferable } from "./print-inference.js";
export { PRINT_LIMIT, PrintLimitError, printedSize } from "./print-measure.js";
export { explicitConstant, explicitName, Names } from "./print-names.js";

export interface PrintOptions {
  /**
   * Writes every argument, every application in prefix form and every constant by its `explicitName`. The text
   * reads back to the same term wherever constants are read with no implicit arguments and no fixities.
   */
  readonly explicit?: boolean;
  /** Names for the loose indices, outermost first. */
  readonly context?: readonly string[];
  /** The most symbols to print; more throw a `PrintLimitError`. */
  readonly limit?: number;
  /** Share one among all the parts of an answer. */
  readonly names?: Names;
  /** The type of the expression, from which outermost λs without a hint get their names. */
  readonly type?: Expr;
}

/** A term whose repeated parts are named. Each definition mentions only those before it. */
export interface SharedText {
  readonly definitions: readonly { readonly name: string; readonly type: string; readonly text: string }[];
  readonly body: string;
}

export interface SharingOptions extends PrintOptions {
  readonly threshold?: number;
  /** Writes the body as `M : type`. */
  readonly ascribed?: boolean;
}

/** Up to this many symbols, a tree is easier to read than definitions. */
const LARGE_TREE = 2000;

/** An expression in Twelf's concrete syntax. */
export function printExpr(expr: Expr, signature: Signature, options: PrintOptions = {}): string {
  return print(expr, styleOf(signature, options), options.limit, options.type);
}

/** A constant's kind or type. Its implicit Πs are left out, unless the printing is explicit. */
export function printDeclaration(constant: Constant, signature: Signature, options: PrintOptions = {}): string {
  const { style, type } = open(constant, signature, options);
  return print(type, style, options.limit);
}

/** The whole declaration, `c : A.` or `c : A = M.` Explicit ones, in order, make a signature that loads. */
export function printConstant(constant: Constant, signature: Signature, options: PrintOptions = {}): string {
  const { style, type, definition } = open(constant, signature, options);
  const name = style.explicit ? explicitName(constant, signature) : constant.name;
  const body = definition ? ` = ${print(definition, style, options.limit, type)}` : "";
  return `${name} : ${print(type, style, options.limit)}${body}.`;
}

/** Whether `printShared` leaves these expressions whole. */
export function isSmall(exprs: readonly Expr[], signature: Signature, options: SharingOptions = {}): boolean {
  const { limit = PRINT_LIMIT, threshold = LARGE_TREE } = options;
  return exprs.every((expr) => fits(expr, styleOf(signature, options), Math.min(threshold, limit)));
}

/** Like `printExpr`, but a tree of more than `threshold` symbols has its shared closed subterms printed once. */
export function printShared(expr: Expr, signature: Signature, options: SharingOptions = {}): SharedText {
  const { limit = PRINT_LIMIT, type, ascribed } = options;
  const plain = styleOf(signature, options);
  const { names } = plain;
  const wholes = ascribed && type ? [expr, type] : [expr];
  let sharing: Sharing | undefined;
  if (!isSmall(wholes, signature, { ...options, names })) {
    for (const variable of variablesOf(wholes)) names.nameOf(variable);
    sharing = sharingOf(wholes, plain.explicit);
    if (sharing.size > limit) throw new PrintLimitError(limit);
  }

  const parts = sharing?.parts ?? [];
  const abbreviations = new Map<Expr, readonly string[]>();
  const style = { ...plain, abbreviations, ascriptions: parts.length > 0 ? sharing?.ascriptions : undefined };
  const reserved = parts.map((_, at) => names.reserve(`d${at + 1}`));
  const definitions = parts.map((part, at) => {
    const parameters = part.parameters.map((variable) => names.nameOf(variable));
    const products = part.parameters.map(({ type }, place) => `{${parameters[place]}:${layOut(type, style)}} `);
    const text = parameters.map((name) => `[${name}] `).join("") + layOut(part.term, style);
    abbreviations.set(part.term, [reserved[at], ...parameters]);
    return { name: reserved[at], type: products.join("") + layOut(part.type, style), text };
  });
  if (!ascribed || !type) return { definitions, body: layOut(expr, style, type) };
  const annotated = { ...style, annotated: true };
  const body = layOut(expr, annotated, type);
  return { definitions, body: `${expr.tag === "lam" ? `(${body})` : body} : ${layOut(type, annotated)}` };
}

/** The definitions as Twelf declarations. */
export function definitionLines({ definitions }: SharedText): string[] {
  return definitions.map(({ name, type, text }) => `${name} : ${type} = ${text}.`);
}

/** The definitions, one a line, and then the body. */
export function joinShared(shared: SharedText): string {
  return [...definitionLines(shared), shared.body].join("\n");
}

function styleOf(signature: Signature, options: PrintOptions): Style {
  const { explicit = false, context = [], names = new Names(signature) } = options;
  return { signature, explicit, context, names };
}

/** Names the free variables before any binder, so that none is captured, and refuses before writing anything. */
function print(expr: Expr, style: Style, limit = PRINT_LIMIT, type?: Expr): string {
  if (!fits(expr, style, limit)) throw new PrintLimitError(limit);
  return layOut(expr, style, type);
}

/**
 * Whether `expr` prints in at most `limit` symbols. Walking that much of the tree is cheaper than keeping a table.
 * It names the free variables on the way, from left to right.
 */
function fits(expr: Expr, style: Style, limit: number): boolean {
  let size = 0;
  const pending = [expr];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (++size > limit) return false;
    const variable = variableAt(node);
    if (variable) style.names.nameOf(variable);
    const children = shownChildren(node, style.explicit);
    for (let at = children.length - 1; at >= 0; at--) pending.push(children[at]);
  }
  return true;
}

/** Moves a constant's implicit binders into the context, under names that read back as free variables. */
function open(
  constant: Constant,
  signature: Signature,
  options: PrintOptions,
): { style: Style; type: Expr; definition?: Expr } {
  const style = styleOf(signature, options);
  const context: string[] = [];
  let { type, definition } = constant;
  while (!style.explicit && context.length < constant.implicit && type.tag === "pi") {
    context.push(style.names.reserve(freeHint(signature, type.name, type.domain)));
    type = type.body;
    if (definition?.tag === "lam") definition = definition.body;
  }
  return { style: { ...style, context, horizon: constant.id }, type, definition };
}
