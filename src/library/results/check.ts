import type { Question } from "../../elaborate/item.js";
import { type Kernel, KernelError } from "../../kernel/index.js";
import type { Expr } from "../../lf/expr.js";
import { instantiate } from "../../lf/variables.js";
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
    const instance = new Map(goal.variables.map((variable, at) => [variable, values[at]]));
    for (const [{ type }, value] of instance) kernel.check(value, instantiate(type, instance));
    return void kernel.check(proof as Expr, instantiate(goal.type, instance));
  } catch (error) {
    if (error instanceof KernelError) return error;
    throw error;
  }
}
