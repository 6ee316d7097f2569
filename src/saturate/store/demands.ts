import { SubstitutionTree } from "../../../indexing/substitution-tree.js";
import { treeSize } from "../../terms/inspect.js";
import type { ParameterSets } from "../../terms/parameter-sets.js";
import type { Term, Terms } from "../../terms/terms.js";
import type { Asked } from "../calculus/asking.js";
import { hashOf, isSame, type Question } from "../calculus/question.js";
import { ABSENT, ownView, Renaming, type View } from "../calculus/renaming.js";
import type { Tally } from "./tally.js";
import { hasHypothesesOf, type TrackedDemand, usedBy, withAdded } from "./tracked.js";

/** A demand whose facts answer a question, and how the asker is to see them. */
export interface Source {
  readonly demand: TrackedDemand;
  readonly view: View;
}

/** What it costs to turn down a demand at a glance, in tries. */
const GLANCE = 1 / 4;

/** The tries that each new question adds to the allowance, and that each subsumed one adds. */
const WAGE = 48;
const REWARD = 512;

/** The tracked demands, and forward subsumption among them. */
export class Demands {
  /** In order of arrival, so each comes after its parent. Some may be dropped. */
  all: TrackedDemand[] = [];
  private byHash = new Map<number, TrackedDemand[]>();
  /** Those that can serve more than their variants. */
  private index: SubstitutionTree<TrackedDemand>;
  private readonly renaming: Renaming;
  /** The tries that subsumption has earned and not spent. Where it never succeeds, that keeps it cheap. */
  private allowance = 4 * REWARD;
  private readonly sizes = new Map<Term, number>();

  constructor(
    private readonly terms: Terms,
    private readonly tally: Tally,
    sets: ParameterSets,
  ) {
    this.index = new SubstitutionTree(terms);
    this.renaming = new Renaming(terms, sets);
  }

  /** Whether the last search for a source gave up. */
  get gaveUp(): boolean {
    return this.renaming.pairing.tries <= 0;
  }

  add(demand: TrackedDemand): void {
    const { question } = demand;
    const hash = hashOf(this.terms, question);
    this.all.push(demand);
    this.byHash.set(hash, withAdded(this.byHash.get(hash), demand));
    if (question.variables > 0 || question.context.size > 0) this.index.insert(question.atom, demand);
  }

  /** Forgets the dropped demands, if they are many. */
  compact(): void {
    const kept = this.all.filter(({ state }) => state !== "dropped");
    if (2 * kept.length > this.all.length) return;
    this.all = [];
    this.byHash = new Map();
    this.index = new SubstitutionTree(this.terms);
    for (const demand of kept) this.add(demand);
  }

  /** A demand whose facts answer what is asked: a variant, or else, if it `maySubsume`, a more general one. */
  sourceFor(asked: Asked, maySubsume: boolean): Source | undefined {
    const { pairing } = this.renaming;
    const { patience } = this.tally;
    const granted = Math.min(patience, this.allowance + WAGE);
    pairing.tries = granted;
    const variant = this.variant(asked);
    const source = variant ?? (maySubsume ? this.subsuming(asked) : undefined);
    const spent = granted - Math.max(0, pairing.tries);
    this.allowance = Math.min(16 * patience, this.allowance + WAGE - spent + (source && spent > WAGE ? REWARD : 0));
    return source;
  }

  /** Whether an older demand that is needed subsumes this one. It looks with all the patience that there is. */
  isRedundant({ question, serial }: TrackedDemand): boolean {
    const args = Array.from({ length: question.variables }, (_, i) => this.terms.variable(i));
    const asked = { question, args, places: undefined, level: question.parameters };
    this.renaming.pairing.tries = this.tally.patience;
    return this.subsuming(asked, (other) => other.serial < serial && other.isNeeded) !== undefined;
  }

  /**
   * A variant of what is asked, or a demand of much the same form that subsumes it. One that differs only in the names
   * of its parameters is always found, since the first pairing tried is the right one.
   */
  private variant(asked: Asked): Source | undefined {
    const { question } = asked;
    const bucket = this.byHash.get(hashOf(this.terms, question));
    for (let i = (bucket?.length ?? 0) - 1; bucket && i >= 0; i--) {
      const demand = bucket[i];
      this.terms.effort++;
      if (demand.state === "dropped" || demand.question.context.size !== question.context.size) continue;
      if (isSame(demand.question, question)) return { demand, view: ownView(asked) };
      const view = this.renaming.subsuming(demand.question, asked);
      if (view && !view.places?.includes(ABSENT)) return { demand, view };
    }
    return undefined;
  }

  /**
   * A demand that subsumes what is asked, and has so far no fact that rests on a hypothesis which the asker lacks; or
   * one that is finished by a fact that proves it. The latest are tried first, for as long as patience lasts.
   */
  private subsuming(asked: Asked, accepts: (demand: TrackedDemand) => boolean = () => true): Source | undefined {
    const { pairing } = this.renaming;
    let source: Source | undefined;
    this.index.retrieve("generalisations", asked.question.atom, (demands) => {
      for (let i = demands.length - 1; i >= 0 && !source && pairing.tries > 0; i--) {
        const demand = demands[i];
        pairing.tries -= GLANCE;
        const view = demand.state !== "dropped" && accepts(demand) && this.viewOf(demand, asked);
        if (view) source = { demand, view };
      }
      return source !== undefined || pairing.tries <= 0;
    });
    return source;
  }

  private viewOf({ state, question, facts = [] }: TrackedDemand, asked: Asked): View | undefined {
    const total = state === "finished" ? facts.at(-1) : undefined;
    if (total && question.equations === this.terms.emptySet) {
      return this.renaming.proving(question, usedBy(total), asked);
    }
    const view = this.renaming.subsuming(question, asked);
    if (!view?.places?.includes(ABSENT)) return view;
    this.renaming.pairing.tries -= facts.length * GLANCE;
    return facts.every((fact) => fact.isSubsumed || hasHypothesesOf(view, fact)) ? view : undefined;
  }

  /** Every demand that subsumes what is asked, but for the scopes of its variables. It is for explanations. */
  *covering(asked: Asked): Generator<Source> {
    const near = [
      ...(this.byHash.get(hashOf(this.terms, asked.question)) ?? []),
      ...this.index.candidates("generalisations", asked.question.atom),
    ];
    for (const demand of new Set(near.filter(({ state }) => state !== "dropped"))) {
      this.renaming.pairing.tries = this.tally.patience;
      const total = demand.state === "finished" ? demand.facts?.at(-1) : undefined;
      const view =
        this.renaming.subsuming(demand.question, asked, false) ??
        (total && this.renaming.proving(demand.question, usedBy(total), asked));
      if (view) yield { demand, view };
    }
  }

  /**
   * Whether `question` comes up again below itself, with equations that have not shrunk. To keep them could then make
   * ever new demands where the goals themselves only repeat.
   */
  repeats(question: Question, asker: TrackedDemand): boolean {
    const { terms, sizes } = this;
    const size = treeSize(terms, question.equations, sizes);
    const bucket = this.byHash.get(hashOf(terms, question)) ?? [];
    const smaller = new Set(bucket.filter((other) => treeSize(terms, other.question.equations, sizes) <= size));
    for (let above: TrackedDemand | undefined = asker; above && smaller.size > 0; above = above.parent) {
      terms.effort++;
      if (smaller.has(above)) return true;
    }
    return false;
  }
}
