import type { FailedRule, Failure } from "../../saturate/evidence/why-not.js";
import type { Pausable } from "../../saturate/joins/join.js";
import type { Term } from "../../terms/terms.js";
import { Listing } from "../listing.js";
import { type Entry, UNRESTRICTED } from "./context.js";
import { Inference, type Obstacle } from "./inference.js";
import type { Plan } from "./plan.js";
import type { LinearSaturation } from "./saturation.js";
import type { Demand, Prefix, Progress } from "./sequents.js";

const MAX_LINES = 24;
const MAX_DEPTH = 8;
const MAX_RULES = 8;
const MAX_INSTANCES = 3;
/** A bound on the attempts that are made again for one demand. */
const MAX_ATTEMPTS = 50_000;

type Missing = Extract<Obstacle, { kind: "missing" }>;

/** Where a rule stopped: at an obstacle, at a demand with no fact, or at one whose facts do not fit. */
interface Stop {
  /** From 0, with a fraction for its branch. It is past the last one if resources were left at the end. */
  readonly premise: number;
  readonly obstacle?: Obstacle;
  readonly callee?: Demand;
}

/** Explains why a finished saturation has no answer. */
export function whyNot(saturation: LinearSaturation): Failure {
  return new Explainer(saturation).whole();
}

class Explainer {
  private readonly listing: Listing;
  private readonly seen = new Set<Demand>();
  /** Goals whose rules are yet to be filled in. They are taken level by level, so that the tree is cut evenly. */
  private readonly pending: { demand: Demand; depth: number; failure: Failure }[] = [];
  private readonly numbers = new Map<Term, number>();
  private lines = 0;

  constructor(private readonly saturation: LinearSaturation) {
    this.listing = new Listing(saturation.vocabulary.program, "source");
  }

  whole(): Failure {
    const { root, vocabulary } = this.saturation;
    const { program } = vocabulary;
    const [stops] = this.stopsOf(root).values();
    const failure: Failure = stops.every(({ obstacle }) => !obstacle || obstacle.kind === "missing")
      ? this.failureAt(stops[0], 0)
      : {
          goal: this.listing.goal(program.query.premises[0], program.query),
          context: [],
          reason: "rules",
          rules: [this.failedRule("its proof", 0, stops, 0)],
        };
    // The list grows as it is visited.
    for (const { demand, depth, failure } of this.pending)
      if (this.lines < MAX_LINES) Object.assign(failure, this.rulesFor(demand, depth));
    return failure;
  }

  /** Those that came furthest come first. Below the top, they crowd out those that lacked their first premise. */
  private rulesFor(demand: Demand, depth: number): Partial<Failure> {
    const { terms, entries, plans } = this.saturation.vocabulary;
    const context = terms.args(demand.question.term) as Entry[];
    const atom = context.pop() as Term;
    const reached = ([{ premise, obstacle }]: readonly Stop[]): number =>
      premise + (obstacle?.kind === "missing" ? 0 : 0.5);
    const all = [...this.stopsOf(demand)].sort(([, one], [, other]) => reached(other) - reached(one));
    const started = depth > 0 ? all.filter(([, stops]) => reached(stops) > 0) : [];
    const shown = (started.length > 0 ? started : all).slice(0, Math.min(MAX_RULES, MAX_LINES - this.lines));
    const nameOf = (rule: Plan | undefined): string => {
      const formula = context
        .map((entry) => entries.formula(entry))
        .find((one) => rule && plans.ofLabel(terms.head(one))?.includes(rule));
      return rule?.constant?.name ?? (formula ? this.hypothesis(formula) : "its hypothesis");
    };
    const rules = shown.map(([rule, stops]) =>
      this.failedRule(nameOf(rule), rule?.premises.length ?? 0, stops, depth + 1),
    );
    const otherRules = all.length - shown.length;
    return { reason: all.length > 0 ? "rules" : this.lack(atom), rules, ...(otherRules > 0 && { otherRules }) };
  }

  private failedRule(rule: string, premises: number, stops: readonly Stop[], depth: number): FailedRule {
    const place = { rule, premise: Math.min(Math.floor(stops[0].premise) + 1, premises), premises };
    const misuses = stops.flatMap(({ obstacle }) => (obstacle && obstacle.kind !== "missing" ? [obstacle] : []));
    if (misuses.length > 0) {
      const { kind, resources } = misuses.reduce((best, one) =>
        one.resources.length < best.resources.length ? one : best,
      );
      this.lines++;
      return {
        ...place,
        failures: [],
        more: false,
        [kind === "left-over" ? "leftOver" : "unshared"]: this.counted(resources),
      };
    }
    const distinct = [...new Map(stops.map((stop) => [stop.callee ?? (stop.obstacle as Missing).atom, stop])).values()];
    const failures = distinct.slice(0, MAX_INSTANCES).map((stop) => this.failureAt(stop, depth));
    return { ...place, failures, more: distinct.length > failures.length };
  }

