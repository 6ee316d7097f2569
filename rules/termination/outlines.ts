import { fold } from "../../src/lf/traverse.js";
import { isKnown, isVariable, variablesOf } from "../../src/terms/inspect.js";
import { indexOf, kindOf, PARAMETER, type Sym } from "../../src/terms/symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "../../src/terms/terms.js";
import { Unifier } from "../../src/terms/unify.js";
import { append } from "../append.js";
import type { Program, Rule } from "../rule.js";

/** A variable of an outline that stands for some ground term or, failing that, for any term at all. */
export interface Hole {
  readonly variable: number;
  readonly ground: boolean;
  /** The argument of the atom in which it lies. */
  readonly argument: number;
}

/**
 * A set of facts, demands, prefixes or hypotheses: `atom` with its holes filled. Each hole occurs once. The other
 * variables stay variables, and nothing that fills a hole mentions them.
 */
export interface Outline {
  readonly atom: Term;
  readonly variables: number;
  readonly holes: readonly Hole[];
}

/** An outline as one step sees it, with a term for each hole. */
export interface Filled {
  readonly outline: Outline;
  readonly fillers: readonly Term[];
}

/** A rule applied to outlines. Each variable in a ground filler of the conclusion is in one of a premise. */
export interface Step {
  readonly rule: Rule;
  /** Those of the rule, and then the hypothesis that it takes from its context, if it takes one. */
  readonly premises: readonly Filled[];
  readonly conclusion: Filled;
}

/** Thrown where the analysis cannot follow the engine. */
export class Obstacle extends Error {
  constructor(
    readonly kind: "context" | "size",
    readonly rule?: Rule,
    readonly term: Term = NONE,
  ) {
    super(kind);
  }
}

/** Beyond these, what has variables becomes a hole, so that there are only finitely many outlines. */
const MAX_DEPTH = 24;
const MAX_NESTED_SHAPES = 6;
const MAX_STEPS = 100_000;

/**
 * Runs a first-order program on outlines, without subsumption. Whatever saturation derives has one of the outlines
 * found, and follows by one of the steps found. Only ground terms are forgotten, so unification stays exact:
 *
 *     ?disj In ('or ; Rest) <- ?disj In Out          takes  ?disj □ □  to  ?disj □ (□ ; Rest)
 *
 * All parameters become one constant. Hypotheses are facts of predicates of their own, and must be ground.
 */
export class Outlines {
  readonly steps: Step[] = [];
  readonly all: Outline[] = [];
  private readonly byKey = new Map<string, Outline>();
  private readonly nested = new Map<Sym, Outline[]>();
  private readonly hypothesisHeads = new Map<Sym, Sym>();
  private readonly parameter: Term;
  private readonly unifier: Unifier;
  private readonly merged = new Map<Term, Term>();
  private attempts = 0;

  constructor(
    private readonly terms: Terms,
    program: Program,
  ) {
    this.unifier = new Unifier(terms);
    // Principle terms are told by their flags, so this has to count as a parameter.
    this.parameter = terms.parameter(0);
    for (const [family, { arity }] of program.units) {
      const holes = Array.from({ length: arity }, (_, i) => ({ variable: i, ground: true, argument: i }));
      const args = holes.map(({ variable }) => terms.variable(variable));
      this.intern({ atom: terms.app(family, args), variables: arity, holes });
    }
    const readers = new Map<Sym, { rule: Rule; body: Term[]; at: number }[]>();
    for (const rule of program.rules) {
      const body = rule.premises.map(({ atom }) => this.merge(atom));
      if (rule.assumes !== NONE && !rule.open) body.push(this.asHypothesis(this.merge(rule.assumes)));
      if (body.length === 0) this.join(rule, body, []);
      for (const [at, atom] of body.entries()) append(readers, terms.head(atom), { rule, body, at });
    }
    const seen = new Map<Sym, Outline[]>();
    for (const outline of this.all) {
      append(seen, terms.head(outline.atom), outline);
      for (const { rule, body, at } of readers.get(terms.head(outline.atom)) ?? []) {
        const choices = body.map((atom, i) =>
          i === at ? [outline] : (seen.get(terms.head(atom)) ?? []).filter((other) => i > at || other !== outline),
        );
        if (choices.every((some) => some.length > 0)) this.join(rule, body, choices);
      }
    }
  }

  private join(rule: Rule, body: readonly Term[], choices: readonly Outline[][]): void {
    const { unifier } = this;
    unifier.undo(0);
    const frame = unifier.allocate(rule.clause.names.length);
    const extend = (chosen: readonly { outline: Outline; frame: number }[]): void => {
      const at = chosen.length;
      if (at === body.length) {
        const premises = chosen.map(({ outline, frame }) => ({
          outline,
          fillers: outline.holes.map(({ variable }) => unifier.resolve(this.terms.variable(variable), frame)),
        }));
        this.conclude(rule, frame, premises);
        return;
      }
      for (const outline of choices[at]) {
        if (++this.attempts > 10 * MAX_STEPS || this.steps.length > MAX_STEPS) throw new Obstacle("size");
        const mark = unifier.mark();
        const own = unifier.allocate(outline.variables);
        if (unifier.unify(body[at], frame, outline.atom, own)) extend([...chosen, { outline, frame: own }]);
        unifier.undo(mark);
      }
    };
    extend([]);
  }

