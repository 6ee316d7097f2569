import type { Path } from "../indexing/join-index.js";
import { isKnown, variablesOf } from "../src/terms/inspect.js";
import { kindOf, type Sym, VARIABLE } from "../src/terms/symbol.js";
import { FLEXIBLE, OPEN_LAMBDA, PARAMETERS, type Term, type Terms, VARIABLES } from "../src/terms/terms.js";
import { decidable } from "./conditions.js";
import { atomic, type Rule, variablesIn } from "./rule.js";
import type { Premise } from "./subformulas.js";

/** A subterm of a premise that is known when the premise is read. */
export interface Key {
  readonly path: Path;
  readonly term: Term;
}

/** Goes through the facts of a premise that have its keys. */
export interface Read {
  readonly kind: "read";
  readonly position: number;
  readonly keys: readonly Key[];
  readonly next: Plan;
}

/** What is left to do of a join. */
export type Plan =
  | Read
  /** Takes whichever of `reads` has the fewest facts for the values at hand. */
  | { readonly kind: "shortest"; readonly reads: readonly Read[] }
  | { readonly kind: "conclude" };

/** What a planner knows of the facts of the premise at each position. */
export interface Statistics {
  size(position: number): number;
  /** How many of them a lookup by `keys` is likely to find, if that can be measured. */
  matches(position: number, keys: readonly Key[]): number | undefined;
}

/** Whether first-order matching is all that the rule needs on ground facts. */
export function isFirstOrder(terms: Terms, { conclusion, premises, conditions, assumes }: Rule): boolean {
  const isAtomic = ({ atom, hypotheses }: Premise): boolean =>
    hypotheses.length === 0 && !terms.has(atom, FLEXIBLE | OPEN_LAMBDA | PARAMETERS);
  const isFlat = (one: Term): boolean => isAtomic(atomic(one)) && !terms.isAbstraction(terms.arg(one, 0));
  return !assumes && conditions.every(isFlat) && isAtomic(conclusion) && premises.every(isAtomic);
}

/** Whether, besides, ground facts make it conclude ground facts. */
export function isGroundable(terms: Terms, rule: Rule): boolean {
  if (!isFirstOrder(terms, rule)) return false;
  const bound = variablesIn(terms, rule.premises);
  if (decidable(terms, rule.conditions, bound).length < new Set(rule.conditions).size) return false;
  return isKnown(terms, rule.conclusion.atom, bound);
}

/** The most ways through a plan. Each has code of its own. */
const MOST_BRANCHES = 24;

/**
 * Plans the joins of a rule. Next always comes the premise that is expected to have the fewest matches. The order
 * cannot affect termination, since demands are made by rules of their own.
 *
 * No fixed order suits a *cyclic* body, whose every partial join can be far larger than the whole:
 *
 *     triangle X Y Z <- edge X Y <- edge Y Z <- edge Z X
 *
 * So there the plan names the next variable, here `Z`, and leaves it to the join to read whichever premise with that
 * variable has the fewest matches. This is *generic join*, which is optimal in the worst case.
 */
export class Planner {
  private readonly variables: readonly (readonly number[])[];

  constructor(
    private readonly terms: Terms,
    private readonly rule: Rule,
    private readonly statistics: Statistics,
  ) {
    this.variables = rule.premises.map(({ atom }) => [...variablesOf(terms, atom)]);
  }

  /** The plan that begins with the premise at `first`. Only if it `mayBranch` can it have a step `shortest`. */
  from(first: number, mayBranch: boolean): Read {
    const branches = mayBranch && isCyclic(this.variables) ? MOST_BRANCHES : 1;
    return this.read(first, [...this.variables.keys()], new Set(), branches);
  }

  /** How many facts a read with these keys is expected to find, once the variables `known` are. */
  expected(position: number, known: ReadonlySet<number>): number {
    const variables = this.variables[position];
    const open = variables.filter((variable) => !known.has(variable)).length;
    if (open === 0) return 0;
    const measured = this.statistics.matches(position, this.keys(position, known));
    // With independent arguments, fixing a share of them leaves that root of the facts.
    return measured ?? (this.statistics.size(position) + 2) ** (open / variables.length);
  }

  private keys(position: number, known: ReadonlySet<number>): Key[] {
    return keysOf(this.terms, this.rule.premises[position].atom, known);
  }

