import type { Question } from "../../elaborate/item.js";
import { variablesOf } from "../../lf/variables.js";
import type { CutOff, Method, Solution } from "../../search/engine.js";
import { Matcher, type Tuple } from "./coverage.js";
import type { AnyEngine, TableEntry } from "./engines.js";

type Asked = Pick<Question, "goal" | "named" | "determined">;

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
export class Projection implements AnyEngine {
  unconditional = 0;
  private readonly matcher = new Matcher();
  private readonly kept: Kept[] = [];
  private readonly byKey = new Map<string, Kept>();
  private readonly general: Kept[] = [];
  private readonly conditional: Kept[] = [];
  private absorbed = 0;
  private innerEnded = false;

  constructor(
    readonly inner: AnyEngine,
    private readonly places: readonly number[],
  ) {}

  /** One answer at a time, since building it may cost far more than finding it did. */
  advance(work: number): boolean {
    const { inner } = this;
    if (this.absorbed === inner.found && !this.innerEnded) this.innerEnded = inner.advance(work, inner.count + 1);
    if (this.absorbed < inner.found) this.absorb(this.absorbed++);
    return this.innerEnded && this.absorbed === inner.found;
  }

  private absorb(index: number): void {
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

  get spent(): number {
    return this.inner.spent;
  }

  get facts(): number {
    return this.inner.facts;
  }

  get deepest(): number | undefined {
    return this.inner.deepest;
  }

  get cutOffs(): readonly CutOff[] {
    return this.inner.cutOffs;
  }

  get method(): Method | undefined {
    return this.inner.method;
  }

  stats(): Record<string, number> {
    return this.inner.stats();
  }

  table(): TableEntry[] {
    return this.inner.table?.() ?? [];
  }
}
