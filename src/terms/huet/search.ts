/**
 * Huet's pre-unification, for the equations that pattern unification has left. Pattern unification is its SIMPL, and
 * also solves whatever becomes a pattern on the way. It stops where each equation left has two flexible sides.
 */
import type { SimpleType } from "../../lf/simple-type.js";
import { variablesOf } from "../inspect.js";
import { indexOf, sym, TUPLE, VARIABLE } from "../symbol.js";
import type { Term, Terms } from "../terms.js";
import { Unifier } from "../unify.js";
import { Inference, type Typing } from "./inference.js";
import { isFlexRigid, match, type Substitute, substituteValue } from "./match.js";

/** Closed terms that share their variables. */
export interface Problem {
  /** `EQUATION` terms. */
  readonly equations: readonly Term[];
  /** Terms with their types, from which those of the variables are found. A type may be written as a term. */
  readonly roots: readonly (readonly [Term, SimpleType | Term])[];
  levelOf(variable: number): number;
}

/** A node of the search tree. Its variables are numbered from 0. */
export interface Instance {
  /** For each of the search's `variables`. */
  readonly values: readonly Term[];
  readonly equations: readonly Term[];
  readonly levels: readonly number[];
}

/** The work on the newest nodes, for each unit on the oldest. */
const DEPTH_FIRST_SHARE = 3;
/** A small tree is searched in plain depth-first order. */
const HEAD_START = 2000;

/**
 * The tree can have endless branches. Most of the work goes down the newest, which finds a first solution soon, and
 * the rest goes to the oldest node, so that every node has its turn.
 */
export class Huet {
  /** Those of the equations. */
  readonly variables: readonly number[];
  /** Whether a branch has been dropped for the depth of its terms. */
  isCutOff = false;
  private readonly types: readonly SimpleType[];
  private readonly unifier: Unifier;
  private readonly nodes: (Instance | undefined)[] = [];
  private oldest = 0;
  /** The work that the oldest nodes are owed. */
  private owed = -HEAD_START;

  constructor(
    private readonly terms: Terms,
    private readonly typing: Typing,
    { equations, roots, levelOf }: Problem,
    private readonly maxDepth = Number.POSITIVE_INFINITY,
  ) {
    const inference = new Inference(terms, typing);
    for (const [root, type] of roots) inference.common([root], inference.own(type));
    for (const equation of equations) inference.common(terms.args(equation));
    terms.effort += inference.solver.steps;
    this.variables = [...variablesOf(terms, terms.app(TUPLE, equations))];
    this.types = this.variables.map((variable) => inference.ofVariable(sym(VARIABLE, variable)));
    const unifier = new Unifier(terms);
    this.unifier = unifier;
    unifier.allocate(this.variables.reduce((most, variable) => Math.max(most, variable + 1), 0));
    for (const variable of this.variables) unifier.lower(variable, levelOf(variable));
    if (equations.every((equation) => unifier.unify(terms.arg(equation, 0), 0, terms.arg(equation, 1), 0)))
      this.add(this.variables.map((variable) => terms.variable(variable)));
  }

  /** How many nodes wait. At 0 the search is over. */
  get pending(): number {
    return this.nodes.length - this.oldest;
  }

  /** Takes one node, and gives it if it is a solution. Its work is counted in the effort of the terms. */
  step(): Instance | undefined {
    const { terms, nodes, oldest } = this;
    if (this.pending === 0) return undefined;
    const takesOldest = this.owed > 0;
    const node = (takesOldest ? nodes[this.oldest++] : nodes.pop()) as Instance;
    if (takesOldest) nodes[oldest] = undefined;
    const before = terms.effort++;
    const isSolved = !this.expand(node);
    this.owed += (terms.effort - before) * (takesOldest ? -DEPTH_FIRST_SHARE : 1);
    return isSolved ? node : undefined;
  }

  /** Adds the children of a node. Says whether it has an equation to work on. */
  private expand(node: Instance): boolean {
    const { terms, unifier } = this;
    unifier.undo(0);
    unifier.allocate(node.levels.length, undefined, node.levels);
    unifier.setConstraints(node.equations);
    const substitutes = this.choice(node);
    const mark = unifier.mark();
    for (const substitute of substitutes?.toReversed() ?? []) {
      const variable = terms.variable(indexOf(substitute.variable));
      if (unifier.unify(variable, 0, substituteValue(substitute, unifier), 0)) this.add(node.values);
      unifier.undo(mark);
    }
    return substitutes !== undefined;
  }

  /** Those of an equation that has no solution, or else of the oldest. */
  private choice({ values, equations }: Instance): Substitute[] | undefined {
    const { terms, typing, unifier } = this;
    if (!equations.some((equation) => isFlexRigid(terms, equation))) return undefined;
    const inference = new Inference(terms, typing);
    for (const [at, value] of values.entries()) inference.common([value], inference.own(this.types[at]));
    const types = equations.map((equation) => inference.common(terms.args(equation)));
    const choices = equations.map((equation, at) =>
      isFlexRigid(terms, equation) ? match(equation, types[at], unifier, inference, typing) : undefined,
    );
    terms.effort += inference.solver.steps;
    return choices.find((choice) => choice?.length === 0) ?? choices.find((choice) => choice !== undefined);
  }

  private add(unresolved: readonly Term[]): void {
    const { terms, unifier } = this;
    unifier.startNumbering();
    const values = unresolved.map((value) => unifier.renumber(value, 0));
    const equations = unifier.constraints.map((equation) => unifier.renumber(equation, 0));
    if (values.some((value) => terms.depth(value) > this.maxDepth)) this.isCutOff = true;
    else this.nodes.push({ values, equations, levels: unifier.numbered.map((cell) => unifier.levels[cell]) });
  }
}