  private read(position: number, left: readonly number[], known: ReadonlySet<number>, branches: number): Read {
    const rest = left.filter((other) => other !== position);
    const after = new Set([...known, ...this.variables[position]]);
    decidable(this.terms, this.rule.conditions, after);
    const next = this.plan(rest, after, branches);
    return { kind: "read", position, keys: this.keys(position, known), next };
  }

  private plan(left: readonly number[], known: ReadonlySet<number>, branches: number): Plan {
    if (left.length === 0) return { kind: "conclude" };
    const { variables, statistics } = this;
    const filter = left.find((position) => variables[position].every((variable) => known.has(variable)));
    if (filter !== undefined || left.length === 1) return this.read(filter ?? left[0], left, known, branches);

    const connected = left.filter((position) => variables[position].some((variable) => known.has(variable)));
    const ranked = (connected.length > 0 ? connected : left)
      .map((position) => ({ position, matches: this.expected(position, known) }))
      .sort((a, b) => a.matches - b.matches)
      .map(({ position }) => position);
    const [best] = ranked;
    // All the facts of a premise with no key can be the fewest only if they are fewer than all of the best one's.
    const small = left.filter((other) => !ranked.includes(other) && statistics.size(other) < statistics.size(best));
    const rivals = variables[best]
      .filter((variable) => !known.has(variable))
      .map((variable) => [...ranked, ...small].filter((position) => variables[position].includes(variable)))
      .reduce((most, sharing) => (sharing.length > most.length ? sharing : most))
      .slice(0, branches);
    const reads = rivals.map((position) => this.read(position, left, known, Math.floor(branches / rivals.length)));
    return reads.length === 1 ? reads[0] : { kind: "shortest", reads };
  }
}

/**
 * For each head that joins conclude, the column that their inner loops are likeliest to change. A variable that many
 * premises share is known early, so it is the last column of those that the fewest do.
 */
export function varyingColumns(terms: Terms, rules: readonly Rule[]): Map<Sym, number> {
  const shares = new Map<Sym, number[]>();
  for (const { conclusion, premises, guarded, tracked } of rules) {
    const body = premises.slice(guarded && premises.length > 2 ? 1 : 0);
    if (tracked || body.length < 2 || terms.arity(conclusion.atom) < 3) continue;
    const variables = body.map(({ atom }) => variablesOf(terms, atom));
    const before = shares.get(terms.head(conclusion.atom));
    const sharing = (arg: Term): number =>
      terms.has(arg, VARIABLES)
        ? variables.filter((own) => [...variablesOf(terms, arg)].some((one) => own.has(one))).length
        : body.length;
    shares.set(
      terms.head(conclusion.atom),
      terms.args(conclusion.atom).map((arg, i) => (before?.[i] ?? 0) + sharing(arg)),
    );
  }
  return new Map([...shares].map(([head, counts]) => [head, counts.lastIndexOf(Math.min(...counts))]));
}

/** The reads on the likeliest way through a plan. */
export function readsOf(plan: Plan): Read[] {
  const reads: Read[] = [];
  for (let step = plan; step.kind !== "conclude"; step = reads[reads.length - 1].next) {
    reads.push(step.kind === "read" ? step : step.reads[0]);
  }
  return reads;
}

/** The GYO reduction: drop each variable that only one premise has, and each premise whose variables another has. */
function isCyclic(premises: readonly (readonly number[])[]): boolean {
  if (premises.length < 3) return false;
  const shared = premises.map((own, at) =>
    own.filter((variable) => premises.some((other, i) => i !== at && other.includes(variable))),
  );
  const ear = shared.findIndex((own, at) =>
    shared.some((other, i) => i !== at && own.every((variable) => other.includes(variable))),
  );
  return ear < 0 || isCyclic(shared.toSpliced(ear, 1));
}

/** The largest subterms of `atom` that have only `known` variables. */
function keysOf(terms: Terms, atom: Term, known: ReadonlySet<number>): Key[] {
  const keys: Key[] = [];
  function visit(term: Term, path: Path): void {
    if (isKnown(terms, term, known)) {
      if (path.length === 1 || terms.has(term, VARIABLES)) keys.push({ path, term });
    } else if (kindOf(terms.head(term)) !== VARIABLE && path.length < MAX_PATH) {
      for (const [i, arg] of terms.args(term).entries()) visit(arg, [...path, terms.head(term), i]);
    }
  }
  for (const [column, arg] of terms.args(atom).entries()) visit(arg, [column]);
  return keys;
}

const MAX_PATH = 13;
