import type { CutOff, Method } from "../../search/engine.js";
import type { Trace } from "../../search/trace.js";
import type { Sym } from "../../terms/symbol.js";
import type { AnyEngine, TableEntry } from "./engines.js";

/** An engine around another, which says of its search what that one does. */
export abstract class Wrapper {
  constructor(public inner: AnyEngine) {}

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

  trace(): Trace | undefined {
    return this.inner.trace?.();
  }

  takeDividers(): Sym[] {
    return this.inner.takeDividers?.() ?? [];
  }

  table(): TableEntry[] {
    return this.inner.table?.() ?? [];
  }
}

/** The search of another engine, with only some of its answers. */
export abstract class Filter extends Wrapper {
  private considered = 0;
  private innerEnded = false;

  /** Keeps or drops the inner engine's next answer. */
  protected abstract consider(index: number): void;

  /** One answer at a time, since building it may cost far more than finding it did. */
  advance(work: number): boolean {
    const { inner } = this;
    if (this.considered === inner.found && !this.innerEnded) this.innerEnded = inner.advance(work, inner.count + 1);
    if (this.considered < inner.found) this.consider(this.considered++);
    return this.innerEnded && this.considered === inner.found;
  }

  get spent(): number {
    return this.inner.spent;
  }
}
