import { BOUND, CLOSURE, indexOf, kindOf, PARAMETER, VARIABLE } from "./symbol.js";
import { PARAMETERS, type Term, type Terms, VARIABLES } from "./terms.js";

/** Adds to `found` the heads of one `kind`, which `flag` marks. The last argument is a loop, as lists can be long. */
function collect(terms: Terms, root: Term, flag: number, kind: number, found: Set<number>, stamp: number): Set<number> {
  for (let term = root; terms.has(term, flag) && !terms.isRevisited(term, stamp); ) {
    if (kindOf(terms.head(term)) === kind) found.add(indexOf(terms.head(term)));
    const last = terms.arity(term) - 1;
    if (last < 0) break;
    for (let i = 0; i < last; i++) collect(terms, terms.arg(term, i), flag, kind, found, stamp);
    term = terms.arg(term, last);
  }
  return found;
}

/** Adds the variables of `term` to `found`, in order of first occurrence. */
export function variablesOf(terms: Terms, term: Term, found = new Set<number>()): Set<number> {
  return collect(terms, term, VARIABLES, VARIABLE, found, terms.memo.stamp());
}

/** Whether `term` is ground once the variables `known` are. */
export function isKnown(terms: Terms, term: Term, known: ReadonlySet<number>): boolean {
  return !terms.has(term, VARIABLES) || [...variablesOf(terms, term)].every((variable) => known.has(variable));
}

/** Adds the parameters of `term` to `found`, in order of first occurrence. */
export function parametersOf(terms: Terms, term: Term, found = new Set<number>()): Set<number> {
  return collect(terms, term, PARAMETERS, PARAMETER, found, terms.memo.stamp());
}

/** Whether `term` is a variable with no arguments. */
export function isVariable(terms: Terms, term: Term): boolean {
  return kindOf(terms.head(term)) === VARIABLE && terms.arity(term) === 0;
}

/** Whether `args` are distinct bound variables, so that a variable applied to them is a higher-order pattern. */
export function isPatternSpine(terms: Terms, args: readonly Term[]): boolean {
  return args.every((arg, i) => kindOf(terms.head(arg)) === BOUND && terms.arity(arg) === 0 && args.indexOf(arg) === i);
}

/** The same where parameters count too, as they do for a variable that may not mention them. */
export function areDistinctNames(terms: Terms, args: readonly Term[]): boolean {
  const isName = (arg: Term): boolean => kindOf(terms.head(arg)) === BOUND || kindOf(terms.head(arg)) === PARAMETER;
  return args.every((arg, i) => isName(arg) && terms.arity(arg) === 0 && args.indexOf(arg) === i);
}

/** False only if the rigid parts of two terms differ. */
export function mayUnify(terms: Terms, left: Term, right: Term): boolean {
  if (left === right || !terms.isRigid(left) || !terms.isRigid(right) || terms.isAbstraction(left)) return true;
  if (terms.head(left) !== terms.head(right)) return false;
  if (!terms.has(left, VARIABLES) && !terms.has(right, VARIABLES)) return false;
  return terms.args(left).every((arg, i) => mayUnify(terms, arg, terms.arg(right, i)));
}

/** The number of symbols in `root` written out as a tree. `sizes` carries what is known from call to call. */
export function treeSize(terms: Terms, root: Term, sizes = new Map<Term, number>()): number {
  const pending = [root];
  while (pending.length > 0) {
    const term = pending[pending.length - 1];
    const waiting = pending.length;
    const isClosure = terms.head(term) === CLOSURE;
    let size = isClosure ? 0 : 1;
    for (const arg of sizes.has(term) ? [] : isClosure ? [terms.arg(term, 0)] : terms.args(term)) {
      const known = terms.arity(arg) === 0 ? 1 : sizes.get(arg);
      if (known === undefined) pending.push(arg);
      else size += known;
    }
    if (pending.length > waiting) continue;
    if (!sizes.has(term)) sizes.set(term, size);
    pending.pop();
  }
  return sizes.get(root) ?? 1;
}
