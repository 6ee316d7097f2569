import type { Constant, Expr } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { fold } from "../lf/traverse.js";
import { variableAt } from "../lf/variables.js";
import { layOut, type Style } from "./print-layout.js";
import { PRINT_LIMIT, PrintLimitError, shownChildren, sizeAbove } from "./print-measure.js";
import { explicitName, freeHint, Names } from "./print-names.js";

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
  readonly definitions: readonly { readonly name: string; readonly text: string }[];
  readonly body: string;
}

/** Up to this many symbols, a tree is easier to read than definitions. */
const LARGE_TREE = 2000;
/** A repeated term smaller than this is no longer than a reference to it. */
const WORTH_NAMING = 4;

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

/** Like `printExpr`, but a tree of more than `threshold` symbols has its shared closed subterms printed once. */
export function printShared(
  expr: Expr,
  signature: Signature,
  options: PrintOptions & { readonly threshold?: number } = {},
): SharedText {
  const { limit = PRINT_LIMIT, threshold = LARGE_TREE } = options;
  const plain = styleOf(signature, options);
  if (fits(expr, plain, Math.min(threshold, limit)))
    return { definitions: [], body: layOut(expr, plain, options.type) };

  const seen = new Set<Expr>();
  const repeated = new Set<Expr>();
  walk(expr, plain, (node) => {
    const isNew = !seen.has(node);
    (isNew ? seen : repeated).add(node);
    return isNew ? "enter" : "skip";
  });

  const children = (node: Expr): readonly Expr[] => shownChildren(node, plain.explicit);
  const abbreviations = new Map<Expr, string>();
  let total = 0;
  const bodySize = fold<Expr, number>(expr, children, (node, sizes) => {
    const size = sizeAbove(sizes);
    if (node.tag !== "root" || node.loose > 0 || size < WORTH_NAMING || !repeated.has(node)) return size;
    abbreviations.set(node, plain.names.reserve(`d${abbreviations.size + 1}`));
    total += size;
    return 1;
  });
  if (total + bodySize > limit) throw new PrintLimitError(limit);

  const style = { ...plain, abbreviations };
  const definitions = Array.from(abbreviations, ([node, name]) => ({ name, text: layOut(node, style) }));
  return { definitions, body: layOut(expr, style, options.type) };
}

/** The definitions as Twelf declarations, one a line, and then the body. */
export function joinShared({ definitions, body }: SharedText): string {
  return definitions.map(({ name, text }) => `${name} = ${text}.\n`).join("") + body;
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

/** Whether `expr` prints in at most `limit` symbols. Walking that much of the tree is cheaper than keeping a table. */
function fits(expr: Expr, style: Style, limit: number): boolean {
  let size = 0;
  return walk(expr, style, () => (++size > limit ? "stop" : "enter"));
}

/** Visits the printed tree from left to right, naming its free variables, and says whether it reached the end. */
function walk(expr: Expr, style: Style, visit: (node: Expr) => "enter" | "skip" | "stop"): boolean {
  const pending = [expr];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const action = visit(node);
    if (action === "stop") return false;
    if (action === "skip") continue;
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
