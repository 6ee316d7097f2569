import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { BIN, folderWith } from "../cli/maslov.js";

const version = spawnSync("nvim", ["--version"], { encoding: "utf8" }).stdout?.match(/v0\.(\d+)/)?.[1];
const setUps = [...readFileSync("docs/editors.md", "utf8").matchAll(/```lua\n(.*?)```/gs)].map((match) => match[1]);

// A name outside the Basic Multilingual Plane is one code point, two UTF-16 units and four bytes.
const BASE = `tp : type. ℕ : tp. bool : tp. ⇒ : tp -> tp -> tp. %infix right 5 ⇒.
tm : type. 𝟘 : tm. succ : tm. app : tm -> tm -> tm. lam : (tm -> tm) -> tm.
of : tm -> tp -> type.
⊢𝟘 : of 𝟘 ℕ.  ⊢succ : of succ (ℕ ⇒ ℕ).
⊢app : of (app F X) B <- of F (A ⇒ B) <- of X A.
`;
const MAIN = `% 😀 é
%{ 😀😀 }% one : of (app succ 𝟘) bool = ⊢app ⊢𝟘 ⊢succ. %{ 😀 }% also = app succ 𝟘.
⊢lam : of (lam E) (S ⇒ T) <- ({𝑥} of 𝑥 S -> of (E 𝑥) T).
%querytabled * * of (app succ 𝟘) T.
`;

test.skipIf(!version)(
  "Neovim, set up as the manual says, gets each feature right after text that is not ASCII",
  () => {
    const cwd = folderWith({
      "sources.cfg": "base.elf\nmain.elf\n",
      "base.elf": BASE,
      "main.elf": MAIN,
      "init.lua": setUps[Number(version) >= 11 ? 0 : 1],
      "bin/maslov": `#!/bin/sh\nexec "$NODE" "$MASLOV" "$@"\n`,
    });
    chmodSync(join(cwd, "bin/maslov"), 0o755);
    const homes = Object.fromEntries(["CACHE", "CONFIG", "DATA", "STATE"].map((kind) => [`XDG_${kind}_HOME`, cwd]));
    const PATH = join(cwd, "bin") + delimiter + process.env.PATH;
    const env = { ...process.env, ...homes, PATH, NODE: process.execPath, MASLOV: BIN };
    const args = ["--headless", "-n", "-u", "init.lua", "-S", resolve("test/lsp/session.lua")];
    spawnSync("nvim", args, { cwd, env, timeout: 100_000, killSignal: "SIGKILL", stdio: "ignore" });
    const seen = JSON.parse(readFileSync(join(cwd, "seen.json"), "utf8"));
    expect(seen).toEqual({
      opened: [{ line: 2, text: "⊢app ⊢𝟘 ⊢succ", message: expect.stringContaining("has type of (app succ 𝟘) ℕ") }],
      mended: [],
      hover: expect.stringMatching(/^```twelf\n⊢app : of X A -> .*X : tm = 𝟘\n.*A : tp = ℕ\n.*F : tm = succ\n/s),
      bound: "```twelf\n𝑥 : tm\n```",
      binder: ["main.elf:3 𝑥}"],
      free: "```twelf\nT : tp\n```",
      definition: ["base.elf:1 ℕ"],
      references: ["base.elf:2 𝟘", "base.elf:4 𝟘", "main.elf:2 𝟘", "main.elf:2 𝟘.", "main.elf:4 𝟘"],
      outline: ["one", "also", "⊢lam", "%querytabled * * of (app succ 𝟘) T"],
      completion: ["succ", 2],
      message: "proved: 1 answer; T = ℕ",
      lens: "proved: 1 answer; T = ℕ",
      later: [{ line: 2, text: "⊢𝟘", code: "passed-over", message: expect.stringContaining("its declaration failed") }],
    });
  },
  120_000,
);
