// A translated first-order Horn program in the syntax of SWI-Prolog. It has no proofs: tables could not be finite.
import { arity, type Constant } from "../../lf/expr.js";
import { ExportError } from "./hohh.js";
import { paragraphs } from "./lambda-prolog.js";
import { escaped } from "./names.js";
import { hidesRules, type Program, type Rule } from "./program.js";
import { compound, PrologClause } from "./prolog-clause.js";
import { prologRuntime } from "./prolog-runtime.js";

const HEADER = `% Translated from LF by maslov. Run it with: swipl -g main -t halt FILE
:- set_prolog_flag(occurs_check, true).
:- style_check(-singleton).`;

/** Terms are written as λProlog writes them, so that `readTranscript` reads both. */
const DRIVER = `ask(Number, Limit, Goal, Bindings) :-
  format("query ~d .~n", [Number]),
  abolish_all_tables,
  nb_setval(asking, Number),
  catch(
    (   ( Limit == 0 ; call_nth(Goal, Count), answer(Bindings), Count == Limit )
    ->  writeln('stopped .')
    ;   writeln('exhausted .')
    ),
    undecided, writeln('undecided .')),
  nb_delete(asking).

answer(Bindings) :-
  term_variables(Bindings, Variables),
  forall(( foldl(name_variable, Variables, 0, _), write(answer), member(Name = Value, Bindings) ),
         ( format(" ; ~w = ", [Name]), show(Value) )),
  writeln(' .'),
  flush_output.

name_variable(Name, Number, Next) :- atom_concat('X', Number, Name), Next is Number + 1.

show(Term) :- string(Term), !, string_codes(Term, Codes), write('"'), maplist(show_code, Codes), write('"').
show(Term) :- Term =.. [Head | Arguments], write(Head), maplist(show_argument, Arguments).

show_argument(Term) :- atomic(Term), !, write(' '), show(Term).
show_argument(Term) :- write(' ('), show(Term), write(')').

% In a string, any character but a letter, a digit, _ or - is shown as its code in hexadecimal, in braces.
show_code(Code) :- Code < 128, ( code_type(Code, csym) ; Code =:= 0'- ), !, put_code(Code).
show_code(Code) :- format("{~16r}", [Code]).`;

const AFTER = `% A query does not see the clauses declared after it.
after(N) :- \\+ ( nb_current(asking, M), M =< N ).`;

/**
 * One file, whose `main` prints the answers to the queries. With `all`, every family that has a rule is tabled;
 * with `declared`, those marked `%tabled`.
 */
export function prologProgram(program: Program, table: "declared" | "all" = "all"): string {
  const { signature, predicates, queries, beyondHorn } = program;
  if (beyondHorn.length > 0) throw new ExportError(beyondHorn);

  // Only a definition that drops its argument leaves a first-order variable without a strict occurrence. The
  // variable then occurs nowhere else, and stays open as in Twelf: there is no typing goal to write.
  const rule = ({ clause, hiddenUpTo }: Rule): string => {
    const writer = new PrologClause(program);
    const head = writer.head(clause.head);
    const body = [...(hiddenUpTo > 0 ? [`after(${hiddenUpTo})`] : []), ...writer.body(clause.premises)];
    return `${head}${body.length > 0 ? ` :-\n  ${body.join(",\n  ")}` : ""}.`;
  };
  const procedure = ([family, rules]: [Constant, readonly Rule[]]): string[] => {
    const name = new PrologClause(program).nameOf(family);
    const indicator = `${name}/${arity(family.type)}`;
    if (rules.length === 0) return [`:- dynamic ${indicator}.`];
    const optimum = signature.optima.get(family);
    const modes = Array.from({ length: arity(family.type) }, (_, at) => (at === optimum?.place ? optimum.kind : "_"));
    const isTabled =
      signature.tabled.has(family) || (table === "all" && rules.some((one) => one.clause.premises.length > 0));
    return (optimum || isTabled ? [`:- table ${optimum ? compound(name, modes) : indicator}.`] : []).concat(
      rules.map(rule),
    );
  };
  const questions = queries.map(({ goal, formula, limit = -1 }, at) => {
    const variables = formula.variables.map(({ name }) => name);
    const head = compound(`query_${at + 1}`, variables);
    const bindings = goal.variables.map(({ name }, place) => `"${escaped(name)}" = ${variables[place]}`);
    const [body = "true"] = new PrologClause(program).body([formula.goal]);
    return `${head} :- ${body}.\nask(${at + 1}) :- ask(${at + 1}, ${limit}, ${head}, [${bindings.join(", ")}]).`;
  });
  return paragraphs([
    [HEADER],
    ...Array.from(predicates, procedure),
    hidesRules(program) ? [AFTER] : [],
    signature.domains.size > 0 ? [prologRuntime(signature.primitives.has("integer"))] : [],
    [DRIVER],
    [":- discontiguous ask/1.", ...questions],
    [`main :- forall(between(1, ${queries.length}, Number), ask(Number)).`],
  ]);
}
