// Programs that trap a naive search. Each comes with its answers, worked out directly, and with a bound on the work.
import { Random } from "./random.js";
import { datalog } from "./traps/datalog.js";
import { domains } from "./traps/domains.js";
import { lambdaProlog } from "./traps/lambda-prolog.js";
import { lf } from "./traps/lf.js";
import { linear } from "./traps/linear.js";
import { tptp } from "./traps/tptp.js";
import { SATURATIONS } from "./traps/trap.js";

export const KINDS = Object.entries({ lf, datalog, domains, lambdaProlog, linear, tptp }).flatMap(
  ([language, { traps, search }]) =>
    Object.entries(traps).map(([name, make]) => ({ kind: `${language}: ${name}`, make, search })),
);

/** By default, depth-first search may get 16 units for each of saturation's, though it turns out to loop. */
const WITH_FAVOURITE = 1 + 16;

/** Runs the traps with the `count` seeds from `first` on. The figures are the greatest shares of their bounds that were used. */
export function fuzzTraps(count: number, first: number, onFault: (fault: string) => void = () => {}) {
  const faults: string[] = [];
  const figures: Record<string, number> = {};
  for (let seed = first; seed < first + count; seed++) {
    const random = new Random(Math.imul(seed, 0x9e3779b1));
    const { kind, make, search } = KINDS[seed % KINDS.length];
    const trap = make(random);
    const { text, query, answers, settings = SATURATIONS } = trap;
    const setting = random.pick(settings);
    const work = trap.work * (setting.pure || setting.engine ? 1 : WITH_FAVOURITE);
    const report = (outcome: string) => {
      faults.push(`seed ${seed}, ${kind}: ${JSON.stringify(setting)} ${outcome}\n${text}\n?- ${query}`);
      onFault(faults[faults.length - 1]);
    };
    try {
      const { complete, found, spent } = search(trap, { ...setting, work, slice: 200 });
      figures[kind] = Math.max(figures[kind] ?? 0, Math.round((100 * spent) / work) / 100);
      const [actual, expected] = [found, answers].map((all) => JSON.stringify(all.toSorted()));
      if (!complete) report(`does not end in ${work} units`);
      else if (actual !== expected) report(`finds ${actual}, not ${expected}`);
    } catch (error) {
      report(`throws ${(error as Error).stack}`);
    }
  }
  return { faults, figures };
}
