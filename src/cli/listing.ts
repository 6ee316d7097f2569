import { LimitError, type Outcome } from "../index.js";
import { wasCutShort } from "../library/results/result.js";
import { Pacer } from "../library/search/pacer.js";
import { EXIT } from "./exit.js";
import type { Terminal } from "./terminal.js";

/** What an endless search has found can take far longer to print than it took to find, so only this much is. */
export const PARTIAL_CHARACTERS = 2_000_000;
const PARTIAL_MS = 400;

/**
 * Passes the text of each item to `write`, and returns how many that was. It stops at Ctrl-C, and early after a
 * search that was cut short. An item that is too large to print is reported and left out.
 */
export async function list<T>(
  items: Iterable<T>,
  outcome: Outcome,
  terminal: Terminal,
  render: (item: T) => string,
  write: (text: string) => void,
): Promise<number> {
  const { signal } = terminal.supervision;
  const hurried = outcome.stop?.limit === "time" || outcome.stop?.limit === "interrupt";
  const deadline = hurried ? Date.now() + PARTIAL_MS : Number.POSITIVE_INFINITY;
  const pacer = new Pacer();
  let room = wasCutShort(outcome) ? PARTIAL_CHARACTERS : Number.POSITIVE_INFINITY;
  let written = 0;
  let refused = false;
  for (const item of items) {
    try {
      const text = render(item);
      write(text);
      written++;
      room -= text.length + 1;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      if (!refused) terminal.error(error.message, EXIT.limit);
      refused = true;
      if (wasCutShort(outcome)) break;
    }
    if (room <= 0) break;
    if (!pacer.due) continue;
    await pacer.pause();
    if (Date.now() > deadline || (signal.aborted && !hurried)) break;
  }
  return written;
}
