import { expect, test, vi } from "vitest";
import { SubstitutionTree } from "../../indexing/substitution-tree.js";
import { PropositionalJoin } from "../../src/saturate/joins/propositional.js";
import { Trigger } from "../../src/saturate/joins/trigger.js";
import { examine } from "../differential/agreement.js";
import { datalog } from "../differential/datalog.js";
import { harrop, LANGUAGES } from "../differential/harrop.js";
import { Random } from "../differential/random.js";

test("large Datalog programs get the same answers through generated joins, paused, given up and indexed", () => {
  const reached = { generated: 0, paused: 0, abandoned: 0, indexed: 0 };
  const { prepare } = Trigger.prototype;
  const { insert } = SubstitutionTree.prototype;
  const generated = new WeakSet<Trigger>();
  Trigger.prototype.prepare = function (first, last) {
    const ready = prepare.call(this, first, last);
    const { ground } = this;
    if (ready && !ground && generated.delete(this)) reached.abandoned++;
    if (!ready || !ground) return ready;
    generated.add(this);
    this.ground = (from, to, fuel) => {
      const rows = ground(from, to, fuel);
      reached[rows >= 0 ? "generated" : "paused"]++;
      return rows;
    };
    return ready;
  };
  SubstitutionTree.prototype.insert = function (key, value) {
    if (value instanceof Trigger) reached.indexed++;
    insert.call(this, key, value);
  };
  try {
    for (let seed = 0; seed < 14; seed++) examine(datalog(new Random(seed), true), seed);
  } finally {
    Trigger.prototype.prepare = prepare;
    SubstitutionTree.prototype.insert = insert;
  }
  for (const [path, count] of Object.entries(reached)) expect(count, path).toBeGreaterThan(0);
});

test("propositional programs get the same answers through their own join", () => {
  const run = vi.spyOn(PropositionalJoin.prototype, "offer");
  const [propositional] = LANGUAGES.filter(({ variables }) => variables === "none");
  for (let seed = 0; seed < 60; seed++) examine(harrop(new Random(seed), propositional), seed);
  expect(run.mock.calls.length).toBeGreaterThan(200);
  run.mockRestore();
});
