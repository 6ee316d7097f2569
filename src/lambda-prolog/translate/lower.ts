/**
 * From formulas to rules, for the predicates that a goal can reach. What a premise cannot say gets a family of its own.
 *
 *     p X :- (q X ; r), pi y\ (s y (F y), t).
 * becomes
 *     p X :- p/1 X, pi y\ p/2 y (F y).     p/1 X :- q X.     p/1 X :- r.     p/2 Y Z :- s Y Z, t.
 */

import { arrowParts, TypeSolver, typeVariable, uncurried } from "../../lf/simple-type.js";
import { type AnyVariable, type Atom, type Clause, type Goal, type Term, typeTerm, variableTerm } from "../formulas.js";
import { refusal } from "../modules/file.js";
import type { Module } from "../modules/link.js";
import { isPredicate } from "../modules/logic.js";
import { pervasives } from "../modules/pervasives.js";
import type { Question } from "../modules/question.js";
import { ProgramError, type Site } from "../site.js";
import { type Constant, isBuiltIn, isConstant, type Variable } from "../symbols.js";
import { definitionOf } from "./connectives.js";
import { Neededness } from "./neededness.js";
import {
  type Call,
  type Callable,
  type Family,
  freeVariables,
  type Premise,
  type Role,
  type Rule,
  type RuleSet,
  replaced,
} from "./rules.js";

export interface LowerOptions {
  /** The name of an engine that has no order of search, and so takes only what has a logical meaning. */
  readonly pureFor?: string;
  /** Whether Huet's procedure runs before each goal. */
  readonly huet?: boolean;
}

const PURE_BUILT_INS = ["is", "<", ">", "=<", ">=", "term_to_string"];
const LARGEST_TYPES = 5_000_000;

/** The premises of a rule, as they are gathered. */
interface Body {
  /** The predicate in whose clause they stand. */
  readonly owner: string;
  readonly premises: Premise[];
  /** The variables of its `sigma`s. */
  readonly locals: AnyVariable[];
  hasCut: boolean;
}

export function lower(module: Module, question: Question, options: LowerOptions): RuleSet {
  return new Lowering(module, question, options).run();
}

class Lowering {
  private readonly families: Family[] = [];
  private readonly callables = new Map<Constant, Callable>();
  private readonly local = new Map<number, Family>();
  private readonly single = new Map<string, Family>();
  private readonly unvisited: { family: Family; clauses: readonly Clause[] }[] = [];
  private readonly neededness: Neededness | undefined;
  private readonly types = new TypeSolver(LARGEST_TYPES);
  private auxiliaries = 0;

  constructor(
    private readonly module: Module,
    private readonly question: Question,
    private readonly options: LowerOptions,
  ) {
    // Stored facts meet goals of every type, and Huet's procedure reads the types, so those keep them all.
    if (!options.pureFor && !options.huet) this.neededness = new Neededness(module.clauses.values(), question.goal);
  }

  run(): RuleSet {
    const { families, callables, local, question } = this;
    const body = this.body("", [question.goal]);
    if (this.options.huet) body.premises.push(this.special("huet"));
    const named = new Set<AnyVariable>(question.named);
    const isPlain = !body.hasCut && body.premises.length === 1 && !this.options.huet;
    const goal =
      isPlain && [...freeVariables([], body.premises)].every((variable) => named.has(variable))
        ? body.premises[0]
        : this.auxiliary([body], [...named], question.named.map(variableTerm), body.hasCut);
    for (const { family, clauses } of this.unvisited) {
      for (const clause of clauses) family.rules.push(this.clause(clause, false));
    }
    if (this.options.pureFor) for (const family of families) if (family.role) family.rules.push(...standIns(family));
    return { families, goal, callables, local };
  }

  private family(name: string, arity: number, role?: Role, predicate?: Constant): Family {
    const family = { name, arity, rules: [], role, predicate, isBarrier: false };
    this.families.push(family);
    return family;
  }

  private special(tag: "huet" | "refute" | "typed", args: readonly Term[] = []): Premise {
    const family = this.single.get(tag) ?? this.family(tag, args.length, { tag });
    this.single.set(tag, family);
    return atomic(family, args);
  }

