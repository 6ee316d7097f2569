// The command line as yargs sees it: help, completion, and the message for each mistake.
import type { Argv } from "yargs";
import { UsageError } from "../index.js";
import { closest } from "../syntax/spelling.js";
import type { Command } from "./command.js";
import { COMMANDS } from "./commands/index.js";
import { type Invocation, operandFault, PARSING } from "./invocation.js";

declare const MASLOV_VERSION: string;

const OPERANDS = { required: " FILE…", optional: " [FILE…]", none: "" } as const;
const FILES = "FILE is Twelf source or a configuration (.cfg), λProlog (.mod), TPTP (.p), or - for standard input.";

/** Files are not declared to yargs, which would take "-" for a flag. */
function describe(parser: Argv, { name, files, summary, flags, examples }: Command): Argv {
  return parser
    .usage(`maslov ${name}${OPERANDS[files]} [flags]\n\n${summary}.${files === "none" ? "" : `\n${FILES}`}`)
    .options(flags)
    .strictCommands(false)
    .example(examples.map(([args, meaning]) => [`maslov ${name} ${args}`.trim(), meaning]));
}

function misuse(message: string, args: readonly string[]): UsageError {
  const command = COMMANDS.find(({ name }) => name === args[0]);
  const unknown = args.map((arg) => /^--([^=]+)/.exec(arg)?.[1]).find((flag) => flag && message.endsWith(`: ${flag}`));
  const meant = command && unknown && message.startsWith("Unknown") && closest(unknown, Object.keys(command.flags));
  const sentence = message
    .replace(/^Did you mean/, `unknown command ${args[0]}; did you mean`)
    .replace(/^Unknown commands?: .*/, `unknown command ${args[0]}; to run a file, write maslov run FILE`)
    .replace(/^Invalid values:\s+Argument: (.*?), Given: (.*?), Choices: (.*)/s, "--$1 takes one of $3, but got $2")
    .replace(/^Unknown argument: .*/, (all) => (meant ? `${all}; did you mean --${meant}?` : all))
    .replace(/^Unknown argument(s?):/, "unknown flag$1")
    .replace(/\s*\n\s*/g, " ");
  return new UsageError(`${sentence} (see maslov ${command ? `${command.name} ` : ""}--help)`);
}

/** Reads any command line. It prints help or completions where they are asked for, and throws on a mistake. */
export async function interpret(
  args: readonly string[],
  print: (text: string) => void,
): Promise<Invocation | undefined> {
  const { default: yargs } = await import("yargs");
  let chosen: Invocation | undefined;
  const parser = yargs()
    .locale("en")
    .scriptName("maslov")
    .usage("maslov COMMAND [FILE…] [flags]\n\nA forward-chaining saturation prover for the logical framework LF.")
    .parserConfiguration(PARSING)
    .version(MASLOV_VERSION)
    .alias("help", "h")
    .wrap(100)
    .strictOptions()
    .strictCommands()
    .recommendCommands()
    .demandCommand(1, "name a command")
    .example("maslov run graph.elf", "Run the file's queries")
    .example("maslov run graph.elf --query 'D : path a b'", "Prove a goal and print its proof")
    .example("maslov run --help", "List the flags of a command")
    .fail((message, error) => {
      throw misuse(message ?? error.message, args);
    });
  for (const command of COMMANDS) {
    parser.command(
      command.name,
      command.summary,
      (builder) => describe(builder, command),
      ({ _: words, $0: _script, ...flags }) => {
        const files = words.slice(1).map(String);
        const fault = operandFault(command, files);
        if (fault) throw misuse(fault, args);
        chosen = { command, files, flags };
      },
    );
  }
  parser.completion("completion", "Print a completion script for bash or zsh");
  await parser.parseAsync(args.length > 0 ? args : ["--help"], {}, (_error, _flags, output) => {
    if (output) print(output);
  });
  return chosen;
}
