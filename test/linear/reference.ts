// Uniform proofs as in figure 4 of Cervesato's paper, on ground formulas, by trying every split of the resources.
import { type Random, times } from "../differential/random.js";

export type Formula =
  | { tag: "atom"; family: string; args: string[] }
  | { tag: "<T>" }
  | { tag: "&" | "-o" | "->"; left: Formula; right: Formula }
  | { tag: "all"; name: string; body: Formula };

export interface Named {
  name: string;
  formula: Formula;
}

export const CONSTANTS = ["a", "b"];
export const PRELUDE =
  "%use linear. i : type. a : i. b : i. p : type. q : type. r : type. h : i -> type. k : i -> type.\n";

export function show(formula: Formula): string {
  if (formula.tag === "atom") return [formula.family, ...formula.args].join(" ");
  if (formula.tag === "<T>") return "<T>";
  if (formula.tag === "all") return `({${formula.name}:i} ${show(formula.body)})`;
  return `(${show(formula.left)} ${formula.tag} ${show(formula.right)})`;
}

export function put(formula: Formula, name: string, value: string): Formula {
  if (formula.tag === "atom") return { ...formula, args: formula.args.map((arg) => (arg === name ? value : arg)) };
  if (formula.tag === "<T>") return formula;
  if (formula.tag === "all") return { ...formula, body: put(formula.body, name, value) };
  return { ...formula, left: put(formula.left, name, value), right: put(formula.right, name, value) };
}

/** Formulas over few atoms, so that they often fit together. With no `terms` they are propositional. */
export class Generator {
  private binders = 0;

  constructor(private readonly random: Random) {}

  formula(size: number, terms: string[]): Formula {
    const { random } = this;
    if (size === 0) {
      if (random.chance(0.12)) return { tag: "<T>" };
      if (terms.length === 0 || random.chance(0.2)) return { tag: "atom", family: random.pick([..."ppq"]), args: [] };
      return { tag: "atom", family: random.pick([..."hhhk"]), args: [random.pick(terms)] };
    }
    if (terms.length > 0 && random.chance(0.2)) {
      const name = `x${this.binders++}`;
      const body = this.formula(size - 1, [...terms, name, name]);
      return new RegExp(`${name}\\b`).test(show(body)) ? { tag: "all", name, body } : body;
    }
    const left = random.below(size);
    const tag = random.pick(["-o", "-o", "-o", "-o", "&", "&", "->"] as const);
    return { tag, left: this.formula(left, terms), right: this.formula(size - 1 - left, terms) };
  }

  /** A few hypotheses, some of them copies, and a rule for `r` that wants about as many. */
  sequent(terms: string[]): Formula {
    const { random } = this;
    const small = () => this.formula(random.pick([0, 0, 0, 1, 1, 2, 3]), terms);
    const hypotheses = times(random.between(1, 3), small);
    if (random.chance(0.5)) hypotheses.push(random.pick(hypotheses));
    const arrow = (right: Formula, left: Formula): Formula => ({ tag: random.chance(0.15) ? "->" : "-o", left, right });
    if (random.chance(0.3)) return hypotheses.reduce(arrow, this.formula(random.below(4), terms));
    const r: Formula = { tag: "atom", family: "r", args: [] };
    const wanted = random.shuffled(hypotheses).map((left): Formula => {
      if (random.chance(0.5)) return left;
      return random.chance(0.4) ? { tag: "&", left, right: small() } : small();
    });
    return random.shuffled([...hypotheses, wanted.reduce(arrow, r)]).reduce(arrow, r);
  }
}

interface Scope {
  unrestricted: Named[];
  terms: string[];
  binders: number;
  depth: number;
}

const MAX_DEPTH = 5;
const MAX_STEPS = 3000;

/** All proofs, as text. If resources are `free`, they may be dropped and repeated, as LF's hypotheses may. */
export class Reference {
  isCutOff = false;
  private steps = 0;

  constructor(
    private readonly clauses: Named[],
    private readonly free = false,
  ) {}

  proofs(goal: Formula): string[] {
    return this.prove(goal, [], { unrestricted: this.clauses, terms: CONSTANTS, binders: 0, depth: 0 });
  }

  private prove(goal: Formula, resources: Named[], scope: Scope): string[] {
    const name = `u${scope.binders}`;
    const inner = { ...scope, binders: scope.binders + 1 };
    switch (goal.tag) {
      case "<T>":
        return ["()"];
      case "&":
        return this.pairs(this.prove(goal.left, resources, scope), (left) =>
          this.prove(goal.right, resources, scope).map((right) => `(${left} , ${right})`),
        );
      case "-o":
        return this.prove(goal.right, [...resources, { name, formula: goal.left }], inner).map(
          (body) => `([${name}^${show(goal.left)}] ${body})`,
        );
      case "->":
        inner.unrestricted = [...scope.unrestricted, { name, formula: goal.left }];
        return this.prove(goal.right, resources, inner).map((body) => `([${name}] ${body})`);
      case "all":
        inner.terms = [...scope.terms, name];
        return this.prove(put(goal.body, goal.name, name), resources, inner).map((body) => `([${name}] ${body})`);
      case "atom": {
        this.isCutOff ||= scope.depth > MAX_DEPTH;
        if (scope.depth > MAX_DEPTH) return [];
        const deeper = { ...scope, depth: scope.depth + 1 };
        return [...scope.unrestricted, ...resources].flatMap((one) =>
          this.use(one.formula, goal, this.free ? resources : resources.filter((other) => other !== one), deeper).map(
            (spine) => spine.replace("#", one.name),
          ),
        );
      }
    }
  }

  /** The ways in which `clause` entails `goal`, with `#` for the clause's own proof. */
  private use(clause: Formula, goal: Formula, resources: Named[], scope: Scope): string[] {
    this.isCutOff ||= ++this.steps > MAX_STEPS;
    if (this.steps > MAX_STEPS) return [];
    const after = (rest: Formula, own: Named[], heads: () => string[]) =>
      this.pairs(this.use(rest, goal, own, scope), (spine) => heads().map((head) => spine.replace("#", `(${head})`)));
    switch (clause.tag) {
      case "<T>":
        return [];
      case "atom":
        return show(clause) === show(goal) && (this.free || resources.length === 0) ? ["#"] : [];
      case "&":
        return [
          ...after(clause.left, resources, () => ["<fst> #"]),
          ...after(clause.right, resources, () => ["<snd> #"]),
        ];
      case "all":
        return scope.terms.flatMap((term) =>
          after(put(clause.body, clause.name, term), resources, () => [`# ${term}`]),
        );
      case "->":
        return after(clause.right, resources, () =>
          this.prove(clause.left, this.free ? resources : [], scope).map((arg) => `# ${arg}`),
        );
      case "-o":
        return this.pairs(
          times(this.free ? 1 : 2 ** resources.length, (split) => split),
          (split) => {
            const side = (bit: number) => resources.filter((_, at) => this.free || ((split >> at) & 1) === bit);
            return after(clause.right, side(0), () =>
              this.prove(clause.left, side(1), scope).map((arg) => `# ^ ${arg}`),
            );
          },
        );
    }
  }

  private pairs<T>(firsts: T[], seconds: (first: T) => string[]): string[] {
    const all = new Set<string>();
    for (const first of firsts) {
      for (const proof of seconds(first)) all.add(proof);
      this.steps += all.size >> 2;
      this.isCutOff ||= this.steps > MAX_STEPS;
      if (this.steps > MAX_STEPS) break;
    }
    return [...all];
  }
}
