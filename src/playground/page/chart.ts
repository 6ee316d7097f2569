import type { Stats } from "../../index.js";
import { grouped } from "../../syntax/counts.js";
import type { Rounds } from "../protocol.js";
import { html, note, svg } from "./dom.js";

/** The counters that are stacked in a bar, from the bottom, with their labels. */
const SERIES = Object.entries({ facts: "facts", demands: "demands", partialRules: "partial rules" });
const HEIGHT = 280;
const MARGIN = { top: 12, right: 12, bottom: 44, left: 44 };
const WIDEST_BAR = 48;

/** The least of 1, 2, 5, 10, 20, … that is at least `size`. */
function roundUp(size: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, size)));
  return ([1, 2, 5].find((digit) => digit * power >= size) ?? 10) * power;
}

function describe(stats: Stats): string {
  return `Round ${stats.rounds}: ${SERIES.map(([key, label]) => `${label} ${grouped(stats[key])}`).join(", ")}`;
}

function bars(samples: readonly Stats[], width: number): SVGElement {
  const most = Math.max(1, ...samples.map((stats) => SERIES.reduce((sum, [key]) => sum + stats[key], 0)));
  const tick = roundUp(most / 7);
  const ticks = Math.ceil(most / tick);
  const scale = (HEIGHT - MARGIN.top - MARGIN.bottom) / (ticks * tick);
  const base = HEIGHT - MARGIN.bottom;
  const slot = (width - MARGIN.left - MARGIN.right) / samples.length;
  const thickness = Math.min(slot * 0.76, WIDEST_BAR);
  const labelled = roundUp((String(samples.at(-1)?.rounds).length * 8 + 16) / slot);
  const compact = new Intl.NumberFormat("en", { notation: "compact" });

  const grid = Array.from({ length: ticks + 1 }, (_, at) => {
    const y = base - at * tick * scale;
    const label = svg("text", { x: MARGIN.left - 8, y: y + 4, "text-anchor": "end" }, compact.format(at * tick));
    return svg("g", {}, svg("line", { x1: MARGIN.left, x2: width - MARGIN.right, y1: y, y2: y }), label);
  });
  const stacks = samples.map((stats, at) => {
    const x = MARGIN.left + (at + 0.5) * slot;
    let y = base;
    const parts = SERIES.map(([key]) => {
      const height = stats[key] * scale;
      y -= height;
      return svg("rect", { class: key, x: x - thickness / 2, y, width: thickness, height });
    });
    const label = at % labelled === 0 && svg("text", { x, y: base + 18, "text-anchor": "middle" }, `${stats.rounds}`);
    return svg("g", { class: "bar" }, svg("title", {}, describe(stats)), ...parts, label);
  });
  const axis = svg("text", { x: (MARGIN.left + width) / 2, y: HEIGHT - 4, "text-anchor": "middle" }, "round");
  const attributes = { class: "chart", viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": "Facts by round" };
  return svg("svg", attributes, ...grid, ...stacks, axis);
}

export function chart({ samples, stop }: Rounds, width: number): HTMLElement {
  const shown = SERIES.filter(([key]) => samples.some((stats) => stats[key] > 0));
  const legend = shown.map(([key, label]) => html("span", { class: key }, label));
  const figures = html("ul", {}, ...samples.map((stats) => html("li", {}, describe(stats))));
  return html(
    "div",
    {},
    note("What the inverse method holds after each round. A round puts what the last one derived through the rules."),
    html("div", { class: "legend" }, ...legend),
    bars(samples, width),
    stop && note(`Counting stopped: ${stop.message}.`, "warning"),
    html("details", { class: "figures" }, html("summary", {}, "The figures"), figures),
  );
}
