import type { Constant, Expr, Goal, Variable } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { childrenOf, fold } from "../lf/traverse.js";
import { variableAt } from "../lf/variables.js";
import type { Tree } from "./first-order.js";
import { FORMAT, type Header, type Ref, type Statement, type TermRecord, VERSION } from "./format.js";
import type { Term } from "./lambda.js";
import type { HornParts } from "./refutation.js";
import type { Parts } from "./sequents.js";

/** Writes the records of one claim, with each term once. */
export class Writer {
  readonly lines: string[] = [];
  private readonly byText = new Map<string, Ref>();
  private readonly byNode = new Map<Expr | Variable, Ref>();
  private count = 0;

  /** Unless `named`, goals that differ only in the names of their variables are written alike. */
  constructor(
    private readonly signature: Signature,
    private readonly named = true,
  ) {}

  term(record: TermRecord): Ref {
    const text = JSON.stringify(record).slice(1);
    const known = record[0] === "variable" ? undefined : this.byText.get(text);
    if (known !== undefined) return known;
    this.byText.set(text, this.count);
    this.lines.push(`[${this.count},${text}`);
    return this.count++;
  }

  constant(constant: Constant, args: readonly Ref[]): Ref {
    const { name, id, literal } = constant;
    if (literal !== undefined) return this.term(["literal", name]);
    return this.term(["constant", this.signature.lookup(name) === constant ? name : id, ...args]);
  }

  expr(start: Expr | Variable): Ref {
    return fold<Expr | Variable, Ref>(start, partsOf, (node, below) => this.node(node, below), this.byNode);
  }

  state(statement: Statement, refs: readonly Ref[]): void {
    this.lines.push(JSON.stringify([statement, ...refs]));
  }

  goal({ type, variables }: Goal): void {
    const refs = variables.map((variable) => this.expr(variable));
    this.state("goal", [this.expr(type), ...refs]);
  }

  /** The parts of a refutation with hypotheses. */
  parts({ demands, facts, assumable }: Parts): void {
    const written = new Map<Term, Ref>();
    const below = ({ kind, args }: Term): readonly Term[] => (kind === "pi" ? [args[0], args[1].args[0]] : args);
    const node = ({ kind, head }: Term, args: Ref[]): Ref => {
      if (kind === "constant") return this.constant(this.signature.constant(head), args);
      if (kind === "pi") return this.term([kind, args[0], args[1]]);
      if (kind === "lambda") return this.term([kind, args[0]]);
      return this.term(kind === "list" ? [kind, ...args] : [kind, head, ...args]);
    };
    for (const type of assumable) this.state("assumable", [fold(type, below, node, written)]);
    for (const demand of demands) this.state("demand", [fold(demand, below, node, written)]);
    for (const fact of facts) this.state("fact", [fold(fact, below, node, written)]);
  }

  /** The parts of a first-order claim. */
  hornParts({ demands, facts, lemmas }: HornParts): void {
    const written = new Map<Tree, Ref>();
    const node = ({ head }: Tree, args: Ref[]): Ref =>
      typeof head === "number" ? this.term(["any", head]) : this.constant(head, args);
    const write = (atom: Tree): Ref[] => [fold(atom, ({ args }) => args, node, written)];
    for (const demand of demands) this.state("demand", write(demand));
    for (const fact of facts) this.state("fact", write(fact));
    for (const lemma of lemmas) this.state("lemma", write(lemma));
  }

  /** The whole claim. Its last record shows that the file was not cut short. */
  text(header: Pick<Header, "verdict" | "goal" | "directive">): string {
    const { signature } = this;
    const made = { declarations: signature.size, signature: fingerprint(signature) };
    return `${JSON.stringify({ format: FORMAT, version: VERSION, ...header, ...made })}\n${this.lines.join("\n")}\n["end"]\n`;
  }

  private node(node: Expr | Variable, below: Ref[]): Ref {
    switch (node.tag) {
      case "variable":
        return this.term(["variable", this.named ? node.name : "", below[0]]);
      case "type":
        return this.term(["type"]);
      case "pi":
        return this.term(["pi", below[0], below[1]]);
      case "lam":
        return this.term(["lambda", below[0]]);
      case "root":
        if (typeof node.head === "number") return this.term(["bound", node.head, ...below]);
        return node.head.tag === "constant"
          ? this.constant(node.head, below)
          : this.term(["free", below[0], ...below.slice(1)]);
    }
  }
}

function partsOf(node: Expr | Variable): readonly (Expr | Variable)[] {
  if (node.tag === "variable") return [node.type];
  const variable = variableAt(node);
  return variable ? [variable, ...childrenOf(node)] : childrenOf(node);
}

export function sameGoal(signature: Signature, one: Goal, other: Goal): boolean {
  const [left, right] = [one, other].map((goal) => {
    const writer = new Writer(signature, false);
    writer.goal(goal);
    return writer.lines.join();
  });
  return left === right;
}

/** Tells signatures apart, whatever their layout and comments. It catches mix-ups; soundness does not rest on it. */
export function fingerprint(signature: Signature): string {
  const writer = new Writer(signature);
  for (const { name, type, definition } of signature.constants) {
    writer.lines.push(`${name} ${writer.expr(type)} ${definition && writer.expr(definition)}`);
  }
  for (const [{ name }, { kind, place }] of signature.optima) writer.lines.push(`%${kind} ${name} ${place}`);
  const hashes = [0x01000193, 0x5bd1e995].map((prime) => {
    let hash = 0x811c9dc5;
    for (const line of writer.lines) {
      for (let at = 0; at < line.length; at++) hash = Math.imul(hash ^ line.charCodeAt(at), prime);
      hash ^= hash >>> 15;
    }
    return (hash >>> 0).toString(16).padStart(8, "0");
  });
  return hashes.join("");
}
