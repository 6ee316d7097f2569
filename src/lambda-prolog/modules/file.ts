import type { Position } from "../../lf/expr.js";
import { SizeError } from "../../lf/limit.js";
import { TypeSolver } from "../../lf/simple-type.js";
import { Allowances } from "../../syntax/allowances.js";
import { Locator, SourceError, type Span } from "../../syntax/location.js";
import type { Diagnostic, Source } from "../../syntax/source.js";
import { warning } from "../../syntax/source.js";
import type { Constant } from "../symbols.js";
import type { Written } from "../syntax/terms.js";
import { checkFormula } from "./inference.js";
import { Logic } from "./logic.js";

/** Steps of type inference and reduction for a statement, and for each of its characters. */
const STEPS = 5_000_000;
const STEPS_PER_CHARACTER = 10;

/** Past this many errors, the source is hardly λProlog at all. */
const MOST_ERRORS = 50;

/** Ends the reading of a module that has too many errors. */
export class Abandoned extends Error {}

/** The errors and warnings of one load, each once: a file may be included many times. */
export class Findings {
  readonly diagnostics: Diagnostic[] = [];
  errors = 0;
  private readonly seen = new Set<string>();

  /** By file, and then by line, though statements are not checked in that order. */
  inOrder(): Diagnostic[] {
    const files = [...new Set(this.diagnostics.map(({ file }) => file))];
    const sorted = this.diagnostics.toSorted(
      (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line,
    );
    if (this.errors < MOST_ERRORS) return sorted;
    return [
      ...sorted,
      {
        ...sorted[sorted.length - 1],
        severity: "error",
        code: undefined,
        excerpt: undefined,
        message: "too many errors; giving up",
      },
    ];
  }

  add(diagnostic: Diagnostic): void {
    const { file, line, column, message, severity } = diagnostic;
    if (this.seen.size === this.seen.add(`${file}:${line}:${column}:${message}`).size) return;
    this.diagnostics.push(diagnostic);
    if (severity === "error" && ++this.errors === MOST_ERRORS) throw new Abandoned();
  }
}

export function refusal({ name }: Pick<Constant, "name">): string {
  return `${name} is not supported: maslov has no streams, files, clock or input`;
}

/** A source, with the means to point into it. */
export class File {
  readonly locator: Locator;
  private readonly allowances: Allowances;

  constructor(
    readonly source: Source,
    private readonly findings: Findings,
  ) {
    this.locator = new Locator(source);
    this.allowances = new Allowances(source);
  }

  position({ start }: Span): Position {
    return this.locator.position(start);
  }

  /** Runs `work` on the statement at `span`, and says whether it found no fault. */
  attempt(span: Span, work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      const isDeep = error instanceof Error && /call stack|too much recursion/i.test(error.message);
      if (error instanceof SourceError) this.error(error.span, error.message);
      else if (error instanceof SizeError) this.error(span, error.message);
      else if (isDeep) this.error(span, "the nesting is too deep for the stack");
      else throw error;
      return false;
    }
  }

  error(span: Span, message: string): void {
    this.findings.add(this.locator.error(span, message));
  }

  /** Checks the types of a clause or a goal, and gives what can take it apart. */
  checked(term: Written, role: "clause" | "goal", closure: (predicate: Constant) => string | undefined): Logic {
    const solver = new TypeSolver(STEPS + STEPS_PER_CHARACTER * (term.end - term.start));
    checkFormula(term, role, this.source.text, solver);
    return new Logic({
      solver,
      closure,
      locator: this.locator,
      refused: (occurrence) => {
        const message = refusal(occurrence.constant);
        if (role === "goal") throw new SourceError(occurrence, message);
        const place = this.locator.error(occurrence, "");
        const found = warning("unsupported", place, `${message}; a search that comes here ends with an error`);
        if (!this.allowances.cover(found)) this.findings.add(found);
      },
    });
  }
}
