import type { Ref } from "../../certificate/format.js";
import { isHorn } from "../../certificate/refutation.js";
import type { Parts } from "../../certificate/sequents.js";
import { Writer } from "../../certificate/write.js";
import { fold } from "../../lf/traverse.js";
import { linearWhyNot } from "../../linear/index.js";
import { Refutation } from "../../saturate/evidence/refutation.js";
import { type Failure, whyNot } from "../../saturate/evidence/why-not.js";
import type { Solution } from "../../search/engine.js";
import { indexOf, kindOf, VARIABLE } from "../../terms/symbol.js";
import type { Term } from "../../terms/terms.js";
import { SourceWording } from "../diagnosis/wording.js";
import { withinLimits } from "../errors.js";
import type { SearchOptions } from "../options.js";
import { claimTexts } from "../results/claims.js";
import { liveAnswers, type Result } from "../results/result.js";
import { equationObstacle } from "../search/equations.js";
import { linearObstacle } from "../search/linear.js";
import { obstacleToExplaining } from "../search/modules.js";
import { Search } from "../search/search.js";
import type { Query } from "../source/query.js";
import type { Workspace } from "../workspace.js";
import { hypotheticalParts } from "./hypothetical.js";

/** An explanation shows about so many symbols of each goal. */
const EXPLAINED_SYMBOLS = 200;

/** The text of a certificate, or the reason why there is none. Certificates joined end to end make one. */
export type Certified = { readonly certificate: string } | { readonly reason: string };

/** The tree that explains a refutation, or the reason why there is none. */
export type Explained = { readonly whyNot: Failure } | { readonly reason: string };

/** What backs the `result` of a query. It searches again, under `options`, only if that result's engine kept too little. */
export class Backing {
  private refutation: Promise<Refutation | string> | undefined;

  constructor(
    private readonly theory: Workspace,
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
    const builtIn = verdict === "refuted" && this.builtInObstacle();
    if (builtIn) return { reason: builtIn };
    const evidence = await (verdict === "proved" ? this.solution() : this.refutationOrParts());
    if (typeof evidence === "string") return { reason: evidence };
    const [claim] = "proof" in evidence && evidence.proof ? claimTexts(this.theory.signature, evidence.proof, {}) : [];
    if (claim) return { reason: `the proof rests on ${claim}` };
    return withinLimits("the certificate", () => {
      const { question, goal, directive } = this.query;
      const writer = new Writer(this.theory.signature);
      writer.goal(question.goal);
      if (evidence instanceof Refutation) this.writeRefutation(writer, evidence);
      else if ("demands" in evidence) writer.parts(evidence);
      else writeProof(writer, evidence);
      return { certificate: writer.text({ verdict, goal, directive: directive.kind !== "goal" }) };
    });
  }

  async explanation(): Promise<Explained> {
    const obstacle = this.query.inModule && obstacleToExplaining(this.query.inModule);
    if (obstacle) return { reason: obstacle };
    const { verdict } = this.result;
    if (verdict === "refuted" && this.linearObstacle()) return this.linearExplanation();
    const refutation =
      verdict === "refuted" ? (this.builtInObstacle() ?? (await this.saturation())) : `the verdict is ${verdict}`;
    if (typeof refutation === "string") return { reason: refutation };
    const { signature, target } = refutation.search;
    const { type } = target.goal;
    const wording = new SourceWording(signature, refutation.terms, [type], EXPLAINED_SYMBOLS);
    return { whyNot: withinLimits("the explanation", () => whyNot(signature, type, refutation, wording)) };
  }

  private builtInObstacle(): string | undefined {
    const domain = [...this.theory.signature.domains].find((one) => one !== "linear");
    return domain && `there is none for a refutation under %use ${domain}`;
  }

  private linearObstacle(): string | undefined {
    return linearObstacle("the certificate of a refutation", this.theory.signature, [this.query.question.goal.type]);
  }

  private async linearExplanation(): Promise<Explained> {
    const explain = ({ state }: Result): Failure | undefined =>
      withinLimits("the explanation", () => linearWhyNot(state));
    let { result } = this;
    let whyNot = explain(result);
    if (!whyNot) {
      result = await new Search(this.theory, this.query.asGoal(), {
        ...this.options,
        engine: "inverse",
        pure: true,
      }).result();
      whyNot = explain(result);
    }
    const reason =
      equationObstacle(this.query.question) ??
      `saturation did not refute it: ${result.stop?.message ?? result.verdict}`;
    return whyNot ? { whyNot } : { reason };
  }

  private async solution(): Promise<Solution | string> {
    const { state, engine } = this.result;
    if (state && engine === "inverse") {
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
      const query = this.query.asGoal();
      const obstacle = equationObstacle(query.question);
      if (obstacle) return obstacle;
      const { state, verdict, stop } = await new Search(this.theory, query, {
        ...this.options,
        engine: "inverse",
        pure: true,
        unify: "patterns",
      }).result();
      return (
        (verdict === "refuted" && Refutation.of(state)) || `saturation did not refute it: ${stop?.message ?? verdict}`
      );
    };
    this.refutation ??= Promise.resolve(Refutation.of(this.result.state) ?? again());
    return this.refutation;
  }

  private async refutationOrParts(): Promise<Refutation | Parts | string> {
    const { signature } = this.theory;
    const { goal } = this.query.question;
    if (withinLimits("the certificate", () => isHorn(signature, goal))) return this.saturation();
    const { timeout = Number.POSITIVE_INFINITY, signal } = this.options;
    const deadline = performance.now() + timeout * 1000;
    const isLate = (): boolean => performance.now() > deadline || signal?.aborted === true;
    return withinLimits("the certificate", () =>
      hypotheticalParts(signature, goal, Refutation.of(this.result.state), isLate),
    );
  }

  private writeRefutation(writer: Writer, refutation: Refutation): void {
    const { terms } = refutation;
    const written = new Map<Term, Ref>();
    const node = (term: Term, args: Ref[]): Ref => {
      const head = terms.head(term);
      if (kindOf(head) === VARIABLE) return writer.term(["any", indexOf(head)]);
      return writer.constant(this.theory.signature.constant(indexOf(head)), args);
    };
    const write = (atom: Term): Ref => fold(atom, (term) => terms.args(term), node, written);
    const demands = refutation.demands();
    for (const demand of demands) writer.state("demand", [write(demand)]);
    for (const fact of refutation.facts(demands)) writer.state("fact", [write(fact)]);
  }
}

function writeProof(writer: Writer, { proof, values, free }: Solution): void {
  for (const variable of free) writer.state("open", [writer.expr(variable)]);
  if (proof)
    writer.state(
      "proof",
      [proof, ...values].map((expr) => writer.expr(expr)),
    );
}
