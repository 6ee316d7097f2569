import { existsSync } from "node:fs";
import { type Query, UsageError } from "../../index.js";
import { type Constant, isFamily } from "../../lf/expr.js";
import { plural } from "../../syntax/counts.js";
import { printable } from "../../syntax/location.js";
import type { Source } from "../../syntax/source.js";
import { showAnalysis } from "../analysis.js";
import type { FlagTable } from "../command.js";
import { Dossier } from "../dossier.js";
import { SESSION_FLAGS, searchOptions } from "../flags.js";
import { Loader, type LoadFlags } from "../loading.js";
import { OutputError } from "../output.js";
import { runQuery } from "../results.js";
import type { Terminal } from "../terminal.js";
import { classify, typedNames } from "./entry.js";
import { type Step, Transcript, type Typed } from "./transcript.js";

/** For each command, its operands and what it does. */
export const COMMAND_HELP = {
  load: ["FILE…", "add files, without running their queries"],
  reload: ["", "start afresh from the files and the typed declarations"],
  declare: ["TEXT", "declare, even a capitalised name"],
  type: ["NAME", "show a constant's declaration"],
  engine: ["NAME", "inverse, tabled or depth-first"],
  proofs: ["[on|off]", "print checked proofs"],
  set: ["[FLAG [VALUE]]", "set a flag of maslov run, as in :set timeout 5, or list those that are set"],
  unset: ["FLAG", "give a flag its default again"],
  list: ["", "show the files and what was typed, with numbers"],
  undo: ["[N]", "take back the last entry of :list, or the one numbered N"],
  save: ["FILE", "write what was typed to a new file"],
  "why-not": ["[GOAL]", "explain why a goal has no answer; the last one by default"],
  analyze: ["[GOAL]", "say whether it is certain to end"],
  profile: ["[GOAL]", "ask it, and show each rule's share of the work"],
  help: ["", "show this"],
  quit: ["", "leave, as Ctrl-D does"],
} as const;

const PROMPT_FILE = "<input>";

/** The theory and the flags of an interactive session, and what each entry does to them. */
export class Session {
  over = false;
  private loader: Loader;
  private readonly transcript: Transcript;
  private lastGoal: Source | undefined;
  private readonly flags: LoadFlags & Record<string, unknown>;

  constructor(
    files: readonly string[],
    flags: LoadFlags,
    private readonly terminal: Terminal,
  ) {
    if (files.includes("-"))
      throw new UsageError("the repl reads its entries from standard input, so it cannot load -");
    this.transcript = new Transcript([...files]);
    this.flags = { ...flags };
    this.loader = new Loader(this.flags, terminal);
  }

  get inModule(): boolean {
    return this.loader.theory.module !== undefined;
  }

  names(): string[] {
    return this.loader.theory.declarations().map(({ name }) => name);
  }

  async enter(text: string): Promise<void> {
    const entry = classify(text, this.inModule);
    if (entry.kind === "command") return this.command(entry.name, entry.rest);
    const source = { file: PROMPT_FILE, text: entry.text };
    if (entry.kind === "source") return this.declare(source);
    if (entry.text === "") return;
    const query = this.pose(source);
    if (query) await this.ask(query);
  }

  async reload(): Promise<void> {
    this.loader = new Loader(this.flags, this.terminal);
    const { steps } = this.transcript;
    if (steps.length > 0 || this.flags.facts) await this.load(steps);
  }

  /** Nothing, if a warning is to be an error. */
  private pose(source: Source): Query | undefined {
    const query = this.loader.theory.pose(source);
    this.lastGoal = source;
    return this.loader.warn(query.warnings) ? query : undefined;
  }

  private async load(steps: readonly Step[]): Promise<void> {
    const { theory } = this.loader;
    const before = theory.size;
    const good = await this.loader.load(steps);
    this.terminal.line(`loaded ${plural(theory.size - before, "declaration")}${good ? "" : ", with errors"}`);
  }

