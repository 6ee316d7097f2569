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

test("refuses a cycle and a missing file where they are listed", () => {
  expect(expand("a.cfg", { "a.cfg": "b.cfg\ngone.thm", "b.cfg": "\n  x/../a.cfg" }).diagnostics).toMatchObject([
    { file: "b.cfg", line: 2, column: 3, message: "a configuration includes itself: a.cfg -> b.cfg -> a.cfg" },
    { file: "a.cfg", line: 2, column: 1, message: "gone.thm: no such file" },
  ]);
});
