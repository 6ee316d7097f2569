// The notices that must go with other people's code in a bundle.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (...path) => readFileSync(join(root, ...path), "utf8");

function notice(folder) {
  const { name, version } = JSON.parse(read(folder, "package.json"));
  const files = readdirSync(join(root, folder)).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to ship with it`);
  return [`${name} ${version}`, ...files.map((file) => read(folder, file).trim())].join("\n\n");
}

/** Writes licences.txt, for maslov and for each package among the inputs of esbuild's `metafiles`. */
export function writeLicences(outdir, metafiles) {
  const inputs = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = inputs.flatMap((path) => /(?<=^|:)[^:]*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [".", ...new Set(folders.sort())].map(notice);
  writeFileSync(join(outdir, "licences.txt"), `${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
}
