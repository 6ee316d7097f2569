import {
  CALM,
  HEARTBEAT,
  HEEDED,
  INTERRUPT,
  JSON_OUTPUT,
  MEMORY_BUDGET,
  REQUESTED,
  TIME_LEFT,
  UNTIDY,
} from "./link.js";

const BEAT_MS = 50;
const LONGEST = 2 ** 31 - 1;

/** The worker's end of its link to the main thread: Ctrl-C as an AbortSignal, and the limits to be watched. */
export class Supervision {
  private controller = new AbortController();
  private deadline: number | undefined;

  constructor(private readonly cells: Int32Array) {
    setInterval(() => this.beat(), BEAT_MS).unref();
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  interrupt(): void {
    this.controller.abort();
  }

  /** Forgets an interruption, for a program that outlives it. */
  resume(): void {
    this.controller = new AbortController();
    this.cells[INTERRUPT] = CALM;
  }

  useJson(): void {
    this.cells[JSON_OUTPUT] = 1;
  }

  /** Runs a search, which the main thread ends if a single step of it goes far past these limits. */
  async guard<T>(limits: { timeout?: number; maxMemory?: number }, search: () => Promise<T>): Promise<T> {
    this.deadline = limits.timeout === undefined ? undefined : Date.now() + limits.timeout * 1000;
    this.cells[MEMORY_BUDGET] = Math.min(Math.ceil(limits.maxMemory ?? 0), LONGEST);
    this.beat();
    try {
      return await search();
    } finally {
      this.deadline = undefined;
      this.cells[MEMORY_BUDGET] = this.cells[TIME_LEFT] = 0;
    }
  }

  /** Runs work that clears up after itself on `signal`. If the process must end, the main thread waits for that. */
  async tidily<T>(work: () => Promise<T>): Promise<T> {
    Atomics.store(this.cells, UNTIDY, 1);
    try {
      return await work();
    } finally {
      Atomics.store(this.cells, UNTIDY, 0);
      Atomics.notify(this.cells, UNTIDY);
    }
  }

  private beat(): void {
    const { cells, deadline } = this;
    cells[HEARTBEAT]++;
    if (deadline !== undefined) cells[TIME_LEFT] = Math.min(Math.max(1, deadline - Date.now()), LONGEST);
    if (Atomics.compareExchange(cells, INTERRUPT, REQUESTED, HEEDED) === REQUESTED) this.interrupt();
  }
}
