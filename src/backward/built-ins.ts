/** The procedures for built-in premises. A proof of one is `EVIDENT`, which the kernel works out again. */
import type { Inner } from "../../rules/built-ins.js";
import { holds, operate, order } from "../arithmetic/operations.js";
import type { Constant, Value as Literal } from "../lf/expr.js";
import type { Oracle } from "../search/oracle.js";
import { literalTerm } from "../terms/literals.js";
import { isEquality, operatorOf, relationOf } from "../terms/operators.js";
import { EARLY, EQUATION, EVIDENT, HOLDS, indexOf, kindOf, LITERAL, type Sym } from "../terms/symbol.js";
import { type Term, VARIABLES } from "../terms/terms.js";
import { type Code, Goal, type Lemma, type Machine, type Procedure } from "./machine/machine.js";
import { OPEN, rigid, UNBOUND, unpack, type Value } from "./machine/values.js";

/** The work that an inner goal gets before the machine looks at its own limit again. */
const TURN = 500;

/** Takes on a `related` atom or an `EQUATION`. It waits as a constraint if it has to. */
function imposed(machine: Machine, head: Sym, args: readonly Value[]): boolean {
  const [left, right] = args;
  if (head === EQUATION) return machine.met(machine.unify(left, right));
  const relation = relationOf(head);
  const [first, second] = [evaluated(machine, left), evaluated(machine, right)];
  const { terms } = machine;
  if (first !== undefined && second !== undefined && relation) {
    if (isEquality(relation) || relation === "!=") return (order(first, second) === 0) === (relation !== "!=");
    return holds(relation, first, second);
  }
  if (isEquality(relation) && second !== undefined && machine.headOf(left) === UNBOUND) {
    return machine.met(machine.unify(left, literalTerm(terms, second)));
  }
  return machine.met(machine.equateInterned(rigid(head, args, OPEN, machine.clock), terms.app(HOLDS, [])));
}

/** Nothing, unless all its operands are literals and none divides by zero. */
function evaluated(machine: Machine, expression: Value): Literal | undefined {
  const head = machine.headOf(expression) as Sym;
  if (head < 0) return undefined;
  if (kindOf(head) === LITERAL) return machine.terms.pool.literal(indexOf(head)) as Literal;
  const operator = operatorOf(head);
  if (!operator) return undefined;
  const [left, right] = machine.argumentsOf(expression);
  const first = evaluated(machine, left);
  const second = first === undefined || operator === "~" ? 0 : evaluated(machine, right);
  return first === undefined || second === undefined ? undefined : operate(operator, first, second);
}

function unknownsIn(machine: Machine, expression: Value): number {
  const head = machine.headOf(expression) as Sym;
  if (head < 0) return 1;
  return operatorOf(head)
    ? machine.argumentsOf(expression).reduce<number>((n, one) => n + unknownsIn(machine, one), 0)
    : 0;
}

/** Whether a condition would be decided, or solved, with no need to wait. */
function isRipe(machine: Machine, head: Sym, [left, right]: readonly Value[]): boolean {
  if (head === EQUATION) return true;
  return unknownsIn(machine, left) + unknownsIn(machine, right) <= (isEquality(relationOf(head)) ? 1 : 0);
}

const EVIDENTLY: Lemma = {
  replay: (machine, goal) =>
    imposed(machine, goal.procedure.head, unpack(goal)) ? machine.terms.app(EVIDENT, []) : undefined,
};

/** For a comparison, `==` or `!=`. */
export function conditional(head: Sym, proofs: boolean): Procedure {
  return {
    head,
    run(machine, a, b, c, _context, _depth, rest): boolean {
      if (proofs) machine.record(EVIDENTLY);
      machine.goals = rest;
      return imposed(machine, head, unpack({ a, b, c }));
    },
  };
}

