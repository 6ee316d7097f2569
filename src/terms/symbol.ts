/** The head of a search term: a kind in the low three bits, and an index above them. */
export type Sym = number & { readonly brand: "Sym" };

/** A constant of the signature, by its id. */
export const CONSTANT = 0;
/** A variable that unification may instantiate. Its values are closed: they have no loose indices. */
export const VARIABLE = 1;
/** A de Bruijn index. */
export const BOUND = 2;
/** An eigenvariable. Unification treats it as a constant that only some variables may mention. */
export const PARAMETER = 3;
/** Abstraction. */
const LAMBDA = 4;
/** A constant that an engine made up: a label, a relation, a frozen variable. */
export const LOCAL = 5;
/** A hole in a node of a substitution tree. */
export const SLOT = 6;
/** A number, a string or another literal, by its code. See literals.ts. */
export const LITERAL = 7;

export type Kind = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;

export function sym(kind: Kind, index: number): Sym {
  return ((index << 3) | kind) as Sym;
}

export function kindOf(symbol: Sym): Kind {
  return (symbol & 7) as Kind;
}

export function indexOf(symbol: Sym): number {
  return symbol >> 3;
}

/** The head of an abstraction, whose one argument is the body. */
export const LAM = sym(LAMBDA, 0);
/** The heads of an abstraction in the form of closures.ts, and of its code, which binds all the indices in its body. */
export const CLOSURE = sym(LAMBDA, 1);
export const CODE = sym(LAMBDA, 2);
/** The head of a set of terms, whose arguments are distinct and in increasing order of handle. */
export const SET = sym(LOCAL, 0);
/** The head of a postponed equation between its two arguments. */
export const EQUATION = sym(LOCAL, 1);
/** The head of a sequence of terms. */
export const TUPLE = sym(LOCAL, 2);
/** The head of the answers to a search's goal. */
export const GOAL = sym(LOCAL, 3);
/** The right side of a condition. See operators.ts. */
export const HOLDS = sym(LOCAL, 4);
/** The proof of a built-in premise. Its type says what that is in LF. */
export const EVIDENT = sym(LOCAL, 5);
/** The heads of goals that wrap a built-in premise. See src/backward/placement.ts. */
export const EARLY = sym(LOCAL, 6);
export const SILENT = sym(LOCAL, 7);
/** The operators and relations of operators.ts come next. */
export const FIRST_OPERATOR = 8;
export const FIRST_FRESH_LOCAL = 24;
