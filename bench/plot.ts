// Draws time against size as SVG, on logarithmic axes.
import { times } from "./programs/program.js";

export interface Series {
  readonly name: string;
  readonly colour: string;
  readonly dashed?: boolean;
  /** Size and seconds. A point with an infinite time is left out. */
  readonly points: readonly (readonly [number, number])[];
}

export interface Panel {
  readonly title: string;
  readonly axis: string;
  readonly series: readonly Series[];
}

const PANEL = { width: 450, height: 390 };
const FRAME = { left: 66, right: 426, top: 34, bottom: 340 };
const LEGEND_HEIGHT = 50;

function text(x: number, y: number, content: string, anchor = "middle", weight = "normal"): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}" font-weight="${weight}">${content}</text>`;
}

interface Axis {
  readonly ticks: readonly number[];
  at(value: number): number;
}

/** Maps the decades around `values` to the pixels between `from` and `to`. */
function logarithmic(values: readonly number[], from: number, to: number): Axis {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const decades = Math.max(1, Math.ceil(Math.log10(Math.max(...values)) - 0.001) - low);
  return {
    ticks: times(decades + 1, (step) => Number(`1e${low + step}`)),
    at: (value) => Math.round(10 * (from + ((to - from) * (Math.log10(value) - low)) / decades)) / 10,
  };
}

const finite = ({ points }: Series): Series["points"] => points.filter(([, seconds]) => Number.isFinite(seconds));

function duration(seconds: number): string {
  if (seconds >= 1) return `${seconds} s`;
  return seconds >= 1e-3 ? `${Math.round(seconds * 1e3)} ms` : `${Math.round(seconds * 1e6)} µs`;
}

function curve(series: Series, x: Axis, y: Axis): string[] {
  const { colour, dashed } = series;
  const points = finite(series).map(([size, seconds]) => [x.at(size), y.at(seconds)]);
  if (points.length === 0) return [];
  return [
    `<g stroke="${colour}" stroke-width="1.8" fill="${dashed ? "white" : colour}">`,
    `<polyline points="${points.join(" ")}" fill="none"${dashed ? ' stroke-dasharray="5 4"' : ""}/>`,
    ...points.map(([left, top]) => `<circle cx="${left}" cy="${top}" r="2.5"/>`),
    "</g>",
  ];
}

function draw({ title, axis, series }: Panel, y: Axis): string[] {
  const { left, right, top, bottom } = FRAME;
  const sizes = series.flatMap(finite).map(([size]) => size);
  const x = logarithmic(sizes, left, right);
  const grid = [
    ...x.ticks.map((tick) => `M${x.at(tick)} ${top}V${bottom}`),
    ...y.ticks.map((tick) => `M${left} ${y.at(tick)}H${right}`),
  ];
  return [
    `<path d="${grid.join("")}" stroke="#ddd"/>`,
    text((left + right) / 2, top - 12, title, "middle", "bold"),
    text((left + right) / 2, bottom + 38, axis),
    ...x.ticks.map((tick) => text(x.at(tick), bottom + 18, tick.toLocaleString("en-US"))),
    ...y.ticks.map((tick) => text(left - 8, y.at(tick) + 4, duration(tick), "end")),
    ...series.flatMap((one) => curve(one, x, y)),
  ];
}

/** The panels stand side by side, and share their legend and their scale of time. */
export function plot(description: string, panels: readonly Panel[], note: string): string {
  const [width, height] = [PANEL.width * panels.length, PANEL.height + LEGEND_HEIGHT];
  const all = panels.flatMap(({ series }) => series);
  const seconds = all.flatMap(finite).map(([, time]) => time);
  const y = logarithmic(seconds, FRAME.bottom, FRAME.top);
  const colours = new Map(all.map(({ name, colour }) => [name, colour]));
  const legend = [...colours].flatMap(([name, colour], at) => {
    const left = FRAME.left + Math.round((at * (width - FRAME.left)) / colours.size);
    const swatch = `<path d="M${left} ${PANEL.height + 10}h20" stroke="${colour}" stroke-width="3"/>`;
    return [swatch, text(left + 26, PANEL.height + 14, name, "start")];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    `<title>${description}</title>`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...panels.flatMap((panel, at) => [`<g transform="translate(${at * PANEL.width})">`, ...draw(panel, y), "</g>"]),
    ...legend,
    text(width / 2, PANEL.height + 38, note),
    "</svg>\n",
  ].join("\n");
}
