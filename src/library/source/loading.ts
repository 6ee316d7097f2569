import { mentionsEvident } from "../../datalog/claims.js";
import type { Item } from "../../elaborate/item.js";
import { ruleLookalikes } from "../../formats/csv/index.js";
import type { Includer } from "../../formats/tptp/parse.js";
import { KernelError } from "../../kernel/index.js";
import type { Constant, Position } from "../../lf/expr.js";
import { Allowances } from "../../syntax/allowances.js";
import { type Diagnostic, type Source, warning } from "../../syntax/source.js";
import { InputError, InternalError } from "../errors.js";
import type { SearchOptions } from "../options.js";
import type { Result } from "../results/result.js";
import { Pacer } from "../search/pacer.js";
import type { TheoryState } from "../theory-state.js";
import { Declaration } from "./declaration.js";
import { directiveOf, Query } from "./query.js";
import { solve } from "./solve.js";
import { type Conjecture, isTptp, translated } from "./tptp.js";

/** Past this many errors, the source is hardly Twelf at all. */
const MOST_ERRORS = 50;
/** Looking at the clock costs more than elaborating a small declaration. */
const ITEMS_PER_LOOK = 16;
/** Where nothing is done with each declaration. */
const FACTS_PER_ITEM = 256;

/** What loading meets, in order. After an error there are no more events of the kinds `query` and `solve`. */
export type LoadEvent =
  | { readonly kind: "declaration"; readonly declaration: Declaration }
  | { readonly kind: "query"; readonly query: Query }
  | { readonly kind: "solve"; readonly query: Query; readonly result: Result }
  | { readonly kind: "skipped"; readonly directive: string; readonly position: Position }
  | { readonly kind: "diagnostic"; readonly diagnostic: Diagnostic };

/** The options of a search apply to `%solve`. */
export interface LoadOptions extends SearchOptions {
  /** Loading waits for it, so a query that is run in here sees only what was declared before it. */
  readonly onEvent?: (event: LoadEvent) => void | Promise<void>;
  /** `false` leaves out the events of the kind `declaration`, which slow the loading of large data. */
  readonly declarationEvents?: boolean;
  /**
   * Called before each `%query`, `%querytabled` and `%solve` is reconstructed: the last moment to add its facts.
   * Give it only if there are some, since the error for an undeclared name then speaks of tables.
   */
  readonly beforeQuery?: () => void;
  /** Has the kernel check each reconstructed declaration again. */
  readonly recheck?: boolean;
  /** Finds the files that a TPTP problem or a λProlog module needs. Without it, that is an error. */
  readonly includer?: Includer;
}

export interface Loaded {
  /** The `%query` and `%querytabled` directives, which loading does not run. */
  readonly queries: readonly Query[];
  /** They include each `%solve` that defined nothing. */
  readonly warnings: readonly Diagnostic[];
}

/** The loading of one source. */
export class Loading {
  private readonly queries: Query[] = [];
  private readonly warnings: Diagnostic[] = [];
  private readonly errors: Diagnostic[] = [];
  private readonly allowances: Allowances;
  /** What the queries stand for, if the source is a TPTP problem. */
  private conjectures: readonly Conjecture[] = [];

  constructor(
    private readonly theory: TheoryState,
    private readonly source: Source,
    private readonly options: LoadOptions,
  ) {
    this.allowances = new Allowances(source);
  }

  async run(): Promise<Loaded> {
    const { source, queries, warnings, errors } = this;
    const { signal, beforeQuery } = this.options;
    const pacer = new Pacer();
    let items = 0;
    signal?.throwIfAborted();
    for (const item of this.theory.elaborator.load(
      isTptp(source) ? await this.translate(source) : source,
      beforeQuery,
      this.announces || this.options.recheck ? 1 : FACTS_PER_ITEM,
    )) {
      const pending = this.take(item);
      if (pending) await pending;
      if (++items % ITEMS_PER_LOOK === 0 && pacer.due) await pacer.pause();
      signal?.throwIfAborted();
      if (errors.length < MOST_ERRORS) continue;
      await this.diagnose({ ...errors[errors.length - 1], excerpt: undefined, message: "too many errors; giving up" });
      break;
    }
    if (errors.length > 0) throw new InputError(errors);
    return { queries, warnings };
  }

  private get announces(): boolean {
    return this.options.onEvent !== undefined && this.options.declarationEvents !== false;
  }

  private async translate(problem: Source): Promise<Source> {
    const result = translated(problem, this.options.includer);
    if ("severity" in result) {
      await this.diagnose(result);
      throw new InputError([result]);
    }
    this.conjectures = result.conjectures;
    this.theory.problems.push(result.problem);
    return result.source;
  }

  private take(item: Item): void | Promise<void> {
    const { onEvent } = this.options;
    if (item.kind === "declaration") {
      return this.after(ruleLookalikes(item.constant, this.theory.signature), () => this.declared(item.constant));
    }
    if (item.kind === "diagnostic") return this.diagnose(item.diagnostic);
    if (item.kind === "skipped")
      return this.allowances.cover(warning("skipped", item.position, "")) ? undefined : onEvent?.(item);
    // A signature with a clause missing would give wrong verdicts.
    if (this.errors.length > 0) return;
    const query = new Query(
      this.theory.signature,
      item.question,
      this.conjectures[this.queries.length] ?? directiveOf(item),
    );
    return this.after(query.warnings, () => this.ask(query, item));
  }

  /** Reports `warnings` and goes on. With none it makes no promise, which would slow the loading of large data. */
  private after(warnings: readonly Diagnostic[], next: () => void | Promise<void>): void | Promise<void> {
    if (warnings.length === 0) return next();
    return Promise.resolve(this.diagnose(warnings[0])).then(() => this.after(warnings.slice(1), next));
  }

  private ask(query: Query, item: Item): void | Promise<void> {
    if (item.kind === "solve") return this.solve(query, item);
    this.queries.push(query);
    return this.options.onEvent?.({ kind: "query", query });
  }

  private diagnose(diagnostic: Diagnostic): void | Promise<void> {
    if (this.allowances.cover(diagnostic)) return;
    (diagnostic.severity === "error" ? this.errors : this.warnings).push(diagnostic);
    return this.options.onEvent?.({ kind: "diagnostic", diagnostic });
  }

  private declared(constant: Constant): void | Promise<void> {
    const { kernel, signature } = this.theory;
    // Reconstruction takes `evident` on trust.
    const isTrusted = signature.primitives.has("evident") && mentionsEvident(constant);
    try {
      if (this.options.recheck || isTrusted) kernel.checkDeclaration(constant);
    } catch (error) {
      if (!(error instanceof KernelError)) throw error;
      if (isTrusted && constant.position) {
        const message = `${constant.name} takes for evident what is not a built-in premise that holds`;
        return this.diagnose({ severity: "error", ...constant.position, message });
      }
      throw new InternalError(`the kernel rejects ${constant.name} as reconstructed: ${error.message}`, {
        cause: error,
      });
    }
    if (!this.announces) return;
    return this.options.onEvent?.({ kind: "declaration", declaration: new Declaration(constant, signature) });
  }

  private async solve(query: Query, item: Extract<Item, { kind: "solve" }>): Promise<void> {
    const { result, define } = await solve(this.theory, item, query, this.options);
    await this.options.onEvent?.({ kind: "solve", query, result });
    const defined = define();
    if (typeof defined === "string") this.warnings.push(warning("unsolved", query.position, defined));
    else for (const constant of defined) await this.declared(constant);
  }
}
