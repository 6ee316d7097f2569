/**
 * Which types a predicate needs at run time, after Nadathur and Qi. A type is needed if some clause could fail on it,
 * or passes it on to where it is needed.
 *
 *     append (X :: L) K (X :: M) :- append L K M.     needs none
 *     show (X : int) :- …                             needs its one
 */
import type { AnyVariable, Atom, Clause, Goal, Term } from "../formulas.js";
import type { Constant } from "../symbols.js";

/** One hidden type of one predicate. */
interface Place {
  isNeeded: boolean;
  /** Those that pass their type on to it. */
  readonly sources: Place[];
}

/** What needs a type variable: nothing more than a place, or the clause itself. */
type Use = (variable: AnyVariable, place?: Place) => void;

export class Neededness {
  private readonly places = new Map<Atom["predicate"], Place[]>();
  private readonly needed: Place[] = [];

  constructor(clauses: Iterable<readonly Clause[]>, query: Goal) {
    for (const own of clauses) for (const clause of own) this.clause(clause);
    this.goal(query, undefined);
    // The list grows as it is visited.
    for (const place of this.needed) for (const source of place.sources) this.need(source);
  }

  isNeeded(predicate: Constant, place: number): boolean {
    return this.places.get(predicate)?.[place].isNeeded ?? false;
  }

  private placesOf({ predicate, types }: Atom): readonly Place[] {
    if (types.length === 0) return [];
    const places = this.places.get(predicate) ?? types.map(() => ({ isNeeded: false, sources: [] }));
    this.places.set(predicate, places);
    return places;
  }

  private need(place: Place): void {
    if (!place.isNeeded) this.needed.push(place);
    place.isNeeded = true;
  }

  private clause({ head, body }: Clause): void {
    const own = new Map<AnyVariable, Place>();
    const use: Use = (variable, place) => {
      const source = own.get(variable);
      if (source && place) place.sources.push(source);
      else if (source) this.need(source);
    };
    const places = this.placesOf(head);
    for (const [at, type] of head.types.entries()) {
      if (type.tag === "variable" && !own.has(type.head)) own.set(type.head, places[at]);
      else this.need(places[at]);
    }
    for (const [at, type] of head.types.entries()) if (places[at].isNeeded) visit(type, use);
    if (own.size > 0) for (const arg of head.args) visit(arg, use);
    for (const goal of body) this.goal(goal, own.size > 0 ? use : undefined);
  }

  private goal(goal: Goal, use: Use | undefined): void {
    switch (goal.tag) {
      case "atom":
        if (use) this.atom(goal, use);
        break;
      case "variable goal":
        if (use) visit(goal.term, use);
        break;
      case "and":
      case "or":
        for (const part of goal.goals) this.goal(part, use);
        break;
      case "implies":
        for (const { head, body } of goal.clauses) {
          // The types of a hypothesis are those of the clause around it, and are not its own to instantiate.
          for (const place of this.placesOf(head)) this.need(place);
          for (const part of [head, ...body]) this.goal(part, use);
        }
        this.goal(goal.goal, use);
        break;
      case "not":
      case "pi":
      case "sigma":
        this.goal(goal.goal, use);
    }
  }

  private atom(atom: Atom, use: Use): void {
    for (const [at, place] of this.placesOf(atom).entries()) visit(atom.types[at], (variable) => use(variable, place));
    for (const arg of atom.args) visit(arg, use);
  }
}

function visit(term: Term, use: Use): void {
  if (term.tag === "abstraction") visit(term.body, use);
  else if (term.tag !== "literal") {
    if (term.tag === "variable") use(term.head);
    for (const arg of term.args) visit(arg, use);
  }
}
