import { type Sequent, sequent } from "../../indexing/subsumption.js";
import type { Demand } from "../../rules/rule.js";
import { substitute } from "../terms/binders.js";
import { variablesOf } from "../terms/inspect.js";
import { Matcher } from "../terms/match.js";
import type { Term, Terms } from "../terms/terms.js";
import type { Relation } from "./relation.js";

/** Another kind of demand for the same family, one of which may subsume one of ours. */
export class Cover {
  private readonly matcher: Matcher;
  private readonly theirs: Term;
  private readonly blanks: number;
  /** Whether it could take one of our blanks only for a variable of its own, which no plain fact has. */
  private readonly needsVariables: boolean;

  constructor(
    private readonly terms: Terms,
    private readonly ours: Term,
    private readonly columns: number,
    private readonly relation: Relation,
  ) {
    this.matcher = new Matcher(terms);
    this.theirs = (relation.predicate as Demand).pattern;
    this.blanks = variablesOf(terms, ours).size - columns;
    const projection = this.project(ours);
    this.needsVariables =
      projection !== undefined && [...variablesOf(terms, projection)].some((variable) => variable >= columns);
  }

  /** A quick test that `subsumes` may hold of some demand. */
  get isActive(): boolean {
    return this.relation.live > 0 && !(this.needsVariables && this.relation.isPlain);
  }

  subsumes({ atom, variables, used, available, constraints, levels }: Sequent): boolean {
    const { terms, columns } = this;
    if (!this.isActive) return false;
    const wanted = substitute(terms, this.ours, (i) =>
      i < columns ? terms.arg(atom, i) : terms.variable(variables + i - columns),
    );
    const projection = this.project(wanted);
    if (projection === undefined) return false;
    // The blanks have no level, whatever follows in the array.
    const own = levels && levels.length > variables ? levels.slice(0, variables) : levels;
    return this.relation.subsumes(
      sequent(terms, projection, variables + this.blanks, used, available, constraints, own),
    );
  }

  /** `atom` as a demand of their kind, if it fits their pattern. */
  private project(atom: Term): Term | undefined {
    const { matcher, relation } = this;
    matcher.undo(0);
    if (!matcher.match(this.theirs, atom)) return undefined;
    for (let i = 0; i < relation.arity; i++) this.terms.push(matcher.value(i));
    return this.terms.build(relation.head, relation.arity);
  }
}
