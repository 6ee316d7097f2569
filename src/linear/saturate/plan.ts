import { append } from "../../../rules/append.js";
import { ClauseIndex } from "../../backward/clause-index.js";
import { variablesOf } from "../../terms/inspect.js";
import { kindOf, type Sym, VARIABLE } from "../../terms/symbol.js";
import { type Term, VARIABLES } from "../../terms/terms.js";
import type { Branch, Premise, Rule } from "../code.js";
import type { Program } from "../program.js";

/** A rule as saturation takes it. */
export interface Plan extends Rule {
  readonly number: number;
  /** The place of its last linear premise, which has to use what the others leave. */
  readonly last: number;
  /**
   * The ground resources that its first premises ask for, as those of a Petri net's transition do: one for each
   * premise, and how many copies of each in all. A context pays them in one step.
   */
  readonly toll: { readonly atoms: readonly Term[]; readonly copies: readonly (readonly [Term, number])[] };
  /** For each premise, the variables that it or a later one needs. The parameters of their branches are not among them. */
  readonly live: readonly (readonly number[])[];
}

interface Family {
  readonly index: ClauseIndex<Plan>;
  /** Whether only atomic hypotheses and unit clauses conclude in it. Those are facts already, and need no demand. */
  readonly isAxiomatic: boolean;
  /** Its rules, by a ground hypothesis that each cannot do without, and those that have none. */
  readonly byTrigger: ReadonlyMap<Term, readonly Plan[]>;
  readonly untriggered: readonly Plan[];
}

/** The families that a goal may come to ask for: with any hypothesis at hand, and with its resources at hand. */
interface Relevance {
  readonly unrestricted: ReadonlySet<Sym>;
  readonly linear: ReadonlySet<Sym>;
}

/** What saturation works out about a program before it meets a fact, as each part is first needed. */
export class Plans {
  private readonly families = new Map<Sym, Family>();
  private readonly labels = new Map<Sym, readonly Plan[]>();
  private readonly relevance = new Map<Sym, Relevance>();
  private count = 0;

  constructor(private readonly program: Program) {}

  /** Whether a branch is solved by looking its atom up. */
  isLookup({ binders, atom }: Branch): boolean {
    return binders.length === 0 && this.family(this.program.terms.head(atom)).isAxiomatic;
  }

  /** The rules of a hypothesis with this head; nothing if it is an atom. */
  ofLabel(head: Sym): readonly Plan[] | undefined {
    const rules = this.program.hypotheses.get(head);
    if (rules && !this.labels.has(head))
      this.labels.set(
        head,
        rules.map((rule) => this.plan(rule)),
      );
    return rules && this.labels.get(head);
  }

  /** The rules of the signature that may prove a resolved atom from these hypotheses, whose atoms are ground; or from any. */
  candidates(atom: Term, hypotheses?: readonly Term[]): readonly Plan[] {
    const { terms } = this.program;
    const { index, byTrigger, untriggered } = this.family(terms.head(atom));
    const byHead = index.narrowest((position) => {
      const arg = terms.arg(atom, position);
      if (!terms.has(arg, VARIABLES)) return index.byTerm(position, arg);
      return index.byHead(position, kindOf(terms.head(arg)) === VARIABLE ? -1 : terms.head(arg));
    });
    if (!hypotheses || byHead.length <= untriggered.length) return byHead;
    const triggered = [...untriggered];
    for (const [place, formula] of hypotheses.entries()) {
      if (formula !== hypotheses[place - 1]) for (const rule of byTrigger.get(formula) ?? []) triggered.push(rule);
    }
    return triggered.length < byHead.length ? triggered : byHead;
  }

  /** Strengthening: whether a proof in `family` could use a hypothesis with this head, other than by `<T>`. */
  isRelevant(head: Sym, isLinear: boolean, family: Sym): boolean {
    const { terms, hypotheses } = this.program;
    let relevance = this.relevance.get(family);
    if (!relevance) {
      relevance = { unrestricted: this.reach(family, false), linear: this.reach(family, true) };
      this.relevance.set(family, relevance);
    }
    const asked = isLinear ? relevance.linear : relevance.unrestricted;
    return asked.has(head) || (hypotheses.get(head)?.some((rule) => asked.has(terms.head(rule.head))) ?? false);
  }

