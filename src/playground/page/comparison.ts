import type { Comparison, ComparisonRow } from "../../index.js";
import { codeOf } from "../../library/search/stop.js";
import { grouped } from "../../syntax/counts.js";
import { html, note } from "./dom.js";

const COLUMNS = ["Engine", "Verdict", "Search", "Answers", "Facts", "Time, ms"];

function rowOf({ name, verdict, complete, stop, count, stats }: ComparisonRow): HTMLElement {
  return html(
    "tr",
    { class: !complete && "unfinished" },
    html("th", { scope: "row" }, name),
    html("td", {}, html("span", { class: `verdict ${verdict}` }, verdict)),
    html("td", { title: stop?.message }, complete ? "complete" : `${stop && codeOf(stop)} limit`),
    html("td", {}, grouped(count)),
    html("td", {}, grouped(stats.facts)),
    html("td", {}, stats.ms.toFixed(1)),
  );
}

export function comparisonTable({ rows, disagreements }: Comparison): HTMLElement {
  const head = html("thead", {}, html("tr", {}, ...COLUMNS.map((name) => html("th", { scope: "col" }, name))));
  const table = html("table", {}, head, html("tbody", {}, ...rows.map(rowOf)));
  const agreement = rows.some(({ complete }) => complete)
    ? note("The engines agree.", "good")
    : note("No engine finished, so none is contradicted.");
  return html(
    "div",
    {},
    ...(disagreements.length > 0 ? disagreements.map((text) => note(`Disagreement: ${text}.`, "error")) : [agreement]),
    html("div", { class: "table", tabindex: 0, role: "region", "aria-label": "Engines" }, table),
  );
}
