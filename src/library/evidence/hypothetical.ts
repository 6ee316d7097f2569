import { type Subformulas, signedSubformulas } from "../../../rules/subformulas.js";
import { Database } from "../../../rules/units.js";
import { Clauses } from "../../certificate/clauses.js";
import { Rejection } from "../../certificate/format.js";
import type { Lambda, Term } from "../../certificate/lambda.js";
import type { Parts } from "../../certificate/sequents.js";
import type { Goal } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { fold } from "../../lf/traverse.js";
import type { Refutation } from "../../saturate/evidence/refutation.js";
import { propositional } from "../../saturate/worlds/grounding.js";
import { falseAtoms } from "../../saturate/worlds/model.js";
import { WorldSearch } from "../../saturate/worlds/search.js";
import { CONSTANT, indexOf, kindOf, LOCAL, PARAMETER } from "../../terms/symbol.js";
import { type Term as Handle, Terms } from "../../terms/terms.js";
import { complete, generalised, type Policy } from "./completion.js";

const NOTHING: Parts = { demands: [], facts: [], assumable: [] };
const UNBOUNDED = Number.POSITIVE_INFINITY;
const EXACT: Policy = { reorders: false, demands: UNBOUNDED, facts: UNBOUNDED };

/** The checker's steps that each policy gets in the first round. Each later round has so many times more. */
const FIRST_BUDGET = 50_000;
const GROWTH = 4;
const ROUNDS = 6;
/** The work between two looks at the clock. */
const SLICE = 5000;

const TOO_LATE = "a limit stopped the search for the refutation's parts";

/**
 * The parts of a certificate for a goal that is known to have no proof, and is not first-order Horn; or why there are none.
 * They are a Kripke counter-model if the problem is propositional, and otherwise the facts of `refutation` if that is a
 * plain saturation. Failing both, they are derived again from the goal.
 */
export function hypotheticalParts(
  signature: Signature,
  goal: Goal,
  refutation: Refutation | undefined,
  isLate: () => boolean,
): Parts | string {
  let clauses: Clauses;
  try {
    clauses = new Clauses(signature, goal);
  } catch (error) {
    if (error instanceof Rejection) return `${error.message}, so the refutation has no certificate form`;
    throw error;
  }
  const terms = new Terms(signature.size);
  const model =
    clauses.isFirstOrder &&
    counterModel(clauses.lambda, terms, signedSubformulas(new Database(terms, signature), goal), isLate);
  if (model) return model;
  if (clauses.isFirstOrder && refutation?.isPlain && refutation.subformulas.labels.size === 0) {
    const parts = complete(clauses, saturated(clauses.lambda, refutation), EXACT, isLate);
    if (typeof parts !== "string") return parts;
  }

  // Each policy ends on some problems where the others do not, so they take turns, with ever more work.
  let bound = 0;
  let exact = [EXACT, { ...EXACT, reorders: true }];
  for (let round = 0; round < ROUNDS && !isLate(); round++) {
    const attempt = (policy: Policy, budget: number): ReturnType<typeof complete> => {
      const own = new Clauses(signature, goal);
      const limit = own.lambda.steps + budget;
      return complete(own, NOTHING, policy, () => own.lambda.steps > limit || isLate());
    };
    const budget = FIRST_BUDGET * GROWTH ** round;
    for (const policy of exact) {
      const outcome = attempt(policy, budget);
      if (typeof outcome !== "string") return outcome;
      if (outcome === "answered") exact = exact.filter((other) => other !== policy);
    }
    for (let tries = 0; tries < 4; tries++, bound++) {
      const outcome = attempt({ reorders: true, demands: bound, facts: 2 * bound + 1 }, budget);
      if (typeof outcome !== "string") return outcome;
      if (outcome === "stopped") break;
    }
  }
  if (isLate()) return TOO_LATE;
  return exact.length === 0
    ? "the refutation rests on an equation outside the pattern fragment"
    : "no closed set of demands and facts was found for the refutation";
}

/** Each world is the context of the demands for the atoms that are false there, and there is no fact. */
function counterModel(
  lambda: Lambda,
  terms: Terms,
  subformulas: Subformulas,
  isLate: () => boolean,
): Parts | string | undefined {
  const grounding = propositional(terms, subformulas);
  if (!grounding) return undefined;
  const search = new WorldSearch(grounding);
  while (!search.advance(SLICE)) if (isLate()) return TOO_LATE;
  if (search.isProved) throw new Error("a goal that was refuted has a proof");
  const convert = converter(lambda, terms, subformulas);
  const atomsOf = (numbers: readonly number[]): Term[] => numbers.map((atom) => convert(grounding.atoms[atom]));
  const demands = [...falseAtoms(grounding, search.worlds)].flatMap(([world, atoms]) => {
    const context = lambda.list(atomsOf(world.atoms));
    return atomsOf([...atoms]).map((atom) => lambda.list([atom, context]));
  });
  return { ...NOTHING, demands };
}

/** Plain saturation asks for each premise as it stands, under any hypotheses. */
function saturated(lambda: Lambda, refutation: Refutation): Parts {
  const { terms, subformulas } = refutation;
  const convert = converter(lambda, terms, subformulas);
  const pattern = (atom: Handle): Term => generalised(lambda, convert(atom), UNBOUNDED, false);
  const clauses = [...subformulas.clauses.values()].flat();
  return {
    demands: Array.from(new Set(Array.from(refutation.demands(), pattern)), (atom) => lambda.sequent(atom, [])),
    facts: Array.from(refutation.sequents(), ({ atom, used }) =>
      lambda.sequent(convert(atom), terms.args(used).map(convert)),
    ),
    assumable: clauses.flatMap(({ hypothesis }) => (hypothesis === undefined ? [] : [pattern(hypothesis)])),
  };
}

/** From the engine's first-order terms to the checker's. */
function converter(lambda: Lambda, terms: Terms, { assumed }: Subformulas): (term: Handle) => Term {
  const places = new Map(assumed.map(({ constant }, place) => [constant, place]));
  const converted = new Map<Handle, Term>();
  const node = (term: Handle, args: Term[]): Term => {
    const head = terms.head(term);
    if (kindOf(head) === LOCAL) return lambda.make("assumed", places.get(head) as number, args);
    const kind = kindOf(head) === CONSTANT ? "constant" : kindOf(head) === PARAMETER ? "parameter" : "any";
    return lambda.make(kind, indexOf(head), args);
  };
  return (root) => fold(root, (term) => terms.args(term), node, converted);
}
