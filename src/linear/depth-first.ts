import { ClauseIndex } from "../backward/clause-index.js";
import { Context } from "../backward/machine/context.js";
import { meetClause } from "../backward/machine/interpret.js";
import { FRESH, Goal, Machine, type Procedure, Run } from "../backward/machine/machine.js";
import type { Value } from "../backward/machine/values.js";
import { answerTo } from "../backward/scope.js";
import type { CutOff, DepthFirstOptions, Engine, Solution } from "../search/engine.js";
import { treeSize } from "../terms/inspect.js";
import { GOAL, indexOf, type Sym } from "../terms/symbol.js";
import { NONE, type Term, VARIABLES } from "../terms/terms.js";
import { type Branch, type Premise, type Rule, SIGNATURE, type Step } from "./code.js";
import type { Program } from "./program.js";
import { solutionOf } from "./proof.js";
import {
  agreement,
  discharged,
  type Hypotheses,
  type Hypothesis,
  inputAfter,
  type Output,
  without,
} from "./resources.js";

/** What a goal lies under, besides its resources. Binder `i` is the parameter `i`. */
interface Scope {
  readonly unrestricted: Hypotheses;
  readonly binders: number;
  /** The level of the variables made in it. */
  readonly level: number;
  /** How many calls enclose it. */
  readonly depth: number;
}

/** An atom to prove. */
interface Call {
  readonly family: Sym;
  readonly args: readonly Value[];
  readonly scope: Scope;
  readonly input: Hypotheses;
  readonly next: Next;
}

/** What is left to do once a goal is proved. Like all code here, it takes one step, and says whether that succeeds. */
type Next = (output: Output) => boolean;

interface Trace extends Step {
  readonly earlier: Trace | undefined;
}

/** What one step costs, in steps of the machine's generated code. */
const COST = 4;

/** The machine lends its terms, its choices and its meter. Its goals are all closures, so it links no procedure. */
class Unlinked extends Run {
  procedure(): Procedure {
    throw new Error("linear search calls no procedure");
  }
}

/**
 * Depth-first search in the input-output model of Hodas and Miller: `Γ; Δ ⟶ G \ Δ′`. A premise is given all the
 * resources at hand, and hands on those that it leaves, so no context is ever split by guessing.
 */
export class DepthFirstEngine implements Engine {
  readonly facts = 0;
  unconditional = 0;
  private readonly run: Run;
  private readonly machine: Machine;
  private readonly values: readonly Value[];
  private readonly answers: { readonly term: Term; readonly trace: Trace | undefined }[] = [];
  private readonly indexes = new Map<Sym, ClauseIndex<Rule>>();
  private readonly sizes = new Map<Term, number>();
  /** The steps on the way to the present state, if proofs are wanted. */
  private latest: Trace | undefined;

  constructor(
    private readonly program: Program,
    private readonly options: DepthFirstOptions,
  ) {
    this.run = new Unlinked(program.terms, false);
    const machine = new Machine(this.run);
    this.machine = machine;
    this.values = program.goal.variables.map(() => machine.variable(0));
    const scope: Scope = { unrestricted: undefined, binders: 0, level: 0, depth: 0 };
    const next = (): true => {
      machine.goals = undefined;
      return true;
    };
    this.later(scope, () => this.byClauses({ family: GOAL, args: this.values, scope, input: undefined, next }));
  }

  advance(work: number, wanted: number): boolean {
    const { machine, run, values } = this;
    for (const limit = run.spent + work; this.count < wanted; ) {
      const outcome = machine.advance(limit);
      if (outcome !== "solved") return outcome === "exhausted";
      const term = answerTo(machine.unifier, machine.share(values), 0);
      this.answers.push({ term, trace: this.latest });
      run.charge(1);
      if (machine.terms.arity(term) === values.length) this.unconditional++;
      if (!machine.choices) return true;
    }
    return false;
  }

  private goal({ depth }: Scope, run: () => boolean): Goal {
    this.machine.terms.effort += COST;
    return new Goal({ head: GOAL, run }, NONE, NONE, NONE, Context.EMPTY, depth, undefined);
  }

  /** Goes on with `step` from the machine's loop, which keeps the stack flat. */
  private later(scope: Scope, step: () => boolean): true {
    this.machine.goals = this.goal(scope, step);
    return true;
  }

