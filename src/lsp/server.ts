// The language server's entry: it joins the protocol's requests to the workspace.
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import {
  type ClientCapabilities,
  CodeLensRefreshRequest,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  MessageType,
  Position,
  ResponseError,
  type ServerCapabilities,
  ShowMessageNotification,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver";
import { createProtocolConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { completionsAt } from "./completion.js";
import type { Development, Entry, Sheet } from "./development.js";
import { fileOf } from "./files.js";
import { guardedFrames } from "./framing.js";
import { fenced, hoverLines } from "./hover.js";
import { Lenses, RUN } from "./lenses.js";
import { type Cursor, cursorAt, definitionOf, rangeOf, referencesOf } from "./navigation.js";
import { isConstant } from "./occurrences.js";
import { flattened, outlineOf } from "./outline.js";
import { Workspace } from "./workspace.js";

declare const MASLOV_VERSION: string;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  completionProvider: { triggerCharacters: ["%"] },
  codeLensProvider: { resolveProvider: false },
  codeActionProvider: true,
  executeCommandProvider: { commands: [RUN] },
};

/** A day, in seconds. A longer time would overflow a timer. */
const LONGEST = 86_400;

export interface Settings {
  /** Seconds for a query that a code lens runs. */
  readonly timeout: number;
  /** The codes of the warnings to keep quiet about. */
  readonly allow: readonly string[];
}

export interface Ending {
  /** Whether the client asked for a shutdown first. */
  readonly isOrderly: boolean;
  /** What was wrong with a message, after which no other can be found. */
  readonly fault?: string;
}

/** Serves one client until it leaves. */
export function serve(bytes: Readable, output: Writable, settings: Settings): Promise<Ending> {
  return new Promise((resolve) => {
    const input = bytes.pipe(guardedFrames());
    const leave = (): void => {
      server.close();
      resolve({ isOrderly: watchDog.shutdownReceived, fault: input.errored?.message });
    };
    // The library's own would end the process, which is for the command to do.
    const watchDog = { shutdownReceived: false, initialize: (): void => undefined, exit: leave };
    const connection = createConnection((logger) => createProtocolConnection(input, output, logger), watchDog);
    const server = new Server(connection, settings);
    // Messages that came with the end of the input are still on their way to their handlers.
    input.on("close", () => setTimeout(leave, 100));
    bytes.on("error", leave);
    output.on("error", leave);
    connection.listen();
  });
}

/** A document, checked as far as was asked. */
interface Opened {
  readonly development: Development;
  readonly sheet: Sheet;
  readonly document: TextDocument;
  readonly offset: number;
}

function queryAt({ sheet, offset }: Opened): Entry | undefined {
  return sheet.entries.find(({ isQuery, start, end }) => isQuery && start <= offset && offset <= end);
}

class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly workspace: Workspace;
  private readonly lenses = new Lenses(join(__dirname, "lsp-query.js"), () => this.refreshLenses());
  private client: ClientCapabilities = {};

  constructor(
    private readonly connection: Connection,
    private readonly settings: Settings,
  ) {
    this.workspace = new Workspace(
      ({ diagnostics, ...file }) => {
        const shown = diagnostics.filter(({ code }) => !settings.allow.includes(String(code)));
        void connection.sendDiagnostics({ ...file, diagnostics: shown });
      },
      (error) =>
        this.tell(MessageType.Error, `maslov: internal error: ${error instanceof Error ? error.message : error}`),
    );
    connection.onInitialize(({ capabilities }) => {
      this.client = capabilities ?? {};
      return { capabilities: CAPABILITIES, serverInfo: { name: "maslov", version: MASLOV_VERSION } };
    });
    this.followFiles();
    this.answerRequests();
  }

  close(): void {
    this.workspace.close();
    this.lenses.close();
  }

  private followFiles(): void {
    const { connection, documents, workspace } = this;
    documents.onDidChangeContent(({ document }) => workspace.changed(document));
    documents.onDidClose(({ document }) => workspace.closed(document));
    documents.onDidSave(() => workspace.reconsider());
    documents.listen(connection);
    connection.onDidChangeWatchedFiles(() => workspace.reconsider());
    connection.onInitialized(() => {
      if (!this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      const watchers = [{ globPattern: "**/*.{elf,thm,quy,lf,cfg}" }];
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined);
    });
  }

  private answerRequests(): void {
    const { connection } = this;
    const { files } = this.workspace;
    connection.onHover(async (params) => {
      const cursor = await this.cursor(params);
      const text = cursor && hoverLines(cursor).join("\n");
      if (!text) return null;
      const range = rangeOf(files.documentOf(cursor.sheet.source), cursor.occurrence);
      const isMarkdown = this.client.textDocument?.hover?.contentFormat?.includes("markdown");
      return {
        range,
        contents: isMarkdown ? { kind: "markdown", value: fenced(text) } : { kind: "plaintext", value: text },
      };
    });
    connection.onDefinition(async (params) => {
      const cursor = await this.cursor(params);
      return cursor ? definitionOf(cursor, files) : null;
    });
    connection.onReferences(async (params) => {
      const first = await this.cursor(params);
      if (first && isConstant(first.occurrence.meaning)) await first.development.reach();
      const cursor = await this.cursor(params);
      return cursor ? referencesOf(cursor, files, params.context?.includeDeclaration ?? true) : null;
    });
    connection.onCompletion(async ({ textDocument, position }) => {
      const at = await this.opened(textDocument.uri, position);
      return at ? completionsAt(at.sheet, at.offset, at.document, at.development.signature) : null;
    });
    connection.onDocumentSymbol(async ({ textDocument: { uri } }) => {
      const at = await this.opened(uri);
      const symbols = at ? outlineOf(at.sheet, at.document, at.development.signature) : [];
      return this.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
        ? symbols
        : flattened(symbols, uri);
    });
    connection.onCodeLens(async ({ textDocument }) => {
      const at = await this.opened(textDocument.uri);
      return at ? this.lenses.of(at.sheet, at.document) : [];
    });
    connection.onCodeAction(async ({ textDocument: { uri }, range: { start } }) => {
      const at = await this.opened(uri, start);
      return at && queryAt(at) ? [{ title: "Run this query", command: RUN, arguments: [uri, start] }] : [];
    });
    connection.onExecuteCommand(({ command, arguments: [uri, position] = [] }) => {
      if (command === RUN && typeof uri === "string" && Position.is(position)) return this.run(uri, position);
      throw new ResponseError(ErrorCodes.InvalidParams, `the one command is ${RUN}, with a URI and a position`);
    });
  }

  private async run(uri: string, position: Position): Promise<unknown> {
    const at = await this.opened(uri, position);
    const entry = at && queryAt(at);
    if (!at || !entry) return this.tell(MessageType.Warning, "There is no query at this place any more.");
    const timeout = Math.min(this.settings.timeout, LONGEST);
    const report = await this.lenses.toggle(at.development, at.sheet, entry, timeout);
    if (report)
      this.tell(report.ok ? MessageType.Info : MessageType.Warning, [report.summary, ...report.details].join("\n"));
    return report ?? null;
  }

  /** It waits for checking to pass the position or, with none, the document. */
  private async opened(uri: string, position?: Position): Promise<Opened | undefined> {
    const file = fileOf(uri);
    const document = this.documents.get(uri);
    const development = this.workspace.developmentOf(file);
    if (!document || !development) return undefined;
    const offset = position ? document.offsetAt(position) : Number.POSITIVE_INFINITY;
    const sheet = await development.reach(file, offset);
    return sheet && { development, sheet, document, offset };
  }

  private async cursor({ textDocument, position }: TextDocumentPositionParams): Promise<Cursor | undefined> {
    const at = await this.opened(textDocument.uri, position);
    return at && cursorAt(at.development, at.sheet, at.offset);
  }

  private refreshLenses(): void {
    if (!this.client.workspace?.codeLens?.refreshSupport) return;
    this.connection.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined);
  }

  private tell(type: MessageType, message: string): null {
    void this.connection.sendNotification(ShowMessageNotification.type, { type, message });
    return null;
  }
}
