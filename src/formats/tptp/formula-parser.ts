import { grouped } from "../../syntax/counts.js";
import { SourceError } from "../../syntax/location.js";
import { EQUAL, type Formula, type Formulas, type Individual, type Quantifier } from "./formula.js";
import type { Token, Tokens } from "./tokens.js";

const CONNECTIVES = new Map<string, (make: Formulas, left: Formula, right: Formula) => Formula>([
  ["&", (make, a, b) => make.binary("and", a, b)],
  ["|", (make, a, b) => make.binary("or", a, b)],
  ["=>", (make, a, b) => make.binary("implies", a, b)],
  ["<=", (make, a, b) => make.binary("implies", b, a)],
  ["<=>", (make, a, b) => make.binary("iff", a, b)],
  ["<~>", (make, a, b) => make.not(make.binary("iff", a, b))],
  ["~|", (make, a, b) => make.not(make.binary("or", a, b))],
  ["~&", (make, a, b) => make.not(make.binary("and", a, b))],
]);

/** What has been read since an open parenthesis: `left connective`, and then negations and quantifiers. */
interface Group {
  left?: Formula;
  connective?: string;
  readonly prefixes: ("not" | Quantifier)[];
}

/** A symbol, and those of its arguments that have been read. */
interface Call {
  readonly token: Token;
  readonly args: Individual[];
}

const MAX_NESTING = 1_000_000;

/** Reads the formulas of `fof`. It keeps its own stacks, so that nesting costs no call stack. */
export class FormulaParser {
  /** The variables in scope, innermost last. */
  private readonly bound: string[] = [];
  /** For each name, its places in `bound`. */
  private readonly levels = new Map<string, number[]>();
  /** The parentheses, negations and quantifiers that are open. */
  private nesting = 0;

  /** `distinct` receives the integers and the objects in double quotes, which TPTP takes to differ from each other. */
  constructor(
    private readonly tokens: Tokens,
    private readonly formulas: Formulas,
    private readonly distinct: Set<Individual>,
  ) {}

  formula(): Formula {
    const { tokens } = this;
    const groups: Group[] = [];
    this.open(groups, { prefixes: [] });
    for (;;) {
      if (tokens.accept("~")) this.open(groups[groups.length - 1].prefixes, "not");
      else if (tokens.accept("!")) this.bind("forall", groups[groups.length - 1]);
      else if (tokens.accept("?")) this.bind("exists", groups[groups.length - 1]);
      else if (tokens.accept("(")) this.open(groups, { prefixes: [] });
      else {
        for (let operand = this.atom(); ; tokens.expect(")")) {
          const group = groups[groups.length - 1];
          operand = this.extend(group, operand);
          if (this.connective(group)) break;
          this.close(groups);
          if (groups.length === 0) return operand;
        }
      }
    }
  }

  private open<T>(stack: T[], item: T): void {
    stack.push(item);
    if (++this.nesting <= MAX_NESTING) return;
    throw new SourceError(this.tokens.current, `this is nested too deeply: the limit is ${grouped(MAX_NESTING)}`);
  }

  private close<T>(stack: T[]): T {
    this.nesting--;
    return stack.pop() as T;
  }

  private bind(quantifier: Quantifier, { prefixes }: Group): void {
    const { tokens } = this;
    tokens.expect("[");
    do {
      if (tokens.current.kind !== "variable") throw tokens.unexpected("a variable, which begins with a capital");
      const { text } = tokens.take();
      const level = this.bound.push(text) - 1;
      if (!this.levels.get(text)?.push(level)) this.levels.set(text, [level]);
      this.open(prefixes, quantifier);
      if (tokens.is(":")) throw new SourceError(tokens.current, "a variable of fof has no type");
    } while (tokens.accept(","));
    tokens.expect("]");
    tokens.expect(":");
  }

  private extend(group: Group, operand: Formula): Formula {
    const { formulas } = this;
    let right = operand;
    while (group.prefixes.length > 0) {
      const prefix = this.close(group.prefixes);
      right = prefix === "not" ? formulas.not(right) : formulas.quantified(prefix, right);
      if (prefix !== "not") this.levels.get(this.bound.pop() as string)?.pop();
    }
    const combine = CONNECTIVES.get(group.connective ?? "");
    group.left = combine && group.left ? combine(formulas, group.left, right) : right;
    return group.left;
  }

  /** Takes a connective, if one is next. TPTP has no precedences: only `&` and `|` chain, each with itself. */
  private connective(group: Group): boolean {
    const { current } = this.tokens;
    if (current.kind !== "symbol" || !CONNECTIVES.has(current.text)) return false;
    const chains = group.connective === current.text && (current.text === "&" || current.text === "|");
    if (group.connective && !chains) {
      throw new SourceError(current, `${current.text} after ${group.connective} is ambiguous in TPTP; add parentheses`);
    }
    group.connective = this.tokens.take().text;
    return true;
  }

  private atom(): Formula {
    const { tokens, formulas } = this;
    const { kind, text } = tokens.current;
    if (kind === "symbol" || kind === "end") throw tokens.unexpected("a formula");
    if (kind === "defined" && /^\$(true|false)$/.test(text)) return formulas.truth(tokens.take().text === "$true");
    const call = this.call();
    if (tokens.is("=") || tokens.is("!=")) {
      const left = this.individual(call);
      const isNegated = tokens.take().text === "!=";
      const equation = formulas.atom(EQUAL, [left, this.individual(this.call())]);
      return isNegated ? formulas.not(equation) : equation;
    }
    if (kind === "word") return formulas.atom(text, call.args);
    const hint = kind === "variable" ? "; a predicate begins with a small letter" : "";
    throw new SourceError(call.token, `the ${kind} ${tokens.spelling(call.token)} is a term, and not a formula${hint}`);
  }

  private call(): Call {
    const { tokens } = this;
    const calls: Call[] = [];
    for (;;) {
      let call: Call = { token: this.symbol(), args: [] };
      if (call.token.kind === "word" && tokens.accept("(")) {
        this.open(calls, call);
        continue;
      }
      for (;;) {
        const outer = calls.at(-1);
        if (!outer) return call;
        outer.args.push(this.individual(call));
        if (tokens.accept(",")) break;
        tokens.expect(")");
        call = outer;
        this.close(calls);
      }
    }
  }

  private symbol(): Token {
    const { tokens } = this;
    const token = tokens.current;
    if (token.kind === "symbol" || token.kind === "end") throw tokens.unexpected("a term");
    if (token.kind === "defined")
      throw new SourceError(token, `the defined word ${tokens.spelling(token)} is not supported here`);
    return tokens.take();
  }

  private individual({ token, args }: Call): Individual {
    const { individuals } = this.formulas;
    const { kind, text } = token;
    if (kind === "word") return individuals.apply(text, args);
    if (kind === "variable") {
      const level = this.levels.get(text)?.at(-1);
      if (level !== undefined) return individuals.variable(this.bound.length - 1 - level);
      const name = this.tokens.spelling(token);
      throw new SourceError(token, `no quantifier binds ${name}; write ! [${name}] : (…) around all its uses`);
    }
    if (kind === "number" && !/^[+-]?\d+$/.test(text)) {
      throw new SourceError(token, `the number ${this.tokens.spelling(token)} is not supported; only integers are`);
    }
    // The line break keeps these names apart from words.
    const object = individuals.apply(kind === "number" ? `\n${BigInt(text)}` : `\n"${text}`);
    this.distinct.add(object);
    return object;
  }
}
