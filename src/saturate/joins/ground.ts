import type { IndexCode } from "../../../indexing/join-index.js";
import type { FocusCode, RowSet } from "../../../indexing/row-set.js";
import type { Plan, Read } from "../../../rules/plan.js";
import { Code } from "../../terms/code.js";
import type { Term, Terms } from "../../terms/terms.js";
import { reasonCode } from "../store/provenance.js";
import type { LinkedRule, Store } from "../store/store.js";
import { Computing } from "./computing.js";

/**
 * Runs a rule on the trigger's facts `from … to`, looking at about `fuel` rows at most. It returns how many it looked at,
 * or the complement of that if it is not done. It then goes on from where it was when it is called with the same facts.
 */
export type GroundJoin = (from: number, to: number, fuel: number) => number;

/**
 * Specialises a join plan to nested loops over rows. If the plan begins with the premise at `trigger` and has no keys
 * for it, it can run on any facts of that premise; otherwise only on those from 0. The result is nothing where code
 * cannot be generated, as under a page's security policy.
 */
export function groundJoin(store: Store, linked: LinkedRule, trigger: number, plan: Read): GroundJoin | undefined {
  return new Emitter(store, linked, trigger).emit(plan);
}

/** One of the nested loops. Loop `n` counts in `kn`, and `startn` is where a paused join takes it up again. */
interface Loop {
  /** Whether it is one of several, of which `pickn` tells. A paused join has that in `heldn`. */
  readonly isPicked: boolean;
  /** Whether the conclusion is known within it, so that one way through the loops inside it is enough. */
  readonly settles: boolean;
}

/** A premise whose facts have been found, but not yet gone through. */
interface Found {
  readonly count: string;
  readonly list?: { readonly code: IndexCode; readonly entry: string };
}

/**
 * The fact for the premise at position `p` is `rowp`. Rare branches only jump and copy variables: V8 throws optimised
 * code away at any operation that it has not seen before.
 */
class Emitter {
  private readonly terms: Terms;
  private readonly code: Code;
  private readonly computing: Computing;
  /** Those around the code that is being written. */
  private readonly loops: Loop[] = [];
  /** The most loops there can be. */
  private readonly depth: number;
  private readonly indexes = new Map<string, IndexCode>();
  /** Whether the loop takes facts out of their order of arrival. */
  private readonly isRanked: boolean;
  /** If the innermost loop changes only one term of the conclusion, its member in the set of such rows. */
  private focus: FocusCode | undefined;

  constructor(
    private readonly store: Store,
    private readonly linked: LinkedRule,
    private readonly trigger: number,
  ) {
    this.terms = store.terms;
    this.code = new Code(store.terms);
    this.computing = new Computing(store.terms, this.code, linked.rule.conditions);
    this.depth = linked.premises.length;
    this.isRanked = linked.premises[0].ranks !== undefined;
  }

  emit(plan: Read): GroundJoin | undefined {
    const { code, linked, trigger } = this;
    const tally = code.link("tally", this.store.tally);
    code.link("out", linked.conclusion);
    code.first("let seen = 0, met = 0, drawn = 0, offered = 0, unfinished = 0;");
    for (const [p, relation] of linked.premises.entries()) {
      const name = code.link(`relation${p}`, relation);
      const limit = p === trigger ? "to" : `${name}.${p < trigger ? "old" : "now"}`;
      code.first(`const limit${p} = ${limit}, cells${p} = ${code.link(`table${p}`, relation.table)}.cells;`);
      if (!this.isRanked) continue;
      code.first(`const { ranks: ranks${p}, order: order${p}, isInOrder: isInOrder${p}, end: all${p} } = ${name};`);
      code.first(`const end${p} = isInOrder${p} ? limit${p} : all${p};`);
    }
    for (let n = 0; n < this.depth; n++) {
      code.last(`stop${n}`);
      code.last(`picked${n}`);
      code.first(`let start${n} = stop${n}, held${n} = picked${n}; stop${n} = picked${n} = 0;`);
    }
    code.add("if (start0 < from) start0 = from;", "join: {");
    this.step(plan);
    code.add(
      "}",
      `${tally}.failedUnifications += seen - met; ${tally}.forwardSubsumed += drawn - offered;`,
      "return seen ^ unfinished;",
    );
    return code.compile<GroundJoin>("from, to, fuel");
  }

  /** Writes the code for the rest of a join. In it, `continue` gives up the values at hand. */
  private step(plan: Plan): void {
    if (plan.kind === "conclude") this.conclude();
    else if (plan.kind === "shortest") this.shortest(plan.reads);
    else if (this.isTest(plan)) this.test(plan);
    else this.loop(plan, this.find(plan), false);
  }

  /** Whether it is enough to know that a row is there, and not its number, for a reason or to tell its age. */
  private isTest({ position, keys }: Read): boolean {
    const { table, given, arity } = this.linked.premises[position];
    const isWhole = keys.length === arity && keys.every(({ path }) => path.length === 1);
    const needsNumber = !given || this.isRanked || position === this.trigger || this.linked.conclusion.stride > 0;
    return isWhole && !needsNumber && table.set !== undefined && this.loops.length > 0;
  }

  private test({ position, keys, next }: Read): void {
    const { code } = this;
    const { set } = this.linked.premises[position].table;
    const values = keys.map(({ term }) => code.build(term));
    code.first(`table${position}.settle();`);
    code.add("seen++;", `if (!${set?.hasCode(code.link(`set${position}`, set), values)}) continue;`, "met++;");
    this.step(next);
  }

