import { target } from "../lf/expr.js";
import type { Fixity } from "../lf/signature.js";
import {
  type Definition,
  type Forgiving,
  type Identifier,
  isUpperCase,
  type Query,
  type Statement,
  type Term,
} from "./ast.js";
import { Lexer, nestingChange } from "./lexer.js";
import { SourceError } from "./location.js";
import { modeDeclarations } from "./mode-parser.js";
import { MAX_PRECEDENCE } from "./operators.js";
import { optimum } from "./optimum-parser.js";
import { suggestion } from "./spelling.js";
import { TermParser, type Vocabulary } from "./term-parser.js";
import { theorem } from "./theorem-parser.js";

const directives = (names: string): readonly string[] => names.split(" ").map((name) => `%${name}`);

const READ = directives(
  "abbrev clause define deterministic infix max min mode name postfix prefix query querytabled solve tabled theorem trustme use",
);
const SKIPPED = directives(
  "assert block compile covers establish fquery freeze keepTable prove reduces subord terminates thaw total unique worlds",
);
export const DIRECTIVES: readonly string[] = [...READ, ...SKIPPED];
const QUERIES = directives("define query querytabled solve");
const MODULES = directives("include open sig struct view where");

/** Reads Twelf source one statement at a time, since each may change how the next one parses. */
export class Parser {
  readonly lexer: Lexer;
  private readonly terms: TermParser;

  constructor(
    text: string,
    private readonly signature: Vocabulary,
  ) {
    this.lexer = new Lexer(text);
    this.terms = new TermParser(this.lexer, signature);
    this.noteDomains();
  }

  /** To be called after a `%use`, which may change how the rest is read. */
  noteDomains(): void {
    if (this.signature.lookup("[^]")) this.lexer.readLinear();
  }

  /** The next statement, with its full stop. After a `SourceError`, call `recover`. */
  statement(): Statement {
    this.terms.reset();
    const statement = this.body();
    this.lexer.expect(".", "a full stop");
    return statement;
  }

  /** Whether the next statement has a goal. */
  get atQuery(): boolean {
    const { lexer } = this;
    if (!lexer.is("directive")) return false;
    const { previousEnd } = lexer;
    while (lexer.value === "%trustme") lexer.advance();
    const found = QUERIES.includes(lexer.value);
    lexer.rewind(previousEnd);
    return found;
  }

  /** A whole text that is one query. Its full stop is optional. */
  question(): Query {
    const query = this.query();
    this.lexer.accept(".");
    this.lexer.expect("end", "the end of the query");
    return query;
  }

  /** Skips the rest of the statement that began at `start`: past its full stop, or up to another directive. */
  recover(start: number): void {
    const { lexer } = this;
    const refused = lexer.start === start && lexer.text[start] === "%";
    const isModule = refused && lexer.is("directive") && MODULES.includes(lexer.value);
    if (refused) lexer.advance();
    if (refused && !isModule) this.skipLine(start);
    else this.skipStatement(isModule);
  }

  /** The braces of a module hold whole statements. */
  private skipStatement(isModule: boolean): void {
    const { lexer } = this;
    for (let depth = 0; !lexer.is("end"); lexer.advance()) {
      if (isModule) depth += nestingChange(lexer.token);
      if (depth > 0) continue;
      if (lexer.accept(".")) return;
      if (lexer.is("directive") && lexer.value !== "%define" && lexer.value !== "%solve") return;
    }
  }

  /** An unknown directive is most often a comment without its space, so it ends with its line, unless indented. */
  private skipLine(start: number): void {
    const { lexer } = this;
    const margin = /[\r\n](?=\S)/g;
    margin.lastIndex = start;
    const end = margin.exec(lexer.text)?.index ?? lexer.text.length;
    while (!lexer.is("end") && lexer.start < end) lexer.advance();
  }

  /** A statement up to its full stop. */
  private body(): Statement {
    return this.lexer.is("directive") ? this.directive() : this.declaration("definition");
  }

