import type { Clauses } from "./clauses.js";
import { reject } from "./format.js";
import { conclusionOf, isFixed, isGround, type Lambda, numbering, type Term } from "./lambda.js";
import { clash, Matching, Unification } from "./patterns.js";
import { Shelves } from "./shelf.js";

/** The parts of a refutation with hypotheses. Demands and facts are sequents, and each part stands for its instances. */
export interface Parts {
  readonly demands: readonly Term[];
  readonly facts: readonly Term[];
  /** Hypotheses that any context may hold, any number of times. */
  readonly assumable: readonly Term[];
}

/** Told of what the parts lack, and of the clause that shows it. */
export interface Gaps {
  /** None of these premises is demanded. They are in the written order. */
  demand(premises: readonly Term[], clause: string): void;
  fact(conclusion: Term, clause: string): void;
  /** The facts give the goal a proof. */
  answer(): void;
  /** Told of each step, so that it can put an end to the work. */
  step?(): void;
}

/**
 * Checks that a goal has no proof. A sequent `Γ ⟶ P` is *demanded* if P is an instance of a demand's atom, and each
 * hypothesis of Γ is that demand's under the same instance, or is assumable, or is irrelevant to P. It is *known* if some
 * fact has an instance `Δ ⟶ P` with Δ among the relevant hypotheses of Γ. The check shows that each inference which
 * concludes a demanded sequent has a demanded premise that is not known, or else a known conclusion. So, by induction on
 * proofs, a demanded sequent that has a proof is known. It then shows that the goal is demanded and is not known.
 *
 * Types are ignored, and so are equations outside the pattern fragment. Both can only let more be proved.
 */
export function checkSequents(clauses: Clauses, parts: Parts): void {
  const isType = (term: Term): boolean =>
    term.kind === "pi" ? isType(term.args[0]) && isType(term.args[1].args[0]) : term.kind === "constant";
  const isContext = (term: Term): boolean => term.kind === "list" && term.args.every(isType);
  const isSequent = ({ kind, args, loose }: Term): boolean =>
    kind === "list" && loose === 0 && args.length === 2 && args[0].kind === "constant" && isContext(args[1]);
  const { demands, facts, assumable } = parts;
  if (![...demands, ...facts].every(isSequent)) reject("a demand or a fact is not a sequent");
  if (!assumable.every((type) => isType(type) && type.loose === 0)) reject("what is assumable is not a type");
  if ([...facts, ...assumable].some(({ parameters }) => parameters > 0)) reject("only a demand may have a parameter");

  const closure = new Closure(clauses, parts, {
    demand: ([premise], clause) =>
      reject(`${clause} asks for ${clauses.show(premise)}, which is not among the demands`),
    fact: (sequent, clause) => reject(`${clause} gives ${clauses.show(sequent)}, which is not among the facts`),
    answer: () => reject("a fact answers the goal"),
  });
  closure.checkGoal();
  for (const demand of demands) closure.check(demand);
}

/** An inference that is under way. It is held as one term with its variables in order, so that it is followed only once. */
interface Inference {
  readonly head: Term;
  /** The hypotheses that it has used so far, and all those of its demand. */
  readonly used: readonly Term[];
  readonly context: readonly Term[];
  /** The types that are left to prove. */
  readonly premises: readonly Term[];
}

/** What the inferences by one clause for one demand share. */
interface Setting {
  readonly clause: string;
  readonly isGoal: boolean;
  /** The demand's parameters are those below this, and each premise has its own from here on. */
  readonly level: number;
  readonly seen: Set<Term>;
}

/** A premise under its binders. */
interface Opened {
  readonly atom: Term;
  readonly local: readonly Term[];
}

/** So many pairs of hypotheses are tried beyond the first choices, before one sequent is taken not to cover another. */
const PATIENCE = 2000;

const atomOf = (sequent: Term): Term => sequent.args[0];
const hypothesesOf = (sequent: Term): readonly Term[] => sequent.args[1].args;

/** Follows the inferences that conclude a demand, and reports each that leaves the parts. */
export class Closure {
  readonly demands: Shelves<Term, Term>;
  readonly facts: Shelves<Term, Term>;
  readonly assumable: Shelves<Term, Term>;
  private readonly lambda: Lambda;
  private readonly members = new Map<Term, Set<Term>>();

