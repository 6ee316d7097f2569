/**
 * Runs generated code, which may use each of `linked` under its name, and gives what that returns. The code is made of
 * integers and names of our own, never of a user's text. The result is nothing where code cannot be generated, as under
 * a page's security policy.
 */
export function generated<Result>(linked: ReadonlyMap<string, unknown>, source: string): Result | undefined {
  try {
    return new Function(...linked.keys(), `"use strict";\n${source}`)(...linked.values()) as Result;
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}
