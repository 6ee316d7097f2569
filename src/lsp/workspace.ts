import type { PublishDiagnosticsParams } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Diagnostic } from "../syntax/source.js";
import { Development, type Sheet } from "./development.js";
import { published } from "./diagnostics.js";
import { Files, fileOf } from "./files.js";

/** The other languages that maslov reads, which the server leaves alone. */
const FOREIGN = /\.(p|mod|sig)$/i;

interface Project {
  readonly development: Development;
  /** What is wrong with its configurations. */
  faults: readonly Diagnostic[];
  /** What was last published for each file. */
  readonly shown: Map<string, string>;
}

/** The developments that the open documents belong to. It keeps them checked, and publishes their diagnostics. */
export class Workspace {
  readonly files = new Files();
  /** The configuration of each open file, or else the file itself. */
  private readonly roots = new Map<string, string>();
  private readonly projects = new Map<string, Project>();

  constructor(
    private readonly publish: (params: PublishDiagnosticsParams) => void,
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** Takes in a document that was opened or edited. */
  changed(document: TextDocument): void {
    const file = fileOf(document.uri);
    if (FOREIGN.test(file)) return;
    this.files.open.set(file, document);
    if (/\.cfg$/i.test(file)) this.roots.clear();
    this.refresh();
  }

  closed(document: TextDocument): void {
    this.files.open.delete(fileOf(document.uri));
    this.reconsider();
  }

  /** Looks again for the configuration of each file, after a change on the disk. */
  reconsider(): void {
    this.roots.clear();
    this.refresh();
  }

  developmentOf(file: string): Development | undefined {
    return this.projects.get(this.roots.get(file) ?? "")?.development;
  }

  close(): void {
    for (const { development } of this.projects.values()) development.close();
  }

  private refresh(): void {
    const { files, roots, projects } = this;
    for (const file of files.open.keys()) if (!roots.has(file)) roots.set(file, files.rootOf(file));
    const wanted = new Set(roots.values());
    for (const [root, project] of projects) {
      if (wanted.has(root)) continue;
      project.development.close();
      projects.delete(root);
      for (const file of project.shown.keys()) this.withdraw(project, file);
    }
    for (const root of wanted) {
      const project = projects.get(root) ?? this.begin(root);
      const { sources, diagnostics } = files.expand(root);
      project.faults = diagnostics;
      if (project.development.update(sources.filter(({ file }) => !FOREIGN.test(file)))) continue;
      void project.development.reach().then(() => projects.get(root) === project && this.report(root, project));
    }
  }

  private begin(root: string): Project {
    const development = new Development((sheet) => this.report(root, project, sheet), this.onFault);
    const project: Project = { development, faults: [], shown: new Map() };
    this.projects.set(root, project);
    return project;
  }

  /** Publishes what has changed for one sheet, or else for all files. */
  private report(root: string, project: Project, sheet?: Sheet): void {
    const { development, faults, shown } = project;
    const all = [...faults, ...development.diagnostics];
    const listed = new Set([root, ...[...development.sources, ...faults].map(({ file }) => file)]);
    if (!sheet) for (const file of shown.keys()) if (!listed.has(file)) this.withdraw(project, file);
    for (const file of sheet ? [sheet.source.file] : listed) {
      const source = development.sources.find((one) => one.file === file) ?? this.files.read(file);
      // A file that two configurations list is spoken for by its own.
      if ("severity" in source || (this.roots.get(file) ?? root) !== root) continue;
      const diagnostics = published(all, source, () => this.files.documentOf(source));
      const version = this.files.open.get(file)?.version;
      const isSilent =
        diagnostics.length === 0 && (sheet?.isDone === false || (version === undefined && !shown.has(file)));
      const state = JSON.stringify([version, diagnostics]);
      if (isSilent || shown.get(file) === state) continue;
      shown.set(file, state);
      this.publish({ uri: this.files.uriOf(file), version, diagnostics });
    }
  }

  private withdraw(project: Project, file: string): void {
    project.shown.delete(file);
    for (const { shown } of this.projects.values()) shown.delete(file);
    this.publish({ uri: this.files.uriOf(file), diagnostics: [] });
  }
}
