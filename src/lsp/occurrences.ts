// What each name in the text means.
import type { Constant } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { Abstraction, Identifier, Statement, Term } from "../syntax/ast.js";
import { Lexer } from "../syntax/lexer.js";
import type { Span } from "../syntax/location.js";
import type { Entry, Sheet } from "./development.js";

/** A constant, a bound variable by its binder, or a free variable by its name. Variables are local to a statement. */
export type Meaning = Constant | Abstraction | string;

export interface Occurrence extends Span {
  readonly name: string;
  readonly meaning: Meaning;
  /** Whether it is what declares or binds the name. For a free variable, that is its first occurrence. */
  readonly declares: boolean;
  /** Its node, if it is a use of a constant in a term. */
  readonly node?: Identifier;
}

/** The statement that `offset` lies in or touches. */
export function entryAt({ entries }: Sheet, offset: number): Entry | undefined {
  return entries.findLast(({ start, end }) => start <= offset && offset <= end);
}

export function occurrenceAt(occurrences: readonly Occurrence[], offset: number): Occurrence | undefined {
  return occurrences.findLast(({ start, end }) => start <= offset && offset <= end);
}

/** The names of a statement, in order. Outside its terms, as in `%total`, a name is the constant that it was there. */
export function occurrencesIn(entry: Entry, text: string, signature: Signature): Occurrence[] {
  const { uses, binders } = namesIn(entry.statement);
  const undeclared = new Set(entry.declared);
  const free = new Set<string>();
  const occurrences: Occurrence[] = [];
  const lexer = new Lexer(text.slice(entry.start, entry.end));
  for (let before = -1; !lexer.is("end"); before = entry.start + lexer.start, lexer.advance()) {
    if (!lexer.is("identifier")) continue;
    const name = lexer.value;
    const place = { name, start: entry.start + lexer.start, end: entry.start + lexer.end };
    const use = uses.get(place.start);
    const binder = binders.get(before);
    const own = [...undeclared].find((constant) => constant.name === name);
    if (binder) occurrences.push({ ...place, meaning: binder, declares: true });
    else if (use?.tag === "identifier") {
      const declares = !use.constant && !free.has(name);
      if (declares) free.add(name);
      occurrences.push({ ...place, meaning: use.constant ?? name, declares, node: use });
    } else if (use) occurrences.push({ ...place, meaning: use, declares: false });
    else if (own) {
      undeclared.delete(own);
      occurrences.push({ ...place, meaning: own, declares: true });
    } else {
      const isFailedName = entry.failed && lexer.start === 0;
      const constant = isFailedName ? undefined : lookupBefore(signature, name, entry.scope);
      if (constant) occurrences.push({ ...place, meaning: constant, declares: false });
    }
  }
  return occurrences;
}

/** The constant that a name meant when `scope` constants had been declared. */
function lookupBefore(signature: Signature, name: string, scope: number): Constant | undefined {
  const latest = signature.lookup(name);
  if (!latest || latest.id < scope) return latest;
  return signature.constants.findLast((constant) => constant.id < scope && constant.name === name);
}

/** By their offsets: the names in a statement's terms, with its binder for a bound one; and the binders themselves. */
function namesIn(statement: Statement | undefined): {
  uses: Map<number, Identifier | Abstraction>;
  binders: Map<number, Abstraction>;
} {
  const uses = new Map<number, Identifier | Abstraction>();
  const binders = new Map<number, Abstraction>();
  const byLevel: Abstraction[] = [];
  const visit = (term: Term): void => {
    if (term.tag === "identifier") uses.set(term.start, term);
    else if (term.tag === "bound") uses.set(term.start, byLevel[term.level]);
    else if ("level" in term) {
      visit(term.domain);
      byLevel[term.level] = term;
      binders.set(term.start, term);
      visit(term.body);
    } else for (const part of Object.values(term).flat()) if (part?.tag) visit(part);
  };
  if (statement) for (const term of termsOf(statement)) if (term) visit(term);
  return { uses, binders };
}

function termsOf(statement: Statement): (Term | undefined)[] {
  if (statement.kind === "trusted") return termsOf(statement.statement);
  if (statement.kind === "declaration") return [statement.type];
  if (statement.kind === "solve") return [statement.type, ...statement.defines.flatMap((one) => [one.type, one.value])];
  if (statement.kind === "mode")
    return statement.declarations.map((one) => (one.form === "full" ? one.type : undefined));
  if ("query" in statement) return [statement.query.type];
  return "definition" in statement ? [statement.definition.type, statement.definition.value] : [];
}

export function isConstant(meaning: Meaning): meaning is Constant {
  return typeof meaning === "object" && meaning.tag === "constant";
}
