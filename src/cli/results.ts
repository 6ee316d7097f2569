import type { Answer, LoadEvent, ProofFormat, Query, Result, Theory, Verdict } from "../index.js";
import { LimitError } from "../library/errors.js";
import { Backing } from "../library/evidence/backing.js";
import { wasCutShort } from "../library/results/result.js";
import { LOGIC, szsLines } from "../library/source/tptp.js";
import { plural } from "../syntax/counts.js";
import { printable } from "../syntax/location.js";
import { definitionLines } from "../syntax/print.js";
import { type FormatFlags, writeCsv } from "./csv.js";
import type { Addendum, Dossier } from "./dossier.js";
import { EXIT } from "./exit.js";
import { commented, figureOf, openFigure } from "./figures.js";
import { type SearchFlags, searchOptions } from "./flags.js";
import { list, PARTIAL_CHARACTERS } from "./listing.js";
import { account, caveatFields, caveats, methodLines, profileLines, statsLines } from "./outcome.js";
import type { Style, Terminal } from "./terminal.js";

const VERDICT_STYLES: Record<Verdict, Style> = {
  proved: "green",
  conditional: "yellow",
  refuted: "red",
  unknown: "yellow",
};

/** Runs a query and reports its answers and its verdict. */
export async function runQuery(
  theory: Theory,
  query: Query,
  flags: SearchFlags & FormatFlags,
  terminal: Terminal,
  { echo = true, dossier }: { echo?: boolean; dossier: Dossier },
): Promise<void> {
  const { supervision } = terminal;
  const onOutput = (text: string): void => terminal.output(text, flags.format === "csv");
  const options = { ...searchOptions(flags), signal: supervision.signal, onProgress: terminal.progress(), onOutput };
  const search = theory.query(query, options);
  const report = new Report(query, flags, terminal);
  if (echo) report.begin();
  terminal.flush();
  // A depth-first answer is final, so it need not wait for the end.
  const streaming = search.engine === "depth-first" && !terminal.json && !flags.count && flags.format !== "csv";
  const result = await supervision.guard(options, async () => {
    if (streaming) for await (const answer of search) if (!report.stream(answer)) break;
    return search.result();
  });
  if (flags.format === "csv") await report.tabulate(theory, result);
  await report.end(result, await dossier.add(query, new Backing(theory, query, options, result)));
}

/** Reports a `%solve` if it failed, or if it is to be shown `always`. */
export async function reportSolve(
  { query, result }: Extract<LoadEvent, { kind: "solve" }>,
  flags: SearchFlags & FormatFlags,
  terminal: Terminal,
  always: boolean,
): Promise<void> {
  if (!always && result.verdict === "proved") return;
  const report = new Report(query, flags, terminal);
  report.begin();
  await report.end(result);
}

export function freeLines({ free }: Answer): string[] {
  return free.map(({ name, type }) => `for any ${name} : ${type}`);
}

function conjectureName({ directive }: Query): string | undefined {
  return directive.kind === "conjecture" ? directive.name : undefined;
}

/** What is said about one query, as text or as an event. */
class Report {
  private readonly format: ProofFormat;
  private streamed = 0;
  private room = PARTIAL_CHARACTERS;

  constructor(
    private readonly query: Query,
    private readonly flags: SearchFlags & FormatFlags,
    private readonly terminal: Terminal,
  ) {
    this.format = flags["proof-format"] ?? "term";
    if (!terminal.json && flags.format !== "csv") openFigure(this.format, terminal);
  }

  begin(): void {
    const { query, terminal } = this;
    if (terminal.json) return;
    const { file, line } = query.position;
    const remark = printable(`  % ${file}:${line} ${conjectureName(query) ?? ""}`).trimEnd();
    const place = query.directive.kind === "goal" ? "" : terminal.paint("dim", remark);
    this.say(`${terminal.paint("bold", `?- ${query.goal}.`)}${place}`);
  }

  /** Prints an answer ahead of the verdict, and says whether there is room for more: the search may prove endless. */
  stream(answer: Answer): boolean {
    this.streamed++;
    try {
      const text = this.answerText(answer);
      this.write(text);
      this.room -= text.length + 1;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.terminal.error(error.message, EXIT.limit);
      this.room = 0;
    }
    return this.room > 0;
  }

  /** Writes the answers as CSV, ahead of the verdict. */
  async tabulate(theory: Theory, result: Result): Promise<void> {
    this.streamed = await writeCsv(theory, this.query, result, this.terminal);
  }

  async end(result: Result, addendum?: Addendum): Promise<void> {
    const { terminal } = this;
    const refuted = this.query.directive.kind === "goal" && result.verdict === "refuted";
    if (refuted || result.miss) terminal.fail(EXIT.unmet);
    account(result, terminal);
    await (terminal.json ? this.endWithEvent(result, addendum) : this.endWithText(result, addendum));
  }

