import { closedConstraints } from "../../backward/scope.js";
import type { Pausable } from "../../saturate/joins/join.js";
import { renameParameters, substitute } from "../../terms/binders.js";
import { Matcher } from "../../terms/match.js";
import { type Term, VARIABLES } from "../../terms/terms.js";
import { SIGNATURE } from "../code.js";
import { type Entry, LAX, STRICT, UNRESTRICTED } from "./context.js";
import type { Plan } from "./plan.js";
import type { Demand, Fact, Frozen, Prefix, Progress, Question, Trace } from "./sequents.js";
import type { Usage } from "./usage.js";
import { type Posed, type Vocabulary, Workbench } from "./workbench.js";

const NO_RULES: readonly Plan[] = [];

/** Why a rule went no further. The terms are resolved. */
export type Obstacle =
  | {
      readonly kind: "missing";
      readonly atom: Term;
      readonly context: readonly Entry[];
      /** Whether there is such a resource, but the premise is unrestricted. */
      readonly isHidden: boolean;
    }
  | { readonly kind: "left-over" | "unshared"; readonly resources: readonly Term[] };

/** Where the results of inference go. */
export interface Sink {
  /** Counts an attempt, and says whether to pause. */
  charge(): boolean;
  wait(progress: Progress, values: Frozen, question: Question): void;
  conclude(owner: Demand, values: Frozen, usage: Usage, trace: Trace): void;
  /** For one who wants to know, no rule is passed over for lack of a resource. An atomic hypothesis has no `at`. */
  stuck?(at: Progress | undefined, obstacle: Obstacle): void;
}

/**
 * The rules of the calculus. Each is guarded by a demand `Γ; Δ ⊢? P`, and `U` is a multiset within `Δ`.
 *
 *     axiom    Γ; P ⊢ P, if P is in Δ, and Γ; · ⊢ P, if it is in Γ
 *     ⊗        U₁ ⊢ C and U₂ ⊢ G give U₁ + U₂ ⊢ C ⊗ G, with slack if either has it; G is asked with Δ − U₁
 *     ⊗ !      U ⊢ C and · ⊢ G give U ⊢ C ⊗ !G; G is asked with no resource
 *     &        U₁ ⊢ G₁ and U₂ ⊢ G₂ give the least usage that both subsume
 *     ⊤        · ⊢ ⊤, with slack
 *     ⊸        U, D ⊢ G gives U ⊢ D ⊸ G; G is asked with D as a strict resource
 */
