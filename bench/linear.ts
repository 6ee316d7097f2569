// Linear hypotheses: how a refutation grows with the markings of a net, and with the copies of a resource.
import { expectCount, finished, type Solved, showCost, solve } from "./measure.js";
import { copies, type Net, philosophers, pool, rings } from "./programs/nets.js";
import { atMost, type Report, type Setting, type Target, table, whole } from "./suite.js";

const LOOPS = ["rules", "facts"];
const BOUND_SECONDS = 10;
/** A larger net also has more transitions enabled at each marking, and a longer context. */
const BOUND_GROWTH = 2;

export function linear(setting: Setting): Report {
  const { quick } = setting;
  const targets: Target[] = [];
  const families: [string, Net, Net][] = [
    ["rings of 10 places", rings(quick ? 1 : 4, 10), rings(quick ? 2 : 5, 10)],
    ["philosophers", philosophers(quick ? 5 : 19), philosophers(quick ? 8 : 24)],
    ["copies in 3 places", pool(quick ? 4 : 140), pool(quick ? 14 : 446)],
  ];
  const rows = families.flatMap(([name, ...nets]) => {
    const refute = (net: Net, loop: string): Solved => {
      const solved = solve(setting, `${name}, ${net.markings} markings`, net, ["--pure", "--loop", loop]);
      if (finished(solved)) expectCount(`${name}, demands`, solved.demands, net.markings);
      return solved;
    };
    const [small, large] = nets.map((net) => LOOPS.map((loop) => refute(net, loop)));
    const slower = (runs: Solved[]): number => Math.max(...runs.map(({ seconds }) => seconds));
    const growth = slower(large) / nets[1].markings / (slower(small) / nets[0].markings);
    targets.push(
      atMost(`${name}, ${whole(nets[1].markings)} markings, the slower loop`, slower(large), BOUND_SECONDS, " s"),
      atMost(`${name}, time for each marking against the smaller net`, growth, BOUND_GROWTH, "×"),
    );
    return [small, large].map((runs, at) => [name, whole(nets[at].markings), ...runs.map(showCost)]);
  });
  for (const engine of ["inverse", "depth-first"]) {
    const [few, many] = [1, 10].map((count) => solve(setting, `${count} copies`, copies(count), ["--engine", engine]));
    targets.push(atMost(`ten copies against one, \`--engine ${engine}\``, many.seconds / few.seconds, 1.5, "×"));
  }
  return { blocks: [table(["Net", "Markings", "Over rules", "Over facts"], rows)], targets };
}
