import { order } from "../arithmetic/operations.js";
import { evaluate } from "../arithmetic/proofs.js";
import type { Constant, Expr, Root, Variable } from "../lf/expr.js";
import { builtInOf, primitiveOf } from "../lf/primitive.js";
import type { Optimum } from "../lf/signature.js";
import { variableAt, variablesOf } from "../lf/variables.js";
import type { Atom, Clause, Path } from "./clause.js";

/** How a value moves as the best values of a recursion improve: down, not at all, up, or (NaN) either way. */
type Drift = number;

const DRIFTS = { min: -1, max: 1 } as const;

export interface Rule {
  readonly name: string;
  readonly clause: Clause & { readonly head: Atom };
}

export interface Breach {
  readonly rule: Rule;
  readonly path: Path;
  readonly reason: string;
}

/**
 * Where the `rules` of one recursion would lose a conclusion, or reach a worse one, from a better premise. A family
 * without an optimum may hand a value on, and then that argument drifts too.
 */
export function breachOf(
  members: readonly Constant[],
  rules: readonly Rule[],
  optima: ReadonlyMap<Constant, Optimum>,
): Breach | undefined {
  const places = new Map(members.map((family) => [family, new Map<number, Drift>()]));
  for (const [family, { kind, place }] of optima) places.get(family)?.set(place, DRIFTS[kind]);
  for (let changed = true; changed; ) {
    changed = false;
    for (const rule of rules) {
      const { head } = rule.clause;
      const drifts = new Drifts(rule.clause, places);
      const fault = drifts.fault();
      if (fault) return { rule, ...fault };
      const own = places.get(head.family) as Map<number, Drift>;
      for (const [place, arg] of head.atom.args.entries()) {
        const drift = drifts.of(arg);
        if (drift === 0 || drift === own.get(place)) continue;
        if (Number.isNaN(drift) || own.has(place) || optima.has(head.family)) {
          const name = drifts.culprit(arg);
          const reason =
            own.has(place) || !optima.has(head.family)
              ? `a better ${name} need not give a better conclusion${signHint(arg)}`
              : `${name} is in another argument than the best one`;
          return { rule, path: head.path, reason };
        }
        own.set(place, drift);
        changed = true;
      }
    }
  }
  return undefined;
}

function signHint(expr: Expr): string {
  const scales = (part: Expr): boolean =>
    ["*", "/", "div"].includes(primitiveOf(part) ?? "") || (part.tag === "root" && part.args.some(scales));
  return scales(expr) ? "; a factor that is a variable needs a premise such as X >= 0" : "";
}

/** The drifts of the variables of one clause. */
class Drifts {
  private readonly drifts = new Map<Variable, Drift>();
  /** The arguments and equations that give a variable its drift. */
  private readonly sources = new Set<Expr>();

  constructor(
    private readonly clause: Clause,
    private readonly places: ReadonlyMap<Constant, ReadonlyMap<number, Drift>>,
  ) {
    for (const { atom, family } of clause.premises) {
      for (const [place, drift] of places.get(family) ?? []) {
        const variable = variableAt(atom.args[place]);
        if (variable && !this.drifts.has(variable)) this.drifts.set(variable, drift);
      }
    }
    for (let before = -1; before < this.drifts.size; ) {
      before = this.drifts.size;
      for (const { atom } of clause.premises) if (primitiveOf(atom) === "==") this.define(atom);
    }
  }

  /** The first premise that a better value could make false. */
  fault(): Omit<Breach, "rule"> | undefined {
    const seen = new Set<Variable>();
    for (const { atom, family, path } of this.clause.premises) {
      const builtIn = builtInOf(atom);
      const lost = (part: Expr): Omit<Breach, "rule"> => ({
        path,
        reason: `a better ${this.culprit(part)} could make the premise with ${family.name} false`,
      });
      if (builtIn?.kind === "comparison") {
        const gap = together(this.of(builtIn.left), -this.of(builtIn.right));
        if (!(builtIn.comparison.startsWith("<") ? gap <= 0 : gap >= 0)) return lost(atom);
        continue;
      }
      for (const [place, arg] of this.sources.has(atom) ? [] : atom.args.entries()) {
        const variable = variableAt(arg);
        if (!this.places.get(family)?.has(place)) {
          if (this.of(arg) !== 0) return lost(arg);
        } else if (!variable || seen.has(variable) || this.clause.parameters.includes(variable)) {
          return {
            path,
            reason: `the premise with ${family.name} asks for one value, which a better one would replace`,
          };
        } else seen.add(variable);
      }
    }
    return undefined;
  }

  of(expr: Expr): Drift {
    if (!variablesOf([expr]).some((variable) => this.drifts.has(variable))) return 0;
    const variable = variableAt(expr);
    if (variable) return this.drifts.get(variable) ?? Number.NaN;
    const [left, right] = expr.tag === "root" ? expr.args : [];
    const scaled = (part: Expr, factor: Expr): Drift => (this.of(part) === 0 ? 0 : this.of(part) * this.sign(factor));
    switch (primitiveOf(expr)) {
      case "~":
        return -this.of(left);
      case "+":
        return together(this.of(left), this.of(right));
      case "-":
        return together(this.of(left), -this.of(right));
      case "*":
        return together(scaled(left, right), scaled(right, left));
      case "/":
      case "div":
        return this.of(right) === 0 ? scaled(left, right) : Number.NaN;
      default:
        return Number.NaN;
    }
  }

  culprit(expr: Expr): string {
    return variablesOf([expr]).find((variable) => this.drifts.has(variable))?.name ?? "value";
  }

  private define(equation: Root): void {
    const sides = equation.args.slice(1);
    for (const [defined, value] of [sides, sides.toReversed()]) {
      const variable = variableAt(defined);
      if (!variable || this.drifts.has(variable) || this.of(value) === 0) continue;
      this.drifts.set(variable, this.of(value));
      this.sources.add(equation);
    }
  }

  /** 1 if a number is never negative, -1 if it is never positive, and otherwise NaN. A comparison may say so. */
  private sign(expr: Expr): number {
    const value = evaluate(expr);
    if (value !== undefined) return order(value, 0) || 1;
    const [left, right] = expr.tag === "root" ? expr.args : [];
    const operator = primitiveOf(expr);
    if (operator === "+") return together(this.sign(left), this.sign(right));
    if (operator === "*" || operator === "/") return this.sign(left) * this.sign(right);
    const variable = variableAt(expr);
    for (const { atom } of variable ? this.clause.premises : []) {
      const builtIn = builtInOf(atom);
      if (builtIn?.kind !== "comparison") continue;
      const sides = [builtIn.left, builtIn.right];
      const [low, high] = builtIn.comparison.startsWith("<") ? sides : sides.reverse();
      if (variableAt(high) === variable && order(evaluate(low) ?? -1, 0) >= 0) return 1;
      if (variableAt(low) === variable && order(evaluate(high) ?? 1, 0) <= 0) return -1;
    }
    return Number.NaN;
  }
}

function together(first: Drift, second: Drift): Drift {
  return first === 0 ? second : second === 0 || first === second ? first : Number.NaN;
}
