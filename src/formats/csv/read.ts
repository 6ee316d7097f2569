import { type Constant, type Expr, isFamily, type Position, pi, type Root, root, target } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { explicitConstant, printDeclaration } from "../../syntax/print.js";
import { type Diagnostic, type Source, warning } from "../../syntax/source.js";
import { normalise } from "../decode.js";
import { type Domain, Domains, isPlain, quote, simpleDomains, TOKEN, termOf, unquote, VARIABLE } from "./cells.js";
import { detect } from "./dialect.js";
import { checkFresh, RowWatch, type Warn } from "./doubts.js";
import { unguard } from "./guard.js";
import { type Dialect, type Row, readRows } from "./rows.js";
import { ruleLookalikes } from "./variables.js";

export interface FactOptions {
  /** Whether the first row names the columns. */
  readonly header?: boolean;
  /** The character between cells. By default it is found from the text. */
  readonly separator?: string;
  /** Whether cells may stand in double quotes. By default they may, unless a TSV file reads only without. */
  readonly quoting?: Dialect["quoting"];
}

const MAX_ERRORS = 10;

/** What a cell's text names. Its `term` is missing until a new constant has been declared for it. */
interface Atom {
  readonly kind: "atom";
  readonly text: string;
  readonly domain: Domain;
  readonly line: number;
  term?: Expr;
}

/** A row is planned as its symbols in prefix order, so that nothing is declared before all rows are known good. */
type Step =
  | Atom
  | { readonly kind: "function"; readonly constant: Constant; readonly arity: number }
  | { readonly kind: "variable"; readonly number: number };

interface Fact {
  readonly line: number;
  readonly steps: readonly Step[];
  readonly variables: ReadonlyMap<string, Domain> | undefined;
}

class RowError extends Error {}

/**
 * Declares each row of a CSV or TSV table as a fact of `family`, and each new cell as a constant of its column's
 * type. If any diagnostic is an error, nothing has been declared.
 */
export function addFacts(
  signature: Signature,
  family: Constant,
  source: Source,
  options: FactOptions = {},
): Diagnostic[] {
  const table = tableFor(signature, family, source.file);
  if (!(table instanceof Table)) return [table];
  if (table.plan(normalise(source.text), options)) table.declare();
  return table.diagnostics;
}

/** The same for rows that a program holds. Each cell is a name exactly as it stands, and a line is a row's number. */
export function addRows(
  signature: Signature,
  family: Constant,
  rows: Iterable<readonly string[]>,
  file = "<rows>",
): Diagnostic[] {
  const table = tableFor(signature, family, file);
  if (!(table instanceof Table)) return [table];
  if (table.planNames(rows)) table.declare();
  return table.diagnostics;
}

function tableFor(signature: Signature, family: Constant, file: string): Table | Diagnostic {
  const types = isFamily(family) ? simpleDomains(family.type) : undefined;
  if (types) return new Table(signature, family, types, file);
  const message =
    `a table cannot fill ${family.name} : ${printDeclaration(family, signature)}; ` +
    "it takes a type family whose indices are neither functions nor dependent on one another";
  return { severity: "error", file, line: 1, column: 1, message };
}

class Table {
  readonly diagnostics: Diagnostic[] = [];
  private readonly domains: Domains;
  private readonly columns: readonly Domain[];
  private readonly atoms = new Map<Domain, Map<string, Atom>>();
  private readonly fresh: Atom[] = [];
  private readonly facts: Fact[] = [];
  private variables: Map<string, Domain> | undefined;

  constructor(
    private readonly signature: Signature,
    private readonly family: Constant,
    types: readonly Expr[],
    private readonly file: string,
  ) {
    this.domains = new Domains(signature);
    this.columns = types.map((type) => this.domains.of(type));
  }

  /** Reads the rows, and says whether all are good. */
  plan(whole: string, options: FactOptions): boolean {
    const { file, family, columns } = this;
    const { header = false } = options;
    const { dialect, text, doubts } = detect({ file, text: whole }, columns.length, options);
    const watch = new RowWatch(family, columns, header);
    let first = true;
    readRows(text, dialect, columns.length, (row) => {
      try {
        this.checkShape(row, first);
        if (!(first && header)) this.facts.push(this.fact(row));
        else if (row.cells.at(-1) === "") throw new RowError("the header has no name for the last column");
        watch.see(row);
      } catch (error) {
        if (!(error instanceof RowError)) throw error;
        const isTitle = first && columns.length > 1 && row.cells.filter(Boolean).length === 1 && !row.fault;
        this.refuse(row.line, error.message + (isTitle ? "; if this row is a title, remove it" : ""));
      }
      first = false;
      return this.diagnostics.length < MAX_ERRORS;
    });
    if (this.diagnostics.length > 0) return false;
    this.diagnostics.push(...doubts);
    watch.conclude(this.warn);
    return true;
  }

  planNames(rows: Iterable<readonly string[]>): boolean {
    for (const cells of rows) {
      const line = this.facts.length + 1;
      if (cells.length !== this.columns.length) {
        this.refuse(line, this.misfit(cells));
        return false;
      }
      this.facts.push({
        line,
        steps: cells.map((cell, at) => this.atom(cell, this.columns[at], line)),
        variables: undefined,
      });
    }
    return true;
  }

