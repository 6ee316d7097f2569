import { philosophers, pool, rings } from "../../../bench/programs/nets.js";
import { type Random, times } from "../random.js";
import { closure, DEPTH_FIRST, type Language, SATURATIONS, searchInLf, type Trap, yesIf } from "./trap.js";

const taking = (resources: readonly string[]) => resources.map((resource) => ` o- ${resource}`).join("");
const giving = (resources: readonly string[]) => resources.map((resource) => `${resource} -o `).join("");

/** A multiset without another, if it has all of that. */
function without(all: readonly string[], some: readonly string[]): readonly string[] | undefined {
  if (some.length === 0) return all;
  const at = all.indexOf(some[0]);
  return at < 0 ? undefined : without(all.toSpliced(at, 1), some.slice(1));
}

/** Which places can hold a token beside a given one, in a net that keeps the number of its tokens and so has cycles. */
function randomNet(random: Random): Trap {
  const places = times(random.between(3, 5), (at) => `p${at}`);
  const some = (count: number) => times(count, () => random.pick(places));
  const tokens = (marking: readonly string[]) => marking.map((place) => `token ${place}`);
  const transitions = times(random.between(3, 7), () => random.pick([1, 1, 2])).map((n) => [some(n), some(n)]);
  const start = some(random.between(2, 5)).sort();
  const markings = closure([start], (marking) =>
    transitions.flatMap(([from, to]) => {
      const rest = without(marking, from);
      return rest ? [[...rest, ...to].sort()] : [];
    }),
  );
  const text = [
    `%use linear.  place : type.  ${places.map((place) => `${place} : place.`).join(" ")}`,
    "token : place -> type.  net : type.",
    ...transitions.map(
      ([from, to], i) => `t${i} : net${taking(random.shuffled([...tokens(from), `(${giving(tokens(to))}net)`]))}.`,
    ),
  ];
  const given = some(random.between(1, 2));
  return {
    text: text.join("\n"),
    query: `(net${taking(random.shuffled([...tokens([...given, "P"]), "<T>"]))}) -o ${giving(tokens(start))}net`,
    answers: places.filter((place) => markings.some((marking) => without(marking, [...given, place]))),
    work: 100 * markings.length * transitions.length + 2000,
  };
}

/** A marking that is never reached, in a net with far more firing sequences than markings. */
function unreachableMarking(random: Random): Trap {
  const { lf, goal, markings } = random.pick([
    () => rings(random.between(1, 3), random.between(2, 4)),
    () => philosophers(random.between(3, 7)),
    () => pool(random.between(2, 10)),
  ])();
  return { text: lf, query: goal, answers: [], work: 200 * markings + 2000 };
}

/** Copies of two resources, and a rule that wants about as many. Telling the copies apart is factorial. */
function lookAlikeResources(random: Random): Trap {
  const resources = (counts: readonly number[]) =>
    random.shuffled(counts.flatMap((count, at) => times(count, () => `coin ${"ab"[at]}`)));
  const held = times(2, () => random.between(2, 9));
  const sides = times(random.between(1, 2), () => ({
    wanted: held.map((count) => count + random.pick([0, 0, 0, 0, 1, -1])),
    isSlack: random.chance(0.3),
  }));
  const text = [
    "%use linear.  i : type.  a : i.  b : i.  coin : i -> type.",
    ...sides.map(
      ({ wanted, isSlack }, i) =>
        `side${i} : type.  s${i} : side${i}${taking(random.shuffled([...resources(wanted), ...(isSlack ? ["<T>"] : [])]))}.`,
    ),
  ];
  const holds = sides.every(({ wanted, isSlack }) =>
    wanted.every((count, at) => count === held[at] || (isSlack && count < held[at])),
  );
  return {
    text: text.join("\n"),
    query: `${giving(resources(held))}${times(sides.length, (i) => `side${i}`).join(" & ")}`,
    answers: yesIf(holds),
    work: 20 * (held[0] + held[1]) ** 2 + 1000,
    // Depth-first search gives an answer for each proof.
    settings: holds ? SATURATIONS : [...SATURATIONS, DEPTH_FIRST],
  };
}

/** Resources that differ only in their parameters, and are given up in pairs, in any order. */
function freshNames(random: Random): Trap {
  const count = random.between(2, 7);
  const text = [
    "%use linear.  nat : type.  z : nat.  s : nat -> nat.  name : type.  holds : name -> type.",
    "make : nat -> type.  spend : type.",
    "more : make (s N) o- ({x} holds x -o make N).  enough : make z o- spend.",
    `pair : spend${taking(random.shuffled(["holds X", "holds Y", "spend"]))}.  done : spend.`,
  ];
  const query = `make ${"(s ".repeat(count)}z${")".repeat(count)}`;
  return { text: text.join("\n"), query, answers: yesIf(count % 2 === 0), work: 20 * count ** 4 + 2000 };
}

export const linear: Language = {
  traps: { randomNet, unreachableMarking, lookAlikeResources, freshNames },
  search: searchInLf,
};
