import fc from "fast-check";
import { expect } from "vitest";

/** First-order terms and atoms. A string is a variable. */
export type Tree = string | { head: string; args: Tree[] };
export type Rule = { head: Tree; body: Tree[] };
type Substitution = ReadonlyMap<string, Tree>;

export const FAMILIES = ["p0", "p1", "p2", "p3"];
export const CONSTANTS = ["a", "b", "c"].map((head) => ({ head, args: [] }));

const leaf = fc.constantFrom<Tree>("X", "Y", "Z", ...CONSTANTS);
const compound = fc.oneof(
  { weight: 4, arbitrary: leaf },
  fc.tuple(leaf).map((args) => ({ head: "f", args })),
  fc.tuple(leaf, leaf).map((args) => ({ head: "g", args })),
);

const atom = (families: string[], term: fc.Arbitrary<Tree>) =>
  fc.record({ head: fc.constantFrom(...families), args: fc.tuple(term, term) }) as fc.Arbitrary<Tree>;

/** Each family calls only earlier ones, so that depth-first search ends. */
export const stratified = fc
  .tuple(
    ...FAMILIES.map((family, i) =>
      fc.array(
        fc.record({
          head: atom([family], compound),
          body: i === 0 ? fc.constant([]) : fc.array(atom(FAMILIES.slice(0, i), compound), { maxLength: 2 }),
        }),
        { minLength: 1, maxLength: 4 },
      ),
    ),
  )
  .map((groups): Rule[] => groups.flat());

/** Any recursion, but no function symbols. */
export const datalog: fc.Arbitrary<Rule[]> = fc.array(
  fc.record({ head: atom(FAMILIES, leaf), body: fc.array(atom(FAMILIES, leaf), { maxLength: 2 }) }),
  { minLength: 6, maxLength: 18 },
);

export const query = atom(FAMILIES, leaf);

export function text(tree: Tree): string {
  if (typeof tree === "string") return tree;
  return tree.args.length === 0 ? tree.head : `(${[tree.head, ...tree.args.map(text)].join(" ")})`;
}

export function source(rules: Rule[]) {
  return [
    "i : type. a : i. b : i. c : i. f : i -> i. g : i -> i -> i.",
    ...FAMILIES.map((family) => `${family} : i -> i -> type. %tabled ${family}.`),
    ...rules.map(({ head, body }, i) => `r${i} : ${[head, ...body].map(text).join(" <- ")}.`),
  ].join("\n");
}

export const variablesOf = (tree: Tree): string[] =>
  typeof tree === "string" ? [tree] : [...new Set(tree.args.flatMap(variablesOf))];

export function replace(tree: Tree, image: (variable: string) => Tree): Tree {
  return typeof tree === "string"
    ? image(tree)
    : { head: tree.head, args: tree.args.map((arg) => replace(arg, image)) };
}

const applied = (tree: Tree, s: Substitution): Tree =>
  replace(tree, (v) => (s.has(v) ? applied(s.get(v) as Tree, s) : v));

export function unify(left: Tree, right: Tree, s: Substitution | undefined): Substitution | undefined {
  if (!s) return undefined;
  const [t, u] = [applied(left, s), applied(right, s)];
  if (t === u) return s;
  if (typeof t === "string") return variablesOf(u).includes(t) ? undefined : new Map([...s, [t, u]]);
  if (typeof u === "string") return unify(u, t, s);
  return t.head === u.head
    ? t.args.reduce<Substitution | undefined>((r, arg, i) => unify(arg, u.args[i], r), s)
    : undefined;
}

/** SLD resolution, as in a textbook: the values of the goal's variables for each derivation, in order. */
export function resolution(rules: Rule[], goal: Tree): string[] {
  let uses = 0;
  function* solve([first, ...rest]: Tree[], s: Substitution): Generator<Substitution> {
    if (first === undefined) return yield s;
    for (const rule of rules) {
      const use = uses++;
      const [head, ...body] = [rule.head, ...rule.body].map((tree) => replace(tree, (v) => `${v}${use}`));
      const unifier = unify(head, first, s);
      if (unifier) yield* solve([...body, ...rest], unifier);
    }
  }
  return [...solve([goal], new Map())].map((s) => {
    const values = variablesOf(goal).map((v) => applied(v, s));
    const free = variablesOf({ head: "", args: values });
    return values.map((value) => text(replace(value, (v) => `_${free.indexOf(v)}`))).join(", ");
  });
}

/** The constants, and two more that stand for all the terms that no clause mentions. */
const DOMAIN = [...CONSTANTS, { head: "d", args: [] }, { head: "e", args: [] }];

export function groundInstances(tree: Tree): Tree[] {
  return variablesOf(tree).reduce<Tree[]>(
    (trees, variable) =>
      trees.flatMap((one) => DOMAIN.map((value) => replace(one, (v) => (v === variable ? value : v)))),
    [tree],
  );
}

/** The least model of a program without function symbols, by naive iteration. */
export function leastModel(rules: Rule[]): Set<string> {
  const instances = rules
    .flatMap(({ head, body }) => groundInstances({ head: "", args: [head, ...body] }))
    .map((instance) => (instance as { args: Tree[] }).args.map(text));
  const model = new Set<string>();
  for (let size = -1; size < model.size; ) {
    size = model.size;
    for (const [head, ...body] of instances) if (body.every((premise) => model.has(premise))) model.add(head);
  }
  return model;
}

/** Expects `answers` to cover just the goal's instances in the least model, with none an instance of another. */
export function requireLeastModel(rules: Rule[], goal: Tree, answers: string[]) {
  const covered = answers.map((answer) => {
    const values = answer.split(", ").map((v): Tree => (v.startsWith("_") ? v : { head: v, args: [] }));
    return groundInstances(replace(goal, (v) => values[variablesOf(goal).indexOf(v)])).map(text);
  });
  const model = leastModel(rules);
  const instances = groundInstances(goal).map(text);
  expect(new Set(covered.flat())).toEqual(new Set(instances.filter((atom) => model.has(atom))));
  for (const one of covered) {
    expect(covered.filter((other) => one.every((atom) => other.includes(atom)))).toHaveLength(1);
  }
}
