import { Strata } from "../datalog/strata.js";
import type { Constant } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { Conditions, isCondition, literalAt } from "./conditions.js";
import { Erasure, type HornClause, innerParts } from "./erasure.js";
import { headOf, isGround, show, type Tree, type Trees, TUPLE } from "./first-order.js";
import { Rejection } from "./format.js";
import { Knowledge, UNSURE } from "./knowledge.js";
import { Shelves } from "./shelf.js";

/** An instance of a clause with some premises solved, and the greatest rank of the facts that solved them. */
export interface Instance extends HornClause {
  readonly rank: number;
}

/**
 * Solves the premises of clauses from the facts, one at a time. A premise that cannot be decided is passed over, which
 * can only let more be concluded, and makes the conclusion `UNSURE`.
 */
export class Steps {
  readonly knowledge: Knowledge;
  readonly conditions: Conditions;
  readonly erasure: Erasure;
  private readonly clauses = new Shelves<HornClause, Tree>(({ atoms }) => atoms[0], isGround);
  private readonly shelved = new Set<Constant>();

  constructor(
    readonly signature: Signature,
    readonly trees: Trees,
  ) {
    this.conditions = new Conditions(signature, trees);
    this.knowledge = new Knowledge(signature, trees, this.conditions);
    this.erasure = new Erasure(signature, trees);
  }

  /** The clauses that conclude instances of `demand`. */
  *instancesFor(demand: Tree): Generator<Instance> {
    const family = headOf(demand);
    if (!this.shelved.has(family)) {
      for (const constant of this.signature.clausesOf(family)) this.clauses.add(this.erasure.clause(constant));
      this.shelved.add(family);
    }
    for (const clause of this.clauses.near(demand)) {
      const atoms = this.trees.resolve(clause.atoms, clause.atoms[0], demand);
      if (atoms) yield { name: clause.name, atoms, rank: -1 };
    }
  }

  /** With its conditions solved as far as they can be, those of its inner goals too. Nothing, if one is false. */
  settle(instance: Instance): Instance | undefined {
    if (!instance.atoms.some((atom) => headOf(atom).primitive)) return instance;
    const [head, ...premises] = instance.atoms;
    const atoms = this.conditions.settle([head], premises)?.map((atom) => this.posed(atom));
    if (!atoms?.every((atom) => atom !== undefined)) return undefined;
    const isStuck = atoms.length > 1 && atoms.every((atom, at) => at === 0 || !this.question(atom));
    return { name: instance.name, atoms: isStuck ? [atoms[0]] : atoms, rank: isStuck ? UNSURE : instance.rank };
  }

  /** What has to be demanded for a premise to be solved. Nothing, if it has to wait. */
  question(premise: Tree): Tree | undefined {
    const inner = innerParts(premise);
    if (isCondition(premise) || (inner && !isGround(inner[0]))) return undefined;
    return this.knowledge.withoutValue(inner?.[3] ?? premise);
  }

  /** Whether a premise can only be solved once all the facts for its question are in. */
  needsAll({ atoms }: Instance, at: number): boolean {
    const premise = atoms[at];
    if (innerParts(premise)) return true;
    return this.knowledge.optimumOf(premise) !== undefined && !this.recursionOf(premise).includes(headOf(atoms[0]));
  }

  /** The ways to solve a premise whose question is demanded. */
  *solve(instance: Instance, at: number): Generator<Instance> {
    const premise = instance.atoms[at];
    const inner = innerParts(premise);
    const atom = inner?.[3] ?? premise;
    const isOutside = !this.recursionOf(atom).includes(headOf(instance.atoms[0]));
    const facts = isOutside ? this.finalFacts(atom) : this.knowledge.facts.near(atom);
    if (inner) {
      const solved = this.gather(instance, at, facts);
      if (solved) yield solved;
      return;
    }
    for (const fact of facts) {
      const solved = this.meet(instance, at, fact);
      if (solved) yield solved;
    }
  }

  meet({ name, atoms: before, rank }: Instance, at: number, fact: Tree): Instance | undefined {
    const atoms = this.trees.resolve(before.toSpliced(at, 1), before[at], fact);
    return atoms && { name, atoms, rank: Math.max(rank, this.knowledge.rankOf(fact, before[at])) };
  }

  private recursionOf(atom: Tree): readonly Constant[] {
    return this.signature.optima.size === 0 ? [] : Strata.of(this.signature).component(headOf(atom));
  }

  /** The facts that may answer `atom`, as seen from outside its recursion: of an optimum, only the best. */
  private finalFacts(atom: Tree): readonly Tree[] {
    const { knowledge } = this;
    const optimised = this.recursionOf(atom).find((family) => this.signature.optima.has(family));
    if (!optimised) return knowledge.facts.near(atom);
    // Its facts may rest on values that were beaten later.
    if (!knowledge.optimumOf(atom))
      throw new Rejection(`${headOf(atom).name} is part of the recursion of ${optimised.name}, but is used outside it`);
    const bests = knowledge.facts.near(knowledge.withoutValue(atom)).filter((fact) => !knowledge.isBeaten(fact));
    const unsure = bests.find((fact) => !knowledge.lemmas.has(fact));
    if (unsure) throw new Rejection(`${show(unsure)} would be the best, but is not a lemma`);
    return bests;
  }

  /** An inner goal whose inputs are known, with its own conditions solved as far as they can be. */
  private posed(premise: Tree): Tree | undefined {
    const { trees } = this;
    const inner = innerParts(premise);
    if (!inner || !isGround(inner[0]) || inner[4].args.length === 0) return premise;
    const [inputs, result, value, atom, conditions] = inner;
    const parts = this.conditions.settle([value, atom], conditions.args);
    return parts && trees.make(premise.head, [inputs, result, parts[0], parts[1], trees.make(TUPLE, parts.slice(2))]);
  }

  /** Decides a `not` or an aggregate. */
  private gather(instance: Instance, at: number, facts: readonly Tree[]): Instance | undefined {
    const { trees, conditions, knowledge } = this;
    const kind = headOf(instance.atoms[at]).primitive;
    const [, result, value, atom, provisos] = instance.atoms[at].args;
    const rest = { ...instance, atoms: instance.atoms.toSpliced(at, 1) };
    const values = new Map<Tree, Tree>();
    const doubtful: Tree[] = [];
    for (const fact of facts) {
      const met = trees.resolve([atom, value, ...provisos.args], atom, fact);
      const [answer, own, waiting] = (met && conditions.settle(met.slice(0, 2), met.slice(2))) ?? [];
      if (!answer) continue;
      const isSure = !waiting && knowledge.rankOf(fact, atom) !== UNSURE;
      if (isSure && kind === "not") return undefined;
      if (isSure && isGround(answer) && (kind === "count" || literalAt(own) !== undefined)) values.set(answer, own);
      else doubtful.push(answer);
    }
    if (doubtful.some((answer) => !values.has(answer))) return { ...rest, rank: UNSURE };
    if (kind === "not") return rest;
    let total: Tree | undefined = kind === "count" ? conditions.literal(values.size) : undefined;
    if (kind === "sum") total = conditions.literal(0);
    for (const one of kind === "count" ? [] : values.values()) {
      if (kind === "sum") total = total && conditions.operate("+", [total, one]);
      else if (!total || conditions.order(one, total) === (kind === "min" ? -1 : 1)) total = one;
    }
    const atoms = total && trees.equate(rest.atoms, result, total);
    return atoms && { ...rest, atoms };
  }
}
