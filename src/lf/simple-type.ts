/** Simple types with variables: those of λProlog, and what is left of LF's without their indices. */
import { SizeError } from "./limit.js";

/** Compared by identity. */
export interface TypeConstructor {
  readonly id: number;
  readonly name: string;
}

export interface TypeVariable {
  readonly tag: "unknown";
  value: SimpleType | undefined;
  /** For an overloaded operator: the only types that it may become, the default first. */
  among: readonly TypeConstructor[] | undefined;
}

export interface ConstructedType {
  readonly tag: "constructed";
  readonly head: TypeConstructor;
  readonly args: readonly SimpleType[];
}

export type SimpleType = TypeVariable | ConstructedType;

export const ARROW: TypeConstructor = { id: 1, name: "->" };

export function typeVariable(among?: readonly TypeConstructor[]): TypeVariable {
  return { tag: "unknown", value: undefined, among };
}

export function constructed(head: TypeConstructor, args: readonly SimpleType[] = []): ConstructedType {
  return { tag: "constructed", head, args };
}

export function arrow(domain: SimpleType, range: SimpleType): ConstructedType {
  return constructed(ARROW, [domain, range]);
}

export function resolved(type: SimpleType): SimpleType {
  let end = type;
  while (end.tag === "unknown" && end.value) end = end.value;
  return end;
}

/** The domain and the range, if it is known to be a function type. */
export function arrowParts(type: SimpleType): readonly SimpleType[] | undefined {
  const known = resolved(type);
  return known.tag === "constructed" && known.head === ARROW ? known.args : undefined;
}

/** `A₁ → … → Aₙ → target`. */
export function uncurried(type: SimpleType): { domains: SimpleType[]; target: SimpleType } {
  const domains: SimpleType[] = [];
  let target = type;
  for (let parts = arrowParts(target); parts; parts = arrowParts(target)) {
    domains.push(parts[0]);
    target = parts[1];
  }
  return { domains, target: resolved(target) };
}

/** In order of first occurrence. */
export function typeVariablesOf(type: SimpleType, found = new Set<TypeVariable>()): Set<TypeVariable> {
  const known = resolved(type);
  if (known.tag === "unknown") found.add(known);
  else for (const arg of known.args) typeVariablesOf(arg, found);
  return found;
}

/** `type` with `values[i]` for `variables[i]`. */
export function instanceOf(
  type: SimpleType,
  variables: readonly TypeVariable[],
  values: readonly SimpleType[],
): SimpleType {
  if (variables.length === 0) return type;
  if (type.tag === "unknown") return values[variables.indexOf(type)];
  const args = type.args.map((arg) => instanceOf(arg, variables, values));
  return args.length === 0 ? type : constructed(type.head, args);
}

/** First-order unification. Types can be exponentially larger than the text that gives them, so it counts its steps. */
export class TypeSolver {
  steps = 0;
  private readonly bound: TypeVariable[] = [];

  constructor(private readonly limit = Number.POSITIVE_INFINITY) {}

  step(): void {
    if (++this.steps <= this.limit) return;
    throw new SizeError(`the types or terms grow too large: the limit is ${this.limit.toLocaleString("en-US")} steps`);
  }

  /** If it fails, it has bound nothing. */
  unify(left: SimpleType, right: SimpleType): boolean {
    if (left === right) return true;
    this.bound.length = 0;
    return this.equate(left, right) || this.undo();
  }

  /** Whether two types are equal already, can never be, or could be made so. It binds nothing. */
  compare(left: SimpleType, right: SimpleType): "equal" | "apart" | "undecided" {
    this.bound.length = 0;
    const outcome = !this.equate(left, right) ? "apart" : this.bound.length === 0 ? "equal" : "undecided";
    this.undo();
    return outcome;
  }

  private undo(): false {
    for (const variable of this.bound) variable.value = undefined;
    return false;
  }

  private equate(first: SimpleType, second: SimpleType): boolean {
    const left = resolved(first);
    const right = resolved(second);
    this.step();
    if (left === right) return true;
    if (right.tag === "unknown" && (left.tag !== "unknown" || choices(right) >= choices(left)))
      return this.bind(right, left);
    if (left.tag === "unknown") return this.bind(left, right);
    const other = right as ConstructedType;
    return left.head === other.head && left.args.every((arg, i) => this.equate(arg, other.args[i]));
  }

  /** Of two lists `among`, the longer includes the shorter. */
  private bind(variable: TypeVariable, type: SimpleType): boolean {
    if (type.tag === "constructed" && (variable.among?.includes(type.head) === false || this.occurs(variable, type)))
      return false;
    variable.value = type;
    this.bound.push(variable);
    return true;
  }

  private occurs(variable: TypeVariable, type: SimpleType): boolean {
    const known = resolved(type);
    this.step();
    return known.tag === "unknown" ? known === variable : known.args.some((arg) => this.occurs(variable, arg));
  }
}

function choices({ among }: TypeVariable): number {
  return among?.length ?? Number.POSITIVE_INFINITY;
}