  constructor(
    private readonly clauses: Clauses,
    { demands, facts, assumable }: Parts,
    private readonly gaps: Gaps,
  ) {
    this.lambda = clauses.lambda;
    this.demands = new Shelves(atomOf, isGround, demands);
    this.facts = new Shelves(atomOf, isGround, facts);
    this.assumable = new Shelves(conclusionOf, isGround, assumable);
  }

  /** The goal is the one premise of an inference with no head, and nothing may be assumed around it. */
  checkGoal(): void {
    const { lambda, clauses } = this;
    const inference = { head: lambda.list([]), used: [], context: [], premises: [clauses.goal] };
    const setting = { clause: "the goal", isGoal: true, level: 0, seen: new Set<Term>() };
    this.follow(setting, new Unification(lambda, clauses.goal.variables, 0), inference);
  }

  check(demand: Term): void {
    const { lambda, clauses } = this;
    const [head, context, level] = [atomOf(demand), hypothesesOf(demand), demand.parameters];
    const focus = (clause: string, type: Term, origin: "signature" | "context" | "assumable"): void => {
      if (clash(conclusionOf(type), head)) return;
      const unification = new Unification(lambda, demand.variables, level);
      const whole = origin === "assumable" ? unification.renamed(type, level) : type;
      const premises: Term[] = [];
      let rest = whole;
      for (; rest.kind === "pi"; rest = lambda.apply(rest.args[1], [unification.fresh(level)])) {
        // To leave a premise out is safe. That keeps all that is asked for relevant to the demand.
        const [domain, { args }] = rest.args;
        if (args[0].loose === 0 && clauses.isRelevant(domain, head)) premises.unshift(domain);
      }
      if (!unification.unify(rest, head)) return;
      const used = origin === "signature" ? [] : [whole];
      this.follow({ clause, isGoal: false, level, seen: new Set() }, unification, { head, used, context, premises });
    };
    for (const { name, type } of [...clauses.near(head)]) focus(name, type, "signature");
    for (const type of context) focus("a hypothesis", type, "context");
    for (const type of [...this.assumable.near(head)]) focus("a hypothesis", type, "assumable");
  }

  /** Whether some fact subsumes a sequent. */
  isKnown(sequent: Term): boolean {
    return this.facts.near(atomOf(sequent)).some((fact) => this.subsumes(fact, sequent));
  }

  subsumes(fact: Term, sequent: Term): boolean {
    const matching = new Matching(this.lambda);
    const fits = (own: Term, partner: Term, then: () => boolean): boolean => matching.attempt(own, partner, then);
    return fits(atomOf(fact), atomOf(sequent), () => this.pair(hypothesesOf(fact), sequent.args[1], fits));
  }

  private isDemanded(sequent: Term): boolean {
    const hypotheses = hypothesesOf(sequent);
    return this.demands.near(atomOf(sequent)).some((demand) => {
      const matching = new Matching(this.lambda);
      const fits = (own: Term, partner: Term, then: () => boolean): boolean => matching.attempt(partner, own, then);
      const isWideEnough = hypotheses.length <= hypothesesOf(demand).length;
      return isWideEnough && fits(atomOf(sequent), atomOf(demand), () => this.pair(hypotheses, demand.args[1], fits));
    });
  }

  /** Whether each of `hypotheses` fits a member of `context`. To give up is safe. */
  private pair(
    hypotheses: readonly Term[],
    context: Term,
    fits: (own: Term, partner: Term, then: () => boolean) => boolean,
  ): boolean {
    const members = this.members.get(context) ?? new Set(context.args);
    this.members.set(context, members);
    const open: Term[] = [];
    for (const own of hypotheses) {
      this.lambda.steps++;
      if (isFixed(own) && members.has(own)) continue;
      if (isFixed(own) && isFixed(context)) return false;
      open.push(own);
    }
    const { length } = context.args;
    let patience = PATIENCE + open.length * length;
    const from = (at: number, start: number): boolean => {
      // Contexts that fit are mostly in the same order.
      for (let i = 0; at < open.length && i < length && patience-- > 0; i++) {
        const place = (start + i) % length;
        if (fits(open[at], context.args[place], () => from(at + 1, place + 1))) return true;
      }
      return at === open.length;
    };
    return from(0, 0);
  }

