import {
  ARROW,
  constructed,
  instanceOf,
  type SimpleType,
  type TypeVariable,
  typeVariable,
} from "../../lf/simple-type.js";
import { grouped } from "../../syntax/counts.js";
import { SourceError } from "../../syntax/location.js";
import { suggestion } from "../../syntax/spelling.js";
import type { Constant, Fixity, Kind, Scheme } from "../symbols.js";
import { isVariableName } from "../syntax/lexer.js";
import type { WrittenType } from "../syntax/statements.js";

/** A name for a type, whose `variables` are its parameters. */
export interface Abbreviation extends Scheme {
  readonly tag: "abbreviation";
}

/** Abbreviations that use each other twice over can stand for more than any memory holds. */
const LARGEST_TYPE = 100_000;

/** What the names of one module, or of a query, stand for. */
export class Scope {
  readonly types: Map<string, Kind | Abbreviation>;
  readonly constants: Map<string, Constant>;
  readonly fixities: Map<Constant, Fixity>;

  /** It begins with all that `outer` has. */
  constructor(outer?: Scope) {
    this.types = new Map(outer?.types);
    this.constants = new Map(outer?.constants);
    this.fixities = new Map(outer?.fixities);
  }

  /** `variables` has the type variables met so far, by name, and gets the new ones. */
  type(written: WrittenType, variables: Map<string, TypeVariable>): SimpleType {
    const { name } = written;
    const args = written.args.map((arg) => this.type(arg, variables));
    const known = name.text === "->" ? undefined : this.types.get(name.text);
    if (!known && name.text !== "->" && !isVariableName(name.text)) {
      const hint = suggestion(name.text, this.types.keys()) || `; declare it with "kind ${name.text} type."`;
      throw new SourceError(name, `the kind ${name.text} is not declared${hint}`);
    }
    const arity = known ? (known.tag === "kind" ? known.arity : known.variables.length) : name.text === "->" ? 2 : 0;
    if (args.length !== arity) {
      throw new SourceError(
        name,
        `${name.text} takes ${arity} argument${arity === 1 ? "" : "s"}, but has ${args.length}`,
      );
    }
    if (name.text === "->") return constructed(ARROW, args);
    if (known?.tag === "kind") return constructed(known, args);
    if (known) {
      const type = instanceOf(known.type, known.variables, args);
      if (roomAfter(type, LARGEST_TYPE) >= 0) return type;
      throw new SourceError(
        name,
        `${name.text} stands for too large a type: the limit is ${grouped(LARGEST_TYPE)} symbols`,
      );
    }
    const variable = variables.get(name.text) ?? typeVariable();
    if (name.text !== "_") variables.set(name.text, variable);
    return variable;
  }
}

function roomAfter(type: SimpleType, room: number): number {
  return type.tag === "unknown" || room < 0
    ? room - 1
    : type.args.reduce((left, arg) => roomAfter(arg, left), room - 1);
}
