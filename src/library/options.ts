import type { Profile } from "../search/profile.js";
import { UsageError } from "./errors.js";

export const ENGINES = ["inverse", "tabled", "depth-first"] as const;
export const LOOPS = ["rules", "facts"] as const;
export const UNIFICATIONS = ["patterns", "huet"] as const;
export const TABLES = ["declared", "all"] as const;
export const TABLE_CHECKS = ["variant", "subsumption"] as const;

export type EngineName = (typeof ENGINES)[number];

/** An engine's counters, by name, with the time so far in `ms`. */
export type Stats = Readonly<Record<string, number>>;

export interface Progress {
  /** Live answers so far. */
  readonly count: number;
  readonly stats: Stats;
}

/** What may end a search early. Each limit is per search. */
export interface Limits {
  /** In seconds. */
  readonly timeout?: number;
  /** After this many seconds, a depth-first search that is very deep and goes deeper still is taken for endless. */
  readonly patience?: number;
  readonly maxFacts?: number;
  readonly maxDepth?: number;
  readonly maxAnswers?: number;
  /** In MB. It needs `exceedsMemory`. */
  readonly maxMemory?: number;
  /** Whether more than this many MB are in use. `maslov/node` has one. */
  readonly exceedsMemory?: (megabytes: number) => boolean;
  readonly signal?: AbortSignal;
  /** Called about every 20 ms, and once at the end. */
  readonly onProgress?: (progress: Progress) => void;
  /** Called as each round of saturation ends, unless it applied no rule, and at the end. It slows the search. */
  readonly onRound?: (stats: Stats) => void;
}

export interface SearchOptions extends Limits {
  /** The default is `inverse`, except for `%query`, where it is `depth-first`. */
  readonly engine?: EngineName;
  readonly loop?: (typeof LOOPS)[number];
  /** False for the plain inverse method, with no goal direction. */
  readonly magic?: boolean;
  /** @internal What a TPTP problem gets, unless `magic` or a bias is given. */
  readonly plainLeads?: boolean;
  /** Whether every family is saturated, and no other kind of search takes part. `magic: false` implies it. */
  readonly pure?: boolean;
  /** Families to saturate without demand. */
  readonly forward?: readonly string[];
  /** Families to saturate only on demand. */
  readonly backward?: readonly string[];
  readonly table?: (typeof TABLES)[number];
  readonly tableCheck?: (typeof TABLE_CHECKS)[number];
  readonly tableDepth?: number;
  /** `huet` goes on from an equation outside the pattern fragment, by imitation and projection. */
  readonly unify?: (typeof UNIFICATIONS)[number];
  /** Gives each answer its proof, checked by the kernel. */
  readonly proofs?: boolean;
  /** Prints implicit arguments and binder types. */
  readonly explicit?: boolean;
  /** Called with each text that a λProlog program prints. */
  readonly onOutput?: (text: string) => void;
  /** Keeps account of each rule, for the result's `profile`. It slows the search. */
  readonly profile?: boolean;
  /** @internal Where the engines keep those accounts. */
  readonly accounts?: Profile;
}

/** The options that decide which rules saturation runs. */
export type ProgramOptions = Pick<SearchOptions, "loop" | "magic" | "pure" | "forward" | "backward">;

const QUANTITIES = ["timeout", "patience", "maxMemory", "maxFacts", "maxDepth", "maxAnswers", "tableDepth"] as const;

/** An option may also be absent. */
export function requireOneOf(allowed: readonly string[], what: string, value: string | undefined): void {
  if (value !== undefined && !allowed.includes(value))
    throw new UsageError(`${what} must be one of ${allowed.join(", ")}, but is ${value}`);
}

/** Refuses what the types cannot, and what JavaScript callers may pass despite them. */
export function validate(options: SearchOptions): void {
  for (const name of QUANTITIES) {
    const value = options[name];
    if (value !== undefined && !(typeof value === "number" && value >= 0)) {
      throw new UsageError(`${name} must be a number that is not negative, but is ${value}`);
    }
  }
  requireOneOf(ENGINES, "engine", options.engine);
  requireOneOf(LOOPS, "loop", options.loop);
  requireOneOf(TABLES, "table", options.table);
  requireOneOf(TABLE_CHECKS, "tableCheck", options.tableCheck);
  requireOneOf(UNIFICATIONS, "unify", options.unify);
  if (options.maxMemory !== undefined && !options.exceedsMemory) {
    throw new UsageError('maxMemory needs a way to measure memory: pass exceedsMemory too, as "maslov/node" has it');
  }
}
