/** Finds the clauses and goals in a well-typed term, and reduces its β-redexes on the way. */
import { type TypeSolver, uncurried } from "../../lf/simple-type.js";
import { type Locator, SourceError } from "../../syntax/location.js";
import { type Atom, type Clause, type Goal, type Term, typeTerm } from "../formulas.js";
import type { Site } from "../site.js";
import { type Constant, isBuiltIn, type Variable } from "../symbols.js";
import type { Written, WrittenConstant } from "../syntax/terms.js";
import { pervasives } from "./pervasives.js";

/** The arguments that redexes have given to their variables. */
interface Arguments {
  readonly variable: Variable;
  readonly value: Closure;
  readonly outer: Arguments | undefined;
}

interface Closure {
  readonly term: Written;
  readonly given: Arguments | undefined;
}

/** A weak head normal form. An abstraction has no `args`. */
interface Exposed extends Closure {
  readonly args: readonly Closure[];
}

export interface Setting {
  readonly solver: TypeSolver;
  readonly locator: Locator;
  /** Why a predicate may have no clause here, if it may not. */
  closure(predicate: Constant): string | undefined;
  /** Told of each built-in predicate that maslov does not run. */
  refused(occurrence: WrittenConstant): void;
}

export class Logic {
  /** Those of the `pi`s in goals. */
  private readonly parameters = new Set<Variable>();

  constructor(private readonly setting: Setting) {}

  clauses(term: Written): Clause[] {
    return this.clausesIn({ term, given: undefined }, [], [], []);
  }

  query(term: Written): Goal {
    return this.goal({ term, given: undefined });
  }

  /**
   * Adds to `found` the clauses of `∀variables. formula :- premises`. Each head reads the premises for itself, so the
   * limit on steps counts all that the clauses will hold.
   */
  private clausesIn(formula: Closure, variables: Variable[], premises: Closure[], found: Clause[]): Clause[] {
    const exposed = this.expose(formula);
    const { term, args } = exposed;
    const connective = builtInAt(term);
    if (connective === "," || connective === "&") {
      for (const arg of args) this.clausesIn(arg, variables, premises, found);
    } else if (connective === ":-" || connective === "=>") {
      const [conclusion, premise] = connective === ":-" ? args : [args[1], args[0]];
      premises.push(premise);
      this.clausesIn(conclusion, variables, premises, found);
      premises.pop();
    } else if (connective === "pi") {
      const [variable, scope] = this.opened(term as WrittenConstant, args[0]);
      variables.push(variable);
      this.clausesIn(scope, variables, premises, found);
      variables.pop();
    } else {
      const fault = this.faultOfHead(term);
      if (fault) throw new SourceError(term, fault);
      found.push({ variables: [...variables], head: this.atom(exposed), body: premises.map((one) => this.goal(one)) });
    }
    return found;
  }

  private faultOfHead(term: Written): string | undefined {
    if (term.tag === "variable") {
      if (this.parameters.has(term.variable)) return undefined;
      return `the head of a clause must be a predicate, but ${term.variable.name} is a variable`;
    }
    const { constant } = term as WrittenConstant;
    if (isBuiltIn(constant)) return `${constant.name} is built in, so no clause can conclude it`;
    return isPredicate(constant) ? this.setting.closure(constant) : `${constant.name} is not declared as a predicate`;
  }

  private goal(formula: Closure): Goal {
    const exposed = this.expose(formula);
    const { term, args } = exposed;
    const connective = builtInAt(term);
    switch (connective) {
      case ",":
      case "&":
        return { tag: "and", goals: this.operands(exposed, [",", "&"], []) };
      case ";":
        return { tag: "or", goals: this.operands(exposed, [";"], []) };
      case "true":
        return { tag: "and", goals: [] };
      case "=>":
      case ":-": {
        const [conclusion, premise] = connective === ":-" ? args : [args[1], args[0]];
        return { tag: "implies", clauses: this.clausesIn(premise, [], [], []), goal: this.goal(conclusion) };
      }
      case "pi":
      case "sigma": {
        const [variable, scope] = this.opened(term as WrittenConstant, args[0]);
        if (connective === "pi") this.parameters.add(variable);
        return { tag: connective, variable, goal: this.goal(scope) };
      }
      case "not":
        return { tag: "not", site: this.site(term), goal: this.goal(args[0]) };
      default:
        if (term.tag !== "variable" || this.parameters.has(term.variable)) return this.atom(exposed);
        return { tag: "variable goal", site: this.site(term), term: this.term(formula) };
    }
  }

