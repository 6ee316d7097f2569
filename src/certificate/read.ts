import type { Position } from "../lf/expr.js";
import { Locator, SourceError, type Span } from "../syntax/location.js";
import type { Diagnostic, Source } from "../syntax/source.js";
import {
  type Claim,
  FORMAT,
  type Header,
  type Ref,
  STATEMENTS,
  type Statement,
  type TermRecord,
  VERSION,
} from "./format.js";

/** What follows the tag of each term: the kinds of its first fields, and whether any number of terms may come after. */
const TERMS = new Map<unknown, { readonly fields: readonly Field[]; readonly applied?: true }>([
  ["constant", { fields: ["constant"], applied: true }],
  ["literal", { fields: ["name"] }],
  ["bound", { fields: ["index"], applied: true }],
  ["free", { fields: ["term"], applied: true }],
  ["lambda", { fields: ["term"] }],
  ["pi", { fields: ["term", "term"] }],
  ["type", { fields: [] }],
  ["variable", { fields: ["name", "term"] }],
  ["any", { fields: ["index"], applied: true }],
  ["parameter", { fields: ["index"], applied: true }],
  ["assumed", { fields: ["index"], applied: true }],
  ["list", { fields: [], applied: true }],
]);

type Field = "constant" | "index" | "term" | "name";

const WANTED: Record<Field, string> = {
  constant: "the name or number of a constant",
  index: "a small whole number",
  term: "the number of an earlier term",
  name: "a name",
};

interface Draft extends Claim {
  readonly terms: TermRecord[];
  readonly statements: Record<Statement, Ref[]>;
}

/** The claims of a certificate, or the first fault in its form. It looks at no signature. */
export function readCertificate(source: Source): Claim[] | Diagnostic {
  const locator = new Locator(source);
  const claims: Claim[] = [];
  let draft: Draft | undefined;
  let span: Span = { start: 0, end: 0 };
  try {
    for (const { 0: line, index } of source.text.matchAll(/\S[^\r\n]*/g)) {
      span = { start: index, end: index + line.length };
      const value = parsed(line);
      if (!draft) draft = begin(value, locator.position(index), span);
      else if (!Array.isArray(value)) throw new SourceError(span, 'expected a record, such as ["fact",3] or ["end"]');
      else if (value[0] !== "end") extend(draft, value, span);
      else {
        if (draft.statements.goal.length === 0) throw new SourceError(span, "this claim has no goal");
        claims.push(draft);
        draft = undefined;
      }
    }
    if (draft) throw new SourceError(span, 'the certificate is cut short: it lacks its ["end"]');
    if (claims.length === 0) throw new SourceError(span, "the certificate is empty");
    return claims;
  } catch (error) {
    if (error instanceof SourceError) return locator.error(error.span, error.message);
    throw error;
  }
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function begin(value: unknown, position: Position, span: Span): Draft {
  const { format, version, verdict, goal, directive, declarations, signature } = (value ?? {}) as Record<
    string,
    unknown
  >;
  if (format !== FORMAT) throw new SourceError(span, `expected the start of a claim, {"format":"${FORMAT}",…}`);
  if (!isIndex(version) || version < 1 || version > VERSION) {
    const which = typeof version === "number" ? `version ${version}` : "no version";
    throw new SourceError(span, `this certificate has ${which}, but only versions 1 to ${VERSION} can be read`);
  }
  const header = { verdict, goal, directive, declarations, signature };
  const isValid: Record<keyof Header, boolean> = {
    verdict: verdict === "proved" || verdict === "refuted",
    goal: typeof goal === "string",
    directive: typeof directive === "boolean",
    declarations: isIndex(declarations),
    signature: typeof signature === "string",
  };
  for (const [field, valid] of Object.entries(isValid)) {
    if (!valid) throw new SourceError(span, `the field ${field} is missing or wrong`);
  }
  return {
    ...(header as Header),
    version,
    position,
    terms: [],
    statements: { goal: [], proof: [], open: [], demand: [], fact: [], lemma: [], assumable: [] },
  };
}

function extend({ terms, statements }: Draft, record: readonly unknown[], span: Span): void {
  const check = (value: unknown, field: Field): void => {
    const isName = typeof value === "string" && (field === "name" || field === "constant");
    const isNumber = isIndex(value) && field !== "name" && (field !== "term" || value < terms.length);
    if (!isName && !isNumber) throw new SourceError(span, `a field of this record should be ${WANTED[field]}`);
  };
  const statement = STATEMENTS.find((one) => one === record[0]);
  if (statement) {
    for (const ref of record.slice(1)) {
      check(ref, "term");
      statements[statement].push(ref as Ref);
    }
    return;
  }
  const [number, tag, ...values] = record;
  if (number !== terms.length) {
    throw new SourceError(span, `expected term number ${terms.length}, or one of ${STATEMENTS.join(", ")}, end`);
  }
  const form = TERMS.get(tag);
  if (!form) throw new SourceError(span, `a term should be one of ${[...TERMS.keys()].join(", ")}`);
  if (form.applied ? values.length < form.fields.length : values.length !== form.fields.length) {
    throw new SourceError(span, `a term of the kind ${tag} has the wrong number of fields`);
  }
  for (const [at, value] of values.entries()) check(value, form.fields[at] ?? "term");
  terms.push(record.slice(1) as unknown as TermRecord);
}

function isIndex(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) < 2 ** 30;
}
