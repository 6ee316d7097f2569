// What the command and the playground both say of a search that was stopped.

import type { Stop } from "../search/stop.js";
import type { Growth } from "./growth.js";

const RAISED: Partial<Record<Stop["limit"], string>> = {
  time: "more time",
  patience: "more time",
  memory: "a higher --max-memory",
  facts: "a higher limit",
  depth: "a higher limit",
  stack: "a larger stack",
};

/** What to say in place of the advice to raise a limit, if the search looks endless. */
export function futility({ limit }: Stop, growth: Growth | undefined, otherEngine: string): string | undefined {
  const raised = RAISED[limit];
  if (!raised || !growth || growth.trend === "many") return undefined;
  if (growth.trend === "growing") return `it looks endless, so ${raised} is unlikely to help`;
  return `it goes round in a circle, so ${raised} is unlikely to help: ${otherEngine}, which asks each goal once`;
}

/** The words before the samples. */
export function headline({ trend, kind, family }: Growth): string {
  switch (trend) {
    case "growing":
      return `the ${kind} of ${family} keep growing, each ${kind === "goals" ? "asked for" : "derived from"} the one before`;
    case "repeating":
      return `a goal of ${family} is asked again for its own sake`;
    case "many":
      return `nothing was seen to grow without end; it was busy with ${kind} of ${family}, such as`;
  }
}
