// What the release is held to. `record.mjs` asks the release, and the tests ask the present build, in the same way.

export const COMMANDS = "run check saturate rules compare analyze verify export translate repl playground".split(" ");

/** Each certificate, with the source whose queries it is about. */
export const CERTIFIED = { "graph.cert": "graph.elf", "terms.cert": "terms.elf", "problem.cert": "problem.p" };

export const TABLES = ["cells.elf", "--facts", "pair=pair.csv", "--facts", "size=size.csv"];
export const WRITTEN = ["back", "big"];

/** Command lines that give every kind of event, and the fields that only some have. They run in `input`, with --json. */
export const RUNS = [
  ["run", "graph.elf", "--proofs", "--why-not"],
  ["run", "graph.elf", "--engine", "tabled", "--show-table", "--query", "path X c"],
  ["run", "graph.elf", "--engine", "depth-first", "--proof-format", "tree", "--query", "path b a"],
  ["run", "graph.elf", "--no-magic", "--loop", "facts", "--count"],
  ["run", "graph.elf", "--query", "path a d"],
  ["run", "terms.elf", "--proofs", "--query", "eq (F z) (s z)"],
  ["run", "terms.elf", "--query", "plus X z Y", "--max-answers", "2"],
  ["run", "terms.elf", "--query", "plus X z Y", "--engine", "depth-first", "--max-depth", "4", "--count"],
  ["run", "problem.p"],
  ["check", "terms.elf", "--recheck"],
  ["saturate", "graph.elf", "--proofs"],
  ["saturate", ...TABLES, "--family", "back", "--family", "big"],
  ["rules", "graph.elf", "--stage", "magic"],
  ["rules", "graph.elf", "--stage", "clauses", "--family", "path"],
  ["compare", "graph.elf", "--timeout", "60"],
  ["analyze", "even.elf", "--query", "even N", "--query", "even (s z)"],
  ["verify", "graph.elf", "--certificate", "../made/graph.cert"],
  ["export", "graph.elf", "--to", "prolog"],
  ["translate", "problem.p"],
];

/** Prose, listings, counters and the choice among proofs may change. Of these fields only the type is promised. */
const FREE = new Set([
  "message",
  "reason",
  "text",
  "proof",
  "derivation",
  "stats",
  "table",
  "whyNot",
  "reasons",
  "doubt",
]);

/** An event with the name of its type for each value that may change. */
export function promised(value, isFree = false) {
  if (Array.isArray(value)) return value.map((one) => promised(one, isFree));
  if (typeof value !== "object" || value === null) return isFree ? typeof value : value;
  return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, promised(one, isFree || FREE.has(key))]));
}

/** The flags in a command's help, each with its type and its choices. */
export function flagsIn(help) {
  const entries = help
    .split(/^Examples:/m)[0]
    .split(/^ {2}(?:-\w, | {4})?(?=--)/m)
    .slice(1);
  return Object.fromEntries(
    entries.map((entry) => {
      const choices = /\[choices:([^\]]*)\]/.exec(entry)?.[1].match(/[\w-]+/g) ?? [];
      return [/^--[\w-]+/.exec(entry)[0], [/\[(boolean|string|number)\]/.exec(entry)[1], ...choices]];
    }),
  );
}
