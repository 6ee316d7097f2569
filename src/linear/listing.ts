import type { Get } from "../backward/code.js";
import { indented, instruction } from "../backward/listing.js";
import { type Constant, isFamily } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { substitute } from "../terms/binders.js";
import { constantSym } from "../terms/erase.js";
import { showTerm } from "../terms/show.js";
import type { Sym } from "../terms/symbol.js";
import { type Term, Terms } from "../terms/terms.js";
import type { Branch, Premise, Rule } from "./code.js";
import { Compiler } from "./compile.js";

interface Compiled {
  readonly terms: Terms;
  readonly signature: Signature;
  readonly hypotheses: ReadonlyMap<Sym, readonly Rule[]>;
}

/** Puts printable constants for the variables of a rule. */
type Local = (term: Term) => Term;

const NOTATIONS = {
  paper: { top: "⊤", linear: "⊸", unrestricted: "⊃", all: (name: string) => `∀${name}. ` },
  source: { top: "<T>", linear: "-o", unrestricted: "->", all: (name: string) => `{${name}} ` },
} as const;

/** Prints compiled rules: in the notation of Cervesato's paper, in that of the source, or as instructions. */
export class Listing {
  private readonly names = new Map<Sym, string>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly compiled: Compiled,
    private readonly notation: keyof typeof NOTATIONS,
  ) {}

  term(term: Term): string {
    return showTerm(this.compiled.terms, this.compiled.signature, term, (head) => this.names.get(head));
  }

  /** An atom or a label. */
  hypothesis(formula: Term): string {
    const { terms, hypotheses } = this.compiled;
    const rules = hypotheses.get(terms.head(formula));
    return rules ? `(${this.clause(rules, terms.args(formula))})` : this.term(formula);
  }

  /** A premise of `rule`, outside it. */
  goal(premise: Premise, rule: Rule): string {
    return this.within(rule, [], (local) => this.branches(premise, local));
  }

  clause(rules: readonly Rule[], captured: readonly Term[] = []): string {
    const isPaper = this.notation === "paper";
    const texts = rules.map((rule) =>
      this.within(rule, captured, (local, own) => {
        const head = this.term(local(rule.head));
        const goals = rule.premises.map((premise) => {
          const text = this.branches(premise, local);
          const isBare =
            premise.branches.length === 0 ||
            (premise.branches.length === 1 && premise.branches[0].binders.length === 0);
          const goal = isBare ? text : `(${text})`;
          return isPaper ? ` ⊗ ${premise.isLinear ? "" : "!"}${goal}` : ` ${premise.isLinear ? "o-" : "<-"} ${goal}`;
        });
        if (!isPaper) return own.map(NOTATIONS.source.all).join("") + head + goals.join("");
        return `${own.length > 0 ? `∃${own.join(" ")}. ` : ""}${head} ≐ α${goals.join("")}`;
      }),
    );
    const whole =
      texts.length === 1
        ? texts[0]
        : texts
            .map((text, at) =>
              isPaper || rules[at].spine.some((step) => typeof step !== "string") ? `(${text})` : text,
            )
            .join(isPaper ? " ⊕ " : " & ");
    return isPaper ? `Λα. ${whole || "0"}` : whole || "<T>";
  }

  private branches({ branches }: Premise, local: Local): string {
    const notation = NOTATIONS[this.notation];
    const texts = branches.map(({ binders, atom }) => {
      const prefixes = binders.map(({ hypothesis, isLinear, cell }) =>
        cell >= 0
          ? notation.all(this.term(local(this.compiled.terms.variable(cell))))
          : `${this.hypothesis(local(hypothesis))} ${isLinear ? notation.linear : notation.unrestricted} `,
      );
      const text = prefixes.join("") + this.term(local(atom));
      return binders.length > 0 && branches.length > 1 ? `(${text})` : text;
    });
    return texts.join(" & ") || notation.top;
  }

  code(rules: readonly Rule[], captured: readonly Term[] = []): string[] {
    const codes = rules.map((rule) =>
      this.within(rule, captured, (local, own) => {
        const equation = ({ op, position, term, parts }: Get, parent: string): string[] => {
          const place = `${parent}${position + 1}`;
          const line = instruction(`get_${op}`, `${place}, ${this.term(local(term))}`);
          return [line, ...indented(parts.flatMap((part) => equation(part, `${place}.`)))];
        };
        return [
          ...(own.length > 0 ? [instruction("allocate", own.join(" "))] : []),
          ...(rule.equations.length > 0
            ? rule.equations.flatMap((get) => equation(get, "A"))
            : [instruction("get_fact", this.term(rule.head))]),
          ...rule.premises.flatMap((premise) => this.premiseCode(premise, local)),
          "proceed",
        ];
      }),
    );
    if (codes.length < 2) return codes[0] ?? ["fail"];
    const { terms } = this.compiled;
    return codes.flatMap((code, at) => [
      instruction(at === 0 ? "either" : "or", this.term(terms.app(terms.head(rules[at].head), []))),
      ...indented(code),
    ]);
  }

  private premiseCode({ isLinear, branches }: Premise, local: Local): string[] {
    const codes = branches.map((branch) => this.branchCode(branch, local));
    const code =
      codes.length < 2
        ? (codes[0] ?? ["absorb"])
        : codes.flatMap((one, at) => [at === 0 ? "share" : "with", ...indented(one)]);
    return isLinear ? code : ["hide", ...indented(code)];
  }

  private branchCode({ binders, atom }: Branch, local: Local): string[] {
    const { terms, hypotheses } = this.compiled;
    const call = instruction("call", this.term(local(atom)));
    const made = binders.flatMap(({ hypothesis, isLinear, cell }) => {
      if (cell >= 0) return [instruction("parameter", this.term(local(terms.variable(cell))))];
      const name = isLinear ? "produce" : "assume";
      const rules = hypotheses.get(terms.head(hypothesis));
      if (!rules) return [instruction(name, this.term(local(hypothesis)))];
      const family = rules.length === 1 ? this.term(terms.app(terms.head(rules[0].head), [])) : "";
      return [instruction(name, `${family}:`), ...indented(this.code(rules, terms.args(local(hypothesis))))];
    });
    return made.length > 0 ? ["scope", ...indented([...made, call])] : [call];
  }

  /** Names the variables of a rule while `print` runs, and tells it the names of those that the rule quantifies. */
  private within<T>(rule: Rule, captured: readonly Term[], print: (local: Local, own: string[]) => T): T {
    const { terms, signature } = this.compiled;
    const names: string[] = [];
    const cells = rule.names.map((hint, cell) => {
      if (cell < captured.length) return captured[cell];
      let name = hint || "X";
      for (let i = 1; this.taken.has(name) || signature.lookup(name); i++) name = `${hint || "X"}${i}`;
      const head = terms.freshLocal();
      this.names.set(head, name);
      this.taken.add(name);
      names.push(name);
      return terms.app(head, []);
    });
    const local: Local = (term) => substitute(terms, term, (cell) => cells[cell]);
    const result = print(
      local,
      rule.spine.flatMap((step) => (typeof step === "number" ? [this.term(local(step))] : [])),
    );
    for (const name of names) this.taken.delete(name);
    return result;
  }
}

/** The compiled clauses of one family, or of all. Of a clause for several families, each shows its own rules. */
export function showLinearClauses(stage: "clauses" | "code", signature: Signature, family?: Constant): string {
  const terms = new Terms();
  const compiler = new Compiler(terms, []);
  const listing = new Listing({ terms, signature, hypotheses: compiler.hypotheses }, "paper");
  const families = family
    ? [family]
    : signature.constants.filter((constant) => isFamily(constant) && !constant.primitive);
  const sections = families.map((one) => {
    const lines = signature.clausesOf(one).flatMap((clause) => {
      const rules = compiler.clause(clause).filter(({ head }) => terms.head(head) === constantSym(one));
      return stage === "code"
        ? [`${clause.name}:`, ...indented(listing.code(rules))]
        : `${clause.name} : ${listing.clause(rules)}`;
    });
    return [`% ${one.name}${lines.length === 0 ? " has no clauses" : ""}`, ...lines].join("\n");
  });
  return sections.join("\n\n");
}
