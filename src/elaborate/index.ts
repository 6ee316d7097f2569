import { type Constant, familyOf, type Position, target } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { completeModes } from "../modes/declaration.js";
import type { Forgiving, Statement, Term } from "../syntax/ast.js";
import { Locator, SourceError } from "../syntax/location.js";
import { Parser } from "../syntax/parser.js";
import { type Diagnostic, type Source, warning } from "../syntax/source.js";
import { writtenOrder } from "../syntax/written-order.js";
import { generalise } from "./abstract.js";
import { admit, admitDefinition, optimise } from "./admission.js";
import type { FreeName } from "./approximate.js";
import { annotate } from "./directives.js";
import { use } from "./domains.js";
import { Environment, Unavailable } from "./environment.js";
import { FactReader } from "./facts.js";
import type { Item, Question, Witness } from "./item.js";
import { checkModes, declareModes } from "./modes.js";
import { type Passage, Problem } from "./problem.js";
import { pose } from "./question.js";
import { placed, triage } from "./recovery.js";
import { slipsAmong } from "./slips.js";

export interface ElaboratorOptions {
  /** Reads text as explicit printing writes it: with every argument, no operators, and `c#3` for a shadowed `c`. */
  readonly explicit?: boolean;
}

/** What one statement came to. It has no `statement` if it could not be parsed, or was read as a row of data. */
export interface Step {
  readonly passage: Passage;
  readonly statement?: Statement;
  readonly items: readonly Item[];
  /** Whether it had no effect, for an error of its own or an earlier one. */
  readonly failed?: boolean;
}

export interface StepOptions {
  readonly beforeQuery?: () => void;
  /** How many facts in a row may make one step. With none, each is parsed like any other statement. */
  readonly factsPerStep?: number;
  /** Goes on from the end of a statement, if all before it is read already, and whether that drew an error. */
  readonly resume?: { readonly offset: number; readonly hasSpoken: boolean };
}

