import { Code } from "../terms/code.js";
import { mayUnify, variablesOf } from "../terms/inspect.js";
import { Scratch } from "../terms/ints.js";
import { argCode } from "../terms/nodes.js";
import { FLEXIBLE, NONE, OPEN_LAMBDA, type Term, type Terms } from "../terms/terms.js";
import type { Clause } from "./code.js";
import type { Run } from "./machine/machine.js";

/** The one answer to an atom whose inputs are ground, or `NONE`. */
export type Recursion = (atom: Term) => Term;

/**
 * Compiles a family that is a *primitive recursion* in the arguments at `inputs`: at most one clause fits them, and it
 * has at most one premise, which asks for a part of one of them.
 *
 *     add z N N.
 *     add (s M) N (s K) <- add M N K.
 *
 * That needs no search. One loop goes down the input, and another builds the outputs on the way back. They come out
 * interned, where the machine would make each node twice. The result is nothing for any other family.
 */
export function recursion(run: Run, clauses: readonly Clause[], inputs: readonly number[]): Recursion | undefined {
  const { terms } = run;
  if (!isPrimitive(terms, clauses, inputs)) return undefined;
  const positions = [...terms.args(clauses[0].head).keys()];
  const outputs = positions.filter((i) => !inputs.includes(i));
  const code = new Code(terms);
  const match = (atom: Term, at: readonly number[]): void => {
    for (const i of at) code.match(terms.arg(atom, i), `x${i}`);
  };
  const build = (atom: Term, at: readonly number[]): void => {
    for (const i of at) code.add(`x${i} = ${code.build(terms.arg(atom, i))};`);
  };
  /** In `inside`, `continue` passes on to the next clause. */
  const forEachClause = (loop: string, inside: (clause: Clause, number: number) => void): void =>
    code.block(loop, () => {
      code.refresh();
      for (const [number, clause] of clauses.entries()) {
        code.block("for (let once = true; once; once = false)", () => inside(clause, number));
      }
      code.add(`return ${NONE};`);
    });
  /** The variables that the way back needs from the way down. */
  const kept = ({ head, body: [premise] }: Clause): number[] => {
    const needed = variablesAt(terms, [head, premise], outputs);
    return [...variablesAt(terms, [head], inputs)].filter((variable) => needed.has(variable));
  };

  code.link("run", run);
  code.link("stack", new Scratch());
  code.add(`let ${positions.map((i) => `x${i} = ${argCode("atom", i)}`)};`, "stack.length = 0;");
  forEachClause("down: for (;; run.steps++)", (clause, number) => {
    const [premise] = clause.body;
    match(clause.head, inputs);
    if (premise) code.add(...kept(clause).map((variable) => `stack.push(v${variable});`), `stack.push(${number});`);
    build(premise ?? clause.head, premise ? inputs : outputs);
    code.add(premise ? "continue down;" : "break down;");
  });
  forEachClause("up: while (stack.length > 0)", (clause, number) => {
    if (clause.body.length === 0) return;
    code.add(`if (stack.items[stack.length - 1] !== ${number}) continue;`, "const back = stack.length - 2;");
    const variables = kept(clause).reverse();
    for (const [i, variable] of variables.entries()) code.match(terms.variable(variable), `stack.items[back - ${i}]`);
    match(clause.body[0], outputs);
    build(clause.head, outputs);
    code.add(`stack.length -= ${1 + variables.length};`, "continue up;");
  });
  const answer = positions.map((i) => (inputs.includes(i) ? argCode("atom", i) : `x${i}`));
  code.add(`return terms.app(${terms.head(clauses[0].head)}, [${answer}]);`);
  return code.compile<Recursion>("atom");
}

function isPrimitive(terms: Terms, clauses: readonly Clause[], inputs: readonly number[]): boolean {
  const isFunctional = ({ head, body, conditions }: Clause): boolean => {
    const isRecursive = body.length <= 1 && body.every((premise) => terms.head(premise) === terms.head(head));
    const isFirstOrder = [head, ...body].every((atom) => !terms.has(atom, FLEXIBLE | OPEN_LAMBDA));
    const known = variablesAt(terms, [head], inputs);
    const areKnown = (variables: Set<number>): boolean => [...variables].every((variable) => known.has(variable));
    if (!isRecursive || !isFirstOrder || conditions.length > 0 || !areKnown(variablesAt(terms, body, inputs)))
      return false;
    for (const premise of body) variablesOf(terms, premise, known);
    return areKnown(variablesOf(terms, head));
  };
  const areApart = (one: Clause, other: Clause): boolean =>
    inputs.some((i) => !mayUnify(terms, terms.arg(one.head, i), terms.arg(other.head, i)));
  const descends = (i: number): boolean =>
    clauses.every(({ head, body: [premise] }) => {
      if (!premise) return true;
      const [whole, part] = [terms.arg(head, i), terms.arg(premise, i)];
      return whole !== part && variablesOf(terms, whole).has(terms.variableIn(part));
    });
  return (
    clauses.every(isFunctional) &&
    inputs.some(descends) &&
    clauses.every((one, at) => clauses.slice(0, at).every((other) => areApart(one, other)))
  );
}

/** The variables in some arguments of some atoms. */
function variablesAt(terms: Terms, atoms: readonly Term[], positions: readonly number[]): Set<number> {
  const found = new Set<number>();
  for (const atom of atoms) for (const i of positions) variablesOf(terms, terms.arg(atom, i), found);
  return found;
}
