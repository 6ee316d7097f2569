import { plural } from "../../syntax/counts.js";
import { type Diagnostic, warning } from "../../syntax/source.js";
import type { LoadEvent } from "./loading.js";

export type Skipped = Extract<LoadEvent, { kind: "skipped" }>;

/** One warning for all the directives that were read but not checked, at the first of them. */
export function skippedWarning(skipped: readonly Skipped[]): Diagnostic | undefined {
  if (skipped.length === 0) return undefined;
  const names = [...new Set(skipped.map(({ directive }) => directive.replace(/^%?/, "%")))].join(", ");
  return warning(
    "skipped",
    skipped[0].position,
    `${plural(skipped.length, "directive")} read but not checked: ${names}`,
  );
}
