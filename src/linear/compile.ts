import { headEquations } from "../backward/compile.js";
import { type Constant, type Expr, type Goal, mentions, type Root, type Variable } from "../lf/expr.js";
import { connectiveOf } from "../lf/linear.js";
import { substitute } from "../terms/binders.js";
import { Eraser } from "../terms/erase.js";
import { variablesOf } from "../terms/inspect.js";
import { GOAL, type Sym } from "../terms/symbol.js";
import { NONE, type Term, type Terms } from "../terms/terms.js";
import type { Binder, Branch, Premise, Rule } from "./code.js";

type Role = "clause" | "goal";

/**
 * The judgements `A ≫ α \ C` and `A ≫ G`, in two passes. The first writes a type as a term, so that equal hypotheses
 * are seen to be equal. The second reads the normal form of code.ts off that term.
 */
export class Compiler {
  /** The rules behind each label. */
  readonly hypotheses = new Map<Sym, readonly Rule[]>();
  private readonly labels = new Map<Term, Sym>();
  private readonly eraser: Eraser;
  /** The names of the variables so far, and the term for each enclosing Π. */
  private readonly names: string[];
  private readonly scope: Term[] = [];
  private readonly heads: Readonly<Record<"-o" | "->" | "&" | "<T>" | "Π", Sym>>;

  constructor(
    private readonly terms: Terms,
    variables: readonly Variable[],
  ) {
    this.eraser = new Eraser(terms, new Map(variables.map((variable, i) => [variable, terms.variable(i)])));
    this.names = variables.map(({ name }) => name);
    const fresh = (): Sym => terms.freshLocal();
    this.heads = { "-o": fresh(), "->": fresh(), "&": fresh(), "<T>": fresh(), Π: fresh() };
  }

  clause(constant: Constant): Rule[] {
    const first = this.names.length;
    const { formula, names } = this.closed(this.formula(constant.type, "clause"), first);
    return this.rules(formula, { constant, names }, 0);
  }

  /** The rule `GOAL X⃗ <- goal`. */
  query({ variables, type }: Goal): Rule {
    const { terms } = this;
    const head = terms.app(
      GOAL,
      Array.from(variables.keys(), (i) => terms.variable(i)),
    );
    const { formula, names } = this.closed(
      terms.app(this.heads["->"], [this.formula(type, "goal"), head]),
      variables.length,
    );
    return this.rules(formula, { constant: undefined, names }, 0)[0];
  }

  private formula(type: Expr, role: Role): Term {
    const { terms, heads, scope } = this;
    const domainOf = (domain: Expr): Term => (role === "goal" ? this.hypothesis(domain) : this.formula(domain, "goal"));
    if (type.tag === "pi") {
      const isMentioned = mentions(type.body, 0);
      const domain = isMentioned && role === "clause" ? terms.emptySet : domainOf(type.domain);
      const variable = isMentioned ? terms.variable(this.names.push(type.name) - 1) : NONE;
      scope.push(variable);
      const body = this.formula(type.body, role);
      scope.pop();
      return isMentioned ? terms.app(heads.Π, [domain, body, variable]) : terms.app(heads["->"], [domain, body]);
    }
    const connective = connectiveOf(type);
    if (!connective) return this.eraser.erase(type, scope);
    const side = (arg: Expr, at: number): Term =>
      connective === "-o" && at === 0 ? domainOf(arg) : this.formula(arg, role);
    return terms.app(heads[connective], (type as Root).args.map(side));
  }

  private hypothesis(type: Expr): Term {
    const { terms } = this;
    if (type.tag !== "pi" && !connectiveOf(type)) return this.eraser.erase(type, this.scope);
    const first = this.names.length;
    const { formula, names, captured } = this.closed(this.formula(type, "clause"), first);
    let label = this.labels.get(formula);
    if (label === undefined) {
      label = terms.freshLocal();
      this.labels.set(formula, label);
      this.hypotheses.set(label, this.rules(formula, { constant: undefined, names }, captured.length));
    }
    return terms.app(label, captured);
  }

  /** Numbers the variables of a formula afresh: those below `first`, which it captures, and then its own. */
  private closed(open: Term, first: number): { formula: Term; names: string[]; captured: Term[] } {
    const { terms } = this;
    const all = [...variablesOf(terms, open)];
    const outer = all.filter((variable) => variable < first);
    const order = [...outer, ...all.filter((variable) => variable >= first).sort((a, b) => a - b)];
    const cells = new Map(order.map((variable, cell) => [variable, terms.variable(cell)]));
    const names = order.map((variable) => this.names[variable]);
    this.names.length = first;
    return {
      formula: substitute(terms, open, (variable) => cells.get(variable) as Term),
      names,
      captured: outer.map((variable) => terms.variable(variable)),
    };
  }

  private rules(whole: Term, source: Pick<Rule, "constant" | "names">, captured: number): Rule[] {
    const { terms, heads } = this;
    const rules: Rule[] = [];
    const spine: Rule["spine"][number][] = [];
    const after = (step: Rule["spine"][number], rest: Term): void => {
      spine.push(step);
      visit(rest);
      spine.pop();
    };
    const visit = (formula: Term): void => {
      const head = terms.head(formula);
      const [left, right, variable] = terms.args(formula);
      if (head === heads.Π) after(variable, right);
      else if (head === heads["-o"] || head === heads["->"]) {
        after({ isLinear: head === heads["-o"], branches: this.branches(left) }, right);
      } else if (head === heads["&"]) {
        after("<fst>", left);
        after("<snd>", right);
      } else if (head !== heads["<T>"]) {
        const premises = spine.filter((step): step is Premise => typeof step === "object").reverse();
        const equations = headEquations(terms, formula, new Set(Array(captured).keys()));
        rules.push({ ...source, head: formula, equations, premises, spine: [...spine] });
      }
    };
    visit(whole);
    return rules;
  }

  private branches(whole: Term): Branch[] {
    const { terms, heads } = this;
    const branches: Branch[] = [];
    const binders: Binder[] = [];
    const visit = (formula: Term): void => {
      const head = terms.head(formula);
      const [left, right, variable] = terms.args(formula);
      if (head === heads.Π || head === heads["-o"] || head === heads["->"]) {
        const cell = head === heads.Π ? terms.variableIn(variable) : -1;
        binders.push({ hypothesis: left, isLinear: head === heads["-o"], cell });
        visit(right);
        binders.pop();
      } else if (head === heads["&"]) {
        visit(left);
        visit(right);
      } else if (head !== heads["<T>"]) branches.push({ binders: [...binders], atom: formula });
    };
    visit(whole);
    return branches;
  }
}
