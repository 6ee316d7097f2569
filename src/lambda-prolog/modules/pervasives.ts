/** The kinds and constants that every module has. */
import {
  ARROW,
  arrow,
  constructed,
  type SimpleType,
  type TypeConstructor,
  type TypeVariable,
  typeVariable,
} from "../../lf/simple-type.js";
import { type Constant, constantOf, type Kind, schemeOf } from "../symbols.js";
import { readUnit } from "../syntax/statements.js";
import { Scope } from "./scope.js";

/** The type variable `N` is a number, and `S` a number or a string. */
const SUPPORTED = `
kind o, int, real, string, in_stream, out_stream type.  kind list type -> type.

type :-, ;, , , &, => o -> o -> o.  type pi, sigma (A -> o) -> o.  type true, fail, !, halt, stop o.
type =, is A -> A -> o.  type not, solve o -> o.  type <, >, =<, >= S -> S -> o.
type print string -> o.  type term_to_string A -> string -> o.
type nil list A.  type :: A -> list A -> list A.

type +, -, * N -> N -> N.  type ~, abs N -> N.  type div, mod int -> int -> int.  type / real -> real -> real.
type sqrt, sin, cos, arctan, ln, rabs real -> real.  type floor, ceil, truncate real -> int.
type int_to_real int -> real.  type real_to_string real -> string.  type int_to_string, chr int -> string.
type ^ string -> string -> string.  type size, string_to_int string -> int.
type substring string -> int -> int -> string.

infixl :- 0.  infixl ; 100.  infixl , 110.  infixr & 120.  infixr => 130.  infix =, is, <, >, =<, >= 130.
infixr :: 140.  infixl +, -, ^ 150.  infixl *, /, div, mod 160.  prefixr ~ 255.`;

/** Streams, files, the clock and reading. They have their types, so that a module which mentions them still loads. */
const REFUSED = `
type std_in in_stream.  type std_out, std_err out_stream.
type open_in, open_string string -> in_stream -> o.  type open_out, open_append string -> out_stream -> o.
type open_socket string -> int -> in_stream -> out_stream -> o.
type close_in, eof in_stream -> o.  type close_out, flush out_stream -> o.
type input in_stream -> int -> string -> o.  type input_line, lookahead in_stream -> string -> o.
type output out_stream -> string -> o.  type printterm out_stream -> A -> o.
type read A -> o.  type readterm in_stream -> A -> o.  type string_to_term string -> A -> o.
type getenv string -> string -> o.  type system string -> int -> o.  type time int -> int -> o.`;

/** The constants that no module may declare anew. */
export const RESERVED: readonly string[] = ":- ; , & => pi sigma true fail ! halt stop = nil ::".split(" ");

/** The one family of all terms in the translation to LF, which must be declared before any constant. */
export const TERM: TypeConstructor = { id: 0, name: "term" };

export class Pervasives extends Scope {
  /** By id. */
  readonly symbols: (TypeConstructor | Constant)[] = [TERM, ARROW];
  /** It makes a real of the string that spells it. No text can name it. */
  readonly real: Constant;
  private readonly firstRefused: number;

  constructor() {
    super();
    this.declare(SUPPORTED);
    this.real = constantOf(this.symbols.length, "real number", schemeOf(arrow(this.sort("string"), this.sort("real"))));
    this.firstRefused = this.symbols.push(this.real);
    this.declare(REFUSED);
  }

  constant(name: string): Constant {
    return this.constants.get(name) as Constant;
  }

  sort(name: "o" | "int" | "real" | "string"): SimpleType {
    return constructed(this.kind(name));
  }

  isRefused({ id }: Constant): boolean {
    return id >= this.firstRefused && id < this.symbols.length;
  }

  private kind(name: string): Kind {
    return this.types.get(name) as Kind;
  }

  private declare(text: string): void {
    const { symbols } = this;
    const attempt = (_: unknown, read: () => void): true => {
      read();
      return true;
    };
    for (const statement of readUnit(`sig pervasives. ${text}`, "sig", attempt).statements) {
      if (statement.tag === "kind") {
        const kind: Kind = { tag: "kind", id: symbols.length, name: statement.name.text, arity: statement.arity ?? 0 };
        this.types.set(kind.name, kind);
        symbols.push(kind);
      } else if (statement.tag === "fixity") {
        this.fixities.set(this.constant(statement.name.text), statement.fixity);
      } else if (statement.tag === "type" && statement.type) {
        const overloaded = (...names: string[]): TypeVariable => typeVariable(names.map((name) => this.kind(name)));
        const variables = new Map([
          ["N", overloaded("int", "real")],
          ["S", overloaded("int", "real", "string")],
        ]);
        const type = this.type(statement.type, variables);
        const constant = constantOf(symbols.length, statement.name.text, schemeOf(type));
        this.constants.set(constant.name, constant);
        symbols.push(constant);
      }
    }
  }
}

let made: Pervasives | undefined;

/** They never change, and are made when the first module is read. */
export function pervasives(): Pervasives {
  made ??= new Pervasives();
  return made;
}
