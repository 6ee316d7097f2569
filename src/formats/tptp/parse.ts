import type { Position } from "../../lf/expr.js";
import { Locator, SourceError } from "../../syntax/location.js";
import type { Diagnostic, Source } from "../../syntax/source.js";
import { suggestion } from "../../syntax/spelling.js";
import { type Formula, Formulas } from "./formula.js";
import { type Token, Tokens } from "./tokens.js";

export interface Statement {
  readonly name: string;
  readonly formula: Formula;
  readonly position: Position;
}

/** A propositional problem: whether each conjecture follows from the axioms. */
export interface Problem {
  readonly formulas: Formulas;
  readonly axioms: readonly Statement[];
  /** If the file has none, this is `$false`, and the question is whether the axioms are inconsistent. */
  readonly conjectures: readonly Statement[];
  readonly hasConjecture: boolean;
}

const AXIOM_ROLES = [
  "axiom",
  "hypothesis",
  "definition",
  "assumption",
  "lemma",
  "theorem",
  "corollary",
  "negated_conjecture",
  "plain",
];
const OTHER_ROLES = [
  "type",
  "interpretation",
  "logic",
  "question",
  "fi_domain",
  "fi_functors",
  "fi_predicates",
  "unknown",
];
const OTHER_LANGUAGES = ["cnf", "tff", "thf", "tcf", "tpi"];
const PROPOSITIONAL = "only propositional problems are";

const CONNECTIVES = new Map<string, (make: Formulas, left: Formula, right: Formula) => Formula>([
  ["&", (make, a, b) => make.binary("and", a, b)],
  ["|", (make, a, b) => make.binary("or", a, b)],
  ["=>", (make, a, b) => make.binary("implies", a, b)],
  ["<=", (make, a, b) => make.binary("implies", b, a)],
  ["<=>", (make, a, b) => make.binary("iff", a, b)],
  ["<~>", (make, a, b) => make.not(make.binary("iff", a, b))],
  ["~|", (make, a, b) => make.not(make.binary("or", a, b))],
  ["~&", (make, a, b) => make.not(make.binary("and", a, b))],
]);

/** Reads the propositional part of TPTP's `fof`, up to the first error. */
export function parseProblem(source: Source): Problem | Diagnostic {
  const locator = new Locator(source);
  try {
    return new Parser(new Tokens(source.text), locator).problem();
  } catch (error) {
    if (error instanceof SourceError) return locator.error(error.span, error.message);
    throw error;
  }
}

/** What has been read since an open parenthesis: `left connective ~ … ~`. */
interface Group {
  left?: Formula;
  connective?: string;
  negations: number;
}

class Parser {
  private readonly formulas = new Formulas();

  constructor(
    private readonly tokens: Tokens,
    private readonly locator: Locator,
  ) {}

  problem(): Problem {
    const { tokens, formulas } = this;
    const axioms: Statement[] = [];
    const conjectures: Statement[] = [];
    do {
      const position = this.locator.position(tokens.current.start);
      this.language();
      tokens.expect("(");
      const name = tokens.name();
      tokens.expect(",");
      const statements = this.role() === "conjecture" ? conjectures : axioms;
      // A sub-role, as in `axiom-local`, does not bear on a propositional problem.
      if (tokens.accept("-")) this.skipGeneralTerm();
      tokens.expect(",");
      statements.push({ name, formula: this.formula(), position });
      while (tokens.accept(",")) this.skipGeneralTerm();
      tokens.expect(")");
      tokens.expect(".");
    } while (tokens.current.kind !== "end");
    const hasConjecture = conjectures.length > 0;
    if (!hasConjecture) conjectures.push({ ...axioms[0], name: "$false", formula: formulas.truth(false) });
    return { formulas, axioms, conjectures, hasConjecture };
  }

  private language(): void {
    const { current } = this.tokens;
    if (current.text === "include") {
      throw new SourceError(current, "include is not supported; put the included formulas in this file");
    }
    if (OTHER_LANGUAGES.includes(current.text)) {
      throw new SourceError(current, `the language ${current.text} is not supported; only propositional fof is`);
    }
    if (current.kind !== "word" || current.text !== "fof") throw this.tokens.unexpected("fof(name, role, formula).");
    this.tokens.take();
  }

