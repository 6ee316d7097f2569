#!/usr/bin/env node
// The main thread. All work is done in a worker, whose stack and heap we can size; this thread relays signals,
// and reports a worker that has died or stopped answering. It is kept small because it is on every run's path.
import { writeSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { EXIT, type ExitCode } from "./exit.js";
import {
  CELLS,
  HEARTBEAT,
  HEEDED,
  INTERRUPT,
  JSON_OUTPUT,
  type Link,
  MEMORY_BUDGET,
  REQUESTED,
  TIME_LEFT,
  UNTIDY,
} from "./link.js";
import { addressSpace } from "./memory.js";

/** Address space only, until it is used. A smaller stack is tried where the system refuses a larger. */
const STACKS_MB = [Math.min(2048, Math.floor(addressSpace() / 8)), 8];
const WATCH_MS = 100;
const ECHO_MS = 200;
/** How long a silent worker may overstay Ctrl-C, and its timeout. A long garbage collection must not pass for it. */
const INTERRUPT_GRACE_MS = 800;
const TIMEOUT_GRACE_MS = 3000;
const TIDYING_MS = 3000;

const cells = new Int32Array(new SharedArrayBuffer(CELLS * Int32Array.BYTES_PER_ELEMENT));
const link: Link = { args: process.argv.slice(2), cells };

/** Before the process ends, lets the worker stop a peer and remove its files. */
function tidy(): void {
  if (!Atomics.load(cells, UNTIDY)) return;
  Atomics.store(cells, INTERRUPT, REQUESTED);
  Atomics.wait(cells, UNTIDY, 1, TIDYING_MS);
}

function giveUp(message: string, code: ExitCode): never {
  process.removeAllListeners("SIGINT");
  tidy();
  try {
    if (cells[JSON_OUTPUT]) writeSync(1, `${JSON.stringify({ kind: "error", message })}\n`);
    else writeSync(2, `maslov: ${message}\n`);
  } finally {
    process.exit(code);
  }
}

function start(attempt: number): void {
  const fail = (error: NodeJS.ErrnoException): void => {
    if (error.code === "ERR_WORKER_INIT_FAILED" && attempt + 1 < STACKS_MB.length) start(attempt + 1);
    else if (error.code === "ERR_WORKER_INIT_FAILED") giveUp("not enough memory to start", EXIT.limit);
    else if (error.code === "ERR_WORKER_OUT_OF_MEMORY") giveUp("out of memory: the heap is full", EXIT.limit);
    else giveUp(`internal error: ${process.env.MASLOV_DEBUG ? error.stack : error.message}`, EXIT.internal);
  };
  try {
    const worker = new Worker(`${__dirname}/worker.js`, {
      workerData: link,
      resourceLimits: {
        stackSizeMb: STACKS_MB[attempt],
        maxOldGenerationSizeMb: 16384,
        maxYoungGenerationSizeMb: 192,
        codeRangeSizeMb: 128,
      },
      // The worker writes to the descriptors itself; relaying would make them non-blocking.
      stdout: true,
      stderr: true,
    });
    worker.on("message", (code: ExitCode) => process.exit(code));
    worker.on("error", fail);
  } catch (error) {
    fail(error as NodeJS.ErrnoException);
  }
}

function watch(): void {
  let beat = cells[HEARTBEAT];
  let silence = 0;
  let unheeded = 0;
  setInterval(() => {
    silence = beat === cells[HEARTBEAT] ? silence + WATCH_MS : 0;
    unheeded = cells[INTERRUPT] === REQUESTED ? unheeded + WATCH_MS : 0;
    beat = cells[HEARTBEAT];
    if (unheeded > INTERRUPT_GRACE_MS) giveUp("interrupted", EXIT.interrupted);
    if (cells[TIME_LEFT] > 0 && silence > cells[TIME_LEFT] + TIMEOUT_GRACE_MS) {
      giveUp("stopped in a single step that outlasted --timeout", EXIT.limit);
    }
    const budget = cells[MEMORY_BUDGET];
    if (budget > 0 && silence > 0 && process.memoryUsage.rss() / 2 ** 20 > 2 * budget + 1024) {
      giveUp(`stopped in a single step that went far past --max-memory ${budget}`, EXIT.limit);
    }
  }, WATCH_MS).unref();
}

start(0);
watch();
let interrupted = 0;
process.on("SIGINT", () => {
  // One Ctrl-C arrives twice where a parent such as npm passes it on.
  if (Date.now() - interrupted < ECHO_MS) return;
  interrupted = Date.now();
  if (cells[INTERRUPT] === HEEDED) giveUp("interrupted again", EXIT.interrupted);
  cells[INTERRUPT] = REQUESTED;
});
for (const signal of process.platform === "win32" ? [] : ["SIGTERM", "SIGHUP", "SIGQUIT"]) {
  // With its one listener gone, the signal ends the process as it would have.
  process.once(signal, () => {
    tidy();
    process.kill(process.pid, signal);
  });
}
