import { toCluster } from "../../formats/proof/dot.js";
import {
  type Derivation,
  derivationOf,
  formatDerivation,
  PROOF_FORMATS,
  type ProofFormat,
} from "../../formats/proof/index.js";
import type { Expr } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import {
  isInferable,
  isSmall,
  joinShared,
  type PrintOptions,
  printShared,
  type SharedText,
} from "../../syntax/print.js";
import { UsageError, withinLimits } from "../errors.js";
import { claimTexts } from "./claims.js";
import { type TermData, toData } from "./term.js";

/** An LF proof that the kernel has accepted. */
export class Proof {
  readonly #signature: Signature;
  readonly #proof: Expr;
  readonly #type: () => Expr;
  readonly #style: PrintOptions;
  #claims: readonly string[] | undefined;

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

  /**
   * What it takes on trust, since no proof can show it: each `not`, each aggregate, and each fact that it takes for the
   * best, such as `%min 12 (cost "a" "b" 12)`. A certificate backs them.
   */
  get claims(): readonly string[] {
    this.#claims ??= withinLimits("a proof", () => claimTexts(this.#signature, this.#proof, this.#style));
    return this.#claims;
  }

  /** @internal The same as it is drawn, with premises in the order in which they were written. */
  get asWritten(): Derivation {
    const options = { ...this.#style, asWritten: true };
    return withinLimits("a proof", () => derivationOf(this.#proof, this.#type(), this.#signature, options));
  }

  /** @internal The `dot` format, as one of several proofs in a graph. */
  cluster(number: number): string {
    return withinLimits("a proof", () => toCluster(this.asWritten, number));
  }

  /** A small `term` is a bare term of the answer's statement. A large one is as `standalone` gives it. */
  format(format: ProofFormat = "term"): string {
    if (!PROOF_FORMATS.includes(format)) throw new UsageError(`no format of proofs is named ${format}`);
    if (format === "term")
      return joinShared(isSmall([this.#proof], this.#signature, this.#style) ? this.#shared(false) : this.standalone());
    return withinLimits("a proof", () => formatDerivation(this.asWritten, format));
  }

  toString(): string {
    return this.format();
  }

  /** @internal Definitions of its repeated parts, and an `M` for which `d = M.` loads: it has its type if it needs it. */
  standalone(): SharedText {
    return this.#shared(!withinLimits("a proof", () => isInferable(this.#proof, this.#style.explicit)));
  }

  #shared(ascribed: boolean): SharedText {
    const type = ascribed || this.#proof.tag === "lam" ? this.#type() : undefined;
    return withinLimits("a proof", () => printShared(this.#proof, this.#signature, { ...this.#style, type, ascribed }));
  }
}
