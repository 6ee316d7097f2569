import { atomic, variablesIn } from "../../../rules/rule.js";
import { type Premise, parametersIn } from "../../../rules/subformulas.js";
import { fold } from "../../lf/traverse.js";
import { renameParameters, substitute } from "../../terms/binders.js";
import { isVariable } from "../../terms/inspect.js";
import { indexOf, kindOf, PARAMETER, sym, TUPLE } from "../../terms/symbol.js";
import { NONE, PARAMETERS, type Term, type Terms } from "../../terms/terms.js";
import { Application } from "../calculus/application.js";
import { hypothesesOf } from "../calculus/question.js";
import type { FactRef } from "../store/provenance.js";
import { type Guard, type Result, type Step, usedBy } from "../store/tracked.js";
import type { LastStep, Obligation, Proofs } from "./proofs.js";
import type { Replay } from "./replay.js";

/** The names that the parameters of a demand have in a proof. */
class Naming {
  private readonly known = new Map<Term, Term>();

  constructor(
    private readonly terms: Terms,
    readonly names: ReadonlyMap<number, number>,
  ) {}

  /** With the `count` parameters from `first` on named from `base` on. */
  extended(first: number, base: number, count: number): Naming {
    if (count === 0) return this;
    const own = Array.from({ length: count }, (_, i): [number, number] => [first + i, base + i]);
    return new Naming(this.terms, new Map([...this.names, ...own]));
  }

  /** For a demand whose parameters have the names `inner` in ours. */
  through(inner: ReadonlyMap<number, number> | undefined): Naming {
    if (!inner || [...inner].every(([parameter, name]) => parameter === name)) return this;
    return new Naming(this.terms, new Map(Array.from(inner, ([parameter, name]) => [parameter, this.nameOf(name)])));
  }

  of(root: Term): Term {
    const { terms } = this;
    const isLeaf = (term: Term): boolean => !terms.has(term, PARAMETERS) || terms.isAbstraction(term);
    const rename = (term: Term, args: Term[]): Term => {
      if (isLeaf(term)) return renameParameters(terms, term, (parameter) => this.nameOf(parameter));
      const head = terms.head(term);
      return terms.app(kindOf(head) === PARAMETER ? sym(PARAMETER, this.nameOf(indexOf(head))) : head, args);
    };
    if (!terms.has(root, PARAMETERS)) return root;
    return fold(root, (term) => (isLeaf(term) ? [] : terms.args(term)), rename, this.known);
  }

  /** A parameter with no name is only in hypotheses that the proof does not use, so any will do. */
  private nameOf(parameter: number): number {
    return this.names.get(parameter) ?? parameter;
  }
}

/** A tracked fact as a proof needs it. */
interface Instance {
  readonly fact: Result;
  /** A ground value for each of its variables, in the proof's own parameters. */
  readonly values: readonly Term[];
  readonly naming: Naming;
  /** For the place of each hypothesis that it used, the parameter that is its proof. */
  readonly evidence: ReadonlyMap<number, number>;
}

/**
 * Proves instances of tracked facts. Each step of the rule is made again exactly as the search made it, from the last to
 * the first. Values for the variables of its conclusion then give those for its guard and its premise, with no search.
 */
export class TrackedReplay {
  private readonly terms: Terms;
  private readonly application: Application;

  constructor(
    private readonly replay: Replay,
    private readonly proofs: Proofs,
  ) {
    this.terms = proofs.terms;
    this.application = new Application(proofs.terms);
  }

  answer(fact: Result, values: readonly Term[]): Obligation {
    return this.obligation({ fact, values, naming: new Naming(this.terms, new Map()), evidence: new Map() });
  }

