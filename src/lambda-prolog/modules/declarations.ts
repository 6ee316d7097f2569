/** The declarations of one module, merged from its signature, its own text and the signatures of what it includes. */
import type { Position } from "../../lf/expr.js";
import type { SimpleType, TypeConstructor, TypeVariable } from "../../lf/simple-type.js";
import { SourceError } from "../../syntax/location.js";
import { type Constant, constantOf, type Fixity, isBuiltIn, type Kind, type Scheme, schemeOf } from "../symbols.js";
import { isVariableName } from "../syntax/lexer.js";
import { TypePrinter } from "../syntax/print-type.js";
import type { Name, Statement } from "../syntax/statements.js";
import type { File } from "./file.js";
import { isPredicate } from "./logic.js";
import { pervasives, RESERVED } from "./pervasives.js";
import { type Abbreviation, Scope } from "./scope.js";

/** A declaration, and how it came to a module: from its own text, by `accum_sig` or by `use_sig`. */
export interface Entry {
  readonly statement: Statement;
  readonly file: File;
  readonly route: "own" | "accum_sig" | "use_sig";
}

type Of<Tag> = Extract<Statement, { tag: Tag }>;

/** Declarations may stand in any order, so they are taken in this one. */
function phaseOf({ statement }: Entry): number {
  if (statement.tag === "kind") return statement.arity === undefined ? 1 : 0;
  if (statement.tag === "abbreviation") return 2;
  return statement.tag === "type" && statement.type ? 3 : 4;
}

export class Declarations extends Scope {
  /** What its signature declares. */
  readonly exported = new Set<Constant | Kind>();
  /** Why it may have no clause for a predicate. */
  readonly closures = new Map<Constant, string>();
  private readonly exportedDefinitions = new Set<Constant>();

  constructor(
    readonly name: string,
    /** All the kinds and constants of the program, by id. */
    private readonly symbols: (TypeConstructor | Constant)[],
    /** Those of the module that accumulates or imports this one. What this one exports is the same thing there. */
    private readonly outer: Declarations | undefined,
  ) {
    super(pervasives());
  }

  add(entries: readonly Entry[], isSignature: boolean): void {
    const outer = isSignature ? this.outer : undefined;
    for (const entry of entries.toSorted((a, b) => phaseOf(a) - phaseOf(b))) {
      const { statement, file } = entry;
      if (statement.tag === "clause" || statement.tag === "include") continue;
      const name = statement.tag === "abbreviation" ? statement.left.name : statement.name;
      file.attempt(name, () => {
        if (statement.tag === "abbreviation") return this.abbreviate(statement, outer);
        if (statement.tag === "fixity") return this.fix(name, this.declared(name), statement.fixity, outer);
        const symbol =
          statement.tag === "kind"
            ? this.kind(name, statement.arity, file.position(name), outer)
            : this.typing(statement, entry, isSignature);
        if (isSignature) this.exported.add(symbol);
        if (!statement.word.startsWith("local") || !this.exported.has(symbol)) return;
        throw new SourceError(name, `${name.text} is in the signature of ${this.name}, so it cannot be local`);
      });
    }
  }

  private kind(name: Name, arity: number | undefined, position: Position, outer?: Declarations): Kind {
    const known = this.types.get(name.text);
    if (known?.tag === "abbreviation") throw new SourceError(name, `${name.text} is a type abbreviation already`);
    if (known && !isBuiltIn(known)) {
      if (known.arity === (arity ?? known.arity)) return known;
      throw new SourceError(name, `the kind ${name.text} has the arity ${arity} here, but ${known.arity} ${at(known)}`);
    }
    if (arity === undefined) throw new SourceError(name, `the kind ${name.text} is not declared`);
    const id = this.symbols.length;
    const kind = outer?.kind(name, arity, position) ?? { tag: "kind", id, name: name.text, arity, position };
    this.symbols[kind.id] = kind;
    this.types.set(name.text, kind);
    return kind;
  }

