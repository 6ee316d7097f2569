/** The rows that are more than names and literals: a cell holds a term, or names a definition. */
import { type Constant, type Expr, pi, root, target } from "../../lf/expr.js";
import type { Cell } from "../../lf/runs.js";
import type { Signature } from "../../lf/signature.js";
import { explicitConstant } from "../../syntax/print.js";
import { type Domain, type Domains, isPlain, simpleDomains, TOKEN, termOf, unquote, VARIABLE } from "./cells.js";

/** What is wrong with a row, and in which cell if it is to be pointed at. */
export class RowError extends Error {
  constructor(
    message: string,
    readonly cell?: number,
  ) {
    super(message);
  }
}

type Step =
  | { readonly kind: "leaf"; readonly cell: Cell }
  | { readonly kind: "function"; readonly constant: Constant; readonly arity: number }
  | { readonly kind: "variable"; readonly number: number };

/** Such a row, as its symbols in prefix order. Its type is built only once its new constants are declared. */
export class TermRow {
  private readonly steps: Step[] = [];
  private variables: Map<string, Domain> | undefined;

  addLeaf(cell: Cell): void {
    this.steps.push({ kind: "leaf", cell });
  }

  /** Reads a first-order term in prefix form, with a stack of what must come next. `leafOf` reads a leaf's text. */
  addTerm(cell: string, domain: Domain, domains: Domains, leafOf: (text: string, domain: Domain) => Cell): void {
    const { steps } = this;
    const fault = (reason: string): RowError =>
      new RowError(`a cell in parentheses is a first-order term, but ${reason}; for plain text, start it with '`);
    const expected: (Domain | ")")[] = [domain];
    let opened = false;
    for (const [token] of cell.matchAll(TOKEN)) {
      if (token === "(" && !opened) {
        opened = true;
        continue;
      }
      const wanted = expected.pop();
      if (wanted === ")" && token === ")" && !opened) continue;
      if (wanted === undefined || wanted === ")" || token === ")" || token === "(") {
        throw fault("its arguments or parentheses do not add up");
      }
      if (opened) expected.push(")");
      const constant = explicitConstant(token, domains.signature);
      if (VARIABLE.test(token)) steps.push(this.variable(token, wanted));
      else if (wanted.literals) this.addLeaf(leafOf(/^".*"$/s.test(token) ? unquote(token) : token, wanted));
      else if (constant && opened && constant.type.tag === "pi") {
        const types = constant.definition ? undefined : simpleDomains(constant.type);
        if (!types) throw fault(`${token} is higher-order, dependent or defined`);
        if (!wanted.is(target(constant.type))) throw fault(`${token} does not make a ${wanted.name}`);
        steps.push({ kind: "function", constant, arity: types.length });
        expected.push(...types.reverse().map((type) => domains.of(type)));
      } else if (constant && wanted.is(constant.type)) {
        this.addLeaf(constant.id);
      } else if (/^".*"$/s.test(token) || (isPlain(token) && !constant)) {
        this.addLeaf(leafOf(unquote(token), wanted));
      } else throw fault(`${token} is not a ${wanted.name}`);
      opened = false;
    }
    if (expected.length > 0) throw fault("its arguments or parentheses do not add up");
  }

  private variable(name: string, domain: Domain): Step {
    this.variables ??= new Map();
    const known = this.variables.get(name) ?? domain;
    if (known !== domain) throw new RowError(`the variable ${name} is both a ${known.name} and a ${domain.name}`);
    return { kind: "variable", number: [...this.variables.set(name, domain).keys()].indexOf(name) };
  }

  /** The fact that it states of `family`, with a Π for each variable. */
  declaration(signature: Signature, family: Constant): { type: Expr; implicit: number } {
    const domains = [...(this.variables?.values() ?? [])];
    const built: Expr[] = [];
    for (const step of this.steps.toReversed()) {
      if (step.kind === "leaf")
        built.push(step.cell < 0 ? signature.termOf(step.cell) : termOf(signature.constant(step.cell)));
      else if (step.kind === "variable") built.push(root(domains.length - 1 - step.number));
      else built.push(root(step.constant, built.splice(-step.arity).reverse()));
    }
    const atom: Expr = root(family, built.reverse());
    const type = domains.reduceRight<Expr>((body, domain, at) => pi(`X${at + 1}`, domain.type, body), atom);
    return { type, implicit: domains.length };
  }
}
