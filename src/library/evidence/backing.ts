import { hornKind } from "../../certificate/erasure.js";
import { type Ref, Rejection } from "../../certificate/format.js";
import type { HornParts } from "../../certificate/refutation.js";
import { trustedIn } from "../../certificate/trusted.js";
import { Writer } from "../../certificate/write.js";
import type { Expr } from "../../lf/expr.js";
import { fold } from "../../lf/traverse.js";
import { variablesOf } from "../../lf/variables.js";
import { linearWhyNot } from "../../linear/index.js";
import { Refutation } from "../../saturate/evidence/refutation.js";
import { type Failure, whyNot } from "../../saturate/evidence/why-not.js";
import type { Solution } from "../../search/engine.js";
import { printExpr } from "../../syntax/print.js";
import { literalIn } from "../../terms/literals.js";
import { indexOf, kindOf, VARIABLE } from "../../terms/symbol.js";
import type { Term } from "../../terms/terms.js";
import { SourceWording } from "../diagnosis/wording.js";
import { withinLimits } from "../errors.js";
import type { SearchOptions } from "../options.js";
import { liveAnswers, type Result } from "../results/result.js";
import { equationObstacle } from "../search/equations.js";
import { linearObstacle } from "../search/linear.js";
import { obstacleToExplaining } from "../search/modules.js";
import { Search } from "../search/search.js";
import { overdue } from "../search/stop.js";
import type { Query } from "../source/query.js";
import type { TheoryState } from "../theory-state.js";
import { hypotheticalParts } from "./hypothetical.js";
import { type Aim, tabulate } from "./tabulation.js";

/** An explanation shows about so many symbols of each goal. */
const EXPLAINED_SYMBOLS = 200;

/** The steps that deriving a certificate's parts may take: so many, and more for each unit of the search's own work. */
const LEAST_STEPS = 1_000_000;
const STEPS_PER_UNIT = 100;

/** Writes the evidence of a claim. */
type Writing = (writer: Writer) => void;

/** The text of a certificate, or the reason why there is none. Certificates joined end to end make one. */
export type Certified = { readonly certificate: string } | { readonly reason: string };

/** As `Explained`, but with the engines' own codes. */
type Explanation = { readonly whyNot: Failure } | { readonly reason: string };

/** What backs the `result` of a query. It searches again, under `options`, only if that result's engine kept too little. */
export class Backing {
  private refutation: Promise<Refutation | string> | undefined;

  constructor(
    private readonly theory: TheoryState,
    private readonly query: Query,
    private readonly options: SearchOptions,
    readonly result: Result,
  ) {}

  async certificate(): Promise<Certified> {
    const { verdict } = this.result;
    if (verdict !== "proved" && verdict !== "refuted") return { reason: `the verdict is ${verdict}` };
    const reason = this.query.inModule ? "there is none for a λProlog module" : equationObstacle(this.query.question);
    if (reason) return { reason };
    const linear = verdict === "refuted" && this.linearObstacle();
    if (linear) return { reason: linear };
    const write = await (verdict === "proved" ? this.proofWriter() : this.refutationWriter());
    if (typeof write === "string") return { reason: write };
    return withinLimits("the certificate", () => {
      const { question, goal, directive } = this.query;
      const writer = new Writer(this.theory.signature);
      writer.goal(question.goal);
      write(writer);
      return { certificate: writer.text({ verdict, goal, directive: directive.kind !== "goal" }) };
    });
  }

  async explanation(): Promise<Explanation> {
    const obstacle = this.query.inModule && obstacleToExplaining(this.query.inModule);
    if (obstacle) return { reason: obstacle };
    const { verdict } = this.result;
    if (verdict === "refuted" && this.linearObstacle()) return this.linearExplanation();
    const refutation = verdict === "refuted" ? await this.saturation() : `the verdict is ${verdict}`;
    if (typeof refutation === "string") return { reason: refutation };
    const { signature, target } = refutation.search;
    const { type } = target.goal;
    const wording = new SourceWording(signature, refutation.terms, [type], EXPLAINED_SYMBOLS);
    const tree = withinLimits("the explanation", () => whyNot(signature, this.query.goal, refutation, wording));
    return typeof tree === "string" ? { reason: tree } : { whyNot: tree };
  }

  private linearObstacle(): string | undefined {
    return linearObstacle("the certificate of a refutation", this.theory.signature, [this.query.question.goal.type]);
  }

  private async linearExplanation(): Promise<Explanation> {
    const explain = ({ state }: Result): Failure | undefined =>
      withinLimits("the explanation", () => linearWhyNot(state));
    let { result } = this;
    let whyNot = explain(result);
    if (!whyNot) {
      result = await this.saturated();
      whyNot = explain(result);
    }
    return whyNot ? { whyNot } : { reason: equationObstacle(this.query.question) ?? unrefuted(result) };
  }

