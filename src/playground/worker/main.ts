// The worker's entry: it turns messages into calls of the service.
import { type Call, messageOf, type Reply, type Request } from "../protocol.js";
import { Prover } from "./prover.js";

const service = new Prover();
const running = new Map<number, AbortController>();
const reply = (message: Reply): void => postMessage(message);

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  const { id } = request;
  if (request.method === "abort") return running.get(id)?.abort();
  const controller = new AbortController();
  const call: Call = { signal: controller.signal, emit: (event) => reply({ id, kind: "event", event }) };
  running.set(id, controller);
  try {
    reply({ id, kind: "output", output: await service[request.method](request.input as never, call) });
  } catch (error) {
    reply({ id, kind: "failure", message: messageOf(error) });
  } finally {
    running.delete(id);
  }
});
