/** What `%use` declares. */
import { plainNumeral, readNumber, twelfNumeral } from "../arithmetic/numerals.js";
import { isInteger, sign } from "../arithmetic/rational.js";
import { type Constant, type Expr, type Position, type Primitive, pi, type Rational, root, TYPE } from "../lf/expr.js";
import type { Fixity, Signature } from "../lf/signature.js";
import type { Identifier } from "../syntax/ast.js";
import { SourceError } from "../syntax/location.js";
import { MAX_PRECEDENCE } from "../syntax/operators.js";
import { quote, unquote } from "../syntax/quoting.js";
import { suggestion } from "../syntax/spelling.js";

interface Domain {
  readonly includes?: string;
  /** A signature has one type of numbers and one of strings, so two domains that supply the same do not go together. */
  readonly supplies: readonly ("numbers" | "strings")[];
  readonly declare: (prelude: Prelude) => void;
}

const DOMAINS: ReadonlyMap<string, Domain> = new Map<string, Domain>([
  ["datalog", { supplies: ["numbers", "strings"], declare: datalog }],
  ["linear", { supplies: [], declare: linear }],
  ["equality/integers", { supplies: ["numbers"], declare: (prelude) => twelfNumbers(prelude, "integer") }],
  ["equality/rationals", { supplies: ["numbers"], declare: (prelude) => twelfNumbers(prelude, "rational") }],
  ["equality/strings", { supplies: ["strings"], declare: (prelude) => strings(prelude, MAX_PRECEDENCE) }],
  ["inequality/integers", { includes: "equality/integers", supplies: [], declare: integerOrder }],
  ["inequality/rationals", { includes: "equality/rationals", supplies: [], declare: rationalOrder }],
]);

/** Declares the constants of a domain, unless it is in use already, and gives them. */
export function use(signature: Signature, written: Identifier, position: Position): Constant[] {
  const prelude = new Prelude(signature, position);
  const install = (name: string): void => {
    const domain = DOMAINS.get(name);
    if (!domain) {
      const hint = suggestion(name, DOMAINS.keys()) || `; there are ${[...DOMAINS.keys()].join(", ")}`;
      throw new SourceError(written, `the domain ${name} is not supported${hint}`);
    }
    if (signature.domains.has(name)) return;
    for (const other of signature.domains) {
      const shared = domain.supplies.find((what) => DOMAINS.get(other)?.supplies.includes(what));
      if (shared)
        throw new SourceError(written, `${written.name} cannot be used with ${other}: each has ${shared} of its own`);
    }
    if (domain.includes) install(domain.includes);
    signature.domains.add(name);
    domain.declare(prelude);
  };
  install(written.name);
  return prelude.declared;
}

class Prelude {
  readonly declared: Constant[] = [];

  constructor(
    readonly signature: Signature,
    private readonly position: Position,
  ) {}

  add(primitive: Primitive, type: Expr, options: { name?: string; implicit?: number; fixity?: Fixity } = {}): Expr {
    const { name = primitive, implicit = 0, fixity } = options;
    const constant = this.signature.declare({ name, type, implicit, primitive, position: this.position });
    if (fixity) this.signature.fixities.set(constant, fixity);
    this.declared.push(constant);
    return root(constant);
  }

  /** A primitive that is declared already, applied. */
  of(primitive: Primitive, ...args: Expr[]): Expr {
    return root(this.signature.primitives.get(primitive) as Constant, args);
  }
}

function arrows(...types: Expr[]): Expr {
  return types.reduceRight((body, domain) => pi("", domain, body));
}

function infix(associativity: "left" | "right" | "none", precedence: number): Fixity {
  return { kind: "infix", associativity, precedence };
}

const SUMS = infix("left", MAX_PRECEDENCE - 2);
const PRODUCTS = infix("left", MAX_PRECEDENCE - 1);
const RELATIONS = infix("none", 0);

function ring(prelude: Prelude, number: Expr): void {
  prelude.add("~", arrows(number, number), { fixity: { kind: "prefix", precedence: MAX_PRECEDENCE } });
  prelude.add("+", arrows(number, number, number), { fixity: SUMS });
  prelude.add("-", arrows(number, number, number), { fixity: SUMS });
  prelude.add("*", arrows(number, number, number), { fixity: PRODUCTS });
}

/** Twelf has neither `-3` nor `12.5`. */
function readTwelfNumber(name: string, integers: boolean): Rational | undefined {
  const value = /^~?\d+(?:\/\d+)?$/.test(name) ? readNumber(name) : undefined;
  return value !== undefined && (!integers || isInteger(value)) ? value : undefined;
}

function twelfNumbers(prelude: Prelude, sort: "integer" | "rational"): void {
  const number = prelude.add(sort, TYPE);
  prelude.signature.notations.set("number", {
    read: (name) => readTwelfNumber(name, sort === "integer"),
    spell: (literal) => twelfNumeral(literal as Rational),
    typeOf: () => number,
  });
  ring(prelude, number);
}

