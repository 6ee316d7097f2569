import type { Expr } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { joinShared, type PrintOptions, printShared, type SharedText } from "../syntax/print.js";
import { withinLimits } from "./errors.js";
import { type TermData, toData } from "./term.js";

export const PROOF_FORMATS = ["term"] as const;

export type ProofFormat = "term" | "tree" | "dot" | "latex";

/** An LF proof that the kernel has accepted. */
export class Proof {
  readonly #signature: Signature;
  readonly #proof: Expr;
  readonly #type: () => Expr;
  readonly #style: PrintOptions;

  /** @internal */
  constructor(signature: Signature, proof: Expr, type: () => Expr, style: PrintOptions) {
    this.#signature = signature;
    this.#proof = proof;
    this.#type = type;
    this.#style = style;
  }

  /** The proof as data, a DAG. */
  get term(): TermData {
    return toData(this.#proof, this.#style.names);
  }

  /** A large `term` comes after definitions of its repeated parts, one a line. */
  format(_format: ProofFormat = "term"): string {
    return joinShared(this.shared());
  }

  toString(): string {
    return this.format();
  }

  /** @internal */
  shared(): SharedText {
    const type = this.#proof.tag === "lam" ? this.#type() : undefined;
    return withinLimits("a proof", () => printShared(this.#proof, this.#signature, { ...this.#style, type }));
  }
}