  private reach(start: Sym, linearly: boolean): Set<Sym> {
    const { program } = this;
    const asked = new Set([start]);
    // The set grows as it is visited.
    for (const family of asked) {
      for (const { premises } of [...program.rulesOf(family), ...program.assumedRulesOf(family)]) {
        for (const { isLinear, branches } of premises) {
          if (isLinear || !linearly) for (const { atom } of branches) asked.add(program.terms.head(atom));
        }
      }
    }
    return asked;
  }

  private family(head: Sym): Family {
    const known = this.families.get(head);
    if (known) return known;
    const { program } = this;
    const { terms } = program;
    const rules = program.rulesOf(head).map((rule) => this.plan(rule));
    const triggersOf = ({ premises }: Rule): Term[] =>
      premises.flatMap((premise) => this.hypothesisWanted(premise) ?? []).filter((atom) => !terms.has(atom, VARIABLES));
    const uses = new Map<Term, number>();
    for (const atom of rules.flatMap(triggersOf)) uses.set(atom, (uses.get(atom) ?? 0) + 1);
    const byTrigger = new Map<Term, Plan[]>();
    const untriggered: Plan[] = [];
    for (const rule of rules) {
      const [rarest] = triggersOf(rule).sort((one, other) => (uses.get(one) ?? 0) - (uses.get(other) ?? 0));
      if (rarest) append(byTrigger, rarest, rule);
      else untriggered.push(rule);
    }
    const isAxiomatic =
      program.assumedRulesOf(head).length === 0 && rules.every(({ premises }) => premises.length === 0);
    const family = { index: new ClauseIndex(terms, rules), isAxiomatic, byTrigger, untriggered };
    this.families.set(head, family);
    return family;
  }

  /** The atom of a premise that only an atomic hypothesis can prove. */
  private hypothesisWanted({ branches }: Premise): Term | undefined {
    const { program } = this;
    if (branches.length !== 1 || branches[0].binders.length > 0) return undefined;
    const family = program.terms.head(branches[0].atom);
    return program.rulesOf(family).length + program.assumedRulesOf(family).length === 0 ? branches[0].atom : undefined;
  }

  /**
   * A rule takes its resources before it makes any. Otherwise `net o- (b -o net) o- a` would ask for ever larger
   * contexts, though it only turns an `a` into a `b`.
   */
  private plan(rule: Rule): Plan {
    const { terms } = this.program;
    const makes = ({ branches }: Premise): boolean =>
      branches.some(({ binders }) => binders.some(({ isLinear }) => isLinear));
    const first = rule.premises.findIndex(makes);
    const isEarly = (premise: Premise, place: number): boolean =>
      first < 0 || place < first || this.hypothesisWanted(premise) !== undefined;
    const premises = [
      ...rule.premises.filter(isEarly),
      ...rule.premises.filter((premise, place) => !isEarly(premise, place)),
    ];
    const needed = new Set<number>();
    const live = premises.toReversed().map(({ branches }) => {
      for (const { binders, atom } of branches) {
        for (const term of [atom, ...binders.map(({ hypothesis }) => hypothesis)]) variablesOf(terms, term, needed);
        for (const { cell } of binders) needed.delete(cell);
      }
      return [...needed];
    });
    const last = premises.findLastIndex(({ isLinear }) => isLinear);
    const atoms: Term[] = [];
    const copies = new Map<Term, number>();
    for (const premise of premises) {
      const atom = premise.isLinear && this.hypothesisWanted(premise);
      if (!atom || terms.has(atom, VARIABLES)) break;
      atoms.push(atom);
      copies.set(atom, (copies.get(atom) ?? 0) + 1);
    }
    return {
      ...rule,
      premises,
      toll: { atoms, copies: [...copies] },
      number: this.count++,
      last,
      live: live.reverse(),
    };
  }
}
