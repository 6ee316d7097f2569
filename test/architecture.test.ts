import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const FRONT = ["src/lf", "src/kernel", "src/syntax", "src/modes", "src/elaborate", "src/formats", "src/certificate"];
const BUILT_INS = ["src/lf", "src/arithmetic", "src/datalog"];
const BELOW_ENGINES = [...BUILT_INS, "src/terms", "src/search", "indexing", "rules"];
const CORE = [...FRONT, ...BELOW_ENGINES, "src/saturate", "src/backward"];
const LIBRARY = [...CORE, "src/library", "src/index"];

/** What each layer may import, besides itself. */
const LAYERS: Record<string, string[]> = {
  "src/lf": [],
  "src/kernel": ["src/lf"],
  "src/arithmetic": ["src/lf"],
  "src/datalog": ["src/lf", "src/arithmetic"],
  "src/syntax": ["src/lf"],
  "src/modes": ["src/lf"],
  "src/elaborate": [...BUILT_INS, "src/syntax", "src/modes"],
  "src/formats": [...BUILT_INS, "src/syntax"],
  "src/certificate": ["src/lf", "src/kernel", "src/syntax"],
  "src/terms": ["src/lf", "src/arithmetic"],
  "src/search": ["src/lf", "src/terms"],
  indexing: ["src/terms"],
  rules: [...BUILT_INS, "src/terms", "indexing"],
  "src/saturate": BELOW_ENGINES,
  "src/backward": BELOW_ENGINES,
  "src/library": CORE,
  "src/index": LIBRARY,
  "src/playground": LIBRARY,
  "src/node": LIBRARY,
  "src/lsp": [...LIBRARY, "src/node"],
  "src/cli": [...LIBRARY, "src/node", "src/lsp"],
};
const ON_NODE = ["src/cli", "src/lsp", "src/node"];
/** The trusted base imports no package. */
const SELF_CONTAINED = ["src/lf", "src/kernel"];

function layerOf(path: string) {
  return /^(?:src\/)?[^/.]+/.exec(path)?.[0] ?? path;
}

function faultsOf(path: string, text: string) {
  const layer = layerOf(path);
  if (!(layer in LAYERS)) return [`${path} is in no layer`];
  const imports = /^(?:import|export)\b[^;"]*?\bfrom "([^"]+)"|^import "([^"]+)"|\b(?:import|require)\(\s*"([^"]+)"/gm;
  const allowed = (specifier: string) => {
    if (specifier.startsWith("node:") || isBuiltin(specifier)) return ON_NODE.includes(layer);
    if (!specifier.startsWith(".")) return !SELF_CONTAINED.includes(layer);
    const target = posix.join(posix.dirname(path), specifier);
    return target === "package.json" || [layer, ...LAYERS[layer]].includes(layerOf(target));
  };
  return Array.from(text.matchAll(imports), (match) => match[1] ?? match[2] ?? match[3])
    .filter((specifier) => !allowed(specifier))
    .map((specifier) => `${path} may not import ${specifier}`);
}

test("imports point down the layers, and the core needs nothing from Node", () => {
  const top = fileURLToPath(new URL("..", import.meta.url));
  const paths = ["src", "rules", "indexing"].flatMap((folder) =>
    readdirSync(join(top, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts") && !name.endsWith(".d.ts"))
      .map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  );
  expect(paths).toContain("src/kernel/index.ts");
  expect(paths.flatMap((path) => faultsOf(path, readFileSync(join(top, path), "utf8")))).toEqual([]);
});

test.each([
  ["src/kernel/a.ts", 'import type {\n  Term,\n} from "../terms/terms.js";'],
  ["src/backward/a.ts", 'export * from "../saturate/index.js";'],
  ["rules/a.ts", 'import "../src/syntax/print.js";'],
  ["src/library/a.ts", 'const fs = await import("node:fs");'],
  ["src/index.ts", 'import { join } from "path";'],
  ["src/kernel/a.ts", 'import Queue from "mnemonist/queue";'],
  ["src/unheard-of/a.ts", ""],
])("%s is caught at %j", (path, text) => {
  expect(faultsOf(path, text)).toHaveLength(1);
});
