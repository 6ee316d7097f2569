import { expect, test, vi } from "vitest";
import { Bindings } from "../../src/terms/bindings.js";
import { CLOSURE } from "../../src/terms/symbol.js";
import { Terms } from "../../src/terms/terms.js";
import { fuzzEngines } from "../differential/campaign.js";

vi.mock("../../src/terms/thresholds.js", () => import("../differential/thresholds.js"));

test("all engines still agree when small problems get closures, inherited numbers and moving tables", () => {
  const reached = { closures: 0, inherited: 0 };
  const { build } = Terms.prototype;
  const { startNumbering } = Bindings.prototype;
  Terms.prototype.build = function (head, arity) {
    if (head === CLOSURE) reached.closures++;
    return build.call(this, head, arity);
  };
  Bindings.prototype.startNumbering = function (inherited) {
    if (inherited?.count) reached.inherited++;
    startNumbering.call(this, inherited);
  };
  expect(fuzzEngines(400, 1000).faults).toEqual([]);
  for (const [path, count] of Object.entries(reached)) expect(count, path).toBeGreaterThan(100);
});
