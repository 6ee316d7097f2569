import { areDistinctNames, isKnown } from "../../src/terms/inspect.js";
import { indexOf, kindOf, type Sym, VARIABLE } from "../../src/terms/symbol.js";
import { type Term, type Terms, VARIABLES } from "../../src/terms/terms.js";
import type { Clause } from "../subformulas.js";

/**
 * The *structural* argument positions of some families that ask only for each other: those that every clause
 * fills with pieces of its head's structural arguments, and with parameters of its own.
 *
 *     of (app M N) B <- of M (arr A B) <- of N A          makes the first position of `of` structural
 *
 * If a goal's structural arguments are ground, a parameter that is missing from them never turns up in a
 * structural position below it. So a hypothesis that has it there is of no use to that goal.
 */
export function structuralPositions(
  terms: Terms,
  clauses: ReadonlyMap<Sym, readonly Clause[]>,
  families: ReadonlySet<Sym>,
): Map<Sym, number[]> {
  const own = [...families].flatMap((family) => clauses.get(family) ?? []);
  const positions = new Map<Sym, number[]>();
  for (const atom of own.flatMap(({ head, premises }) => [head, ...premises.map((premise) => premise.atom)])) {
    positions.set(terms.head(atom), [...terms.args(atom).keys()]);
  }
  const rules = own.filter(({ premises }) => premises.length > 0);
  for (let changed = true; changed; ) {
    changed = false;
    for (const { head, premises } of rules) {
      const pieces = new Set<number>();
      for (const position of positions.get(terms.head(head)) ?? []) addPieces(terms, terms.arg(head, position), pieces);
      for (const { atom } of premises) {
        const before = positions.get(terms.head(atom)) ?? [];
        const after = before.filter((at) => isKnown(terms, terms.arg(atom, at), pieces));
        positions.set(terms.head(atom), after);
        changed ||= after.length < before.length;
      }
    }
  }
  return positions;
}

/** The variables that are fixed when `pattern` meets a ground term: the rigid ones, and the heads of patterns. */
export function addPieces(terms: Terms, pattern: Term, pieces: Set<number>): Set<number> {
  const parts = new Set([pattern]);
  for (const part of parts) {
    const args = terms.args(part);
    if (kindOf(terms.head(part)) !== VARIABLE) {
      for (const arg of args) if (terms.has(arg, VARIABLES)) parts.add(arg);
    } else if (areDistinctNames(terms, args)) {
      pieces.add(indexOf(terms.head(part)));
    }
  }
  return pieces;
}