function strings(prelude: Prelude, precedence: number): Expr {
  const string = prelude.add("string", TYPE);
  prelude.signature.notations.set("string", {
    read: (name) => (name[0] === '"' ? unquote(name) : undefined),
    spell: (literal) => quote(literal as string),
    typeOf: () => string,
  });
  prelude.add("++", arrows(string, string, string), { fixity: infix("right", precedence) });
  return string;
}

/** `+> : {Z} X > Y -> X + Z > Y + Z`, or the same for `>=`. */
function monotony(prelude: Prelude, number: Expr, comparison: ">" | ">="): void {
  const plus = (index: number): Expr => prelude.of("+", root(index), root(1));
  const rule = arrows(prelude.of(comparison, root(2), root(1)), prelude.of(comparison, plus(3), plus(2)));
  prelude.add(`+${comparison}`, pi("X", number, pi("Y", number, pi("Z", number, rule))), { implicit: 2 });
}

/** The literals `45>0`, or `45>=0`. */
function signs(prelude: Prelude, comparison: ">" | ">="): void {
  const { literals, notations } = prelude.signature;
  const suffix = `${comparison}0`;
  notations.set("sign", {
    read(name) {
      const value = name.endsWith(suffix)
        ? readTwelfNumber(name.slice(0, -suffix.length), comparison === ">=")
        : undefined;
      return value !== undefined && sign(value) >= (comparison === ">" ? 1 : 0) ? { signOf: value } : undefined;
    },
    spell: (literal) => twelfNumeral((literal as { signOf: Rational }).signOf) + suffix,
    typeOf: (literal) =>
      prelude.of(comparison, literals.term((literal as { signOf: Rational }).signOf), literals.term(0)),
  });
}

function integerOrder(prelude: Prelude): void {
  const number = prelude.of("integer");
  prelude.add(">=", arrows(number, number, TYPE), { fixity: RELATIONS });
  monotony(prelude, number, ">=");
  signs(prelude, ">=");
}

function rationalOrder(prelude: Prelude): void {
  const number = prelude.of("rational");
  const zero = prelude.signature.literals.term(0);
  prelude.add(">", arrows(number, number, TYPE), { fixity: RELATIONS });
  prelude.add(">=", arrows(number, number, TYPE), { fixity: RELATIONS });
  monotony(prelude, number, ">");
  monotony(prelude, number, ">=");
  const weakening = arrows(prelude.of(">", root(1), root(0)), prelude.of(">=", root(2), root(1)));
  prelude.add(">>=", pi("X", number, pi("Y", number, weakening)), { implicit: 2 });
  prelude.add("0>=0", prelude.of(">=", zero, zero));
  signs(prelude, ">");
}

/** The kinds are those of `lf/primitive.ts`. */
function datalog(prelude: Prelude): void {
  const number = prelude.add("rational", TYPE, { name: "number" });
  prelude.signature.notations.set("number", {
    read: readNumber,
    spell: (literal) => plainNumeral(literal as Rational),
    typeOf: () => number,
  });
  ring(prelude, number);
  for (const operator of ["/", "div", "rem"] as const) {
    prelude.add(operator, arrows(number, number, number), { fixity: PRODUCTS });
  }
  strings(prelude, MAX_PRECEDENCE - 3);
  for (const relation of ["==", "!=", "<", "<=", ">", ">="] as const) {
    prelude.add(relation, pi("T", TYPE, arrows(root(0), root(1), TYPE)), { implicit: 1, fixity: RELATIONS });
  }
  prelude.add("not", arrows(TYPE, TYPE));
  prelude.add("count", arrows(number, TYPE, TYPE));
  for (const aggregate of ["sum", "min", "max"] as const) {
    prelude.add(aggregate, pi("V", TYPE, pi("F", TYPE, arrows(root(1), root(1), TYPE, TYPE))), { implicit: 2 });
  }
  prelude.add("evident", pi("A", TYPE, root(0)), { implicit: 1 });
}

/** The types are those of `lf/linear.ts`, where `A` and `B` are the two outermost binders. */
function linear(prelude: Prelude): void {
  for (const connective of ["-o", "o-", "&"] as const) prelude.add(connective, arrows(TYPE, TYPE, TYPE));
  prelude.add("()", prelude.add("<T>", TYPE));
  const [a, b] = [(under: number): Expr => root(under + 1), (under: number): Expr => root(under)];
  const joined = (connective: Primitive, under: number): Expr => prelude.of(connective, a(under), b(under));
  const form = (primitive: Primitive, ...types: Expr[]): Expr =>
    prelude.add(primitive, pi("A", TYPE, pi("B", TYPE, arrows(...types))), { implicit: 2 });
  form("[^]", arrows(a(0), b(1)), joined("-o", 1));
  form("^", joined("-o", 0), a(1), b(2));
  form(",", a(0), b(1), joined("&", 2));
  form("<fst>", joined("&", 0), a(1));
  form("<snd>", joined("&", 0), b(1));
}
