import {
  type Derivation,
  derivationOf,
  formatDerivation,
  PROOF_FORMATS,
  type ProofFormat,
} from "../../formats/proof/index.js";
import type { Expr } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { joinShared, type PrintOptions, printShared, type SharedText } from "../../syntax/print.js";
import { UsageError, withinLimits } from "../errors.js";
import { type TermData, toData } from "./term.js";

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

  /** The proof as a DAG of rules, each with the text of the judgement that it concludes. */
  get derivation(): Derivation {
    return withinLimits("a proof", () => derivationOf(this.#proof, this.#type(), this.#signature, this.#style));
  }

  /** A large `term` comes after definitions of its repeated parts, one a line. */
  format(format: ProofFormat = "term"): string {
    if (!PROOF_FORMATS.includes(format)) throw new UsageError(`no format of proofs is named ${format}`);
    if (format === "term") return joinShared(this.shared());
    return withinLimits("a proof", () => formatDerivation(this.derivation, format));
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