/** For `EARLY` and `SILENT`, whose argument is the premise. Neither leaves a step for the proof. */
export function wrapping(head: Sym, consulting: Consulting, innerOf: (head: Sym) => Inner | undefined): Procedure {
  const procedure: Procedure = {
    head,
    run(machine, a, b, c, context, depth, rest): boolean {
      const said = machine.headOf(c) as Sym;
      const args = machine.argumentsOf(c);
      const inner = relationOf(said) ? undefined : innerOf(said);
      machine.goals = rest;
      if (!inner) return (head === EARLY && !isRipe(machine, said, args)) || imposed(machine, said, args);
      const goal = new Goal(procedure, a, b, c, context, depth, rest);
      return !consulting.hasInputs(machine, inner, args) || consulting.consult(machine, goal, said, inner, args, false);
    },
  };
  return procedure;
}

/** For a premise that is the type of the numbers or of the strings. Twelf tries 0, 1, 2 and so on; LF needs only one. */
export function inhabiting(head: Sym, sort: Constant, proofs: boolean, isEndless: boolean): Procedure {
  const run: Code = (machine, a, b, c, context, depth, rest, ways) => {
    const count = Math.max(0, ways);
    const literal = literalTerm(machine.terms, sort.primitive === "string" ? `${count}` : count);
    if (isEndless) machine.choose(run, new Goal(procedure, a, b, c, context, depth, rest), count + 1);
    if (proofs) machine.record({ replay: () => literal });
    machine.goals = rest;
    return true;
  };
  const procedure: Procedure = { head, run };
  return procedure;
}

/** Asks an oracle about inner goals. */
export class Consulting {
  constructor(private readonly oracle: () => Oracle) {}

  /** For a `not`, an aggregate, or a family with a `%min` or a `%max`. */
  procedure(head: Sym, inner: Inner, proofs: boolean): Procedure {
    const procedure: Procedure = {
      head,
      run: (machine, a, b, c, context, depth, rest) =>
        this.consult(
          machine,
          new Goal(procedure, a, b, c, context, depth, rest),
          head,
          inner,
          unpack({ a, b, c }),
          proofs,
        ),
    };
    return procedure;
  }

  hasInputs(machine: Machine, inner: Inner, args: readonly Value[]): boolean {
    machine.open();
    return args.slice(0, inner.inputs).every((arg) => !machine.terms.has(machine.term(arg), VARIABLES));
  }

  /** Solves `head args` in the place of `goal`, which stays if the oracle needs more work. */
  consult(machine: Machine, goal: Goal, head: Sym, inner: Inner, args: readonly Value[], proofs: boolean): boolean {
    const { terms, run } = machine;
    const oracle = this.oracle();
    const { spent } = oracle;
    machine.open();
    const asked = args.map((arg) => machine.term(arg));
    const reply = oracle.ask(inner, machine.unifier.resolve(terms.app(head, asked), 0), TURN);
    run.chargeFor(Math.ceil(oracle.spent - spent) + 1);
    machine.goals = reply ? goal.rest : goal;
    if (!reply) return true;
    const { atoms, doubt } = reply;
    if (doubt) run.cutOff("inner", () => doubt);
    const fits = (on: Machine, own: readonly Value[], atom: Term): boolean =>
      on.met(own.every((arg, i) => on.unify(arg, terms.arg(atom, i))));
    const take: Code = (_machine, _a, _b, _c, _context, _depth, _rest, at) => {
      if (at + 1 < atoms.length) machine.choose(take, goal, at + 1);
      const atom = atoms[at];
      const replay: Lemma["replay"] = (on, same) => (fits(on, unpack(same), atom) ? oracle.proofOf(atom) : undefined);
      if (proofs) machine.record({ replay });
      machine.goals = goal.rest;
      return fits(machine, args, atom);
    };
    return atoms.length > 0 && take(machine, goal.a, goal.b, goal.c, goal.context, goal.depth, goal.rest, 0);
  }
}
