import { append } from "../../../rules/append.js";
import type { Atom, Fact, GroundPremise, GroundProgram, GroundRule } from "./program.js";
import { Trail } from "./trail.js";

/** A set of atoms that is closed under the rules, as bits. */
export class World {
  private readonly bits: Int32Array;

  constructor(
    size: number,
    readonly atoms: readonly Atom[],
  ) {
    this.bits = new Int32Array((size + 31) >> 5);
    for (const atom of atoms) this.bits[atom >> 5] |= 1 << atom;
  }

  has(atom: Atom): boolean {
    return (this.bits[atom >> 5] & (1 << atom)) !== 0;
  }

  hasAll(atoms: readonly Atom[]): boolean {
    for (let i = 0; i < atoms.length; i++) if (!this.has(atoms[i])) return false;
    return true;
  }
}

/** A rule with a hypothetical premise. */
interface Hypothetical {
  readonly rule: GroundRule;
  readonly atomic: readonly Atom[];
  readonly hypothetical: readonly GroundPremise[];
}

/** A computation that yields the computations whose results it needs, so that their depth costs no stack. */
type Task = Generator<Task, Fact | undefined, Fact | undefined>;

/** Units of work for a task, and for each step of the trail or look at a rule or a world. */
const TASK = 1;
const STEP = 1 / 100;

/**
 * Decides a propositional program by trying to build a Kripke counter-model. It derives the facts `Γ ⟶ P` of the inverse
 * method, but only those that the attempt runs into, where saturation would derive them all.
 *
 * A *world* is a set W of atoms such that each rule whose head is not in W has a premise `H -> P` that fails there: some
 * world, which may be W, has all of W and H but not P. Worlds ordered by inclusion are a model of the rules, so nothing
 * outside a world follows from what is in it.
 *
 * The trail is a candidate for a world. A rule that it violates is applied, by a search under each premise's hypotheses
 * in turn. That gives a fact, and the candidate grows; or a world in which a premise fails. So the search ends.
 */
export class WorldSearch {
  readonly trail: Trail;
  readonly worlds: World[] = [];
  /** How many facts have been derived. */
  derived = 0;
  private readonly rules: Hypothetical[] = [];
  /** By head, the *splits*: rules whose hypothetical premises all conclude in that head. */
  private readonly splits = new Map<Atom, Hypothetical[]>();
  private readonly tasks: Task[];
  private result: Fact | undefined;
  private resumed = 0;

  constructor(private readonly program: GroundProgram) {
    this.trail = new Trail(program.size);
    for (const rule of program.rules) {
      const { head, premises } = rule;
      const atomic = [...new Set(premises.filter(({ assumed }) => assumed.length === 0).map(({ atom }) => atom))];
      const hypothetical = premises.filter(({ assumed }) => assumed.length > 0);
      if (hypothetical.length === 0) {
        this.trail.add({ head, context: atomic, rule, premises: [] }, false);
        continue;
      }
      const entry = { rule, atomic, hypothetical };
      this.rules.push(entry);
      if (hypothetical.every(({ atom }) => atom === head)) append(this.splits, head, entry);
    }
    this.tasks = [this.solve(program.goal, [])];
  }

  get spent(): number {
    return this.resumed * TASK + this.trail.steps * STEP;
  }

  get hasEnded(): boolean {
    return this.tasks.length === 0;
  }

  get isProved(): boolean {
    return this.hasEnded && this.trail.has(this.program.goal);
  }

  /** Does about so much work, and says whether the search has ended. */
  advance(work: number): boolean {
    const { tasks } = this;
    for (const limit = this.spent + work; tasks.length > 0 && this.spent <= limit; this.resumed++) {
      const step = tasks[tasks.length - 1].next(this.result);
      this.result = step.done ? step.value : undefined;
      if (step.done) tasks.pop();
      else tasks.push(step.value);
    }
    return this.hasEnded;
  }

