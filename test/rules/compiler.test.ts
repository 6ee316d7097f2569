import { expect, test } from "vitest";
import { Compiler } from "../../rules/compiler.js";
import { Elaborator } from "../../src/elaborate/index.js";
import { Theory } from "../../src/index.js";
import { show } from "../backward/harness.js";
import { generate } from "../differential/generate.js";
import { signatureOf } from "../differential/problem.js";
import { Random } from "../differential/random.js";
import { type Loaded, loaded, type Setting, search } from "../differential/search.js";

function outcome(theory: Loaded, setting: Setting) {
  const { ended, solutions, engine } = search(theory, { ...setting, work: 300 });
  // Backward search pays for new terms only, and an earlier goal may have made some of them.
  const stats = { ...engine.stats(), sideWork: undefined };
  return { ended, answers: solutions.map(({ values }) => show(values)), stats };
}

test("a goal is searched just the same after other goals as alone", () => {
  let goals = 0;
  for (let seed = 0; seed < 120; seed++) {
    const random = new Random(seed);
    const problem = generate(random);
    const theory = loaded(signatureOf(problem), problem.query);
    const heads = random.shuffled(problem.clauses).map(([head]) => head);
    const text = [problem.query, ...heads.slice(0, 6), problem.query].map((goal) => `%query * * ${goal}.`).join("\n");
    for (const item of new Elaborator(theory.signature).load({ file: "goals", text })) {
      if (item.kind !== "query") continue;
      const setting = random.pick<Setting>([{}, {}, { loop: "facts" }, { magic: false }]);
      const later = { ...theory, goal: item.question.goal };
      const alone = { ...later, compiler: new Compiler(theory.signature) };
      expect(outcome(later, setting), `seed ${seed}`).toEqual(outcome(alone, setting));
      goals++;
    }
  }
  expect(goals).toBeGreaterThan(600);
});

test("a goal sees the clauses declared since the last one, and through a defined family", async () => {
  const theory = new Theory();
  const count = async (goal: string) => (await theory.query(goal).result()).count;
  await theory.load("i : type. a : i. b : i. p : i -> type. q : i -> type. r : i -> type = [x] q x. c : q X <- p X.");
  expect(await count("q X")).toBe(0);
  await theory.load("d : p a.");
  expect(await count("q X")).toBe(1);
  theory.addFacts("p", [["b"]]);
  expect([await count("q X"), await count("r X"), await count("r a")]).toEqual([2, 2, 1]);
});
