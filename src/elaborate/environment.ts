import { Restrictions } from "../datalog/restrictions.js";
import { type Constant, type Expr, familyOf } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { type Identifier, isUpperCase, type Term } from "../syntax/ast.js";
import { SourceError } from "../syntax/location.js";
import { explicitConstant } from "../syntax/print.js";
import { quote } from "../syntax/quoting.js";
import { suggestion } from "../syntax/spelling.js";
import type { Vocabulary } from "../syntax/term-parser.js";
import { Atoms, Ground, Sorts } from "./ground.js";
import { withLocals } from "./locals.js";
import { Meter } from "./meter.js";
import { Reducer } from "./reduce.js";
import { Shapes } from "./shape.js";
import { Strictness } from "./strictness.js";

/** Each suggestion reads the whole signature, so a file with an error on every line gets only so many. */
const SUGGESTIONS_PER_SOURCE = 25;

/** Names that betray the habits of another language. */
const HABITS: readonly (readonly [name: RegExp, hint: string])[] = [
  [/^(?![A-Z])\p{Lu}/u, "; a free variable starts with a letter from A to Z, or with _"],
  [/^[u-y]$/, "; a free variable starts with a capital letter"],
  [/\w(->|<-)|(->|<-)\w|^[→←]$/, "; an arrow is written -> or <-, with a space on each side"],
  [/^[^"]*,/, "; arguments are separated by spaces, and premises by <-, not by commas"],
  [/^-$/, "; if this is Prolog's :-, write name : head <- premise <- premise"],
  [/^\?-$/, "; ask a goal without ?-, or in a file as %querytabled * * GOAL."],
];

const DATALOG = /^(?:number|string|not|count|[<>=!]=|[<>]|-?\d+(?:\.\d+)?)$/;

/** Undeclared, it is the mistake to report, and not what it does to the application around it. */
export function isLinearWord(name: string): boolean {
  return name === "-o" || name === "o-" || name === "<T>";
}

/** Why a name that the text declares is not in the signature. */
export type Failure = "error" | "unsolved";

export function unavailable(name: string, failure: Failure): string {
  return `${name} is not available: ${failure === "error" ? "its declaration failed" : "its %solve found no proof"}`;
}

/** The use of a name whose declaration failed. */
export class Unavailable extends SourceError {}

/** A signature, with what reconstruction remembers about it from one declaration to the next. */
export class Environment {
  readonly vocabulary: Vocabulary;
  readonly shapes = new Shapes();
  readonly strictness = new Strictness();
  readonly atoms: Atoms;
  readonly sorts = new Sorts();
  private readonly shortCut: Ground;
  private readonly failures = new Map<string, Failure>();
  /** The constants that a failed statement of this source would have shadowed. Their uses would mean something else. */
  private readonly hidden = new Set<Constant>();
  private suggestions = 0;
  /** Whether the cells of tables are yet to be declared. */
  private awaitsCells = false;
  private checked: Restrictions | undefined;

  constructor(
    readonly signature: Signature,
    private readonly explicit: boolean,
  ) {
    const { literals } = signature;
    this.atoms = new Atoms(literals);
    this.shortCut = new Ground(this.atoms);
    this.vocabulary = explicit
      ? { lookup: (name) => explicitConstant(name, signature) ?? literals.named(name), fixities: new Map() }
      : {
          lookup: (name) => signature.lookup(name) ?? literals.named(name) ?? this.unquoted(name),
          fixities: signature.fixities,
        };
  }

  /** What holds clauses to the rules of `%use datalog`, once that is in use. */
  get restrictions(): Restrictions | undefined {
    if (this.signature.domains.has("datalog")) this.checked ??= new Restrictions(this.signature);
    return this.checked;
  }

  /** They are then found again from the signature. */
  forgetRestrictions(): void {
    this.checked = undefined;
  }

  /** The terms of one statement, with the local variables of each `not` and aggregate bound. */
  scoped(terms: readonly Term[]): readonly Term[] {
    return this.restrictions ? withLocals(terms) : terms;
  }

  /** Whether each name means just what the signature says. */
  get namesArePlain(): boolean {
    return !this.explicit && this.hidden.size === 0;
  }

  /** How many arguments of `constant` the text leaves out. */
  omitted(constant: Constant): number {
    return this.explicit ? 0 : constant.implicit;
  }

  /** Whether an atom of this defined family can be left folded: it tells as much as its expansion, and no more. */
  folds(family: Constant): boolean {
    const unmetered = new Reducer(new Meter(Number.POSITIVE_INFINITY));
    return !this.signature.abbreviations.has(family) && this.strictness.isStrict(family, unmetered);
  }

  beginSource(awaitsCells = false, resumes = false): void {
    this.awaitsCells = awaitsCells;
    this.suggestions = 0;
    if (!resumes) this.hidden.clear();
  }

  /** The name stays unavailable until it is declared. */
  fail(name: string, failure: Failure): void {
    this.failures.set(name, failure);
    const constant = this.signature.lookup(name);
    if (constant) this.hidden.add(constant);
  }

  /** Declares a name that was marked as failed in advance. */
  redeem(declaration: Omit<Constant, "tag" | "id">): Constant {
    const shadowed = this.signature.lookup(declaration.name);
    if (shadowed) this.hidden.delete(shadowed);
    return this.signature.declare(declaration);
  }

  /** The canonical form of a ground object of `family`, or of a ground type, if it needs no reconstruction. */
  ground(term: Term, family?: Constant): Expr | undefined {
    return this.hidden.size > 0 ? undefined : this.shortCut.check(term, family);
  }

  failureOf(name: string): Failure | undefined {
    const failure = this.failures.get(name);
    const constant = failure && this.signature.lookup(name);
    return constant && !this.hidden.has(constant) ? undefined : failure;
  }

  /** A quoted name that nothing bears means what a cell of its text means: the object of that name without quotes. */
  private unquoted(name: string): Constant | undefined {
    const constant = name[0] === '"' ? this.signature.lookup(name.slice(1, -1).replaceAll("\\\\", "\\")) : undefined;
    return constant?.type.tag === "root" ? constant : undefined;
  }

  /** A name such as `"main"` or `42` can be a literal and the cell of a table at once. Then its type decides. */
  private ofFamily({ name, constant }: Identifier, family: Constant | undefined): Constant | undefined {
    if (!constant || !family || familyOf(constant.type) === family) return constant;
    const other = constant.literal === undefined ? this.signature.literals.named(name) : this.unquoted(name);
    return other && familyOf(other.type) === family ? other : constant;
  }

  /** The constant that an identifier names; nothing if it is a free variable. It may be known to be of a `family`. */
  resolve(identifier: Identifier, bound: readonly string[], family?: Constant): Constant | undefined {
    const { name } = identifier;
    const constant = this.ofFamily(identifier, family);
    const failure = this.failureOf(name);
    if (failure) throw new Unavailable(identifier, unavailable(name, failure));
    if (constant || isUpperCase(name)) return constant;
    const error = family?.primitive ? this.noLiteral(identifier, bound, family) : this.undeclared(identifier, bound);
    if (!this.awaitsCells || family?.type.tag !== "type" || family.primitive) throw error;
    const remedy = `to name a cell of a table in a rule, declare it above the rule: ${name} : ${family.name}.`;
    throw new SourceError(identifier, `${error.message}${error.message.endsWith("?") ? " Or," : ";"} ${remedy}`);
  }

  constant(identifier: Identifier): Constant {
    const constant = this.resolve(identifier, []);
    if (!constant) throw this.undeclared(identifier, []);
    return constant;
  }

  undeclared(identifier: Identifier, bound: readonly string[], otherwise = ""): SourceError {
    const { name } = identifier;
    const suggests = this.suggestions++ < SUGGESTIONS_PER_SOURCE;
    const habit = HABITS.find(([pattern]) => pattern.test(name))?.[1];
    const lacks = isLinearWord(name)
      ? "; %use linear. would declare it"
      : !this.signature.notations.size && DATALOG.test(name)
        ? "; %use datalog. would declare it"
        : "";
    const hint =
      (suggests && !isLinearWord(name) && suggestion(name, this.candidates(bound))) || habit || lacks || otherwise;
    return new SourceError(identifier, `undeclared identifier ${name}${hint}`);
  }

  private noLiteral(identifier: Identifier, bound: readonly string[], { name, primitive }: Constant): SourceError {
    if (primitive === "string" && bound.length === 0) {
      return new SourceError(
        identifier,
        `undeclared identifier ${identifier.name}; a string is written in quotes: ${quote(identifier.name)}`,
      );
    }
    if (!/^[-+~]?\d|^-[A-Z]/.test(identifier.name)) return this.undeclared(identifier, bound);
    const forms = primitive === "integer" ? "42 and ~3" : name === "number" ? "42, -3, 12.5 and 1/3" : "42, ~3 and 1/3";
    return new SourceError(
      identifier,
      `${identifier.name} is no ${name}: literals are like ${forms}, and an operator has a space on each side`,
    );
  }

  /** The names in scope, nearest first. */
  private *candidates(bound: readonly string[]): Generator<string> {
    yield* bound.toReversed().filter((name) => name !== "");
    const { signature } = this;
    for (let place = signature.nameCount - 1; place >= 0; place--) {
      const name = signature.has(signature.idAt(place)) ? signature.nameOf(signature.idAt(place)) : "_";
      if (name !== "_") yield name;
    }
    yield "type";
  }
}
