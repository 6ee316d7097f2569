import { answerTo } from "../../backward/scope.js";
import { renameParameters } from "../../terms/binders.js";
import { parametersOf } from "../../terms/inspect.js";
import { TUPLE } from "../../terms/symbol.js";
import { PARAMETERS, type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import { Unifier } from "../../terms/unify.js";
import type { Program } from "../program.js";
import { Entries, type Entry, LAX, STRICT, UNRESTRICTED } from "./context.js";
import { Plans } from "./plan.js";
import type { Demand, Frozen, Opened, Prefix, Progress, Question } from "./sequents.js";
import { type Usage, Usages } from "./usage.js";

/** What all the parts of one saturation share. */
export class Vocabulary {
  readonly terms: Terms;
  readonly plans: Plans;
  readonly entries: Entries;
  readonly usages: Usages;
  readonly nothing: Frozen;

  constructor(readonly program: Program) {
    const { terms } = program;
    this.terms = terms;
    this.plans = new Plans(program);
    this.entries = new Entries(terms);
    this.usages = new Usages(terms);
    this.nothing = { term: terms.app(TUPLE, []), variables: 0, levels: undefined };
  }
}

/** A branch as a question, with the way back from the question's names to those of the rule that asks it. */
export interface Posed {
  readonly question: Question;
  /** The context of the question, in the asker's names. */
  readonly context: readonly Entry[];
  /** The cell of each variable of the question, and the parameter for each of its own. */
  readonly cells: readonly number[];
  readonly parameters: readonly number[];
  /** The level within the branch. */
  readonly level: number;
  /** The owner's hypotheses as they now stand, and those that the branch makes. */
  readonly formulas: readonly Term[];
  readonly made: readonly Term[];
  /** Whether the owner's strict resources are passed on as strict. */
  readonly isLast: boolean;
  /** The resources that the branch makes and that its atom could not use. Only slack can account for them. */
  readonly useless: readonly Term[];
}

const NO_NUMBERS: readonly number[] = [];

/** Takes sequents out of the store and into a substitution, one demand at a time, and back. */
export class Workbench {
  readonly unifier: Unifier;
  private current: Opened | undefined;

  constructor(readonly vocabulary: Vocabulary) {
    this.unifier = new Unifier(vocabulary.terms);
  }

  get opened(): Opened {
    return this.current as Opened;
  }

  /** Forgets all bindings, and gives the variables of `demand` the first cells. */
  open(demand: Demand): Opened {
    const { terms, entries, program } = this.vocabulary;
    const { term, variables, level, levels } = demand.question;
    this.unifier.undo(0);
    this.unifier.allocate(variables, level, levels);
    if (this.current?.demand !== demand) {
      const context = terms.args(term) as Entry[];
      const atom = context.pop() as Term;
      const formulas = context.map((entry) => entries.formula(entry));
      const open: number[] = [];
      for (let place = 0; variables > 0 && place < formulas.length; place++)
        if (terms.has(formulas[place], VARIABLES)) open.push(place);
      const hasOpenAtoms = open.some((place) => !program.hypotheses.has(terms.head(formulas[place])));
      this.current = { demand, atom, context, formulas, open, hasOpenAtoms };
    }
    return this.current;
  }

  /** The values of the demand's variables, and of the `cells` of `frame`. */
  freeze(frame: number, cells: readonly number[]): Frozen {
    const { unifier } = this;
    const { terms, nothing } = this.vocabulary;
    const { variables, level } = this.opened.demand.question;
    if (variables + cells.length + unifier.constraints.length === 0) return nothing;
    const values: Term[] = [];
    for (let cell = 0; cell < variables; cell++) values.push(terms.variable(cell));
    for (const cell of cells) values.push(terms.variable(frame + cell));
    const term = answerTo(unifier, values, level);
    return { term, variables: unifier.variables, levels: unifier.numberedLevels(level) };
  }

  /** The reverse. It gives the frame of the prefix's rule. */
  thaw({ owner, rule, premise, values }: Prefix): number {
    const { unifier } = this;
    const { variables, level } = owner.question;
    this.open(owner);
    const frame = unifier.allocate(rule.names.length, level);
    const own = unifier.allocate(values.variables, level, values.levels);
    const live = rule.live[premise];
    const parts = unifier.terms.args(values.term);
    const constraints = parts.splice(variables + live.length);
    for (const [at, value] of parts.entries())
      unifier.assign(at < variables ? at : frame + live[at - variables], value, own);
    if (constraints.length > 0) unifier.setConstraints(constraints.map((equation) => unifier.resolve(equation, own)));
    return frame;
  }

  /** The demand's hypotheses under the substitution. It is the same list if that leaves them as they were. */
  formulas(): readonly Term[] {
    const { formulas, open } = this.opened;
    let resolved: Term[] | undefined;
    for (const place of open) {
      const formula = this.unifier.resolve(formulas[place], 0);
      if (formula === formulas[place]) continue;
      resolved ??= [...formulas];
      resolved[place] = formula;
    }
    return resolved ?? formulas;
  }

  /** The magic rule: from the progress of a rule to the demand for its next branch. */
  pose({ rule, premise, branch, before }: Progress, frame: number): Posed {
    const { unifier, opened } = this;
    const { terms, entries, usages, plans } = this.vocabulary;
    const { isLinear, branches } = rule.premises[premise];
    const { binders, atom } = branches[branch];
    const family = terms.head(atom);
    const isRecursive = family === terms.head(opened.atom);
    const isLast = premise === rule.last && !usages.hasSlack(before);
    const formulas = this.formulas();
    const keepsOrder = isLast && formulas === opened.formulas;
    const context: Entry[] = [];
    for (let place = 0; place < formulas.length; place++) {
      const entry = opened.context[place];
      const used = usages.count(before, place);
      if (keepsOrder && isRecursive && used === 0) {
        context.push(entry);
        continue;
      }
      const formula = formulas[place];
      const offered = entries.offer(entry);
      if (offered !== UNRESTRICTED && (!isLinear || used === entries.copies(entry))) continue;
      if (!isRecursive && !plans.isRelevant(terms.head(formula), offered !== UNRESTRICTED, family)) continue;
      const offer = offered === STRICT && !isLast ? LAX : offered;
      const isSame = offer === offered && used === 0 && formula === opened.formulas[place];
      entries.insert(context, isSame ? entry : entries.of(formula, offer, entries.copies(entry) - used));
    }
    let { level } = opened.demand.question;
    const made: Term[] = [];
    const useless: Term[] = [];
    for (const { hypothesis, isLinear, cell } of binders) {
      if (cell >= 0) unifier.assign(frame + cell, terms.parameter(level++), 0);
      const formula = unifier.resolve(hypothesis, frame);
      made.push(formula);
      if (plans.isRelevant(terms.head(formula), isLinear, family)) {
        entries.insert(context, entries.of(formula, isLinear ? STRICT : UNRESTRICTED, 1));
      } else if (isLinear) useless.push(formula);
    }
    const { question, cells, parameters } = this.named(context, unifier.resolve(atom, frame));
    return { question, context, cells, parameters, level, formulas, made, isLast, useless };
  }

  /** Numbers the variables of a question from 0, and its parameters too, so that a name that is gone leaves no gap. */
  private named(context: readonly Entry[], atom: Term): Pick<Posed, "question" | "cells" | "parameters"> {
    const { unifier } = this;
    const { terms } = unifier;
    unifier.startNumbering();
    for (let place = 0; place <= context.length; place++) {
      const part = place < context.length ? context[place] : atom;
      terms.push(terms.has(part, VARIABLES) ? unifier.renumber(part, 0) : part);
    }
    const whole = terms.build(TUPLE, context.length + 1);
    const { variables } = unifier;
    const cells = variables > 0 ? unifier.numbered : NO_NUMBERS;
    if (!terms.has(whole, PARAMETERS))
      return { question: { term: whole, variables, level: 0, levels: undefined }, cells, parameters: NO_NUMBERS };
    const parameters = [...parametersOf(terms, whole)].sort((a, b) => a - b);
    const level = parameters.length;
    const places = new Map(parameters.map((parameter, place) => [parameter, place]));
    const term =
      parameters[level - 1] === level - 1 ? whole : renameParameters(terms, whole, (one) => places.get(one) as number);
    const levels = cells.map((cell) => parameters.findLastIndex((parameter) => parameter < unifier.levels[cell]) + 1);
    return {
      question: { term, variables, level, levels: levels.some((own) => own < level) ? levels : undefined },
      cells,
      parameters,
    };
  }

  /** Adds to `counts` so many copies of a resource, the strict ones first. */
  take(counts: number[], formulas: readonly Term[], formula: Term, copies: number): void {
    const { entries } = this.vocabulary;
    const { context } = this.opened;
    let wanted = copies;
    for (const offer of [STRICT, LAX]) {
      for (let place = formulas.indexOf(formula); place >= 0; place = formulas.indexOf(formula, place + 1)) {
        if (entries.offer(context[place]) !== offer) continue;
        const taken = Math.min(wanted, entries.copies(context[place]) - counts[place]);
        counts[place] += taken;
        wanted -= taken;
      }
    }
  }

  /** Unification may have made two resources copies of each other. Then it no longer matters which was used. */
  normal(usage: Usage): Usage {
    const { usages } = this.vocabulary;
    if (this.opened.open.length === 0) return usage;
    const formulas = this.formulas();
    const hasCopy = (place: number): boolean =>
      formulas.indexOf(formulas[place]) !== formulas.lastIndexOf(formulas[place]);
    if (formulas === this.opened.formulas || !this.opened.open.some(hasCopy)) return usage;
    const counts = formulas.map(() => 0);
    for (const [place, count] of usages.counts(usage).entries())
      if (count > 0) this.take(counts, formulas, formulas[place], count);
    return usages.of(counts, usages.hasSlack(usage));
  }
}