/** Reads Twelf source into a signature of canonical LF. */
export class Elaborator {
  readonly environment: Environment;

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
    for (const { items } of this.steps(source, { beforeQuery, factsPerStep: factsPerItem })) yield* items;
  }

  /** The same, a statement at a time. */
  *steps(source: Source, { beforeQuery, factsPerStep = 0, resume }: StepOptions = {}): Generator<Step> {
    const { text } = source;
    const parser = new Parser(text, this.environment.vocabulary);
    const { lexer } = parser;
    const locator = new Locator(source);
    const facts = new FactReader(this.environment, lexer, source);
    if (resume) lexer.rewind(resume.offset);
    this.environment.beginSource(beforeQuery !== undefined, resume !== undefined);
    let hasSpoken = resume?.hasSpoken ?? false;
    let hasPassedEnd = false;
    while (!lexer.is("end")) {
      const { start } = lexer;
      const fact = facts.read(factsPerStep);
      if (fact) {
        yield { passage: { text, start, end: lexer.previousEnd }, items: [{ kind: "declaration", constant: fact }] };
        continue;
      }
      if (parser.atQuery) beforeQuery?.();
      let statement: Statement | undefined;
      let step: Step;
      try {
        statement = parser.statement();
        const passage = { text, start, end: lexer.previousEnd };
        step = { passage, statement, items: this.elaborate(statement, passage, locator) };
        if (statement.kind === "use" || statement.kind === "trusted") parser.noteDomains();
      } catch (thrown) {
        if (!statement) parser.recover(start);
        const passage = { text, start, end: lexer.previousEnd };
        const { error, follows } = triage(this.environment, passage, placed(thrown, passage));
        if (follows && hasSpoken) {
          yield { passage, statement, items: [], failed: true };
          continue;
        }
        hasSpoken = true;
        const isPastEnd: boolean = !hasPassedEnd && lexer.endInComment < passage.end;
        hasPassedEnd ||= isPastEnd;
        const hint = isPastEnd ? endHint(locator.position(lexer.endInComment)) : "";
        const diagnostic = locator.error(error.span, error.message + hint);
        step = { passage, statement, items: reported([follows ? passingOver(diagnostic) : diagnostic]), failed: true };
      }
      yield step;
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

  private elaborate(statement: Statement, passage: Passage, locator: Locator): Item[] {
    const { environment } = this;
    const position = locator.position(passage.start);
    switch (statement.kind) {
      case "declaration": {
        const { constant, free } = this.declare(statement, passage, position);
        const slips = free ? slipsAmong(free, environment, locator) : [];
        return [...reported(slips), ...this.declared(constant, statement.type, locator)];
      }
      case "definition":
      case "abbrev":
      case "clause": {
        const constant = this.define(statement, passage, position);
        const { type, value } = statement.definition;
        return this.declared(constant, type ?? value, locator);
      }
      case "query": {
        const { query, expected, tries } = statement;
        return [{ kind: "query", question: pose(environment, passage, position, query).question, expected, tries }];
      }
      case "querytabled": {
        const { query, answers, stages } = statement;
        const { question } = pose(environment, passage, position, query);
        return [{ kind: "querytabled", question, answers, stages }];
      }
      case "solve":
        return [this.solve(statement, passage, locator)];
      case "mode":
        try {
          return reported(declareModes(environment, statement.declarations, passage, locator));
        } catch (thrown) {
          return forgiven("%mode", placed(thrown, passage), locator);
        }
      case "use":
        return use(this.signature, statement.domain, position).map((constant) => ({ kind: "declaration", constant }));
      case "optimum":
        optimise(environment, statement);
        return [];
      case "trusted":
        return this.trust(statement.statement, passage, locator);
      case "malformed":
        return forgiven(statement.directive, statement.error, locator);
      case "skipped":
        return [{ kind: "skipped", directive: statement.directive, position }];
      default:
        annotate(environment, statement);
        return [];
    }
  }

  /** A trusted statement is held to no mode and to no number of solutions. */
  private trust(statement: Statement, passage: Passage, locator: Locator): Item[] {
    const lenient = statement.kind === "query" ? { ...statement, expected: undefined } : statement;
    try {
      const items = this.elaborate(lenient, passage, locator);
      return items.filter((item) => item.kind !== "diagnostic" || item.diagnostic.code !== "mode");
    } catch (thrown) {
      return forgiven("%trustme", placed(thrown, passage), locator);
    }
  }

  /** A new constant, and what breaks the mode of its family, if anything does. */
  private declared(constant: Constant, written: Term, locator: Locator): Item[] {
    const order = writtenOrder(written);
    if (order) this.signature.writtenOrders.set(constant, order);
    const item: Item = { kind: "declaration", constant };
    const fault = checkModes(this.signature, constant, written, locator);
    return fault ? [item, ...reported([fault])] : [item];
  }

  private declare(
    statement: Statement & { kind: "declaration" },
    passage: Passage,
    position: Position,
  ): { constant: Constant; free?: ReadonlyMap<string, FreeName> } {
    const { environment, signature } = this;
    const { name } = statement;
    const ground = environment.ground(statement.type);
    if (ground) return { constant: signature.declare({ name, type: ground, implicit: 0, position }) };
    const problem = new Problem(environment, passage, "declaration");
    const [written] = environment.scoped([statement.type]);
    const type = problem.classifier(written);
    const folded = { type: problem.exact.folded(written, type) };
    const closed = generalise(signature, problem.reducer, type, undefined, folded);
    admit(environment, { name, ...closed }, written);
    const constant = signature.declare({ name, ...closed, implicit: closed.implicit + statement.implicit, position });
    const modes = statement.modes && completeModes(constant.type, statement.modes);
    if (Array.isArray(modes)) signature.modes.set(constant, modes);
    const { free, locals } = problem.approximate;
    return { constant, free: locals.size > 0 ? new Map([...free, ...locals]) : free };
  }

  private define(
    statement: Extract<Statement, { definition: unknown }>,
    passage: Passage,
    position: Position,
  ): Constant {
    const { environment, signature } = this;
    const { kind, definition: unscoped } = statement;
    const scoped = environment.scoped(unscoped.type ? [unscoped.value, unscoped.type] : [unscoped.value]);
    const definition = { ...unscoped, value: scoped[0], type: scoped.at(1) };
    const problem = new Problem(environment, passage, "declaration");
    const { exact, reducer } = problem;
    const { type, value } = problem.definition(definition);
    const isFamily = target(type).tag === "type";
    if (kind === "clause" && isFamily) {
      throw new SourceError(definition.value, "%clause needs an object, but this is a type family");
    }
    const folded = {
      type: definition.type ? exact.folded(definition.type, type) : type,
      definition: isFamily ? exact.folded(definition.value, value) : value,
    };
    const closed = generalise(signature, reducer, type, value, folded);
    admitDefinition(environment, closed, definition);
    if (kind === "clause")
      admit(environment, { name: definition.name, ...closed }, definition.type ?? definition.value);
    const constant = signature.declare({ name: definition.name, ...closed, position });
    if (kind === "abbrev") signature.abbreviations.add(constant);
    if (kind === "clause") {
      const family = familyOf(folded.type);
      signature.addClause(constant);
      if (family?.definition) signature.predicates.add(family);
    }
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

function reported(diagnostics: readonly Diagnostic[]): Item[] {
  return diagnostics.map((diagnostic) => ({ kind: "diagnostic", diagnostic }));
}

/** The warning for an error in a directive that is then left out. One that follows from an earlier failure has none. */
function forgiven(directive: Forgiving, error: SourceError, locator: Locator): Item[] {
  if (error instanceof Unavailable) return [];
  const message = `${error.message}; this ${directive} has no effect`;
  return reported([warning(directive === "%mode" ? "mode" : "trusted", locator.error(error.span, message), message)]);
}

function endHint({ line }: Position): string {
  return `; Twelf ends the file at the '%.' in the comment on line ${line}, but maslov only at one outside a comment`;
}

function passingOver(diagnostic: Diagnostic): Diagnostic {
  return warning("passed-over", diagnostic, `${diagnostic.message}; whatever depends on it is passed over`);
}
