import { expect, test } from "vitest";
import { Theory } from "../../src/index.js";
import { folderWith, maslov } from "../cli/maslov.js";

const TEXT = `%use datalog.  n : number -> type.  n0 : n 0.  n1 : n (X + 1) <- n X.
  any : number -> type.  a : any X.  small : number -> type.  s : small X <- X < 1.`;

test("a newer code is a detail in the library, and stands for itself in the command's events", async () => {
  const theory = new Theory();
  await theory.load(TEXT);
  const cwd = folderWith({ "n.elf": TEXT });
  const event = (kind: string, ...args: string[]) => maslov([...args, "n.elf", "--json"], { cwd }).events(kind)[0];

  expect(theory.analyze("n X", { magic: false })).toMatchObject({ doubt: { kind: "growth", detail: "arithmetic" } });
  expect(theory.analyze("count N (n _)")).toMatchObject({ doubt: { kind: "growth", detail: "inner" } });
  expect(event("analysis", "analyze", "--query=n X", "--no-magic").doubt.kind).toBe("arithmetic");
  expect((await theory.query("count N (any _)").result()).stop).toMatchObject({ limit: "size", detail: "inner" });
  expect(event("query", "run", "--query=count N (any _)").limit).toBe("inner");
  expect(await theory.whyNot("small 2")).toMatchObject({
    whyNot: { rules: [{ failures: [{ reason: "no-rule", detail: "false" }] }] },
  });
  expect(event("query", "run", "--query=small 2", "--why-not").whyNot.rules[0].failures[0].reason).toBe("false");
});
