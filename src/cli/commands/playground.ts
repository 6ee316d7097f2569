import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import type { RequestListener, Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { UsageError } from "../../index.js";
import { command } from "../command.js";
import { quantity } from "../flags.js";

const HOST = "127.0.0.1";
/** A browser keeps drafts by port, and links name it, so it is the same each time if it can be. */
const USUAL_PORT = 1964;
const LAST_PORT = 65_535;
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export const playground = command({
  name: "playground",
  files: "none",
  summary: "Serve the web page on loopback",
  flags: { port: quantity("port", "Options:", `Default: ${USUAL_PORT} or, if that is taken, any; 0 for any`) },
  examples: [["", "Print the address of the page, and serve it until Ctrl-C"]],
  async run(_files, { port }, terminal) {
    if (port !== undefined && port > LAST_PORT) throw new UsageError(`--port is at most ${LAST_PORT}, but got ${port}`);
    const { createServer } = await import("node:http");
    const server = createServer(serving(new URL("playground/", import.meta.url)));
    await (port === undefined ? listen(server, USUAL_PORT).catch(() => listen(server, 0)) : listen(server, port));
    const url = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
    terminal.line(`The playground is at ${terminal.paint("bold", url)} (Ctrl-C stops it)`);
    terminal.flush();
    const { signal } = terminal.supervision;
    if (!signal.aborted) await once(signal, "abort");
    server.close();
    server.closeAllConnections();
  },
});

/** The files are read beforehand, so no request ever becomes a path. */
function serving(folder: URL): RequestListener {
  const files = new Map(readdirSync(folder).map((name) => [`/${name}`, readFileSync(new URL(name, folder))]));
  return ({ method, url = "/" }, response) => {
    const path = url.split("?")[0].replace(/^\/$/, "/index.html");
    const body = files.get(path);
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { allow: "GET, HEAD" }).end();
    else if (!body) response.writeHead(404, { "content-type": "text/plain" }).end("Not found\n");
    else {
      const type = `${TYPES[extname(path)] ?? "text/plain"}; charset=utf-8`;
      response.writeHead(200, { "content-type": type, "x-content-type-options": "nosniff" }).end(body);
    }
  };
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "it is in use" : message;
    throw new UsageError(`cannot listen on port ${port}: ${reason}; choose another with --port`);
  }
}
