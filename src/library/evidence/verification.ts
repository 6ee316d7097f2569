import { Evidence } from "../../certificate/check.js";
import { type Claim, Rejection } from "../../certificate/format.js";
import { readCertificate } from "../../certificate/read.js";
import { sameGoal } from "../../certificate/write.js";
import type { Expr, Position } from "../../lf/expr.js";
import { instantiate, valuation } from "../../lf/variables.js";
import { printable } from "../../syntax/location.js";
import { Names, PrintLimitError, printExpr } from "../../syntax/print.js";
import type { Source } from "../../syntax/source.js";
import { InputError, withinLimits } from "../errors.js";
import type { FreeVariable } from "../results/answer.js";
import type { Query } from "../source/query.js";
import type { TheoryState } from "../theory-state.js";
import { ReleasedTheory } from "./released.js";

/** What came of checking one claim of a certificate. */
export interface Verification {
  readonly accepted: boolean;
  readonly goal: string;
  /** What the claim says of the goal, and where it stands. Both are absent if there is no claim about the goal. */
  readonly verdict?: "proved" | "refuted";
  readonly position?: Position;
  /** Why it was rejected. */
  readonly reason?: string;
  /** The instance of the goal that an accepted proof proves, for all values of `free`. */
  readonly instance?: string;
  readonly free?: readonly FreeVariable[];
}

/** Checks the claims of one certificate against a theory, which may grow between them. */
export class Verifier {
  private readonly claims: readonly Claim[];
  private readonly unchecked: Set<Claim>;
  private readonly read = new Map<Claim, Evidence | Rejection>();
  private released: ReleasedTheory | undefined;

  constructor(
    private readonly theory: TheoryState,
    certificate: Source,
  ) {
    const claims = readCertificate(certificate);
    if ("severity" in claims) throw new InputError([claims]);
    this.claims = claims;
    this.unchecked = new Set(claims);
  }

  /** Checks the claim about `query` in the theory as it now stands, if there is one. */
  about(query: Query): Verification | undefined {
    const matching = this.claims.filter((claim) => {
      const subject = this.subjectOf(claim);
      const evidence = this.fits(claim) && this.evidence(claim);
      if (!(evidence instanceof Evidence)) return false;
      const goal = subject instanceof ReleasedTheory ? subject.goalOf(query) : query.question.goal;
      return goal !== undefined && sameGoal(subject.signature, evidence.goal, goal);
    });
    const claim = matching.find((one) => this.unchecked.has(one)) ?? matching[0];
    return claim && { ...this.check(claim), goal: query.goal };
  }

  /** Like `about`, but it is a fault if there is no such claim. */
  require(query: Query): Verification {
    const elsewhere = (claim: Claim): boolean => !this.fits(claim) || this.evidence(claim) instanceof Rejection;
    const reason = (): string => `it was made for another ${this.claims.every(elsewhere) ? "signature" : "goal"}`;
    return this.about(query) ?? { accepted: false, goal: query.goal, reason: reason() };
  }

  /** Checks the claims that are left, each for its own goal. If all the files' queries were `posed`, none may be for one. */
  rest(posed = false): Verification[] {
    return [...this.unchecked].map((claim) => {
      if (!posed || !claim.directive) return this.check(claim);
      const isReadable = this.read.get(claim) instanceof Evidence;
      return rejected(claim, isReadable ? "the files do not ask this goal here" : "it was made for another signature");
    });
  }

  /** What a claim speaks of. Version 1 had another translation of TPTP. */
  private subjectOf({ version, declarations }: Claim): TheoryState | ReleasedTheory {
    const { theory } = this;
    if (version > 1 || theory.problems.length === 0) return theory;
    this.released ??= new ReleasedTheory();
    this.released.catchUp(theory.problems);
    return this.released.signature.size === declarations ? this.released : theory;
  }

  private fits(claim: Claim): boolean {
    return claim.declarations === this.subjectOf(claim).signature.size;
  }

  private evidence(claim: Claim): Evidence | Rejection {
    const { signature, kernel } = this.subjectOf(claim);
    const known = this.fits(claim) ? this.read.get(claim) : undefined;
    const evidence = known ?? attempt(() => new Evidence(signature, kernel, claim));
    this.read.set(claim, evidence);
    return evidence;
  }

  private check(claim: Claim): Verification {
    this.unchecked.delete(claim);
    const evidence = this.evidence(claim);
    if (evidence instanceof Rejection) return rejected(claim, evidence.message);
    const fault = attempt(() => evidence.check());
    if (fault) return rejected(claim, fault.message);

    const { signature } = this.subjectOf(claim);
    const { goal, values, open } = evidence;
    const { verdict, position } = claim;
    const print = (expr: Expr, names: Names): string => {
      try {
        return printable(printExpr(expr, signature, { names, limit: 10_000 }));
      } catch (error) {
        if (error instanceof PrintLimitError) return "(too large to print)";
        throw error;
      }
    };
    const accepted = { accepted: true, goal: print(goal.type, new Names(signature)), verdict, position };
    if (verdict === "refuted") return accepted;
    const names = new Names(signature, open);
    const instance = instantiate(goal.type, valuation(goal, values));
    const free = open.map((variable) => ({
      name: printable(names.nameOf(variable)),
      type: print(variable.type, names),
    }));
    return { ...accepted, instance: print(instance, names), free };
  }
}

function rejected({ goal, verdict, position }: Claim, reason: string): Verification {
  return { accepted: false, goal: printable(goal), verdict, position, reason: printable(reason) };
}

function attempt<T>(check: () => T): T | Rejection {
  try {
    return withinLimits("the certificate", check);
  } catch (error) {
    if (error instanceof Rejection) return error;
    throw error;
  }
}
