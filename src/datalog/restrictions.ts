import { components } from "../lf/components.js";
import { type Constant, type Expr, familyOf } from "../lf/expr.js";
import { plainParts } from "../lf/linear.js";
import { isValueSort } from "../lf/primitive.js";
import type { Optimum, Signature } from "../lf/signature.js";
import { type Clause, type Fault, openClause, openGoal, openInner, type Path, withHypotheses } from "./clause.js";
import { type Edge, edgesOf, Graph, rulesIn } from "./graph.js";
import { unknownInput } from "./inputs.js";
import { breachOf, type Rule } from "./monotone.js";

/** A `not`, an aggregate or an optimum, which needs all the answers of its family. */
interface Need {
  readonly word: string;
  readonly family: Constant;
  /** The clause that has it, or nothing for an optimum. */
  readonly owner?: string;
}

/** What a clause, a goal or an optimum would add. */
interface Addition {
  readonly name: string;
  readonly edges: readonly Edge[];
  readonly assumed: ReadonlyMap<Constant, Path>;
  readonly needs: readonly (readonly [Need, Path])[];
}

/**
 * Keeps a signature that uses `%use datalog` meaningful as it grows: it is stratified, nothing that must be complete
 * can be assumed, and recursion through an optimum is monotone. What is refused leaves no trace.
 */
export class Restrictions {
  private readonly graph = new Graph();
  /** Each family that is assumed somewhere, with the name of a clause that does so. */
  private readonly assumed = new Map<Constant, string>();
  /** Each family that something needs complete, directly or not. */
  private readonly needed = new Map<Constant, Need>();

  constructor(private readonly signature: Signature) {
    for (const [{ name }, clause] of rulesIn(signature)) this.commit(additionOf(name, clause));
  }

  /** Takes in a clause that is about to be declared, unless it is at fault. */
  admit(name: string, type: Expr): Fault | undefined {
    if (type.tag !== "pi") return undefined;
    const clause = openClause(type);
    const addition = additionOf(name, clause);
    const fault =
      misplaced(clause) ??
      unknownInput(clause) ??
      this.cycle(addition) ??
      this.weakening(addition) ??
      this.breach(clause.head.family, addition, this.signature.optima, { name, clause });
    if (!fault) this.commit(addition);
    return fault;
  }

  goalFault(type: Expr): Fault | undefined {
    const goal = openGoal(type);
    const addition = additionOf("the goal", goal);
    return misplaced(goal) ?? unknownInput(goal) ?? this.cycle(addition) ?? this.weakening(addition);
  }

  /** Records an optimum in the signature, unless it is at fault. */
  optimise(family: Constant, optimum: Optimum): Fault | undefined {
    const { optima } = this.signature;
    const need = { word: `%${optimum.kind}`, family };
    const addition: Addition = { name: "", edges: [], assumed: new Map(), needs: [[need, []]] };
    const fault = this.weakening(addition) ?? this.breach(family, addition, new Map(optima).set(family, optimum));
    if (fault) return fault;
    this.commit(addition);
    optima.set(family, optimum);
    return undefined;
  }

  private commit(addition: Addition): void {
    for (const [family, [need]] of this.newlyNeeded(addition)) this.needed.set(family, need);
    for (const edge of addition.edges) this.graph.add(edge);
    for (const family of addition.assumed.keys()) this.assumed.set(family, addition.name);
  }

  private edgesFrom(family: Constant, { edges }: Addition): Edge[] {
    return [...edges.filter(({ from }) => from === family), ...this.graph.from(family)];
  }

  /** The families that would come to be needed, each with the place in the addition that leads to it. */
  private newlyNeeded(addition: Addition): Map<Constant, readonly [Need, Path]> {
    const found = new Map<Constant, readonly [Need, Path]>();
    const reach = (family: Constant, cause: readonly [Need, Path]): void => {
      if (!this.needed.has(family) && !found.has(family)) found.set(family, cause);
    };
    for (const cause of addition.needs) reach(cause[0].family, cause);
    for (const { from, to, path } of addition.edges) {
      const need = from && this.needed.get(from);
      if (need) reach(to, [need, path]);
    }
    // The map grows as it is visited.
    for (const [family, cause] of found) for (const { to } of this.edgesFrom(family, addition)) reach(to, cause);
    return found;
  }

  private weakening(addition: Addition): Fault | undefined {
    const fault = (need: Need, family: Constant, by: string, path: Path): Fault => {
      const needer = need.owner === undefined ? need.word : `the ${need.word} in ${need.owner}`;
      const link = family === need.family ? "" : `, which rests on ${family.name}`;
      const message = `${needer} needs all the answers of ${need.family.name}${link}, but ${by} can assume more ${family.name}`;
      return { path, message: `${message}; what it concluded would not survive the assumption` };
    };
    for (const [family, path] of addition.assumed) {
      const need = this.needed.get(family);
      if (need) return fault(need, family, addition.name, path);
    }
    for (const [family, [need, path]] of this.newlyNeeded(addition)) {
      const by = addition.assumed.has(family) ? addition.name : this.assumed.get(family);
      if (by !== undefined) return fault(need, family, by, path);
    }
    return undefined;
  }

