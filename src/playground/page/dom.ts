// Strings reach the page only as text nodes and attribute values, never as markup.
import { messageOf } from "../protocol.js";

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

function fill<E extends Element>(element: E, attributes: Attributes, children: readonly Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no element ${id}`);
  return element as E;
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  const element = html("button", { type: "button" }, label);
  element.onclick = onClick;
  return element;
}

/** A menu of values, each with its label. */
export function menu<T extends string>(
  label: string,
  choices: Readonly<Record<T, string>>,
  chosen: T,
  onChange: (value: T) => void,
): HTMLSelectElement {
  const options = Object.entries<string>(choices).map(([value, text]) => new Option(text, value));
  const element = html("select", { "aria-label": label }, ...options);
  element.value = chosen;
  element.onchange = () => onChange(element.value as T);
  return element;
}

/** One of a list of rows, among which the arrow keys move. */
export function choice(group: string, onChoose: () => void, ...children: Child[]): HTMLLabelElement {
  const radio = html("input", { type: "radio", name: group });
  radio.onchange = onChoose;
  return html("label", { class: "choice" }, radio, ...children);
}

export function note(text: string, tone: "plain" | "good" | "warning" | "error" = "plain"): HTMLElement {
  return html("p", { class: `note ${tone}` }, text);
}

/** A place that says what it is `waiting` for until its content, or the reason why there is none, has come. */
export function awaited(waiting: string, content: Promise<Node>): HTMLElement {
  const place = html("div", {}, html("p", { class: "note waiting" }, waiting));
  content.then(
    (node) => place.replaceChildren(node),
    (error) => place.replaceChildren(note(messageOf(error), "error")),
  );
  return place;
}
