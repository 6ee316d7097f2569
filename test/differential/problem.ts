/** A clause as text: its head, and then its premises. */
export type Clause = readonly string[];

/** A signature and a goal. The families that clauses define are `p0`, `p1`, …. */
export interface Problem {
  readonly kind: string;
  /** The declarations of types, constructors and families. */
  readonly prelude: string;
  readonly clauses: readonly Clause[];
  readonly query: string;
  /** Whether it stays in the pattern fragment, so that no answer may be conditional. */
  readonly patterns: boolean;
  /** The constants of a Datalog program, whose arguments are all constants and variables. */
  readonly domain?: readonly string[];
}

export const signatureOf = ({ prelude, clauses }: Problem) =>
  [prelude, ...clauses.map((clause, i) => `r${i} : ${clause.join(" <- ")}.`)].join("\n");

export const textOf = (problem: Problem) => `${signatureOf(problem)}\n%querytabled * * ${problem.query}.\n`;

/** The text with one parenthesised part, or one variable, made simpler. Most results are ill typed. */
function* simpler(text: string) {
  const open: number[] = [];
  for (const [at, character] of [...text].entries()) {
    if (character === "(") open.push(at);
    if (character !== ")") continue;
    const from = open.pop() as number;
    const inner = text.slice(from + 1, at);
    const arrows = [...inner.matchAll(/ -> |} | <- /g)];
    const parts = arrows.map(({ 0: arrow, index }) =>
      arrow === " <- " ? `(${inner.slice(0, index)})` : `(${inner.slice(index + arrow.length)})`,
    );
    for (const part of ["a", ...parts]) yield text.slice(0, from) + part + text.slice(at + 1);
  }
}

function* smaller(problem: Problem): Generator<Problem> {
  const { clauses, query } = problem;
  for (let size = Math.ceil(clauses.length / 2); size >= 1; size >>= 1) {
    for (let i = 0; i < clauses.length; i += size) yield { ...problem, clauses: clauses.toSpliced(i, size) };
  }
  for (const [i, clause] of clauses.entries()) {
    for (const [j, part] of clause.entries()) {
      if (j > 0) yield { ...problem, clauses: clauses.with(i, clause.toSpliced(j, 1)) };
      for (const text of simpler(part)) yield { ...problem, clauses: clauses.with(i, clause.with(j, text)) };
    }
  }
  for (const text of simpler(query)) yield { ...problem, query: text };
}

/** A problem that still `fails`, from which no clause, premise or subterm can be taken. */
export function shrink(problem: Problem, fails: (candidate: Problem) => boolean): Problem {
  for (const candidate of smaller(problem)) if (fails(candidate)) return shrink(candidate, fails);
  return problem;
}
