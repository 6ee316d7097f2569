export const EXIT = { ok: 0, unmet: 1, input: 2, limit: 3, internal: 70, interrupted: 130 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

const RANKING: readonly ExitCode[] = [EXIT.ok, EXIT.limit, EXIT.unmet, EXIT.input, EXIT.internal, EXIT.interrupted];

/** The code to exit with when both apply. */
export function worse(one: ExitCode, other: ExitCode): ExitCode {
  return RANKING.indexOf(one) >= RANKING.indexOf(other) ? one : other;
}
