import type { Derivation } from "./derivation.js";
import { toDot } from "./dot.js";
import { toLatex } from "./latex.js";
import { toTree } from "./tree.js";

export { type Assumption, type Derivation, type DerivationOptions, derivationOf } from "./derivation.js";

export const PROOF_FORMATS = ["term", "tree", "dot", "latex"] as const;
export type ProofFormat = (typeof PROOF_FORMATS)[number];

/** A derivation as text, without a final line end. Too large a one throws a `PrintLimitError`. */
export function formatDerivation(derivation: Derivation, format: Exclude<ProofFormat, "term">): string {
  switch (format) {
    case "tree":
      return toTree(derivation);
    case "dot":
      return toDot(derivation);
    case "latex":
      return toLatex(derivation);
  }
}
