// The page's entry: it ties the controls to the inputs and the results.
import type { Workspace } from "../protocol.js";
import { byId } from "./dom.js";
import { Draft } from "./draft.js";
import { save } from "./highlight.js";
import { Inputs } from "./inputs.js";
import { Remote } from "./remote.js";
import { Results } from "./results.js";
import { fromFragment, keptDraft, toFragment, workspaceOf } from "./workspace.js";

/** The files of `examples`, by name; the build puts them here. */
declare const MASLOV_EXAMPLES: Readonly<Record<string, Partial<Workspace>>>;

const FIRST_EXAMPLE = "reachability";
const TYPING_MS = 250;
const NOTICE_MS = 8000;

const inputs = new Inputs(edited);
const results = new Results(inputs);
const checker = new Remote();
const examples = byId<HTMLSelectElement>("examples");
const draftOption = byId<HTMLOptionElement>("draft");
const draft = new Draft();
/** It asks whether the edits are to replace the draft. */
const question = byId("replacing");
let checking = new AbortController();
let noticeTimer = 0;

function notify(text: string): void {
  byId("notice").textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => byId("notice").replaceChildren(), NOTICE_MS);
}

/** Checks the text once the typing pauses. */
function check(): void {
  checking.abort();
  checking = new AbortController();
  const { signal } = checking;
  setTimeout(async () => {
    if (signal.aborted) return;
    // A fault in the prover is left for a run to report.
    const diagnostics = await checker.call("check", inputs.workspace, { signal }).catch(() => []);
    if (!signal.aborted) inputs.mark(diagnostics);
  }, TYPING_MS);
}

/** The address must not go on standing for what is no longer shown. */
function dropLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname);
}

function keep(mayReplace = false): void {
  const outcome = draft.keep(inputs.workspace, mayReplace);
  if (outcome === "refused") notify("This browser would not store your draft. Save it before you leave.");
  question.hidden = outcome !== "in the way";
  draftOption.hidden = draftOption.disabled = false;
  if (question.hidden) draftOption.selected = true;
}

function edited(): void {
  keep();
  dropLink();
  results.outdate();
  check();
}

function run(onlyGoal = false): void {
  if (!inputs.validate()) return;
  if (draftOption.selected) keep();
  results.run(inputs.workspace, onlyGoal);
}

function show(workspace: Workspace): void {
  question.hidden = true;
  inputs.workspace = workspace;
  inputs.mark([]);
  results.clear("Run answers the signature's queries. Or ask a goal of your own under the editor.");
  check();
}

/** Only the examples run unasked: other text may search without end. */
function openChosen(): void {
  dropLink();
  const own = draftOption.selected && draft.open();
  if (own) show(own);
  else {
    if (draftOption.selected) examples.value = FIRST_EXAMPLE;
    draft.leave();
    show(workspaceOf(MASLOV_EXAMPLES[examples.value]));
    run();
  }
}

/** Or else the first example. */
function openDraft(): void {
  draftOption.selected = true;
  openChosen();
}

async function openAddress(): Promise<void> {
  const fragment = location.hash.slice(1);
  const shared = fragment && (await fromFragment(fragment).catch(() => notify("This link is damaged or cut short.")));
  if (shared) {
    byId<HTMLOptionElement>("shared").selected = true;
    draft.leave();
    show(shared);
  } else {
    openDraft();
  }
}

async function share(): Promise<void> {
  history.replaceState(null, "", `#${await toFragment(inputs.workspace)}`);
  try {
    await navigator.clipboard.writeText(location.href);
    notify("Link copied. It holds the signature, the goal and the options.");
  } catch {
    notify("The link is in the address bar.");
  }
}

examples.append(...Object.keys(MASLOV_EXAMPLES).map((name) => new Option(name, name)));
draftOption.hidden = draftOption.disabled = !keptDraft();
examples.onchange = openChosen;
byId("replace").onclick = () => keep(true);
byId("reopen").onclick = openDraft;
byId("run").onclick = () => run();
byId("stop").onclick = () => results.stop();
byId("share").onclick = share;
byId("save").onclick = () => save("signature.elf", inputs.workspace.text);
byId("ask").onsubmit = (event) => {
  event.preventDefault();
  run(inputs.workspace.goal.trim() !== "");
};
addEventListener("beforeunload", (event) => question.hidden || event.preventDefault());
addEventListener("hashchange", openAddress);
addEventListener("keydown", (event) => {
  if (event.defaultPrevented) return;
  if (event.key === "Escape") results.stop();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
});
openAddress();