  private declaration(kind: "definition" | "abbrev" | "clause"): Statement {
    const { lexer } = this;
    const { start } = lexer;
    const name = this.newName();
    if (lexer.isLinear && lexer.value === "^") {
      throw lexer.error(`a linear declaration is not supported; assume ${name} in the goal, as in A -o GOAL`);
    }
    const type = lexer.accept(":") ? this.terms.term() : undefined;
    if (!type || lexer.is("=") || name === "_") {
      return { kind, definition: this.definition(name, start, type) };
    }
    return { kind: "declaration", name, type, implicit: 0 };
  }

  private definition(name: string, start: number, type: Term | undefined): Definition {
    this.lexer.expect("=", type ? `'=' and the definition of ${name}` : `':' or '=' after ${name}`);
    return { name, start, type, value: this.terms.term() };
  }

  private newName(): string {
    const { value, isLinear } = this.lexer;
    if (isLinear && (value === "^" || value === ",")) throw this.lexer.unexpected("a name to declare");
    if (!this.lexer.accept("_")) this.lexer.expect("identifier", "a name to declare");
    return value;
  }

  private directive(): Statement {
    const { lexer, terms } = this;
    const directive = lexer.value;
    if (SKIPPED.includes(directive)) return this.skipped();
    if (!READ.includes(directive)) throw lexer.error(refusal(directive));
    if (directive === "%define" || directive === "%solve") return this.solve();
    if (directive === "%trustme") return this.forgiving(directive, () => this.trusted());
    if (directive === "%mode") {
      return this.forgiving(directive, () => ({ kind: "mode", declarations: modeDeclarations(lexer, terms) }));
    }
    lexer.advance();
    switch (directive) {
      case "%abbrev":
      case "%clause":
        if (lexer.value === "%block") return this.skipped();
        return this.declaration(directive === "%abbrev" ? "abbrev" : "clause");
      case "%infix":
      case "%prefix":
      case "%postfix":
        return { kind: "fixity", fixity: this.fixity(directive), operator: terms.identifier("an operator") };
      case "%name":
        return this.namePreference();
      case "%use":
        return { kind: "use", domain: terms.identifier("the name of a domain, such as datalog") };
      case "%min":
      case "%max":
        return optimum(directive === "%min" ? "min" : "max", lexer, terms);
      case "%tabled":
        return { kind: "tabled", families: this.families() };
      case "%deterministic":
        return { kind: "deterministic", families: lexer.is(".") ? [] : this.families() };
      case "%query":
        return { kind: "query", expected: this.bound(), tries: this.bound(), query: this.query() };
      case "%querytabled":
        return { kind: "querytabled", answers: this.bound(), stages: this.bound(), query: this.query() };
      default:
        return theorem(lexer, terms);
    }
  }

  /** What `read` finds after the directive. If that is malformed, but can be skipped, the error is only noted. */
  private forgiving(directive: Forgiving, read: () => Statement): Statement {
    const { lexer } = this;
    const { previousEnd } = lexer;
    try {
      lexer.advance();
      const statement = read();
      if (!lexer.is(".")) throw lexer.unexpected(`a full stop to end ${directive}`);
      return statement;
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      lexer.rewind(previousEnd);
      if (!this.skip()) throw error;
      return { kind: "malformed", directive, error };
    }
  }

  private trusted(): Statement {
    const statement = this.body();
    return statement.kind === "skipped" ? { kind: "skipped", directive: "%trustme" } : { kind: "trusted", statement };
  }

  private skipped(): Statement {
    const directive = this.lexer.value;
    if (!this.skip()) throw this.lexer.unexpected(`a full stop to end ${directive}`);
    return { kind: "skipped", directive };
  }

