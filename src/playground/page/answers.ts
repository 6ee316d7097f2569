import type { Explained, Method, Stats, Stop } from "../../index.js";
import { futility } from "../../library/diagnosis/advice.js";
import { plural } from "../../syntax/counts.js";
import { type AnswerText, messageOf, type Summary } from "../protocol.js";
import { type GoTo, growthView, whyNotView } from "./diagnosis.js";
import { awaited, button, type Child, choice, html, note } from "./dom.js";
import { code } from "./highlight.js";
import { proofView } from "./proof.js";
import type { Remote } from "./remote.js";

const RAISE = "raise the limit under Options to go on";
const REMEDIES: Partial<Record<Stop["limit"], string>> = {
  stages: "write * for the bound to go on",
  time: RAISE,
  facts: RAISE,
  depth: RAISE,
  stack: "bound the depth under Options",
};

/** What a search came to: why it is not the whole story, its answers, the proof of one, and its counters. */
export function answersView(
  prover: Remote,
  query: number,
  summary: Summary,
  goTo: GoTo,
  explain: () => Promise<Explained>,
): HTMLElement {
  const { verdict, count, stop, cutOffs, miss, engine, method, stats, growth } = summary;
  const remedy = stop && (futility(stop, growth, "choose the inverse engine under Options") ?? REMEDIES[stop.limit]);
  const whyNot = button("Why not?", () => whyNot.replaceWith(awaited("Explaining…", explain().then(whyNotView))));
  return html(
    "div",
    {},
    miss && note(`Missed: ${miss}.`, "error"),
    stop && note(`Stopped: ${stop.message}${remedy ? `; ${remedy}` : ""}.`, "warning"),
    growth && growthView(growth, goTo),
    ...cutOffs.map((message) => note(`Cut off: ${message}.`, "warning")),
    verdict === "refuted" && note("The search ended with no answer and nothing cut off, so no proof exists."),
    verdict === "refuted" && whyNot,
    verdict === "unknown" && note("No answer was found, but one may exist."),
    count > 0 && answerList(prover, query, count),
    html(
      "section",
      {},
      html("div", { class: "heading" }, html("h3", {}, "Search")),
      method && methodNote(method),
      counters(engine, stats),
    ),
  );
}

function methodNote({ decidedBy, inPlace }: Method): HTMLElement {
  const search = decidedBy === "saturation" ? decidedBy : `the side search "${decidedBy}"`;
  return note(`The verdict is from ${search}. Solved in place: ${inPlace.join(", ") || "nothing"}.`);
}

function answerList(prover: Remote, query: number, count: number): HTMLElement {
  const list = html("div", { class: "choices answers", role: "radiogroup", "aria-label": "Answers" });
  const footer = html("div", { class: "more" });
  const proof = html("div");
  const rowOf = (text: AnswerText, answer: number): HTMLLabelElement => {
    const reason =
      text.constraints.length > 0 ? "It rests on equations, so it has no proof." : "Proofs are off under Options.";
    const show = (): void => proof.replaceChildren(text.hasProof ? proofView(prover, { query, answer }) : note(reason));
    const row = choice("answer", show, html("span", { class: "lines" }, ...linesOf(text)));
    if (answer === 0) {
      (row.control as HTMLInputElement).checked = true;
      show();
    }
    return row;
  };
  const extend = async (): Promise<void> => {
    const from = list.childElementCount;
    footer.replaceChildren();
    const { answers, failure } = await prover
      .call("answers", { query, answer: from })
      .catch((error) => ({ answers: [], failure: messageOf(error) }));
    const rows = answers.map((text, at) => rowOf(text, from + at));
    list.append(...rows);
    if (from > 0) rows[0]?.control?.focus();
    const shown = list.childElementCount;
    if (failure) footer.append(note(failure, "error"));
    else if (shown < count) footer.append(`${shown} of ${plural(count, "answer")}`, button("Show more", extend));
  };
  extend();
  return html("div", {}, list, footer, proof);
}

function linesOf({ bindings, constraints, free }: AnswerText): Child[] {
  const values = Object.entries(bindings).map(([name, value]) => code(`${name} = ${value}`));
  const remark = (words: string, text: string): Child => html("span", { class: "remark" }, words, code(text));
  return [
    ...(values.length > 0 ? values : [code("yes")]),
    ...constraints.map((equation) => remark("if ", equation)),
    free.length > 0 && remark("for any ", free.map(({ name, type }) => `${name} : ${type}`).join(", ")),
  ];
}

function counters(engine: string, { ms, compileMs: _compile, searchMs: _search, ...counts }: Stats): HTMLElement {
  const entries = Object.entries(counts).map(([name, count]) => [
    name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`),
    count.toLocaleString("en"),
  ]);
  const cells = [["engine", engine], ["time", `${ms.toLocaleString("en")} ms`], ...entries];
  return html(
    "dl",
    { class: "counters" },
    ...cells.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value))),
  );
}