  /** Ends with `goal` on the trail, or with a world that has all of the trail but not `goal`. `known` has all such so far. */
  private *solve(goal: Atom, known: readonly World[]): Task {
    const { trail, worlds } = this;
    let above = known;
    for (let seen = worlds.length; !trail.close(goal); ) {
      trail.steps += (above.length + worlds.length - seen) * 4;
      above = [...above, ...worlds.slice(seen)].filter((world) => world.hasAll(trail.atoms));
      seen = worlds.length;
      if (above.some((world) => !world.has(goal))) return;
      trail.findFatal(goal);
      const violated = this.narrowestSplit(goal) ?? this.violated(above);
      if (!violated) {
        worlds.push(new World(this.program.size, [...trail.atoms]));
        return;
      }
      const { rule } = violated;
      // A case that fails ends the search, so the likeliest go first.
      const premises = violated.hypothetical.toSorted((a, b) => +this.isFatal(a) - +this.isFatal(b));
      // A head that does no harm is cheaper to assume than to decide, and a larger world serves more searches.
      if (!trail.isFatal(rule.head) && !(yield this.under([rule.head], goal, above))) return;
      const facts = new Map<GroundPremise, Fact>();
      for (const premise of premises) {
        if (trail.close(goal) || trail.has(rule.head)) break;
        const isDecided = trail.has(premise.atom) || trail.hasAll(premise.assumed);
        const fact = isDecided ? undefined : yield this.under(premise.assumed, premise.atom, above);
        if (fact) facts.set(premise, fact);
        else if (!trail.has(premise.atom)) break;
      }
      if (!trail.has(rule.head)) this.conclude(rule, facts);
    }
  }

  /** A fact that shows `goal` under the trail and `assumed`, if there is one. */
  private *under(assumed: readonly Atom[], goal: Atom, known: readonly World[]): Task {
    const { trail } = this;
    trail.assume(assumed);
    if (!trail.close(goal)) yield this.solve(goal, known);
    const fact = trail.has(goal) ? trail.explain(goal) : undefined;
    const isNew = fact !== undefined && fact !== trail.reasonFor(goal) && !fact.context.includes(goal);
    trail.retract();
    if (isNew) this.learn(fact);
    return fact;
  }

  /** Applies a rule, if each premise has a fact or is on the trail. */
  private conclude(rule: GroundRule, facts: ReadonlyMap<GroundPremise, Fact>): void {
    const context = new Set<Atom>();
    for (const premise of rule.premises) {
      const fact = facts.get(premise);
      if (fact) for (const atom of fact.context) premise.assumed.includes(atom) || context.add(atom);
      else if (this.trail.has(premise.atom)) context.add(premise.atom);
      else return;
    }
    this.learn({ head: rule.head, context: [...context], rule, premises: rule.premises.map((one) => facts.get(one)) });
  }

  private learn(fact: Fact): void {
    this.derived++;
    this.trail.add(fact, true);
  }

  /** Of the violated splits for `goal`, one with the fewest cases that do not give it at once. */
  private narrowestSplit(goal: Atom): Hypothetical | undefined {
    const { trail } = this;
    let best: Hypothetical | undefined;
    let fewest = Number.POSITIVE_INFINITY;
    for (const split of this.splits.get(goal) ?? []) {
      trail.steps += split.hypothetical.length;
      if (!trail.hasAll(split.atomic) || split.hypothetical.some(({ assumed }) => trail.hasAll(assumed))) continue;
      const open = split.hypothetical.reduce((count, premise) => count + +!this.isFatal(premise), 0);
      if (open < fewest) [best, fewest] = [split, open];
      if (open === 0) break;
    }
    return best;
  }

  /** A rule whose head is not on the trail, though none of its premises is known to fail. A harmless head comes first. */
  private violated(above: readonly World[]): Hypothetical | undefined {
    const { trail } = this;
    const fails = ({ assumed, atom }: GroundPremise): boolean => {
      trail.steps += 1 + above.length;
      return (
        !trail.has(atom) && (trail.hasAll(assumed) || above.some((world) => !world.has(atom) && world.hasAll(assumed)))
      );
    };
    let found: Hypothetical | undefined;
    trail.steps += this.rules.length;
    for (const entry of this.rules) {
      const { head } = entry.rule;
      const isPreferred = !trail.isFatal(head);
      if (trail.has(head) || (found && !isPreferred) || !trail.hasAll(entry.atomic) || entry.hypothetical.some(fails))
        continue;
      if (isPreferred) return entry;
      found = entry;
    }
    return found;
  }

  private isFatal({ assumed }: GroundPremise): boolean {
    return assumed.some((atom) => this.trail.isFatal(atom));
  }
}
