/** An entry as the agenda sees it: a node of the graph of who waits for whom. */
export class Node<Task> {
  /** Whether it has all its answers. */
  isComplete = false;
  /** How many of its tasks have yet to end, and for how many incomplete callees it waits. */
  tasks = 0;
  waits = 0;
  callers: Node<Task>[] = [];
  callees: Node<Task>[] = [];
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
export class Agenda<Task extends { readonly owner: Node<Task> }> {
  /** The tasks of this round, last first, and those of the next. */
  private round: Task[] = [];
  private later: Task[] = [];
  /** Holds every node that is neither complete nor parked. */
  private active: Node<Task>[] = [];
  private stamp = 0;
  private nextSweep = 0;

  constructor(private readonly root: Node<Task>) {}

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

  finish(owner: Node<Task>): void {
    if (--owner.tasks === 0 && owner.waits === 0) this.complete(owner);
  }

  /** Notes that `caller` waits for the incomplete `callee`. */
  link(caller: Node<Task>, callee: Node<Task>): void {
    if (caller === callee || callee.callers.at(-1) === caller) return;
    if (callee.callers.length === 0) this.active.push(callee);
    callee.callers.push(caller);
    caller.callees.push(callee);
    caller.waits++;
    if (callee.parked) this.revive(callee);
  }

  /** Completes `first`, and then whoever waited for nothing else. */
  complete(first: Node<Task>): void {
    const ready = [first];
    for (let node = ready.pop(); node; node = ready.pop()) {
      if (node.isComplete) continue;
      node.isComplete = true;
      for (const caller of node.callers) if (--caller.waits === 0 && caller.tasks === 0) ready.push(caller);
      node.release();
    }
  }

  /** If it is time, completes the finished components, and parks the entries that the query no longer needs. */
  sweep(now: number): void {
    if (now < this.nextSweep) return;
    const needed = this.reach([this.root], (node) => node.callees);
    for (const node of this.active) if (node.stamp !== this.stamp && !node.isComplete) node.parked ??= [];
    this.active = needed;
    const busy = needed.filter((node) => node.tasks > 0);
    this.reach(busy, (node) => node.callers);
    let cost = 0;
    for (const node of needed) {
      cost += 1 + node.callees.length + node.callers.length;
      if (node.stamp !== this.stamp) this.complete(node);
    }
    this.nextSweep = now + SWEEP_PERIOD * cost;
  }

  /** Stamps and lists the incomplete nodes within reach of `from`. */
  private reach(from: readonly Node<Task>[], edges: (node: Node<Task>) => readonly Node<Task>[]): Node<Task>[] {
    const stamp = ++this.stamp;
    const found: Node<Task>[] = [];
    const visit = (node: Node<Task>): void => {
      if (node.isComplete || node.stamp === stamp) return;
      node.stamp = stamp;
      found.push(node);
    };
    from.forEach(visit);
    for (const node of found) edges(node).forEach(visit);
    return found;
  }

  private revive(first: Node<Task>): void {
    const pending = [first];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (!node.parked) continue;
      for (const task of node.parked) this.later.push(task);
      node.parked = undefined;
      this.active.push(node);
      for (const callee of node.callees) pending.push(callee);
    }
  }
}
