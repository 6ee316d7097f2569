import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";

/** The built command; `npm test` builds it first. */
export const BIN = resolve(process.env.MASLOV_BIN ?? "dist/maslov.js");

/** The command under a cap on memory, for `start`. Node itself takes 1.4 GB of the 3; only Linux enforces it. */
export const CAPPED =
  process.platform === "linux"
    ? ["sh", "-c", 'ulimit -v 3000000 && exec "$@"', "sh", process.execPath, BIN]
    : [process.execPath, BIN];

export const NAT = "nat : type. z : nat. s : nat -> nat. n : nat -> type. n/z : n z. n/s : n (s N) <- n N.\n";

function parsed(status, stdout, stderr) {
  const events = (kind) =>
    stdout
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line))
      .filter((event) => event.kind === kind);
  return { status, stdout, stderr, events };
}

/** Runs the command to its end. The options are those of `spawnSync`. */
export function maslov(args, options = {}) {
  const defaults = { encoding: "utf8", timeout: 100_000, killSignal: "SIGKILL", maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { ...defaults, ...options });
  return parsed(status, stdout, stderr);
}

/** Starts a program, for a test that talks to it while it runs. */
export function start(args, { program = [process.execPath, BIN], ...options } = {}) {
  const child = spawn(program[0], [...program.slice(1), ...args], {
    timeout: 100_000,
    killSignal: "SIGKILL",
    ...options,
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (data) => (output[name] += data));
  let read = 0;
  return {
    child,
    done: new Promise((end) => child.on("close", (status) => end(parsed(status, output.stdout, output.stderr)))),
    /** Waits for `text` on standard output, after what was last waited for. */
    async sees(text) {
      while (!output.stdout.includes(text, read)) {
        if (child.exitCode !== null || child.signalCode) throw new Error(`no ${text} in: ${output.stdout}`);
        await new Promise((wake) => setTimeout(wake, 10));
      }
      read = output.stdout.indexOf(text, read) + text.length;
    },
  };
}

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A temporary folder with these files. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "maslov-"));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