  /** The goal's own search by pure saturation, which keeps all that a refutation rests on. */
  private saturated(): Promise<Result> {
    const options = { ...this.options, engine: "inverse", pure: true, unify: "patterns" } as const;
    return new Search(this.theory, this.query.asGoal(), options).result();
  }

  private async solution(): Promise<Solution | string> {
    const { state, engine } = this.result;
    // The search for a best value keeps its proof only if proofs were asked for.
    if (state && engine === "inverse" && (this.options.proofs || this.theory.signature.optima.size === 0)) {
      for (const index of liveAnswers(state)) {
        const solution = withinLimits("a proof", () => state.solution(index, true));
        if (solution.proof) return solution;
      }
    }
    for await (const { proof, solution } of new Search(this.theory, this.query, { ...this.options, proofs: true })) {
      if (proof) return solution;
    }
    return "a limit stopped the search for the proof";
  }

  private saturation(): Promise<Refutation | string> {
    const again = async (): Promise<Refutation | string> => {
      const obstacle = equationObstacle(this.query.question);
      if (obstacle) return obstacle;
      const result = await this.saturated();
      return (result.verdict === "refuted" && Refutation.of(result.state)) || unrefuted(result);
    };
    this.refutation ??= Promise.resolve(Refutation.of(this.result.state) ?? again());
    return this.refutation;
  }

  private async proofWriter(): Promise<Writing | string> {
    const { signature } = this.theory;
    const solution = await this.solution();
    if (typeof solution === "string") return solution;
    const claims = trustedIn(signature, [solution.proof as Expr, ...solution.values]);
    const open = claims.find(({ atom }) => atom.loose > 0 || variablesOf([atom]).length > 0);
    if (open)
      return `the proof rests on ${printExpr(open.atom, signature, { context: open.context })}, which is not closed`;
    const goals = claims.map(({ atom }) => atom);
    const kind = withinLimits("the certificate", () => hornKind(signature, goals, []));
    if (kind instanceof Rejection) return `${kind.message}, so what the proof takes on trust cannot be backed`;
    const parts = goals.length > 0 ? this.tabulated({ verdict: "proved", goals, free: [] }) : undefined;
    if (typeof parts === "string") return parts;
    return (writer) => {
      writeProof(writer, solution);
      if (parts) writer.hornParts(parts);
    };
  }

  private async refutationWriter(): Promise<Writing | string> {
    const { signature } = this.theory;
    const { goal } = this.query.question;
    const kind = withinLimits("the certificate", () => hornKind(signature, [goal.type], goal.variables));
    if (kind === "plain") {
      const refutation = await this.saturation();
      return typeof refutation === "string" ? refutation : (writer) => this.writeRefutation(writer, refutation);
    }
    if (kind === "built-ins") {
      const parts = this.tabulated({ verdict: "refuted", goals: [goal.type], free: goal.variables });
      return typeof parts === "string" ? parts : (writer) => writer.hornParts(parts);
    }
    const parts = withinLimits("the certificate", () =>
      hypotheticalParts(signature, goal, Refutation.of(this.result.state), this.clock()),
    );
    return typeof parts === "string" ? parts : (writer) => writer.parts(parts);
  }

  private tabulated(aim: Aim): HornParts | string {
    const { signature } = this.theory;
    const budget = LEAST_STEPS + STEPS_PER_UNIT * (signature.size + (this.result.state?.spent ?? 0));
    return withinLimits("the certificate", () => tabulate(signature, aim, budget, this.clock()));
  }

  /** Says whether a timeout that starts now has run out. */
  private clock(): () => boolean {
    const started = performance.now();
    return () => overdue(this.options, performance.now() - started) !== undefined;
  }

  private writeRefutation(writer: Writer, refutation: Refutation): void {
    const { terms } = refutation;
    const written = new Map<Term, Ref>();
    const node = (term: Term, args: Ref[]): Ref => {
      const head = terms.head(term);
      if (kindOf(head) === VARIABLE) return writer.term(["any", indexOf(head)]);
      const literal = literalIn(terms, term);
      if (literal !== undefined) return writer.expr(this.theory.signature.literals.term(literal));
      return writer.constant(this.theory.signature.constant(indexOf(head)), args);
    };
    const write = (atom: Term): Ref => fold(atom, (term) => terms.args(term), node, written);
    const demands = refutation.demands();
    for (const demand of demands) writer.state("demand", [write(demand)]);
    for (const fact of refutation.facts(demands)) writer.state("fact", [write(fact)]);
  }
}

function unrefuted({ stop, verdict }: Result): string {
  return `saturation did not refute it: ${stop?.message ?? verdict}`;
}

function writeProof(writer: Writer, { proof, values, free }: Solution): void {
  for (const variable of free) writer.state("open", [writer.expr(variable)]);
  if (proof)
    writer.state(
      "proof",
      [proof, ...values].map((expr) => writer.expr(expr)),
    );
}
