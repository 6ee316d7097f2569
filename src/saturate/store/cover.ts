import { type Sequent, sequent } from "../../../indexing/subsumption.js";
import type { Demand } from "../../../rules/rule.js";
import { isVariable, variablesOf } from "../../terms/inspect.js";
import { Matcher } from "../../terms/match.js";
import { indexOf } from "../../terms/symbol.js";
import { type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import type { Covering, Relation } from "./relation.js";

/** Another kind of demand for the same family, one of which may subsume one of ours. */
export class Cover implements Covering {
  private readonly matcher: Matcher;
  private readonly theirs: Term;
  private readonly blanks: number;
  /** Whether it could take one of our blanks only for a variable of its own, which no row has. */
  private readonly needsVariables: boolean;
  /** If their demand for what one of ours wants is just some of our columns, those columns. */
  private readonly selected: readonly number[] | undefined;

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
    const selected = projection === undefined ? undefined : terms.args(projection).map((arg) => terms.variableIn(arg));
    this.selected = selected?.every((column) => column >= 0 && column < columns) ? selected : undefined;
  }

  subsumesRow(row: Int32Array): boolean | undefined {
    const { selected, relation } = this;
    if (!this.isActive) return false;
    if (!selected || !relation.hasOnlyRows) return undefined;
    for (let i = 0; i < selected.length; i++) relation.table.row[i] = row[selected[i]];
    return relation.table.has();
  }

  private get isActive(): boolean {
    return this.relation.live > 0 && !(this.needsVariables && this.relation.hasOnlyRows);
  }

  subsumes({ atom, variables }: Sequent): boolean {
    const { terms } = this;
    if (!this.isActive) return false;
    const projection = this.project(this.wanted(this.ours, atom, variables));
    return projection !== undefined && this.relation.subsumes(sequent(terms, projection, variables + this.blanks));
  }

  /** A part of our pattern, with the arguments of `demand` for its columns and new variables for its blanks. */
  private wanted(part: Term, demand: Term, variables: number): Term {
    const { terms, columns } = this;
    if (!terms.has(part, VARIABLES)) return part;
    if (isVariable(terms, part)) {
      const index = indexOf(terms.head(part));
      return index < columns ? terms.arg(demand, index) : terms.variable(variables + index - columns);
    }
    for (let i = 0; i < terms.arity(part); i++) terms.push(this.wanted(terms.arg(part, i), demand, variables));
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
