import { existsSync } from "node:fs";
import { type Query, UsageError } from "../../index.js";
import type { Source } from "../../syntax/source.js";
import type { FlagTable } from "../command.js";
import { SEARCH_FLAGS } from "../flags.js";
import { Loader, type LoadFlags } from "../loading.js";
import { runQuery } from "../results.js";
import { plural, type Terminal } from "../terminal.js";
import { classify } from "./entry.js";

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
  help: ["", "show this"],
  quit: ["", "leave, as Ctrl-D does"],
} as const;

const PROMPT_FILE = "<input>";

/** The theory and the flags of an interactive session, and what each entry does to them. */
export class Session {
  over = false;
  private loader: Loader;
  /** The files and typed declarations that made the theory, in order. */
  private readonly steps: (string | Source)[];
  private readonly flags: LoadFlags & Record<string, unknown>;

  constructor(
    files: readonly string[],
    flags: LoadFlags,
    private readonly terminal: Terminal,
  ) {
    if (files.includes("-"))
      throw new UsageError("the repl reads its entries from standard input, so it cannot load -");
    this.steps = [...files];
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
    const query = this.loader.theory.pose(source);
    if (this.loader.warn(query.warnings)) await this.ask(query);
  }

  async reload(): Promise<void> {
    this.loader = new Loader(this.flags, this.terminal);
    if (this.steps.length > 0 || this.flags.facts) await this.load(this.steps);
  }

  private async load(steps: readonly (string | Source)[]): Promise<void> {
    const { theory } = this.loader;
    const before = theory.size;
    const good = await this.loader.load(steps);
    this.terminal.line(`loaded ${plural(theory.size - before, "declaration")}${good ? "" : ", with errors"}`);
  }

  private async ask(query: Query): Promise<void> {
    const echo = query.directive.kind !== "goal";
    await runQuery(this.loader.theory, query, this.flags, this.terminal, { echo }).finally(() => this.terminal.close());
  }

  private async declare(source: Source): Promise<void> {
    const good = await this.loader.load([source], {
      showSolves: true,
      query: (query) => this.ask(query),
      declaration: (declaration) => this.terminal.line(declaration.text(this.flags)),
    });
    if (good) this.steps.push(source);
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
    const again = files.some((file) => this.steps.includes(file));
    this.steps.push(...files.filter((file) => !this.steps.includes(file)));
    await (again ? this.reload() : this.load(files));
  }

  private showType(name: string): void {
    const declaration = this.loader.theory.declaration(name);
    if (!declaration) throw new UsageError(`${name} is not declared`);
    this.terminal.line(declaration.text(this.flags));
  }

  private set(flag: string, values: readonly string[]): void {
    const name = known(flag);
    const { type, choices, coerce } = (SEARCH_FLAGS as FlagTable)[name];
    const allowed = type === "boolean" ? ["on", "off"] : choices;
    const given = type === "boolean" && values.length === 0 ? ["on"] : values;
    if (given.length === 0 || (allowed && !allowed.includes(given[given.length - 1]))) {
      throw new UsageError(`${name} takes ${allowed?.join(" or ") ?? "a value"}`);
    }
    this.flags[name] = coerce ? coerce(given) : given[0] === "on";
    if (name === "proofs" && given[0] === "off") Object.assign(this.flags, { "proof-format": undefined });
  }

  private showFlags(): void {
    const set = Object.keys(SEARCH_FLAGS).filter((name) => (this.flags[name] ?? false) !== false);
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
  if (Object.hasOwn(SEARCH_FLAGS, name)) return name;
  throw new UsageError(`there is no flag ${name}; there are ${Object.keys(SEARCH_FLAGS).join(", ")}`);
}
