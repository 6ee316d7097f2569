import { type Diagnostic, InputError, type Query, type Result, Theory, UsageError } from "../../index.js";
import { type Skipped, skippedWarning } from "../../library/source/skipped.js";
import { fileError } from "../../syntax/source.js";
import { FILES, type Target, type Workspace } from "../protocol.js";

/** A query where it stands in the text: `theory` holds only what was declared before it. */
export interface Posed {
  readonly theory: Theory;
  readonly query: Query;
  readonly number: number;
  /** The result of a `%solve`, which loading runs itself. */
  readonly solved?: Result;
}

/** Loads a workspace into a new theory, waiting for `visit` at each query, and returns what is wrong with it. */
export async function load(
  { text, goal, family, csv, settings }: Workspace,
  signal: AbortSignal,
  visit?: (posed: Posed) => Promise<void>,
): Promise<Diagnostic[]> {
  const theory = new Theory();
  const diagnostics: Diagnostic[] = [];
  const isSound = (): boolean => diagnostics.every(({ severity }) => severity !== "error");
  const skipped: Skipped[] = [];
  let number = 0;
  const meet = async (query: Query, solved?: Result): Promise<void> => {
    if (isSound()) await visit?.({ theory, query, solved, number: number++ });
  };

  let factsWait = csv.trim() !== "";
  const addFacts = (): void => {
    factsWait = false;
    try {
      if (family === "") throw new UsageError("name the type family that the rows are facts of");
      diagnostics.push(...theory.addCsv(family, { file: FILES.csv, text: csv }, { header: true }));
    } catch (error) {
      if (!(error instanceof UsageError)) diagnostics.push(...diagnosticsOf(error));
      else diagnostics.push(fileError(FILES.csv, error.message));
    }
  };

  try {
    const { warnings } = await theory.load(
      { file: FILES.text, text },
      {
        ...settings,
        signal,
        beforeQuery: factsWait ? () => factsWait && theory.declaration(family) && addFacts() : undefined,
        onEvent: (event) => {
          if (event.kind === "skipped") skipped.push(event);
          if (event.kind === "query") return meet(event.query);
          if (event.kind === "solve") return meet(event.query, event.result);
        },
      },
    );
    diagnostics.push(...warnings);
    if (factsWait) addFacts();
    if (goal.trim() !== "") {
      const query = theory.pose({ file: FILES.goal, text: goal });
      if (isSound()) diagnostics.push(...query.warnings);
      await meet(query);
    }
  } catch (error) {
    if (error !== signal.reason) diagnostics.push(...diagnosticsOf(error));
  }
  return diagnostics.concat(skippedWarning(skipped) ?? []);
}

function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof InputError) return error.diagnostics;
  throw error;
}

/** Loads a workspace as far as one of its queries, and does `job` there. */
export async function atQuery<T>(
  { workspace, query }: Target,
  signal: AbortSignal,
  job: (posed: Posed) => T | Promise<T>,
): Promise<T> {
  const reached = new AbortController();
  const outputs: T[] = [];
  await load(workspace, AbortSignal.any([signal, reached.signal]), async (posed) => {
    if (posed.number !== query) return;
    outputs.push(await job(posed));
    reached.abort();
  });
  if (outputs.length === 0) throw new UsageError("loading did not reach this query");
  return outputs[0];
}
