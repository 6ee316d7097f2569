import { expect, test, vi } from "vitest";
import { CLOSURE } from "../../src/terms/symbol.js";
import { Terms } from "../../src/terms/terms.js";
import { fuzzEngines } from "../differential/campaign.js";

vi.mock("../../src/terms/thresholds.js", () => import("../differential/thresholds.js"));

test("all engines still agree when small problems get closures and moving tables", () => {
  let closures = 0;
  const { build } = Terms.prototype;
  Terms.prototype.build = function (head, arity) {
    if (head === CLOSURE) closures++;
    return build.call(this, head, arity);
  };
  expect(fuzzEngines(400, 1000).faults).toEqual([]);
  expect(closures).toBeGreaterThan(100);
});
