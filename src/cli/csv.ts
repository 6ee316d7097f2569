/** The answers to a query as CSV. Standard output then has nothing else. */
import { csvLine, rowWriter } from "../formats/csv/index.js";
import { type Answer, type Query, type Result, type Theory, UsageError } from "../index.js";
import { withinLimits } from "../library/errors.js";
import { plural } from "../syntax/counts.js";
import { warning } from "../syntax/source.js";
import type { Flags } from "./command.js";
import { choice, OUTPUT, type SearchFlags } from "./flags.js";
import { list } from "./listing.js";
import type { Terminal } from "./terminal.js";

export const FORMAT_FLAG = {
  format: choice(OUTPUT, "With csv, answers are rows, and all else goes to standard error", ["text", "csv"]),
};

export type FormatFlags = Partial<Flags<typeof FORMAT_FLAG>>;

export function validateFormat(flags: SearchFlags & FormatFlags & { readonly json?: boolean }): void {
  const rival = (["json", "count", "proofs", "proof-format"] as const).find((name) => flags[name]);
  if (flags.format === "csv" && rival) throw new UsageError(`give --format csv or --${rival}, not both`);
}

/** Writes a header and the rows, and returns how many answers it went through. A goal with no variable has no table. */
export async function writeCsv(theory: Theory, query: Query, result: Result, terminal: Terminal): Promise<number> {
  const { named, determined = [] } = query.question;
  const names = [...named, ...determined].map(({ name }) => name);
  if (names.length === 0) return 0;
  if (!terminal.out.isEmpty) terminal.line();
  terminal.line(csvLine(names));

  const line = rowWriter(theory.signature);
  let qualified = 0;
  const render = (answer: Answer | string): string => {
    if (typeof answer === "string") return answer;
    // A row would claim more than the answer does.
    if (answer.solution.constraints.length === 0 && !answer.mayBeVacuous) {
      return query.inModule ? `${csvLine(answer.row)}\n` : withinLimits("an answer", () => line(answer.exprs));
    }
    qualified++;
    return "";
  };
  const listed = await list(result.lines(), result, terminal, render, (text) => terminal.out.write(text));
  const message = `the table lacks ${plural(qualified, "answer")} with an "if" or a "for any"; --format text shows all`;
  if (qualified > 0) terminal.diagnostic(warning("no-row", query.position, message));
  return listed;
}
