import type { Terms } from "../../terms/terms.js";
import { Sequence, type Watcher } from "./sequence.js";
import type { Guard } from "./tracked.js";
import { weightOf } from "./weight.js";

/** The tracked demands, prefixes and facts, as one sequence for a loop to take. It lets go of each once it is taken. */
export class Agenda extends Sequence {
  private readonly entries: (Guard | undefined)[] = [];

  constructor(
    private readonly terms: Terms,
    watcher: Watcher,
    number: number,
  ) {
    super(watcher, number);
  }

  get count(): number {
    return this.entries.length;
  }

  add(entry: Guard): void {
    entry.owner.pending++;
    this.arrive(this.entries.push(entry) - 1);
  }

  /** Always true, so that each entry is counted off its owner's when its turn comes. */
  isLive(): boolean {
    return true;
  }

  weightOf(number: number): number {
    const { terms } = this;
    const entry = this.entries[number] as Guard;
    const { atom, context } = entry.owner.question;
    return entry.kind === "demand" ? weightOf(terms, atom) + context.size : weightOf(terms, entry.values);
  }

  /** The entry, unless it has become useless while it waited. */
  remove(number: number): Guard | undefined {
    const entry = this.entries[number] as Guard;
    const { owner } = entry;
    this.entries[number] = undefined;
    owner.pending--;
    const isUseful = entry.kind === "fact" ? !entry.isSubsumed && owner.state !== "dropped" : owner.state === "open";
    return isUseful ? entry : undefined;
  }
}
