import { type Sequent, sequent } from "../../../indexing/subsumption.js";
import type { Demand } from "../../../rules/rule.js";
import { isVariable, variablesOf } from "../../terms/inspect.js";
import { Matcher } from "../../terms/match.js";
import { indexOf } from "../../terms/symbol.js";
import { type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import type { Covering, Relation } from "./relation.js";

/** Another kind of demand for the same family, one of which may subsume one of ours. No pattern repeats a variable. */
export class Cover implements Covering {
  private readonly matcher: Matcher;
  private readonly theirs: Term;
  private readonly blanks: number;

  constructor(
    private readonly terms: Terms,
    private readonly ours: Term,
    private readonly columns: number,
    private readonly relation: Relation,
  ) {
    this.matcher = new Matcher(terms);
    this.theirs = (relation.predicate as Demand).pattern;
    this.blanks = variablesOf(terms, ours).size - columns;
  }

  subsumesRow(row: Int32Array): boolean | undefined {
    const { relation } = this;
    if (relation.live === 0) return false;
    return relation.hasOnlyRows ? this.fill(this.theirs, this.ours, row) && relation.table.has() : undefined;
  }

  subsumes({ atom, variables }: Sequent): boolean {
    const { terms } = this;
    if (this.relation.live === 0) return false;
    const projection = this.project(this.wanted(this.ours, terms.args(atom), variables));
    return projection !== undefined && this.relation.subsumes(sequent(terms, projection, variables + this.blanks));
  }

  /** Matches a part of their pattern with one of ours, whose columns are `row`, and puts their columns in their table's row. */
  private fill(theirs: Term, part: Term, row: Int32Array): boolean {
    const { terms, relation } = this;
    const own = terms.variableIn(part);
    const ours = own >= 0 && own < this.columns ? (row[own] as Term) : part;
    const column = terms.variableIn(theirs);
    if (column >= relation.arity) return true;
    if (column >= 0) {
      relation.table.row[column] = ours === part ? this.wanted(part, row, 0) : ours;
      return !terms.has(relation.table.row[column] as Term, VARIABLES);
    }
    if (terms.head(theirs) !== terms.head(ours)) return false;
    for (let i = terms.arity(theirs) - 1; i >= 0; i--) {
      if (!this.fill(terms.arg(theirs, i), terms.arg(ours, i), row)) return false;
    }
    return true;
  }

  /** A part of our pattern, with `values` for its columns and new variables for its blanks. */
  private wanted(part: Term, values: ArrayLike<number>, variables: number): Term {
    const { terms, columns } = this;
    if (!terms.has(part, VARIABLES)) return part;
    if (isVariable(terms, part)) {
      const index = indexOf(terms.head(part));
      return index < columns ? (values[index] as Term) : terms.variable(variables + index - columns);
    }
    for (let i = 0; i < terms.arity(part); i++) terms.push(this.wanted(terms.arg(part, i), values, variables));
    return terms.build(terms.head(part), terms.arity(part));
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
