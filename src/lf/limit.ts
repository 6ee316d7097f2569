/** A term has passed a stated limit on its size. The message names the limit. */
export class SizeError extends Error {
  override readonly name: string = "SizeError";
}
