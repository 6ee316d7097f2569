import type { Constant } from "../src/lf/expr.js";
import { constantSym } from "../src/terms/erase.js";
import type { Sym } from "../src/terms/symbol.js";
import { FLEXIBLE, PARAMETERS, type Terms, VARIABLES } from "../src/terms/terms.js";
import { append } from "./append.js";
import { fromAxioms } from "./axioms.js";
import type { Compilation, Selection } from "./compile.js";
import { derivedRule } from "./derived.js";
import { withCandidates, withInnerDemands } from "./inner.js";
import { withDemandPatterns } from "./magic/adornments.js";
import { type Bias, biasOf, type Chosen } from "./magic/bias.js";
import { Modes, type Theory } from "./magic/modes.js";
import type { Order } from "./magic/order.js";
import { type Setting, withDemand } from "./magic/rewrite.js";
import { isFirstOrder, isGroundable } from "./plan.js";
import { familiesInPlace, hasContexts, type Program } from "./rule.js";
import { type Clause, isGoal, type Subformulas } from "./subformulas.js";
import { withPartialRules, withStoredJoins } from "./supplementary.js";
import { countingFamilies } from "./tabular.js";

export interface Options {
  readonly loop?: "rules" | "facts";
  /** False for the plain inverse method. */
  readonly magic?: boolean;
  /** Whether plain saturation leads, with the directed one beside it. */
  readonly plainLeads?: boolean;
  /** Whether every family is saturated, and no other kind of search takes part. */
  readonly pure?: boolean;
  readonly maxDepth?: number;
  /** Whether the search is to stop after some answers. */
  readonly wantsFew?: boolean;
  /** Families saturated without demand, and families saturated only on demand. */
  readonly forward?: readonly Constant[];
  readonly backward?: readonly Constant[];
  /** Families that a procedure solves in place. It needs its inputs, so premises are asked in their written order. */
  readonly procedural?: readonly Constant[];
}

/** One way to saturate for a goal. */
export interface Strategy {
  /** The rules, in the form in which the loop runs them. */
  readonly program: Program;
  /** The same before they were specialised for joins, which changes nothing that is derived. */
  readonly source: Program;
  readonly loop: "rules" | "facts";
  /** What is known of its calls; nothing for plain saturation, which makes none. */
  readonly modes?: Modes;
  /** Whether that shows that it ends. A family that the user has saturated without demand may still not. */
  readonly ends: boolean;
}

/** A saturation to run beside the leading one if that takes long. It is compiled only then. */
export interface Side {
  readonly name: "pure" | "light" | "counting" | "plain" | "directed" | "written" | "tracked" | "eager";
  /** Its work, as a share of the leading saturation's. */
  readonly share: number;
  /** Nothing, if it turns out to be no different. `terms` must extend the compilation's. */
  compile(terms: Terms): Strategy | undefined;
}

export interface Strategies {
  readonly lead: Strategy;
  readonly sides: readonly Side[];
  /** What to expect of depth-first search beside them. */
  readonly prospect: Bias["prospect"];
}

/** The shares of a saturation that seldom helps, and of one that may well. */
const INSURANCE = 1 / 48;
const RIVAL = 1 / 4;
/** The share of the directed saturation where the plain one leads. */
const PEER = 1 / 2;
/** Its share where there are no variables: it then ends soon, or meets too many contexts. */
const PROPOSITIONAL_PEER = 1 / 8;

const PURE: Bias = { inPlace: new Set(), prospect: "none" };

/**
 * What saturation runs for a goal: `run`, `rules` and `analyze` all ask here. Other saturations stand beside the leading
 * one, each for a way in which it may do badly.
 *
 * - `pure`: a family that is solved in place repeats its calls after all.
 * - `light`: a few answers will do, and the loop over facts comes to them long before the rounds do.
 * - `counting`: a rule counts up to a bound, and its demands count down for ever.
 * - `plain`: demands grow for ever where facts do not, as for `up N <- up (s N)`.
 * - `directed`: a theorem prover's problem, where the plain one leads, has much that the goal does not need.
 * - `written`: our order of the premises is worse than the user's.
 * - `tracked`: a demand that is finished leaves endless work behind, which only tracking can stop.
 * - `eager`: a premise that has some inputs still has too few.
 */
