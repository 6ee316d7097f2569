import { isKnown } from "../../src/terms/inspect.js";
import type { Sym } from "../../src/terms/symbol.js";
import type { Term, Terms } from "../../src/terms/terms.js";
import type { Inner } from "../built-ins.js";
import { decidable, hasInputs } from "../conditions.js";
import type { Arc } from "../termination/size-change.js";
import { type Call, listed, type Positions, positionsWhere } from "./call.js";
import { bounded, type Comparison, compare, LESS, type Size, type Sizes, sum, UNRELATED } from "./sizes.js";
import { addPieces } from "./structural.js";

/** What is known at some point in the body of a clause: which variables are ground, and how large they can be. */
export class Knowledge {
  /** The clause's `head` has met a goal whose `inputs` are ground. */
  constructor(
    private readonly terms: Terms,
    private readonly sizes: Sizes,
    private readonly head: Term,
    private readonly inputs: Positions,
    private readonly ground = new Set<number>(),
    /** For variables that a premise has given, in terms of those that the head has. */
    private readonly bounds = new Map<number, Size>(),
  ) {
    this.assume(head, inputs);
  }

  copy(): Knowledge {
    return new Knowledge(this.terms, this.sizes, this.head, this.inputs, new Set(this.ground), new Map(this.bounds));
  }

  /** How many variables are ground. */
  get count(): number {
    return this.ground.size;
  }

  groundIn(atom: Term): Positions {
    const { terms, ground } = this;
    return positionsWhere(terms.arity(atom), (position) => isKnown(terms, terms.arg(atom, position), ground));
  }

  /** Takes in that some arguments of `atom` are ground. */
  assume(atom: Term, positions: Positions): void {
    for (const position of listed(positions)) addPieces(this.terms, this.terms.arg(atom, position), this.ground);
  }

  /** Takes in what some conditions now solve for. Nothing is known of its size. */
  decide(conditions: readonly Term[]): void {
    decidable(this.terms, conditions, this.ground);
  }

  hasInputs(inners: ReadonlyMap<Sym, Inner>, atom: Term): boolean {
    return hasInputs(this.terms, inners, atom, this.ground);
  }

  /** Takes in an answer to the premise `atom`. */
  answer(atom: Term, { inputs, outputs, bounds }: Call): void {
    for (const output of listed(outputs & ~inputs)) {
      const arg = this.terms.arg(atom, output);
      const strongest = Math.max(UNRELATED, ...listed(inputs).map((input) => bounds[output][input]));
      const input = strongest === UNRELATED ? undefined : listed(inputs).find((i) => bounds[output][i] === strongest);
      const spare = (strongest === LESS ? 1 : 0) + (this.sizes.of(arg)?.constant ?? 0);
      const bound = input === undefined ? undefined : sum([this.boundOf(this.terms.arg(atom, input))], -spare);
      for (const variable of addPieces(this.terms, arg, new Set())) {
        if (bound && !this.ground.has(variable)) this.bounds.set(variable, bound);
        this.ground.add(variable);
      }
    }
  }

  /** How a ground term compares in size with an input of the head. */
  compare(term: Term, input: number): Comparison {
    return compare(this.boundOf(term), this.sizes.of(this.terms.arg(this.head, input)));
  }

  /** From the inputs of the head to the `inputs` of the premise `atom`. */
  arcsTo(atom: Term, inputs: Positions): Arc[] {
    return listed(this.inputs).flatMap((from) =>
      listed(inputs).flatMap((to): Arc[] => {
        const comparison = this.compare(this.terms.arg(atom, to), from);
        return comparison === UNRELATED ? [] : [[from, to, comparison === LESS]];
      }),
    );
  }

  private boundOf(term: Term): Size | undefined {
    return bounded(this.sizes.of(term), this.bounds);
  }
}
