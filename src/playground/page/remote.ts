import type { Input, Method, Output, Reply, Request, RunEvent } from "../protocol.js";

/** How long a worker may take to heed an abort before it is ended by force. */
const GRACE_MS = 2000;

interface Pending {
  readonly resolve: (output: never) => void;
  readonly reject: (error: Error) => void;
  readonly onEvent?: (event: RunEvent) => void;
}

/** The service, in a worker that starts on first use, and anew after it has been ended. */
export class Remote {
  private worker: Worker | undefined;
  private readonly pending = new Map<number, Pending>();
  private calls = 0;

  call<M extends Method>(
    method: M,
    input: Input<M>,
    { signal, onEvent }: { signal?: AbortSignal; onEvent?: Pending["onEvent"] } = {},
  ): Promise<Output<M>> {
    const id = this.calls++;
    signal?.addEventListener("abort", () => this.abort(id));
    return new Promise((resolve, reject) => {
      this.pending.set(id, { resolve, reject, onEvent });
      this.send({ id, method, input });
    });
  }

  /** Ends the worker if it has work in hand, which nobody wants any more. */
  clear(): void {
    if (this.pending.size > 0) this.end("superseded");
  }

  private send(request: Request): void {
    if (!this.worker) {
      this.worker = new Worker("worker.js");
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
      this.worker.onerror = ({ message }) =>
        this.end(message ?? "the prover could not be loaded; is maslov playground still running?");
    }
    this.worker.postMessage(request);
  }

  private receive(reply: Reply): void {
    const pending = this.pending.get(reply.id);
    if (reply.kind !== "event") this.pending.delete(reply.id);
    if (reply.kind === "event") pending?.onEvent?.(reply.event);
    else if (reply.kind === "output") pending?.resolve(reply.output as never);
    else pending?.reject(new Error(reply.message));
  }

  private abort(id: number): void {
    if (!this.pending.has(id)) return;
    this.send({ id, method: "abort" });
    setTimeout(() => this.pending.has(id) && this.end("stopped in a step that would not end"), GRACE_MS);
  }

  private end(reason: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.pending.values()) reject(new Error(reason));
    this.pending.clear();
  }
}
