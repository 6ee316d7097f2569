// The entry of the thread that runs one query, on a signature of its own.
import { parentPort, workerData } from "node:worker_threads";
import { InputError, MaslovError, type Query, type Result, type SearchOptions, Theory } from "../index.js";
import { wasCutShort } from "../library/results/result.js";
import { exceedsMemory } from "../node.js";
import { plural } from "../syntax/counts.js";
import type { Job, Message, Report } from "./job.js";

const ANSWERS_SHOWN = 10;
const CHARACTERS_SHOWN = 300;
const MEMORY_MB = 2048;

const say = (message: Message): void => parentPort?.postMessage(message);

async function run({ sources, timeout }: Job): Promise<Report> {
  const options: SearchOptions = { timeout, maxMemory: MEMORY_MB, exceedsMemory };
  const theory = new Theory();
  let last: { query: Query; result?: Result } | undefined;
  for (const source of sources) {
    await theory.load(source, {
      ...options,
      declarationEvents: false,
      onEvent(event) {
        if (event.kind === "query" || event.kind === "solve") last = event;
      },
    });
  }
  if (!last) return { summary: "not run: there is no query here", details: [], ok: false };
  say("searching");
  return reportOf(last.result ?? (await theory.query(last.query, options).result()));
}

function reportOf(result: Result): Report {
  const { verdict, count, miss, stop, cutOffs } = result;
  const details: string[] = [];
  for (const answer of result.answers()) {
    const proof = answer.proof ? `  by ${answer.proof.format("term")}` : "";
    const conditions = answer.constraints.length > 0 ? `  if ${answer.constraints.join(", ")}` : "";
    const open = answer.mayBeVacuous ? answer.free.map(({ name, type }) => `  for any ${name} : ${type}`) : [];
    details.push(clipped(`${answer}${conditions}${open.join("")}${proof}`));
    if (details.length === ANSWERS_SHOWN) break;
  }
  if (count > details.length) details.push(`… and ${count - details.length} more`);
  const isCut = wasCutShort(result);
  const remark = miss ?? (isCut ? stop?.message : count === 1 ? details[0] : undefined);
  return {
    summary: `${verdict}: ${plural(count, "answer")}${remark ? `; ${remark}` : ""}`,
    details: [...(remark === details[0] ? [] : details), ...cutOffs.map((message) => `cut off: ${message}`)],
    ok: !miss && !isCut,
  };
}

function clipped(text: string): string {
  return text.length > CHARACTERS_SHOWN ? `${text.slice(0, CHARACTERS_SHOWN)}…` : text;
}

run(workerData).then(say, (error: unknown) => {
  if (!(error instanceof MaslovError)) throw error;
  const [first] = error.message.split("\n");
  say({
    summary: error instanceof InputError ? `not run, for an error above: ${first}` : first,
    details: [],
    ok: false,
  });
});
