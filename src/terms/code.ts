import { generated } from "./generated.js";
import { variablesOf } from "./inspect.js";
import { argCode, headCode } from "./nodes.js";
import { indexOf, kindOf, VARIABLE } from "./symbol.js";
import { type Term, type Terms, VARIABLES } from "./terms.js";

/** The text of a generated function that matches and builds ground terms. Variable `n` of a rule is `vn`. */
export class Code {
  private readonly parts: [first: string[], second: string[], body: string[]] = [[], [], []];
  private readonly lasting: string[] = [];
  private readonly linked = new Map<string, unknown>();
  /** The variables that have values where code is being added. */
  private bound = new Set<number>();
  private temporaries = 0;

  constructor(private readonly terms: Terms) {
    this.link("terms", terms);
  }

  /** Lets the code use a value under a name, which is returned. */
  link(name: string, value: unknown): string {
    this.linked.set(name, value);
    return name;
  }

  /** Declares an integer, 0 at first, that lasts from one call to the next. */
  last(name: string): void {
    this.lasting.push(`let ${name} = 0;`);
  }

  /** Adds to what the function does first, and to what it does second, before all that is `add`ed. */
  first(line: string): void {
    this.parts[0].push(line);
  }

  second(line: string): void {
    this.parts[1].push(line);
  }

  add(...lines: string[]): void {
    this.parts[2].push(...lines);
  }

  /** Puts what `inside` adds in braces. The variables that it binds are bound only there. */
  block(opening: string, inside: () => void): void {
    const outer = this.bound;
    this.bound = new Set(outer);
    this.add(`${opening} {`);
    inside();
    this.add("}");
    this.bound = outer;
  }

  /** The variables that have values here. */
  get known(): Set<number> {
    return new Set(this.bound);
  }

  /** Lets it match the terms that it has built so far. */
  refresh(): void {
    this.add("heap = terms.heap;");
  }

  /** Whether each variable of `term` has a value, or will once `matched` has been. */
  knows(term: Term, matched?: Term): boolean {
    const coming = matched && variablesOf(this.terms, matched);
    return [...variablesOf(this.terms, term)].every((one) => this.bound.has(one) || coming?.has(one));
  }

  /** Binds the variables of `pattern` so that it is `value`, or else does `continue`. */
  match(pattern: Term, value: string): void {
    const { terms } = this;
    const head = terms.head(pattern);
    const reject = (test: string): void => this.add(`if (${test}) continue;`);
    if (!terms.has(pattern, VARIABLES)) {
      reject(`${value} !== ${pattern}`);
    } else if (kindOf(head) !== VARIABLE) {
      const node = this.name(value);
      // Terms of one type with one head have the same number of arguments.
      reject(`${headCode(node)} !== ${head}`);
      for (const [i, arg] of terms.args(pattern).entries()) this.match(arg, argCode(node, i));
    } else if (this.bound.has(indexOf(head))) {
      reject(`${value} !== v${indexOf(head)}`);
    } else {
      this.bound.add(indexOf(head));
      this.add(`const v${indexOf(head)} = ${value};`);
    }
  }

  /** A name or a numeral for the instance of a term that it `knows`. */
  build(term: Term): string {
    const { terms } = this;
    if (!terms.has(term, VARIABLES)) return `${term}`;
    if (kindOf(terms.head(term)) === VARIABLE) return `v${indexOf(terms.head(term))}`;
    const args = terms.args(term).map((arg) => this.build(arg));
    this.add(...args.map((arg) => `terms.push(${arg});`));
    return this.name(`terms.build(${terms.head(term)}, ${args.length})`);
  }

  /** Evaluates an expression here, and gives a name for its value. */
  name(value: string): string {
    this.add(`const t${this.temporaries} = ${value};`);
    return `t${this.temporaries++}`;
  }

  /** Nothing where code cannot be generated. The function can match only terms made before it was called, or refreshed. */
  compile<Compiled>(parameters: string): Compiled | undefined {
    const body = this.parts.flat().join("\n");
    const source = `return (function (${parameters}) {\nlet heap = terms.heap;\n${body}\n});`;
    return generated(this.linked, `${this.lasting.join(" ")} ${source}`);
  }
}
