import { mentionedBinders } from "../lf/dependency.js";
import { type Constant, type Expr, familyOf, type Root } from "../lf/expr.js";
import { isLinear, plainParts } from "../lf/linear.js";
import { eachOccurrence } from "../lf/occurrences.js";
import { builtInOf } from "../lf/primitive.js";
import type { Mode } from "../lf/signature.js";
import { indexAt } from "../lf/variables.js";

export type Modes = ReadonlyMap<Constant, readonly Mode[]>;

/** Why a clause is not well moded. */
export interface Violation {
  /** The way to the atom: at each step, the place from 0 of a Π whose domain is entered. The last formula ends in it. */
  readonly path: readonly number[];
  readonly family: Constant;
  /** The variable that may not be ground, in the argument `place` from 0 or in a built-in. Nothing if the family has no mode. */
  readonly unknown?: { readonly name: string; readonly place?: number; readonly mode: Mode };
}

/** The first violation in a clause, whose family has a mode. A clause of any other family has none. */
export function violationOf(clause: Expr, modes: Modes): Violation | undefined {
  if (isLinear(clause)) {
    const violation = plainParts(clause)
      .map((part) => violationOf(part, modes))
      .find(Boolean);
    return violation && { ...violation, path: [] };
  }
  const family = familyOf(clause);
  return family && clause.tag === "pi" && modes.has(family) ? new Checker(modes).clause(clause) : undefined;
}

/** A variable that search instantiates is `unknown` until it is sure to be `ground`. */
interface Entry {
  readonly name: string;
  state: "unknown" | "ground" | "parameter";
}

/** A built-in premise waits until its inputs are ground, wherever it stands, and then its outputs are. */
interface Flow {
  readonly inputs: readonly Entry[];
  readonly outputs: readonly Entry[];
  /** Where it is, unless it may go on waiting, as `==` may. */
  readonly site?: Omit<Violation, "unknown">;
}

/** Rohwedder and Pfenning's mode analysis: runs a clause in the order of search, knowing only what is ground. */
class Checker {
  /** By level. */
  private readonly scope: Entry[] = [];
  /** The variables that have become ground, in order. */
  private readonly trail: Entry[] = [];
  private readonly path: number[] = [];

  constructor(private readonly modes: Modes) {}

  /** If the inputs of the head are ground, then so are those of each premise in its turn, and at last its outputs. */
  clause(type: Expr): Violation | undefined {
    const { scope, trail } = this;
    const [base, mark] = [scope.length, trail.length];
    const mentioned = mentionedBinders(type);
    const domains: Expr[] = [];
    let rest = type;
    const flows: Flow[] = [];
    for (; rest.tag === "pi"; rest = rest.body) {
      if (!mentioned.has(domains.length)) flows.push(...this.flowsOf(rest.domain, [...this.path, domains.length]));
      domains.push(rest.domain);
      scope.push({ name: rest.name, state: "unknown" });
    }
    const head = rest as Root;
    const own = scope.slice(base);
    const undeclared = this.assume(head, "+");
    if (undeclared) return undeclared;
    for (let place = domains.length - 1; place >= 0; place--) {
      scope.pop();
      if (mentioned.has(place) || builtInOf(domains[place])) continue;
      this.run(flows);
      const violation = this.within(place, () => this.goal(domains[place]));
      if (violation) return violation;
    }
    for (const entry of own) scope.push(entry);
    const violation = this.run(flows) ?? this.require(head, "-");
    // A hypothesis may never be used, so nothing that it would make ground stays so.
    for (const entry of trail.splice(mark)) entry.state = "unknown";
    scope.length = base;
    return violation;
  }

  /** Its hypotheses are well moded and its inputs ground. Then its outputs are ground too. */
  private goal(type: Expr): Violation | undefined {
    const { scope } = this;
    const base = scope.length;
    const mentioned = type.tag === "pi" ? mentionedBinders(type) : undefined;
    let rest = type;
    for (let place = 0; rest.tag === "pi"; place++, rest = rest.body) {
      const { name, domain } = rest;
      const violation = mentioned?.has(place) ? undefined : this.within(place, () => this.clause(domain));
      if (violation) return violation;
      scope.push({ name, state: "parameter" });
    }
    const violation = builtInOf(rest)
      ? this.run(this.flowsOf(rest, [...this.path]))
      : (this.require(rest as Root, "+") ?? this.assume(rest as Root, "-"));
    scope.length = base;
    return violation;
  }

