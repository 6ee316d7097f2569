/** Search terms have no types, but projection needs them. This finds them again, from the constants and from *roots*. */
import {
  arrow,
  arrowParts,
  constructed,
  resolved,
  type SimpleType,
  type TypeConstructor,
  TypeSolver,
  type TypeVariable,
  typeVariable,
} from "../../lf/simple-type.js";
import { bodyOf } from "../binders.js";
import { BOUND, CONSTANT, indexOf, kindOf, LITERAL, PARAMETER, type Sym, VARIABLE } from "../symbol.js";
import { LOOSE, PARAMETERS, type Term, type Terms, VARIABLES } from "../terms.js";

/** What a language knows of its constants and literals. */
export interface Typing {
  /** How many of the first arguments of a constant are types, written as terms. */
  typeArguments(constant: Sym): number;
  /** The type of a constant or a literal, once it has those arguments. Any variable in it is new. */
  typeOf(terms: Terms, head: Sym, types: readonly SimpleType[]): SimpleType;
  /** What the head of such a type stands for. */
  typeConstructor(head: Sym): TypeConstructor;
}

const MOST_STEPS = 50_000_000;

/** The types of the variables of some terms. What they leave open stays a type variable. */
export class Inference {
  readonly solver = new TypeSolver(MOST_STEPS);
  private readonly variables = new Map<Sym, SimpleType>();
  /** By the term that stands for each in a type that is written as a term. */
  readonly typeVariables = new Map<Term, SimpleType>();
  private readonly copies = new Map<TypeVariable, TypeVariable>();
  /** Those of closed terms, if they have no variable. */
  private readonly known = new Map<Term, SimpleType>();
  private parameters = new Map<Sym, SimpleType>();
  private readonly context: SimpleType[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly typing: Typing,
  ) {}

  /** The one type of some closed terms. A parameter is the same in all of them, but not from call to call. */
  common(sides: readonly Term[], type: SimpleType = typeVariable()): SimpleType {
    this.parameters = new Map();
    for (const side of sides) this.solver.unify(type, this.infer(side));
    return type;
  }

  ofVariable(head: Sym): SimpleType {
    return remembered(this.variables, head);
  }

  /** A type from elsewhere, as one that may be bound here. */
  own(type: SimpleType | Term): SimpleType {
    const { terms } = this;
    this.solver.step();
    if (typeof type === "number") {
      if (kindOf(terms.head(type)) !== CONSTANT) return remembered(this.typeVariables, type);
      const args = terms.args(type).map((arg) => this.own(arg));
      return constructed(this.typing.typeConstructor(terms.head(type)), args);
    }
    const known = resolved(type);
    if (known.tag === "unknown") return remembered(this.copies, known);
    const args = known.args.map((arg) => this.own(arg));
    return constructed(known.head, args);
  }

  private infer(term: Term): SimpleType {
    const { terms, solver, context } = this;
    solver.step();
    let type = this.known.get(term);
    if (type) return type;
    if (terms.isAbstraction(term)) {
      const domain = typeVariable();
      context.push(domain);
      type = arrow(domain, this.infer(bodyOf(terms, term)));
      context.pop();
      return type;
    }
    const head = terms.head(term);
    const args = terms.args(term);
    const types = args.splice(0, kindOf(head) === CONSTANT ? this.typing.typeArguments(head) : 0);
    type = this.ofHead(head, types);
    // Arguments that hold nothing of unknown type can only confirm what a head of known type says.
    const isSettled = !terms.has(term, VARIABLES | LOOSE | PARAMETERS) && isClosed(type);
    for (const arg of args) {
      const parts: readonly SimpleType[] = arrowParts(type) ?? [typeVariable(), typeVariable()];
      if (!arrowParts(type)) solver.unify(type, arrow(parts[0], parts[1]));
      if (!isSettled) solver.unify(parts[0], this.infer(arg));
      type = parts[1];
    }
    if (!terms.has(term, LOOSE | PARAMETERS) && isClosed(type)) this.known.set(term, type);
    return type;
  }

  private ofHead(head: Sym, types: readonly Term[]): SimpleType {
    switch (kindOf(head)) {
      case CONSTANT:
      case LITERAL:
        return this.typing.typeOf(
          this.terms,
          head,
          types.map((type) => this.own(type)),
        );
      case VARIABLE:
        return this.ofVariable(head);
      case BOUND:
        return this.context[this.context.length - 1 - indexOf(head)];
      case PARAMETER:
        return remembered(this.parameters, head);
      default:
        return remembered(this.variables, head);
    }
  }
}

function remembered<Key, Type extends SimpleType>(types: Map<Key, Type | TypeVariable>, key: Key): Type | TypeVariable {
  const type = types.get(key) ?? typeVariable();
  types.set(key, type);
  return type;
}

function isClosed(type: SimpleType): boolean {
  const known = resolved(type);
  return known.tag === "constructed" && known.args.every(isClosed);
}
