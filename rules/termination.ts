import { fold } from "../src/lf/traverse.js";
import { isVariable } from "../src/terms/inspect.js";
import { kindOf, LAM, PARAMETER, type Sym } from "../src/terms/symbol.js";
import { FLEXIBLE, NONE, OPEN_LAMBDA, type Term, type Terms, VARIABLES } from "../src/terms/terms.js";
import { components } from "./components.js";
import type { Program, Rule } from "./rule.js";
import { isGoal } from "./subformulas.js";
import { alwaysProgresses, Subterms } from "./termination-change.js";
import { type FiniteTypes, Ranking } from "./termination-depth.js";
import { append, type Hole, Obstacle, type Shape, Shapes, type Step } from "./termination-shapes.js";

/** Why the rules of a family derive only finitely much, from the simplest argument to the subtlest. */
export const GROUNDS = ["no-recursion", "no-building", "finite-types", "subterms", "consumption", "descent"] as const;
export type Ground = (typeof GROUNDS)[number];

/** What stands in the way of a promise. `term` is part of `rule`. */
export type Doubt =
  | { readonly kind: "growth"; readonly rule: Rule; readonly term: Term; readonly argument: number }
  | { readonly kind: "context" | "higher-order"; readonly rule: Rule; readonly term: Term }
  | { readonly kind: "size" };

export type Termination = { readonly grounds: ReadonlyMap<Sym, Ground> } | { readonly doubt: Doubt };

/**
 * Whether saturating `program` is certain to end. It does if only finitely many sequents can be derived, up to
 * renaming, since subsumption admits none twice; `descends` alone needs more of subsumption than that.
 */
export function termination(terms: Terms, program: Program, types: FiniteTypes): Termination {
  const recursive = recursiveRules(terms, program);
  const families = program.rules.filter(({ clause }) => !isGoal(clause)).map((rule) => familyOf(terms, rule));
  const grounds = new Map<Sym, Ground>(families.map((family) => [family, "no-recursion"]));
  if (recursive.length === 0) return { grounds };
  for (const rule of program.rules) {
    const term = higherOrderPart(terms, rule);
    if (term !== undefined) return { doubt: { kind: "higher-order", rule, term } };
  }
  try {
    const proof = new Finiteness(terms, program, types);
    if (proof.open.size > 0 && !proof.descends()) return { doubt: proof.growth() };
    const raise = (rule: Rule, ground: Ground): void => {
      const before = grounds.get(familyOf(terms, rule));
      if (before && GROUNDS.indexOf(ground) > GROUNDS.indexOf(before)) grounds.set(familyOf(terms, rule), ground);
    };
    const isRecursive = new Set(recursive.map((rule) => familyOf(terms, rule)));
    for (const { rule, conclusion } of proof.steps) {
      if (!isRecursive.has(familyOf(terms, rule))) continue;
      if (proof.open.has(conclusion.shape)) raise(rule, "descent");
      else raise(rule, proof.consuming.has(conclusion.shape) ? "consumption" : boundOf(terms, rule, types));
    }
    return { grounds };
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    return { doubt: error.rule ? { kind: "context", rule: error.rule, term: error.term } : { kind: "size" } };
  }
}

/** Finds the shapes that have finitely many members. Those left are `open`. */
class Finiteness {
  readonly steps: readonly Step[];
  readonly open: Set<Shape>;
  /** The shapes that are finite because their recursion uses up something bounded. */
  readonly consuming = new Set<Shape>();
  private readonly stepsTo = new Map<Shape, Step[]>();
  private readonly subterms: Subterms;
  private isBounded: (hole: Hole) => boolean = () => false;

  constructor(
    private readonly terms: Terms,
    private readonly program: Program,
    types: FiniteTypes,
  ) {
    const { steps, all } = new Shapes(terms, program);
    this.steps = steps;
    this.open = new Set(all);
    for (const step of steps) append(this.stepsTo, step.conclusion.shape, step);
    this.subterms = new Subterms(terms, steps, new Set(all.slice(0, program.units.size)));
    const ranking = new Ranking(terms, steps, types);
    // What is shown to be finite bounds the holes that it fills, so the two arguments take turns.
    for (let before = -1; before !== this.open.size; ) {
      before = this.open.size;
      this.isBounded = ranking.bounded(all.filter((shape) => !this.open.has(shape)));
      for (const shape of this.open) if (shape.holes.every(this.isBounded)) this.open.delete(shape);
      for (const group of this.groups()) this.closeByHeight(group);
    }
  }

  /** The open shapes that are derived from each other, each group after those that it is derived from. */
  private groups(): Shape[][] {
    return components(this.open, (shape) => this.sources(shape));
  }

  private sources(shape: Shape): Shape[] {
    const premises = (this.stepsTo.get(shape) ?? []).flatMap((step) => step.premises);
    return premises.map((premise) => premise.shape).filter((source) => this.open.has(source));
  }

  /** If each cycle in a group moves a bounded hole one way, derivations have bounded height, whatever they build. */
  private closeByHeight(group: readonly Shape[]): void {
    const { open, isBounded } = this;
    const members = new Set(group);
    if (!group.every((shape) => this.sources(shape).every((source) => members.has(source)))) return;
    const changes = group
      .flatMap((shape) => this.stepsTo.get(shape) ?? [])
      .flatMap((step) =>
        step.premises
          .filter(({ shape }) => open.has(shape))
          .map((premise) => this.subterms.change(step, premise, isBounded, isBounded)),
      );
    if (!alwaysProgresses(changes)) return;
    for (const shape of group) {
      open.delete(shape);
      if (changes.length > 0) this.consuming.add(shape);
    }
  }