export function strategiesFor(compilation: Compilation, options: Options): Strategies {
  const { terms, subformulas, selection } = compilation;
  const { goal } = subformulas;
  const alone = (lead: Strategy): Strategies => ({
    lead: { ...lead, program: withoutCopies(terms, lead.program) },
    sides: [],
    prospect: "none",
  });
  const pipeline = new Pipeline(terms, compilation, options);
  if (!goal || options.magic === false) return alone(pipeline.plain());
  const tracked = needsTracking(compilation, goal);
  const procedural = new Set(options.procedural?.map(constantSym));
  if (procedural.size > 0) return alone(pipeline.directed(goal, "written", tracked, procedural));
  // A search has terms of its own, so what is compiled for it later must not be kept for others.
  const later = (own: Terms, loop = options.loop): Pipeline =>
    new Pipeline(
      own,
      { subformulas, selection: { ...selection, modes: new Map(), rewrites: new Map() } },
      { ...options, loop },
    );
  const directed = (order: Order, isTracked: boolean) => (own: Terms) => later(own).directed(goal, order, isTracked);
  if (options.plainLeads) {
    const isPropositional = [...selection.clauses.values()].flat().every(({ names }) => names.length === 0);
    const side: Side = {
      name: "directed",
      share: isPropositional ? PROPOSITIONAL_PEER : PEER,
      compile: directed("cautious", tracked),
    };
    return { lead: pipeline.plain(), sides: [side], prospect: "none" };
  }
  // A bound on depth is one on what is stored, so it would mean nothing in place.
  const { inPlace, prospect } = options.pure || options.maxDepth !== undefined ? PURE : pipeline.bias(goal);
  const lead = pipeline.directed(goal, "cautious", tracked, inPlace);
  if (lead.ends && prospect === "none") return alone(lead);

  const eager = (own: Terms): Strategy | undefined => {
    const strategy = directed("eager", true)(own);
    return strategy.modes.goal.isReordered ? strategy : undefined;
  };
  const unbiased: Side[] =
    familiesInPlace(lead.program).length > 0
      ? [{ name: "pure", share: INSURANCE, compile: directed("cautious", tracked) }]
      : [];
  if (lead.ends) return { lead, sides: unbiased, prospect };
  const overFacts = (own: Terms): Strategy => later(own, "facts").directed(goal, "cautious", tracked, inPlace);
  const counters = options.backward?.length ? [] : countingFamilies(compilation, lead.modes);
  const counting = (own: Terms): Strategy => later(own).saturating(counters).directed(goal, "cautious", tracked);
  // With hypotheses, one round can be vast, where the lightest facts would have subsumed it.
  const plain = (own: Terms): Strategy => later(own, tracked ? "facts" : options.loop).plain();
  const mayChoose = prospect !== "none" && options.loop !== "facts";
  const sides: (Side | false)[] = [
    mayChoose && (options.wantsFew ?? false) && { name: "light", share: RIVAL, compile: overFacts },
    counters.length > 0 && { name: "counting", share: 1, compile: counting },
    !options.backward?.length && lead.source.predicates.size > 0 && { name: "plain", share: INSURANCE, compile: plain },
    lead.modes.goal.isReordered && { name: "written", share: RIVAL, compile: directed("written", true) },
    !tracked && { name: "tracked", share: INSURANCE, compile: directed("cautious", true) },
    { name: "eager", share: INSURANCE, compile: eager },
  ];
  return { lead, sides: [...unbiased, ...sides.filter((side) => side !== false)], prospect };
}

/** Whether a demand may have to keep a context, or an equation. */
function needsTracking({ terms, subformulas, selection }: Compilation, goal: Clause): boolean {
  return [goal, ...[...selection.clauses.values()].flat()].some(
    ({ head, hypothesis, premises, conditions }) =>
      conditions.some((one) => terms.has(one, FLEXIBLE)) ||
      hypothesis !== undefined ||
      terms.has(head, FLEXIBLE) ||
      premises.some((premise) => {
        const { atom, hypotheses } = selection.relevance.strengthened(subformulas.labels, premise);
        return hypotheses.length > 0 || terms.has(atom, FLEXIBLE | PARAMETERS);
      }),
  );
}

/** The passes from live clauses to a program. */
class Pipeline {
  private readonly subformulas: Subformulas;
  private readonly selection: Selection;
  private chosen: Chosen;
  private readonly theory: Theory & Pick<Selection, "bounded">;

  constructor(
    private readonly terms: Terms,
    { subformulas, selection }: Pick<Compilation, "subformulas" | "selection">,
    private readonly options: Options,
  ) {
    this.subformulas = subformulas;
    this.selection = selection;
    const backward = new Set([...(options.backward ?? []), ...(options.procedural ?? [])].map(constantSym));
    const bounded = new Map([...selection.bounded].filter(([family]) => !backward.has(family)));
    this.chosen = { forward: new Set(options.forward?.map(constantSym)), backward };
    const { units, inners } = subformulas;
    this.theory = { clauses: selection.clauses, units, inners, relevance: selection.relevance, bounded };
  }

