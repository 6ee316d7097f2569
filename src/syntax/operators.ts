import { linearForm } from "../lf/linear.js";
import type { Fixity } from "../lf/signature.js";
import type { Term } from "./ast.js";
import { SourceError, type Span } from "./location.js";

export const MAX_PRECEDENCE = 9999;

export const BUILT_IN = {
  juxtaposition: { kind: "infix", associativity: "left", precedence: MAX_PRECEDENCE + 1 },
  "->": { kind: "infix", associativity: "right", precedence: -1 },
  "<-": { kind: "infix", associativity: "left", precedence: -1 },
  ":": { kind: "infix", associativity: "left", precedence: -2 },
} as const satisfies Record<string, Fixity>;

export interface Operator extends Span {
  readonly name: string;
  readonly fixity: Fixity;
  /** What a user's operator applies; nothing for a built-in one. */
  readonly head?: Term;
}

/** An operator that waits for its right operand. */
interface Pending {
  readonly operator: Operator;
  readonly left: Term | undefined;
}

/** Resolves a flat sequence of operands and operators by precedence, as Twelf does, without recursion. */
export class OperatorStack {
  private pending: Pending[] | undefined;
  private head: Term | undefined;
  private args: Term[] | undefined;
  private end = 0;

  operand(term: Term, end: number): void {
    if (!this.head) this.head = term;
    else if (this.args) this.args.push(term);
    else this.args = [term];
    this.end = end;
  }

  operator(operator: Operator): void {
    const { name, fixity } = operator;
    this.pending ??= [];
    let left = this.take();
    if (fixity.kind === "prefix") {
      if (left) this.pending.push({ operator: { ...operator, fixity: BUILT_IN.juxtaposition, head: undefined }, left });
      this.pending.push({ operator, left: undefined });
      return;
    }
    if (!left) {
      const previous = this.pending.at(-1)?.operator;
      const after = previous ? `: it follows the operator ${previous.name}` : "";
      throw new SourceError(operator, `the ${fixity.kind} operator ${name} has no left operand${after}`);
    }
    for (let top = this.pending.at(-1); top && bindsFirst(top.operator, operator); top = this.pending.at(-1)) {
      this.pending.pop();
      left = reduce(top, left, this.end);
    }
    if (fixity.kind === "infix") this.pending.push({ operator, left });
    else if (operator.head) this.operand(application(operator.head, [left], left.start, operator.end), operator.end);
  }

  /** The whole term; nothing if the sequence was empty. */
  finish(): Term | undefined {
    let term = this.take();
    for (let top = this.pending?.pop(); top; top = this.pending?.pop()) {
      const { name, fixity } = top.operator;
      if (!term) throw new SourceError(top.operator, `the ${fixity.kind} operator ${name} has no right operand`);
      term = reduce(top, term, this.end);
    }
    return term;
  }

  /** Takes out the operands since the last operator, as one application. */
  take(): Term | undefined {
    const { head, args } = this;
    this.head = this.args = undefined;
    return head && args ? application(head, args, head.start, this.end) : head;
  }
}

/** Whether `a earlier b later c` is `(a earlier b) later c`. */
function bindsFirst(earlier: Operator, later: Operator): boolean {
  const [first, second] = [earlier.fixity, later.fixity];
  if (first.precedence !== second.precedence) return first.precedence > second.precedence;
  if (first.kind === "infix" && second.kind === "infix" && first.associativity === second.associativity) {
    if (first.associativity !== "none") return first.associativity === "left";
  }
  throw new SourceError(
    later,
    `${earlier.name} and ${later.name} have the same precedence and do not associate; add parentheses`,
  );
}

function reduce({ operator, left }: Pending, right: Term, end: number): Term {
  const { start } = left ?? operator;
  if (operator.head) return application(operator.head, left ? [left, right] : [right], start, end);
  if (!left) return right;
  switch (operator.fixity) {
    case BUILT_IN["->"]:
      return { tag: "arrow", domain: left, body: right, start, end };
    case BUILT_IN["<-"]:
      return { tag: "arrow", domain: right, body: left, start, end };
    case BUILT_IN[":"]:
      return { tag: "ascription", term: left, type: right, start, end };
    default:
      return application(left, [right], start, end);
  }
}

/** The parser owns the terms that it is given, so `(f a) b` may extend the arguments of `f a` in place. */
function application(head: Term, args: Term[], start: number, end: number): Term {
  const isLinear = head.tag === "application" && head.head.tag === "identifier" && linearForm(head.head.constant);
  if (head.tag !== "application" || isLinear) return { tag: "application", head, args, start, end };
  const all = head.args as Term[];
  for (const arg of args) all.push(arg);
  return { tag: "application", head: head.head, args: all, start, end };
}
