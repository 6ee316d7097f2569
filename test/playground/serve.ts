import { start } from "../cli/maslov.js";

/** Starts `maslov playground`, and waits for its address. */
export async function serve(args = ["--port", "0"]) {
  const server = start(["playground", ...args], { timeout: 600_000 });
  let said = "";
  server.child.stdout.on("data", (data) => (said += data));
  await server.sees("Ctrl-C");
  return {
    url: /http:\S+/.exec(said)[0],
    stop() {
      server.child.kill("SIGINT");
      return server.done;
    },
  };
}
