/**
 * A certificate is JSON Lines: one or more claims, each an object followed by its records, which are arrays.
 * Terms are a numbered table in which each refers only to earlier ones, so sharing is kept and nothing nests.
 */
import type { Position } from "../lf/expr.js";

export const FORMAT = "maslov-certificate";
/** The version that is written. Each earlier one is still read. */
export const VERSION = 2;

export interface Header {
  readonly verdict: "proved" | "refuted";
  /** For the reader alone. What counts is the record `goal`. */
  readonly goal: string;
  /** Whether the goal is a query of the files, and not one that was asked of them. */
  readonly directive: boolean;
  /** The size and the fingerprint of the signature. */
  readonly declarations: number;
  readonly signature: string;
}

/** The number of a term within its claim. */
export type Ref = number;

/** A constant by its name or, if that is shadowed, by its place in the signature. */
export type ConstantRef = string | number;

/** A term of LF. A `variable` is declared with its name and type, and is the head of `free`. */
export type TermRecord =
  | readonly ["constant", ConstantRef, ...Ref[]]
  /** A number, a string or a proof of a sign, as it is spelt in the source. */
  | readonly ["literal", string]
  | readonly ["bound", number, ...Ref[]]
  | readonly ["free", Ref, ...Ref[]]
  | readonly ["lambda", Ref]
  | readonly ["pi", Ref, Ref]
  | readonly ["type"]
  | readonly ["variable", string, Ref]
  /** An untyped variable, which belongs to the demand or fact that it occurs in. */
  | readonly ["any", number, ...Ref[]]
  /** An eigenvariable of a demand, and a binder of a closed goal. */
  | readonly ["parameter" | "assumed", number, ...Ref[]]
  /** A sequent is the list of an atom and a list of hypotheses. */
  | readonly ["list", ...Ref[]];

/** `goal` has the type and then the variables; `proof` has the proof and then their values. */
export const STATEMENTS = ["goal", "proof", "open", "demand", "fact", "lemma", "assumable"] as const;
export type Statement = (typeof STATEMENTS)[number];

export interface Claim extends Header {
  readonly version: number;
  readonly position: Position;
  readonly terms: readonly TermRecord[];
  /** The terms that all the records of each kind list, in order. */
  readonly statements: Readonly<Record<Statement, readonly Ref[]>>;
}

/** A certificate that can be read does not show what it claims. */
export class Rejection extends Error {}

export function reject(reason: string): never {
  throw new Rejection(reason);
}