  /** Reads a directive up to its full stop. A missing one must not swallow what follows, so a stray colon fails. */
  private skip(): boolean {
    const { lexer } = this;
    const directive = lexer.value;
    lexer.advance();
    if ((directive === "%block" || directive === "%fquery") && lexer.accept("identifier")) lexer.accept(":");
    for (let depth = 0; !lexer.is("."); lexer.advance()) {
      const { token } = lexer;
      depth += nestingChange(token);
      if (token === "end" || token === "directive" || token === "invalid") return false;
      if (token === ":" && depth === 0) return false;
    }
    return true;
  }

  private fixity(directive: string): Fixity {
    if (directive !== "%infix") {
      return { kind: directive === "%prefix" ? "prefix" : "postfix", precedence: this.precedence() };
    }
    const associativity = this.lexer.is("identifier") ? this.lexer.value : "";
    if (associativity !== "left" && associativity !== "right" && associativity !== "none") {
      throw this.lexer.unexpected("left, right or none");
    }
    this.lexer.advance();
    return { kind: "infix", associativity, precedence: this.precedence() };
  }

  private precedence(): number {
    return this.number(`a precedence from 0 to ${MAX_PRECEDENCE}`, MAX_PRECEDENCE);
  }

  private bound(): number | undefined {
    return this.lexer.acceptWord("*") ? undefined : this.number("a number or '*'", Number.MAX_SAFE_INTEGER);
  }

  private number(wanted: string, maximum: number): number {
    const { value } = this.lexer;
    if (!/^\d+$/.test(value) || Number(value) > maximum) throw this.lexer.unexpected(wanted);
    this.lexer.expect("identifier", wanted);
    return Number(value);
  }

  /** `%name a X x`, where either name may be a list in parentheses, whose first is the one to use. */
  private namePreference(): Statement {
    const { lexer, terms } = this;
    const first = (wanted: string): string | undefined => {
      if (!lexer.accept("(")) return terms.identifier(wanted).name;
      const name = lexer.is("identifier") ? lexer.value : undefined;
      while (lexer.is("identifier")) lexer.advance();
      lexer.expect(")", "a name or ')'");
      return name;
    };
    const family = terms.identifier("a type family");
    const free = first("a name for its variables") ?? "X";
    const bound = lexer.is("identifier") || lexer.is("(") ? first("a name") : undefined;
    return { kind: "name", family, preference: { free, bound } };
  }

  private families(): Identifier[] {
    const families: Identifier[] = [];
    do families.push(this.terms.identifier("a type family"));
    while (this.lexer.is("identifier"));
    return families;
  }

  /** `D : A` names the proof if `D` is capitalised. Otherwise the colon is an ascription, as in `a : type`. */
  private query(): Query {
    const { lexer, terms } = this;
    if (!lexer.is("identifier") || lexer.peek() !== ":") return { proof: undefined, type: terms.term() };
    const { previousEnd } = lexer;
    const proof = terms.identifier("a name");
    if (isUpperCase(proof.name)) {
      lexer.advance();
      return { proof, type: terms.term() };
    }
    if (!proof.constant || target(proof.constant.type).tag !== "type") {
      throw new SourceError(proof, "the name of a proof starts with a capital letter");
    }
    lexer.rewind(previousEnd);
    return { proof: undefined, type: terms.term() };
  }

  /** `%define d = M … %solve c : A` */
  private solve(): Statement {
    const { lexer } = this;
    const defines: Definition[] = [];
    while (lexer.value === "%define" && lexer.accept("directive")) {
      const { start } = lexer;
      defines.push(this.definition(this.newName(), start, lexer.accept(":") ? this.terms.term() : undefined));
    }
    if (lexer.value !== "%solve" || !lexer.accept("directive")) throw lexer.unexpected("%define or %solve");
    const name = this.newName();
    lexer.expect(":", `':' after ${name}`);
    return { kind: "solve", name, type: this.terms.term(), defines };
  }
}

function refusal(directive: string): string {
  if (MODULES.includes(directive)) return `${directive} belongs to the module system, which is not supported`;
  const hint = suggestion(directive, DIRECTIVES) || "; a comment needs a space after its %";
  return `unknown directive ${directive}${hint}`;
}
