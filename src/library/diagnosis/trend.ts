// Whether a lineage looks endless. Nothing here is a proof, and no verdict rests on it.
import { append } from "../../../rules/append.js";
import type { Lineage, Link } from "../../search/trace.js";
import { treeSize } from "../../terms/inspect.js";
import { literalIn } from "../../terms/literals.js";
import type { Term, Terms } from "../../terms/terms.js";

/** A lineage must have passed its own record so often, and with this share of the links that are compared. */
const FEWEST_RECORDS = 4;
const RECORD_SHARE = 1 / 4;
const SAMPLES = 3;
/** Samples are looked for among so many links, and the rules are those up to so many records later. */
const EARLY = 100;
const PERIODS = 8;
/** Deeper or larger terms are compared by their depth alone. */
const DEEPEST = 5000;
const HUGE = 2 ** 40;

/** The part of a lineage that comes round again and again. */
export interface Cycle {
  readonly trend: "growing" | "repeating";
  /** A few links that stand at the same point of successive turns. */
  readonly samples: readonly Link[];
  /** All the links of some turns. */
  readonly turns: readonly Link[];
}

export class Trends {
  private readonly sizes = new Map<Term, number>();

  constructor(private readonly terms: Terms) {}

  /**
   * There are finitely many atoms of a bounded weight, so an endless lineage with no repetition sets ever new records.
   * Links are compared if one rule made them. Facts must also answer one goal, or they only return from a recursion.
   */
  growing({ links }: Lineage): Cycle | undefined {
    const groups = groupsOf(links, ({ rule, goal, atom }) => `${rule} ${this.terms.head(atom)} ${goal}`);
    const rising = groups
      .map((members) => ({ members, records: recordsOf(members, (link) => this.weightOf(link)) }))
      .filter(({ members, records }) => this.isRising(members, records));
    const most = Math.max(...rising.map(({ records }) => records.length));
    const cycles = rising
      .filter(({ records }) => 2 * records.length > most)
      .map(({ members, records }): Cycle => {
        const samples = this.successive(members.slice(0, EARLY)) ?? records.slice(0, SAMPLES);
        const from = links.indexOf(samples[0]);
        const to = Math.max(links.indexOf(samples[SAMPLES - 1]), links.indexOf(records[PERIODS] ?? records.at(-1)));
        return { trend: "growing", samples, turns: links.slice(from + 1, to + 1) };
      });
    return cycles.sort((a, b) => this.weightOf(a.samples[0]) - this.weightOf(b.samples[0]))[0];
  }

  /** A goal that is asked below itself, in no other context. */
  repeating({ kind, links }: Lineage): Cycle | undefined {
    const groups = kind === "goals" ? groupsOf(links, ({ atom, hypotheses }) => `${atom} ${hypotheses}`) : [];
    const members = groups.find(({ length }) => length >= FEWEST_RECORDS);
    if (!members) return undefined;
    const [from, to] = members.slice(0, 2).map((link) => links.indexOf(link));
    const turns = links.slice(from + 1, to + 1);
    return { trend: "repeating", samples: [members[0], ...turns.slice(0, -1).slice(0, SAMPLES), members[1]], turns };
  }

  /** Only finitely many links weigh less than any bound. */
  weightOf({ atom, hypotheses }: Link): number {
    return this.terms.args(atom).reduce((sum, arg) => sum + this.sizeOf(arg), hypotheses);
  }

  /** The records must go on to the end, and no argument may shrink meanwhile, as it does beside an accumulator. */
  private isRising(members: readonly Link[], records: readonly Link[]): boolean {
    const { terms } = this;
    const last = records[records.length - 1];
    if (records.length < Math.max(FEWEST_RECORDS, RECORD_SHARE * Math.min(members.length, EARLY))) return false;
    if (members.indexOf(last) < (3 * members.length) / 4 - 1) return false;
    const later = records.slice(records.length >> 1);
    return !terms.args(last.atom).some((_, place) => {
      const weights = later.map(({ atom }) => this.sizeOf(terms.arg(atom, place)));
      return weights[weights.length - 1] < weights[0] && weights.every((one, at) => at === 0 || one <= weights[at - 1]);
    });
  }

  private successive(members: readonly Link[]): Link[] | undefined {
    const sizes = members.map((link) => this.weightOf(link));
    const rises = (at: number): boolean => sizes[at] < sizes[at + 1];
    const from = sizes.findIndex((_, at) => rises(at) && rises(at + 1));
    return from < 0 ? undefined : members.slice(from, from + SAMPLES);
  }

  private sizeOf(term: Term): number {
    const depth = this.terms.depth(term);
    const size = depth > DEEPEST ? HUGE : treeSize(this.terms, term, this.sizes);
    return size < HUGE ? size + this.magnitudeOf(term) : HUGE + depth;
  }

  /** For a literal, a number that only finitely many others do not exceed. */
  private magnitudeOf(term: Term): number {
    const literal = literalIn(this.terms, term);
    if (typeof literal === "number") return Math.abs(literal);
    if (typeof literal === "string") return literal.length;
    return literal && "numerator" in literal ? Math.abs(Number(literal.numerator)) + Number(literal.denominator) : 0;
  }
}

function groupsOf(links: readonly Link[], keyOf: (link: Link) => string): Link[][] {
  const groups = new Map<string, Link[]>();
  for (const link of links) append(groups, keyOf(link), link);
  return [...groups.values()];
}

/** The links that outweigh all before them. */
function recordsOf(links: readonly Link[], weightOf: (link: Link) => number): Link[] {
  let record = -1;
  return links.filter((link) => {
    const weight = weightOf(link);
    if (weight <= record) return false;
    record = weight;
    return true;
  });
}
