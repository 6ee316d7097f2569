import { type Progress, type Result, type Stats, UsageError } from "../../index.js";
import { isBackward } from "../../library/search/stages.js";
import { type Call, FILES, type Input, type Output, type Service, type Summary } from "../protocol.js";
import { Listing, numberedSteps } from "./listing.js";
import { atQuery, load, type Posed } from "./loading.js";

/** Seconds for each `%solve` while the user types, for each engine in a comparison, and for counting by round or by rule. */
const CHECK_TIMEOUT = 2;
const COMPARE_TIMEOUT = 1;
const COUNTING_TIMEOUT = 3;
const PROGRESS_MS = 100;
/** A chart shows between half as many rounds and this many. */
const MOST_SAMPLES = 120;

export class Prover implements Service {
  private listings = new Map<number, Listing>();

  /** It gives up on a slow `%solve`, and then cannot judge the lines that may use its result. */
  async check(workspace: Input<"check">, { signal }: Call): Promise<Output<"check">> {
    const hasty = { ...workspace, goal: "", settings: { ...workspace.settings, timeout: CHECK_TIMEOUT } };
    let judged = Number.POSITIVE_INFINITY;
    const diagnostics = await load(hasty, signal, async ({ query, solved }) => {
      if (solved?.stop?.limit === "time") judged = Math.min(judged, query.position.line);
    });
    return diagnostics.filter(({ file, line }) => file !== FILES.text || line < judged);
  }

  run({ workspace, onlyGoal }: Input<"run">, { signal, emit }: Call): Promise<Output<"run">> {
    const listings = new Map<number, Listing>();
    this.listings = listings;
    return load(workspace, signal, async ({ theory, query, number, solved }: Posed) => {
      const { file, line } = query.position;
      if (onlyGoal && file !== FILES.goal) return;
      emit({ kind: "started", query: number, goal: query.goal, line: file === FILES.text ? line : undefined });
      let due = performance.now() + PROGRESS_MS;
      const onProgress = (progress: Progress): void => {
        if (performance.now() < due) return;
        due = performance.now() + PROGRESS_MS;
        emit({ kind: "progress", query: number, progress });
      };
      // Left undefined, it lets `D : A` ask for its proof.
      const proofs = workspace.settings.proofs || undefined;
      const options = { ...workspace.settings, proofs, signal, onProgress };
      const result = solved ?? (await theory.query(query, options).result());
      const listing = new Listing(result);
      listings.set(number, listing);
      // Printed now, before a later declaration can shadow a name.
      listing.page(0);
      emit({ kind: "ended", query: number, summary: summaryOf(result) });
    });
  }

  async answers({ query, answer }: Input<"answers">): Promise<Output<"answers">> {
    return this.listing(query).page(answer);
  }

  async derivation({ query, answer }: Input<"derivation">): Promise<Output<"derivation">> {
    return numberedSteps(this.listing(query).proof(answer).asWritten);
  }

  async proof({ query, answer, format }: Input<"proof">): Promise<Output<"proof">> {
    return this.listing(query).proof(answer).format(format);
  }

  rules({ stage, ...target }: Input<"rules">, { signal }: Call): Promise<Output<"rules">> {
    const { magic } = target.workspace.settings;
    return atQuery(target, signal, ({ theory, query }) =>
      theory.stage(stage, isBackward(stage) ? {} : { query, magic }),
    );
  }

  /** Counting slows a search, so it has a search of its own. */
  rounds(target: Input<"rounds">, { signal }: Call): Promise<Output<"rounds">> {
    return atQuery(target, signal, async ({ theory, query }) => {
      let samples: Stats[] = [];
      let stride = 1;
      let seen = 0;
      let last: Stats | undefined;
      const onRound = (stats: Stats): void => {
        last = stats;
        if (seen++ % stride === 0) samples.push(stats);
        if (samples.length < MOST_SAMPLES) return;
        samples = samples.filter((_, at) => at % 2 === 0);
        stride *= 2;
      };
      const options = { ...target.workspace.settings, timeout: COUNTING_TIMEOUT, signal, onRound };
      const search = theory.query(query, { ...options, engine: "inverse", proofs: false });
      if (search.engine !== "inverse") throw new UsageError("%solve searches depth-first, which has no rounds");
      const { stop } = await search.result();
      return { samples: last && last !== samples.at(-1) ? [...samples, last] : samples, stop };
    });
  }

  compare(target: Input<"compare">, { signal }: Call): Promise<Output<"compare">> {
    return atQuery(target, signal, ({ theory, query }) => {
      if (query.directive.kind === "solve") throw new UsageError("%solve is always depth-first; ask it as a goal");
      return theory.compare(query, { ...target.workspace.settings, timeout: COMPARE_TIMEOUT, signal });
    });
  }

  whyNot(target: Input<"whyNot">, { signal }: Call): Promise<Output<"whyNot">> {
    return atQuery(target, signal, ({ theory, query }) =>
      theory.whyNot(query, { ...target.workspace.settings, signal }),
    );
  }

  analyze(target: Input<"analyze">, { signal }: Call): Promise<Output<"analyze">> {
    return atQuery(target, signal, ({ theory, query }) => theory.analyze(query, target.workspace.settings));
  }

  /** Like `rounds`, it has a search of its own. */
  profile(target: Input<"profile">, { signal }: Call): Promise<Output<"profile">> {
    return atQuery(target, signal, async ({ theory, query }) => {
      const options = { ...target.workspace.settings, proofs: false, profile: true, timeout: COUNTING_TIMEOUT, signal };
      const { profile = [], stop } = await theory.query(query, options).result();
      return { profile, stop };
    });
  }

  private listing(query: number): Listing {
    const listing = this.listings.get(query);
    if (!listing) throw new UsageError("these answers are no longer held; run the query again");
    return listing;
  }
}

function summaryOf({ engine, verdict, complete, count, stop, cutOffs, miss, method, stats, growth }: Result): Summary {
  return { engine, verdict, complete, count, stop, cutOffs, miss, method, stats, growth: growth() };
}
