/** `--unify huet` over any engine: each conditional answer gives way to the solutions of its equations. */

import type { Question } from "../../elaborate/item.js";
import type { Constant, Expr, Goal } from "../../lf/expr.js";
import { constantAt } from "../../lf/primitive.js";
import type { Signature } from "../../lf/signature.js";
import { ARROW, arrow, constructed, type SimpleType, typeVariable } from "../../lf/simple-type.js";
import type { CutOff, RawSolution, Solution } from "../../search/engine.js";
import { toSolution } from "../../search/solution.js";
import { substitute } from "../../terms/binders.js";
import type { Typing } from "../../terms/huet/inference.js";
import { Huet, type Instance } from "../../terms/huet/search.js";
import { treeSize } from "../../terms/inspect.js";
import { indexOf, kindOf, LITERAL, TUPLE } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import { UsageError } from "../errors.js";
import type { EngineName, SearchOptions } from "../options.js";
import { faultOf } from "../results/check.js";
import type { TheoryState } from "../theory-state.js";
import { type AnyEngine, engineMaker } from "./engines.js";
import { Wrapper } from "./filter.js";

/** So many steps of the terms' effort are a unit of work. */
const STEPS_PER_UNIT = 8;
/** A search of a few steps gets through before the engine goes on, which keeps the order of the answers. */
const HEAD_START = 200;

export interface HuetSetting {
  readonly signature: Signature;
  readonly goal: Goal;
  readonly typing: Typing;
  /** Those of the goal's variables. */
  readonly types: readonly SimpleType[];
  readonly maxDepth: number | undefined;
  /** For LF, where a solution that is right in simple types may be wrong in its indices. */
  readonly checking?: {
    accepts(solution: Solution): boolean;
    /** An engine that has proofs of its conditional answers, to take over from one that has none. */
    successor(): AnyEngine;
  };
}

/** An answer of an engine, before its equations are solved. */
interface InnerAnswer {
  readonly engine: AnyEngine;
  readonly index: number;
}

interface Task extends InnerAnswer {
  readonly terms: Terms;
  readonly raw: RawSolution;
  readonly huet: Huet;
}

interface Kept extends InnerAnswer {
  /** What Huet's procedure made of it, if it was conditional. */
  readonly solved?: { readonly solution: Solution; readonly size: number };
}

/** The engine and the searches for solutions take turns, since any of them may be endless. */
export class Preunification extends Wrapper implements AnyEngine {
  unconditional = 0;
  spent = 0;
  private readonly kept: Kept[] = [];
  private readonly tasks: Task[] = [];
  private readonly own = new Map<CutOff["kind"], CutOff>();
  private taken = 0;
  private innerEnded = false;
  /** The work that the tasks are owed. */
  private owed = 0;
  private steps = 0;

  constructor(
    inner: AnyEngine,
    private readonly setting: HuetSetting,
  ) {
    super(inner);
  }

  advance(work: number, wanted: number): boolean {
    const limit = this.spent + work;
    do {
      const { inner, tasks } = this;
      if (this.taken < inner.found) this.take(this.taken++);
      else if (tasks.length > 0 && (this.owed > 0 || this.innerEnded)) this.work(tasks.shift() as Task);
      else if (this.innerEnded) return true;
      else {
        const before = inner.spent;
        this.innerEnded = inner.advance(limit - this.spent, inner.count + 1);
        const spent = Math.max(1, inner.spent - before);
        this.spent += spent;
        this.owed = tasks.length > 0 ? this.owed + spent : HEAD_START;
      }
    } while (this.spent < limit && this.count < wanted);
    return this.innerEnded && this.taken === this.inner.found && this.tasks.length === 0;
  }

  private take(index: number): void {
    const { inner: engine, setting } = this;
    this.spent++;
    if (!engine.isLive(index)) return;
    const conditional = engine.rawConditional?.(index);
    if (!conditional) {
      this.kept.push({ engine, index });
      this.unconditional++;
    } else if (setting.checking && conditional.raw.proof === undefined) {
      this.inner = setting.checking.successor();
      this.taken = 0;
      this.innerEnded = false;
    } else {
      const { terms, raw } = conditional;
      const roots = raw.values.map((value, at): [Term, SimpleType] => [value, setting.types[at]]);
      if (raw.proof !== undefined) roots.push([raw.proof, simpleTypeOf(setting.goal.type)]);
      const problem = { equations: raw.constraints, roots, levelOf: () => 0 };
      this.tasks.push({ engine, index, terms, raw, huet: new Huet(terms, setting.typing, problem, setting.maxDepth) });
    }
  }

