import { expect, test } from "vitest";
import { expandConfiguration } from "../../src/formats/config.js";

function expand(path: string, files: Record<string, string>, seen?: Set<string>) {
  const read = (file: string) =>
    file in files || file.endsWith(".elf")
      ? { file, text: files[file] ?? "" }
      : { severity: "error" as const, file, line: 1, column: 1, message: "no such file" };
  const { sources, diagnostics } = expandConfiguration(path, read, { seen });
  return { paths: sources.map(({ file }) => file), diagnostics };
}

test("lists nested files in order, each once, relative to their configuration", () => {
  const files = {
    "p/all.cfg":
      "% title\na.elf% first\n%{ b.elf\nc.elf }%\nsub/sources.cfg\t% nested\n\n./a.elf sub\\d.elf\nmy file.elf\n/e.elf\nsub/sources.cfg",
    "p/sub/sources.cfg": "../a.elf\nb.elf\n../../../up.elf",
  };
  expect(expand("p/all.cfg", files)).toEqual({
    paths: ["p/a.elf", "p/sub/b.elf", "../up.elf", "p/sub/d.elf", "p/my file.elf", "/e.elf"],
    diagnostics: [],
  });
});

test("leaves out what an earlier call has seen", () => {
  const seen = new Set<string>();
  expect(expand("./a.elf", {}, seen).paths).toEqual(["./a.elf"]);
  expect(expand("all.cfg", { "all.cfg": "a.elf\nb.elf" }, seen).paths).toEqual(["b.elf"]);
});

test("warns of a cycle and refuses a missing file, where they are listed", () => {
  expect(expand("a.cfg", { "a.cfg": "b.cfg\ngone.thm", "b.cfg": "\n  x/../a.cfg" }).diagnostics).toMatchObject([
    {
      code: "configuration",
      file: "b.cfg",
      line: 2,
      column: 3,
      message: "a configuration includes itself: a.cfg -> b.cfg -> a.cfg",
    },
    { severity: "error", file: "a.cfg", line: 2, column: 1, message: "gone.thm: no such file" },
  ]);
});

test.each([
  ["a.thm   the base types", ["a.thm"], []],
  ["\ta.thm needs b.thm\r", ["a.thm"], []],
  ["plain and a remark", ["plain"], []],
  ["50%.thm", ["50%.thm"], []],
  ["a.thm b.thm", ["a.thm", "b.thm"], []],
  ["a.thm copy", ["a.thm copy"], []],
  ["a.thm v1.2", ["a.thm"], ["warning 7: v1.2 cannot be read, so only the first file of its line is loaded"]],
  ["gone.thm the base types", [], ["error 1: gone.thm: no such file"]],
  ["long gone.thm", [], ["error 1: long gone.thm: no such file"]],
])("the line %j", (line, paths, messages) => {
  const files = Object.fromEntries(["a.thm", "b.thm", "plain", "50%.thm", "a.thm copy"].map((name) => [name, ""]));
  const found = expand("all.cfg", { ...files, "all.cfg": line });
  expect(found.paths).toEqual(paths);
  expect(found.diagnostics.map(({ severity, column, message }) => `${severity} ${column}: ${message}`)).toEqual(
    messages,
  );
});
