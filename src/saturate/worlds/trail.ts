import type { Atom, Fact } from "./program.js";

const ABSENT = -1;
/** So many learned facts are kept at hand, and the half that were used least recently then go. */
const MOST_LEARNED = 1024;

/** A fact, with the number of atoms of its context that have yet to be followed up. */
interface Watch {
  readonly fact: Fact;
  readonly head: Atom;
  missing: number;
  /** When it last served; never, for one that is kept for good. */
  used: number;
}

/**
 * A set of atoms that grows by assumption and shrinks by backtracking, and that `close` closes under some facts. Each
 * fact counts what its context lacks, so the facts whose contexts are subsets are found without a search.
 */
export class Trail {
  /** In order of arrival. */
  readonly atoms: Atom[] = [];
  /** A measure of the work done. */
  steps = 0;
  private readonly places: Int32Array;
  private readonly reasons: (Watch | undefined)[];
  private byMember: Watch[][];
  private byHead: Watch[][];
  private learned: Watch[] = [];
  /** The learned facts that applied as they came, and so may still apply after backtracking. */
  private late: Watch[] = [];
  /** The atoms before this place have been followed up. */
  private followed = 0;
  /** Where each level of assumptions begins. */
  private readonly levels: number[] = [];
  private readonly marks: Int32Array;
  private readonly fatal: Int32Array;
  private mark = 0;
  private fatalMark = 0;

  constructor(size: number) {
    this.places = new Int32Array(size).fill(ABSENT);
    this.marks = new Int32Array(size);
    this.fatal = new Int32Array(size);
    this.reasons = Array(size).fill(undefined);
    this.byMember = Array.from({ length: size }, () => []);
    this.byHead = Array.from({ length: size }, () => []);
  }

  has(atom: Atom): boolean {
    return this.places[atom] !== ABSENT;
  }

  hasAll(atoms: readonly Atom[]): boolean {
    for (let i = 0; i < atoms.length; i++) if (this.places[atoms[i]] === ABSENT) return false;
    return true;
  }

  /** The fact that gave an atom; nothing, if it was assumed. */
  reasonFor(atom: Atom): Fact | undefined {
    return this.reasons[atom]?.fact;
  }

  add(fact: Fact, isLearned: boolean): void {
    const { places, followed } = this;
    if (this.learned.length >= MOST_LEARNED) this.forget();
    const watch = { fact, head: fact.head, missing: 0, used: isLearned ? this.mark : ABSENT };
    for (const atom of fact.context) {
      this.byMember[atom].push(watch);
      if (places[atom] === ABSENT || places[atom] >= followed) watch.missing++;
    }
    this.byHead[fact.head].push(watch);
    if (isLearned) this.learned.push(watch);
    if (watch.missing > 0) return;
    this.put(fact.head, watch);
    if (this.levels.length > 0) this.late.push(watch);
  }

  /** Opens a level. The set must be closed. */
  assume(atoms: readonly Atom[]): void {
    this.levels.push(this.atoms.length);
    for (const atom of atoms) this.put(atom, undefined);
  }

  /** Takes back the last level. */
  retract(): void {
    const { atoms, places, late } = this;
    const start = this.levels.pop() as number;
    for (; this.followed > start; this.followed--) {
      const watches = this.byMember[atoms[this.followed - 1]];
      for (let i = 0; i < watches.length; i++) watches[i].missing++;
    }
    while (atoms.length > start) places[atoms.pop() as Atom] = ABSENT;
    if (late.length === 0) return;
    this.steps += late.length;
    this.late = late.filter(({ missing }) => missing === 0);
    for (const watch of this.late) this.put(watch.head, watch);
    if (this.levels.length === 0) this.late = [];
  }

  /** Applies facts until there is nothing to add, or `goal` is there. Says whether it is. */
  close(goal: Atom): boolean {
    const { atoms, places } = this;
    while (places[goal] === ABSENT && this.followed < atoms.length) {
      const watches = this.byMember[atoms[this.followed++]];
      this.steps += watches.length;
      for (let i = 0; i < watches.length; i++) if (--watches[i].missing === 0) this.put(watches[i].head, watches[i]);
    }
    return places[goal] !== ABSENT;
  }

  /** A fact for `atom` whose context has only the assumptions of the last level, and what was there before them. */
  explain(atom: Atom): Fact {
    const { places, marks, levels } = this;
    const mark = ++this.mark;
    const context: Atom[] = [];
    const steps: Fact[] = [];
    const pending = [atom];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (marks[next] === mark || places[next] < levels[0]) continue;
      marks[next] = mark;
      const watch = places[next] >= levels[levels.length - 1] ? this.reasons[next] : undefined;
      if (!watch) context.push(next);
      else {
        if (watch.used !== ABSENT) watch.used = mark;
        steps.push(watch.fact);
        for (const member of watch.fact.context) pending.push(member);
      }
    }
    if (steps.length === 1) return steps[0];
    return { head: atom, context, steps: steps.sort((a, b) => places[a.head] - places[b.head]) };
  }

  /** Finds atoms that would give `goal` at once if they were assumed, for `isFatal`. The set must be closed. */
  findFatal(goal: Atom): void {
    const { fatal, places } = this;
    const mark = ++this.fatalMark;
    fatal[goal] = mark;
    const found = [goal];
    for (const atom of found) {
      const watches = this.byHead[atom];
      this.steps += watches.length;
      for (let i = 0; i < watches.length; i++) {
        if (watches[i].missing !== 1) continue;
        const { context } = watches[i].fact;
        let at = 0;
        while (places[context[at]] !== ABSENT) at++;
        if (fatal[context[at]] !== mark) found.push(context[at]);
        fatal[context[at]] = mark;
      }
    }
  }

  isFatal(atom: Atom): boolean {
    return this.fatal[atom] === this.fatalMark;
  }

  private put(atom: Atom, reason: Watch | undefined): void {
    if (this.places[atom] !== ABSENT) return;
    this.places[atom] = this.atoms.push(atom) - 1;
    this.reasons[atom] = reason;
  }

  /** An atom keeps its reason, even if that is no longer watched. */
  private forget(): void {
    const gone = new Set(this.learned.sort((a, b) => b.used - a.used).splice(MOST_LEARNED >> 1));
    const isKept = (watch: Watch): boolean => !gone.has(watch);
    const facts = Array.from(gone, ({ fact }) => fact);
    for (const atom of new Set(facts.flatMap(({ context }) => context)))
      this.byMember[atom] = this.byMember[atom].filter(isKept);
    for (const atom of new Set(facts.map(({ head }) => head))) this.byHead[atom] = this.byHead[atom].filter(isKept);
    this.late = this.late.filter(isKept);
  }
}
