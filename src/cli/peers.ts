// Runs Elpi and SWI-Prolog on an exported program: without a shell, and within the limits of a search.
import { accessSync, constants, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { ELPI_DELAY_FLAG, EQUATE } from "../formats/export/elpi-runtime.js";
import { type Limits, type Peer, type PeerOutput, type Stop, UsageError } from "../index.js";
import { outOfMemory, overdue } from "../library/search/stop.js";
import { reasonOf } from "../node.js";
import { killAll, processTree, residentMegabytes } from "./processes.js";

export const PEERS = ["elpi", "swipl"] as const;
export type PeerName = (typeof PEERS)[number];

interface System {
  readonly to: Peer["to"];
  readonly file: string;
  /** The arguments that make it print its version, if its flags depend on that. */
  readonly askVersion?: readonly string[];
  flags(major: number | undefined): readonly string[];
  readonly installation: string;
}

/** By major version. The kernel checks the answers, so Elpi's static checks are turned off where they can be. */
function elpiUnchecked(major: number | undefined): string[] {
  if (major === 1) return ["-no-tc"];
  return major !== undefined && major >= 3 ? ["-no-det"] : [];
}

const SYSTEMS: Readonly<Record<PeerName, System>> = {
  elpi: {
    to: "lambda-prolog",
    file: "query.elpi",
    askVersion: ["-version"],
    flags: (major) => [...elpiUnchecked(major), ELPI_DELAY_FLAG, "-test"],
    installation: '"apt-get install elpi" or "opam install elpi"',
  },
  swipl: {
    to: "prolog",
    file: "query.pl",
    flags: () => ["-q", "-f", "none", "--no-packs", "-g", "main", "-t", "halt"],
    installation: '"apt-get install swi-prolog-nox" or "brew install swi-prolog"',
  },
};

const MOST_OUTPUT_MB = 64;
const MOST_ERROR_CHARS = 10_000;
const WATCH_MS = 20;
const VERSION_SECONDS = 5;

/** The peer of that name on the PATH. */
export function findPeer(name: PeerName, naive = false): Peer {
  const system = SYSTEMS[name];
  const file = process.platform === "win32" ? `${name}.exe` : name;
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const path = folders.map((folder) => resolve(folder, file)).find(isExecutable);
  if (!path) throw new UsageError(`the peer ${name} is not on the PATH; install it with ${system.installation}`);
  let major: Promise<number | undefined> | undefined;
  return {
    name: naive ? `${name}, naive` : name,
    to: system.to,
    naive,
    async run(program, limits) {
      const { tmpdir } = await import("node:os");
      let folder: string | undefined;
      try {
        folder = mkdtempSync(join(tmpdir(), "maslov-"));
        writeFileSync(join(folder, system.file), program);
        const launch: Launch = { name, path, cwd: folder };
        major ??= system.askVersion && majorVersion(launch, system.askVersion, limits);
        const version = await major;
        return explained(await supervise(launch, [...system.flags(version), system.file], limits), program, version);
      } catch (error) {
        return { output: "", stop: { limit: "peer", message: `${name} cannot be run: ${reasonOf(error)}` } };
      } finally {
        if (folder) rmSync(folder, { recursive: true, force: true });
      }
    },
  };
}

interface Launch {
  readonly name: string;
  readonly path: string;
  readonly cwd: string;
}

async function majorVersion(launch: Launch, args: readonly string[], { signal }: Limits): Promise<number | undefined> {
  const { output } = await supervise(launch, args, { signal, timeout: VERSION_SECONDS });
  const number = /(\d+)\.\d+/.exec(output);
  return number ? Number(number[1]) : undefined;
}

/** Adds the likely cause where a later Elpi fails on a program that has `equate`. */
function explained({ output, stop }: PeerOutput, program: string, major = 1): PeerOutput {
  if (stop?.limit !== "peer" || major < 2 || !program.includes(EQUATE)) return { output, stop };
  const cause = "this export applies an unknown function, and is known to run only in Elpi 1";
  return { output, stop: { ...stop, message: `${stop.message} (${cause})` } };
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

async function supervise({ name, path, cwd }: Launch, args: readonly string[], limits: Limits): Promise<PeerOutput> {
  const { spawn } = await import("node:child_process");
  const started = Date.now();
  const child = spawn(path, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
  const chunks: Buffer[] = [];
  let size = 0;
  let errors = "";
  let stop: Stop | undefined;

  // Once it has been reaped, its number may be another process's.
  const running = (): number[] =>
    child.pid && (child.exitCode ?? child.signalCode) === null ? processTree(child.pid) : [];
  const exceeded = (): Stop | undefined => {
    const { maxMemory } = limits;
    if (maxMemory !== undefined && residentMegabytes(running()) > maxMemory) return outOfMemory(maxMemory);
    const isFlood = size > MOST_OUTPUT_MB * 2 ** 20;
    return isFlood ? { limit: "size", message: `${name} printed more than ${MOST_OUTPUT_MB} MB` } : undefined;
  };
  const watch = setInterval(() => {
    stop ??= overdue(limits, Date.now() - started) ?? exceeded();
    if (!stop) return;
    killAll(running());
    // A descendant that was not found may hold the pipes open.
    child.stdout.destroy();
    child.stderr.destroy();
  }, WATCH_MS);
  child.stdout.on("data", (chunk: Buffer) => {
    chunks.push(chunk);
    size += chunk.length;
  });
  child.stderr.on("data", (chunk: Buffer) => {
    if (errors.length < MOST_ERROR_CHARS) errors += chunk;
  });
  try {
    const ending = await new Promise((closed, failed) => {
      child.on("error", failed).on("close", (code, signal) => closed(signal ?? code));
    });
    if (ending !== 0) stop ??= { limit: "peer", message: `${name} failed (${ending})${complaint(errors)}` };
    return { output: Buffer.concat(chunks).toString(), stop };
  } finally {
    clearInterval(watch);
  }
}

/** The start of what a peer wrote to standard error, without Elpi's timings and backtrace. */
function complaint(errors: string): string {
  const text = errors
    .replace(/^(\w+ time:|Called from|Raised|Re-raised) .*$/gm, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return text && `: ${text.slice(0, 200)}`;
}
