import type { Clause, Premise } from "../../../rules/subformulas.js";
import { mentionedBinders } from "../../lf/dependency.js";
import type { Expr } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import type { Wording } from "../../search/wording.js";
import { CONSTANT, indexOf, kindOf, PARAMETER, VARIABLE } from "../../terms/symbol.js";
import { PARAMETERS, type Term } from "../../terms/terms.js";
import type { Inference } from "../calculus/inference.js";

/** The names of the variables and the parameters of a goal, by their numbers. */
export interface Named {
  readonly variables: readonly string[];
  readonly parameters: readonly string[];
}

/** Hands the user's names on from a goal, and from a clause that is applied to it, to the clause's premises. */
export class Naming {
  constructor(
    private readonly signature: Signature,
    private readonly wording: Wording,
    private readonly inference: Inference,
    /** The type of the search's own goal. */
    private readonly goal: Expr,
  ) {}

  /** The names for a premise that has just been renumbered. */
  of(above: Named, clause: Clause, premise: Premise): Named {
    const taken = new Set([...above.variables, ...above.parameters]);
    const fresh = (hint: string): string => {
      let name = hint;
      const stem = hint.replace(/(?<=\D)\d+$/, "");
      for (let number = 1; taken.has(name) || this.signature.lookup(name); number++) name = `${stem}${number}`;
      taken.add(name);
      return name;
    };
    const { unifier, frame, terms, base } = this.inference;
    const { numbered } = unifier;
    const cellOf = (cell: number): number => unifier.cellOf(terms.variable(cell), 0);
    const variables = numbered.map(
      (cell) =>
        above.variables.find((_, outer) => cellOf(outer) === cell) ??
        fresh(clause.names.find((name, own) => name !== "" && cellOf(frame + own) === cell) ?? "X"),
    );
    const parameters = above.parameters.slice(0, base);
    const written = this.bindersOf(clause, premise);
    for (let own = 0; own < terms.parameters(terms.set([premise.atom, ...premise.hypotheses])); own++) {
      parameters[base + own] = fresh(this.binderFor(premise.atom, own) ?? (written[own] || "x"));
    }
    return { variables, parameters };
  }

  /** The binder that a parameter is put for: in `of (E #1) B`, that of the value of `E`. */
  private binderFor(term: Term, parameter: number): string | undefined {
    const { terms } = this.inference;
    if (!terms.has(term, PARAMETERS)) return undefined;
    const head = terms.head(term);
    const first = terms.arity(term) > 0 ? terms.head(terms.arg(term, 0)) : head;
    if (kindOf(head) === VARIABLE && kindOf(first) === PARAMETER && indexOf(first) === parameter) {
      const value = this.inference.instance(terms.variable(indexOf(head)));
      return kindOf(terms.head(value)) === VARIABLE ? undefined : this.wording.binderOf(value);
    }
    return terms
      .args(term)
      .reduce<string | undefined>((name, arg) => name ?? this.binderFor(arg, parameter), undefined);
  }

  /** The binders of a premise, as its clause has them. Those of a hypothesis's premises are not known. */
  private bindersOf(clause: Clause, premise: Premise): string[] {
    const { constant, hypothesis, premises } = clause;
    let type = constant === undefined && hypothesis === undefined ? this.goal : undefined;
    if (constant !== undefined && kindOf(constant) === CONSTANT) {
      const whole = this.signature.constant(indexOf(constant)).type;
      const dependent = mentionedBinders(whole);
      const domains: Expr[] = [];
      for (let rest = whole, at = 0; rest.tag === "pi"; rest = rest.body) {
        if (!dependent.has(at++)) domains.unshift(rest.domain);
      }
      type = domains[premises.indexOf(premise)];
    }
    const names: string[] = [];
    for (; type?.tag === "pi"; type = type.body) names.push(type.name);
    return names;
  }
}
