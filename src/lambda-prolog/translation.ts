import type { Extension } from "../backward/search.js";
import type { Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { Module } from "./modules/link.js";
import type { Question } from "./modules/question.js";
import { settingsFor } from "./run/procedures.js";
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
  readonly extension: Extension;
}

/** It throws a `ProgramError` if the engine that `options` name cannot take the question. */
export function translate(
  { module, question }: ModuleGoal,
  options: LowerOptions & { readonly onOutput?: (text: string) => void },
): Translation {
  const rules = lower(module, question, options);
  const encoding = encode(module, question, rules);
  const { signature, goal } = encoding;
  return { signature, goal, extension: settingsFor({ module, rules, encoding, onOutput: options.onOutput }) };
}