  private callable(predicate: Constant, site: Site): Callable {
    let callable = this.callables.get(predicate);
    if (callable && !callable.family.role) return callable;
    const { name, hidden } = predicate;
    const clauses = isBuiltIn(predicate) ? definitionOf(predicate, site) : (this.module.clauses.get(predicate) ?? []);
    const places = Array.from({ length: hidden.length + uncurried(predicate.type).domains.length }, (_, i) => i).filter(
      (place) => place >= hidden.length || (clauses && (this.neededness?.isNeeded(predicate, place) ?? true)),
    );
    // A built-in predicate has a family for each place that calls it, so that an error can name the place.
    callable = {
      family: this.family(name, places.length, clauses ? undefined : { tag: "built-in", name, site }, predicate),
      places,
    };
    if (clauses) this.callables.set(predicate, callable);
    if (clauses) this.unvisited.push({ family: callable.family, clauses });
    return callable;
  }

  private call({ predicate, types, args, site }: Atom): Call {
    for (const arg of args) this.reach(arg, site);
    if (predicate.tag === "variable") {
      const family = this.local.get(args.length) ?? this.family(`local/${args.length}`, args.length + 1);
      this.local.set(args.length, family);
      return { family, args: [variableTerm(predicate), ...args] };
    }
    // A constant of any type may stand as a goal, but it has no clause.
    const { family, places } = this.callable(isPredicate(predicate) ? predicate : pervasives().constant("fail"), site);
    return { family, args: places.map((place) => (place < types.length ? types[place] : args[place - types.length])) };
  }

  /** A predicate in a term may come to be run as a goal. */
  private reach(term: Term, site: Site): void {
    if (this.options.pureFor || term.tag === "literal") return;
    const head = term.tag === "rigid" && isConstant(term.head) ? term.head : undefined;
    if (head && !this.callables.has(head) && isPredicate(head)) this.callables.set(head, this.callable(head, site));
    for (const part of term.tag === "abstraction" ? [term.body] : term.args) this.reach(part, site);
  }

  private clause({ variables, head, body: goals }: Clause, isHypothesis: boolean): Rule {
    const body = this.body(head.predicate.name, goals);
    const call = this.call(head);
    call.family.isBarrier ||= body.hasCut;
    return { ...this.rule(call, body, isHypothesis ? [...variables, ...body.locals] : undefined), site: head.site };
  }

  /** It binds those of `own` that it mentions, or else all its variables. */
  private rule(head: Call, body: Body, own?: readonly AnyVariable[]): Rule {
    let { premises } = body;
    const variables = (): AnyVariable[] => {
      const free = own?.length === 0 ? new Set<AnyVariable>() : freeVariables(head.args, premises);
      return own ? own.filter((variable) => free.has(variable)) : [...free];
    };
    if (this.options.huet) {
      const functions = variables().filter((one): one is Variable => one.tag === "variable" && !!arrowParts(one.type));
      const step = (): void => this.types.step();
      premises = [
        ...functions.map((one) => this.special("typed", [variableTerm(one), typeTerm(one.type, step)])),
        ...premises.flatMap((premise) => [this.special("huet"), premise]),
      ];
    }
    return { tag: "rule", variables: variables(), head, premises };
  }

  private body(owner: string, goals: readonly Goal[]): Body {
    const body: Body = { owner, premises: [], locals: [], hasCut: false };
    for (const goal of goals) this.add(goal, body);
    return body;
  }

  private add(goal: Goal, body: Body): void {
    if (goal.tag === "and") for (const part of goal.goals) this.add(part, body);
    else if (goal.tag === "sigma") {
      body.locals.push(goal.variable);
      this.add(goal.goal, body);
    } else body.premises.push(this.premise(goal, body));
  }

  private premise(goal: Exclude<Goal, { tag: "and" | "sigma" }>, body: Body): Premise {
    switch (goal.tag) {
      case "atom": {
        const call = this.call(goal);
        if (call.family.role && !PURE_BUILT_INS.includes(call.family.name)) this.impure(goal, body);
        body.hasCut ||= goal.predicate === pervasives().constant("!");
        return atomic(call.family, call.args);
      }
      case "assumed": {
        const flag = this.call(goal.atom).family;
        return atomic(this.options.pureFor ? flag : this.family("assumed", 0, { tag: "assumed", flag }), []);
      }
      case "variable goal": {
        this.impure(goal, body);
        this.reach(goal.term, goal.site);
        const family = this.family("solve", 1, { tag: "solve", site: goal.site });
        family.isBarrier = !goal.passesCut;
        return atomic(family, [goal.term]);
      }
      case "or": {
        const branches = goal.goals.map((branch) => this.body(body.owner, [branch]));
        body.hasCut ||= branches.some(({ hasCut }) => hasCut);
        return this.lifted(branches, false);
      }
      case "not": {
        this.impure(goal, body);
        let inner = this.body(body.owner, [goal.goal]);
        if (inner.hasCut) inner = { ...inner, premises: [this.lifted([inner], true)], locals: [] };
        inner.premises.push(this.special("refute"));
        return this.lifted([inner, this.body(body.owner, [])], true);
      }
      case "pi":
      case "implies":
        return this.underBinders(goal, body);
    }
  }