  private conclude(rule: Rule, frame: number, premises: readonly Filled[]): void {
    const { terms } = this;
    const ground = new Set<number>();
    const unknown = new Set<number>();
    for (const { outline, fillers } of premises) {
      for (const [i, hole] of outline.holes.entries()) {
        if (hole.ground && terms.parameters(fillers[i]) > 0) return;
        variablesOf(terms, fillers[i], hole.ground ? ground : unknown);
      }
    }
    const instance = (term: Term): Term => this.unifier.resolve(this.merge(term), frame);
    const isGround = (term: Term): boolean => terms.parameters(term) === 0 && isKnown(terms, term, ground);
    const added = [...rule.conclusion.hypotheses, ...(rule.assumes !== NONE && rule.open ? [rule.assumes] : [])];
    for (const hypothesis of [...added, ...rule.premises.flatMap(({ hypotheses }) => hypotheses)]) {
      if (!isGround(instance(hypothesis))) throw new Obstacle("context", rule, hypothesis);
    }
    for (const atom of [rule.conclusion.atom, ...added.map((one) => this.asHypothesis(one))]) {
      this.steps.push({ rule, premises, conclusion: this.abstract(instance(atom), ground, new Set(unknown)) });
    }
  }

  /** The outline of `atom`, given which of its variables are ground and which may be anything. */
  private abstract(atom: Term, ground: ReadonlySet<number>, unknown: Set<number>): Filled {
    const { terms } = this;
    const exact = this.outline(atom, ground, unknown);
    const hasRoom = (this.nested.get(terms.head(atom))?.length ?? 0) < MAX_NESTED_SHAPES;
    if (exact && (hasRoom || isFlat(terms, exact.outline) || this.byKey.has(keyOf(exact.outline)))) {
      return { ...exact, outline: this.intern(exact.outline) };
    }
    const fillers = terms.args(atom);
    const holes = fillers.map((arg, i) => ({
      variable: i,
      ground: this.contents(arg, ground, unknown, new Map()) === GROUND,
      argument: i,
    }));
    const args = holes.map(({ variable }) => terms.variable(variable));
    return {
      outline: this.intern({ atom: terms.app(terms.head(atom), args), variables: args.length, holes }),
      fillers,
    };
  }

  /** Makes a hole of each greatest part that has no parameter or free variable; nothing if too much is left. */
  private outline(atom: Term, ground: ReadonlySet<number>, unknown: ReadonlySet<number>): Filled | undefined {
    const { terms } = this;
    const holes: Hole[] = [];
    const fillers: Term[] = [];
    const free = new Map<Term, Term>();
    const known = new Map<Term, number>();
    let budget = terms.arity(atom) + MAX_DEPTH * MAX_DEPTH;
    const visit = (term: Term, argument: number, depth: number): Term => {
      const contents = this.contents(term, ground, unknown, known);
      const next = holes.length + free.size;
      if (depth > MAX_DEPTH) budget = 0;
      if (--budget < 0) return term;
      if (contents !== EXACT) {
        holes.push({ variable: next, ground: contents === GROUND, argument });
        fillers.push(term);
        return terms.variable(next);
      }
      if (isVariable(terms, term)) return free.get(term) ?? (free.set(term, terms.variable(next)).get(term) as Term);
      const args = terms.args(term).map((arg) => visit(arg, argument, depth + 1));
      return terms.app(terms.head(term), args);
    };
    const args = terms.args(atom).map((arg, argument) => visit(arg, argument, 0));
    if (budget < 0) return undefined;
    return {
      outline: { atom: terms.app(terms.head(atom), args), variables: holes.length + free.size, holes },
      fillers,
    };
  }

  private contents(
    root: Term,
    ground: ReadonlySet<number>,
    unknown: ReadonlySet<number>,
    known: Map<Term, number>,
  ): number {
    const { terms } = this;
    const classify = (term: Term, below: number[]): number => {
      if (terms.parameters(term) > 0) return EXACT;
      if (!isVariable(terms, term)) return below.reduce((most, one) => Math.max(most, one), GROUND);
      const variable = indexOf(terms.head(term));
      return ground.has(variable) ? GROUND : unknown.has(variable) ? ANY : EXACT;
    };
    return fold(root, (term) => (terms.has(term, VARIABLES) ? terms.args(term) : []), classify, known);
  }

  private intern(outline: Outline): Outline {
    const known = this.byKey.get(keyOf(outline));
    if (known) return known;
    this.byKey.set(keyOf(outline), outline);
    if (!isFlat(this.terms, outline)) append(this.nested, this.terms.head(outline.atom), outline);
    this.all.push(outline);
    return outline;
  }

  /** With one parameter for all, which can only let more terms unify. */
  private merge(root: Term): Term {
    const { terms } = this;
    const rebuild = (term: Term, args: Term[]): Term => {
      if (kindOf(terms.head(term)) === PARAMETER) return this.parameter;
      return args.length > 0 ? terms.app(terms.head(term), args) : term;
    };
    return fold(root, (term) => (terms.parameters(term) > 0 ? terms.args(term) : []), rebuild, this.merged);
  }

  private asHypothesis(atom: Term): Term {
    const { terms, hypothesisHeads } = this;
    const head = hypothesisHeads.get(terms.head(atom)) ?? terms.freshLocal();
    hypothesisHeads.set(terms.head(atom), head);
    return terms.app(head, terms.args(atom));
  }
}

/** What a term holds, each including those before it: ground parts, unknown ones, and parts that an outline spells out. */
const GROUND = 0;
const ANY = 1;
const EXACT = 2;

function isFlat(terms: Terms, { atom }: Outline): boolean {
  return terms.depth(atom) <= 2;
}

function keyOf({ atom, holes }: Outline): string {
  return `${atom} ${holes.map(({ variable, ground }) => (ground ? variable : ~variable))}`;
}
