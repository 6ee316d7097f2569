import { grouped } from "../../syntax/counts.js";
import { Lexer, type Token } from "../../syntax/lexer.js";
import { button, html } from "./dom.js";

export type Colour = "comment" | "keyword" | "declared" | "variable" | "symbol";

export interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly colour: Colour;
}

/** Laying out more characters of one text, or colouring more of each of many terms, would freeze the page. */
const MOST_SHOWN = 50_000;
const MOST_COLOURED = 2000;

/** The coloured stretches of Twelf source, in order. They come from the prover's own lexer, so the two agree. */
export function* stretches(text: string, kind: "term" | "source"): Generator<Stretch> {
  let previous: Token = kind === "source" ? "." : "(";
  for (const lexer = new Lexer(text); ; lexer.advance()) {
    const { token, previousEnd, start, end, value } = lexer;
    // What the lexer passes over is blank or a comment.
    const gap = { from: previousEnd, to: token === "end" ? text.length : start };
    if (text.slice(gap.from, gap.to).includes("%")) yield { ...gap, colour: "comment" };
    if (token === "end") return;
    const colour =
      previous === "." && token === "identifier" && lexer.peek() === ":" ? "declared" : colourOf(token, value);
    if (colour) yield { from: start, to: end, colour };
    previous = token;
  }
}

function colourOf(token: Token, name: string): Colour | undefined {
  if (token === "identifier") return /^[A-Z_]/.test(name) ? "variable" : undefined;
  if (token === "directive" || token === "type") return "keyword";
  return token === "invalid" ? undefined : "symbol";
}

function coloured(text: string, kind: "term" | "source"): HTMLElement {
  const element = html("code");
  let done = 0;
  for (const { from, to, colour } of stretches(text, kind)) {
    element.append(text.slice(done, from), html("span", { class: colour }, text.slice(from, to)));
    done = to;
  }
  element.append(text.slice(done));
  return element;
}

/** A term or a listing. Only the start of a long one is shown, with a way to save it all. */
export function code(text: string, kind: "term" | "source" | "plain" = "term"): HTMLElement {
  const shown = text.slice(0, MOST_SHOWN);
  const element =
    kind === "plain" || (kind === "term" && text.length > MOST_COLOURED)
      ? html("code", {}, shown)
      : coloured(shown, kind);
  if (shown.length < text.length) {
    element.append(
      "… ",
      button(`Save all ${grouped(text.length)} characters`, () => save("maslov.txt", text)),
    );
  }
  return element;
}

export function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  html("a", { href, download: name }).click();
  URL.revokeObjectURL(href);
}