  private async ask(query: Query, once: Record<string, boolean> = {}): Promise<void> {
    const { terminal } = this;
    const flags = { ...this.flags, ...once };
    const dossier = new Dossier({ "why-not": flags["why-not"] === true }, terminal);
    const echo = query.directive.kind !== "goal";
    await runQuery(this.loader.theory, query, flags, terminal, { echo, dossier }).finally(() => terminal.close());
  }

  private async examine(how: "why-not" | "analyze" | "profile", text: string): Promise<void> {
    const source = text === "" ? this.lastGoal : { file: PROMPT_FILE, text };
    if (!source) throw new UsageError(`no goal has been asked yet; write :${how} GOAL`);
    const query = this.pose(source);
    if (!query) return;
    if (how !== "analyze") return this.ask(query, { [how]: true });
    showAnalysis(query, this.loader.theory.analyze(query, searchOptions(this.flags)), this.terminal);
  }

  /** An entry is accepted or refused as a whole, so that the transcript always accounts for the theory. */
  private async declare(source: Source): Promise<void> {
    const { loader, terminal, transcript } = this;
    const { signature } = loader.theory;
    const { size } = signature;
    const earlier = new Map(typedNames(source.text).map((name) => [name, signature.lookup(name)]));
    const names: string[] = [];
    const good = await loader.load([source], {
      showSolves: true,
      query: (query) => this.ask(query),
      declaration: (declaration) => {
        names.push(declaration.name);
        terminal.line(declaration.text(this.flags));
      },
    });
    if (good) {
      for (const name of names) this.noteShadowed(earlier.get(name));
      if (source.text.trim() !== "") transcript.steps.push({ ...source, names });
    } else if (signature.size > size && (await this.rebuild(transcript.steps)) === undefined) {
      terminal.note("note: nothing of that entry was kept");
    }
  }

  /** In LF a new declaration hides the name of an old one, and replaces nothing. `-` is the name of the nameless. */
  private noteShadowed(old: Constant | undefined): void {
    if (!old || old.definition || old.name === "-" || old.name === "_") return;
    const { name, position } = old;
    const number = this.transcript.entries.findLastIndex(({ names }) => names.includes(name)) + 1;
    const remedy =
      position?.file === PROMPT_FILE
        ? `:undo ${number} takes it back`
        : `to replace it, edit ${position ? `${position.file}:${position.line}` : "its file"}, :undo and :reload`;
    const fate = isFamily(old) ? "keeps its clauses, and the new one has none" : "is still active beside the new one";
    this.terminal.note(printable(`note: the earlier ${name} ${fate}; ${remedy}`));
  }

  /** Makes the theory anew from `steps`, in silence. If an entry no longer loads, it changes nothing and gives that. */
  private async rebuild(steps: Step[]): Promise<Typed | undefined> {
    const loader = new Loader(this.flags, this.terminal);
    let files: string[] = [];
    for (const step of [...steps, undefined]) {
      if (typeof step === "string") files.push(step);
      else {
        // A table waits for the file that declares its family, so the files go in together.
        await loader.load(files, { quiet: true });
        files = [];
        if (step && !(await loader.load([step], { quiet: true }))) return step;
      }
    }
    this.loader = loader;
    this.transcript.steps = steps;
    return undefined;
  }

  private async undo(operand: string): Promise<void> {
    const { entries, steps } = this.transcript;
    if (entries.length === 0) throw new UsageError("nothing that was typed is left to take back");
    const entry = operand === "" ? entries.at(-1) : /^\d+$/.test(operand) && entries[Number(operand) - 1];
    if (!entry) throw new UsageError(`:undo takes a number from 1 to ${entries.length}, as :list shows them`);
    const broken = await this.rebuild(steps.filter((step) => step !== entry));
    if (broken) throw new UsageError(`entry ${entries.indexOf(broken) + 1} would no longer load; take that back first`);
    this.terminal.line(`took back ${entry.text.trim()}`);
  }

  private async save(path: string): Promise<void> {
    const { length } = this.transcript.entries;
    if (length === 0) throw new UsageError("nothing that was typed is there to save");
    await this.transcript.save(path, this.loader.inputs).catch((error: unknown) => {
      // Only a failure of standard output ends the session.
      throw error instanceof OutputError ? new UsageError(error.message) : error;
    });
    this.terminal.line(`saved ${length} ${length === 1 ? "entry" : "entries"} to ${path}`);
  }