  private find({ position: p, keys }: Read): Found {
    const { code } = this;
    if (keys.length === 0) return { count: `limit${p}` };
    const paths = keys.map(({ path }) => path);
    const id = `${p} ${paths.join(" ")}`;
    let index = this.indexes.get(id);
    if (!index) {
      const linked = this.linked.premises[p].table.index(paths);
      const name = code.link(`index${this.indexes.size}`, linked);
      index = linked.code(name);
      this.indexes.set(id, index);
      code.first(`table${p}.update(${name}, ${this.isRanked ? "end" : "limit"}${p});`);
      // Two premises may share an index, so it is opened after all updates.
      code.second(index.opening);
    }
    const entry = code.name(index.find(keys.map(({ term }) => code.build(term))));
    return { count: code.name(index.length(entry)), list: { code: index, entry } };
  }

  private shortest(reads: readonly Read[]): void {
    const { code } = this;
    const n = this.loops.length;
    const found = reads.map((read) => this.find(read));
    const fewest = code.name(`Math.min(${found.map(({ count }) => count)})`);
    const picks = found.map(({ count }, i) => `${count} === ${fewest} ? ${i + 1} : `).join("");
    code.add(`const pick${n} = held${n} !== 0 ? held${n} : ${picks}0; held${n} = 0;`);
    for (const [i, read] of reads.entries()) {
      code.block(`if (pick${n} === ${i + 1})`, () => this.loop(read, found[i], true));
    }
  }

  private loop({ position: p, keys, next }: Read, { count, list }: Found, isPicked: boolean): void {
    const { code, terms, loops, linked } = this;
    const n = loops.length;
    const { atom } = linked.rule.premises[p];
    const isRanked = this.isRanked && p !== this.trigger;
    const outer = this.focus;
    if (n > 0) this.hoist(atom);
    code.add(`let k${n} = start${n}; start${n} = 0;`);
    code.block(`loop${n}: for (; k${n} < ${count}; k${n}++)`, () => {
      code.add(
        `const row${p} = ${list ? list.code.row(list.entry, `k${n}`) : isRanked ? `order${p}[k${n}]` : `k${n}`};`,
      );
      if (list) code.add(`if (row${p} >= ${isRanked ? "end" : "limit"}${p}) break;`);
      if (list && isRanked) code.add(`if (!isInOrder${p} && ranks${p}[row${p}] >= limit${p}) continue;`);
      this.pause([...loops, { isPicked }]);
      const before = n > 0 ? code.known : undefined;
      for (const [column, arg] of terms.args(atom).entries()) {
        if (keys.some(({ path }) => path.length === 1 && path[0] === column)) continue;
        const cell = `cells${p}[row${p} * ${terms.arity(atom)} + ${column}]`;
        code.match(arg, list ? list.code.column(list.entry, `k${n}`, column, cell) : cell);
      }
      this.computing.decide(before);
      code.add("met++;");
      loops.push({ isPicked, settles: code.knows(linked.rule.conclusion.atom) });
      this.step(next);
      loops.pop();
    });
    this.focus = outer;
  }

  /** A join that is taken up again does not pause before it is past where it stopped, so it always makes progress. */
  private pause(loops: readonly Pick<Loop, "isPicked">[]): void {
    const saves = loops.map(({ isPicked }, n) => `stop${n} = k${n}; ${isPicked ? `picked${n} = pick${n};` : ""}`);
    const deeper = [...Array(this.depth).keys()].slice(loops.length).map((n) => ` && (start${n} | held${n}) === 0`);
    this.code.add(`if (seen >= fuel${deeper.join("")}) { ${saves.join(" ")} unfinished = -1; break join; }`, "seen++;");
  }

  /** Finds the conclusion's group before a loop over `atom`, if that loop is the one to give its member. */
  private hoist(atom: Term): void {
    const { code, terms, linked } = this;
    const { set } = linked.conclusion.table;
    const args = terms.args(linked.rule.conclusion.atom);
    const [member] = set ? args.splice(set.column, 1) : [];
    if (!set || code.knows(member) || !code.knows(member, atom)) return;
    if (!args.every((arg) => code.knows(arg) && terms.arity(arg) === 0)) return;
    this.focus = this.focusOn(
      set,
      args.map((arg) => code.build(arg)),
    );
  }

  private focusOn(set: RowSet, key: readonly string[]): FocusCode {
    const focus = set.focusCode(this.code.link("outSet", set), key);
    this.code.add(focus.declarations, focus.focusing);
    return focus;
  }

  private conclude(): void {
    const { code, linked, focus } = this;
    const { table, stride } = linked.conclusion;
    const values = this.terms.args(linked.rule.conclusion.atom).map((arg) => code.build(arg));
    const rows = linked.premises.map((_, p) => `row${p}`);
    const settling = this.loops.findIndex(({ settles }) => settles);
    const onward = settling < 0 ? "continue;" : `continue loop${settling};`;
    const { set } = table;
    const isKnown = set && (focus ?? this.focusOn(set, values.toSpliced(set.column, 1))).has(values[set.column]);
    const row = code.link("row", table.row);
    code.add(
      "drawn++;",
      isKnown ? `if (${isKnown}) ${onward}` : "",
      "offered++;",
      ...values.map((value, i) => `${row}[${i}] = ${value};`),
      `const number = out.${isKnown ? "admitNewRow" : "admitRow"}();`,
      `if (number < 0) ${onward}`,
      reasonCode("out", stride, "number", linked.number, rows),
      "if (out.live >= out.wanted) fuel = 0;",
      focus?.focusing ?? "",
      onward,
    );
  }
}
