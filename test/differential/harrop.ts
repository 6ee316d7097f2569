import type { Clause, Problem } from "./problem.js";
import { type Random, times } from "./random.js";

/** A simple type over LF's atomic types: those of the arguments, and that of the result. */
interface Type {
  readonly from: readonly Type[];
  readonly to: string;
}

/** A constructor at one instance of its type, or a bound variable. A `flexible` one is a hypothesis's own variable. */
interface Head {
  readonly name: string;
  readonly type: Type;
  readonly flexible?: boolean;
}

/** The declared kind of a family, and the instances of it at which atoms are written. */
interface Shape {
  readonly kind: string;
  readonly instances: readonly (readonly Type[])[];
}

/** A fragment of LF. */
export interface Language {
  readonly kind: string;
  readonly declarations: string;
  readonly constructors: readonly Head[];
  readonly shapes: readonly Shape[];
  /** The types at which goals quantify. */
  readonly parameters: readonly Type[];
  /** How deep hypotheses nest. */
  readonly order: number;
  readonly variables: "none" | "first-order" | "patterns" | "any";
}

const base = (to: string): Type => ({ from: [], to });
const arrow = (...types: Type[]): Type => ({ from: types.slice(0, -1), to: types[types.length - 1].to });
const written = ({ from, to }: Type): string => (from.length ? `(${[...from.map(written), to].join(" -> ")})` : to);
const head = (name: string, ...types: Type[]): Head => ({ name, type: arrow(...types) });
const shape = (...types: Type[]): Shape => ({ kind: [...types.map(written), "type"].join(" -> "), instances: [types] });

function simplyTyped(constructors: Head[]) {
  const declarations = ["i : type.", ...constructors.map(({ name, type }) => `${name} : ${written(type)}.`)].join(" ");
  return { constructors, declarations };
}

const I = base("i");
const II = arrow(I, I);
const [O, OO, PROOF] = [base("tm o"), base("tm (arr o o)"), base("ok a")];
const FLAT = [head("a", I), head("b", I)];
const FIRST_ORDER = [...FLAT, head("f", I, I), head("g", I, I, I)];
const BINDING = [...FIRST_ORDER, head("lam", II, I), head("mu", arrow(II, I), I)];
const RELATIONS = [shape(), shape(I), shape(I), shape(I, I), shape(I, I), shape(I, I)];

const HORN: Language = {
  kind: "Horn",
  ...simplyTyped(FIRST_ORDER),
  shapes: [...RELATIONS.slice(1), shape(I, I, I)],
  parameters: [],
  order: 0,
  variables: "first-order",
};
const HYPOTHETICAL: Language = { ...HORN, kind: "hypothetical", shapes: RELATIONS, parameters: [I], order: 2 };
const HIGHER_ORDER: Language = {
  kind: "higher-order",
  ...simplyTyped(BINDING),
  shapes: [...RELATIONS.slice(1), shape(II), shape(I, II)],
  parameters: [I, I, I, I, II],
  order: 2,
  variables: "patterns",
};

export const LANGUAGES: readonly Language[] = [
  HORN,
  {
    kind: "propositional",
    ...simplyTyped(FLAT),
    shapes: [shape(), shape(), shape(I)],
    parameters: [],
    order: 3,
    variables: "none",
  },
  { ...HYPOTHETICAL, ...simplyTyped(FLAT), kind: "hypothetical Datalog" },
  HYPOTHETICAL,
  HIGHER_ORDER,
  { ...HIGHER_ORDER, kind: "beyond patterns", variables: "any" },
  {
    kind: "dependent",
    declarations: `tp : type. o : tp. arr : tp -> tp -> tp. tm : tp -> type. a : tm o. b : tm A. f : tm A -> tm A.
app : tm (arr A B) -> tm A -> tm B. lam : (tm A -> tm B) -> tm (arr A B).
ok : tm o -> type. yes : ok X. also : ok a.`,
    constructors: [
      head("a", O),
      ...[O, OO].flatMap((type) => [head("b", type), head("f", type, type)]),
      head("app", OO, O, O),
      head("lam", arrow(O, O), OO),
      head("yes", PROOF),
      head("also", PROOF),
    ],
    shapes: [
      { kind: "tm A -> type", instances: [[O], [OO]] },
      {
        kind: "tm A -> tm A -> type",
        instances: [
          [O, O],
          [OO, OO],
        ],
      },
      {
        kind: "tm A -> tm B -> type",
        instances: [
          [O, O],
          [O, OO],
          [OO, O],
        ],
      },
      {
        kind: "tm A -> ok X -> type",
        instances: [
          [O, PROOF],
          [OO, PROOF],
        ],
      },
    ],
    parameters: [O, O, O, OO, PROOF],
    order: 2,
    variables: "patterns",
  },
];