  private abbreviate({ left, right }: Of<"abbreviation">, outer: Declarations | undefined): void {
    const parameters = new Map<string, TypeVariable>();
    for (const arg of left.args) {
      const isNew = isVariableName(arg.name.text) && !parameters.has(arg.name.text);
      if (!isNew || this.type(arg, parameters).tag !== "unknown" || arg.name.text === "_")
        throw new SourceError(arg.name, "the parameters of an abbreviation must be distinct type variables");
    }
    const type = this.type(right, parameters);
    const variables = [...parameters.values()].slice(0, left.args.length);
    if (schemeOf(type).variables.some((variable) => !variables.includes(variable))) {
      throw new SourceError(left.name, `each type variable of ${left.name.text} must be one of its parameters`);
    }
    const abbreviation: Abbreviation = { tag: "abbreviation", type, variables };
    for (const scope of outer ? [this, outer] : [this]) {
      const known = scope.types.get(left.name.text);
      if (known && !(known.tag === "kind" ? isBuiltIn(known) : isSame(known, abbreviation))) {
        throw new SourceError(left.name, `${left.name.text} is declared already, as another type`);
      }
      scope.types.set(left.name.text, abbreviation);
    }
  }

  private typing({ word, name, type }: Of<"type">, { file, route }: Entry, isSignature: boolean): Constant {
    const outer = isSignature ? this.outer : undefined;
    const scheme = type && schemeOf(this.type(type, new Map()));
    const constant = scheme ? this.constant(name, scheme, file.position(name), outer) : this.declared(name);
    if (word !== "exportdef" && word !== "useonly") return constant;
    if (!isPredicate(constant)) throw new SourceError(name, `${word} takes a predicate, which ${name.text} is not`);
    if (word === "useonly" || route === "use_sig") {
      this.closures.set(constant, `${name.text} is useonly in ${this.name}, which therefore can have no clause for it`);
    } else if (isSignature) {
      this.exportedDefinitions.add(constant);
      outer?.closures.set(constant, `${name.text} is exportdef in ${this.name}, so no clause can be added to it here`);
    } else if (route === "own" && !this.exportedDefinitions.has(constant)) {
      throw new SourceError(name, `${name.text} is exportdef here, but not in the signature of ${this.name}`);
    }
    return constant;
  }

  private constant(name: Name, scheme: Scheme, position: Position, outer?: Declarations): Constant {
    const known = this.constants.get(name.text);
    if (RESERVED.includes(name.text)) throw new SourceError(name, `${name.text} is built in, and cannot be redefined`);
    if (known && !isBuiltIn(known)) {
      if (isSame(known, scheme)) return known;
      const [here, there] = [scheme, known].map(({ type }) => new TypePrinter().text(type));
      throw new SourceError(name, `${name.text} has the type ${here} here, but ${there} ${at(known)}`);
    }
    const constant =
      outer?.constant(name, scheme, position) ?? constantOf(this.symbols.length, name.text, scheme, position);
    this.symbols[constant.id] = constant;
    this.constants.set(name.text, constant);
    return constant;
  }

  private declared(name: Name): Constant {
    const constant = this.constants.get(name.text);
    if (constant && !isBuiltIn(constant)) return constant;
    const advice = constant ? "is built in; declare a constant of that name first" : "has no declared type";
    throw new SourceError(name, `${name.text} ${advice}`);
  }

  private fix(name: Name, constant: Constant, fixity: Fixity, outer?: Declarations): void {
    const { form, precedence } = this.fixities.get(constant) ?? fixity;
    if (form !== fixity.form || precedence !== fixity.precedence) {
      throw new SourceError(name, `${name.text} has the fixity ${form} ${precedence} already`);
    }
    this.fixities.set(constant, fixity);
    outer?.fix(name, constant, fixity);
  }
}

function at({ position }: Constant | Kind): string {
  return `at ${position?.file}:${position?.line}`;
}

/** Up to the names of their variables. */
function isSame(left: Scheme, right: Scheme): boolean {
  const same = (one: SimpleType, other: SimpleType): boolean => {
    if (one.tag === "constructed" && other.tag === "constructed")
      return one.head === other.head && one.args.every((arg, i) => same(arg, other.args[i]));
    if (one.tag === "constructed" || other.tag === "constructed") return false;
    return left.variables.indexOf(one) === right.variables.indexOf(other);
  };
  return left.variables.length === right.variables.length && same(left.type, right.type);
}
