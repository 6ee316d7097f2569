const TURN_MS = 20;

/** Lets long synchronous work give the event loop a turn: `if (pacer.due) await pacer.pause()`. */
export class Pacer {
  private since = Date.now();

  get due(): boolean {
    return Math.abs(Date.now() - this.since) >= TURN_MS;
  }

  async pause(): Promise<void> {
    await nextTurn();
    this.since = Date.now();
  }
}

/** Not `setTimeout`, which browsers delay by 4 ms and more. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