/** Writes one well-typed hereditary Harrop program, and a goal for it. */
class Writer {
  private readonly families: Shape[];
  /** Whether a premise may be of any family. Otherwise it is of an earlier one, or descends into the head. */
  private readonly recursive: boolean;
  /** How many variables of each type a clause has to choose from. */
  private readonly variety: number;
  private readonly typeNumbers = new Map<string, number>();
  private binders = 0;
  /** Then an implicit argument may be reconstructed as a function of the hypothesis's variable, which is no pattern. */
  private quantifiesHypothesis = false;
  /** How likely a term is to be a variable. */
  private openness = 0;

  constructor(
    private readonly random: Random,
    private readonly language: Language,
  ) {
    this.families = times(random.between(3, language.variables === "none" ? 6 : 4), () => random.pick(language.shapes));
    this.recursive = random.chance(language.variables === "none" ? 0.8 : 0.3);
    this.variety = random.between(2, 3);
  }

  problem(): Problem {
    const { random, families, language } = this;
    const { kind, declarations, order, variables } = language;
    const most = variables === "none" ? 2 : 3;
    this.openness = random.pick([0.5, 0.65, 0.8]);
    const clauses = families.flatMap((_, p) =>
      times(random.between(most - 2, most), () => (random.chance(0.2) && this.descent(p)) || this.clause(p, [], order)),
    );
    const defined = [...families.keys()].filter((p) => clauses.some(([head]) => head.startsWith(`p${p}`)));
    this.openness = random.pick([0, 0.5, 0.8, 0.9]);
    const query = this.goal(Math.max(0, ...defined), [], order && order + 1);
    const declared = families.map(({ kind }, p) => `p${p} : ${kind}.${random.chance(0.7) ? ` %tabled p${p}.` : ""}`);
    const patterns = variables !== "any" && !(kind === "dependent" && this.quantifiesHypothesis);
    return { kind, prelude: [declarations, ...declared].join("\n"), clauses, query, patterns };
  }

  private clause(family: number, scope: Head[], order: number): Clause {
    const { random } = this;
    const callable = this.recursive ? this.families.length : family;
    const premises = times(callable && random.pick([0, 0, 1, 1, 1, 2, 2, 3]), () =>
      this.goal(random.below(callable), scope, order),
    );
    return [this.atom(family, scope), ...premises];
  }

  /** A clause that recurses on the parts of its first argument, going under their binders as a type checker does. */
  private descent(family: number): Clause | undefined {
    const { random, language } = this;
    const [first, ...rest] = random.pick(this.families[family].instances);
    const choices = language.constructors.filter(({ type }) => type.from.length > 0 && type.to === first?.to);
    if (choices.length === 0 || first.from.length > 0) return undefined;
    const { name, type } = random.pick(choices);
    const atom = (subject: string, scope: Head[]) =>
      [`p${family}`, subject, ...rest.map((other) => this.term(other, scope, 1))].join(" ");
    const premises = type.from.flatMap(({ from, to }, i) => {
      if (to !== first.to) return [];
      if (from.length === 0) return atom(`M${i}`, []);
      const x = this.fresh(from[0]);
      const hypothesis = x.type.from.length > 0 ? this.atom(family, [x]) : atom(x.name, [x]);
      return `({${x.name} : ${written(x.type)}} ${hypothesis} -> ${atom(`(M${i} ${x.name})`, [x])})`;
    });
    return [atom(`(${name} ${type.from.map((_, i) => `M${i}`).join(" ")})`, []), ...premises];
  }

