/** A term has passed a stated limit on its size. The message names the limit. */
export class SizeError extends Error {
  override readonly name: string = "SizeError";
}

/** Whether the JavaScript runtime threw `error` because its stack was full. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}
