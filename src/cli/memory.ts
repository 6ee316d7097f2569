import { readFileSync } from "node:fs";

const MB = 2 ** 20;
const DEFAULT_BUDGET_MB = 2048;
/** The address space that Node reserves for two threads before they do anything. */
const RESERVED_MB = 1400;

/** What `ulimit -v` leaves us, in MB. V8 aborts the process rather than fail an allocation past it. */
export function addressSpace(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"));
    return limit ? Math.max(64, Number(limit[1]) / MB - RESERVED_MB) : Number.POSITIVE_INFINITY;
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

let budget: number | undefined;

/** In MB. Tables double as they grow, so half of what there is has to stay free. Asking the system is slow. */
export function defaultMemoryBudget(): number {
  budget ??= Math.floor(Math.min(DEFAULT_BUDGET_MB, machineMemory() / 2, addressSpace() / 4));
  return budget;
}

function machineMemory(): number {
  return Math.min(process.getBuiltinModule("node:os").totalmem(), process.constrainedMemory() || Infinity) / MB;
}
