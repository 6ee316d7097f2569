import { append } from "../../../rules/append.js";
import type { Atom, GroundProgram, GroundRule } from "./program.js";
import type { World } from "./search.js";

/**
 * The part of a counter-model that bears on the goal: for some of `worlds`, the atoms that have to be false there. The
 * goal is false in the first, and each rule for a false atom has a premise whose atom is false in a world above.
 */
export function falseAtoms({ rules, goal }: GroundProgram, worlds: readonly World[]): Map<World, Set<Atom>> {
  const byHead = new Map<Atom, GroundRule[]>();
  for (const rule of rules) append(byHead, rule.head, rule);
  const found = new Map<World, Set<Atom>>();
  const pending: [World, Atom][] = [];
  const refute = (world: World, atom: Atom): void => {
    const atoms = found.get(world) ?? new Set();
    found.set(world, atoms);
    if (!atoms.has(atom)) pending.push([world, atom]);
    atoms.add(atom);
  };
  const above = new Map<World, World[]>();
  const failureOf = (world: World, { premises }: GroundRule): [World, Atom] => {
    if (!above.has(world)) above.set(world, [world, ...worlds.filter((other) => other.hasAll(world.atoms))]);
    for (const other of above.get(world) ?? []) {
      const premise = premises.find(({ assumed, atom }) => !other.has(atom) && other.hasAll(assumed));
      if (premise) return [other, premise.atom];
    }
    throw new Error("a world is not closed under the rules");
  };
  refute(worlds.find((world) => !world.has(goal)) as World, goal);
  for (const [world, atom] of pending) for (const rule of byHead.get(atom) ?? []) refute(...failureOf(world, rule));
  return found;
}
