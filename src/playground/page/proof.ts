import type { ProofFormat } from "../../index.js";
import { type AnswerKey, messageOf, type Step } from "../protocol.js";
import { awaited, button, html, menu, note } from "./dom.js";
import { code, save } from "./highlight.js";
import type { Remote } from "./remote.js";

const FORMATS: Record<ProofFormat, string> = { tree: "Tree", term: "LF term", dot: "Graphviz", latex: "LaTeX" };
const EXTENSIONS: Record<ProofFormat, string> = { tree: "txt", term: "elf", dot: "dot", latex: "tex" };
/** A proof is a DAG whose tree can be exponentially larger, so only so many steps unfold at a time. */
const UNFOLDED_STEPS = 40;
const UNFOLDED_DEPTH = 8;

export function proofView(prover: Remote, key: AnswerKey): HTMLElement {
  const body = html("div", { class: "proof" });
  const textOf = (format: ProofFormat): Promise<string> => prover.call("proof", { ...key, format });
  const render = async (format: ProofFormat): Promise<Node> =>
    format === "tree"
      ? tree(await prover.call("derivation", key).catch(suggestTerm))
      : html("pre", {}, code(await textOf(format), format === "term" ? "source" : "plain"));
  const show = (format: ProofFormat): void => body.replaceChildren(awaited("Building the proof…", render(format)));
  const formats = menu("Proof format", FORMATS, "tree", show);
  const download = (): void => {
    const format = formats.value as ProofFormat;
    textOf(format).then(
      (text) => save(`proof.${EXTENSIONS[format]}`, text),
      (error) => body.replaceChildren(note(messageOf(error), "error")),
    );
  };
  show("tree");
  const checked = html("span", { class: "checked" }, "✓ kernel-checked");
  const header = html("div", { class: "heading" }, html("h3", {}, "Proof"), checked, formats, button("Save", download));
  return html("section", {}, header, body);
}

function suggestTerm(error: unknown): never {
  throw new Error(`${messageOf(error)}. The format "${FORMATS.term}" is far smaller.`);
}

function line({ rule, judgement, assumptions }: Step): HTMLElement {
  const context = assumptions.map(({ name, type, linear }) => `${name}${linear ? "^" : ":"}${type}`).join(", ");
  return html(
    "span",
    { class: "sequent" },
    context && html("span", { class: "context" }, code(context), " ⊢ "),
    code(judgement),
    " ",
    html("code", { class: "rule" }, rule),
  );
}

/** The conclusion first, each step folding its premises away. Premises are rendered when they first unfold. */
function tree(steps: readonly Step[]): HTMLElement {
  const folded = new Map<HTMLDetailsElement, Step>();

  const render = (step: Step): HTMLElement => {
    if (step.premises.length === 0) return html("div", { class: "step leaf" }, line(step));
    const element = html("details", { class: "step" }, html("summary", {}, line(step)));
    folded.set(element, step);
    element.ontoggle = () => folded.has(element) && unfold(element);
    return element;
  };

  /** Breadth first, so that what stays folded is what is far from the conclusion. */
  const unfold = (first: HTMLElement): void => {
    const queue = [{ element: first, depth: 0 }];
    for (const { element, depth } of queue) {
      if (!(element instanceof HTMLDetailsElement) || depth >= UNFOLDED_DEPTH) continue;
      if (queue.length > UNFOLDED_STEPS) return;
      const premises = (folded.get(element) as Step).premises.map((number) => render(steps[number]));
      folded.delete(element);
      element.append(html("div", { class: "premises" }, ...premises));
      element.open = true;
      for (const premise of premises) queue.push({ element: premise, depth: depth + 1 });
    }
  };

  const root = render(steps[0]);
  unfold(root);
  return root;
}
