import { Lexer, type Token } from "../../syntax/lexer.js";
import { button, html } from "./dom.js";

export type Colour = "comment" | "keyword" | "declared" | "variable" | "symbol";

export interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly colour: Colour;
}

/** Laying out more text than this at once would freeze the page. */
const MOST_SHOWN = 50_000;

/** The coloured stretches of Twelf source, in order. They come from the prover's own lexer, so the two agree. */
export function* stretches(text: string): Generator<Stretch> {
  let previous: Token = ".";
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

function coloured(text: string): HTMLElement {
  const element = html("code");
  let done = 0;
  for (const { from, to, colour } of stretches(text)) {
    element.append(text.slice(done, from), html("span", { class: colour }, text.slice(from, to)));
    done = to;
  }
  element.append(text.slice(done));
  return element;
}

/** A term or a listing. Only the start of a long one is shown, with a way to save it all. */
export function code(text: string, { plain = false } = {}): HTMLElement {
  const shown = text.slice(0, MOST_SHOWN);
  const element = plain || (text.length > 2000 && !shown.includes("\n")) ? html("code", {}, shown) : coloured(shown);
  if (shown.length < text.length) {
    element.append(
      "… ",
      button(`Save all ${text.length.toLocaleString("en")} characters`, () => save("maslov.txt", text)),
    );
  }
  return element;
}

export function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  html("a", { href, download: name }).click();
  URL.revokeObjectURL(href);
}