  private failureAt({ callee, obstacle }: Stop, depth: number): Failure {
    const { terms } = this.saturation.vocabulary;
    this.lines++;
    if (!callee) {
      const { atom, context, isHidden } = obstacle as Missing;
      return this.failure(atom, context, isHidden ? "hidden" : this.lack(atom));
    }
    const entries = terms.args(callee.question.term) as Entry[];
    const atom = entries.pop() as Term;
    if (callee.facts) return this.failure(atom, entries, "scope");
    if (this.seen.has(callee)) return this.failure(atom, entries, "repeated");
    this.seen.add(callee);
    const failure = this.failure(atom, entries, "elided");
    if (depth < MAX_DEPTH) this.pending.push({ demand: callee, depth, failure });
    return failure;
  }

  /** Why an atom fails that nothing fits. */
  private lack(atom: Term): Failure["reason"] {
    const { terms, program } = this.saturation.vocabulary;
    return program.assumed.has(terms.head(atom)) ? "missing" : "no-rule";
  }

  private failure(atom: Term, context: readonly Entry[], reason: Failure["reason"]): Failure {
    const { listing } = this;
    const { entries } = this.saturation.vocabulary;
    const [unrestricted, resources]: Term[][] = [[], []];
    for (const entry of context) {
      const list = entries.offer(entry) === UNRESTRICTED ? unrestricted : resources;
      for (let copies = entries.copies(entry); copies > 0; copies--) list.push(entries.formula(entry));
    }
    return {
      goal: listing.term(atom),
      context: this.counted(unrestricted),
      resources: this.counted(resources),
      reason,
      rules: [],
    };
  }

  /** `coin`, `3 × coin`. */
  private counted(formulas: readonly Term[]): string[] {
    const counts = new Map<Term, number>();
    for (const formula of formulas) counts.set(formula, (counts.get(formula) ?? 0) + 1);
    return Array.from(counts, ([formula, count]) => ({ count, text: this.hypothesis(formula) }))
      .sort((one, other) => (one.text < other.text ? -1 : 1))
      .map(({ count, text }) => (count > 1 ? `${count} × ${text}` : text));
  }

  /** A compound one is written out once, as `u1 : (r o- p)`, and from then on has its number. */
  private hypothesis(formula: Term): string {
    const { terms, program } = this.saturation.vocabulary;
    const known = this.numbers.get(formula);
    if (known) return `u${known}`;
    const text = this.listing.hypothesis(formula);
    if (!program.hypotheses.has(terms.head(formula))) return text;
    return `u${this.numbers.set(formula, this.numbers.size + 1).size} : ${text}`;
  }

  /** Applies the rules for a demand again, against the finished store, and keeps the furthest stops of each. */
  private stopsOf(demand: Demand): Map<Plan | undefined, Stop[]> {
    const { saturation } = this;
    const furthest = new Map<Plan | undefined, Stop[]>();
    const note = (rule: Plan | undefined, stop: Stop): void => {
      const stops = furthest.get(rule);
      if (!stops || stops[0].premise < stop.premise) furthest.set(rule, [stop]);
      else if (stops[0].premise === stop.premise) stops.push(stop);
    };
    const place = ({ premise, branch, rule }: Progress): number =>
      premise + branch / ((rule.premises[premise]?.branches.length ?? 0) + 1);
    const prefixes: Prefix[] = [];
    let attempts = 0;
    const inference = new Inference(saturation.vocabulary, {
      charge: () => ++attempts > MAX_ATTEMPTS,
      conclude() {},
      wait(progress, values, question) {
        const callee = saturation.demandFor(question);
        if (!callee) return;
        note(progress.rule, { premise: place(progress), callee });
        prefixes.push({ ...progress, kind: "prefix", values, callee, older: undefined });
      },
      stuck(at, obstacle) {
        note(at?.rule, { premise: at ? place(at) : 0, obstacle });
      },
    });
    const ends = (steps: Pausable): boolean => steps.next().done === true;
    if (ends(inference.apply(demand))) {
      // The list grows as it is visited.
      for (const prefix of prefixes)
        if (!(prefix.callee.facts ?? []).every((fact) => fact.isSubsumed || ends(inference.resume(prefix, fact))))
          break;
    }
    return furthest;
  }
}
