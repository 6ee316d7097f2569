import { append } from "../../../rules/append.js";
import type { Clause } from "../../../rules/subformulas.js";
import { SizeError } from "../../lf/limit.js";
import { abstract } from "../../terms/binders.js";
import type { Sym } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import type { Grounding } from "./grounding.js";
import type { Atom, Fact, GroundPremise, GroundRule } from "./program.js";
import type { Trail } from "./trail.js";

/** A proof with no cuts may be exponentially larger than the search that found it. */
const MOST_INFERENCES = 500_000;
/** The units of work for each. */
const INFERENCE = 1 / 4;

/** A computation that yields the computations whose proofs it needs, so that their depth costs no stack. */
type Task = Generator<Task, Term, Term>;

/** The hypotheses on the way to an inference, and what has been proved from them. Parameter `i` is the proof of the `i`th. */
interface Scope {
  readonly proofs: Map<Atom, Term>;
  /** For each hypothesis, the atoms of `proofs` that need it and no later one, and so go when it does. */
  readonly dependants: Atom[][];
}

function emptyScope(): Scope {
  return { proofs: new Map(), dependants: [] };
}

/**
 * Eliminates the cuts from the derivations of a search that has ended. LF cannot name a lemma that has hypotheses, so a
 * learned fact is derived again wherever it is used. But no atom is proved while a proof of it is in scope. So a case
 * split vanishes if one of its cases holds already, or does not need its hypothesis.
 */
export class CutElimination {
  private inferences = 0;
  private readonly tasks: Task[];
  private result: Term | undefined;
  /** The proofs that need no hypothesis from outside, and so can be shared everywhere. */
  private readonly closed = new Map<Atom, Term>();
  private readonly closedPremises = new Map<GroundPremise, Term>();
  /** The rules with no hypothetical premise, under the atom of each premise. */
  private readonly hornRules = new Map<Atom, GroundRule[]>();

  constructor(
    private readonly terms: Terms,
    private readonly grounding: Grounding,
    private readonly trail: Trail,
  ) {
    for (const rule of grounding.rules) {
      if (rule.premises.some(({ assumed }) => assumed.length > 0)) continue;
      for (const { atom } of rule.premises) append(this.hornRules, atom, rule);
    }
    this.tasks = [this.fromTrail(grounding.goal)];
  }

  get spent(): number {
    return this.inferences * INFERENCE;
  }

  /** Does about so much work, and says whether the proof is whole or has met its limit. */
  advance(work: number): boolean {
    const { tasks } = this;
    for (const limit = this.spent + work; tasks.length > 0 && this.inferences <= MOST_INFERENCES; ) {
      if (this.spent > limit) return false;
      const step = tasks[tasks.length - 1].next(this.result as Term);
      this.result = step.done ? step.value : undefined;
      if (step.done) tasks.pop();
      else tasks.push(step.value);
    }
    return true;
  }

  proof(): Term {
    this.advance(Number.POSITIVE_INFINITY);
    if (this.tasks.length === 0) return this.result as Term;
    const limit = MOST_INFERENCES.toLocaleString("en-US");
    throw new SizeError(
      `its proof goes past the limit of ${limit} inferences, since LF cannot share the search's lemmas`,
    );
  }

  /** An atom that a context leaves out holds with no assumption, and so is still on the trail. */
  private fromTrail(atom: Atom): Task {
    return this.derive(this.trail.reasonFor(atom) as Fact, emptyScope());
  }

  private *derive(fact: Fact, scope: Scope): Task {
    this.inferences++;
    const { head } = fact;
    if ("steps" in fact) {
      for (const step of fact.steps) {
        if (this.known(head, scope) || this.known(step.head, scope)) continue;
        yield this.derive(step, step.context.length === 0 ? emptyScope() : scope);
      }
      return this.known(head, scope) ?? (yield this.fromTrail(head));
    }
    const { premises } = fact.rule;
    const isAssumed = (at: number): boolean => premises[at].assumed.every((atom) => this.known(atom, scope));
    const proofs: Term[] = [];
    for (const at of [...premises.keys()].sort((a, b) => +isAssumed(b) - +isAssumed(a))) {
      proofs[at] = yield this.premise(premises[at], fact.premises[at], scope);
      const early = this.known(head, scope);
      if (early) return early;
    }
    return this.conclude(fact.rule, proofs, scope);
  }

  /** With no `fact`, the premise's atom holds without its hypotheses. */
  private *premise(premise: GroundPremise, fact: Fact | undefined, outer: Scope): Task {
    const { assumed, atom } = premise;
    const shared = this.closedPremises.get(premise);
    if (shared) return shared;
    const isClosed = fact?.context.every((member) => assumed.includes(member));
    const scope = isClosed ? emptyScope() : outer;
    const base = scope.dependants.length;
    for (const hypothesis of assumed) this.assume(hypothesis, scope);
    const body = this.known(atom, scope) ?? (yield fact ? this.derive(fact, scope) : this.fromTrail(atom));
    for (const gone of scope.dependants.splice(base).flat()) scope.proofs.delete(gone);
    const proof = abstract(this.terms, body, base, assumed.length);
    if (isClosed) this.closedPremises.set(premise, proof);
    return proof;
  }

  /** It also draws the conclusions that are one step away, such as `$false` from `p` where `~p` is in scope. */
  private assume(hypothesis: Atom, scope: Scope): void {
    const parameter = this.terms.parameter(scope.dependants.push([]) - 1);
    if (this.known(hypothesis, scope)) return;
    this.remember(hypothesis, parameter, scope);
    for (const rule of this.hornRules.get(hypothesis) ?? []) {
      if (this.known(rule.head, scope) || !rule.premises.every(({ atom }) => this.known(atom, scope))) continue;
      this.conclude(
        rule,
        rule.premises.map(({ atom }) => this.known(atom, scope) as Term),
        scope,
      );
    }
  }

  private conclude(rule: GroundRule, premises: Term[], scope: Scope): Term {
    const { constant, spine } = this.grounding.clauses.get(rule) as Clause;
    const proof = this.terms.app(
      constant as Sym,
      spine.map((arg) => arg || (premises.pop() as Term)),
    );
    this.remember(rule.head, proof, scope);
    return proof;
  }

  private known(atom: Atom, { proofs }: Scope): Term | undefined {
    return this.closed.get(atom) ?? proofs.get(atom);
  }

  private remember(atom: Atom, proof: Term, { proofs, dependants }: Scope): void {
    const needed = this.terms.parameters(proof);
    (needed === 0 ? this.closed : proofs).set(atom, proof);
    if (needed > 0) dependants[needed - 1].push(atom);
  }
}