  private misfit(cells: readonly string[]): string {
    const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
    return `${this.family.name} has ${count(this.columns.length, "column")}, but this row has ${count(cells.length, "cell")}`;
  }

  private checkShape({ cells, fault }: Row, first: boolean): void {
    if (fault) throw new RowError(`${fault}, or give --quoting none if the file has no quoting`);
    const { length } = this.columns;
    if (cells.length === length || (length === 0 && cells.join() === "()")) return;
    const remedy = cells.length > length ? "; put a cell that holds a separator in quotes" : "";
    throw new RowError(
      this.misfit(cells) + remedy + (first || length === 1 ? "; --separator names the separator" : ""),
    );
  }

  private fact({ line, cells, quoted }: Row): Fact {
    this.variables = undefined;
    const steps: Step[] = [];
    for (const [at, domain] of this.columns.entries()) {
      const cell = cells[at];
      if (cell === "" && !quoted[at]) {
        throw new RowError(
          `cell ${at + 1} is empty, but must name a constant of type ${domain.name}; the empty text is ""`,
        );
      }
      if (domain.holdsTerm(cell)) this.term(cell, domain, line, steps);
      else steps.push(this.atom(unguard(cell), domain, line));
    }
    return { line, steps: steps.slice(), variables: this.variables };
  }

  private atom(text: string, domain: Domain, line: number): Atom {
    const known = this.atoms.get(domain) ?? new Map<string, Atom>();
    let atom = known.get(text);
    if (!atom) {
      const constant = domain.find(text);
      atom = { kind: "atom", text, domain, line, term: constant && termOf(constant) };
      if (!constant) this.fresh.push(atom);
      this.atoms.set(domain, known.set(text, atom));
    }
    return atom;
  }

  /** Reads a first-order term in prefix form, with a stack of what must come next. */
  private term(cell: string, domain: Domain, line: number, steps: Step[]): void {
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
      const constant = explicitConstant(token, this.signature);
      if (VARIABLE.test(token)) steps.push(this.variable(token, wanted));
      else if (constant && opened && constant.type.tag === "pi") {
        const types = constant.definition ? undefined : simpleDomains(constant.type);
        if (!types) throw fault(`${token} is higher-order, dependent or defined`);
        if (!wanted.is(target(constant.type))) throw fault(`${token} does not make a ${wanted.name}`);
        steps.push({ kind: "function", constant, arity: types.length });
        expected.push(...types.reverse().map((type) => this.domains.of(type)));
      } else if (constant && wanted.is(constant.type)) {
        steps.push({ kind: "atom", text: token, domain: wanted, line, term: termOf(constant) });
      } else if (/^".*"$/s.test(token) || (isPlain(token) && !constant)) {
        steps.push(this.atom(unquote(token), wanted, line));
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

  /** Declares the new constants, and then the facts, as `edge/1`, `edge/2` and so on. */
  declare(): void {
    const { signature, family } = this;
    const since = signature.size;
    for (const [domain, atoms] of this.atoms) {
      const fresh = [...atoms.values()].filter(({ term }) => !term);
      if (fresh.length > 0) checkFresh(domain, fresh, this.warn);
    }
    let warned = false;
    for (const atom of this.fresh) {
      const { text, domain, line } = atom;
      const usual = isPlain(text) ? text : quote(text);
      const other = signature.lookup(usual);
      const name = other ? quote(text) : usual;
      if (other && !warned) {
        warned = true;
        const taken = `${usual} : ${printDeclaration(other, signature)} is declared already`;
        this.warn("name-taken", line, `${taken}, so this ${domain.name} is a new constant, written ${name}`);
      }
      atom.term = root(signature.declare({ name, type: domain.type, implicit: 0, position: this.at(line) }));
    }

    if (this.fresh.some(({ text }) => /^[A-Z]\S+$/.test(text))) {
      for (let id = 0; id < since; id++) {
        if (!signature.facts.has(id))
          this.diagnostics.push(...ruleLookalikes(signature.constant(id), signature, since));
      }
    }

    const stem = family.name[0] === '"' ? "row" : family.name;
    let number = signature.clausesOf(family).length;
    for (const { line, steps, variables } of this.facts) {
      const domains = variables ? [...variables.values()] : [];
      const type = domains.reduceRight<Expr>(
        (body, domain, at) => pi(`X${at + 1}`, domain.type, body),
        build(family, steps, domains.length),
      );
      let name: string;
      do name = `${stem}/${++number}`;
      while (signature.lookup(name));
      signature.declare({ name, type, implicit: domains.length, position: this.at(line) });
    }
  }

  private at(line: number): Position {
    return { file: this.file, line, column: 1 };
  }

  private readonly warn: Warn = (code, line, message) => {
    this.diagnostics.push(warning(code, this.at(line), message));
  };

  private refuse(line: number, message: string): void {
    this.diagnostics.push({ severity: "error", ...this.at(line), message });
  }
}

function build(family: Constant, steps: readonly Step[], variables: number): Root {
  const built: Expr[] = [];
  for (let at = steps.length - 1; at >= 0; at--) {
    const step = steps[at];
    if (step.kind === "atom") built.push(step.term as Expr);
    else if (step.kind === "variable") built.push(root(variables - 1 - step.number));
    else built.push(root(step.constant, built.splice(-step.arity).reverse()));
  }
  return root(family, built.toReversed());
}
