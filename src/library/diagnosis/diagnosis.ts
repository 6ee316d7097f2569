import { ProgramError } from "../../lambda-prolog/index.js";
import type { Expr } from "../../lf/expr.js";
import { SizeError } from "../../lf/limit.js";
import type { Signature } from "../../lf/signature.js";
import type { Engine } from "../../search/engine.js";
import type { Profile } from "../../search/profile.js";
import { exhausted } from "../errors.js";
import type { Stop } from "../search/stop.js";
import { type Growth, growthOf } from "./growth.js";
import { type FamilyProfile, profileOf } from "./profile.js";

/** Where the work of a search went. */
export interface Diagnosis {
  /** If the option `profile` was set. */
  readonly profile?: readonly FamilyProfile[];
  /** What was piling up, if a limit or an abort stopped the search. Ask before more is declared. */
  growth(): Growth | undefined;
}

const OUTER_LIMITS: readonly Stop["limit"][] = ["time", "patience", "facts", "depth", "memory", "stack", "interrupt"];
/** After these a search is still in the midst of its work, and has memory to spare. */
const ONWARDS: readonly Stop["limit"][] = ["time", "patience", "interrupt"];

export function diagnosis(
  signature: Signature,
  goals: readonly Expr[],
  { stop }: { readonly stop?: Stop },
  engine: Engine | undefined,
  profile: Profile | undefined,
  surelyEnds: () => boolean,
): Diagnosis {
  const { revision } = signature;
  const look = (): Growth | undefined => {
    if (!stop || !OUTER_LIMITS.includes(stop.limit) || signature.revision !== revision) return undefined;
    try {
      const trace = engine?.trace?.();
      const early = trace && growthOf(goals, trace, surelyEnds);
      const onwards = early?.trend === "many" && ONWARDS.includes(stop.limit) && trace?.onwards?.();
      return (onwards && growthOf(goals, onwards, surelyEnds)) || early;
    } catch (error) {
      // A trace may meet what stopped the search, or a fault that lay just ahead, and the result must still be told.
      if (error instanceof SizeError || error instanceof ProgramError || exhausted(error)) return undefined;
      throw error;
    }
  };
  let known: { growth: Growth | undefined } | undefined;
  return {
    profile: profile && profileOf(profile),
    growth() {
      known ??= { growth: look() };
      return known.growth;
    },
  };
}
