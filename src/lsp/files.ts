// The text of files, from the editor where it has them open, and the configurations that list them.
import { readdirSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import { type Expansion, expandConfiguration } from "../formats/config.js";
import { UsageError } from "../library/errors.js";
import { identify, readText } from "../node.js";
import { type Diagnostic, fileError, type Source } from "../syntax/source.js";

/** How many folders, from that of a file upwards, are searched for a configuration that lists it. */
const FOLDERS_SEARCHED = 5;

/** What a source is called: its real path or, if it is not on the disk, its URI. */
export function fileOf(uri: string): string {
  try {
    return identify(fileURLToPath(uri));
  } catch {
    return uri;
  }
}

export class Files {
  /** The editor's documents, by `fileOf`. */
  readonly open = new Map<string, TextDocument>();
  private readonly saved = new Map<string, { stamp: string; content: Source | Diagnostic }>();

  /** The sources that a file stands for: itself, or those that it lists. */
  expand(root: string, seen = new Set<string>()): Expansion {
    const open = this.open.get(root);
    if (open && !isAbsolute(root)) return { sources: [{ file: root, text: open.getText() }], diagnostics: [] };
    return expandConfiguration(root, (path) => this.read(identify(path)), { seen, identify });
  }

  /**
   * The configuration that lists a file, or else the file itself. The nearest wins, and `sources.cfg` before others;
   * but one that another includes may rest on that other's earlier files, and so gives way to it.
   */
  rootOf(file: string): string {
    let root = file;
    for (const candidate of isAbsolute(file) ? configurationsAbove(file) : []) {
      const seen = new Set<string>();
      this.expand(candidate, seen);
      if (seen.has(root)) root = candidate;
    }
    return root;
  }

  uriOf(file: string): string {
    return this.open.get(file)?.uri ?? (isAbsolute(file) ? pathToFileURL(file).href : file);
  }

  /** A source as a document, which turns offsets into the protocol's positions. */
  documentOf({ file, text }: Source): TextDocument {
    const open = this.open.get(file);
    return open?.getText() === text ? open : TextDocument.create(this.uriOf(file), "twelf", 0, text);
  }

  read(file: string): Source | Diagnostic {
    const open = this.open.get(file);
    if (open) return { file, text: open.getText() };
    const stamp = stampOf(file);
    let known = this.saved.get(file);
    if (known?.stamp !== stamp) {
      known = { stamp, content: fromDisk(file) };
      this.saved.set(file, known);
    }
    return known.content;
  }
}

function stampOf(file: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(file);
    return `${mtimeMs} ${ctimeMs} ${size}`;
  } catch {
    return "";
  }
}

function fromDisk(file: string): Source | Diagnostic {
  try {
    // Any .cfg nearby is tried, and reading a pipe or a device that it names might never end.
    if (statSync(file, { throwIfNoEntry: false })?.isFile() === false)
      return fileError(file, `${file} is not a plain file`);
    const { source, diagnostics } = readText(file);
    return source ?? diagnostics[0];
  } catch (error) {
    return fileError(file, error instanceof UsageError ? error.message : `cannot read ${file}`);
  }
}

function configurationsAbove(file: string): string[] {
  const folders = new Set<string>();
  for (let folder = dirname(file), left = FOLDERS_SEARCHED; left > 0; left--, folder = dirname(folder)) {
    folders.add(folder);
  }
  return [...folders].flatMap((folder) =>
    namesIn(folder)
      .filter((name) => /\.cfg$/i.test(name))
      .sort((one, other) => Number(other === "sources.cfg") - Number(one === "sources.cfg"))
      .map((name) => identify(join(folder, name))),
  );
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}