  /** The plain inverse method. */
  plain(): Strategy {
    const { goal, units, labels, inners } = this.subformulas;
    const derived = [...this.selection.clauses.values()].flat().map(derivedRule);
    const rules = goal ? fromAxioms(this.terms, [...derived, derivedRule(goal)]) : derived;
    const source = { rules, units, predicates: new Map(), labels, inners };
    return { source, ...this.forLoop(source), ends: false };
  }

  /** Has some more families saturated without demand. */
  saturating(families: readonly Sym[]): this {
    this.chosen = { ...this.chosen, forward: new Set([...this.chosen.forward, ...families]) };
    return this;
  }

  bias(goal: Clause): Bias {
    return biasOf(this.terms, this.theory, this.modesFor(goal, "cautious").modes.goal, this.chosen);
  }

  /** With a key that other goals share if they have the same. */
  private modesFor(goal: Clause, order: Order): { modes: Modes; asked: string } {
    const { terms, selection } = this;
    const inputs = terms.args(goal.premises[0].atom).map((arg) => +terms.has(arg, VARIABLES));
    const asked = `${inputs} ${order} ${[...this.chosen.backward]}`;
    const modes = selection.modes.get(asked) ?? new Modes(terms, this.theory, goal, order);
    selection.modes.set(asked, modes);
    return { modes, asked };
  }

  /** The inverse method, directed by the goal. */
  directed(goal: Clause, order: Order, tracked: boolean, inPlace = PURE.inPlace): Required<Strategy> {
    const { terms, theory, chosen } = this;
    const { clauses, units, bounded } = theory;
    const { forward } = chosen;
    const { rewrites } = this.selection;
    const { labels, inners } = this.subformulas;
    const { modes, asked } = this.modesFor(goal, order);

    const rewritten = (guardsUnits: boolean): Program => {
      const key = `${asked} ${[...forward]} ${guardsUnits} ${tracked} ${[...inPlace]}`;
      const setting: Setting = { ...theory, ...chosen, labels, modes, inPlace, guardsUnits, tracked };
      let rewrite = rewrites.get(key)?.find((earlier) => earlier.suits(goal));
      if (!rewrite) {
        rewrite = withDemand(terms, goal, setting);
        append(rewrites, key, rewrite);
      }
      return { rules: rewrite.rulesFor(goal), units, predicates: rewrite.predicates, labels, inners };
    };
    const isGround = ({ rules }: Program): boolean => rules.every((rule) => isGroundable(terms, rule));
    const source = rewritten(false);
    const ends = modes.goal.ends && [...forward].every((family) => bounded.has(family) || !clauses.has(family));
    if (!tracked && !isGround(source) && source.rules.every((rule) => isFirstOrder(terms, rule))) {
      // Ground instances are worth having only if no fact is left that needs unification.
      const guarded = rewritten(true);
      const ground = withDemandPatterns(terms, guarded);
      if (isGround(ground)) return { source: guarded, ...this.forLoop(ground), modes, ends };
    }
    return { source, ...this.forLoop(source), modes, ends };
  }

  private forLoop(program: Program): Pick<Strategy, "program" | "loop"> {
    const { terms, options, subformulas } = this;
    return {
      program: withCandidates(terms, forLoop(terms, program, options), subformulas.optima),
      loop: this.options.loop ?? "rules",
    };
  }
}

/** A program in the form in which a loop runs it. */
export function forLoop(terms: Terms, program: Program, { loop }: Options): Program {
  const asking = withInnerDemands(terms, program);
  return loop === "facts" ? withPartialRules(terms, asking) : withStoredJoins(terms, asking);
}

/** Leaves out the rule of a goal that would only copy a relation. That relation then has the answers. */
export function withoutCopies(terms: Terms, program: Program): Program {
  const demanded = new Set([...program.predicates.values()].map((one) => one.kind === "demand" && one.family));
  const onlyCopies = ({ head, premises: [{ atom, hypotheses }], conditions }: Clause): boolean => {
    const isWhole = terms.arity(atom) > 0 && terms.app(terms.head(head), terms.args(atom)) === head;
    const isStored = !demanded.has(terms.head(atom)) && !program.inners.has(terms.head(atom));
    return isWhole && hypotheses.length + conditions.length === 0 && isStored;
  };
  if (hasContexts(program)) return program;
  return { ...program, rules: program.rules.filter(({ clause }) => !(isGoal(clause) && onlyCopies(clause))) };
}