  private obligation(instance: Instance): Obligation {
    const { terms } = this;
    const { fact, values, naming, evidence } = instance;
    const { question } = fact.owner;
    const asked = terms.args(fact.values).map((value) => substitute(terms, naming.of(value), (i) => values[i]));
    const ground = (term: Term): Term => substitute(terms, naming.of(term), (variable) => asked[variable]);
    const atom = ground(question.atom);
    if (!fact.step)
      return fact.stored ? this.replay.obligation(atom, new Map(), fact.stored) : this.replay.inPlace(atom);
    const scope = new Map(
      Array.from(evidence, ([place, proof]) => [ground(hypothesesOf(terms, question)[place]), proof]),
    );
    const sequent = terms.app(TUPLE, [atom, ...scope.keys()]);
    const key = terms.app(TUPLE, [this.proofs.keyOf(atom, scope), ...values]);
    return { key, infer: () => this.infer(instance, sequent, terms.parameters(key)) };
  }

  private infer(instance: Instance, sequent: Term, base: number): LastStep {
    const { terms, application } = this;
    const { unifier } = application;
    const { fact, evidence } = instance;
    const { clause } = (fact.step as Step).rule;
    const { parameters, context } = fact.owner.question;
    const variables: Term[] = [];
    const premises: LastStep["premises"][number][] = [];
    let head = clause.constant === undefined ? NONE : terms.app(clause.constant, []);
    let { values } = instance;

    for (let result: Guard = fact; result.kind !== "demand"; result = result.guard) {
      const { guard, waiter, stored, places = [] } = result;
      const step = result.step as Step;
      const { rule, premise } = step;
      const frame = application.repeat({ ...result, step }, stored?.relation.fact(stored.number));
      const naming = instance.naming.extended(parameters, base, premise ? parametersIn(terms, premise) : 0);
      const cells = new Map(unifier.numbered.map((cell, i) => [cell, values[i]]));
      const valueAt = (cell: number): Term => {
        const barred = [...naming.names].filter(([own]) => own >= unifier.levels[cell] && own < parameters);
        if (!cells.has(cell))
          cells.set(
            cell,
            this.proofs.constantIn(sequent, (name) => barred.every(([, one]) => one !== name)),
          );
        return cells.get(cell) as Term;
      };
      const ground = (term: Term, at: number): Term =>
        substitute(terms, naming.of(unifier.resolve(term, at)), (cell) => cells.get(cell) ?? valueAt(cell));
      const groundFrame = (count: number, at: number): Term[] =>
        Array.from({ length: count }, (_, i) => ground(terms.variable(i), at));

      const own = [
        ...rule.premises,
        ...rule.conditions.map(atomic),
        rule.conclusion,
        ...(rule.assumes === NONE ? [] : [atomic(rule.assumes)]),
      ];
      const seen = step.prefix === undefined ? own : own.filter((part) => part !== rule.conclusion);
      for (const variable of variablesIn(terms, seen))
        variables[variable] ??= ground(terms.variable(variable), application.frame);
      if (rule.assumes !== NONE) head = terms.parameter(evidence.get(places[0]) as number);
      if (premise) {
        const position = premise.position as number;
        const written: Premise = clause.premises[position];
        const proofAt = (place: number): number =>
          evidence.get(place) ?? base + written.hypotheses.indexOf(premise.hypotheses[place - context.size]);
        let obligation: Obligation;
        if (waiter && result.fact) {
          const below = result.fact;
          obligation = this.obligation({
            fact: below,
            values: groundFrame(below.variables, frame),
            naming: naming.through(waiter.names),
            evidence: new Map(usedBy(below).map((place) => [place, proofAt(waiter.places?.[place] ?? place)])),
          });
        } else {
          const assumed = places.length > 0 ? application.assumed() : [];
          const scope = new Map(places.map((place) => [ground(assumed[place], 0), proofAt(place)]));
          obligation = this.replay.obligation(ground(application.instance(premise.atom), 0), scope, stored as FactRef);
        }
        premises[position] = { obligation, binders: written.hypotheses.length };
      }
      if (guard.kind !== "demand") values = groundFrame(guard.variables, 0);
    }
    const spine = clause.spine.map((arg) =>
      arg && isVariable(terms, arg) ? (variables[indexOf(terms.head(arg))] ?? this.proofs.constantIn(sequent)) : arg,
    );
    return { head, spine, premises, base };
  }
}