  /** Arranges that, should all else fail, `step` is taken from the present state. */
  private otherwise(scope: Scope, step: () => boolean): void {
    const trace = this.latest;
    const retry = (): boolean => {
      this.latest = trace;
      return step();
    };
    this.machine.choose(retry, this.goal(scope, retry), FRESH);
  }

  private solve(call: Call): boolean {
    const { machine, run, program } = this;
    const { maxDepth } = this.options;
    if (maxDepth !== undefined) {
      const isDeep = machine.share(call.args).some((arg) => machine.terms.depth(arg) > maxDepth);
      if (isDeep || call.scope.depth > maxDepth) {
        run.cutOff("depth", () => `the limit of ${maxDepth} on depth is reached`);
        return false;
      }
    }
    const { deterministic } = program.signature;
    const commits = deterministic.size > 0 && deterministic.has(program.signature.constant(indexOf(call.family)));
    const own = commits ? this.committed(call) : call;
    if (!program.assumed.has(call.family)) return this.byClauses(own);
    return this.byHypotheses(own, call.input, call.scope.unrestricted, new DeadEnds(machine));
  }

  /** `%deterministic`: a cut follows the call. */
  private committed(call: Call): Call {
    const { machine, run } = this;
    const { choices } = machine;
    const next: Next = (output) => {
      if (machine.choices !== choices)
        run.cutOff("deterministic", () => "%deterministic cut off a branch of the search");
      machine.cut(choices);
      return call.next(output);
    };
    return { ...call, next };
  }

  /** Tries the hypotheses of two lists, newest first, and then the signature. */
  private byHypotheses(call: Call, resources: Hypotheses, others: Hypotheses, deadEnds: DeadEnds): boolean {
    const [linear, unrestricted] = [this.firstFor(call, resources), this.firstFor(call, others)];
    const isLinear = (linear?.binder ?? -1) > (unrestricted?.binder ?? -1);
    const hypothesis = isLinear ? linear : unrestricted;
    if (!hypothesis) return this.byClauses(call);
    const { machine, count } = this;
    const { formula, head, binder } = hypothesis;
    const isDeadEnd = isLinear && deadEnds.has(hypothesis);
    let hasFitted = false;
    this.otherwise(call.scope, () => {
      if (!isLinear) return this.byHypotheses(call, linear, hypothesis.older, deadEnds);
      if (hasFitted && this.count === count) deadEnds.add(hypothesis);
      return this.byHypotheses(call, hypothesis.older, unrestricted, deadEnds);
    });
    if (isDeadEnd) return false;
    const own = machine.argumentsOf(formula);
    const rules = this.program.hypotheses.get(head)?.filter((rule) => machine.terms.head(rule.head) === call.family);
    hasFitted = rules !== undefined || machine.met(own.every((arg, i) => machine.unify(arg, call.args[i])));
    if (!hasFitted) return false;
    const input = isLinear ? without(call.input, hypothesis) : call.input;
    if (rules) return this.byRules({ ...call, input }, rules, 0, binder, own);
    this.record(undefined, binder);
    return call.next({ left: input, slack: false });
  }

  /** The first of some hypotheses that concludes in the family of a call. */
  private firstFor({ family }: Call, hypotheses: Hypotheses): Hypotheses {
    const { terms, hypotheses: labels } = this.program;
    let rest = hypotheses;
    for (; rest && rest.head !== family; rest = rest.older) {
      terms.effort++;
      if (labels.get(rest.head)?.some(({ head }) => terms.head(head) === family)) break;
    }
    return rest;
  }

  private byClauses(call: Call): boolean {
    const { machine, program, indexes } = this;
    const index = indexes.get(call.family) ?? new ClauseIndex(machine.terms, program.rulesOf(call.family));
    indexes.set(call.family, index);
    const rules = index.narrowest((position) => {
      const arg = machine.expose(call.args[position]);
      return typeof arg === "number" ? index.byTerm(position, arg) : index.byHead(position, arg.head);
    });
    return rules.length > 0 && this.byRules(call, rules, 0, SIGNATURE, []);
  }