  private impure(goal: Extract<Goal, { site: Site }>, { owner }: Body): void {
    const { pureFor } = this.options;
    if (!pureFor) return;
    const predicate = goal.tag === "atom" ? (goal.predicate as Constant) : undefined;
    if (predicate && pervasives().isRefused(predicate)) throw new ProgramError(goal.site, refusal(predicate));
    const what =
      goal.tag === "variable goal" ? "a variable goal" : predicate?.name === "!" ? "a cut" : (predicate?.name ?? "not");
    const place = owner === "" ? "the goal has" : `the goal reaches this clause of ${owner}, which has`;
    const advice = `the ${pureFor} engine runs only pure programs, so use the depth-first engine`;
    throw new ProgramError(goal.site, `${place} ${what}; ${advice}`);
  }

  private underBinders(goal: Goal, outer: Body): Premise {
    const binders: (Variable | Rule)[] = [];
    let rest = goal;
    for (; rest.tag === "pi" || rest.tag === "implies"; rest = rest.goal) {
      if (rest.tag === "pi") binders.push(rest.variable);
      else for (const clause of rest.clauses.toReversed()) binders.push(this.clause(clause, true));
    }
    const body = this.body(outer.owner, [rest]);
    outer.hasCut ||= body.hasCut;
    const [only] = body.premises;
    if (body.premises.length === 1 && body.locals.length === 0)
      return { binders: [...binders, ...only.binders], atom: only.atom };
    const parameters = binders.filter((binder) => binder.tag === "variable");
    return { binders, atom: this.lifted([body], false, parameters).atom };
  }

  /**
   * A family with a rule for each of `bodies`, called on their free variables. A variable applied to `parameters` is
   * passed as a whole: it is a pattern here, but would not be in the rule, where they are just more variables.
   */
  private lifted(bodies: readonly Body[], isBarrier: boolean, parameters: readonly AnyVariable[] = []): Premise {
    const all = (of: readonly Body[]): Premise[] => of.flatMap(({ premises }) => premises);
    const free = freeVariables([], all(bodies));
    for (const { locals } of bodies) for (const local of locals) free.delete(local);
    const patterns = new Map<string, Variable>();
    const standsFor = new Map<AnyVariable, Term>();
    const numbers = new Map([...free].map((variable, at) => [variable, at]));
    const name = (term: Term): Term | undefined => {
      if (term.tag !== "variable" || term.head.tag !== "variable" || !free.has(term.head)) return undefined;
      const names = term.args.map((arg) =>
        arg.tag === "variable" && arg.args.length === 0 ? parameters.indexOf(arg.head) : -1,
      );
      if (names.includes(-1) || parameters.includes(term.head)) return undefined;
      const key = `${numbers.get(term.head)} ${names}`;
      const variable = patterns.get(key) ?? { ...term.head, type: typeVariable() };
      patterns.set(key, variable);
      standsFor.set(variable, term);
      return variableTerm(variable);
    };
    const named = bodies.map((body) =>
      parameters.length === 0 ? body : { ...body, premises: body.premises.map((premise) => replaced(premise, name)) },
    );
    const variables = [...freeVariables([], all(named))].filter((one) => free.has(one) || standsFor.has(one));
    const args = variables.map((variable) => standsFor.get(variable) ?? variableTerm(variable));
    return this.auxiliary(named, variables, args, isBarrier);
  }

  private auxiliary(
    bodies: readonly Body[],
    variables: readonly AnyVariable[],
    args: readonly Term[],
    isBarrier: boolean,
  ): Premise {
    const family = this.family(`${bodies[0].owner || "goal"}/${++this.auxiliaries}`, args.length);
    family.isBarrier = isBarrier;
    for (const body of bodies) family.rules.push(this.rule({ family, args: variables.map(variableTerm) }, body));
    return atomic(family, args);
  }
}

/** For the analyses of saturation, which read only rules: a procedure may hold of anything, and is no finite table. */
function standIns(family: Family): Rule[] {
  const variables = Array.from({ length: family.arity }, () => typeVariable());
  const itself = atomic(family, variables.map(variableTerm));
  return [[], [itself]].map((premises) => ({ tag: "rule", variables, head: itself.atom, premises }));
}

function atomic(family: Family, args: readonly Term[]): Premise {
  return { binders: [], atom: { family, args } };
}
