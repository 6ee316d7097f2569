/** An atom with no variable, by its number. */
export type Atom = number;

/** `assumed -> atom`. */
export interface GroundPremise {
  readonly assumed: readonly Atom[];
  readonly atom: Atom;
}

export interface GroundRule {
  readonly head: Atom;
  readonly premises: readonly GroundPremise[];
}

/** Whether `goal` follows by `rules`. The atoms are those below `size`. */
export interface GroundProgram {
  readonly size: number;
  readonly rules: readonly GroundRule[];
  readonly goal: Atom;
}

/** The sequent `context ⟶ head`, and its derivation. An atom that holds with no assumption may be left out of `context`. */
export type Fact = { readonly head: Atom; readonly context: readonly Atom[] } & (
  | {
      /** The last rule, with a fact for each premise, or nothing where the premise's atom is in the context. */
      readonly rule: GroundRule;
      readonly premises: readonly (Fact | undefined)[];
    }
  | {
      /** A chain of cuts: each step has its context from ours and from earlier heads. With none, `head` is in the context. */
      readonly steps: readonly Fact[];
    }
);
