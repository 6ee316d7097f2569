/**
 * Binds the local variables of each `not` and aggregate: those that occur nowhere else in the statement, and each `_`.
 *
 *     total F S <- function F <- sum S N (size F _ N)
 * becomes
 *     total F S <- function F <- sum S ([N] [_] N) ({N} {_} size F _ N)
 */
import { type Abstraction, type Application, isUpperCase, type Term } from "../syntax/ast.js";

const TAKES: Readonly<Record<string, number>> = { not: 1, count: 2, sum: 3, min: 3, max: 3 };

function partsOf(term: Term): readonly Term[] {
  switch (term.tag) {
    case "application":
      return [term.head, ...term.args];
    case "arrow":
    case "pi":
    case "lam":
      return [term.domain, term.body];
    case "ascription":
      return [term.term, term.type];
    default:
      return [];
  }
}

function freeName(term: Term): string | undefined {
  return term.tag === "identifier" && !term.constant && isUpperCase(term.name) ? term.name : undefined;
}

function occurrences(terms: readonly Term[]): Map<string, number> {
  const counts = new Map<string, number>();
  const pending = [...terms];
  for (let term = pending.pop(); term; term = pending.pop()) {
    const name = freeName(term);
    if (name) counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const part of partsOf(term)) pending.push(part);
  }
  return counts;
}

/** A copy of `term` in which `visit` has replaced each part, given how many binders it lies under within `term`. */
function mapParts(term: Term, visit: (part: Term, under: number) => Term): Term {
  switch (term.tag) {
    case "application":
      return { ...term, head: visit(term.head, 0), args: term.args.map((arg) => visit(arg, 0)) };
    case "arrow":
      return { ...term, domain: visit(term.domain, 0), body: visit(term.body, 0) };
    case "pi":
    case "lam":
      return { ...term, domain: visit(term.domain, 0), body: visit(term.body, 1) };
    case "ascription":
      return { ...term, term: visit(term.term, 0), type: visit(term.type, 0) };
    default:
      return term;
  }
}

/** The terms of one statement. */
export function withLocals(terms: readonly Term[]): Term[] {
  let counts: Map<string, number> | undefined;
  const visit = (term: Term, level: number): Term => {
    const head = term.tag === "application" && term.head.tag === "identifier" ? term.head.constant : undefined;
    if (term.tag !== "application" || TAKES[head?.primitive ?? ""] !== term.args.length) {
      return mapParts(term, (part, under) => visit(part, level + under));
    }
    counts ??= occurrences(terms);
    return bind(term, level, counts);
  };
  return terms.map((term) => visit(term, 0));
}

/** `level` binders enclose the premise. */
function bind(premise: Application, level: number, everywhere: ReadonlyMap<string, number>): Term {
  const outside = premise.args.slice(0, premise.args.length > 1 ? 1 : 0);
  const inside = premise.args.slice(outside.length);
  const here = occurrences(inside);
  /** The first occurrence of each local variable. */
  const locals: Term[] = [];
  const places = new Map<string | Term, number>();
  const find = (term: Term): void => {
    const name = freeName(term);
    const key = term.tag === "hole" ? term : name && here.get(name) === everywhere.get(name) ? name : undefined;
    if (key && !places.has(key)) places.set(key, locals.push(term) - 1);
    // What is left out of a type is no variable.
    const parts =
      term.tag === "ascription" ? [term.term] : term.tag === "lam" || term.tag === "pi" ? [term.body] : partsOf(term);
    for (const part of parts) find(part);
  };
  for (const term of inside.toReversed()) find(term);

  /** `term` lies under `depth` binders of its own. A `_` may stand for a term that mentions them. */
  const lower = (term: Term, depth = 0): Term => {
    const place = places.get(freeName(term) ?? term);
    const { start, end } = term;
    const bound = (at: number): Term => ({ tag: "bound", name: freeName(term) ?? "", level: level + at, start, end });
    if (place !== undefined) {
      const args = Array.from({ length: term.tag === "hole" ? depth : 0 }, (_, at) => bound(locals.length + at));
      return args.length > 0 ? { tag: "application", head: bound(place), args, start, end } : bound(place);
    }
    const copy = mapParts(term, (part, under) => lower(part, depth + under));
    return "level" in copy && copy.level >= level ? { ...copy, level: copy.level + locals.length } : copy;
  };
  const domains = locals.map(({ start, end }): Term => ({ tag: "hole", start, end }));
  const under = (tag: Abstraction["tag"], term: Term): Term =>
    locals.reduceRight<Term>(
      (body, local, place) => ({
        tag,
        name: freeName(local) ?? "",
        level: level + place,
        domain: domains[place],
        local: local.tag === "identifier" ? { first: local, uses: here.get(local.name) ?? 1 } : undefined,
        body,
        start: term.start,
        end: term.end,
      }),
      lower(term),
    );
  const bound = inside.map((term, at) => under(at === inside.length - 1 ? "pi" : "lam", term));
  return { ...premise, args: [...outside, ...bound] };
}
