import type { Clauses } from "../../certificate/clauses.js";
import { conclusionOf, isFixed, type Lambda, numbering, type Term } from "../../certificate/lambda.js";
import { Closure, type Gaps, type Parts } from "../../certificate/sequents.js";

/** How to fill the gaps in a refutation. */
export interface Policy {
  /** Whether to demand the premise with the fewest unknowns, and not the first. */
  readonly reorders: boolean;
  /**
   * Terms are cut off below these depths, and a demand lists at most `demands` hypotheses of one family. More is then
   * demanded and believed than is true, which does no harm unless it answers the goal. With both finite, the work ends.
   */
  readonly demands: number;
  readonly facts: number;
}

/** Ends a completion. */
class Halt extends Error {
  constructor(readonly outcome: "answered" | "stopped") {
    super(outcome);
  }
}

/**
 * Adds to some parts whatever the checker finds lacking, until it lacks nothing. What the engine stores does not always
 * make a certificate: it drops the demands that are finished, solves families in place, and keeps equations.
 */
export function complete(
  clauses: Clauses,
  seed: Parts,
  policy: Policy,
  isOver: () => boolean,
): Parts | Halt["outcome"] {
  try {
    return new Completion(clauses, seed, policy, isOver).run();
  } catch (error) {
    if (error instanceof Halt) return error.outcome;
    throw error;
  }
}

class Completion implements Gaps {
  private readonly lambda: Lambda;
  private readonly parts: { demands: Term[]; facts: Term[]; assumable: Term[] };
  private closure: Closure;
  /** The demands that are being checked, each above the one that asked for it. */
  private readonly stack: Term[] = [];
  private hasGrown = true;

  constructor(
    private readonly clauses: Clauses,
    seed: Parts,
    private readonly policy: Policy,
    private readonly isOver: () => boolean,
  ) {
    this.lambda = clauses.lambda;
    this.parts = { demands: [...seed.demands], facts: [...seed.facts], assumable: [...seed.assumable] };
    this.closure = new Closure(clauses, this.parts, this);
  }

  /** The last pass adds nothing, and so is the very check that a certificate has to pass. */
  run(): Parts {
    const { parts, stack } = this;
    while (this.hasGrown) {
      this.hasGrown = false;
      for (const demand of parts.demands) stack.push(demand);
      this.closure.checkGoal();
      for (let top = stack.length - 1; top >= 0; top = stack.length - 1) {
        this.closure.check(stack[top]);
        if (stack.length === top + 1) stack.pop();
      }
      if (this.hasGrown) this.dropSubsumed();
    }
    return parts;
  }

  step(): void {
    if (this.isOver()) throw new Halt("stopped");
  }

  answer(): void {
    throw new Halt("answered");
  }

  demand(premises: readonly Term[]): void {
    const { lambda, policy, parts, closure } = this;
    const unknowns = (premise: Term): number => lambda.rename(premise.args[0], numbering()).variables;
    const [premise] = policy.reorders ? premises.toSorted((a, b) => unknowns(a) - unknowns(b)) : premises;
    const [atom, { args: hypotheses }] = premise.args;
    const counts = new Map<number, number>();
    this.hasGrown = true;
    for (const hypothesis of hypotheses) {
      const { head } = conclusionOf(hypothesis);
      counts.set(head, (counts.get(head) ?? 0) + 1);
      if ((counts.get(head) ?? 0) <= policy.demands) continue;
      const general = generalised(lambda, hypothesis, policy.demands, false);
      parts.assumable.push(general);
      closure.assumable.add(general);
      return;
    }
    const demand = generalised(lambda, lambda.sequent(atom, hypotheses), policy.demands, true);
    // Should the check fail to see that it covers the premise, no other demand will do better.
    if (closure.demands.near(demand.args[0]).includes(demand)) throw new Halt("answered");
    parts.demands.push(demand);
    closure.demands.add(demand);
    this.stack.push(demand);
  }

  fact(conclusion: Term): void {
    const { lambda, policy } = this;
    const [atom, { args: used }] = conclusion.args;
    const fact = generalised(lambda, lambda.sequent(atom, used.slice(0, policy.facts)), policy.facts, false);
    this.parts.facts.push(fact);
    this.closure.facts.add(fact);
    this.hasGrown = true;
  }

  /** A fact can only be subsumed by a later one. */
  private dropSubsumed(): void {
    const { parts, clauses } = this;
    const later = new Closure(clauses, { demands: [], facts: [], assumable: [] }, this);
    const kept: Term[] = [];
    for (const fact of parts.facts.toReversed()) {
      this.step();
      if (later.isKnown(fact)) continue;
      later.facts.add(fact);
      kept.push(fact);
    }
    parts.facts = kept.reverse();
    this.closure = new Closure(clauses, parts, this);
  }
}

/**
 * A pattern of which a sequent or a type is an instance, with its variables and parameters in order. A variable takes the
 * place of each part that is too deep or is no pattern, and of each parameter unless those are kept.
 */
export function generalised(lambda: Lambda, whole: Term, most: number, keepsParameters: boolean): Term {
  const [variable, parameter] = [numbering<Term>(), numbering<number>()];
  const isWhole = most === Number.POSITIVE_INFINITY;
  /** `depth` counts from the arguments of an atom. */
  const visit = (term: Term, depth: number): Term => {
    const { kind, head, args } = term;
    if (isWhole && isFixed(term)) return term;
    const isStructure = kind === "list" || kind === "pi" || kind === "lambda";
    const isCut = kind === "any" || (kind === "parameter" && !keepsParameters) || (depth > most && !isStructure);
    if (!isCut) {
      const parts = args.map((arg) => visit(arg, depth + +!isStructure));
      return lambda.make(kind, kind === "parameter" ? parameter(head) : head, parts);
    }
    const indices = new Set<number>();
    const place = numbering<number>();
    const form = lambda.rewrite(
      term,
      ({ loose }, under) => loose > under,
      (part, spine, under) => {
        if (part.kind !== "bound" || part.head < under) return undefined;
        indices.add(part.head - under);
        return lambda.make("bound", under + place(part.head - under), spine);
      },
    );
    return lambda.make(
      "any",
      variable(form),
      Array.from(indices, (index) => lambda.make("bound", index)),
    );
  };
  return visit(whole, 0);
}
