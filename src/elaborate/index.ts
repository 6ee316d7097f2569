import { type Constant, type Position, target } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { Statement } from "../syntax/ast.js";
import { Locator, SourceError } from "../syntax/location.js";
import { Parser } from "../syntax/parser.js";
import { type Diagnostic, type Source, warning } from "../syntax/source.js";
import { generalise } from "./abstract.js";
import { annotate } from "./directives.js";
import { Environment } from "./environment.js";
import { FactReader } from "./facts.js";
import type { Item, Question, Witness } from "./item.js";
import { type Passage, Problem } from "./problem.js";
import { pose } from "./question.js";
import { placed, triage } from "./recovery.js";

export interface ElaboratorOptions {
  /** Reads text as explicit printing writes it: with every argument, no operators, and `c#3` for a shadowed `c`. */
  readonly explicit?: boolean;
}

/** Reads Twelf source into a signature of canonical LF. */
export class Elaborator {
  private readonly environment: Environment;

  constructor(
    private readonly signature: Signature,
    options: ElaboratorOptions = {},
  ) {
    this.environment = new Environment(signature, options.explicit ?? false);
  }

  /**
   * Extends the signature as it is iterated. A statement with an error yields a diagnostic and has no effect; one that
   * depends on such a statement is passed over, with one warning if the error lay in an earlier source.
   * `beforeQuery` may declare constants for the query that is about to be read. A caller with no use for
   * declarations may raise `factsPerItem`, and is then told only of the last of so many facts in a row.
   */
  *load(source: Source, beforeQuery?: () => void, factsPerItem = 1): Generator<Item> {
    const { text } = source;
    const parser = new Parser(text, this.environment.vocabulary);
    const { lexer } = parser;
    const locator = new Locator(source);
    const facts = new FactReader(this.environment, lexer, source);
    this.environment.beginSource();
    let hasSpoken = false;
    while (!lexer.is("end")) {
      const fact = facts.read(factsPerItem);
      if (fact) {
        yield { kind: "declaration", constant: fact };
        continue;
      }
      const { start } = lexer;
      if (parser.atQuery) beforeQuery?.();
      let statement: Statement | undefined;
      let item: Item | undefined;
      try {
        statement = parser.statement();
        item = this.elaborate(statement, { text, start, end: lexer.previousEnd }, locator);
      } catch (thrown) {
        if (!statement) parser.recover(start);
        const passage = { text, start, end: lexer.previousEnd };
        const { error, follows } = triage(this.environment, passage, placed(thrown, passage));
        if (follows && hasSpoken) continue;
        hasSpoken = true;
        const diagnostic = locator.error(error.span, error.message);
        item = { kind: "diagnostic", diagnostic: follows ? passingOver(diagnostic) : diagnostic };
      }
      if (item) yield item;
    }
  }

  /** Reads `A` or `D : A`, with or without a full stop. */
  question(source: Source): Question | Diagnostic {
    const { text } = source;
    const parser = new Parser(text, this.environment.vocabulary);
    const locator = new Locator(source);
    const passage = { text, start: parser.lexer.start, end: text.length };
    this.environment.beginSource();
    try {
      return pose(this.environment, passage, locator.position(passage.start), parser.question()).question;
    } catch (thrown) {
      const { span, message } = placed(thrown, passage);
      return locator.error(span, message);
    }
  }

  private elaborate(statement: Statement, passage: Passage, locator: Locator): Item | undefined {
    const { environment } = this;
    const position = locator.position(passage.start);
    switch (statement.kind) {
      case "declaration":
        return { kind: "declaration", constant: this.declare(statement, passage, position) };
      case "definition":
      case "abbrev":
      case "clause":
        return { kind: "declaration", constant: this.define(statement, passage, position) };
      case "query": {
        const { query, expected, tries } = statement;
        return { kind: "query", question: pose(environment, passage, position, query).question, expected, tries };
      }
      case "querytabled": {
        const { query, answers, stages } = statement;
        return { kind: "querytabled", question: pose(environment, passage, position, query).question, answers, stages };
      }
      case "solve":
        return this.solve(statement, passage, locator);
      case "skipped":
        return { kind: "skipped", directive: statement.directive, position };
      default:
        annotate(environment, statement);
        return undefined;
    }
  }

  private declare(statement: Statement & { kind: "declaration" }, passage: Passage, position: Position): Constant {
    const { environment, signature } = this;
    const { name } = statement;
    const ground = environment.ground(statement.type);
    if (ground) return signature.declare({ name, type: ground, implicit: 0, position });
    const problem = new Problem(environment, passage, "declaration");
    const { type, implicit } = generalise(signature, problem.reducer, problem.classifier(statement.type));
    return signature.declare({ name, type, implicit: implicit + statement.implicit, position });
  }

  private define(
    statement: Extract<Statement, { definition: unknown }>,
    passage: Passage,
    position: Position,
  ): Constant {
    const { signature } = this;
    const { kind, definition } = statement;
    const problem = new Problem(this.environment, passage, "declaration");
    const { type, value } = problem.definition(definition);
    if (kind === "clause" && target(type).tag === "type") {
      throw new SourceError(definition.value, "%clause needs an object, but this is a type family");
    }
    const closed = generalise(signature, problem.reducer, type, value);
    const constant = signature.declare({ name: definition.name, ...closed, position });
    if (kind === "abbrev") signature.abbreviations.add(constant);
    if (kind === "clause") signature.addClause(constant);
    return constant;
  }

  private solve(statement: Statement & { kind: "solve" }, passage: Passage, locator: Locator): Item {
    const { environment } = this;
    const { name, type, defines } = statement;
    const position = locator.position(passage.start);
    const { question, conclude } = pose(environment, passage, position, { proof: undefined, type }, defines);
    const names = [
      ...defines.map(({ name, start }) => ({ name, position: locator.position(start) })),
      { name, position },
    ];
    // Until search succeeds, these names count as failed.
    for (const { name } of names) if (name !== "_") environment.fail(name, "unsolved");
    const define = (witness: Witness): Constant[] =>
      conclude(witness).map((closed, place) => environment.redeem({ ...names[place], ...closed }));
    return { kind: "solve", name, question, define };
  }
}

function passingOver(diagnostic: Diagnostic): Diagnostic {
  return warning("passed-over", diagnostic, `${diagnostic.message}; whatever depends on it is passed over`);
}
