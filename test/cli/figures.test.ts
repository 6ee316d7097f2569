import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { formatDerivation } from "../../src/formats/proof/index.js";
import { Random, times } from "../differential/random.js";
import { folderWith, maslov, NAT } from "./maslov.js";

const UNICODE = `o : type. ⊤ : o. ⊃ : o -> o -> o. %infix right 10 ⊃.
⊢ : o -> type. ⊃I : ⊢ (A ⊃ B) <- (⊢ A -> ⊢ B).
%query 1 1 D : ⊢ (⊤ ⊃ ⊤).`;
/** Its goal is a line that is too long for both programs, even as a comment. */
const LONG = `t : type. ${"w".repeat(210_000)} : t. p : t -> type. any : p X. %query 1 1 p ${"w".repeat(210_000)}.`;

function printed(format: string, input: string, ...args: string[]) {
  const { status, stdout } = maslov(["run", "-", ...args, "--proof-format", format], { input });
  expect(status).toBe(0);
  return stdout;
}

describe.skipIf(spawnSync("kpsewhich", ["bussproofs.sty"]).status !== 0)("pdflatex", () => {
  /** What the log says of errors, of what leaves the page, and of lost characters. */
  function complaints(body: string, size = "10pt") {
    const preamble = `\\documentclass[${size}]{article}\\usepackage{bussproofs}`;
    const cwd = folderWith({ "a.tex": `${preamble}\\begin{document}\n${body}\n\\end{document}\n` });
    const { status } = spawnSync("pdflatex", ["-interaction=batchmode", "-halt-on-error", "-draftmode", "a"], { cwd });
    const lines = readFileSync(join(cwd, "a.log"), "latin1").match(/^(!|Overfull|Missing character).*/gm) ?? [];
    return status === 0 ? lines : [...lines, "failed"];
  }

  test("notices a tree that leaves the page", () => {
    const wide = `\\begin{prooftree}\\AxiomC{${"w".repeat(60)}}\\end{prooftree}`;
    expect(complaints(wide)).toEqual([expect.stringContaining("Overfull")]);
  });

  test("sets what run prints", () => {
    const files = ["examples/lambda.elf", "examples/intuitionistic.p", "examples/parser.elf"];
    const runs = [
      printed("latex", UNICODE),
      printed("latex", LONG),
      ...files.map((file) => printed("latex", "", file)),
    ];
    for (const run of runs) expect(run).toContain("\\begin{prooftree}");
    expect(runs[0]).toContain("\\supset");
    expect(complaints(runs.join(""))).toEqual([]);
  });

  test.each(["10pt", "11pt", "12pt"])("fits derivations of any shape and any characters on the page, at %s", (size) => {
    const random = new Random(Number.parseInt(size, 10));
    const blocks = [
      [0, 0x17f],
      [0x370, 0x3ff],
      [0x2000, 0x22ff],
      [0x25a0, 0x2606],
      [0x27e0, 0x27ff],
      [0x2aaf, 0x2ab0],
    ];
    const characters = blocks.flatMap(([from, to]) => times(to - from + 1, (at) => String.fromCodePoint(from + at)));
    const word = () => times(random.between(1, 8), () => (random.chance(0.1) ? random.pick(characters) : "m")).join("");
    const text = (most: number) => times(random.between(1, random.chance(0.05) ? 20 * most : most), word).join(" ");
    const made = [];
    const step = (rule, judgement, premises) => ({ rule, judgement, assumptions: [], premises });
    const derivation = (depth: number) => {
      if (made.length > 0 && random.chance(0.05)) return random.pick(made);
      const premises = times(depth === 0 ? 0 : random.pick([1, 1, 1, 2, 2, 3, 5, 7]), () =>
        derivation(random.below(depth)),
      );
      made.push(step(text(1), text(random.pick([1, 3, 12])), premises));
      return made.at(-1);
    };
    const wholes = [
      ...times(20, () => derivation(6)),
      step("all", `${characters.join("")}𝔹😀中`, []),
      step(
        "wide",
        "p",
        times(100, () => step("a", "q", [])),
      ),
      times(200, word).reduce((above, judgement) => step("tall", judgement, [above]), step("a", "q", [])),
    ];
    const body = wholes.map((whole) => formatDerivation(whole, "latex")).join("\n");
    expect(body).toMatch(/^[\n -~]*$/);
    expect(complaints(body, size)).toEqual([]);
  });
});

describe.skipIf(spawnSync("dot", ["-V"]).error !== undefined)("Graphviz", () => {
  test.each([
    ["several answers and queries", NAT, ["--query", "n X", "--query", "n z", "--max-answers", "3"], 4],
    ["a TPTP problem", "", ["examples/intuitionistic.p"], 2],
    ["%solve and Unicode", `${UNICODE} %solve d : ⊢ (⊤ ⊃ ⊤).`, [], 2],
    ["a very long line", LONG, [], 1],
    ["no proof", "p : type. %query 0 * p.", [], 0],
  ])("draws one picture of %s", (_, source, args, proofs) => {
    const input = printed("dot", source, ...args);
    const { status, stdout, stderr } = spawnSync("dot", ["-Tsvg"], { input, encoding: "utf8", maxBuffer: 2 ** 26 });
    expect([status, stderr, stdout.match(/<svg/g).length]).toEqual([0, "", 1]);
    expect(stdout.match(/class="cluster"/g) ?? []).toHaveLength(proofs);
  });

  test("gets a whole graph when a later query is refused", () => {
    const { status, stdout } = maslov(["run", "-", "--query", "n z", "--query", "m", "--proof-format", "dot"], {
      input: NAT,
    });
    expect([status, spawnSync("dot", ["-Tsvg"], { input: stdout }).status]).toEqual([2, 0]);
  });
});
