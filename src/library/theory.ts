import { Compiler } from "../../rules/compiler.js";
import { Elaborator } from "../elaborate/index.js";
import { addFacts, addRows, type FactOptions } from "../formats/csv/index.js";
import type { LongText } from "../formats/decode.js";
import type { Problem } from "../formats/tptp/parse.js";
import { Kernel } from "../kernel/index.js";
import { isModule, type Module } from "../lambda-prolog/index.js";
import { Signature } from "../lf/signature.js";
import { analyzeSearch } from "../saturate/analysis.js";
import type { Diagnostic, Source } from "../syntax/source.js";
import { InputError, UsageError, withinLimits } from "./errors.js";
import { Backing, type Certified } from "./evidence/backing.js";
import { type Verification, Verifier } from "./evidence/verification.js";
import type { ProgramOptions, SearchOptions } from "./options.js";
import { type CompareOptions, type Comparison, compare } from "./peers/compare.js";
import { type ExportedFile, type ExportOptions, exportTheory } from "./peers/export.js";
import { type Analysis, type Explained, publicAnalysis, publicFailure } from "./results/codes.js";
import { Inhabitation } from "./results/inhabitation.js";
import { familyNamed, inverseOptions } from "./search/engines.js";
import { refuseLinear } from "./search/linear.js";
import { type SaturateOptions, type Saturation, saturate } from "./search/saturation.js";
import { Search } from "./search/search.js";
import { type Stage, type StageOptions, stageText } from "./search/stages.js";
import { type Cells, validateTable, withCells } from "./source/cells.js";
import { Declaration } from "./source/declaration.js";
import { type Loaded, Loading, type LoadOptions } from "./source/loading.js";
import { loadModule, moduleDeclarations, notForModules, poseInModule } from "./source/module.js";
import { Query, withPreferences } from "./source/query.js";
import { removeRows } from "./source/removal.js";

/** An LF signature that grows as text is loaded into it, and that can be asked queries. Theories share nothing. */
export class Theory {
  /** @internal */
  readonly signature: Signature = new Signature();
  /** @internal */
  readonly elaborator: Elaborator = new Elaborator(this.signature);
  /** @internal */
  readonly compiler: Compiler = new Compiler(this.signature);
  /** @internal */
  readonly kernel: Kernel = new Kernel();
  /** @internal */
  readonly inhabitation: Inhabitation = new Inhabitation(this.signature);
  /** @internal */
  readonly problems: Problem[] = [];
  /** @internal The λProlog module that it is, if it is one. Its `signature` then stays empty. */
  module: Module | undefined;
  #loading = false;

  /** The number of declarations. */
  get size(): number {
    return this.module?.size ?? this.signature.size - this.signature.removed;
  }

