import { BOUND, CLOSURE, CODE, indexOf, kindOf, LAM, PARAMETER, type Sym, sym } from "./symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "./terms.js";
import { CLOSURE_NAMES, CLOSURE_NESTING } from "./thresholds.js";

/**
 * Opening a binder copies the paths to its variable, so opening `n` nested ones would copy `n²` nodes. Now and then
 * in such a nest, a ground abstraction is therefore kept as a *closure*: its code, applied to the *names* that are
 * free in it, which are loose indices and parameters, in order of first occurrence.
 *
 *     λx. f #7 x (g #2 #7)        is        CLOSURE (CODE (f ^1 ^0 (g ^2 ^1))) #7 #2
 *
 * Whether an abstraction is a closure does not depend on what its free names are. So terms stay canonical, and
 * whatever only renames, or looks for names, may treat a closure as any other node.
 *
 * This gives `λx. body` as a closure, or `NONE` if it is not to be one.
 */
export function closureOf(terms: Terms, body: Term): Term {
  const nesting = terms.nesting(body) + 1;
  if (nesting < CLOSURE_NESTING || (nesting & (nesting - 1)) !== 0 || terms.has(body, VARIABLES)) return NONE;
  const { marks } = terms;
  const names: Sym[] = [];
  marks.clear();
  const most = nesting * CLOSURE_NAMES;
  const code = renamed(terms, body, most, (name) => {
    if (marks.get(name) === 0) marks.set(name, names.push(name));
    return names.length > most ? undefined : sym(BOUND, marks.get(name) - 1);
  });
  if (code === NONE || names.length === 0) return NONE;
  terms.push(terms.app(CODE, [code]));
  for (const name of names) terms.push(terms.build(name, 0));
  return terms.build(CLOSURE, 1 + names.length);
}

/** The body of the abstraction that a closure stands for. */
export function closureBody(terms: Terms, closure: Term): Term {
  return renamed(terms, terms.arg(terms.arg(closure, 0), 0), terms.arity(closure), (name) =>
    terms.head(terms.arg(closure, 1 + indexOf(name))),
  );
}

/** Whether `parts`, after the first, are distinct names, as those of a closure are. */
export function areNames(terms: Terms, parts: readonly Term[]): boolean {
  const { marks } = terms;
  marks.clear();
  for (let i = 1; i < parts.length; i++) {
    const head = terms.head(parts[i]);
    if (!isName(head) || terms.arity(parts[i]) > 0 || marks.get(head) !== 0) return false;
    marks.set(head, 1);
  }
  return true;
}

function isName(head: Sym): boolean {
  return kindOf(head) === BOUND || kindOf(head) === PARAMETER;
}

/**
 * The body of an abstraction, under a one-to-one renaming of the abstraction's free names. It is `NONE` if one has
 * no image, or if a closure inside shows that they are more than `most`.
 */
function renamed(terms: Terms, body: Term, most: number, image: (name: Sym) => Sym | undefined): Term {
  const { memo } = terms;
  const stamp = memo.stamp();
  const moved = (head: Sym, by: number): Sym => (kindOf(head) === BOUND ? sym(BOUND, indexOf(head) + by) : head);
  function visit(term: Term, depth: number): Term {
    if (terms.loose(term) <= depth && terms.parameters(term) === 0) return term;
    if (terms.head(term) === CLOSURE && terms.arity(term) - 1 - depth > most) return NONE;
    const shared = terms.branches(term);
    const known = shared ? (memo.get(stamp, term, depth) as Term) : NONE;
    if (known !== NONE) return known;
    let head = terms.head(term);
    if (kindOf(head) === PARAMETER || (kindOf(head) === BOUND && indexOf(head) >= depth)) {
      const name = image(moved(head, -depth));
      if (name === undefined) return NONE;
      head = moved(name, depth);
    }
    const arity = terms.arity(term);
    for (let i = 0; i < arity; i++) {
      const arg = visit(terms.arg(term, i), head === LAM ? depth + 1 : depth);
      if (arg === NONE) {
        terms.pop(i);
        return NONE;
      }
      terms.push(arg);
    }
    const result = terms.build(head, arity);
    if (shared) memo.set(stamp, term, depth, result);
    return result;
  }
  return visit(body, 1);
}
