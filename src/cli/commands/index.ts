import type { Command } from "../command.js";
import { analyze } from "./analyze.js";
import { check } from "./check.js";
import { compare } from "./compare.js";
import { exportCommand } from "./export.js";
import { lsp } from "./lsp.js";
import { playground } from "./playground.js";
import { repl } from "./repl.js";
import { rules } from "./rules.js";
import { run } from "./run.js";
import { saturate } from "./saturate.js";
import { translate } from "./translate.js";
import { verify } from "./verify.js";

/** In the order of `--help`. */
export const COMMANDS: readonly Command[] = [
  run,
  check,
  saturate,
  rules,
  compare,
  analyze,
  verify,
  exportCommand,
  translate,
  repl,
  playground,
  lsp,
];
