import { type Constant, type Expr, familyOf, isFamily, lam, root, standIn, TYPE } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import type { Wording } from "../../search/wording.js";
import { Names, printExpr } from "../../syntax/print.js";
import { boundHint, freeHint } from "../../syntax/print-names.js";
import { bodyOf } from "../../terms/binders.js";
import { literalIn } from "../../terms/literals.js";
import { constantFor } from "../../terms/operators.js";
import { BOUND, CONSTANT, indexOf, kindOf, PARAMETER, type Sym, VARIABLE } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import { Vocabulary } from "./vocabulary.js";

/** A subterm that is to be written, at a type of which only the arrows and the family are right. */
interface Part {
  readonly term: Term | undefined;
  readonly type: Expr | undefined;
  readonly depth: number;
  /** What to call it if it is a variable with no name. */
  readonly hint?: string;
  /** Nothing, if it is left out. */
  build?: () => Expr;
}

const ELLIPSIS = standIn("…");

/** Search terms in the words of a signature and some goals, each cut to about `room` symbols, and a third of that in depth. */
export class SourceWording implements Wording {
  private readonly vocabulary: Vocabulary;

  constructor(
    private readonly signature: Signature,
    private readonly terms: Terms,
    goals: readonly Expr[],
    private readonly room: number,
  ) {
    this.vocabulary = new Vocabulary(signature, terms, goals);
  }

  binderOf(term: Term): string | undefined {
    return this.vocabulary.binderOf(term);
  }

  /** Breadth first, so that what is left out lies deepest. */
  text(term: Term, nameOf: (head: Sym) => string | undefined = () => undefined): string {
    const names = new Names(this.signature);
    const words = new Map<Sym, Constant>();
    const wordFor = (head: Sym, part: Part): Constant => {
      const known = words.get(head) ?? standIn(names.reserve(nameOf(head) ?? this.hintFor(head, part)));
      words.set(head, known);
      return known;
    };
    const parts: Part[] = [{ term, type: undefined, depth: 0 }];
    for (const [at, part] of parts.entries()) {
      if (part.term && ((at < this.room && part.depth < this.room / 3) || this.terms.arity(part.term) === 0)) {
        for (const inner of this.open(part, part.term, wordFor)) parts.push(inner);
      }
    }
    return printExpr(built(parts[0]), this.signature, { names });
  }

  /** Says how to build a part, and gives those of its own parts that show. */
  private open(part: Part, term: Term, wordFor: (head: Sym, part: Part) => Constant): Part[] {
    const { terms, signature, vocabulary } = this;
    const { type } = part;
    const depth = part.depth + 1;
    const head = terms.head(term);
    if (terms.isAbstraction(term) || (type?.tag === "pi" && kindOf(head) === CONSTANT)) {
      const body: Part = { term: bodyOf(terms, term), type: type?.tag === "pi" ? type.body : undefined, depth };
      part.build = () => lam(vocabulary.binderOf(term) ?? "", built(body));
      return [body];
    }
    const literal = literalIn(terms, term);
    if (literal !== undefined) {
      part.build = () => signature.literals.term(literal);
      return [];
    }
    const folded = kindOf(head) === CONSTANT ? vocabulary.fold(term) : undefined;
    const constant = folded?.definition ?? constantFor(signature, head);
    const written = constant ?? (kindOf(head) === BOUND ? indexOf(head) : wordFor(head, part));
    let rest = constant?.type;
    const args = (folded?.args ?? terms.args(term)).map((arg, at): Part => {
      const product = rest?.tag === "pi" ? rest : undefined;
      rest = product?.body;
      const isUnknown = arg !== undefined && kindOf(terms.head(arg)) === VARIABLE;
      return { term: arg, type: product?.domain, depth, hint: isUnknown ? this.usualName(constant, at) : undefined };
    });
    part.build = () => root(written, args.map(built));
    return args.slice(constant?.implicit);
  }

  private hintFor(head: Sym, { type, hint }: Part): string {
    if (kindOf(head) === PARAMETER) return `${boundHint(this.signature, "", type)}${indexOf(head) + 1}`;
    return kindOf(head) === VARIABLE ? freeHint(this.signature, hint ?? "", type ?? TYPE) : "x";
  }

  /** The name of a variable that a clause of `family` has for one of its arguments. */
  private usualName(family: Constant | undefined, place: number): string | undefined {
    for (const clause of family && isFamily(family) ? this.signature.rulesOf(family) : []) {
      const binders: string[] = [];
      let rest = clause.type;
      for (; rest.tag === "pi"; rest = rest.body) binders.push(rest.name);
      const arg = rest.tag === "root" && familyOf(rest) === family ? rest.args[place] : undefined;
      if (arg?.tag === "root" && typeof arg.head === "number") return binders[binders.length - 1 - arg.head];
    }
    return undefined;
  }
}

function built({ build }: Part): Expr {
  return build ? build() : root(ELLIPSIS);
}