  private goal(family: number, scope: Head[], order: number): string {
    const { random, language } = this;
    if (order === 0 || random.chance(0.45)) return this.atom(family, scope);
    if (language.parameters.length > 0 && random.chance(0.45)) {
      const x = this.fresh(random.pick(language.parameters));
      return `({${x.name} : ${written(x.type)}} ${this.goal(family, [...scope, x], order - random.below(2))})`;
    }
    const hypothesis = this.hypothesis(random.below(this.recursive ? this.families.length : family + 1), scope, order);
    return `(${hypothesis} -> ${this.goal(family, scope, order - random.below(2))})`;
  }

  private hypothesis(family: number, scope: Head[], order: number): string {
    const { random, language } = this;
    if (language.parameters.length > 0 && random.chance(0.15)) {
      const x = { ...this.fresh(language.parameters[0]), flexible: true };
      this.quantifiesHypothesis = true;
      return `({${x.name} : ${written(x.type)}} ${this.hypothesis(family, [...scope, x], order)})`;
    }
    return random.chance(0.6) ? this.atom(family, scope) : `(${this.clause(family, scope, order - 1).join(" <- ")})`;
  }

  private atom(family: number, scope: Head[]): string {
    const types = this.random.pick(this.families[family].instances);
    const depth = this.openness === 0 ? 3 : this.random.pick([1, 1, 2]);
    return [`p${family}`, ...types.map((type) => this.term(type, scope, depth))].join(" ");
  }

  private term(type: Type, scope: Head[], depth: number): string {
    const { random, language } = this;
    const isOpen = language.variables !== "none" && random.chance(this.openness);
    if (type.from.length > 0) {
      if (isOpen && random.chance(0.5)) return this.variable(type);
      const bound = type.from.map((from) => this.fresh(from));
      const binders = bound.map((x) => `[${x.name} : ${written(x.type)}]`).join(" ");
      return `(${binders} ${this.term(base(type.to), [...scope, ...bound], depth)})`;
    }
    const fits = (one: Head) => one.type.to === type.to && (depth > 0 || one.type.from.length === 0);
    const isLocal = scope.some(fits) && random.chance(0.4);
    if (isOpen && !isLocal) return this.flexible(type, scope, depth);
    const { name, type: chosen } = random.pick((isLocal ? scope : language.constructors).filter(fits));
    return applied(
      name,
      chosen.from.map((from) => this.term(from, scope, depth - 1)),
    );
  }

  /** A variable, applied to distinct parameters or, beyond patterns, to anything. */
  private flexible(type: Type, scope: Head[], depth: number): string {
    const { random } = this;
    const { variables } = this.language;
    if (variables === "any" && depth > 0 && random.chance(0.25)) {
      return applied(this.variable(arrow(I, type)), [`(${this.term(I, scope, depth - 1)} : i)`]);
    }
    const rigid = scope.filter(({ flexible }) => !flexible && variables !== "first-order" && random.chance(0.7));
    const args = random.shuffled(rigid).slice(0, 2);
    return applied(
      this.variable(arrow(...args.map((arg) => arg.type), type)),
      args.map((arg) => arg.name),
    );
  }

  /** A variable's name tells its type, so that all its uses agree. */
  private variable(type: Type): string {
    const { typeNumbers } = this;
    if (!typeNumbers.has(written(type))) typeNumbers.set(written(type), typeNumbers.size);
    return `${(type.from.length > 0 ? "FGH" : "XYZ")[this.random.below(this.variety)]}${typeNumbers.get(written(type))}`;
  }

  private fresh(type: Type): Head {
    return { name: `x${this.binders++}`, type };
  }
}

const applied = (name: string, args: string[]) => (args.length > 0 ? `(${name} ${args.join(" ")})` : name);

export const harrop = (random: Random, language: Language) => new Writer(random, language).problem();
