// On every run yargs does work that only its help needs: it builds an Intl.Segmenter and Unicode regular expressions,
// opens standard output, looks for translations and lays out the help text. That takes longer than a small search,
// so this esbuild plugin puts it off or leaves it out.
import { readFileSync } from "node:fs";

const PLATFORM = `
import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { format, inspect } from "node:util";
import Parser from "yargs-parser";
import { getProcessArgvBin } from "../../build/lib/utils/process-argv.js";

const insist = (holds, message = "an assertion of yargs failed") => {
  if (!holds) throw new Error(message);
};
const strings = {};
const translate = (text, ...values) => format(strings[text] ?? text, ...values.filter((v) => typeof v !== "function"));
export default {
  assert: {
    strictEqual: (actual, other, message) => insist(Object.is(actual, other), message),
    notStrictEqual: (actual, other, message) => insist(!Object.is(actual, other), message),
  },
  cliui: (options) => require("cliui").default(options),
  stringWidth: (text) => require("string-width").default(text),
  findUp: () => undefined,
  getEnv: (key) => process.env[key],
  getProcessArgvBin,
  inspect,
  mainFilename: "",
  Parser,
  path,
  process: {
    argv: () => process.argv,
    cwd: () => "",
    emitWarning: (warning, type) => process.emitWarning(warning, type),
    execPath: () => process.execPath,
    exit: (code) => process.exit(code),
    nextTick: process.nextTick,
    stdColumns: null,
  },
  readFileSync,
  readdirSync,
  y18n: {
    __: translate,
    __n: (one, many, count, ...values) => {
      const text = count === 1 ? one : many;
      return translate(text, ...(text.includes("%d") ? [count] : []), ...values);
    },
    getLocale: () => "en",
    setLocale: () => {},
    updateLocale: (more) => Object.assign(strings, more),
  },
};`;

/** For a module of yargs, each passage to take out and what to put in its place. */
const EDITS = [
  [/yargs[\\/]build[\\/]lib[\\/]usage\.js$/, [["cachedHelpMessage = this.help();", ""]]],
  [
    /yargs-parser[\\/]build[\\/]lib[\\/]index\.js$/,
    [["import { createRequire } from 'node:module';", "const createRequire = undefined;"]],
  ],
];

function edited(path, edits) {
  return edits.reduce(
    (text, [passage, replacement]) => {
      if (!text.includes(passage)) throw new Error(`${path} has changed, and no longer has: ${passage}`);
      return text.replace(passage, replacement);
    },
    readFileSync(path, "utf8"),
  );
}

export const quickYargs = {
  name: "quick-yargs",
  setup(build) {
    build.onLoad({ filter: /yargs[\\/]lib[\\/]platform-shims[\\/]esm\.mjs$/ }, () => ({ contents: PLATFORM }));
    for (const [filter, edits] of EDITS) build.onLoad({ filter }, ({ path }) => ({ contents: edited(path, edits) }));
  },
};
