// Programs as whole processes, beside whichever peers are installed.
import { spawnSync } from "node:child_process";
import {
  type Cost,
  expectCount,
  finished,
  measure,
  PROCESS_SECONDS,
  save,
  showCost,
  showRatio,
  solve,
} from "./measure.js";
import { closure, pointsTo, reach, sameGeneration, spans } from "./programs/datalog.js";
import type { Program } from "./programs/program.js";
import { checker, detachment, fib, normalise, parse, typing } from "./programs/symbolic.js";
import { type Report, rounded, type Setting, type Target, table, whole } from "./suite.js";

/** Memory that is allowed however little a peer needs. */
const LEAST_MEGABYTES = 300;

interface Entry {
  readonly name: string;
  readonly make: (quick: boolean) => Program;
  /** How many times as fast as the fastest peer maslov should be. */
  readonly lead: number;
  /** Whether the tabled engine runs too. */
  readonly tabled?: boolean;
}

const ENTRIES: readonly Entry[] = [
  { name: "fib", make: (quick) => fib(quick ? 10 : 29), lead: 2.5, tabled: true },
  { name: "parse", make: (quick) => parse(quick ? 21 : 2001), lead: 5, tabled: true },
  { name: "closure", make: (quick) => closure(quick ? 40 : 1000), lead: 5, tabled: true },
  { name: "same-generation", make: (quick) => sameGeneration(quick ? 50 : 5000), lead: 4 },
  { name: "points-to", make: (quick) => (quick ? pointsTo(250, 11_098) : pointsTo(10_000, 524_520)), lead: 10 },
  { name: "spans", make: (quick) => spans(quick ? 20 : 500), lead: 5 },
  { name: "reach", make: (quick) => reach(quick ? 200 : 100_000), lead: 2 },
  { name: "typing", make: (quick) => typing(quick ? 10 : 2000), lead: 1 },
  { name: "checker", make: (quick) => checker(quick ? 100 : 60_000), lead: 0.33 },
  { name: "normalise", make: (quick) => normalise(quick ? [2, 3] : [20, 10, 10, 10]), lead: 0.5 },
  { name: "detachment", make: (quick) => (quick ? detachment(2, 28, 30) : detachment(4, 31_766, 45_885)), lead: 0.5 },
];

interface Peer {
  readonly name: string;
  readonly command: string;
  readonly versionFlag: string;
  readonly flags: readonly string[];
  readonly language: "prolog" | "asp" | "lambdaProlog";
  readonly file: string;
  readonly success?: readonly number[];
}

const PROLOG: Peer = {
  name: "SWI-Prolog",
  command: "swipl",
  versionFlag: "--version",
  flags: ["--stack-limit=8g", "--table-space=12g", "-g", "aggregate_all(count, answer, N), writeln(N)", "-t", "halt"],
  language: "prolog",
  file: "program.pl",
};

const PEERS: readonly Peer[] = [
  PROLOG,
  {
    name: "clingo",
    command: "clingo",
    versionFlag: "--version",
    flags: ["-V0"],
    language: "asp",
    file: "program.lp",
    success: [10, 30],
  },
  {
    name: "Elpi",
    command: "elpi",
    versionFlag: "-version",
    flags: ["-no-tc", "-test"],
    language: "lambdaProlog",
    file: "program.elpi",
  },
];

/** Undefined if the peer is not installed. */
function versionOf({ command, versionFlag }: Peer): string | undefined {
  const { error, stdout } = spawnSync(command, [versionFlag], { encoding: "utf8" });
  return error ? undefined : (/\d+(\.\d+)+/.exec(stdout)?.[0] ?? "");
}

function runPeer(setting: Setting, peer: Peer, name: string, program: Program): Cost | undefined {
  const source = program[peer.language];
  if (!source) return undefined;
  const label = `${name} in ${peer.name}`;
  const argv = [peer.command, ...peer.flags, save(setting, peer.file, `${source}\n`)];
  const run = measure(setting, { label, argv, success: peer.success });
  if (finished(run)) expectCount(label, Number(/\d+/.exec(run.output)?.[0]), program.variants ?? program.answers);
  return run;
}

/** A peer that did not finish needs at least the time that it had. */
const atLeast = (cost: Cost): Cost => (finished(cost) ? cost : { seconds: PROCESS_SECONDS, megabytes: 0 });

function judge(claim: string, ours: Cost, peer: Cost | undefined, lead: number, memoryFactor: number): Target {
  if (!peer) return { claim, found: "no peer is installed", holds: undefined };
  const speed = peer.seconds / ours.seconds;
  const allowance = Math.max(LEAST_MEGABYTES, memoryFactor * peer.megabytes);
  return {
    claim: `${claim}, within ${whole(allowance)} MB`,
    found: finished(ours) ? `${showRatio(speed)}, ${whole(ours.megabytes)} MB` : "unfinished",
    holds: speed >= lead && ours.megabytes <= allowance,
  };
}

export function race(setting: Setting): Report {
  const peers = PEERS.flatMap((peer) => {
    const version = versionOf(peer);
    return version === undefined ? [] : [{ peer, title: `${peer.name} ${version}` }];
  });
  const targets: Target[] = [];
  const tabledTargets: Target[] = [];
  const rows = ENTRIES.map(({ name, make, lead, tabled }) => {
    const program = make(setting.quick);
    const ours = solve(setting, name, program);
    const overFacts = solve(setting, name, program, ["--loop", "facts"]);
    const backward = tabled ? solve(setting, name, program, ["--engine", "tabled"]) : undefined;
    const theirs = new Map(peers.map(({ peer }) => [peer, runPeer(setting, peer, name, program)]));
    const ranked = [...theirs.values()].flatMap((cost) => (cost ? [atLeast(cost)] : []));
    const [fastest] = ranked.sort((a, b) => a.seconds - b.seconds);
    targets.push(judge(`${name}: ${rounded(lead)}× the fastest peer's speed`, ours, fastest, lead, 1));
    if (backward) {
      const prolog = theirs.get(PROLOG);
      const claim = `${name}, tabled: a third of ${PROLOG.name}'s speed`;
      tabledTargets.push(judge(claim, backward, prolog && atLeast(prolog), 1 / 3, 2));
    }
    const costs = [ours, overFacts, backward, ...theirs.values()].map((cost) => (cost ? showCost(cost) : ""));
    return [name, whole(program.answers), ...costs];
  });
  const header = ["Program", "Answers", "maslov", "`--loop facts`", "`--engine tabled`"];
  return {
    blocks: [table([...header, ...peers.map(({ title }) => title)], rows)],
    targets: [...targets, ...tabledTargets],
  };
}