  /** The shortest cycle through a new edge and a `not` or an aggregate. All of such a cycle is needed. */
  private cycle(addition: Addition): Fault | undefined {
    const fresh = this.newlyNeeded(addition);
    for (const first of addition.edges) {
      const start = first.from;
      if (!start || this.graph.has(first) || !(this.needed.has(start) || fresh.has(start))) continue;
      const seen = [new Set<Constant>(), new Set<Constant>()];
      const trails: Trail[] = [{ edge: first, through: first.through }];
      for (const trail of trails) {
        const { edge, through } = trail;
        if (edge.to === start && through) {
          return { path: first.path, message: `recursion through ${through}: ${start.name}${told(trail)}` };
        }
        const visited = seen[through ? 1 : 0];
        if (visited.has(edge.to)) continue;
        visited.add(edge.to);
        for (const next of this.edgesFrom(edge.to, addition)) {
          trails.push({ edge: next, through: through ?? next.through, before: trail });
        }
      }
    }
    return undefined;
  }

  private breach(
    family: Constant,
    addition: Addition,
    optima: ReadonlyMap<Constant, Optimum>,
    added?: Rule,
  ): Fault | undefined {
    if (optima.size === 0 || (added && !this.needed.has(family))) return undefined;
    const members = components([family], (one) => this.edgesFrom(one, addition).map(({ to }) => to)).at(-1) ?? [];
    const best = members.find((member) => optima.has(member));
    if (!best) return undefined;
    const rules = members
      .flatMap((member) => this.signature.rulesOf(member))
      .flatMap(({ name, type }) => plainParts(type).map((part): Rule => ({ name, clause: openClause(part) })));
    const breach = breachOf(members, added ? [added, ...rules] : rules, optima);
    if (!breach) return undefined;
    const { rule, path, reason } = breach;
    const message = `recursion through the %${optima.get(best)?.kind} of ${best.name} is not monotone: in ${rule.name}, ${reason}`;
    return { path: rule === added ? path : [], message };
  }
}

interface Trail {
  readonly edge: Edge;
  /** The first `not` or aggregate on the way. */
  readonly through: string | undefined;
  readonly before?: Trail;
}

function told(trail: Trail): string {
  let text = "";
  for (let step: Trail | undefined = trail; step; step = step.before) {
    const { through, to } = step.edge;
    text = ` <- ${through ? `${through} ` : ""}${to.name}${text}`;
  }
  return text;
}

function additionOf(name: string, clause: Clause): Addition {
  const edges = edgesOf(clause);
  const heads = withHypotheses(clause).flatMap(({ head }, at) => (head && at > 0 ? [head] : []));
  return {
    name,
    edges,
    assumed: new Map(heads.map(({ family, path }) => [family, path])),
    needs: edges.flatMap(({ through, to, path }) =>
      through ? [[{ word: through, family: to, owner: name }, path] as const] : [],
    ),
  };
}

/** A built-in premise is nothing but a premise, and the atom of a `not` or an aggregate is an ordinary one. */
function misplaced(whole: Clause): Fault | undefined {
  for (const { head, premises, sorts } of withHypotheses(whole)) {
    if (head?.family.primitive)
      return { path: head.path, message: `${head.family.name} is built in, and cannot be assumed` };
    for (const { family, path } of sorts) {
      if (family.primitive && !isValueSort(family)) return { path, message: dependsOnPremise(family) };
    }
    for (const { atom, path } of premises) {
      const inner = openInner(atom);
      if (!inner?.family.primitive) continue;
      const hint =
        inner.word === "not" && inner.family.name in OPPOSITES
          ? `write ${OPPOSITES[inner.family.name]}`
          : "give it a rule of its own";
      return {
        path,
        message: `${inner.word} takes an atom of a declared family, but ${inner.family.name} is built in; ${hint}`,
      };
    }
  }
  return undefined;
}

const OPPOSITES: Readonly<Record<string, string>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

function dependsOnPremise(family: Constant): string {
  return `${family.name} is a built-in premise, and nothing may depend on a proof of it`;
}

/** The same for the indices of a kind. */
export function kindFault(kind: Expr): Fault | undefined {
  for (let [rest, place] = [kind, 0]; rest.tag === "pi"; [rest, place] = [rest.body, place + 1]) {
    const family = familyOf(rest.domain);
    if (family?.primitive && !isValueSort(family)) return { path: [place], message: dependsOnPremise(family) };
  }
  return undefined;
}
