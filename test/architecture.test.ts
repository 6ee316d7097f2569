import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const FRONT = ["src/lf", "src/kernel", "src/syntax", "src/modes", "src/elaborate", "src/formats", "src/certificate"];
const BUILT_INS = ["src/lf", "src/arithmetic", "src/datalog"];
const BELOW_ENGINES = [...BUILT_INS, "src/terms", "src/search", "indexing", "rules"];
const CORE = [...FRONT, ...BELOW_ENGINES, "src/saturate", "src/backward", "src/lambda-prolog", "src/linear"];
const LIBRARY = [...CORE, "src/library", "src/index"];

/** What each layer may import, besides itself. */
const LAYERS: Record<string, string[]> = {
  "src/lf": [],
  "src/kernel": ["src/lf"],
  "src/arithmetic": ["src/lf"],
  "src/datalog": ["src/lf", "src/arithmetic"],
  "src/syntax": ["src/lf"],
  "src/modes": ["src/lf"],
  "src/elaborate": [...BUILT_INS, "src/kernel", "src/syntax", "src/modes"],
  "src/formats": [...BUILT_INS, "src/syntax"],
  "src/certificate": ["src/lf", "src/datalog", "src/kernel", "src/syntax"],
  "src/terms": ["src/lf", "src/arithmetic"],
  "src/search": ["src/lf", "src/terms", "rules"],
  indexing: ["src/terms"],
  rules: [...BUILT_INS, "src/terms", "indexing"],
  "src/saturate": [...BELOW_ENGINES, "src/backward"],
  "src/backward": BELOW_ENGINES,
  "src/lambda-prolog": [...BELOW_ENGINES, "src/syntax", "src/backward"],
  "src/linear": [...BELOW_ENGINES, "src/kernel", "src/saturate", "src/backward"],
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

function sources() {
  const top = fileURLToPath(new URL("..", import.meta.url));
  return ["src", "rules", "indexing"]
    .flatMap((folder) =>
      readdirSync(join(top, folder), { recursive: true, encoding: "utf8" })
        .filter((name) => name.endsWith(".ts") && !name.endsWith(".d.ts"))
        .map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
    )
    .map((path) => [path, readFileSync(join(top, path), "utf8")]);
}

function importsOf(text: string) {
  const imports = /^(?:import|export)\b[^;"]*?\bfrom "([^"]+)"|^import "([^"]+)"|\b(?:import|require)\(\s*"([^"]+)"/gm;
  return Array.from(text.matchAll(imports), (match) => match[1] ?? match[2] ?? match[3]);
}

function localImportsOf(path: string, text: string) {
  return importsOf(text)
    .filter((specifier) => specifier.startsWith("."))
    .map((specifier) => posix.join(posix.dirname(path), specifier).replace(/\.js$/, ".ts"));
}

function circlesOf(graph: Map<string, string[]>) {
  const circles: string[][] = [];
  const seen = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) circles.push(path.slice(path.indexOf(file)));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of graph.get(file) ?? []) visit(next, [...path, file]);
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

function faultsOf(path: string, text: string) {
  const layer = layerOf(path);
  if (!(layer in LAYERS)) return [`${path} is in no layer`];
  const allowed = (specifier: string) => {
    if (specifier.startsWith("node:") || isBuiltin(specifier)) return ON_NODE.includes(layer);
    if (!specifier.startsWith(".")) return !SELF_CONTAINED.includes(layer);
    const target = posix.join(posix.dirname(path), specifier);
    return target === "package.json" || [layer, ...LAYERS[layer]].includes(layerOf(target));
  };
  return importsOf(text)
    .filter((specifier) => !allowed(specifier))
    .map((specifier) => `${path} may not import ${specifier}`);
}

test("imports point down the layers, and the core needs nothing from Node", () => {
  expect(sources().map(([path]) => path)).toContain("src/kernel/index.ts");
  expect(sources().flatMap(([path, text]) => faultsOf(path, text))).toEqual([]);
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

test("no imports go round in a circle, not even those of types", () => {
  const graph = new Map(sources().map(([path, text]) => [path, localImportsOf(path, text)]));
  expect(graph.get("src/kernel/typing.ts")).toContain("src/lf/expr.ts");
  expect(circlesOf(graph)).toEqual([]);
});

// The bundler would make variables of all the constants and classes that such a file reaches, and V8 could fold none.
test("no file of the project is imported on demand", () => {
  expect(sources().flatMap(([path, text]) => (/\bimport\(\s*"\./.test(text) ? [path] : []))).toEqual([]);
});

test("a circle is found", () => {
  const graph = new Map(Object.entries({ a: ["b"], b: ["c", "d"], c: ["a"], d: [] }));
  expect(circlesOf(graph)).toEqual([["a", "b", "c"]]);
});
