/**
 * Huet's pre-unification, for the equations that pattern unification has left. Pattern unification is its SIMPL, and
 * also solves whatever becomes a pattern on the way. It stops where each equation left has two flexible sides.
 */
import type { SimpleType } from "../../lf/simple-type.js";
import { variablesOf } from "../inspect.js";
import { indexOf, sym, TUPLE, VARIABLE } from "../symbol.js";
import { LOOSE, type Term, type Terms } from "../terms.js";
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
  /** Whether a type that the roots leave open is really free. If not, an equation that depends on one is left as it is. */
  readonly mayChooseTypes?: boolean;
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
  /** The variables in the types that are written as terms, and whether a projection has been tried that fixes one. */
  readonly typeVariables: readonly Term[];
  hasChosenTypes = false;
  private readonly mayChooseTypes: boolean;
  /** Those of the `variables`, and then the values of the `typeVariables`. */
  private readonly types: readonly SimpleType[];
  private readonly unifier: Unifier;
  private readonly nodes: (Instance | undefined)[] = [];
  private oldest = 0;
  /** The work that the oldest nodes are owed. */
  private owed = -HEAD_START;

  constructor(
    private readonly terms: Terms,
    private readonly typing: Typing,
    { equations, roots, levelOf, mayChooseTypes = false }: Problem,
    private readonly maxDepth = Number.POSITIVE_INFINITY,
  ) {
    const inference = new Inference(terms, typing);
    for (const [root, type] of roots) inference.common([root], inference.own(type));
    for (const equation of equations) inference.common(terms.args(equation));
    terms.effort += inference.solver.steps;
    this.variables = [...variablesOf(terms, terms.app(TUPLE, equations))];
    this.mayChooseTypes = mayChooseTypes;
    this.typeVariables = [...inference.typeVariables.keys()].filter((term) => !terms.has(term, LOOSE));
    this.types = [
      ...this.variables.map((variable) => inference.ofVariable(sym(VARIABLE, variable))),
      ...this.typeVariables.map((term) => inference.own(term)),
    ];
    const unifier = new Unifier(terms);
    this.unifier = unifier;
    unifier.allocate(this.variables.reduce((most, variable) => Math.max(most, variable + 1), 0));
    for (const variable of this.variables) unifier.lower(variable, levelOf(variable));
    if (equations.every((equation) => unifier.impose(equation, 0)))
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

  /** What a solution makes of the `typeVariables`. */
  chosenTypes({ values }: Instance): SimpleType[] {
    const inference = this.inferenceFrom(values);
    return this.types.slice(values.length).map((type) => inference.own(type));
  }

  private inferenceFrom(values: readonly Term[]): Inference {
    const inference = new Inference(this.terms, this.typing);
    for (const [at, value] of values.entries()) inference.common([value], inference.own(this.types[at]));
    return inference;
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

  /** Those of an equation that has no solution, or else of the oldest. One that depends on open types comes last. */
  private choice({ values, equations }: Instance): readonly Substitute[] | undefined {
    const { terms, typing, unifier } = this;
    if (!equations.some((equation) => isFlexRigid(terms, equation))) return undefined;
    const inference = this.inferenceFrom(values);
    const types = equations.map((equation) => inference.common(terms.args(equation)));
    const choices = equations.flatMap((equation, at) =>
      isFlexRigid(terms, equation) ? match(equation, types[at], unifier, inference, typing) : [],
    );
    terms.effort += inference.solver.steps;
    const sure = choices.find(({ substitutes }) => substitutes.length === 0) ?? choices.find(({ isGuess }) => !isGuess);
    if (sure || !this.mayChooseTypes) return sure?.substitutes;
    this.hasChosenTypes = true;
    return choices[0].substitutes;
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
