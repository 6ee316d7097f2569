/** A recursive function written as a generator: `yield f(x)` stands for the call `f(x)`. */
export interface Recursion<Result> extends Generator<Recursion<Result>, Result, Result> {}

/** Runs a recursion on the heap, where a million frames fit. */
export function run<Result>(start: Recursion<Result>): Result {
  const frames = [start];
  let step = start.next();
  for (;;) {
    if (!step.done) {
      frames.push(step.value);
      step = step.value.next();
    } else {
      frames.pop();
      if (frames.length === 0) return step.value;
      step = frames[frames.length - 1].next(step.value);
    }
  }
}
