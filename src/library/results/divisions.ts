import type { Position } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import type { Engine } from "../../search/engine.js";
import { type Diagnostic, warning } from "../../syntax/source.js";
import { CONSTANT, indexOf, kindOf } from "../../terms/symbol.js";

/** A warning for each rule that has divided by zero since the engine was last asked. The goal's own is at `query`. */
export function divisionWarnings(signature: Signature, engine: Engine | undefined, query?: Position): Diagnostic[] {
  return (engine?.takeDividers?.() ?? []).flatMap((rule) => {
    const constant = kindOf(rule) === CONSTANT ? signature.constant(indexOf(rule)) : undefined;
    const place = constant?.position ?? query;
    const message = `an instance of ${constant?.name ?? "the query"} divides by zero, and derives nothing`;
    return place ? [warning("division-by-zero", place, message)] : [];
  });
}
