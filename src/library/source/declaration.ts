import type { Constant, Position } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { printConstant, printDeclaration } from "../../syntax/print.js";
import { withinLimits } from "../errors.js";
import { type TermData, toData } from "../results/term.js";

/** A constant or a definition, as reconstructed. */
export class Declaration {
  readonly name: string;
  /** How many leading arguments are left out in source text. */
  readonly implicit: number;
  readonly position?: Position;
  readonly #constant: Constant;
  readonly #signature: Signature;

  /** @internal */
  constructor(constant: Constant, signature: Signature) {
    ({ name: this.name, implicit: this.implicit, position: this.position } = constant);
    this.#constant = constant;
    this.#signature = signature;
  }

  /** Its type or kind as data. */
  get type(): TermData {
    return toData(this.#constant.type);
  }

  /** Its type or kind as text. */
  typeText(options: { readonly explicit?: boolean } = {}): string {
    return withinLimits(`the type of ${this.name}`, () => printDeclaration(this.#constant, this.#signature, options));
  }

  /** `c : A.` or `c : A = M.` */
  text(options: { readonly explicit?: boolean } = {}): string {
    return withinLimits(this.name, () => printConstant(this.#constant, this.#signature, options));
  }
}
