import { QUOTINGS, SEPARATORS } from "../formats/csv/index.js";
import { PROOF_FORMATS } from "../formats/proof/index.js";
import { type SearchOptions, UsageError } from "../index.js";
import { ENGINES, LOOPS, TABLE_CHECKS, TABLES, UNIFICATIONS } from "../library/options.js";
import { exceedsMemory } from "../node.js";
import { WARNING_CODES, type WarningCode } from "../syntax/source.js";
import { suggestion } from "../syntax/spelling.js";
import type { Flags, FlagTable } from "./command.js";
import { defaultMemoryBudget } from "./memory.js";

interface Flag<T> {
  readonly type: "string";
  readonly requiresArg: true;
  readonly group: string;
  readonly describe: string;
  coerce(value: string | string[]): T;
}

/** A flag with one value. If it is repeated, the last one counts. */
function single<T>(group: string, describe: string, read: (text: string) => T): Flag<T> {
  return { type: "string", requiresArg: true, group, describe, coerce: (value) => read([value].flat().at(-1) ?? "") };
}

export function text(group: string, describe: string): Flag<string> {
  return single(group, describe, (value) => value);
}

export function repeated(group: string, describe: string): Flag<string[]> {
  return { ...text(group, `${describe}; may be repeated`), coerce: (value) => [value].flat() };
}

export function choice<const T extends string>(
  group: string,
  describe: string,
  choices: readonly T[],
): Flag<T> & { choices: readonly T[] } {
  return { ...single(group, describe, (value) => value as T), choices };
}

export function toggle(group: string, describe: string): { type: "boolean"; group: string; describe: string } {
  return { type: "boolean", group, describe };
}

export function quantity(name: string, group: string, describe: string, whole = true): Flag<number> {
  return single(group, describe, (value) => {
    const number = value.trim() === "" ? Number.NaN : Number(value);
    if (number >= 0 && (whole ? Number.isInteger(number) : Number.isFinite(number))) return number;
    throw new UsageError(`--${name} takes a ${whole ? "whole " : ""}number that is not negative, but got "${value}"`);
  });
}

export const INPUT = "Input:";
export const SEARCH = "Search:";
export const LIMITS = "Limits, per query:";
export const OUTPUT = "Output:";

function separatorNamed(name: string): string {
  const words = [...SEPARATORS, [" ", "space"], ["\t", "\\t"]];
  return words.find(([, word]) => word === name)?.[0] ?? name;
}

function warningCode(name: string): WarningCode {
  const code = WARNING_CODES.find((code) => code === name);
  if (code) return code;
  const hint = suggestion(name, WARNING_CODES) || `; the codes are ${WARNING_CODES.join(", ")}`;
  throw new UsageError(`--allow takes the code of a warning, but got "${name}"${hint}`);
}

export const INCLUDE_FLAG = {
  include: repeated(INPUT, "A folder in which to look for the files that a source includes"),
} satisfies FlagTable;

export const LOAD_FLAGS = {
  ...INCLUDE_FLAG,
  facts: repeated(INPUT, "FAMILY=FILE: read the rows of a CSV or TSV file as facts"),
  header: toggle(INPUT, "The first row of each such file holds column names"),
  "no-header": toggle(INPUT, "It is a fact, even if it looks like a header"),
  separator: single(INPUT, "Between cells: comma, semicolon, tab, bar, space or a character", separatorNamed),
  quoting: choice(INPUT, "Whether cells may stand in double quotes", QUOTINGS),
  strict: toggle(INPUT, "Make warnings errors"),
  allow: {
    ...repeated(INPUT, "The code of a warning to keep quiet about"),
    coerce: (value: string | string[]): WarningCode[] =>
      [value].flat().flatMap((list) => list.split(",").map(warningCode)),
  },
} satisfies FlagTable;

export const QUERY_FLAG = { query: repeated(INPUT, "A goal to ask after the files' own") } satisfies FlagTable;

export const LOOP_FLAG = { loop: choice(SEARCH, "The saturation loop", LOOPS) } satisfies FlagTable;

export const BIAS_FLAGS = {
  forward: repeated(SEARCH, "A family to saturate without demand"),
  backward: repeated(SEARCH, "A family to saturate only on demand"),
} satisfies FlagTable;

