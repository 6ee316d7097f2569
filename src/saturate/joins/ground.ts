import { type JoinIndex, type ListCode, listCode } from "../../../indexing/join-index.js";
import { PairSet } from "../../../indexing/pair-set.js";
import type { Step } from "../../../rules/plan.js";
import { isVariable } from "../../terms/inspect.js";
import { argCode, headCode } from "../../terms/nodes.js";
import { indexOf, kindOf, VARIABLE } from "../../terms/symbol.js";
import { type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import { reasonCode } from "../store/provenance.js";
import type { LinkedRule, Store } from "../store/store.js";

/**
 * Runs a rule on the trigger's facts `from … to`, looking at no more than `fuel` rows. It returns `to` when it is
 * done. Otherwise it returns the fact that it was on, and goes on from where it was when called with that.
 */
export type GroundJoin = (from: number, to: number, fuel: number) => number;

/** Rows looked at in one unit of work. */
export const ROWS_PER_UNIT = 16;

/**
 * Specialises a join plan to nested loops over rows. The code is made of integers and names of our own,
 * never of a user's text. It is nothing where code cannot be generated, as under a page's security policy.
 */
export function groundJoin(store: Store, linked: LinkedRule, plan: readonly Step[]): GroundJoin | undefined {
  const relations = plan.map(({ position }) => linked.premises[position]);
  const indexes = plan.map(({ keys }, level): JoinIndex | undefined =>
    keys.length > 0 ? relations[level].table.index(keys.map(({ path }) => path)) : undefined,
  );
  const source = new Emitter(store.terms, linked, plan).emit();
  try {
    const link = new Function("terms", "tally", "out", "relations", "indexes", source);
    return link(store.terms, store.tally, linked.conclusion, relations, indexes) as GroundJoin;
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

/**
 * At level `n` of the loops, `kn` counts, `rown` is the fact, and `startn` is where a paused join goes on. Rare
 * branches only jump and copy variables: V8 throws optimised code away at any operation that it has not seen before.
 */
class Emitter {
  private readonly lines: string[] = [];
  private readonly bound = new Set<number>();
  private temporaries = 0;
  /** If the innermost loop concludes pairs with one first term, the code that finds the bitmap for them. */
  private focus = "";
  /** Whether the loop takes facts out of their order of arrival. */
  private readonly isRanked: boolean;

  constructor(
    private readonly terms: Terms,
    private readonly linked: LinkedRule,
    private readonly plan: readonly Step[],
  ) {
    this.isRanked = linked.premises[0].ranks !== undefined;
  }

  emit(): string {
    const { lines, plan } = this;
    const levels = [...plan.keys()];
    lines.push(
      '"use strict";',
      "const row = out.table.row, pairs = out.table.pairs;",
      ...levels.map(
        (n) => `const relation${n} = relations[${n}], table${n} = relation${n}.table, index${n} = indexes[${n}];`,
      ),
      `const saved = new Int32Array(${plan.length});`,
      "return function (from, to, fuel) {",
      "const heap = terms.heap, cells0 = table0.cells;",
      "let seen = 0, met = 0, drawn = 0, offered = 0, reached = to;",
    );
    for (const n of levels.slice(1)) {
      lines.push(
        `const limit${n} = relation${n}.${plan[n].position < plan[0].position ? "old" : "now"}, cells${n} = table${n}.cells;`,
        `let start${n} = saved[${n}], stop${n} = 0;`,
      );
      if (this.isRanked) lines.push(`const { ranks: ranks${n}, order: order${n}, end: end${n} } = relation${n};`);
      if (plan[n].keys.length > 0) lines.push(`table${n}.update(index${n}, ${this.isRanked ? "end" : "limit"}${n});`);
    }
    for (const n of levels) if (plan[n].keys.length > 0) lines.push(`const lists${n} = index${n}.arena.cells;`);
    lines.push("join: for (let row0 = from; row0 < to; row0++) {");
    for (const n of levels) this.level(n);
    this.conclude();
    lines.push(
      "}".repeat(plan.length),
      ...levels.slice(1).map((n) => `saved[${n}] = stop${n};`),
      `tally.spent += (seen + 2) / ${ROWS_PER_UNIT}; tally.unifications += seen;`,
      "tally.failedUnifications += seen - met; tally.forwardSubsumed += drawn - offered;",
      "return reached;",
      "};",
    );
    return lines.join("\n");
  }

  private level(n: number): void {
    const { lines, terms } = this;
    const { position, keys } = this.plan[n];
    if (n > 0 && n === this.plan.length - 1) this.hoist();
    const args = terms.args(this.linked.rule.premises[position].atom);
    const paths = keys.map(({ path }) => path);
    const list = listCode(args.length, paths, `lists${n}`, `entry${n}`, `k${n}`);
    if (n > 0) this.loop(n, keys, list);
    // Pausing only in the innermost loop, or past its start, means that a join always makes progress.
    const saves = Array.from({ length: n }, (_, i) => `stop${i + 1} = k${i + 1};`).join(" ");
    const deeper = this.plan.slice(n + 1).map((_, i) => `start${n + 1 + i} === 0 && `);
    lines.push(`if (${deeper.join("")}seen >= fuel) { ${saves} reached = row0; break join; }`, "seen++;");
    for (const [column, arg] of args.entries()) {
      if (keys.some(({ path }) => path.length === 1 && path[0] === column)) continue;
      const cell = `cells${n}[row${n} * ${args.length} + ${column}]`;
      this.match(arg, list.column(cell));
    }
    lines.push("met++;");
  }

  private hoist(): void {
    const { terms, linked } = this;
    const first = linked.conclusion.table.pairs && terms.arg(linked.rule.conclusion.atom, 0);
    if (!first || !isVariable(terms, first) || !this.bound.has(indexOf(terms.head(first)))) return;
    this.focus = PairSet.focusing("pairs", this.build(first));
    this.lines.push(PairSet.FOCUS_VARIABLES, this.focus);
  }

  private loop(n: number, keys: Step["keys"], list: ListCode): void {
    const { lines } = this;
    if (keys.length === 0) {
      lines.push(
        `let k${n} = start${n}; start${n} = 0;`,
        `for (; k${n} < limit${n}; k${n}++) {`,
        `const row${n} = ${this.isRanked ? `order${n}[k${n}]` : `k${n}`};`,
      );
      return;
    }
    const values = keys.map(({ term }) => this.build(term));
    if (keys.length > 1) lines.push(...values.map((value, i) => `index${n}.key[${i}] = ${value};`));
    lines.push(
      `const entry${n} = index${n}.${keys.length > 1 ? "find()" : `findOne(${values[0]})`};`,
      `const count${n} = ${list.length};`,
      `let k${n} = start${n}; start${n} = 0;`,
      `for (; k${n} < count${n}; k${n}++) {`,
      `const row${n} = ${list.row};`,
      `if (row${n} >= ${this.isRanked ? "end" : "limit"}${n}) break;`,
      this.isRanked ? `if (ranks${n}[row${n}] >= limit${n}) continue;` : "",
    );
  }

  private match(pattern: Term, value: string): void {
    const { terms, lines } = this;
    const head = terms.head(pattern);
    const reject = (test: string): number => lines.push(`if (${test}) continue;`);
    if (!terms.has(pattern, VARIABLES)) {
      reject(`${value} !== ${pattern}`);
    } else if (kindOf(head) !== VARIABLE) {
      const node = this.name(value);
      // Terms of one type with one head have the same number of arguments.
      reject(`${headCode(node)} !== ${head}`);
      for (const [i, arg] of terms.args(pattern).entries()) this.match(arg, argCode(node, i));
    } else if (this.bound.has(indexOf(head))) {
      reject(`${value} !== v${indexOf(head)}`);
    } else {
      this.bound.add(indexOf(head));
      lines.push(`const v${indexOf(head)} = ${value};`);
    }
  }

  private build(term: Term): string {
    const { terms } = this;
    if (!terms.has(term, VARIABLES)) return `${term}`;
    if (kindOf(terms.head(term)) === VARIABLE) return `v${indexOf(terms.head(term))}`;
    const args = terms.args(term).map((arg) => this.build(arg));
    this.lines.push(...args.map((arg) => `terms.push(${arg});`));
    return this.name(`terms.build(${terms.head(term)}, ${args.length})`);
  }

  private name(value: string): string {
    this.lines.push(`const t${this.temporaries} = ${value};`);
    return `t${this.temporaries++}`;
  }

  private conclude(): void {
    const { lines, linked, plan } = this;
    const { table, stride } = linked.conclusion;
    const values = this.terms.args(linked.rule.conclusion.atom).map((arg) => this.build(arg));
    const rows = plan.map((_, position) => `row${plan.findIndex((step) => step.position === position)}`);
    lines.push("drawn++;");
    if (this.focus) {
      lines.push(`if (${PairSet.focusedTest(values[1])}) continue;`);
    }
    if (table.pairs) lines.push(`if (pairs.has(${values})) continue;`);
    lines.push(
      "offered++;",
      ...values.map((value, i) => `row[${i}] = ${value};`),
      `const number = out.${table.pairs ? "admitNewRow" : "admitRow"}();`,
      "if (number < 0) continue;",
      reasonCode("out", stride, "number", linked.number, rows),
      "if (out.live >= out.wanted) fuel = 0;",
      this.focus,
    );
  }
}
