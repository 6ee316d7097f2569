// The flags and the output that peers add to `compare`.
import { type AnswerJson, type ComparisonRow, LimitError, type Peer, type PeerAnswer, UsageError } from "../index.js";
import { grouped } from "../syntax/counts.js";
import type { Flags, FlagTable } from "./command.js";
import { repeated, SEARCH, toggle } from "./flags.js";
import { findPeer, PEERS } from "./peers.js";

const SHOWN_ANSWERS = 5;

export const PEER_FLAGS = {
  peer: { ...repeated(SEARCH, "Another system to run the export on"), choices: PEERS },
  naive: toggle(SEARCH, "Give Elpi the direct translation too"),
} satisfies FlagTable;

export function peersOf({ peer = [], naive }: Partial<Flags<typeof PEER_FLAGS>>): Peer[] {
  const names = PEERS.filter((name) => peer.includes(name));
  if (naive && !names.includes("elpi")) throw new UsageError("--naive needs --peer elpi");
  return [...names.map((name) => findPeer(name)), ...(naive ? [findPeer("elpi", true)] : [])];
}

/** A peer's first answers, and why its row is not the whole story. Nothing for an engine. */
export function peerLines({ name, answers, count, stop, cutOffs }: ComparisonRow): string[] {
  if (!answers) return [];
  const shown = answers.slice(0, SHOWN_ANSWERS);
  const lines = shown.map(({ answer, conditional }) => {
    const remark = conditional ? " (if some postponed equations hold)" : answer.proof ? " (proof checked)" : "";
    return unlessTooLarge(() => `${answer}${remark}`, "an answer too large to print");
  });
  if (count > shown.length && shown.length > 0) lines.push(`and ${grouped(count - shown.length)} more`);
  if (stop?.limit === "peer" || stop?.limit === "size") lines.push(stop.message);
  return [...lines, ...cutOffs].map((line) => `${name}: ${line}`);
}

export function peerAnswers({ answers }: ComparisonRow): (AnswerJson & { conditional?: true })[] | undefined {
  const json = ({ answer, conditional }: PeerAnswer): AnswerJson => ({
    ...answer.toJSON(),
    ...(conditional && { conditional }),
  });
  return answers?.flatMap((one) => unlessTooLarge(() => [json(one)], []));
}

function unlessTooLarge<T>(print: () => T, otherwise: T): T {
  try {
    return print();
  } catch (error) {
    if (error instanceof LimitError) return otherwise;
    throw error;
  }
}
