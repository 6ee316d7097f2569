// Bundles the playground: a folder of static files that any web server can serve.
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { writeLicences } from "./licences.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (...path) => readFileSync(join(root, ...path), "utf8");

/** An example that needs a table of facts shows the flag for it in a comment. */
function example(file) {
  const text = read("examples", file);
  const [, family, table] = /--facts (\S+)=(\S+)/.exec(text) ?? [];
  return [basename(file, ".elf"), { text, family, csv: table && read(table) }];
}

export async function buildPlayground(outdir) {
  const examples = readdirSync(join(root, "examples")).filter((name) => name.endsWith(".elf"));
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [
      { in: "src/playground/page/main.ts", out: "page" },
      { in: "src/playground/style/page.css", out: "page" },
      { in: "src/playground/worker/main.ts", out: "worker" },
    ],
    outdir,
    bundle: true,
    target: "es2023",
    minify: !process.env.MASLOV_DEBUG,
    define: { MASLOV_EXAMPLES: JSON.stringify(Object.fromEntries(examples.sort().map(example))) },
    metafile: true,
    logLevel: "warning",
  });
  for (const name of ["index.html", "help.html", "icon.svg"])
    copyFileSync(join(root, "src/playground/page", name), join(outdir, name));
  writeLicences(outdir, [metafile]);
}
