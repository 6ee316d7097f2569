import type { Sym } from "../terms/symbol.js";
import type { Term } from "../terms/terms.js";

/** Writes search terms for a user: with definitions folded, binders named as in the source, and no implicit arguments. */
export interface Wording {
  /** `nameOf` names variables, parameters and local constants; those that it does not get names by their types. */
  text(term: Term, nameOf?: (head: Sym) => string | undefined): string;
  /** What the source calls the variable of a function. */
  binderOf(term: Term): string | undefined;
}
