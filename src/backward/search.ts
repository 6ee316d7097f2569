import { isValueSort } from "../lf/primitive.js";
import type { DepthFirstOptions } from "../search/engine.js";
import type { Oracle, OracleMaker } from "../search/oracle.js";
import { relationOf } from "../terms/operators.js";
import { EARLY, EQUATION, SILENT, type Sym } from "../terms/symbol.js";
import type { Term } from "../terms/terms.js";
import { Accountant } from "./accountant.js";
import { Consulting, conditional, inhabiting, wrapping } from "./built-ins.js";
import type { Clause, CompoundGoal } from "./code.js";
import { Family, type Interception, type Setting } from "./machine/family.js";
import { open } from "./machine/interpret.js";
import { type Code, FRESH, Goal, type Machine, type Procedure, Run } from "./machine/machine.js";
import { unpack } from "./machine/values.js";
import type { Program } from "./program.js";
import type { Tracer } from "./tracer.js";

export interface Settings extends DepthFirstOptions {
  /** Under Twelf's meaning, parameters are not hypotheses and `%deterministic` cuts. */
  readonly meaning: "twelf" | "lf";
  /** What an engine adds: something before the calls of a family, other bodies for its clauses, and procedures for those. */
  interception?(family: Sym): Interception | undefined;
  bodyOf?(family: Sym, clause: Clause): readonly Term[];
  builtIn?(head: Sym): Procedure | undefined;
  /** For a program with cuts: what comes before the calls of a family. Failure then matters, so none may come of a limit. */
  control?(family: Sym): Interception | undefined;
  readonly tracer?: Tracer;
  /** For a program with inner goals. */
  readonly oracle?: OracleMaker;
}

/** What another language adds to a search. */
export type Extension = Pick<Settings, "builtIn" | "control" | "oracle">;

/** A program, linked for one search: each head that a goal can have gets its procedure when it is first needed. */
export class Search extends Run implements Setting {
  readonly proofs: boolean;
  readonly accountant: Accountant | undefined;
  /** It is made when a first inner goal is met. */
  oracle: Oracle | undefined;
  private readonly consulting = new Consulting(() => {
    this.oracle ??= (this.settings.oracle as OracleMaker)(this.terms);
    return this.oracle;
  });
  private readonly procedures = new Map<Sym, Procedure>();

  constructor(
    readonly program: Program,
    readonly settings: Settings,
  ) {
    super(program.terms, settings.interception !== undefined || settings.tracer !== undefined);
    this.isRehearsal = settings.tracer !== undefined;
    this.accountant = settings.profile && new Accountant(settings.profile, this);
    this.proofs = settings.proofs ?? false;
  }

  procedure(head: Sym): Procedure {
    let procedure = this.procedures.get(head);
    if (!procedure) {
      const code = this.program.goal(head);
      procedure = code
        ? opening(head, code)
        : (this.observer?.procedures.get(head) ??
          this.settings.builtIn?.(head) ??
          this.primitive(head) ??
          this.family(head));
      this.procedures.set(head, procedure);
    }
    return procedure;
  }

  clausesOf(family: Sym): Clause[] {
    const { bodyOf } = this.settings;
    const clauses = this.program.clausesOf(family);
    const own = bodyOf
      ? clauses.map((one) => (one.goals.length > 0 ? { ...one, body: bodyOf(family, one) } : one))
      : clauses;
    const { observer } = this;
    return observer ? own.map((one) => ({ ...one, body: observer.bodyOf(family, one) })) : own;
  }

  private get observer(): Tracer | Accountant | undefined {
    return this.settings.tracer ?? this.accountant;
  }

  /** The procedure for a built-in premise, or for the goal that wraps one. */
  private primitive(head: Sym): Procedure | undefined {
    const { program, proofs, consulting } = this;
    if (program.signature.domains.size === 0) return undefined;
    const inner = program.inner(head);
    if (inner) return consulting.procedure(head, inner, proofs);
    if (head === EQUATION || relationOf(head)) return conditional(head, proofs);
    if (head === EARLY || head === SILENT) return wrapping(head, consulting, (said) => program.inner(said));
    const sort = program.constant(head);
    return isValueSort(sort) ? inhabiting(head, sort, proofs, this.settings.meaning === "twelf") : undefined;
  }

  private family(head: Sym): Family {
    const own = this.interceptionOf(head);
    return new Family(this, head, this.settings.tracer?.interception(head, own ?? resolved) ?? own);
  }

  override chargeFor(units: number): void {
    this.charge(units);
    this.accountant?.resume();
  }

  subjectOf(family: Sym): number | undefined {
    return this.program.compiler.subjects.get(family);
  }

  assumesParameter(family: Sym): boolean {
    if (this.settings.meaning === "lf") return true;
    const { name } = this.program.constant(family);
    this.cutOff("parameter", () => `a parameter of the family ${name} was not tried as a hypothesis, as in Twelf`);
    return false;
  }

  cutOffAtDepth(): void {
    this.cutOff("depth", () => `the limit of ${this.settings.maxDepth} on depth is reached`);
  }

  private interceptionOf(family: Sym): Interception | undefined {
    const { meaning, maxDepth, interception, control } = this.settings;
    const { deterministic } = this.program.signature;
    const commits = meaning === "twelf" && deterministic.has(this.program.constant(family));
    const own = commits ? committed : (control?.(family) ?? interception?.(family));
    if (maxDepth === undefined) return own;
    return (machine, goal, resolve) => {
      machine.open();
      const isShallow = unpack(goal).every((arg) => machine.terms.depth(machine.term(arg)) <= maxDepth);
      if (goal.depth <= maxDepth && isShallow)
        return own ? own(machine, goal, resolve) : resolved(machine, goal, resolve);
      this.cutOffAtDepth();
      if (control) machine.cut(undefined);
      return false;
    };
  }
}

/** Hands a goal to its family's own code. */
export function resolved(machine: Machine, goal: Goal, resolve: Code, rest = goal.rest): boolean {
  return resolve(machine, goal.a, goal.b, goal.c, goal.context, goal.depth, rest, FRESH);
}

/** `%deterministic`: a cut follows the goal. */
function committed(machine: Machine, goal: Goal, resolve: Code): boolean {
  const { choices } = machine;
  const run = (): true => {
    if (machine.choices !== choices)
      machine.run.cutOff("deterministic", () => "%deterministic cut off a branch of the search");
    machine.cut(choices);
    machine.goals = goal.rest;
    return true;
  };
  const { procedure, a, b, c, context, depth, rest } = goal;
  return resolved(machine, goal, resolve, new Goal({ head: procedure.head, run }, a, b, c, context, depth, rest));
}

function opening(head: Sym, code: CompoundGoal): Procedure {
  const procedure: Procedure = {
    head,
    run(machine, a, b, c, context, depth, rest): boolean {
      machine.goals = open(machine, code, new Goal(procedure, a, b, c, context, depth, rest));
      return machine.goals !== undefined;
    },
  };
  return procedure;
}
