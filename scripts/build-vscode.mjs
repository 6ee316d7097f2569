// Bundles the VS Code extension into editors/vscode/dist.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { writeLicences } from "./licences.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const outdir = `${root}editors/vscode/dist`;
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: ["editors/vscode/extension.js"],
  outdir,
  bundle: true,
  minify: true,
  platform: "node",
  external: ["vscode"],
  metafile: true,
  logLevel: "warning",
});
writeLicences(outdir, [metafile]);