  private operands({ args }: Exposed, connectives: readonly (string | undefined)[], found: Goal[]): Goal[] {
    for (const arg of args) {
      const exposed = this.expose(arg);
      if (connectives.includes(builtInAt(exposed.term))) this.operands(exposed, connectives, found);
      else found.push(this.goal(arg));
    }
    return found;
  }

  /** The variable of a quantifier, and its scope. */
  private opened(quantifier: WrittenConstant, arg: Closure): [Variable, Closure] {
    const { term, given } = this.expose(arg);
    if (term.tag === "abstraction") return this.renamed(term, given);
    const variable: Variable = { tag: "variable", name: "x", type: quantifier.types[0] };
    const { start, end } = arg.term;
    const args: Written[] = [{ tag: "variable", variable, start, end }];
    return [variable, { term: { tag: "application", head: arg.term, args, start, end }, given: arg.given }];
  }

  /** Only under a redex can a binder be met twice, and then each meeting needs a variable of its own. */
  private renamed(term: Extract<Written, { tag: "abstraction" }>, given: Arguments | undefined): [Variable, Closure] {
    if (!given) return [term.variable, { term: term.body, given }];
    const variable = { ...term.variable };
    const value: Closure = { term: { tag: "variable", variable, start: term.start, end: term.end }, given: undefined };
    return [variable, { term: term.body, given: { variable: term.variable, value, outer: given } }];
  }

  private atom({ term, args }: Exposed): Atom {
    const predicate = term.tag === "variable" ? term.variable : (term as WrittenConstant).constant;
    const types = term.tag === "constant" ? this.hiddenTypes(term) : [];
    return { tag: "atom", predicate, types, args: args.map((arg) => this.term(arg)), site: this.site(term) };
  }

  private site({ start, end }: Written): Site {
    return { locator: this.setting.locator, span: { start, end } };
  }

  private hiddenTypes(occurrence: WrittenConstant): Term[] {
    const { constant, types } = occurrence;
    if (isPredicate(constant) && pervasives().isRefused(constant)) this.setting.refused(occurrence);
    return constant.hidden.map((place) => typeTerm(types[place], () => this.setting.solver.step()));
  }

  private term(closure: Closure): Term {
    const { term, given, args } = this.expose(closure);
    if (term.tag === "literal") return { tag: "literal", value: term.value };
    if (term.tag === "abstraction") {
      const [variable, body] = this.renamed(term, given);
      return { tag: "abstraction", variable, body: this.term(body) };
    }
    const connective = builtInAt(term);
    if (connective === "=>" || connective === ":-") {
      throw new SourceError(term, `${connective} can build a clause or a goal, but cannot stand inside an argument`);
    }
    const parts = term.tag === "constant" && term.types.length > 0 ? this.hiddenTypes(term) : [];
    for (const arg of args) parts.push(this.term(arg));
    if (term.tag === "variable") return { tag: "variable", head: term.variable, args: parts };
    return { tag: "rigid", head: (term as WrittenConstant).constant, args: parts };
  }

  private expose(start: Closure): Exposed {
    let { term, given } = start;
    let args: Closure[] = [];
    for (;;) {
      this.setting.solver.step();
      if (term.tag === "annotation") term = term.term;
      else if (term.tag === "application") {
        const own = term.args.map((arg) => ({ term: arg, given }));
        args = args.length === 0 ? own : own.concat(args);
        term = term.head;
      } else if (term.tag === "abstraction" && args.length > 0) {
        given = { variable: term.variable, value: args.shift() as Closure, outer: given };
        term = term.body;
      } else {
        const value = term.tag === "variable" ? this.valueOf(term.variable, given) : undefined;
        if (!value) return { term, given, args };
        term = value.term;
        given = value.given ?? REDUCED;
      }
    }
  }

  private valueOf(variable: Variable, given: Arguments | undefined): Closure | undefined {
    for (let link = given; link; link = link.outer) {
      if (link.variable === variable) return link.value;
      this.setting.solver.step();
    }
    return undefined;
  }
}

/** It gives no variable a value, but marks a term as the argument of a redex. */
const REDUCED = {} as Arguments;

function builtInAt(term: Written): string | undefined {
  return term.tag === "constant" && isBuiltIn(term.constant) ? term.constant.name : undefined;
}

export function isPredicate({ type }: Pick<Constant, "type">): boolean {
  const { target } = uncurried(type);
  return target.tag === "constructed" && target.head === pervasives().types.get("o");
}
