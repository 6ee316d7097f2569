// A second opinion: a query is exported, run by another system, and its answers are brought back and checked.
import { ExportError } from "../../formats/export/hohh.js";
import { invert } from "../../formats/export/inverse.js";
import { elpiProgram } from "../../formats/export/lambda-prolog.js";
import { type Program, translate } from "../../formats/export/program.js";
import { prologProgram } from "../../formats/export/prolog.js";
import { InversionError, type PrintedAnswer, readTranscript, termsOf } from "../../formats/export/transcript.js";
import { KernelError } from "../../kernel/index.js";
import { LimitError, withinLimits } from "../errors.js";
import type { Limits, SearchOptions } from "../options.js";
import { Answer } from "../results/answer.js";
import { checkValues } from "../results/check.js";
import { Pacer } from "../search/pacer.js";
import { isClosed } from "../search/projection.js";
import { enough, type Stop, undecided } from "../search/stop.js";
import type { Query } from "../source/query.js";
import type { TheoryState } from "../theory-state.js";
import { type ExportOptions, exportedQuery } from "./export.js";
import { type ComparisonRow, type PeerAnswer, sampleSize, type Testimony } from "./row.js";

/** Something that runs the `main` of an exported program: Elpi for λProlog, SWI-Prolog for Prolog. */
export interface Peer extends Pick<ExportOptions, "to" | "naive"> {
  readonly name: string;
  run(program: string, limits: Limits): Promise<PeerOutput>;
}

export interface PeerOutput {
  readonly output: string;
  /** Why it did not reach its end, if it did not. */
  readonly stop?: Stop;
}

export interface Opinion {
  readonly row: ComparisonRow;
  readonly testimony: Testimony;
  /** The answers that are wrong in themselves, whatever the engines say. */
  readonly faults: readonly string[];
  /** Whether it was run and broke down, or gave an answer that cannot be read. Meeting a limit is no failure. */
  readonly failed: boolean;
}

const UNDECIDED = undecided("a built-in premise was reached before its inputs were known");

export async function askPeer(theory: TheoryState, query: Query, peer: Peer, options: SearchOptions): Promise<Opinion> {
  const { name } = peer;
  const { program, text, refusal } = prepare(theory, query, peer, options);
  const started = performance.now();
  const run = text === undefined ? { output: "", stop: refusal } : await peer.run(text, options);
  const ms = Math.round((performance.now() - started) * 10) / 10;
  const [{ answers: printed, end } = { answers: [], end: undefined }] = readTranscript(run.output);

  const answers: PeerAnswer[] = [];
  const faults = new Set<string>();
  const cutOffs = new Set<string>();
  let unreadable = false;
  const pacer = new Pacer();
  for (const one of printed.slice(0, sampleSize(end !== undefined))) {
    if (pacer.due) await pacer.pause();
    if (!program || options.signal?.aborted) break;
    try {
      answers.push(withinLimits("an answer", () => bringBack(theory, query, program, one, options)));
    } catch (error) {
      if (error instanceof KernelError) faults.add(`the kernel rejects an answer of "${name}": ${error.message}`);
      else if (!(error instanceof InversionError || error instanceof LimitError)) throw error;
      else cutOffs.add(`an answer cannot be brought back: ${error.message}`);
      unreadable ||= error instanceof InversionError;
    }
  }

  const proved = answers.filter(({ conditional }) => !conditional).map(({ answer }) => answer);
  const settled = proved.length > 0 && isClosed(query.question);
  const brokeDown = run.stop?.limit === "peer";
  const complete = !brokeDown && (settled || end === "exhausted");
  const unfinished: Stop =
    end === "stopped" && !brokeDown
      ? enough("answers", printed.length)
      : (run.stop ?? (end === "undecided" ? UNDECIDED : { limit: "peer", message: `${name} ended without a verdict` }));
  // A direct typing goal fails on an empty type, and lists the instances of what the engines leave open.
  if (peer.naive && !settled)
    cutOffs.add("the direct translation seeks closed values for the variables that LF leaves open");
  const isDefinite = complete && cutOffs.size === 0;
  const unproved = answers.length > 0 ? "conditional" : isDefinite && printed.length === 0 ? "refuted" : "unknown";
  return {
    row: {
      name,
      engine: peer.to === "prolog" ? "tabled" : "depth-first",
      verdict: proved.length > 0 ? "proved" : unproved,
      complete,
      count: printed.length,
      stop: complete ? undefined : unfinished,
      cutOffs: [...cutOffs],
      stats: { ms },
      answers,
    },
    testimony: { name, answers: proved, exhaustive: isDefinite && proved.length === printed.length },
    faults: [...faults],
    failed: unreadable || (!refusal && !complete && unfinished.limit === "peer"),
  };
}

/** Only what the query can reach is exported, so the rest of the signature need not be Horn. */
function prepare(
  { signature }: TheoryState,
  query: Query,
  { to, naive }: Peer,
  options: SearchOptions,
): { readonly program?: Program; readonly text?: string; readonly refusal?: Stop } {
  try {
    // Like the engines, the peer sees every clause declared by now.
    const exported = { ...exportedQuery(query, options), scope: signature.size, optima: signature.optima.size };
    return withinLimits("the export", () => {
      const program = translate(signature, [exported], { naive, relevantOnly: true, builtIns: to === "prolog" });
      return { program, text: to === "prolog" ? prologProgram(program) : elpiProgram(program) };
    });
  } catch (error) {
    if (!(error instanceof ExportError || error instanceof LimitError)) throw error;
    const { message, position } = error instanceof ExportError ? error.refusals[0] : { message: error.message };
    const place = position ? `${position.file}:${position.line}:${position.column}: ` : "";
    return { refusal: { limit: "peer", message: place + message } };
  }
}

function bringBack(
  theory: TheoryState,
  { question }: Query,
  { signature, names }: Program,
  printed: PrintedAnswer,
  { explicit }: SearchOptions,
): PeerAnswer {
  const { goal } = question;
  const { values, proof, free, guessed } = invert(signature, names, goal, termsOf(printed));
  let conditional = false;
  try {
    if (proof) theory.kernel.checkSolution(goal, values, proof, free);
    else checkValues(theory.kernel, goal, values);
  } catch (error) {
    if (!(error instanceof KernelError)) throw error;
    // An answer that the kernel accepts has no equation left, whatever was postponed on the way.
    conditional = printed.afterDelay;
    if (!conditional) throw guessed ? new InversionError("the type of a variable in it is not determined") : error;
  }
  const origin = { theory, question, explicit, proofs: proof !== undefined && !conditional };
  return { answer: new Answer(origin, { solution: () => ({ values, proof, free, constraints: [] }) }, 0), conditional };
}