  private work(task: Task): void {
    const { engine, index, terms, huet } = task;
    if (!engine.isLive(index)) return;
    const before = terms.effort;
    const instance = huet.step();
    if (instance) this.admit(task, instance);
    if (huet.isCutOff) this.cutOff("depth", `the limit of ${this.setting.maxDepth} on depth is reached`);
    if (huet.pending > 0) this.tasks.push(task);
    const spent = 1 + Math.floor((terms.effort - before) / STEPS_PER_UNIT);
    this.spent += spent;
    this.owed -= spent;
    this.steps++;
  }

  private admit({ engine, index, terms, raw, huet }: Task, { values: images, equations, levels }: Instance): void {
    const { signature, goal, checking } = this.setting;
    const image = new Map(huet.variables.map((variable, at) => [variable, images[at]]));
    const instance = (term: Term): Term =>
      substitute(terms, term, (variable) => image.get(variable) ?? terms.variable(levels.length + variable));
    const values = raw.values.map(instance);
    const proof = raw.proof === undefined || equations.length > 0 ? undefined : instance(raw.proof);
    const solution = toSolution(terms, signature, goal, { values, constraints: equations, proof });
    if (equations.length === 0 && checking?.accepts(solution) === false) {
      if (solution.free.length > 0)
        this.cutOff("indices", "a solution of an equation is ill typed as it stands, and its instances were not tried");
      return;
    }
    this.kept.push({ engine, index, solved: { solution, size: treeSize(terms, terms.app(TUPLE, values)) - 1 } });
    if (equations.length === 0) this.unconditional++;
  }

  private cutOff(kind: CutOff["kind"], message: string): void {
    this.own.set(kind, { kind, message });
  }

  get found(): number {
    return this.kept.length;
  }

  /** It counts some that are no longer live. A `Projection` tells which answers are most general. */
  get count(): number {
    return this.kept.length;
  }

  isLive(answer: number): boolean {
    const { engine, index } = this.kept[answer];
    return engine.isLive(index);
  }

  sizeOf(answer: number): number {
    const { engine, index, solved } = this.kept[answer];
    return solved?.size ?? engine.sizeOf(index);
  }

  solution(answer: number, withProof: boolean): Solution {
    const { engine, index, solved } = this.kept[answer];
    return solved?.solution ?? engine.solution(index, withProof);
  }

  override get facts(): number {
    return this.tasks.reduce((sum, { huet }) => sum + huet.pending, this.inner.facts);
  }

  override get cutOffs(): readonly CutOff[] {
    return [...this.inner.cutOffs, ...this.own.values()];
  }

  override stats(): Record<string, number> {
    return { ...this.inner.stats(), huetSteps: this.steps };
  }
}

/** An LF type without its indices. */
function simpleTypeOf(type: Expr): SimpleType {
  if (type.tag === "pi") return arrow(simpleTypeOf(type.domain), simpleTypeOf(type.body));
  const family = constantAt(type);
  return family ? constructed(family) : typeVariable();
}

function typingOf(signature: Signature): Typing {
  return {
    typeArguments: () => 0,
    typeConstructor: () => ARROW,
    typeOf(terms, head) {
      const index = indexOf(head);
      const constant =
        kindOf(head) === LITERAL ? signature.literals.term(terms.pool.literal(index)).head : signature.constant(index);
      return simpleTypeOf((constant as Constant).type);
    },
  };
}

/** `engineMaker`, with Huet's procedure on the answers. */
export function huetEngineMaker(
  name: EngineName,
  theory: TheoryState,
  question: Question,
  options: SearchOptions,
): () => AnyEngine {
  const { signature, compiler, kernel } = theory;
  const { goal } = question;
  // Imitation knows nothing of arithmetic, and projection nothing of linearity.
  const [domain] = signature.domains;
  if (domain) throw new UsageError(`Huet's procedure is for plain LF, and not for %use ${domain}`);
  const first = engineMaker(name, compiler, goal, name === "inverse" ? options : { ...options, proofs: true });
  const setting: HuetSetting = {
    signature,
    goal,
    typing: typingOf(signature),
    types: goal.variables.map(({ type }) => simpleTypeOf(type)),
    maxDepth: options.maxDepth,
    checking: {
      accepts: (solution) => !faultOf(kernel, question, solution),
      successor: engineMaker("tabled", compiler, goal, { ...options, table: "all", proofs: true }),
    },
  };
  return () => new Preunification(first(), setting);
}
