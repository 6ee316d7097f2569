import { append } from "../../rules/append.js";
import type { Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { GOAL, indexOf, type Sym } from "../terms/symbol.js";
import { type Term, Terms } from "../terms/terms.js";
import type { Rule } from "./code.js";
import { Compiler } from "./compile.js";

/** The rules that a goal can reach. The goal itself is the one rule of the family `GOAL`. */
export class Program {
  readonly terms = new Terms();
  readonly query: Rule;
  /** The rules behind each label. */
  readonly hypotheses: ReadonlyMap<Sym, readonly Rule[]>;
  /** The families in which some hypothesis concludes. */
  readonly assumed = new Set<Sym>();
  /** The number of rules. */
  size = 0;
  /** Whether any premise is `<T>`. */
  hasSlack = false;
  private readonly declared = new Map<Sym, readonly Rule[]>();
  private readonly labelled = new Map<Sym, Rule[]>();

  constructor(
    readonly signature: Signature,
    readonly goal: Goal,
  ) {
    const { terms } = this;
    const compiler = new Compiler(terms, goal.variables);
    const labels = new Set<Sym>();
    this.hypotheses = compiler.hypotheses;
    this.query = compiler.query(goal);
    this.declared.set(GOAL, [this.query]);
    const pending: (readonly Rule[])[] = [[this.query]];

    const assume = (hypothesis: Term): void => {
      const head = terms.head(hypothesis);
      const rules = labels.has(head) ? [] : this.hypotheses.get(head);
      if (!rules) this.assumed.add(head);
      if (!rules?.length) return;
      labels.add(head);
      pending.push(rules);
      for (const rule of rules) {
        this.assumed.add(terms.head(rule.head));
        append(this.labelled, terms.head(rule.head), rule);
      }
    };
    const ask = (family: Sym): void => {
      if (this.declared.has(family)) return;
      const clauses = signature.clausesOf(signature.constant(indexOf(family)));
      const rules = clauses
        .flatMap((clause) => compiler.clause(clause))
        .filter(({ head }) => terms.head(head) === family);
      this.declared.set(family, rules);
      pending.push(rules);
    };
    for (let rules = pending.pop(); rules; rules = pending.pop()) {
      this.size += rules.length;
      const premises = rules.flatMap((rule) => rule.premises);
      this.hasSlack ||= premises.some(({ branches }) => branches.length === 0);
      for (const { binders, atom } of premises.flatMap(({ branches }) => branches)) {
        for (const { hypothesis } of binders) assume(hypothesis);
        ask(terms.head(atom));
      }
    }
  }

  /** The rules of the signature that conclude in a family, in order. */
  rulesOf(family: Sym): readonly Rule[] {
    return this.declared.get(family) ?? [];
  }

  /** The same for compound hypotheses, wherever they are made. */
  assumedRulesOf(family: Sym): readonly Rule[] {
    return this.labelled.get(family) ?? [];
  }
}
