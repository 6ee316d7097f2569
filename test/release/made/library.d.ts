export interface FactOptions {
    readonly header?: boolean;
}
export interface Assumption {
    readonly name: string;
    readonly type: string;
}
export interface Derivation {
    readonly rule: string;
    readonly judgement: string;
    readonly assumptions: readonly Assumption[];
    readonly premises: readonly Derivation[];
}
export type ProofFormat = (typeof PROOF_FORMATS)[number];
declare const PROOF_FORMATS: readonly ["term", "tree", "dot", "latex"];
export interface Position {
    readonly file: string;
    readonly line: number;
    readonly column: number;
}
export declare class Answer {
    readonly proof?: Proof;
    get bindings(): Readonly<Record<string, string>>;
    get terms(): Readonly<Record<string, TermData>>;
    get statement(): string;
    get constraints(): readonly string[];
    get free(): readonly FreeVariable[];
    toString(): string;
    toJSON(): AnswerJson;
}
export declare class Proof {
    get term(): TermData;
    get derivation(): Derivation;
    format(format?: ProofFormat): string;
    toString(): string;
}
export type TermData = {
    readonly kind: "constant";
    readonly name: string;
    readonly implicit: number;
    readonly args: readonly TermData[];
} | {
    readonly kind: "variable";
    readonly name: string;
    readonly args: readonly TermData[];
} | {
    readonly kind: "bound";
    readonly index: number;
    readonly args: readonly TermData[];
} | {
    readonly kind: "lambda";
    readonly name: string;
    readonly body: TermData;
} | {
    readonly kind: "pi";
    readonly name: string;
    readonly domain: TermData;
    readonly body: TermData;
} | {
    readonly kind: "type";
};
export interface FreeVariable {
    readonly name: string;
    readonly type: string;
}
export interface AnswerJson {
    readonly bindings: Readonly<Record<string, string>>;
    readonly proof?: string;
    readonly checked?: true;
    readonly constraints?: readonly string[];
    readonly free?: readonly FreeVariable[];
}
export interface CompareOptions extends SearchOptions {
    readonly peers?: readonly Peer[];
}
export interface SearchOptions extends Limits {
    readonly engine?: EngineName;
    readonly loop?: (typeof LOOPS)[number];
    readonly magic?: boolean;
    readonly forward?: readonly string[];
    readonly backward?: readonly string[];
    readonly table?: (typeof TABLES)[number];
    readonly tableCheck?: (typeof TABLE_CHECKS)[number];
    readonly tableDepth?: number;
    readonly proofs?: boolean;
    readonly explicit?: boolean;
}
export interface Limits {
    readonly timeout?: number;
    readonly patience?: number;
    readonly maxFacts?: number;
    readonly maxDepth?: number;
    readonly maxAnswers?: number;
    readonly maxMemory?: number;
    readonly exceedsMemory?: (megabytes: number) => boolean;
    readonly signal?: AbortSignal;
    readonly onProgress?: (progress: Progress) => void;
    readonly onRound?: (stats: Stats) => void;
}
export interface Progress {
    readonly count: number;
    readonly stats: Stats;
}
export type Stats = Readonly<Record<string, number>>;
export type EngineName = (typeof ENGINES)[number];
declare const ENGINES: readonly ["inverse", "tabled", "depth-first"];
declare const LOOPS: readonly ["rules", "facts"];
declare const TABLES: readonly ["declared", "all"];
declare const TABLE_CHECKS: readonly ["variant", "subsumption"];
export interface Peer extends Pick<ExportOptions, "to" | "naive"> {
    readonly name: string;
    run(program: string, limits: Limits): Promise<PeerOutput>;
}
export interface ExportOptions extends Pick<SearchOptions, "maxAnswers" | "table"> {
    readonly to: (typeof LANGUAGES)[number];
    readonly dialect?: (typeof DIALECTS)[number];
    readonly naive?: boolean;
    readonly module?: string;
    readonly queries?: readonly (string | Query)[];
}
declare const LANGUAGES: readonly ["lambda-prolog", "prolog"];
declare const DIALECTS: readonly ["elpi", "teyjus"];
export declare class Query {
    readonly directive: Directive;
    readonly position: Position;
    get goal(): string;
    get proofName(): string | undefined;
}
export type Directive = {
    readonly kind: "goal";
} | Conjecture | {
    readonly kind: "solve";
    readonly name: string;
} | {
    readonly kind: "query";
    readonly expected?: number;
    readonly tries?: number;
} | {
    readonly kind: "querytabled";
    readonly answers?: number;
    readonly stages?: number;
};
export interface Conjecture {
    readonly kind: "conjecture";
    readonly name: string;
    readonly position: Position;
    readonly stated: boolean;
    readonly preferences: Preferences;
}
interface Preferences {
    readonly magic?: boolean;
    readonly loop?: "rules" | "facts";
}
export interface PeerOutput {
    readonly output: string;
    readonly stop?: Stop;
}
export interface Stop {
    readonly limit: "answers" | "stages" | "time" | "patience" | "facts" | "depth" | "memory" | "stack" | "size" | "interrupt" | "peer";
    readonly message: string;
}
export interface Comparison {
    readonly rows: readonly ComparisonRow[];
    readonly disagreements: readonly string[];
}
export interface ComparisonRow extends Omit<Result, "answers" | "table" | "miss" | "state"> {
    readonly name: string;
    readonly answers?: readonly PeerAnswer[];
}
export interface Result extends Outcome {
    readonly engine: EngineName;
    readonly verdict: Verdict;
    readonly count: number;
    readonly miss?: string;
    readonly szs?: string;
    answers(skip?: number): IterableIterator<Answer>;
    table(): readonly TableEntry[];
}
export interface Outcome {
    readonly complete: boolean;
    readonly stop?: Stop;
    readonly cutOffs: readonly string[];
    readonly stats: Stats;
}
export type Verdict = "proved" | "conditional" | "refuted" | "unknown";
export interface TableEntry {
    readonly goal: string;
    readonly answers: readonly string[];
}
export interface PeerAnswer {
    readonly answer: Answer;
    readonly conditional: boolean;
}
export declare class Declaration {
    readonly name: string;
    readonly implicit: number;
    readonly position?: Position;
    get type(): TermData;
    typeText(options?: {
        readonly explicit?: boolean;
    }): string;
    text(options?: {
        readonly explicit?: boolean;
    }): string;
}
export declare class InputError extends MaslovError {
    readonly diagnostics: readonly Diagnostic[];
    readonly name = "InputError";
    readonly file: string;
    readonly line: number;
    readonly column: number;
    constructor(diagnostics: readonly Diagnostic[]);
}
export declare class MaslovError extends Error {
    readonly name: string;
}
export interface Diagnostic extends Position {
    readonly severity: "error" | "warning";
    readonly message: string;
    readonly excerpt?: string;
}
export declare class InternalError extends MaslovError {
    readonly name = "InternalError";
}
export declare class LimitError extends MaslovError {
    readonly name = "LimitError";
}
export declare class UsageError extends MaslovError {
    readonly name = "UsageError";
}
export type Certified = {
    readonly certificate: string;
} | {
    readonly reason: string;
};
export type Explained = {
    readonly whyNot: Failure;
} | {
    readonly reason: string;
};
export interface Failure {
    readonly goal: string;
    readonly context: readonly string[];
    readonly reason: "rules" | "no-rule" | "repeated" | "scope" | "elided";
    readonly rules: readonly FailedRule[];
    readonly otherRules?: number;
    readonly deepest?: {
        readonly goal: string;
        readonly steps: number;
    };
}
export interface FailedRule {
    readonly rule: string;
    readonly premise: number;
    readonly premises: number;
    readonly failures: readonly Failure[];
    readonly more: boolean;
}
export interface ExportedFile {
    readonly extension: "elpi" | "sig" | "mod" | "pl";
    readonly text: string;
}
export type LoadEvent = {
    readonly kind: "declaration";
    readonly declaration: Declaration;
} | {
    readonly kind: "query";
    readonly query: Query;
} | {
    readonly kind: "solve";
    readonly query: Query;
    readonly result: Result;
} | {
    readonly kind: "skipped";
    readonly directive: string;
    readonly position: Position;
} | {
    readonly kind: "diagnostic";
    readonly diagnostic: Diagnostic;
};
export interface Loaded {
    readonly queries: readonly Query[];
    readonly warnings: readonly Diagnostic[];
}
export interface LoadOptions extends SearchOptions {
    readonly onEvent?: (event: LoadEvent) => void | Promise<void>;
    readonly declarationEvents?: boolean;
    readonly beforeQuery?: () => void;
    readonly recheck?: boolean;
}
export interface Relation {
    readonly family: string;
    readonly count: number;
    facts(): IterableIterator<Answer>;
    csv(): IterableIterator<string>;
}
export interface SaturateOptions extends Omit<Limits, "maxAnswers">, Pick<SearchOptions, "loop" | "proofs" | "explicit"> {
    readonly families?: readonly string[];
}
export interface Saturation extends Outcome {
    readonly relations: readonly Relation[];
}
export declare class Search implements AsyncIterable<Answer> {
    readonly query: Query;
    readonly engine: EngineName;
    [Symbol.asyncIterator](): AsyncGenerator<Answer, void>;
    result(): Promise<Result>;
}
export type Stage = (typeof FORWARD_STAGES)[number] | (typeof BACKWARD_STAGES)[number];
declare const FORWARD_STAGES: readonly ["subformulas", "axioms", "derived", "magic"];
declare const BACKWARD_STAGES: readonly ["clauses", "code", "completion"];
export interface StageOptions extends Pick<SearchOptions, "magic" | "forward" | "backward"> {
    readonly query?: string | Query;
    readonly family?: string;
}
export declare class Theory {
    get size(): number;
    load(source: string | Source, options?: LoadOptions): Promise<Loaded>;
    addFacts(family: string, rows: Iterable<readonly (string | number)[]>): void;
    addCsv(family: string, source: string | Source, options?: FactOptions): readonly Diagnostic[];
    declaration(name: string): Declaration | undefined;
    declarations(): Declaration[];
    pose(goal: string | Source | Query): Query;
    query(goal: string | Query, options?: SearchOptions): Search;
    saturate(options?: SaturateOptions): Promise<Saturation>;
    compare(goal: string | Query, options?: CompareOptions): Promise<Comparison>;
    export(options: ExportOptions): ExportedFile[];
    analyze(goal: string | Query, options?: Pick<SearchOptions, "magic" | "forward" | "backward">): Analysis;
    certify(goal: string | Query, options?: SearchOptions): Promise<Certified>;
    whyNot(goal: string | Query, options?: SearchOptions): Promise<Explained>;
    verify(certificate: string | Source, goal?: string | Query): Verification[];
    stage(stage: Stage, options?: StageOptions): string;
}
export interface Source {
    readonly file: string;
    readonly text: string;
}
export type Analysis = TerminationReport & {
    readonly saturation: "directed" | "plain";
};
type TerminationReport = {
    readonly verdict: "terminates";
    readonly reasons: readonly TerminationReason[];
} | {
    readonly verdict: "unknown";
    readonly doubt: TerminationDoubt;
};
interface TerminationReason {
    readonly kind: Ground;
    readonly families: readonly string[];
    readonly message: string;
}
type Ground = (typeof GROUNDS)[number];
declare const GROUNDS: readonly ["no-recursion", "no-building", "finite-types", "subterms", "consumption", "descent"];
interface TerminationDoubt {
    readonly kind: Doubt["kind"];
    readonly message: string;
    readonly rule?: string;
    readonly position?: Position;
    readonly family?: string;
    readonly argument?: number;
    readonly term?: string;
}
type Doubt = {
    readonly kind: "growth";
    readonly rule: Rule;
    readonly term: Term;
    readonly argument: number;
} | {
    readonly kind: "context" | "higher-order";
    readonly rule: Rule;
    readonly term: Term;
} | {
    readonly kind: "size";
};
interface Rule {
    readonly clause: Clause;
    readonly conclusion: Premise;
    readonly premises: readonly RulePremise[];
    readonly guarded: boolean;
    readonly open: boolean;
    readonly assumes: Term;
    readonly equations: readonly Term[];
}
interface Clause {
    readonly name: string;
    readonly constant?: Sym;
    readonly hypothesis?: Term;
    readonly names: readonly string[];
    readonly head: Term;
    readonly premises: readonly Premise[];
    readonly spine: readonly Term[];
}
type Sym = number & {
    readonly brand: "Sym";
};
type Term = number & {
    readonly brand: "Term";
};
interface Premise {
    readonly atom: Term;
    readonly hypotheses: readonly Term[];
}
interface RulePremise extends Premise {
    readonly position?: number;
}
export interface Verification {
    readonly accepted: boolean;
    readonly goal: string;
    readonly verdict?: "proved" | "refuted";
    readonly position?: Position;
    readonly reason?: string;
    readonly instance?: string;
    readonly free?: readonly FreeVariable[];
}
export declare function translateTptp(problem: string | Source): string;
export declare function loadFiles(theory: Theory, paths: string | readonly string[], options?: LoadOptions): Promise<Loaded>;
export declare function loadFacts(theory: Theory, family: string, path: string, options?: FactOptions): Diagnostic[];
export declare function exceedsMemory(megabytes: number): boolean;
export {};
