import type { Demand } from "../../../rules/rule.js";
import { substitute } from "../../terms/binders.js";
import { variablesOf } from "../../terms/inspect.js";
import { Marks, Scratch } from "../../terms/ints.js";
import { isHolds } from "../../terms/operators.js";
import type { ParameterSets } from "../../terms/parameter-sets.js";
import { TUPLE } from "../../terms/symbol.js";
import { FLEXIBLE, NONE, type Term, type Terms } from "../../terms/terms.js";
import type { Unifier } from "../../terms/unify.js";
import { Context, type Hypotheses, type Hypothesis } from "./context.js";
import { lower, type Rest } from "./lowering.js";
import type { Question } from "./question.js";
import { Strengthening } from "./strengthening.js";

/** The context of the asker, whose variable `i` now stands for argument `i` of `values`, or for itself if that is `NONE`. */
export interface Scope extends Pick<Question, "context" | "wiring"> {
  readonly values: Term;
}

/** A question, as the inference that asks it sees it. */
export interface Asked {
  readonly question: Question;
  /** The asker's term for each variable, in frame 0. */
  readonly args: readonly Term[];
  /** The asker's place for each hypothesis, with the premise's own after its context. Nothing if all keep theirs. */
  readonly places: readonly number[] | undefined;
  /** The level of the asker's variables that may mention all the parameters. */
  readonly level: number;
}

/** A hypothesis of a scope, whose holes begin at `first`, as it now stands. */
export function instanceIn(unifier: Unifier, { wiring, values }: Scope, template: Term, first: number): Term {
  const { terms } = unifier;
  const valueAt = (hole: number): Term =>
    values === NONE ? terms.variable(wiring[first + hole]) : terms.arg(values, wiring[first + hole]);
  return unifier.resolve(substitute(terms, template, valueAt), 0);
}

const NO_NUMBERS: never[] = [];

/** Turns a premise, as an inference has instantiated it, into a question. */
export class Asking {
  private readonly terms: Terms;
  private readonly strengthening: Strengthening;
  /** The context under construction: what it shares, then more hypotheses with their places, and a cell for each hole. */
  private shared = Context.EMPTY;
  private readonly members: Hypothesis[] = [];
  private readonly places = new Scratch();
  private readonly cells = new Scratch();
  /** Whether one of `members` has been instantiated further than the asker had it. */
  private isChanged = false;
  /** For the id of each of `members`, one more than where the holes of its first occurrence begin. */
  private readonly firsts = new Marks();

  constructor(
    private readonly unifier: Unifier,
    private readonly hypotheses: Hypotheses,
    sets: ParameterSets,
  ) {
    this.terms = unifier.terms;
    this.strengthening = new Strengthening(unifier.terms, sets);
  }

  /** `atom` and the premise's `local` hypotheses are resolved. The substitution is left as it was. */
  ask(scope: Scope, predicate: Demand, atom: Term, local: readonly Term[], keepsEquations: boolean): Asked {
    const { terms, unifier } = this;
    this.strengthening.begin(predicate, atom);
    const context = this.contextFor(scope, local);
    const { cells } = this;
    const equations = keepsEquations && unifier.constraints.length > 0 ? this.equationsOn(atom) : [];
    const mark = unifier.mark();
    const lowered = terms.has(atom, FLEXIBLE) ? lower(unifier, atom, this.rest(context, equations)) : undefined;

    unifier.startNumbering();
    const wanted = unifier.renumber(atom, 0);
    const wiring: number[] = cells.length > 0 ? new Array<number>(cells.length) : NO_NUMBERS;
    for (let i = 0; i < cells.length; i++) wiring[i] = unifier.numberOf(cells.items[i]);
    for (const equation of equations) terms.push(unifier.renumber(equation, 0));
    const set = terms.buildSet(equations.length);
    const parameters = Math.max(terms.parameters(wanted), context.parameters, terms.parameters(set));
    const question: Question = {
      atom: wanted,
      context,
      wiring,
      equations: set,
      variables: unifier.variables,
      levels: unifier.numberedLevels(parameters),
      parameters,
      hypotheses: undefined,
    };
    let level = parameters;
    const args = unifier.numbered;
    for (let i = 0; i < args.length; i++) {
      level = Math.max(level, unifier.levels[args[i]]);
      args[i] = lowered?.get(args[i]) ?? terms.variable(args[i]);
    }
    unifier.undo(mark);
    return { question, args: args as Term[], level, places: this.placesTaken() };
  }

  private placesTaken(): number[] | undefined {
    const { places, shared } = this;
    if (places.length === 0 || places.items[places.length - 1] === shared.size + places.length - 1) return undefined;
    return shared.size === 0 ? places.toArray() : [...Array(shared.size).keys(), ...places.toArray()];
  }

