import type { Fixity } from "../lf/signature.js";
import {
  type Binder,
  type Definition,
  type Identifier,
  isUpperCase,
  type Query,
  type Statement,
  type Term,
} from "./ast.js";
import { Lexer, nestingChange } from "./lexer.js";
import { SourceError } from "./location.js";
import { MAX_PRECEDENCE } from "./operators.js";
import { suggestion } from "./spelling.js";
import { TermParser, type Vocabulary } from "./term-parser.js";

const directives = (names: string): readonly string[] => names.split(" ").map((name) => `%${name}`);

const READ = directives(
  "abbrev clause define deterministic infix name postfix prefix query querytabled solve tabled theorem",
);
const SKIPPED = directives(
  "assert block compile covers establish freeze keepTable mode prove reduces subord terminates thaw total trustme " +
    "unique worlds",
);
const QUERIES = directives("define query querytabled solve");
const MODULES = directives("include open sig struct view where");

/** Reads Twelf source one statement at a time, since each may change how the next one parses. */
export class Parser {
  readonly lexer: Lexer;
  private readonly terms: TermParser;

  constructor(text: string, signature: Vocabulary) {
    this.lexer = new Lexer(text);
    this.terms = new TermParser(this.lexer, signature);
  }

  /** The next statement, with its full stop. After a `SourceError`, call `recover`. */
  statement(): Statement {
    this.terms.reset();
    const statement = this.lexer.is("directive") ? this.directive() : this.declaration("definition");
    this.lexer.expect(".", "a full stop");
    return statement;
  }

  /** Whether the next statement has a goal. */
  get atQuery(): boolean {
    return this.lexer.is("directive") && QUERIES.includes(this.lexer.value);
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
    const isModule = refused && lexer.is("directive") && (MODULES.includes(lexer.value) || lexer.value === "%use");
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

  private declaration(kind: "definition" | "abbrev" | "clause"): Statement {
    const { lexer } = this;
    const { start } = lexer;
    const name = this.newName();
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
    const { value } = this.lexer;
    if (!this.lexer.accept("_")) this.lexer.expect("identifier", "a name to declare");
    return value;
  }

  private directive(): Statement {
    const { lexer, terms } = this;
    const directive = lexer.value;
    if (SKIPPED.includes(directive)) return this.skipped();
    if (!READ.includes(directive)) throw lexer.error(refusal(directive));
    if (directive === "%define" || directive === "%solve") return this.solve();
    lexer.advance();
    switch (directive) {
      case "%abbrev":
        return this.declaration("abbrev");
      case "%clause":
        return this.declaration("clause");
      case "%infix":
      case "%prefix":
      case "%postfix":
        return { kind: "fixity", fixity: this.fixity(directive), operator: terms.identifier("an operator") };
      case "%name":
        return this.namePreference();
      case "%tabled":
        return { kind: "tabled", families: this.families() };
      case "%deterministic":
        return { kind: "deterministic", families: this.families() };
      case "%query":
        return { kind: "query", expected: this.bound(), tries: this.bound(), query: this.query() };
      case "%querytabled":
        return { kind: "querytabled", answers: this.bound(), stages: this.bound(), query: this.query() };
      default:
        return this.theorem();
    }
  }

  /** Reads up to the full stop. A missing one must not swallow what follows, so a stray colon is an error. */
  private skipped(): Statement {
    const { lexer } = this;
    const directive = lexer.value;
    lexer.advance();
    if (directive === "%trustme" && lexer.is("directive") && SKIPPED.includes(lexer.value)) lexer.advance();
    if (directive === "%block" && lexer.accept("identifier")) lexer.accept(":");
    for (let depth = 0; !lexer.is("."); lexer.advance()) {
      const { token } = lexer;
      depth += nestingChange(token);
      if (token === "end" || token === "directive" || token === "invalid" || (token === ":" && depth === 0)) {
        throw lexer.unexpected(`a full stop to end ${directive}`);
      }
    }
    return { kind: "skipped", directive };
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
    return this.word("*") ? undefined : this.number("a number or '*'", Number.MAX_SAFE_INTEGER);
  }

  private number(wanted: string, maximum: number): number {
    const { value } = this.lexer;
    if (!/^\d+$/.test(value) || Number(value) > maximum) throw this.lexer.unexpected(wanted);
    this.lexer.expect("identifier", wanted);
    return Number(value);
  }

  private word(word: string): boolean {
    return this.lexer.value === word && this.lexer.accept("identifier");
  }

  private namePreference(): Statement {
    const family = this.terms.identifier("a type family");
    const free = this.terms.identifier("a name for its variables").name;
    const bound = this.lexer.is("identifier") ? this.terms.identifier("a name").name : undefined;
    return { kind: "name", family, preference: { free, bound } };
  }

  private families(): Identifier[] {
    const families: Identifier[] = [];
    do families.push(this.terms.identifier("a type family"));
    while (this.lexer.is("identifier"));
    return families;
  }

  private query(): Query {
    const { lexer } = this;
    if (!lexer.is("identifier") || lexer.peek() !== ":") return { proof: undefined, type: this.terms.term() };
    const proof = this.terms.identifier("a name");
    if (!isUpperCase(proof.name)) throw new SourceError(proof, "the name of a proof starts with a capital letter");
    lexer.advance();
    return { proof, type: this.terms.term() };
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

  /** `%theorem a : forall* Γ₁ forall Γ₂ exists Γ₃ true` declares `a : ΠΓ₁. ΠΓ₂. ΠΓ₃. type`, with Γ₁ implicit. */
  private theorem(): Statement {
    const { lexer } = this;
    const name = this.terms.identifier("the name of the theorem").name;
    lexer.expect(":", `':' after ${name}`);
    if (this.word("forallG")) this.skipContexts();
    const binders: Binder[] = [];
    const quantify = (quantifier: string): number => {
      while (this.word(quantifier)) while (lexer.is("{")) binders.push(this.terms.openBinder());
      return binders.length;
    };
    const implicit = quantify("forall*");
    quantify("forall");
    quantify("exists");
    const { start, end } = lexer;
    if (!this.word("true")) throw lexer.unexpected("forall*, forall, exists or true, in that order");
    const type = binders.reduceRight<Term>(
      (body, { name, level, domain, start }) => ({ tag: "pi", name, level, domain, body, start, end }),
      { tag: "type", start, end },
    );
    return { kind: "declaration", name, type, implicit };
  }

  /** The `(some … pi …) | …` of `forallG`, which only the metatheory uses. */
  private skipContexts(): void {
    const { lexer } = this;
    for (
      let depth = 0;
      depth > 0 || lexer.is("(") || (lexer.is("identifier") && lexer.value === "|");
      lexer.advance()
    ) {
      depth += nestingChange(lexer.token);
      if (lexer.is(".") || lexer.is("end") || lexer.is("invalid")) throw lexer.unexpected("')'");
    }
  }
}

function refusal(directive: string): string {
  if (directive === "%use") return "%use is not supported: there are no constraint domains";
  if (directive === "%fquery") return "%fquery is not supported; use %query";
  if (MODULES.includes(directive)) return `${directive} belongs to the module system, which is not supported`;
  const hint = suggestion(directive, [...READ, ...SKIPPED]) || "; a comment needs a space after its %";
  return `unknown directive ${directive}${hint}`;
}
