import type { Failure } from "../../saturate/evidence/why-not.js";
import { plural } from "../../syntax/counts.js";

/** The tree that explains a refutation, as indented lines. */
export function whyNotLines(failure: Failure): string[] {
  return failureLines(failure, "why not: ", "", []);
}

/** Only the hypotheses that are new since the goal `above` are shown. */
function failureLines(failure: Failure, label: string, indent: string, above: readonly string[]): string[] {
  const { goal, context, resources = [], rules, otherRules } = failure;
  const added = context.filter((hypothesis) => !above.includes(hypothesis));
  const held = resources.length > 0 ? `, holding ${resources.join(", ")}` : "";
  const inner = `${indent}  `;
  return [
    `${indent}${label}${goal}${added.length > 0 ? `, assuming ${added.join(", ")}` : ""}${held}${remark(failure)}`,
    ...rules.flatMap(({ rule, premise, premises, failures, more, leftOver, unshared }) => {
      if (leftOver) return `${inner}${rule} leaves ${leftOver.join(", ")} unused`;
      if (unshared) return `${inner}${rule} uses ${unshared.join(", ")} on only one side of &`;
      const lacks = `${rule}${premises > 1 && premise > 0 ? ` (premise ${premise} of ${premises})` : ""} needs `;
      const lines = failures.flatMap((one) => failureLines(one, lacks, inner, context));
      return more ? [...lines, `${inner}${lacks}… or others like these`] : lines;
    }),
    ...(otherRules ? [`${inner}… and ${plural(otherRules, "other rule")}`] : []),
  ];
}

function remark({ reason, detail, deepest, found = [] }: Failure & { detail?: Failure["reason"] }): string {
  switch (detail ?? reason) {
    case "rules":
      return "";
    case "no-rule":
      return "  % nothing concludes it";
    case "missing":
      return "  % missing: no such hypothesis is at hand";
    case "hidden":
      return "  % an unrestricted premise cannot use a linear hypothesis";
    case "repeated":
      return "  % appears elsewhere in this tree";
    case "scope":
      return "  % holds only with a parameter that is out of scope";
    case "false":
      return "  % does not hold";
    case "undefined":
      return "  % divides by zero";
    case "blocked":
      return `  % blocked by ${found[0]}`;
    case "total":
      return `  % the value is ${found[0]}`;
    case "best":
      return `  % the best ${found.length > 1 ? "are" : "is"} ${found.join(", ")}`;
    case "empty":
      return "  % there is no value to choose from";
    case "elided":
      return deepest ? `  % … ${plural(deepest.steps, "step")} down, nothing concludes ${deepest.goal}` : "  % …";
  }
}
