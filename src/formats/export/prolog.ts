// A translated first-order Horn program in the syntax of SWI-Prolog. It has no proofs: tables could not be finite.
import { arity, type Constant } from "../../lf/expr.js";
import { type Binder, ExportError, type Goal, type Term } from "./hohh.js";
import { paragraphs } from "./lambda-prolog.js";
import { escaped } from "./names.js";
import { hidesRules, type Program, type Rule } from "./program.js";

const HEADER = `% Translated from LF by maslov. Run it with: swipl -g main -t halt FILE
:- set_prolog_flag(occurs_check, true).
:- style_check(-singleton).`;

/** Terms are written as λProlog writes them, so that `readTranscript` reads both. */
const DRIVER = `ask(Number, Limit, Goal, Bindings) :-
  format("query ~d .~n", [Number]),
  abolish_all_tables,
  nb_setval(asking, Number),
  (   ( Limit == 0 ; call_nth(Goal, Count), answer(Bindings), Count == Limit )
  ->  writeln('stopped .')
  ;   writeln('exhausted .')
  ),
  nb_delete(asking).

answer(Bindings) :-
  term_variables(Bindings, Variables),
  forall(( foldl(name_variable, Variables, 0, _), write(answer), member(Name = Value, Bindings) ),
         ( format(" ; ~w = ", [Name]), show(Value) )),
  writeln(' .'),
  flush_output.

name_variable(Name, Number, Next) :- atom_concat('X', Number, Name), Next is Number + 1.

show(Term) :- Term =.. [Head | Arguments], write(Head), maplist(show_argument, Arguments).

show_argument(Term) :- atom(Term), !, write(' '), write(Term).
show_argument(Term) :- write(' ('), show(Term), write(')').`;

const AFTER = `% A query does not see the clauses declared after it.
after(N) :- \\+ ( nb_current(asking, M), M =< N ).`;

/**
 * One file, whose `main` prints the answers to the queries. With `all`, every family that has a rule is tabled;
 * with `declared`, those marked `%tabled`.
 */
export function prologProgram(program: Program, table: "declared" | "all" = "all"): string {
  const { signature, names, predicates, queries, beyondHorn } = program;
  if (beyondHorn.length > 0) throw new ExportError(beyondHorn);

  const nameOf = (head: Constant | Binder): string => (head.tag === "binder" ? head.name : quoted(names.of(head)));
  const compound = (name: string, args: readonly string[]): string =>
    args.length > 0 ? `${name}(${args.reduce((text, arg) => `${text}, ${arg}`)})` : name;
  const term = (one: Term): string => {
    if (one.tag === "abstraction") throw new Error("a first-order clause has no abstraction");
    return compound(nameOf(one.head), one.args.map(term));
  };
  const call = ({ atom }: Pick<Goal, "atom">): string => compound(nameOf(atom.family), atom.args.map(term));
  // Only a definition that drops its argument leaves a first-order variable without a strict occurrence. The
  // variable then occurs nowhere else, and stays open as in Twelf: there is no typing goal to write.
  const rule = (one: Rule): string => {
    const body = [...(one.hiddenUpTo > 0 ? [`after(${one.hiddenUpTo})`] : []), ...one.clause.premises.map(call)];
    return `${call({ atom: one.clause.head })}${body.length > 0 ? ` :-\n  ${body.join(",\n  ")}` : ""}.`;
  };
  const procedure = ([family, rules]: [Constant, readonly Rule[]]): string[] => {
    const indicator = `${nameOf(family)}/${arity(family.type)}`;
    if (rules.length === 0) return [`:- dynamic ${indicator}.`];
    const isTabled =
      signature.tabled.has(family) || (table === "all" && rules.some((one) => one.clause.premises.length > 0));
    return (isTabled ? [`:- table ${indicator}.`] : []).concat(rules.map(rule));
  };
  const questions = queries.map(({ goal, formula, limit = -1 }, at) => {
    const variables = formula.variables.map(({ name }) => name);
    const head = compound(`query_${at + 1}`, variables);
    const bindings = goal.variables.map(({ name }, place) => `"${escaped(name)}" = ${variables[place]}`);
    return `${head} :- ${call(formula.goal)}.\nask(${at + 1}) :- ask(${at + 1}, ${limit}, ${head}, [${bindings.join(", ")}]).`;
  });
  return paragraphs([
    [HEADER],
    ...Array.from(predicates, procedure),
    hidesRules(program) ? [AFTER] : [],
    [DRIVER],
    [":- discontiguous ask/1.", ...questions],
    [`main :- forall(between(1, ${queries.length}, Number), ask(Number)).`],
  ]);
}

function quoted(name: string): string {
  return /^\w+$/.test(name) ? name : `'${name.replaceAll("'", "\\'")}'`;
}
