// Random first-order formulas, and two references for them. A formula or a term is its symbol and then its parts.
import { type Random, times } from "../../differential/random.js";

const FALSE = ["$false"];
const isQuantifier = (tag) => tag === "!" || tag === "?";
const isConnective = (tag) => ["&", "|", "=>", "<=>"].includes(tag);

export function randomFormula(random: Random, depth: number, hasEquality: boolean, bound = []) {
  const term = () => {
    const leaf = [bound.length > 0 && random.chance(0.85) ? random.pick(bound) : "c"];
    return random.chance(0.08) ? ["f", leaf] : leaf;
  };
  const part = (scope = bound) => randomFormula(random, depth - 1, hasEquality, scope);
  if (depth === 0 || random.chance(0.12)) {
    const [name, arity] = random.pick([
      ["p", 1],
      ["p", 1],
      ["p", 1],
      ["q", 1],
      ["s", 0],
      [hasEquality ? "=" : "r", 2],
    ]);
    return [name, ...times(arity, term)];
  }
  const tag = random.pick(["!", "!", "?", "?", "=>", "=>", "=>", "&", "|", "~", "<=>"]);
  const variable = random.pick(["X", "Y", "Z"]);
  if (isQuantifier(tag)) return [tag, variable, part([...bound, variable])];
  return tag === "~" ? ["=>", part(), FALSE] : [tag, part(), part()];
}

export function text([tag, ...parts]) {
  if (isQuantifier(tag)) return `${tag} [${parts[0]}] : ${text(parts[1])}`;
  if (isConnective(tag) || tag === "=") return `(${text(parts[0])} ${tag} ${text(parts[1])})`;
  return parts.length > 0 ? `${tag}(${parts.map(text)})` : tag;
}

/** For each world, those that it sees. */
const FRAMES = [[[0]], [[0, 1], [1]], [[0, 1, 2], [1], [2]], [[0, 1, 2], [1, 2], [2]]];

/** A Kripke model with up to three worlds, and up to three individuals, which may come late. */
export function randomModel(random: Random) {
  const above = random.pick(FRAMES);
  const size = random.between(1, 3);
  const upwards = () => new Set(above.filter(() => random.chance(0.35)).flat());
  const homes = times(size, (one) => new Set(one === 0 || random.chance(0.5) ? above[0] : random.pick(above)));
  const f = times(size, (one) => random.pick([0, one, ...[...homes.keys()].filter((other) => homes[other].has(0))]));
  const atoms = new Map();
  const value = ([name, arg], env) => (name === "c" ? 0 : name === "f" ? f[value(arg, env)] : env[name]);
  const forces = (world, [tag, a, b], env) => {
    const domain = (at) => times(size, (one) => one).filter((one) => homes[one].has(at));
    const [left, right] = [a, b].map((part) => (at) => forces(at, part, env));
    if (tag === "$false") return false;
    if (tag === "&") return left(world) && right(world);
    if (tag === "|") return left(world) || right(world);
    if (tag === "=>") return above[world].every((at) => !left(at) || right(at));
    if (tag === "<=>") return above[world].every((at) => left(at) === right(at));
    if (tag === "?") return domain(world).some((one) => forces(world, b, { ...env, [a]: one }));
    if (tag === "!") return above[world].every((at) => domain(at).every((one) => forces(at, b, { ...env, [a]: one })));
    if (tag === "=") return value(a, env) === value(b, env);
    const key = `${tag} ${a && value(a, env)} ${b && value(b, env)}`;
    if (!atoms.has(key)) atoms.set(key, upwards());
    return atoms.get(key).has(world);
  };
  return (formula) => forces(0, formula, {});
}

/** `tree` with the closed term `to` for the free occurrences of the term `from`. */
function replaced(tree, from, to) {
  const [tag, ...parts] = tree;
  if (tag === from[0] && text(tree) === text(from)) return to;
  if (isQuantifier(tag)) return parts[0] === from[0] ? tree : [tag, parts[0], replaced(parts[1], from, to)];
  return [tag, ...parts.map((part) => replaced(part, from, to))];
}

/** Gentzen's LJ, with at most `fuel` choices on a branch, and with parameters and `c` as the only witnesses. */
export function naivelyProves(context, goal, fuel, terms = [["c"]]) {
  const [tag, a, b] = goal;
  if (context.some((one) => one[0] === "$false" || (one[0] === tag && text(one) === text(goal)))) return true;
  if (tag === "=" && text(a) === text(b)) return true;
  const fresh = [`k${terms.length}`];
  const proves = (added, other, left = fuel) => naivelyProves([...context, ...added], other, left, terms);
  if (tag === "&") return proves([], a) && proves([], b);
  if (tag === "=>") return proves([a], b);
  if (tag === "<=>") return proves([a], b) && proves([b], a);
  if (tag === "!") return naivelyProves(context, replaced(b, [a], fresh), fuel, [...terms, fresh]);
  for (const [at, [kind, x, y]] of context.entries()) {
    const instead = (added, known = terms) => naivelyProves(context.toSpliced(at, 1, ...added), goal, fuel, known);
    if (kind === "&") return instead([x, y]);
    if (kind === "<=>")
      return instead([
        ["=>", x, y],
        ["=>", y, x],
      ]);
    if (kind === "|") return instead([x]) && instead([y]);
    if (kind === "?") return instead([replaced(y, [x], fresh)], [...terms, fresh]);
    if (kind !== "=") continue;
    const [rewritten, ...rest] = [goal, ...context.toSpliced(at, 1)].map((one) => replaced(one, x, y));
    return naivelyProves(rest, rewritten, fuel, terms);
  }
  if (fuel === 0) return false;
  if (tag === "|" && (proves([], a, fuel - 1) || proves([], b, fuel - 1))) return true;
  if (tag === "?" && terms.some((term) => proves([], replaced(b, [a], term), fuel - 1))) return true;
  return context.some(([kind, x, y]) =>
    kind === "!"
      ? terms.some((term) => proves([replaced(y, [x], term)], goal, fuel - 1))
      : kind === "=>" && proves([], x, fuel - 1) && proves([y], goal, fuel - 1),
  );
}
