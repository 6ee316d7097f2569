import type { Position } from "../../lf/expr.js";
import type { Diagnostic, Source } from "../../syntax/source.js";
import type { Goal } from "../formulas.js";
import { isConstant, type Variable } from "../symbols.js";
import { Lexer } from "../syntax/lexer.js";
import { TermReader } from "../syntax/terms.js";
import { File, Findings } from "./file.js";
import type { Module } from "./link.js";

/** A well-typed goal for a module. */
export interface Question {
  readonly goal: Goal;
  /** The variables whose values make an answer, in order of appearance. */
  readonly named: readonly Variable[];
  /** As it was written, on one line and without a full stop. */
  readonly text: string;
  readonly position: Position;
}

export function readQuestion(module: Module, source: Source): Question | Diagnostic {
  const findings = new Findings();
  const file = new File(source, findings);
  const lexer = new Lexer(source.text);
  const absence = (name: string): string | undefined =>
    module.symbols.some((symbol) => symbol.name === name && isConstant(symbol))
      ? `the constant ${name} is local: the signature of ${module.name} does not declare it`
      : undefined;
  let question: Question | undefined;
  file.attempt({ start: 0, end: 1 }, () => {
    lexer.seek(0);
    const { start } = lexer;
    const reader = new TermReader(lexer, module.scope, absence);
    const term = reader.term();
    const text = source.text.slice(start, lexer.previousEnd);
    lexer.accept(".");
    if (!lexer.at("end of text")) throw lexer.unexpected("the end of the goal");
    const position = file.position({ start, end: start });
    const goal = file.checked(term, "goal", () => undefined).query(term);
    question = { goal, named: [...reader.free.values()], text: onOneLine(text), position };
  });
  return question ?? findings.diagnostics[0];
}

function onOneLine(text: string): string {
  if (!/[\r\n]/.test(text)) return text;
  const lexer = new Lexer(text);
  let line = "";
  for (lexer.seek(0); !lexer.at("end of text"); lexer.advance())
    line += (lexer.start > lexer.previousEnd ? " " : "") + text.slice(lexer.start, lexer.end);
  return line;
}
