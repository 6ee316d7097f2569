// What helps to find a mistake: what was growing, why a goal fails, whether it ends, and where the work goes.
import type { Analysis, Declared, Explained, Growth, RuleProfile } from "../../index.js";
import { headline } from "../../library/diagnosis/advice.js";
import { whyNotLines } from "../../library/evidence/why-not-lines.js";
import { grouped } from "../../syntax/counts.js";
import { FILES, type Profiled } from "../protocol.js";
import { button, type Child, html, note } from "./dom.js";
import { code } from "./highlight.js";

/** Puts the editor's cursor at a place in the signature. */
export type GoTo = (position: { readonly line: number; readonly column: number }) => void;

/** A profile shows so many rules of a family, and so many families. */
const MOST_RULES = 12;
const MOST_FAMILIES = 30;

function place({ file, line, column = 1 }: Partial<Declared>, goTo: GoTo): Child {
  if (file !== FILES.text || line === undefined) return undefined;
  const link = button(`line ${line}`, () => goTo({ line, column }));
  link.className = "line";
  return link;
}

function rule(declared: Declared, goTo: GoTo): HTMLElement {
  return html("span", { class: "declared-at" }, html("code", { class: "rule" }, declared.name), place(declared, goTo));
}

function sentence(words: string): string {
  return words[0].toUpperCase() + words.slice(1);
}

export function growthView(growth: Growth, goTo: GoTo): HTMLElement {
  const { samples, rules, source } = growth;
  return html(
    "section",
    { class: "growth" },
    html("p", {}, `${sentence(headline(growth))}:`),
    html("pre", {}, ...samples.map((sample) => html("div", {}, code(sample)))),
    rules.length > 0 && html("p", {}, "By", ...rules.map((one) => rule(one, goTo))),
    source &&
      html(
        "p",
        {},
        "The new term ",
        code(source.term),
        " comes from",
        rule(source.rule, goTo),
        ", which derived ",
        code(source.fact),
      ),
  );
}

export function whyNotView(explained: Explained): HTMLElement {
  if ("reason" in explained) return note(`There is no explanation: ${explained.reason}.`, "warning");
  return html("pre", { class: "why-not" }, code(whyNotLines(explained.whyNot).join("\n"), "source"));
}

export function analysisView(analysis: Analysis, goTo: GoTo): HTMLElement {
  const scope = note(
    "This is about the inverse method. Depth-first search, which %query uses, can loop where that ends.",
  );
  if (analysis.verdict === "unknown") {
    const { message, position = {} } = analysis.doubt;
    const doubt = html("p", {}, message, place(position, goTo));
    return html("div", {}, note("Saturation may not end.", "warning"), doubt, scope);
  }
  const reasons = analysis.reasons.map(({ families, message }) =>
    html("li", {}, families.length > 0 && code(`${families.join(", ")}: `, "plain"), message),
  );
  const which = analysis.saturation === "plain" ? "Plain saturation" : "Saturation";
  return html("div", {}, note(`${which} is certain to end.`, "good"), html("ul", {}, ...reasons), scope);
}

export function profileView({ profile, stop }: Profiled, goTo: GoTo): HTMLElement {
  const row = (one: RuleProfile, kind: "family" | "clause"): HTMLElement =>
    html(
      "tr",
      { class: kind },
      html("th", { scope: "row" }, code(one.name, "plain")),
      html("td", {}, place(one, goTo)),
      html("td", { class: "share" }, html("span", { style: `width: ${100 * one.share}%` })),
      html("td", {}, `${(100 * one.share).toFixed(1)}%`),
      ...[one.facts, one.goals, one.subsumed].map((count) => html("td", {}, grouped(count))),
    );
  const rows = profile
    .slice(0, MOST_FAMILIES)
    .flatMap((family) => [
      row(family, "family"),
      ...family.rules.slice(0, MOST_RULES).map((one) => row(one, "clause")),
    ]);
  const hidden = profile.reduce((sum, { rules }) => sum + 1 + rules.length, 0) - rows.length;
  const columns = ["Family or rule", "", "Work", "", "Facts", "Goals", "Subsumed"];
  const head = html("tr", {}, ...columns.map((name) => (name ? html("th", { scope: "col" }, name) : html("td"))));
  const table = html("table", { class: "profile" }, html("thead", {}, head), html("tbody", {}, ...rows));
  return html(
    "div",
    {},
    stop && note(`The profile is of a search that stopped: ${stop.message}.`, "warning"),
    html("div", { class: "table", tabindex: 0, role: "region", "aria-label": "Profile" }, table),
    hidden > 0 && note(`${grouped(hidden)} more did less work.`),
  );
}
