/** The public library. It runs in a browser too; `maslov/node` adds files. */
export type { Position } from "./lf/expr.js";
export type { Answer, AnswerJson, FreeVariable } from "./library/answer.js";
export type { Comparison, ComparisonRow } from "./library/compare.js";
export type { Declaration } from "./library/declaration.js";
export type { Stop } from "./library/driver.js";
export type { TableEntry } from "./library/engines.js";
export { InputError, InternalError, LimitError, MaslovError, UsageError } from "./library/errors.js";
export type { LoadEvent, Loaded, LoadOptions } from "./library/loading.js";
export type { EngineName, Limits, Progress, SearchOptions, Stats } from "./library/options.js";
export type { Proof, ProofFormat } from "./library/proof.js";
export type { Directive, Query } from "./library/query.js";
export type { Outcome, Result, Verdict } from "./library/result.js";
export type { Relation, SaturateOptions, Saturation } from "./library/saturation.js";
export type { Search } from "./library/search.js";
export type { Stage, StageOptions } from "./library/stages.js";
export type { TermData } from "./library/term.js";
export { Theory } from "./library/theory.js";
export type { Diagnostic, Source } from "./syntax/source.js";
