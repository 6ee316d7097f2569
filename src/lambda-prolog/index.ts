/**
 * λProlog, as a front end on the engines for LF. See docs/lambda-prolog.md.
 *
 *     text → syntax → modules → formulas → translate → an untyped LF signature → an engine, with the procedures of run/
 */
export { isModule, link, type Module } from "./modules/link.js";
export { readQuestion } from "./modules/question.js";
export { ProgramError } from "./site.js";
export type { Constant, Kind } from "./symbols.js";
export { Printer } from "./syntax/print.js";
export { TypePrinter } from "./syntax/print-type.js";
export { type ModuleGoal, translate } from "./translation.js";