  /** Lists the answers not yet seen, and returns how many were left out. Under `--count` it only checks proofs. */
  private async listAnswers(
    result: Result,
    render: (answer: Answer) => string,
    write: (text: string) => void,
  ): Promise<number> {
    const { count, proofs, format } = this.flags;
    const left = result.count - this.streamed;
    if (left <= 0 || (count && !proofs)) return 0;
    if (this.streamed > 0 && (wasCutShort(result) || format === "csv")) return left;
    const answers = result.answers(this.streamed);
    return left - (await list(answers, result, this.terminal, count ? () => "" : render, count ? () => {} : write));
  }

  private async endWithText(result: Result, addendum?: Addendum): Promise<void> {
    const { flags, terminal } = this;
    const omitted = await this.listAnswers(
      result,
      (answer) => this.answerText(answer),
      (text) => this.write(text),
    );
    if (omitted > 0)
      this.say(terminal.paint("dim", `… and ${plural(omitted, "answer")} not ${flags.count ? "checked" : "shown"}`));
    if (flags["show-table"]) this.showTable(result);
    const verdict = terminal.paint(VERDICT_STYLES[result.verdict], result.verdict);
    const checked = flags.count && flags.proofs && omitted === 0 && result.verdict === "proved" ? ", checked" : "";
    this.say(`${verdict}: ${plural(result.count, "answer")}${result.complete ? "" : " so far"}${checked}`);
    if (this.query.directive.kind !== "solve" || result.count === 0) for (const line of caveats(result)) this.say(line);
    if (result.miss) this.say(`${terminal.paint("red", "failed")}: ${result.miss}`);
    for (const line of addendum?.lines ?? []) this.say(line);
    const { directive } = this.query;
    if (result.szs && directive.kind === "conjecture") {
      for (const line of szsLines(directive, result.szs)) this.format === "latex" ? this.write(line) : this.say(line);
    }
    if (result.profile) for (const line of profileLines(result.profile)) this.say(line);
    const figures = flags.stats ? [...methodLines(result.method), ...statsLines(result.stats)] : [];
    for (const line of figures) this.say(terminal.paint("dim", line));
    this.write("");
  }

  private async endWithEvent(result: Result, addendum?: Addendum): Promise<void> {
    const { query, flags, terminal } = this;
    const answers: string[] = [];
    const omitted = await this.listAnswers(
      result,
      (answer) => JSON.stringify({ ...answer.toJSON(), derivation: this.derivation(answer) }),
      (text) => answers.push(text),
    );
    const { engine, verdict, complete, count, miss, method, stats } = result;
    const { file, line } = query.position;
    const kind = query.directive.kind === "solve" ? query.directive : { kind: "query", name: conjectureName(query) };
    const szs = result.szs && { szs: result.szs, logic: LOGIC };
    const before = { ...kind, file, line, goal: query.goal, engine, verdict, ...szs, complete, count };
    const table = flags["show-table"] ? result.table() : undefined;
    const after = {
      omitted: omitted || undefined,
      ...caveatFields(result),
      miss,
      ...addendum?.fields,
      table,
      method,
      profile: result.profile,
      stats,
    };
    // Piece by piece, since the whole line can be longer than a string may be.
    terminal.flush();
    terminal.out.write(`${JSON.stringify(before).slice(0, -1)},"answers":[`);
    for (const [index, answer] of answers.entries()) terminal.out.write(index > 0 ? `,${answer}` : answer);
    terminal.line(`],${JSON.stringify(after).slice(1)}`);
  }

  private derivation(answer: Answer): string | undefined {
    return this.format === "term" ? undefined : answer.proof?.format(this.format);
  }

  private answerText(answer: Answer): string {
    const { directive, proofName } = this.query;
    const details = [
      ...answer.constraints.map((constraint) => `if ${constraint}`),
      ...(answer.proof || answer.mayBeVacuous || this.flags.explicit ? freeLines(answer) : []),
    ];
    if (answer.proof && this.format === "term") {
      const shared = answer.proof.standalone();
      for (const line of definitionLines(shared)) details.push(line);
      details.push(`${directive.kind === "solve" ? directive.name : (proofName ?? "proof")} = ${shared.body}`);
    }
    for (const claim of answer.proof?.claims ?? []) details.push(`% rests on ${claim}`);
    const text = commented([String(answer), ...details].join("\n  "), this.format);
    return answer.proof && this.format !== "term" ? `${text}\n${figureOf(answer.proof, this.format)}` : text;
  }

  private showTable(result: Result): void {
    if (result.engine !== "tabled") this.say("table: none; only --engine tabled keeps one");
    for (const { goal, answers } of result.table()) {
      this.say(`table: ${goal}`);
      for (const answer of answers) this.say(`  ${answer}`);
    }
  }

  private say(text: string): void {
    this.write(commented(text, this.format));
  }

  private write(text: string): void {
    if (this.flags.format === "csv") this.terminal.note(text);
    else this.terminal.line(text);
  }
}
