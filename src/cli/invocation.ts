// Loading yargs takes longer than a small search, so a well-formed command line is read by its parser alone.
import parser from "yargs-parser";
import type { Command, Flags, FlagTable } from "./command.js";
import { COMMANDS } from "./commands/index.js";

/** What a command line asks for. */
export interface Invocation {
  readonly command: Command;
  readonly files: readonly string[];
  readonly flags: Flags<FlagTable>;
}

export const PARSING = {
  "boolean-negation": false,
  "camel-case-expansion": false,
  "dot-notation": false,
  "parse-positional-numbers": false,
} as const;

/** What is wrong with giving a command these files, if anything. */
export function operandFault({ name, files }: Command, given: readonly string[]): string | undefined {
  if (files === "required" && given.length === 0) return "name a file to load";
  return files === "none" && given.length > 0 ? `${name} takes no files` : undefined;
}

/** Either what `interpret` in usage.ts makes of `args`, or nothing: help, completion and mistakes are left to it. */
export function wellFormed(args: readonly string[]): Invocation | undefined {
  const command = COMMANDS.find(({ name }) => name === args[0]);
  // yargs takes a last word `help` for the flag.
  if (!command || args.includes("help")) return undefined;
  const table = command.flags;
  const names = Object.keys(table);
  const { argv, error } = parser.detailed(args.slice(1), {
    configuration: PARSING,
    boolean: names.filter((name) => table[name].type === "boolean"),
    string: names.filter((name) => table[name].type === "string"),
    narg: Object.fromEntries(names.filter((name) => table[name].requiresArg).map((name) => [name, Number.NaN])),
  });
  const { _: operands, ...given } = argv;
  const files = operands.map(String);
  if (error || operandFault(command, files)) return undefined;
  const flags = checked(given, table);
  return flags && { command, files, flags };
}

/** The flags' values, if each flag is known, each value is allowed, and no required flag is missing. */
function checked(given: Readonly<Record<string, unknown>>, table: FlagTable): Flags<FlagTable> | undefined {
  const flags: Record<string, unknown> = {};
  for (const [name, text] of Object.entries(given)) {
    if (!Object.hasOwn(table, name)) return undefined;
    const { coerce, choices } = table[name];
    try {
      flags[name] = coerce ? coerce(text) : text;
    } catch {
      return undefined;
    }
    if (choices && ![flags[name]].flat().every((value) => choices.includes(value as string))) return undefined;
  }
  return Object.keys(table).every((name) => name in flags || !table[name].demandOption) ? flags : undefined;
}
