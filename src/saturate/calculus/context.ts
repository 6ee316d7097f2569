import { bitFor } from "../../../indexing/subsumption.js";
import { familyOfHypothesis } from "../../../rules/subformulas.js";
import { mix } from "../../terms/ints.js";
import { indexOf, kindOf, PARAMETER, type Sym } from "../../terms/symbol.js";
import { type Term, type Terms, VARIABLES } from "../../terms/terms.js";

/**
 * A hypothesis up to the names of its variables. Its `template` numbers them from 0 as its own *holes*, so it stays the
 * same object however the sequent around it is numbered.
 */
export interface Hypothesis {
  readonly id: number;
  readonly template: Term;
  readonly holes: number;
  readonly family: Sym;
  /** One more than its greatest parameter. */
  readonly parameters: number;
  /** Both ignore the names of parameters. Only a ground hypothesis has a bit. */
  readonly hash: number;
  readonly bit: number;
  /** See `subjectOf`. */
  readonly subject: number;
  /** The parameters at the top of its structural arguments, as strengthening last worked them out, and for whom. */
  about: number | readonly number[];
  aboutFor: object | undefined;
}

const ANY_SUBJECT = 2 ** 30 - 1;

/** A bit for the top of an atom's first argument, with all parameters alike. Atoms that unify have a bit in common. */
export function subjectOf(terms: Terms, atom: Term): number {
  if (terms.arity(atom) === 0 || !terms.isRigid(terms.arg(atom, 0))) return ANY_SUBJECT;
  const head = terms.head(terms.arg(atom, 0));
  return kindOf(head) === PARAMETER ? 1 : 2 << (indexOf(head) % 29);
}

/** Makes each hypothesis once. */
export class Hypotheses {
  private readonly known = new Map<Term, Hypothesis>();

  constructor(
    private readonly terms: Terms,
    private readonly labels: ReadonlyMap<Sym, Sym>,
  ) {}

  of(template: Term, holes: number): Hypothesis {
    const { terms, known } = this;
    let hypothesis = known.get(template);
    if (!hypothesis) {
      const hash = mix(0, terms.nameless(template)) & 0x3fffffff;
      const family = familyOfHypothesis(terms, this.labels, template);
      const bit = terms.has(template, VARIABLES) ? 0 : bitFor(hash);
      hypothesis = {
        id: known.size,
        template,
        holes,
        family,
        parameters: terms.parameters(template),
        hash,
        bit,
        subject: subjectOf(terms, template),
        about: 0,
        aboutFor: undefined,
      };
      known.set(template, hypothesis);
    }
    return hypothesis;
  }
}

/**
 * The hypotheses in scope, oldest first: those of its `parent`, and then its `own`. A context never changes, so an
 * extension shares all of it. Their holes are counted through, in that order.
 */
export class Context {
  static readonly EMPTY = new Context(undefined, [], false);

  readonly size: number;
  readonly holes: number;
  readonly parameters: number;
  /** Neither depends on the order of the hypotheses. */
  readonly hash: number;
  readonly bits: number;
  /** Those in which the hypotheses conclude. */
  readonly families: readonly Sym[];
  private readonly subjects: number;
  private listed: readonly Hypothesis[] | undefined = undefined;

  private constructor(
    private readonly parent: Context | undefined,
    private readonly own: readonly Hypothesis[],
    /** Whether some template may occur twice. Only then can binding a variable make two hypotheses one. */
    readonly hasTwins: boolean,
  ) {
    let [holes, parameters, hash, bits, subjects] = parent
      ? [parent.holes, parent.parameters, parent.hash, parent.bits, parent.subjects]
      : [0, 0, 0, 0, 0];
    let families = parent?.families ?? [];
    for (let i = 0; i < own.length; i++) {
      const hypothesis = own[i];
      const { family } = hypothesis;
      holes += hypothesis.holes;
      parameters = Math.max(parameters, hypothesis.parameters);
      hash = (hash + hypothesis.hash) & 0x3fffffff;
      bits |= hypothesis.bit;
      subjects |= hypothesis.subject;
      if (family !== families[0] && !families.includes(family)) families = [...families, family];
    }
    this.subjects = subjects;
    this.size = (parent?.size ?? 0) + own.length;
    this.holes = holes;
    this.parameters = parameters;
    this.hash = hash;
    this.bits = bits;
    this.families = families;
  }

  extended(hypotheses: readonly Hypothesis[], hasTwins: boolean): Context {
    return hypotheses.length === 0 ? this : new Context(this.size > 0 ? this : undefined, hypotheses, hasTwins);
  }

  /** False if no hypothesis can unify with an atom that has this subject. */
  mayHave(subject: number): boolean {
    return (this.subjects & subject) !== 0;
  }

  /** The index of a hypothesis here is its *place*. */
  members(): readonly Hypothesis[] {
    if (!this.parent) return this.own;
    if (this.listed) return this.listed;
    // With holes, each use of a context costs its size anyway.
    if (this.holes > 0 && (this.parent.listed || !this.parent.parent)) {
      this.listed = this.parent.members().concat(this.own);
      return this.listed;
    }
    const members = new Array<Hypothesis>(this.size);
    for (let part: Context | undefined = this; part; part = part.parent) {
      for (let i = 0; i < part.own.length; i++) members[part.size - part.own.length + i] = part.own[i];
    }
    if (this.holes > 0) this.listed = members;
    return members;
  }
}