export const MAGIC_FLAGS = {
  "no-magic": toggle(SEARCH, "The plain inverse method, with no goal direction"),
  magic: toggle(SEARCH, "Goal direction, even where a TPTP translation prefers none"),
  pure: toggle(SEARCH, "Saturate every family, with no help from backward search"),
  ...BIAS_FLAGS,
} satisfies FlagTable;

export const TABLE_FLAGS = {
  "table-check": choice(SEARCH, "When tabling reuses a goal (default: variant)", TABLE_CHECKS),
  "table-depth": quantity("table-depth", SEARCH, "Generalise tabled goals deeper than this"),
} satisfies FlagTable;

export const UNIFY_FLAG = {
  unify: choice(SEARCH, "Leave equations beyond patterns as constraints (the default), or solve them", UNIFICATIONS),
} satisfies FlagTable;

export const LIMIT_FLAGS = {
  timeout: quantity("timeout", LIMITS, "Seconds", false),
  "max-facts": quantity("max-facts", LIMITS, "Facts, demands or table entries"),
  "max-depth": quantity("max-depth", LIMITS, "Nesting of terms, and of depth-first goals"),
  "max-memory": quantity("max-memory", LIMITS, "MB (default: 2048, or half the machine's)", false),
} satisfies FlagTable;

export const ANSWER_LIMIT_FLAG = { "max-answers": quantity("max-answers", LIMITS, "Answers") } satisfies FlagTable;

export const JSON_FLAG = { json: toggle(OUTPUT, "JSON Lines on standard output") } satisfies FlagTable;

export const EXPLICIT_FLAG = {
  explicit: toggle(OUTPUT, "Print implicit arguments and the types of binders"),
} satisfies FlagTable;

export const SUMMARY_FLAGS = {
  count: toggle(OUTPUT, "Print the number of answers in place of the answers"),
  stats: toggle(OUTPUT, "Print the engine's counters and the time by phase"),
  profile: toggle(OUTPUT, "Print each rule's facts and its share of the work"),
} satisfies FlagTable;

/** The flags of a search, but for those that say what to load. */
export const SEARCH_FLAGS = {
  engine: choice(SEARCH, "Default: inverse, but depth-first for %query and λProlog", ENGINES),
  ...LOOP_FLAG,
  ...MAGIC_FLAGS,
  table: choice(SEARCH, "Which families are tabled (default: declared)", TABLES),
  ...TABLE_FLAGS,
  ...UNIFY_FLAG,
  ...LIMIT_FLAGS,
  ...ANSWER_LIMIT_FLAG,
  proofs: toggle(OUTPUT, "Build each answer's proof, have the kernel check it, and print it"),
  "proof-format": choice(OUTPUT, "How to print proofs; implies --proofs", PROOF_FORMATS),
  ...EXPLICIT_FLAG,
  ...SUMMARY_FLAGS,
  "show-table": toggle(OUTPUT, "Print the tabled engine's goals and their answers"),
} satisfies FlagTable;

export const WHY_NOT_FLAG = {
  "why-not": toggle(OUTPUT, "For a refuted goal, show which premises had no answer"),
} satisfies FlagTable;

/** Those that the repl can set. */
export const SESSION_FLAGS = { ...SEARCH_FLAGS, ...WHY_NOT_FLAG } satisfies FlagTable;

export type SearchFlags = Partial<Flags<typeof SEARCH_FLAGS>>;

/** In seconds: about as long as an endless saturation takes to spend the default memory budget. */
const PATIENCE = 30;

export function searchOptions(flags: SearchFlags): SearchOptions {
  return {
    engine: flags.engine,
    loop: flags.loop,
    magic: flags["no-magic"] ? false : flags.magic,
    pure: flags.pure,
    forward: flags.forward,
    backward: flags.backward,
    table: flags.table,
    tableCheck: flags["table-check"],
    tableDepth: flags["table-depth"],
    unify: flags.unify,
    timeout: flags.timeout,
    patience: (flags.timeout ?? flags["max-depth"]) === undefined ? PATIENCE : undefined,
    maxFacts: flags["max-facts"],
    maxDepth: flags["max-depth"],
    maxAnswers: flags["max-answers"],
    maxMemory: flags["max-memory"] ?? defaultMemoryBudget(),
    exceedsMemory,
    proofs: flags.proofs || flags["proof-format"] !== undefined ? true : flags.count ? false : undefined,
    explicit: flags.explicit,
    profile: flags.profile,
  };
}