  /** `C₁ ⊕ C₂`, from the rule at `place` on. */
  private byRules(call: Call, rules: readonly Rule[], place: number, binder: number, captured: Value[]): boolean {
    const { scope } = call;
    if (place + 1 < rules.length) this.otherwise(scope, () => this.byRules(call, rules, place + 1, binder, captured));
    const rule = rules[place];
    const frame = meetClause(this.machine, rule, call.args, scope.level, [...captured]);
    if (!frame) return false;
    this.record(rule, binder);
    /** `C ⊗ G` and `C ⊗ !G`. */
    const from = (at: number, before: Output): boolean => {
      const premise = rule.premises[at];
      if (!premise) return call.next(before);
      return this.premise(premise, frame, scope, premise.isLinear ? before.left : undefined, ({ left, slack }) =>
        this.later(scope, () => from(at + 1, premise.isLinear ? { left, slack: slack || before.slack } : before)),
      );
    };
    return from(0, { left: call.input, slack: false });
  }

  /** `G₁ & … & Gₙ`. With no branch it is `<T>`, which uses nothing yet. */
  private premise({ branches }: Premise, frame: Value[], scope: Scope, input: Hypotheses, next: Next): boolean {
    const from = (at: number, agreed: Output): boolean => {
      if (at === branches.length) return next(agreed);
      return this.branch(branches[at], frame, scope, at === 0 ? input : inputAfter(input, agreed), (output) => {
        const own = discharged(output, scope.binders);
        const all = own && (at === 0 ? own : agreement(agreed, own));
        return all !== undefined && from(at + 1, all);
      });
    };
    return from(0, { left: input, slack: true });
  }

  private branch({ binders, atom }: Branch, frame: Value[], outer: Scope, resources: Hypotheses, next: Next): true {
    const { machine } = this;
    const { terms } = machine;
    let { unrestricted, level, binders: binder } = outer;
    let input = resources;
    for (const { hypothesis, isLinear, cell } of binders) {
      if (cell >= 0) [frame[cell], level] = [terms.parameter(binder), binder + 1];
      const [formula, head] = [machine.instance(hypothesis, frame), terms.head(hypothesis)];
      const made = { binder: binder++, formula, head, standing: undefined, older: isLinear ? input : unrestricted };
      if (isLinear) input = made;
      else unrestricted = made;
    }
    const scope: Scope = { unrestricted, binders: binder, level, depth: outer.depth + 1 };
    const call: Call = { family: terms.head(atom), args: machine.instances(atom, frame), scope, input, next };
    return this.later(scope, () => this.solve(call));
  }

  private record(rule: Rule | undefined, binder: number): void {
    if (this.options.proofs) this.latest = { rule, binder, earlier: this.latest };
  }

  /** The values of the goal's variables, and then any constraints. */
  answer(number: number): Term {
    return this.answers[number].term;
  }

  solution(answer: number, withProof: boolean): Solution {
    const { term, trace } = this.answers[answer];
    const steps: Step[] = [];
    for (let rest = withProof ? trace : undefined; rest; rest = rest.earlier) steps.push(rest);
    return solutionOf(this.program, term, steps.length > 0 ? { steps: steps.reverse(), namesCopies: true } : undefined);
  }

  get spent(): number {
    return this.run.spent;
  }

  get found(): number {
    return this.answers.length;
  }

  get count(): number {
    return this.answers.length;
  }

  get deepest(): number {
    return this.run.deepest;
  }

  get cutOffs(): readonly CutOff[] {
    return this.run.cutOffs;
  }

  isLive(answer: number): boolean {
    return answer < this.answers.length;
  }

  sizeOf(answer: number): number {
    return treeSize(this.program.terms, this.answers[answer].term, this.sizes) - 1;
  }

  stats(): Record<string, number> {
    const { steps, unifications, failedUnifications } = this.run;
    return { facts: 0, rules: this.program.size, steps, unifications, failedUnifications };
  }
}

/**
 * The resources that led one call to no answer. An older copy of one would lead to none either, since the two could
 * change places in any proof. So a failure among n copies costs n and not n!, and yet no proof is passed over.
 */
class DeadEnds {
  private ground: Map<Term, Hypothesis> | undefined;
  private readonly open: Hypothesis[] = [];

  constructor(private readonly machine: Machine) {}

  add(resource: Hypothesis): void {
    const [formula] = this.machine.share([resource.formula]);
    this.ground ??= new Map();
    if (this.machine.terms.has(formula, VARIABLES)) this.open.push(resource);
    else this.ground.set(formula, resource);
  }

  has({ formula, standing }: Hypothesis): boolean {
    if (!this.ground) return false;
    const [own, ...open] = this.machine.share([formula, ...this.open.map((one) => one.formula)]);
    const copies = [this.ground.get(own), ...this.open.filter((_, at) => open[at] === own)];
    return copies.some((copy) => copy && copy.standing === standing);
  }
}
