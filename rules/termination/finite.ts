import { components } from "../../src/lf/components.js";
import { variablesOf } from "../../src/terms/inspect.js";
import type { Term, Terms } from "../../src/terms/terms.js";
import { append } from "../append.js";
import type { Ranking } from "./depth.js";
import type { Filled, Hole, Outline, Step } from "./outlines.js";
import { alwaysProgresses } from "./size-change.js";
import type { Subterms } from "./subterms.js";

/** What fills `to` in the conclusion of `step` is made from what fills `from` in `premise`. */
export interface Dependence {
  readonly step: Step;
  readonly premise: Filled;
  readonly from: Hole;
  readonly to: Hole;
}

/**
 * Finds the holes that only finitely many terms ever fill, by two arguments that take turns, since each uses what
 * the other has shown: the depth of a hole has a bound, or it can grow only a bounded number of times.
 */
export class Finiteness {
  readonly bounded = new Set<Hole>();
  /** The holes that are bounded because whatever makes them grow uses up another. */
  readonly consuming = new Set<Hole>();
  /** The cycle of growth for which neither argument works and that depends on no other, if there is one. */
  culprits: readonly Dependence[] = [];

  constructor(
    private readonly terms: Terms,
    outlines: readonly Outline[],
    steps: readonly Step[],
    ranking: Ranking,
    private readonly subterms: Subterms,
  ) {
    const { bounded } = this;
    const holes = outlines.flatMap((outline) => outline.holes);
    for (let before = -1; before < bounded.size; ) {
      before = bounded.size;
      for (const hole of holes.filter(ranking.bounded(bounded))) bounded.add(hole);
      const sources = new Map<Hole, Dependence[]>();
      for (const one of steps.flatMap((step) => this.dependences(step))) append(sources, one.to, one);
      const open = holes.filter((hole) => !bounded.has(hole));
      this.culprits = [];
      for (const group of components(open, (hole) => (sources.get(hole) ?? []).map(({ from }) => from))) {
        const incoming = group.flatMap((hole) => sources.get(hole) ?? []).filter(({ from }) => !bounded.has(from));
        const members = new Set(group);
        if (incoming.every(({ from }) => members.has(from))) this.close(group, incoming);
      }
    }
  }

  isFinite(outline: Outline): boolean {
    return outline.holes.every((hole) => this.bounded.has(hole));
  }

  /** If every cycle that makes a term deeper also moves a bounded hole one way, it can be taken only so often. */
  private close(group: readonly Hole[], cycles: readonly Dependence[]): void {
    const isMeasure = (hole: Hole): boolean => hole.ground && this.bounded.has(hole);
    const changes = cycles.map(({ step, premise, from, to }) => ({
      from,
      to,
      matters: !to.ground || !this.subterms.contains(step, fillerOf(premise, from), fillerOf(step.conclusion, to)),
      arcs: this.subterms.arcs(step, premise, isMeasure, isMeasure),
    }));
    if (!alwaysProgresses(changes)) {
      if (this.culprits.length === 0) this.culprits = cycles;
      return;
    }
    for (const hole of group) {
      this.bounded.add(hole);
      if (changes.some(({ matters }) => matters)) this.consuming.add(hole);
    }
  }

  /**
   * A variable that lies in a bounded ground hole depends on nothing, and one in other ground holes on those. Any
   * other variable depends on all that unification can tie to it, and the unknown holes of one premise are tied.
   */
  private dependences(step: Step): Dependence[] {
    const { terms, bounded } = this;
    const unbounded = step.conclusion.outline.holes.filter((hole) => !bounded.has(hole));
    if (unbounded.length === 0) return [];
    const places = new Map<number, { premise: Filled; from: Hole }[]>();
    for (const premise of step.premises) {
      for (const from of premise.outline.holes) {
        for (const variable of variablesOf(terms, fillerOf(premise, from))) append(places, variable, { premise, from });
      }
    }
    return unbounded.flatMap((to) => {
      const found: Dependence[] = [];
      const variables = variablesOf(terms, fillerOf(step.conclusion, to));
      for (const variable of variables) {
        const ground = (places.get(variable) ?? []).filter(({ from }) => from.ground);
        if (ground.some(({ from }) => bounded.has(from))) continue;
        for (const place of ground) found.push({ step, to, ...place });
        for (const { premise } of ground.length > 0 ? [] : (places.get(variable) ?? [])) {
          for (const from of premise.outline.holes.filter((hole) => !hole.ground)) {
            variablesOf(terms, fillerOf(premise, from), variables);
            if (!bounded.has(from)) found.push({ step, to, premise, from });
          }
        }
      }
      return found;
    });
  }
}

export function fillerOf({ outline, fillers }: Filled, hole: Hole): Term {
  return fillers[outline.holes.indexOf(hole)];
}
