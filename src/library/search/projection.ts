import type { Question } from "../../elaborate/item.js";
import { variablesOf } from "../../lf/variables.js";
import type { Solution } from "../../search/engine.js";
import { Matcher, type Tuple } from "./coverage.js";
import type { AnyEngine } from "./engines.js";
import { Filter } from "./filter.js";

export type Asked = Pick<Question, "goal" | "named" | "determined">;

/** The places, among a goal's variables, of those whose values show in the bindings. */
export function shownPlaces({ goal, named, determined = [] }: Asked): number[] {
  const shown = new Set([...named, ...variablesOf(determined.map(({ value }) => value))]);
  return goal.variables.flatMap((variable, place) => (shown.has(variable) ? [place] : []));
}

/** Whether the answer can only be yes or no. */
export function isClosed(question: Asked): boolean {
  return shownPlaces(question).length === 0;
}

/** An engine whose answers are most general in what they show, given one whose answers are so in all their values. */
export function projected(engine: AnyEngine, question: Asked): AnyEngine {
  const places = shownPlaces(question);
  return places.length === question.goal.variables.length ? engine : new Projection(engine, places);
}

interface Kept {
  /** Its number in the inner engine. */
  index: number;
  /** What it shows, for as long as it is live. Answers that rest on constraints are not compared. */
  shown: Tuple | undefined;
  readonly conditional: boolean;
}

/** Drops the answers to `path X _` that differ only in the value of `_`. Each answer has to be built to tell. */
export class Projection extends Filter implements AnyEngine {
  unconditional = 0;
  private readonly matcher = new Matcher();
  private readonly kept: Kept[] = [];
  private readonly byKey = new Map<string, Kept>();
  private readonly general: Kept[] = [];
  private readonly conditional: Kept[] = [];

  constructor(
    inner: AnyEngine,
    private readonly places: readonly number[],
  ) {
    super(inner);
  }

  protected consider(index: number): void {
    if (!this.inner.isLive(index)) return;
    const { values, constraints } = this.inner.solution(index, false);
    const shown = this.places.map((place) => values[place]);
    const answer: Kept = { index, shown, conditional: constraints.length > 0 };
    const key = this.matcher.key(shown);
    const variant = this.byKey.get(key);
    if (variant && !answer.conditional && !this.inner.isLive(variant.index)) variant.index = index;
    if (variant || this.general.some((one) => one.shown && this.matcher.generalises(one.shown, shown))) return;
    if (answer.conditional) this.conditional.push(answer);
    else {
      if (variablesOf(shown).length > 0) this.generalise(answer, shown);
      this.byKey.set(key, answer);
      this.unconditional++;
    }
    this.kept.push(answer);
  }

  private generalise(answer: Kept, shown: Tuple): void {
    for (const older of this.kept) {
      if (!older.shown || !this.matcher.generalises(shown, older.shown)) continue;
      older.shown = undefined;
      if (!older.conditional) this.unconditional--;
    }
    this.general.push(answer);
  }

  private lives({ shown, conditional, index }: Kept): boolean {
    return shown !== undefined && (!conditional || this.inner.isLive(index));
  }

  get found(): number {
    return this.kept.length;
  }

  get count(): number {
    return this.unconditional + this.conditional.filter((answer) => this.lives(answer)).length;
  }

  isLive(answer: number): boolean {
    return this.lives(this.kept[answer]);
  }

  sizeOf(answer: number): number {
    return this.inner.sizeOf(this.kept[answer].index);
  }

  solution(answer: number, withProof: boolean): Solution {
    return this.inner.solution(this.kept[answer].index, withProof);
  }
}
