import type { Demand, RulePremise } from "../../../rules/rule.js";
import { substitute } from "../../terms/binders.js";
import { indexOf } from "../../terms/symbol.js";
import type { Term } from "../../terms/terms.js";
import type { Application } from "../calculus/application.js";
import { type Asked, Asking } from "../calculus/asking.js";
import { ABSENT } from "../calculus/renaming.js";
import type { Ledger } from "../store/ledger.js";
import type { Guard, Step, Waiter } from "../store/tracked.js";

/** Applies the rule that demands the premise of a step, and has the step wait for the facts. */
export class Posing {
  private readonly asking: Asking;

  constructor(
    private readonly application: Application,
    private readonly ledger: Ledger,
  ) {
    this.asking = new Asking(application.unifier, ledger.hypotheses, ledger.sets);
  }

  /** The step has just been entered. Unless an earlier demand `maySubsume` its own, only a variant will do. */
  pose(step: Step, guard: Guard, maySubsume: boolean): Waiter | undefined {
    const { ledger } = this;
    const { terms } = this.application;
    let asked = this.ask(step, true);
    let source = ledger.demands.sourceFor(asked, maySubsume);
    if (!source && asked.question.equations !== terms.emptySet && ledger.demands.repeats(asked.question, guard.owner)) {
      ledger.counts.generalised++;
      asked = this.ask(step, false);
      source = ledger.demands.sourceFor(asked, maySubsume);
    }
    if (source) ledger.store.tally.forwardSubsumed++;
    source ??= ledger.demand(asked, terms.head(step.premise?.demand as Term), guard.owner, step);
    if (!source) return undefined;
    const { args, places, names, level } = source.view;
    const isPartial = places?.includes(ABSENT) ?? false;
    const waiter = { args, places, names, level, step, guard, source: source.demand, isPartial, isWaiting: true };
    ledger.subscribe(waiter);
    return waiter;
  }

  private ask({ premise, demand: predicate, wanted, isLoose }: Step, keepsEquations: boolean): Asked {
    const { application } = this;
    const { terms, frame } = application;
    const { atom } = premise as RulePremise;
    const { scope } = application;
    const asked = this.asking.ask(
      scope,
      predicate as Demand,
      application.instance(wanted),
      application.local(),
      keepsEquations,
    );
    if (!isLoose) return asked;
    // The demand has a blank for an argument that could grow. The facts still have to fit that argument.
    const blanks = new Map<number, Term>();
    for (const [i, arg] of terms.args(wanted).entries()) {
      if (arg !== terms.arg(atom, i))
        blanks.set(frame + indexOf(terms.head(arg)), application.instance(terms.arg(atom, i)));
    }
    const filled = (arg: Term): Term => substitute(terms, arg, (cell) => blanks.get(cell) ?? terms.variable(cell));
    return { ...asked, args: asked.args.map(filled) };
  }
}
