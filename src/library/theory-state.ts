import type { Compiler } from "../../rules/compiler.js";
import type { Elaborator } from "../elaborate/index.js";
import type { Problem } from "../formats/tptp/parse.js";
import type { Kernel } from "../kernel/index.js";
import type { Signature } from "../lf/signature.js";
import type { Inhabitation } from "./results/inhabitation.js";

/** The inside of a `Theory`: a signature, and the tools that keep state about it. */
export interface TheoryState {
  readonly signature: Signature;
  readonly elaborator: Elaborator;
  readonly compiler: Compiler;
  readonly kernel: Kernel;
  readonly inhabitation: Inhabitation;
  /** The TPTP problems whose translations it holds. */
  readonly problems: Problem[];
}