  /** The hypotheses that the question keeps. A ground context that loses nothing is not even read. */
  private contextFor(scope: Scope, local: readonly Term[]): Context {
    const { terms, strengthening } = this;
    const { context } = scope;
    const areNew = local.every((hypothesis) => terms.parameters(hypothesis) > context.parameters);
    this.shared = context.holes === 0 && areNew && strengthening.keepsAll(context) ? context : Context.EMPTY;
    this.places.length = this.cells.length = 0;
    this.isChanged = false;
    if (this.shared !== context) this.inherit(scope);
    const inherited = this.places.length;
    const isIntact = !this.isChanged && this.shared.size + inherited === context.size;
    for (let i = 0; i < local.length; i++) this.addInstance(local[i], context.size + i);
    const mayRepeat = this.isChanged || !areNew || local.length > 1 || (context.hasTwins && this.shared !== context);
    const hasTwins = (mayRepeat && this.dropRepetitions()) || (this.shared.size > 0 && context.hasTwins);
    const { members, places } = this;
    const isShared =
      isIntact && (inherited === 0 || (inherited <= places.length && places.items[inherited - 1] === inherited - 1));
    return (isShared ? context : Context.EMPTY).extended(
      members.slice(isShared ? inherited : 0, places.length),
      hasTwins,
    );
  }

  /** Takes over the asker's hypotheses. */
  private inherit(scope: Scope): void {
    const { terms, unifier, strengthening, cells, members, places } = this;
    const { context, wiring, values } = scope;
    const all = context.members();
    terms.effort += all.length >> 1;
    for (let place = 0, first = 0; place < all.length; first += all[place++].holes) {
      const hypothesis = all[place];
      if (!strengthening.keeps(hypothesis)) continue;
      const start = cells.length;
      for (let hole = 0; hole < hypothesis.holes; hole++) {
        const variable = wiring[first + hole];
        const cell = unifier.cellOf(values === NONE ? terms.variable(variable) : terms.arg(values, variable), 0);
        if (cell < 0 || (hole > 0 && cells.hasFrom(start, cell))) break;
        cells.push(cell);
      }
      if (cells.length - start === hypothesis.holes) {
        members[places.length] = hypothesis;
        places.push(place);
      } else {
        cells.length = start;
        this.isChanged = true;
        this.addInstance(instanceIn(unifier, scope, hypothesis.template, first), place);
      }
    }
  }

  private addInstance(instance: Term, place: number): void {
    const { unifier } = this;
    unifier.startNumbering();
    const template = unifier.renumber(instance, 0);
    const hypothesis = this.hypotheses.of(template, unifier.variables);
    if (!this.strengthening.keeps(hypothesis)) return;
    for (const cell of unifier.numbered) this.cells.push(cell);
    this.members[this.places.length] = hypothesis;
    this.places.push(place);
  }

  /** A context is a set, so this keeps the first of equal hypotheses. It says whether two that stay share a template. */
  private dropRepetitions(): boolean {
    const { terms, firsts, members, places, cells } = this;
    const instanceAt = ({ template }: Hypothesis, start: number): Term =>
      substitute(terms, template, (hole) => terms.variable(cells.items[start + hole]));
    let twins: Set<Term> | undefined;
    let [kept, end, hasTwins] = [0, 0, false];
    firsts.clear();
    for (let i = 0, start = 0; i < places.length; start += members[i++].holes) {
      const hypothesis = members[i];
      const first = firsts.get(hypothesis.id) - 1;
      if (first < 0) {
        firsts.set(hypothesis.id, end + 1);
      } else {
        twins ??= new Set();
        const known = twins.add(instanceAt(hypothesis, first)).size;
        if (twins.add(instanceAt(hypothesis, start)).size === known) continue;
        hasTwins = true;
      }
      for (let hole = 0; hole < hypothesis.holes; hole++) cells.items[end++] = cells.items[start + hole];
      members[kept] = hypothesis;
      places.items[kept++] = places.items[i];
    }
    places.length = kept;
    cells.length = end;
    return hasTwins;
  }

  /** The equations that mention a variable of the atom or of the context. A condition is left to the asker. */
  private equationsOn(atom: Term): Term[] {
    const { terms, unifier } = this;
    const own = variablesOf(terms, atom, new Set(this.cells.toArray()));
    return unifier.constraints
      .filter((equation) => !isHolds(terms, terms.arg(equation, 1)))
      .map((equation) => unifier.resolve(equation, 0))
      .filter((equation) => [...variablesOf(terms, equation)].some((cell) => own.has(cell)));
  }

  /** The variables of the context and the equations, and how to find their parameters. */
  private rest(context: Context, equations: readonly Term[]): Rest {
    const { terms } = this;
    const whole = terms.app(TUPLE, equations);
    return {
      variables: variablesOf(terms, whole, new Set(this.cells.toArray())),
      terms: () => [whole, ...context.members().map(({ template }) => template)],
    };
  }
}