  private follow(setting: Setting, unification: Unification, given: Inference): void {
    const { lambda, gaps } = this;
    const lists = [[given.head], given.used, given.context, given.premises].map((list) => lambda.list(list));
    const whole = lambda.rename(unification.resolve(lambda.list(lists)), numbering());
    if (setting.seen.has(whole)) return;
    setting.seen.add(whole);
    gaps.step?.();
    const [[head], used, context, premises] = whole.args.map(({ args }) => args);
    const conclusion = lambda.sequent(head, used);
    if (!setting.isGoal && this.isKnown(conclusion)) return;
    if (premises.length > 0) this.prove(setting, { head, used, context, premises }, whole.variables);
    else if (setting.isGoal) gaps.answer();
    else gaps.fact(conclusion, setting.clause);
  }

  /** Premises may be taken in any order, as long as each is demanded when its turn comes. Few facts make few cases. */
  private prove(setting: Setting, inference: Inference, variables: number): void {
    const { lambda } = this;
    const { level } = setting;
    const { context, premises } = inference;
    const choices = premises.map((type, at) => {
      const premise = this.open(type, level);
      const near = this.facts.near(premise.atom);
      lambda.steps += near.length;
      return { ...premise, at, facts: near.filter((fact) => !clash(atomOf(fact), premise.atom)) };
    });
    const asked = ({ atom, local }: Opened): Term => this.asked(atom, [...context, ...local]);
    const choice = choices
      .toSorted((a, b) => a.facts.length - b.facts.length)
      .find((one) => this.isDemanded(asked(one)));
    if (!choice) {
      this.gaps.demand(choices.map(asked), setting.clause);
      return;
    }
    const rest = { ...inference, premises: premises.toSpliced(choice.at, 1) };
    for (const fact of choice.facts) {
      const unification = new Unification(lambda, variables, level);
      const instance = unification.renamed(fact, level + choice.local.length);
      if (unification.unify(choice.atom, atomOf(instance))) {
        this.discharge(setting, unification, rest, choice.local, hypothesesOf(instance));
      }
    }
  }

  /** Each of the hypotheses of a fact is among the premise's `local` ones, or else is one that the inference uses. */
  private discharge(
    setting: Setting,
    unification: Unification,
    inference: Inference,
    local: readonly Term[],
    [first, ...others]: readonly Term[],
  ): void {
    if (!first) {
      this.follow(setting, unification, inference);
      return;
    }
    const hypothesis = unification.resolve(first);
    const attempt = (type: Term, origin: "local" | "context" | "assumable"): void => {
      if (clash(type, hypothesis)) return;
      const next = unification.copy();
      const instance = origin === "assumable" ? next.renamed(type, setting.level) : type;
      const used = origin === "local" ? inference.used : [...new Set([...inference.used, instance])];
      if (next.unify(instance, hypothesis)) this.discharge(setting, next, { ...inference, used }, local, others);
    };
    this.gaps.step?.();
    for (const type of local) attempt(type, "local");
    for (const type of inference.context) attempt(type, "context");
    if (setting.isGoal) return;
    for (const type of [...this.assumable.near(conclusionOf(hypothesis))]) attempt(type, "assumable");
  }

  /** Each binder of a premise is a new parameter, and a hypothesis too. */
  private open(type: Term, level: number): Opened {
    const { lambda } = this;
    const local: Term[] = [];
    let atom = type;
    while (atom.kind === "pi") {
      atom = lambda.apply(atom.args[1], [lambda.make("parameter", level + local.push(atom.args[0]) - 1)]);
    }
    return { atom, local };
  }

  /** A sequent, without the hypotheses that a demand need not list. */
  private asked(atom: Term, hypotheses: readonly Term[]): Term {
    const { lambda, clauses, assumable } = this;
    const isAssumable = (type: Term): boolean =>
      assumable.near(conclusionOf(type)).some((general) => new Matching(lambda).attempt(general, type));
    return lambda.sequent(
      atom,
      hypotheses.filter((type) => clauses.isRelevant(type, atom) && !isAssumable(type)),
    );
  }
}
