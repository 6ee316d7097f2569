/** An entry as the agenda sees it: a vertex of the graph of who waits for whom. */
export class Vertex<Task> {
  /** Whether it has all its answers. */
  isComplete = false;
  /** How many of its tasks have yet to end, and for how many incomplete callees it waits. */
  tasks = 0;
  waits = 0;
  callers: Vertex<Task>[] = [];
  callees: Vertex<Task>[] = [];
  /** Present while nothing that the query needs waits for it: the tasks that were put off for that reason. */
  parked: Task[] | undefined;
  stamp = 0;

  /** Lets go of what only an incomplete entry needs. */
  release(): void {
    this.callers = [];
    this.callees = [];
    this.parked = undefined;
  }
}

/** A sweep over the graph waits for this many times its own cost in other work. */
const SWEEP_PERIOD = 8;

/**
 * The tasks of a tabled search, first come first served, and the completion of their entries.
 *
 * An entry is complete when neither it nor any entry that it waits for, however indirectly, has a task. So a strongly
 * connected component is completed as one, after those below it. A component of one entry is noticed at once; the
 * others by a periodic sweep, since a fair order of tasks has no stack to read them off.
 */
export class Agenda<Task extends { readonly owner: Vertex<Task> }> {
  /** The tasks of this round, last first, and those of the next. */
  private round: Task[] = [];
  private later: Task[] = [];
  /** Holds every vertex that is neither complete nor parked. */
  private active: Vertex<Task>[] = [];
  private stamp = 0;
  private nextSweep = 0;

  constructor(private readonly root: Vertex<Task>) {}

  get isEmpty(): boolean {
    return this.round.length + this.later.length === 0;
  }

  /** Adds a task, which counts against its owner until `finish`. */
  add(task: Task): void {
    task.owner.tasks++;
    this.later.push(task);
  }

  /** The next task that is still of use. */
  take(): Task | undefined {
    while (!this.isEmpty) {
      if (this.round.length === 0) [this.round, this.later] = [this.later.reverse(), this.round];
      const task = this.round.pop() as Task;
      if (task.owner.parked) task.owner.parked.push(task);
      else if (!task.owner.isComplete) return task;
    }
    return undefined;
  }

  finish(owner: Vertex<Task>): void {
    if (--owner.tasks === 0 && owner.waits === 0) this.complete(owner);
  }

  /** Notes that `caller` waits for the incomplete `callee`. */
  link(caller: Vertex<Task>, callee: Vertex<Task>): void {
    if (caller === callee || callee.callers.at(-1) === caller) return;
    if (callee.callers.length === 0) this.active.push(callee);
    callee.callers.push(caller);
    caller.callees.push(callee);
    caller.waits++;
    if (callee.parked) this.revive(callee);
  }

  /** Completes `first`, and then whoever waited for nothing else. */
  complete(first: Vertex<Task>): void {
    const ready = [first];
    for (let vertex = ready.pop(); vertex; vertex = ready.pop()) {
      if (vertex.isComplete) continue;
      vertex.isComplete = true;
      for (const caller of vertex.callers) if (--caller.waits === 0 && caller.tasks === 0) ready.push(caller);
      vertex.release();
    }
  }

  /** If it is time, completes the finished components, and parks the entries that the query no longer needs. */
  sweep(now: number): void {
    if (now < this.nextSweep) return;
    const needed = this.reach([this.root], (vertex) => vertex.callees);
    for (const vertex of this.active) if (vertex.stamp !== this.stamp && !vertex.isComplete) vertex.parked ??= [];
    this.active = needed;
    const busy = needed.filter((vertex) => vertex.tasks > 0);
    this.reach(busy, (vertex) => vertex.callers);
    let cost = 0;
    for (const vertex of needed) {
      cost += 1 + vertex.callees.length + vertex.callers.length;
      if (vertex.stamp !== this.stamp) this.complete(vertex);
    }
    this.nextSweep = now + SWEEP_PERIOD * cost;
  }

  /** Stamps and lists the incomplete vertices within reach of `from`. */
  private reach(
    from: readonly Vertex<Task>[],
    edges: (vertex: Vertex<Task>) => readonly Vertex<Task>[],
  ): Vertex<Task>[] {
    const stamp = ++this.stamp;
    const found: Vertex<Task>[] = [];
    const visit = (vertex: Vertex<Task>): void => {
      if (vertex.isComplete || vertex.stamp === stamp) return;
      vertex.stamp = stamp;
      found.push(vertex);
    };
    from.forEach(visit);
    for (const vertex of found) edges(vertex).forEach(visit);
    return found;
  }

  private revive(first: Vertex<Task>): void {
    const pending = [first];
    for (let vertex = pending.pop(); vertex; vertex = pending.pop()) {
      if (!vertex.parked) continue;
      for (const task of vertex.parked) this.later.push(task);
      vertex.parked = undefined;
      this.active.push(vertex);
      for (const callee of vertex.callees) pending.push(callee);
    }
  }
}
