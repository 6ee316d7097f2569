import type { Question } from "../../elaborate/item.js";
import { type Kernel, KernelError } from "../../kernel/index.js";
import type { Expr, Goal } from "../../lf/expr.js";
import { instantiate, valuation } from "../../lf/variables.js";
import type { Solution } from "../../search/engine.js";

/** Why the kernel rejects a solution that has its proof, if it does. */
export function faultOf(
  kernel: Kernel,
  { goal, waiting }: Pick<Question, "goal" | "waiting">,
  { values, proof, free }: Solution,
): KernelError | undefined {
  try {
    if (!waiting?.length) return void kernel.checkSolution(goal, values, proof as Expr, free);
    // Only the instances of this goal that meet its equations are well typed.
    checkValues(kernel, goal, values);
    return void kernel.check(proof as Expr, instantiate(goal.type, valuation(goal, values)));
  } catch (error) {
    if (error instanceof KernelError) return error;
    throw error;
  }
}

/** Throws a `KernelError` unless each value has the type of its variable. */
export function checkValues(kernel: Kernel, goal: Goal, values: readonly Expr[]): void {
  const instance = valuation(goal, values);
  for (const [{ type }, value] of instance) kernel.check(value, instantiate(type, instance));
}
