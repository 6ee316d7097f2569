// The substitution tree beside a linear scan, as the set of keys grows.
import type { Mode } from "../indexing/retrieval.js";
import { TermIndex } from "../indexing/term-index.js";
import { Matcher } from "../src/terms/match.js";
import { CONSTANT, sym } from "../src/terms/symbol.js";
import { type Term, Terms } from "../src/terms/terms.js";
import { Unifier } from "../src/terms/unify.js";
import { expectCount, showRatio, time } from "./measure.js";
import { dice, times } from "./programs/program.js";
import { progress, type Report, rounded, type Setting, table, whole } from "./suite.js";

const QUERIES = 100;
const VARIABLES = 3;
/** The constants are one predicate, then this many binary functions, then this many individuals. */
const FUNCTIONS = 3;
const INDIVIDUALS = 6;

/** Different random atoms `p A B C`, at most four deep, with variables numbered by first occurrence. */
function randomAtoms(terms: Terms, count: number, seed: number): Term[] {
  const roll = dice(seed);
  let variables = 0;
  const term = (depth: number): Term => {
    const choice = roll(10);
    if (choice === 0) {
      const index = Math.min(roll(VARIABLES), variables);
      if (index === variables) variables++;
      return terms.variable(index);
    }
    if (depth === 0 || choice < 5) return terms.app(sym(CONSTANT, 1 + FUNCTIONS + roll(INDIVIDUALS)), []);
    return terms.app(sym(CONSTANT, 1 + roll(FUNCTIONS)), [term(depth - 1), term(depth - 1)]);
  };
  const atoms = new Set<Term>();
  while (atoms.size < count) {
    variables = 0;
    const args = times(3, () => term(2));
    atoms.add(terms.app(sym(CONSTANT, 0), args));
  }
  return [...atoms];
}

type Test = (key: Term, query: Term) => boolean;

function testsFor(terms: Terms): [Mode, Test][] {
  const matcher = new Matcher(terms);
  const unifier = new Unifier(terms);
  const matches: Test = (pattern, term) => {
    matcher.undo(0);
    return matcher.match(pattern, term);
  };
  const unifies: Test = (key, query) => {
    unifier.undo(0);
    return unifier.unify(key, unifier.allocate(VARIABLES), query, unifier.allocate(VARIABLES));
  };
  return [
    ["generalisations", matches],
    ["instances", (key, query) => matches(query, key)],
    ["unifiable", unifies],
  ];
}

function candidatesIn(index: TermIndex, mode: Mode, query: Term): number[] {
  if (mode === "unifiable") return index.unifiable(query);
  if (mode === "instances") return index.instances(query);
  const found: number[] = [];
  index.someGeneralisation(query, (entry) => found.push(entry) < 0);
  return found;
}

export function index({ quick }: Setting): Report {
  const terms = new Terms(1 + FUNCTIONS + INDIVIDUALS);
  const queries = randomAtoms(terms, QUERIES, 11);
  const rows = testsFor(terms).flatMap(([mode, test]) =>
    (quick ? [100, 1000] : [100, 1000, 10_000, 100_000]).map((size) => {
      progress(`  ${mode} among ${size}`);
      const keys = randomAtoms(terms, size, 12);
      const index = new TermIndex(terms);
      for (const [entry, key] of keys.entries()) index.add(entry, key);
      const retrieve = (candidates: (query: Term) => readonly Term[]): { micros: number; hits: number } => {
        let hits = 0;
        const all = (): void => {
          hits = 0;
          for (const query of queries) for (const key of candidates(query)) if (test(key, query)) hits++;
        };
        const seconds = time(all, 2, quick ? 0 : 150);
        return { micros: (1e6 * seconds) / QUERIES, hits };
      };
      const indexed = retrieve((query) => candidatesIn(index, mode, query).map((entry) => keys[entry]));
      const scanned = retrieve(() => keys);
      expectCount(`${mode} among ${size} keys`, indexed.hits, scanned.hits);
      const figures = [scanned.hits / QUERIES, indexed.micros, scanned.micros].map(rounded);
      return [mode, whole(size), ...figures, showRatio(scanned.micros / indexed.micros)];
    }),
  );
  return { blocks: [table(["Retrieval", "Keys", "Found", "Index, µs", "Scan, µs", "Gain"], rows)], targets: [] };
}