  /**
   * Whether the open shapes come of structural recursion, as those of Fibonacci do. If every chain of guards shrinks
   * a ground hole, and each open premise is demanded by what precedes it, then a guard has finitely many most general
   * consequences. Saturation is fair and complete, so a time comes when it has them all, and from then on whatever else
   * follows from that guard is subsumed. So the tree of guards is finite, by König's lemma. This is for Horn rules only.
   */
  descends(): boolean {
    const { terms, program, open, steps } = this;
    if (program.rules.some((rule) => rule.assumes !== NONE || partsOf(rule).some((part) => terms.parameters(part) > 0)))
      return false;
    const families = new Set(
      steps.filter((step) => open.has(step.conclusion.shape)).map(({ rule }) => familyOf(terms, rule)),
    );
    const relevant = steps.filter(({ rule }) => families.has(familyOf(terms, rule)) && !isGoal(rule.clause));
    const isDirected = ({ rule, premises }: Step): boolean =>
      premises.every(({ shape }, at) => !open.has(shape) || (rule.guarded && (at === 0 || this.isDemanded(rule, at))));
    const chains = relevant.filter(
      ({ rule }) => rule.guarded && program.predicates.has(terms.head(rule.conclusion.atom)),
    );
    const isGround = (hole: Hole): boolean => hole.ground;
    return (
      relevant.every(isDirected) &&
      alwaysProgresses(chains.map((step) => this.subterms.change(step, step.premises[0], isGround, () => false)))
    );
  }

  private isDemanded(rule: Rule, at: number): boolean {
    const { terms, program } = this;
    const { atom } = rule.premises[at];
    return program.rules.some(({ clause, conclusion, premises, guarded }) => {
      const demand = program.predicates.get(terms.head(conclusion.atom));
      return (
        clause === rule.clause &&
        guarded &&
        demand?.kind === "demand" &&
        demand.family === terms.head(atom) &&
        demand.positions.every((position, i) => terms.arg(conclusion.atom, i) === terms.arg(atom, position)) &&
        premises.length === at &&
        premises.every((premise, i) => premise.atom === rule.premises[i].atom)
      );
    });
  }

  /** The likeliest culprit: in the first group that is open, a rule that puts a term around an unbounded argument. */
  growth(): Doubt {
    const { terms, program } = this;
    const suspects = this.groups()[0]
      .flatMap((shape) => this.stepsTo.get(shape) ?? [])
      .flatMap(({ rule, premises, conclusion: { shape, fillers } }) =>
        shape.holes.flatMap((hole, i) => {
          const { atom } = rule.conclusion;
          const isOwn = terms.head(atom) === terms.head(shape.atom);
          if (this.isBounded(hole)) return [];
          const marks = [
            premises.some((premise) => this.open.has(premise.shape)),
            isOwn && program.predicates.get(terms.head(atom))?.kind !== "prefix",
            isOwn && isBuilt(terms, terms.arg(atom, hole.argument)),
            isBuilt(terms, fillers[i]),
          ];
          const term = isOwn ? atom : (rule.conclusion.hypotheses[0] ?? rule.assumes);
          return [{ rule, term, isOwn, argument: hole.argument, weight: marks.filter(Boolean).length }];
        }),
      );
    const { rule, term, isOwn, argument } = suspects.reduce((best, one) => (one.weight > best.weight ? one : best));
    return isOwn ? { kind: "growth", rule, term, argument } : { kind: "context", rule, term };
  }
}

function familyOf(terms: Terms, { clause }: Rule): Sym {
  return terms.head(clause.head);
}

function partsOf({ conclusion, premises, assumes }: Rule): Term[] {
  const parts = [conclusion, ...premises].flatMap(({ atom, hypotheses }) => [atom, ...hypotheses]);
  return assumes === NONE ? parts : [...parts, assumes];
}

function isBuilt(terms: Terms, term: Term): boolean {
  return terms.has(term, VARIABLES) && !isVariable(terms, term);
}

/** The simplest account of a rule whose conclusions are known to have bounded depth. */
function boundOf(terms: Terms, rule: Rule, types: FiniteTypes): Ground {
  const built = partsOf(rule).flatMap((atom) => terms.args(atom).filter((arg) => isBuilt(terms, arg)));
  if (built.length === 0) return "no-building";
  return built.every((term) => types.isConstructor(terms.head(term))) ? "finite-types" : "subterms";
}

/** The rules that can be applied, in the end, to their own conclusions. */
function recursiveRules(terms: Terms, { rules }: Program): Rule[] {
  const sources = new Map<Sym, Sym[]>();
  for (const { conclusion, premises } of rules) {
    for (const { atom } of premises) append(sources, terms.head(conclusion.atom), terms.head(atom));
  }
  const groups = components(sources.keys(), (head) => sources.get(head) ?? []);
  const groupOf = new Map(groups.flatMap((group) => group.map((head) => [head, group])));
  return rules.filter(({ conclusion, premises }) =>
    premises.some(({ atom }) => groupOf.get(terms.head(atom)) === groupOf.get(terms.head(conclusion.atom))),
  );
}

/** An atom or hypothesis in which a variable or a parameter is applied, or lies under a λ. */
function higherOrderPart(terms: Terms, rule: Rule): Term | undefined {
  const hasHigherParameter = (root: Term): boolean =>
    fold<Term, boolean>(
      root,
      (term) => terms.args(term).filter((arg) => terms.parameters(arg) > 0),
      (term, below) =>
        below.includes(true) ||
        terms.head(term) === LAM ||
        (kindOf(terms.head(term)) === PARAMETER && terms.arity(term) > 0),
    );
  return partsOf(rule).find((part) => terms.has(part, FLEXIBLE | OPEN_LAMBDA) || hasHigherParameter(part));
}