  private async command(abbreviation: string, rest: string): Promise<void> {
    const names = Object.keys(COMMAND_HELP) as (keyof typeof COMMAND_HELP)[];
    const [flag = "", ...values] = rest.split(/\s+/).filter(Boolean);
    const name = names.find((candidate) => abbreviation !== "" && candidate.startsWith(abbreviation));
    if (!name) throw new UsageError(`there is no command :${abbreviation}; :help lists them`);
    const [operands] = COMMAND_HELP[name];
    if (rest === "" && /^[A-Z]/.test(operands)) throw new UsageError(`write :${name} ${operands}`);
    switch (name) {
      case "load":
        return this.add(existsSync(rest) ? [rest] : [flag, ...values]);
      case "reload":
        return this.reload();
      case "declare":
        return this.declare({ file: PROMPT_FILE, text: rest });
      case "type":
        return this.showType(rest);
      case "engine":
      case "proofs":
        return this.set(name, rest.split(/\s+/).filter(Boolean));
      case "set":
        return flag === "" ? this.showFlags() : this.set(flag, values);
      case "unset":
        this.flags[known(flag)] = undefined;
        return;
      case "list":
        return this.terminal.line(this.transcript.listing().join("\n") || "nothing has been loaded or typed");
      case "undo":
        return this.undo(rest);
      case "save":
        return this.save(rest);
      case "why-not":
      case "analyze":
      case "profile":
        return this.examine(name, rest);
      case "help":
        return this.help();
      case "quit":
        this.over = true;
    }
  }

  /** A file with errors is remembered too, so that it can be mended and reloaded. */
  private async add(files: readonly string[]): Promise<void> {
    const missing = files.find((file) => !existsSync(file));
    if (missing) throw new UsageError(`cannot read ${missing}: no such file`);
    const { steps } = this.transcript;
    const again = files.some((file) => steps.includes(file));
    steps.push(...files.filter((file) => !steps.includes(file)));
    await (again ? this.reload() : this.load(files));
  }

  private showType(name: string): void {
    const declaration = this.loader.theory.declaration(name);
    if (!declaration) throw new UsageError(`${name} is not declared`);
    this.terminal.line(declaration.text(this.flags));
  }

  private set(flag: string, values: readonly string[]): void {
    const name = known(flag);
    const { type, choices, coerce } = (SESSION_FLAGS as FlagTable)[name];
    const allowed = type === "boolean" ? ["on", "off"] : choices;
    const given = type === "boolean" && values.length === 0 ? ["on"] : values;
    if (given.length === 0 || (allowed && !allowed.includes(given[given.length - 1]))) {
      throw new UsageError(`${name} takes ${allowed?.join(" or ") ?? "a value"}`);
    }
    this.flags[name] = coerce ? coerce(given) : given[0] === "on";
    if (name === "proofs" && given[0] === "off") Object.assign(this.flags, { "proof-format": undefined });
  }

  private showFlags(): void {
    const set = Object.keys(SESSION_FLAGS).filter((name) => (this.flags[name] ?? false) !== false);
    const shown = set.map((name) => `${name} ${this.flags[name] === true ? "on" : this.flags[name]}`);
    this.terminal.line(shown.join("\n") || "every flag has its default");
  }

  private help(): void {
    const rows = [
      ["path a Y", "ask a goal; with D : before it, see the proofs too"],
      ["ab : edge a b.", "add declarations or directives, each ended by a full stop"],
      ...Object.entries(COMMAND_HELP).map(([name, [operands, meaning]]) => [`:${name} ${operands}`, meaning]),
    ];
    for (const [form, meaning] of rows) this.terminal.line(`  ${form.padEnd(22)}${meaning}`);
    this.terminal.line("Tab completes names, and Ctrl-C stops a query.");
  }
}

function known(flag: string): string {
  const name = flag.replace(/^--/, "");
  if (Object.hasOwn(SESSION_FLAGS, name)) return name;
  throw new UsageError(`there is no flag ${name}; there are ${Object.keys(SESSION_FLAGS).join(", ")}`);
}