  private flowsOf(premise: Expr, path: readonly number[]): Flow[] {
    const builtIn = builtInOf(premise);
    if (!builtIn) return [];
    const entriesOf = (...parts: Expr[]): Entry[] => {
      const entries: Entry[] = [];
      for (const part of parts) eachOccurrence(part, (index) => entries.push(this.entry(index)) > 0);
      return entries;
    };
    if (builtIn.kind === "==") {
      const [left, right] = [entriesOf(builtIn.left), entriesOf(builtIn.right)];
      return [
        { inputs: left, outputs: right },
        { inputs: right, outputs: left },
      ];
    }
    const { head, args } = premise as Root;
    const results = builtIn.kind === "aggregate" ? [builtIn.result] : [];
    const inputs = args.filter((_, place) => results.length === 0 || place !== (head as Constant).implicit);
    return [{ inputs: entriesOf(...inputs), outputs: entriesOf(...results), site: { path, family: head as Constant } }];
  }

  /** Runs the built-in premises that can run, and gives the first that still lacks an input. */
  private run(flows: readonly Flow[]): Violation | undefined {
    const lacking = ({ inputs }: Flow): Entry | undefined => inputs.find(({ state }) => state === "unknown");
    for (let before = -1; before < this.trail.length; ) {
      before = this.trail.length;
      for (const flow of flows) for (const entry of lacking(flow) ? [] : flow.outputs) this.ground(entry);
    }
    const stuck = flows.find((flow) => flow.site && lacking(flow));
    return stuck?.site && { ...stuck.site, unknown: { name: lacking(stuck)?.name ?? "", mode: "+" } };
  }

  private ground(entry: Entry): void {
    if (entry.state !== "unknown") return;
    entry.state = "ground";
    this.trail.push(entry);
  }

  private within(place: number, check: () => Violation | undefined): Violation | undefined {
    this.path.push(place);
    const violation = check();
    this.path.pop();
    return violation;
  }

  /** Unifying with ground arguments makes ground the variables that occur strictly: as patterns, on a rigid path. */
  private assume(atom: Root, mode: Mode): Violation | undefined {
    const family = atom.head as Constant;
    const modes = this.modes.get(family);
    if (!modes) return { path: [...this.path], family };
    for (const [place, arg] of atom.args.entries()) {
      if (modes[place] !== mode) continue;
      eachOccurrence(arg, (index, { args }, under) => {
        const entry = this.entry(index);
        if (entry.state === "unknown" && this.isPattern(index, args, under)) this.ground(entry);
        return entry.state === "parameter";
      });
    }
    return undefined;
  }

  /** Every variable in the arguments of this mode is ground, or a parameter. */
  private require(atom: Root, mode: Mode): Violation | undefined {
    const family = atom.head as Constant;
    const modes = this.modes.get(family);
    for (const [place, arg] of atom.args.entries()) {
      if (modes?.[place] !== mode) continue;
      let unknown: Entry | undefined;
      eachOccurrence(arg, (index) => {
        if (this.entry(index).state === "unknown") unknown ??= this.entry(index);
        return !unknown;
      });
      if (unknown) return { path: [...this.path], family, unknown: { name: unknown.name, place, mode } };
    }
    return undefined;
  }

  /** Whether `args`, under `under` λs, are distinct parameters that are bound within the scope of `variable`. */
  private isPattern(variable: number, args: readonly Expr[], under: number): boolean {
    if (args.length === 0) return true;
    const indices = args.map((arg) => indexAt(arg) ?? -1);
    const isParameter = (index: number): boolean =>
      index >= 0 && (index < under || (index - under < variable && this.entry(index - under).state === "parameter"));
    return indices.every(isParameter) && new Set(indices).size === indices.length;
  }

  private entry(index: number): Entry {
    return this.scope[this.scope.length - 1 - index];
  }
}
