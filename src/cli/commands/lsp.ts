import type * as Server from "../../lsp/server.js";
import { command } from "../command.js";
import { EXIT } from "../exit.js";
import { INPUT, LIMITS, LOAD_FLAGS, quantity, toggle } from "../flags.js";
import { openStandardInput } from "../input.js";

const TIMEOUT = 10;

export const lsp = command({
  name: "lsp",
  files: "none",
  summary: "Serve an editor, by the Language Server Protocol",
  flags: {
    stdio: toggle(INPUT, "Talk over standard input and output, which is the only way"),
    allow: LOAD_FLAGS.allow,
    timeout: quantity("timeout", LIMITS, `Seconds for a query that a code lens runs (default: ${TIMEOUT})`, false),
  },
  examples: [["--stdio", "The command to give an editor"]],
  async run(_files, { allow = [], timeout = TIMEOUT }, terminal) {
    // The server is a bundle of its own, so that no other command has to read it.
    const load = process.getBuiltinModule("node:module").createRequire(import.meta.url);
    const { serve }: typeof Server = load("./lsp.js");
    const { Writable } = await import("node:stream");
    const output = new Writable({
      decodeStrings: false,
      write(chunk: string | Buffer, _encoding, done) {
        try {
          // Each chunk is a whole header or a whole body.
          terminal.out.write(chunk.toString());
          terminal.out.flush();
          done();
        } catch (error) {
          done(error as Error);
        }
      },
    });
    const { isOrderly, fault } = await serve(await openStandardInput(), output, { allow, timeout });
    if (fault) terminal.error(fault, EXIT.input);
    // The protocol asks for the exit code 1 if the client leaves without a shutdown.
    if (!isOrderly) terminal.fail(EXIT.unmet);
  },
});
