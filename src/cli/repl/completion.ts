import { readdirSync } from "node:fs";
import { SESSION_FLAGS } from "../flags.js";
import { COMMAND_HELP } from "./session.js";

/** The completions of the last word of `line`, and that word, as readline wants them. */
export function complete(line: string, constants: Iterable<string>): [string[], string] {
  const words = line.trimStart().split(/\s+/);
  const isCommand = words[0].startsWith(":") && !/^:(type|declare|why-not|analyze|profile)\s/.test(line.trimStart());
  const word = isCommand ? words[words.length - 1] : (/[^\s:.()[\]{}]*$/.exec(line)?.[0] ?? "");
  const candidates = isCommand ? argumentsAfter(words.slice(0, -1), word) : constants;
  return [[...new Set(candidates)].filter((candidate) => candidate.startsWith(word)).sort(), word];
}

function argumentsAfter([command, flag]: readonly string[], word: string): readonly string[] {
  if (command === undefined) return Object.keys(COMMAND_HELP).map((name) => `:${name}`);
  if (command === ":load" || command === ":save") return pathsLike(word);
  if (command === ":engine") return SESSION_FLAGS.engine.choices;
  if (command !== ":set" && command !== ":unset") return [];
  if (flag === undefined) return Object.keys(SESSION_FLAGS);
  const described = SESSION_FLAGS[flag as keyof typeof SESSION_FLAGS];
  return described && "choices" in described ? described.choices : [];
}

function pathsLike(word: string): string[] {
  const folder = word.slice(0, word.lastIndexOf("/") + 1);
  try {
    const entries = readdirSync(folder || ".", { withFileTypes: true });
    return entries.map((entry) => folder + entry.name + (entry.isDirectory() ? "/" : ""));
  } catch {
    return [];
  }
}
