import type { Extension } from "../backward/search.js";
import type { Constant, Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { Typing } from "../terms/huet/inference.js";
import type { Module } from "./modules/link.js";
import type { Question } from "./modules/question.js";
import { huetProcedures, typingOf } from "./run/huet.js";
import { settingsFor } from "./run/procedures.js";
import { ProgramError } from "./site.js";
import { encode } from "./translate/encode.js";
import { type LowerOptions, lower } from "./translate/lower.js";

export interface ModuleGoal {
  readonly module: Module;
  readonly question: Question;
}

/** A question and what it can reach of its module, as an engine takes them. */
export interface Translation {
  readonly signature: Signature;
  readonly goal: Goal;
  readonly extension: Extension & { readonly procedural: readonly Constant[] };
  readonly typing: Typing;
}

/** It throws a `ProgramError` if the engine that `options` name cannot take the question. */
export function translate(
  { module, question }: ModuleGoal,
  options: LowerOptions & {
    readonly isUndirected?: boolean;
    readonly maxDepth?: number;
    readonly onOutput?: (text: string) => void;
  },
): Translation {
  const rules = lower(module, question, options);
  const role = options.isUndirected ? rules.families.find((family) => family.role)?.role : undefined;
  if (role?.tag === "built-in") {
    throw new ProgramError(
      role.site,
      `${role.name} needs its inputs, so saturation needs goal direction for every predicate`,
    );
  }
  const encoding = encode(module, question, rules);
  const { signature, goal } = encoding;
  const typing = typingOf(module);
  const huet = huetProcedures(typing, options.maxDepth);
  const extension = settingsFor({
    module,
    rules,
    encoding,
    huet,
    isPure: options.pureFor !== undefined,
    onOutput: options.onOutput,
  });
  const procedural = [...encoding.families].flatMap(([family, constant]) => (family.role ? constant : []));
  return { signature, goal, extension: { ...extension, procedural }, typing };
}
