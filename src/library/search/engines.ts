import type { Compiler } from "../../../rules/compiler.js";
import { depthFirstSearch, tabledSearch } from "../../backward/index.js";
import type { Extension } from "../../backward/search.js";
import { type Constant, type Goal, isFamily } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { inverseSearch, oracleMaker } from "../../saturate/index.js";
import type { Engine, InverseOptions } from "../../search/engine.js";
import { UsageError } from "../errors.js";
import type { EngineName, SearchOptions } from "../options.js";
import { linearEngineMaker } from "./linear.js";

export interface TableEntry {
  readonly goal: string;
  readonly answers: readonly string[];
}

export interface AnyEngine extends Engine {
  /** The deepest that depth-first goals have nested. They may do so for ever in constant memory. */
  readonly deepest?: number;
  table?(): TableEntry[];
}

export function familyNamed(signature: Signature, name: string): Constant {
  const constant = signature.lookup(name);
  if (!constant) throw new UsageError(`no type family is named ${name}`);
  if (isFamily(constant)) return constant;
  throw new UsageError(`${name} is ${constant.definition ? "a definition" : "an object"}, not a declared type family`);
}

export function inverseOptions(signature: Signature, options: SearchOptions): InverseOptions {
  const both = options.forward?.find((name) => options.backward?.includes(name));
  if (both) throw new UsageError(`${both} cannot be both forward and backward`);
  const families = (names?: readonly string[]): Constant[] | undefined =>
    names?.map((name) => familyNamed(signature, name));
  const { loop, magic, plainLeads, pure, maxDepth, accounts: profile } = options;
  return {
    loop,
    magic,
    plainLeads,
    pure,
    maxDepth,
    profile,
    forward: families(options.forward),
    backward: families(options.backward),
  };
}

/** Checks the options now, and returns the work of compiling the signature for `goal`. */
export function engineMaker(
  name: EngineName,
  compiler: Compiler,
  goal: Goal,
  options: SearchOptions,
  extension?: Extension & Pick<InverseOptions, "procedural">,
): () => AnyEngine {
  const { signature } = compiler;
  const { maxDepth, proofs, table, tableCheck, tableDepth, accounts: profile } = options;
  if (profile) profile.signature = signature;
  const linear = linearEngineMaker(name, signature, goal, options);
  if (linear) return linear;
  const backward = (): Extension => ({
    oracle: oracleMaker(signature, { maxDepth, profile, proofs: proofs ?? false }),
    ...extension,
  });
  switch (name) {
    case "inverse": {
      const inverse = inverseOptions(signature, options);
      return () =>
        inverseSearch(compiler, goal, { ...inverse, proofs, wantsFew: options.maxAnswers !== undefined, ...extension });
    }
    case "tabled":
      return () =>
        tabledSearch(signature, goal, { maxDepth, proofs, profile, table, tableCheck, tableDepth, ...backward() });
    case "depth-first":
      return () => depthFirstSearch(signature, goal, { maxDepth, proofs, profile, ...backward() });
  }
}