  /**
   * Adds the declarations of Twelf source, and runs its `%solve`s. If there are errors, it keeps the declarations
   * that have none and then rejects with an `InputError` that lists them. A λProlog module is loaded whole or not at
   * all, and needs a theory of its own.
   */
  async load(source: string | Source, options: LoadOptions = {}): Promise<Loaded> {
    if (this.#loading) throw new UsageError("another source is still loading; await it first");
    this.#loading = true;
    try {
      const text = sourceOf(source, "<text>");
      const asModule = isModule(text);
      if (this.module || (asModule && this.size > 0))
        throw new UsageError("a λProlog module is loaded alone; to add to it, accumulate it in another");
      if (!asModule) return await new Loading(this, text, options).run();
      const { module, warnings } = await loadModule(text, options);
      this.module = module;
      return { queries: [], warnings };
    } finally {
      this.#loading = false;
    }
  }

  /**
   * Adds a fact of `family` for each row. A cell names a constant of its column's type, declared if it is new.
   * It returns the warnings.
   */
  addFacts(family: string, rows: Iterable<readonly (string | number)[]>): readonly Diagnostic[] {
    this.#onlyForLf("a table of facts");
    const constant = familyNamed(this.signature, family);
    return warningsOf(withinLimits("the rows", () => addRows(this.signature, constant, rows)));
  }

  /**
   * Removes each fact of `family` that states one of the rows, however it was declared, and returns how many there
   * were. The constants of their cells stay.
   */
  removeFacts(family: string, rows: Iterable<readonly (string | number)[]>): number {
    this.#onlyForLf("a table of facts");
    return withinLimits("the rows", () => removeRows(this, familyNamed(this.signature, family), rows));
  }

  /** Adds facts from CSV or TSV text. After an error, no row has been added. */
  addCsv(family: string, source: string | Source, options: FactOptions = {}): readonly Diagnostic[] {
    return this.addTable(family, sourceOf(source, "<csv>"), options);
  }

  /** @internal */
  addTable(family: string, text: Source | LongText, options: FactOptions): readonly Diagnostic[] {
    this.#onlyForLf("a table of facts");
    validateTable(options);
    const constant = familyNamed(this.signature, family);
    return warningsOf(withinLimits(text.file, () => addFacts(this.signature, constant, text, options)));
  }

  /** The latest declaration of a name. */
  declaration(name: string): Declaration | undefined {
    if (this.module) return this.declarations().findLast((declaration) => declaration.name === name);
    const constant = this.signature.lookup(name);
    return constant && new Declaration(constant, this.signature);
  }

  declarations(): Declaration[] {
    if (this.module) return moduleDeclarations(this.module);
    return this.signature.constants.map((constant) => new Declaration(constant, this.signature));
  }

  /**
   * Reads and type-checks a goal, `A` or `D : A`, without searching. A variable that is a key of `cells` stands for the
   * constant of that cell: `pose("route From Y", { From: "New York" })`.
   */
  pose(goal: string | Source | Query, cells?: Cells): Query {
    if (cells) {
      this.#onlyForLf("a goal with cells");
      const { question, directive } = this.pose(goal);
      return new Query(this.signature, withCells(this.signature, question, cells), directive);
    }
    if (goal instanceof Query) return goal;
    if (this.module) return poseInModule(this.module, sourceOf(goal, "<query>"), this.signature);
    const question = withinLimits("the goal", () => this.elaborator.question(sourceOf(goal, "<query>")));
    if ("severity" in question) throw new InputError([question]);
    return new Query(this.signature, question, { kind: "goal" });
  }

  /** The search for a goal's answers: iterate over it, or await its `result()`. */
  query(goal: string | Query, options: SearchOptions = {}): Search {
    return new Search(this, this.pose(goal), options);
  }

  /** Derives every fact, with no goal. */
  saturate(options: SaturateOptions = {}): Promise<Saturation> {
    if (this.module) return Promise.reject(notForModules("saturation with no goal"));
    return saturate(this, options);
  }

  /** Runs a query on each engine in turn, and checks their answers against each other. */
  async compare(goal: string | Query, options: CompareOptions = {}): Promise<Comparison> {
    return compare(this, this.pose(goal), options);
  }

  /** The signature and some queries, as a program for another system: one file, or two for Teyjus. */
  export(options: ExportOptions): ExportedFile[] {
    this.#onlyForLf("export");
    return exportTheory(this, options);
  }

  /** Whether the inverse method is certain to end on a goal under these options, and why. It does not search. */
  analyze(goal: string | Query, options: ProgramOptions = {}): Analysis {
    this.#onlyForLf("the analysis of termination");
    const query = this.pose(goal);
    const inverse = inverseOptions(this.signature, withPreferences(query, options));
    refuseLinear("the analysis of termination", this.signature, [query.question.goal.type]);
    return withinLimits("the analysis", () =>
      publicAnalysis(analyzeSearch(this.signature, query.question.goal, inverse)),
    );
  }

  /** Searches, and gives the certificate of the first answer or of the refutation. */
  async certify(goal: string | Query, options: SearchOptions = {}): Promise<Certified> {
    return (await this.#backing(this.pose(goal), options)).certificate();
  }

  /** Searches, and explains a refutation by the premises that had no answer. */
  async whyNot(goal: string | Query, options: SearchOptions = {}): Promise<Explained> {
    const explained = await (await this.#backing(this.pose(goal), options)).explanation();
    return "whyNot" in explained ? { whyNot: publicFailure(explained.whyNot) } : explained;
  }

  /** Checks each claim of a certificate without searching or, given a goal, just the claim that must be about it. */
  verify(certificate: string | Source, goal?: string | Query): Verification[] {
    this.#onlyForLf("a certificate");
    const verifier = new Verifier(this, sourceOf(certificate, "<certificate>"));
    return goal === undefined ? verifier.rest() : [verifier.require(this.pose(goal))];
  }

  async #backing(query: Query, options: SearchOptions): Promise<Backing> {
    return new Backing(this, query, options, await this.query(query, { maxAnswers: 1, ...options }).result());
  }

  #onlyForLf(what: string): void {
    if (this.module) throw notForModules(what);
  }

  /** A stage of compilation, as text. */
  stage(stage: Stage, options: StageOptions = {}): string {
    this.#onlyForLf("a stage of compilation");
    const query = options.query === undefined ? undefined : this.pose(options.query);
    return stageText(this.signature, stage, query, options);
  }
}

function sourceOf(source: string | Source, file: string): Source {
  if (typeof source === "string") return { file, text: source };
  if (typeof source?.text === "string") return source;
  throw new UsageError("expected a string, or an object with the strings file and text");
}

/** Throws the errors, if there are any. */
function warningsOf(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new InputError(errors);
  return diagnostics;
}
