import { readdirSync } from "node:fs";
import { describe, test } from "vitest";
import { casesOf } from "./cases.js";
import { LOOPS } from "./harness.js";

const folder = new URL("cases/", import.meta.url);

const open = (name: string) => casesOf(new URL(name, folder));

describe.each(LOOPS)("over %s", (loop) => {
  test.each(readdirSync(folder))("%s has the answers in its comments", async (name) => {
    for (const check of await open(name)) await check({ loop });
  });

  test("the plain inverse method decides the propositional cases", async () => {
    for (const check of (await open("hypothetical.elf")).slice(0, 5)) await check({ loop, magic: false });
  });
});
