// What the page and its workers say to each other. All of it is plain data.
import type {
  Analysis,
  Assumption,
  Comparison,
  Diagnostic,
  Explained,
  FamilyProfile,
  FreeVariable,
  Growth,
  Progress,
  ProofFormat,
  Result,
  SearchOptions,
  Stage,
  Stats,
} from "../index.js";

/** The names that diagnostics give to the three texts of a workspace. */
export const FILES = { text: "signature", goal: "goal", csv: "facts" } as const;

export type Settings = Pick<
  SearchOptions,
  "engine" | "loop" | "magic" | "proofs" | "explicit" | "timeout" | "maxFacts" | "maxDepth" | "maxAnswers"
>;

/** Everything that the user has typed or chosen, and so everything that a link carries. */
export interface Workspace {
  readonly text: string;
  /** Asked after the text's own queries, unless it is blank. */
  readonly goal: string;
  /** The family that the rows of `csv` are facts of. */
  readonly family: string;
  readonly csv: string;
  readonly settings: Settings;
}

/** One of a workspace's queries. They are numbered from 0: its directives in order, then its goal. */
export interface Target {
  readonly workspace: Workspace;
  readonly query: number;
}

export interface AnswerText {
  readonly bindings: Readonly<Record<string, string>>;
  readonly constraints: readonly string[];
  readonly free: readonly FreeVariable[];
  readonly hasProof: boolean;
}

export interface AnswerPage {
  readonly answers: readonly AnswerText[];
  /** Why no more can be listed, if there are more. */
  readonly failure?: string;
}

export type Summary = Pick<
  Result,
  "engine" | "verdict" | "complete" | "count" | "stop" | "cutOffs" | "miss" | "method" | "stats"
> & { readonly growth?: Growth };

export type RunEvent =
  | { readonly kind: "started"; readonly query: number; readonly goal: string; readonly line?: number }
  | { readonly kind: "progress"; readonly query: number; readonly progress: Progress }
  | { readonly kind: "ended"; readonly query: number; readonly summary: Summary };

/** A node of a derivation, with its premises by number. A list of them can be cloned however deep the proof is. */
export interface Step {
  readonly rule: string;
  readonly judgement: string;
  readonly assumptions: readonly Assumption[];
  readonly premises: readonly number[];
}

export interface Rounds {
  /** The counters at the end of some rounds, in order, the last round included. */
  readonly samples: readonly Stats[];
  readonly stop?: Result["stop"];
}

export interface Profiled {
  readonly profile: readonly FamilyProfile[];
  readonly stop?: Result["stop"];
}

export interface AnswerKey {
  readonly query: number;
  readonly answer: number;
}

export interface Call {
  readonly signal: AbortSignal;
  emit(event: RunEvent): void;
}

/** What a worker does. `answers`, `derivation` and `proof` are about its latest `run`; the others keep no state. */
export interface Service {
  check(workspace: Workspace, call: Call): Promise<readonly Diagnostic[]>;
  run(request: { workspace: Workspace; onlyGoal: boolean }, call: Call): Promise<readonly Diagnostic[]>;
  /** Those from the given one on, as many as make a page. */
  answers(from: AnswerKey, call: Call): Promise<AnswerPage>;
  /** The conclusion is step 0. */
  derivation(key: AnswerKey, call: Call): Promise<readonly Step[]>;
  proof(request: AnswerKey & { format: ProofFormat }, call: Call): Promise<string>;
  rules(request: Target & { stage: Stage }, call: Call): Promise<string>;
  rounds(target: Target, call: Call): Promise<Rounds>;
  compare(target: Target, call: Call): Promise<Comparison>;
  whyNot(target: Target, call: Call): Promise<Explained>;
  analyze(target: Target, call: Call): Promise<Analysis>;
  profile(target: Target, call: Call): Promise<Profiled>;
}

export type Method = keyof Service;
export type Input<M extends Method> = Parameters<Service[M]>[0];
export type Output<M extends Method> = Awaited<ReturnType<Service[M]>>;

export type Request =
  | { readonly id: number; readonly method: Method; readonly input: unknown }
  | { readonly id: number; readonly method: "abort" };

export type Reply =
  | { readonly id: number; readonly kind: "event"; readonly event: RunEvent }
  | { readonly id: number; readonly kind: "output"; readonly output: unknown }
  | { readonly id: number; readonly kind: "failure"; readonly message: string };

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