  private role(): string {
    if (this.tokens.current.kind !== "word") throw this.tokens.unexpected("a role, such as axiom or conjecture");
    const token = this.tokens.take();
    const roles = ["conjecture", ...AXIOM_ROLES];
    if (roles.includes(token.text)) return token.text;
    if (OTHER_ROLES.includes(token.text)) {
      throw new SourceError(token, `the role ${token.text} is not supported; use axiom or conjecture`);
    }
    throw new SourceError(token, `no role is named ${this.tokens.spelling(token)}${suggestion(token.text, roles)}`);
  }

  /** Keeps its own stack, so that nesting is unlimited. */
  private formula(): Formula {
    const { tokens } = this;
    const groups: Group[] = [{ negations: 0 }];
    for (;;) {
      if (tokens.accept("~")) groups[groups.length - 1].negations++;
      else if (tokens.accept("(")) groups.push({ negations: 0 });
      else {
        for (let operand = this.atom(); ; tokens.expect(")")) {
          const group = groups[groups.length - 1];
          operand = this.extend(group, operand);
          if (this.connective(group)) break;
          groups.pop();
          if (groups.length === 0) return operand;
        }
      }
    }
  }

  private extend(group: Group, operand: Formula): Formula {
    let right = operand;
    for (; group.negations > 0; group.negations--) right = this.formulas.not(right);
    const combine = CONNECTIVES.get(group.connective ?? "");
    group.left = combine && group.left ? combine(this.formulas, group.left, right) : right;
    return group.left;
  }

  /** Takes a connective, if one is next. TPTP has no precedences: only `&` and `|` chain, each with itself. */
  private connective(group: Group): boolean {
    const { current } = this.tokens;
    if (current.kind !== "symbol" || !CONNECTIVES.has(current.text)) return false;
    const chains = group.connective === current.text && (current.text === "&" || current.text === "|");
    if (group.connective && !chains) {
      throw new SourceError(current, `${current.text} after ${group.connective} is ambiguous in TPTP; add parentheses`);
    }
    group.connective = this.tokens.take().text;
    return true;
  }

  private atom(): Formula {
    const { tokens, formulas } = this;
    const token = tokens.current;
    if (tokens.is("!") || tokens.is("?")) {
      throw refusal(token, `the ${token.text === "!" ? "universal" : "existential"} quantifier ${token.text}`);
    }
    if (token.kind === "symbol" || token.kind === "end") throw tokens.unexpected("a formula");
    tokens.take();
    if (tokens.is("=") || tokens.is("!=")) throw refusal(tokens.current, `equality (${tokens.current.text})`);
    if (tokens.is("(")) throw refusal(token, `applying ${tokens.spelling(token)} to arguments`);
    if (token.kind === "word") return formulas.atom(token.text);
    if (token.kind === "defined" && /^\$(true|false)$/.test(token.text)) return formulas.truth(token.text === "$true");
    throw refusal(token, `the ${token.kind === "defined" ? "defined word" : token.kind} ${tokens.spelling(token)}`);
  }

  /** A sub-role or an annotation, up to the statement's next comma or its closing parenthesis. */
  private skipGeneralTerm(): void {
    const { tokens } = this;
    const closers: string[] = [];
    while (closers.length > 0 || !(tokens.is(")") || tokens.is(","))) {
      const closer = closers.at(-1) ?? ")";
      if (tokens.accept("(")) closers.push(")");
      else if (tokens.accept("[")) closers.push("]");
      else if (tokens.accept(closer)) closers.pop();
      else if (tokens.current.kind === "end" || [")", "]", "."].some((one) => tokens.is(one))) tokens.expect(closer);
      else tokens.take();
    }
  }
}

function refusal(token: Token, what: string): SourceError {
  return new SourceError(token, `${what} is not supported; ${PROPOSITIONAL}`);
}