export class Inference {
  readonly bench: Workbench;
  private readonly matcher: Matcher;
  /** By the number of a rule, the trace with which it last started. */
  private readonly traces: (Extract<Trace, { place: number }> | undefined)[] = [];

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly sink: Sink,
  ) {
    this.bench = new Workbench(vocabulary);
    this.matcher = new Matcher(vocabulary.terms, false);
  }

  /** Focuses on each hypothesis and each rule that may conclude a demand. */
  *apply(owner: Demand): Pausable {
    const { bench, sink } = this;
    const { unifier } = bench;
    const { terms, plans, usages } = this.vocabulary;
    const { atom, formulas, hasOpenAtoms } = bench.open(owner);
    const mark = unifier.mark();
    for (let place = 0; place < formulas.length; place++) {
      const head = terms.head(formulas[place]);
      if (head === terms.head(atom)) {
        const usage = this.axiom(atom, place, usages.none);
        if (usage) this.conclude(bench.normal(usage), { rule: undefined, place, earlier: undefined }, undefined);
        unifier.undo(mark);
        if (sink.charge()) yield;
      } else {
        for (const rule of plans.ofLabel(head) ?? NO_RULES) {
          const start = this.start(rule, place);
          if (start) yield* this.focus(start, place);
        }
      }
    }
    for (const rule of plans.candidates(atom, sink.stuck || hasOpenAtoms ? undefined : formulas)) {
      const start = this.start(rule, SIGNATURE);
      if (start) yield* this.focus(start, SIGNATURE);
    }
  }

  /** The outset of a rule, with its toll paid if there is just one way to pay it. Nothing if it cannot apply. */
  private start(rule: Plan, place: number): Progress | undefined {
    const { terms, entries, usages } = this.vocabulary;
    const { demand: owner, atom, context, formulas, hasOpenAtoms } = this.bench.opened;
    terms.effort++;
    if (owner.isFinished || terms.head(rule.head) !== terms.head(atom)) return undefined;
    const { atoms, copies } = rule.toll;
    let isPaid = atoms.length > 0 && !hasOpenAtoms && !this.sink.stuck;
    for (let i = 0; isPaid && i < copies.length; i++) {
      const at = formulas.indexOf(copies[i][0]);
      if (at < 0) return undefined;
      isPaid = formulas[at + 1] !== formulas[at] && entries.offer(context[at]) !== UNRESTRICTED;
      if (isPaid && entries.copies(context[at]) < copies[i][1]) return undefined;
    }
    let before: Usage | undefined = usages.none;
    if (isPaid) {
      const counts = usages.counts(before, formulas.length);
      for (const [resource, count] of copies) counts[formulas.indexOf(resource)] = count;
      before = usages.of(counts, false);
    }
    if (place !== SIGNATURE) before = this.using(before, place);
    // Most prefixes of a net have just this trace, and there may be millions.
    const known = this.traces[rule.number];
    const trace =
      known?.place === place && known.isPaid === isPaid ? known : { rule, place, isPaid, earlier: undefined };
    this.traces[rule.number] = trace;
    return before && { owner, rule, premise: isPaid ? atoms.length : 0, branch: 0, before, agreed: undefined, trace };
  }

  private *focus(start: Progress, place: number): Pausable {
    const { unifier, opened } = this.bench;
    const { owner, rule } = start;
    const mark = unifier.mark();
    const frame = unifier.allocate(rule.names.length, owner.question.level);
    if (place !== SIGNATURE) {
      for (const [cell, value] of unifier.terms.args(opened.formulas[place]).entries())
        unifier.assign(frame + cell, value, 0);
    }
    if (unifier.unify(rule.head, frame, opened.atom, 0)) yield* this.proceed(start, frame);
    unifier.undo(mark);
    if (this.sink.charge()) yield;
  }

  /** Puts a fact into the branch at which a prefix waits. */
  *resume(prefix: Prefix, fact: Fact): Pausable {
    const { bench, sink } = this;
    const frame = bench.thaw(prefix);
    const posed = bench.pose(prefix, frame);
    if (this.fits(posed, fact)) {
      const hasSlack = this.vocabulary.usages.hasSlack(fact.usage);
      if (posed.useless.length > 0 && !hasSlack) sink.stuck?.(prefix, { kind: "left-over", resources: posed.useless });
      else {
        const next = this.past(prefix, this.usageAfter(prefix, posed, fact), { prefix, fact, earlier: prefix.trace });
        if (next) yield* this.proceed(next, frame);
      }
    }
    if (sink.charge()) yield;
  }

  private *proceed(at: Progress, frame: number): Pausable {
    const { bench, sink } = this;
    const { unifier } = bench;
    const { plans, usages } = this.vocabulary;
    const { rule, before, trace } = at;
    if (at.premise === rule.premises.length) return this.conclude(before, trace, at);
    const { branches } = rule.premises[at.premise];
    if (branches.length === 0)
      return yield* this.proceed(this.past(at, usages.withSlack(before, true), trace) as Progress, frame);
    const branch = branches[at.branch];
    if (plans.isLookup(branch)) yield* this.lookUp(at, frame, unifier.resolve(branch.atom, frame));
    else sink.wait(at, bench.freeze(frame, rule.live[at.premise]), bench.pose(at, frame).question);
  }

  /** Goes on from each atomic hypothesis and each unit clause that proves the atom of a branch. */
  private *lookUp(at: Progress, frame: number, atom: Term): Pausable {
    const { bench, sink } = this;
    const { unifier } = bench;
    const { plans, usages } = this.vocabulary;
    const { before, trace } = at;
    const { isLinear } = at.rule.premises[at.premise];
    const { context, formulas } = bench.opened;
    const mark = unifier.mark();
    let isFound = false;
    for (let place = 0; place < formulas.length; place++) {
      if (!this.mayFit(formulas[place], atom)) continue;
      if (!isLinear && this.vocabulary.entries.offer(context[place]) !== UNRESTRICTED) continue;
      const usage = this.axiom(atom, place, before);
      const next = usage && this.past(at, usage, { rule: undefined, place, earlier: trace });
      if (next) yield* this.proceed(next, frame);
      isFound ||= usage !== undefined;
      unifier.undo(mark);
      if (sink.charge()) yield;
    }
    for (const unit of plans.candidates(atom)) {
      if (unifier.unify(unit.head, unifier.allocate(unit.names.length, at.owner.question.level), atom, 0)) {
        const next = this.past(at, usages.withSlack(before, false), { rule: unit, place: SIGNATURE, earlier: trace });
        if (next) yield* this.proceed(next, frame);
        isFound = true;
      }
      unifier.undo(mark);
      if (sink.charge()) yield;
    }
    if (isFound || !sink.stuck) return;
    const isHidden = !isLinear && formulas.some((formula) => this.unifies(formula, atom));
    sink.stuck(at, { kind: "missing", atom, context: bench.pose(at, frame).context, isHidden });
  }

  private unifies(formula: Term, atom: Term): boolean {
    const { unifier } = this.bench;
    const mark = unifier.mark();
    const holds = unifier.unify(formula, 0, atom, 0);
    unifier.undo(mark);
    return holds;
  }

  private mayFit(formula: Term, atom: Term): boolean {
    const { terms } = this.vocabulary;
    if (formula === atom) return true;
    return (terms.has(formula, VARIABLES) || terms.has(atom, VARIABLES)) && terms.head(formula) === terms.head(atom);
  }

  /** Proves `atom` by the atomic hypothesis at `place`, and gives the usage after that. It may leave bindings. */
  private axiom(atom: Term, place: number, before: Usage): Usage | undefined {
    const { unifier, opened } = this.bench;
    return unifier.unify(opened.formulas[place], 0, atom, 0) ? this.using(before, place) : undefined;
  }

  /** The usage with one more use of a hypothesis. Nothing if no copy is left, or if a strict copy would do as well. */
  private using(before: Usage, place: number): Usage | undefined {
    const { entries, usages } = this.vocabulary;
    const { context, formulas } = this.bench.opened;
    const offer = entries.offer(context[place]);
    if (offer === UNRESTRICTED) return usages.withSlack(before, false);
    const isLeft = (at: number): boolean => usages.count(before, at) < entries.copies(context[at]);
    const twin = place - 1;
    const defers =
      offer === LAX && formulas[twin] === formulas[place] && entries.offer(context[twin]) === STRICT && isLeft(twin);
    return isLeft(place) && !defers ? usages.plus(before, place) : undefined;
  }

  /** Unifies a fact with the question that was asked, of which the fact's demand may be a generalisation. */
  private fits({ question, cells, parameters, level }: Posed, { owner, values }: Fact): boolean {
    const { matcher } = this;
    const { unifier, opened } = this.bench;
    const { terms } = unifier;
    const asked = (variable: number): Term => terms.variable(cells[variable]);
    const isVariant = owner.question.term === question.term;
    matcher.undo(0);
    if (!isVariant) matcher.match(owner.question.term, question.term);
    const frame = unifier.allocate(
      values.variables,
      level,
      values.levels?.map((own) => parameters[own] ?? level),
    );
    const parts = terms.args(renameParameters(terms, values.term, (parameter) => parameters[parameter]));
    const fits = parts.every((part, at) =>
      at < owner.question.variables
        ? unifier.unify(isVariant ? asked(at) : substitute(terms, matcher.value(at), asked), 0, part, frame)
        : unifier.unify(terms.arg(part, 0), frame, terms.arg(part, 1), frame),
    );
    if (fits && unifier.constraints.length > 0)
      unifier.setConstraints(closedConstraints(unifier, opened.demand.question.level));
    return fits;
  }

  /** What the rule has used once it has used the fact, and whether the fact has slack. */
  private usageAfter({ rule, premise, branch, before }: Prefix, posed: Posed, { usage }: Fact): Usage {
    const { bench } = this;
    const { terms, entries, usages, plans } = this.vocabulary;
    const { context } = bench.opened;
    const family = terms.head(rule.premises[premise].branches[branch].atom);
    const counts = usages.counts(before, context.length);
    for (let place = 0; posed.isLast && place < context.length; place++) {
      const isPassed =
        entries.offer(context[place]) === STRICT && plans.isRelevant(terms.head(posed.formulas[place]), true, family);
      if (isPassed) counts[place] = entries.copies(context[place]);
    }
    for (const [place, count] of usages.counts(usage).entries()) {
      if (count > 0) bench.take(counts, posed.formulas, entries.formula(posed.context[place]), count);
    }
    return usages.of(counts, usages.hasSlack(usage));
  }

  /** The progress past a branch. `usage` has all that the rule has used with that branch, and the branch's own slack. */
  private past(at: Progress, usage: Usage, trace: Trace): Progress | undefined {
    const { bench } = this;
    const { usages } = this.vocabulary;
    const { owner, rule, premise, branch, before } = at;
    const { isLinear, branches } = rule.premises[premise];
    let agreed = before;
    if (isLinear) {
      const own = bench.normal(usage);
      const earlier = at.agreed && bench.normal(at.agreed);
      const common = earlier ? usages.meet(earlier, own) : own;
      if (!common) {
        const surplus = (one: Usage, other: Usage, place: number): number =>
          usages.hasSlack(other) ? 0 : usages.count(one, place) - usages.count(other, place);
        this.report(at, "unshared", (place) =>
          Math.max(surplus(own, earlier as Usage, place), surplus(earlier as Usage, own, place)),
        );
        return undefined;
      }
      agreed = common;
    }
    if (branch + 1 < branches.length) return { owner, rule, premise, branch: branch + 1, before, agreed, trace };
    const after = usages.hasSlack(before) ? usages.withSlack(agreed, true) : agreed;
    return { owner, rule, premise: premise + 1, branch: 0, before: after, agreed: undefined, trace };
  }

  private conclude(used: Usage, trace: Trace, at: Progress | undefined): void {
    const { bench } = this;
    const { entries, usages } = this.vocabulary;
    const { demand, context } = bench.opened;
    const usage = bench.normal(used);
    const isStrict = (place: number): boolean => entries.offer(context[place]) === STRICT;
    const left = (place: number): number =>
      isStrict(place) ? entries.copies(context[place]) - usages.count(usage, place) : 0;
    const hasSlack = usages.hasSlack(usage);
    if (hasSlack || context.every((_, place) => left(place) === 0)) {
      const lax = usages.counts(usage).map((count, place) => (isStrict(place) ? 0 : count));
      this.sink.conclude(demand, bench.freeze(0, []), usages.of(lax, hasSlack), trace);
    } else this.report(at, "left-over", left);
  }

  private report(at: Progress | undefined, kind: "left-over" | "unshared", copies: (place: number) => number): void {
    const { bench, sink } = this;
    sink.stuck?.(at, {
      kind,
      resources: bench.formulas().flatMap((formula, place) => Array(Math.max(0, copies(place))).fill(formula)),
    });
  }
}
