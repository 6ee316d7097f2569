import type { Rule } from "../../../rules/rule.js";
import type { Clause } from "../../../rules/subformulas.js";
import type { Sym } from "../../terms/symbol.js";
import type { Relation } from "./relation.js";

export interface FactRef {
  readonly relation: Relation;
  readonly number: number;
}

/** Why a fact holds: it is a unit clause, was found in place, or follows by a clause from a fact for each premise. */
export type Reason =
  | { readonly kind: "unit"; readonly constant: Sym }
  | { readonly kind: "in place" }
  | { readonly kind: "clause"; readonly clause: Clause; readonly premises: readonly FactRef[] };

type Rules = readonly { rule: Rule; premises: readonly Relation[] }[];

/** In place of a rule's number, before the unit clause's constant. */
const UNIT = -1;
const IN_PLACE = -2;

export function noteInPlace({ reasons, stride }: Relation, number: number): void {
  if (stride > 0) reasons[number * stride] = IN_PLACE;
}

export function noteUnit({ reasons, stride }: Relation, number: number, constant: Sym): void {
  if (stride === 0) return;
  reasons[number * stride] = UNIT;
  reasons[number * stride + 1] = constant;
}

/** Notes that a fact follows by the rule numbered `rule` from the first `count` facts of `premises`. */
export function noteReason(relation: Relation, number: number, rule: number, premises: number[], count: number): void {
  const { reasons, stride } = relation;
  if (stride === 0) return;
  reasons[number * stride] = rule;
  for (let i = 0; i < count; i++) reasons[number * stride + 1 + i] = premises[i];
}

/** The same as generated code. `number` names a variable, and the relation's stride is final. */
export function reasonCode(relation: string, stride: number, number: string, rule: number, premises: string[]): string {
  if (stride === 0) return "";
  const cells = [rule, ...premises].map((value, i) => `reasons[${number} * ${stride} + ${i}] = ${value};`);
  return `const reasons = ${relation}.reasons; ${cells.join(" ")}`;
}

/** The rule that gave a fact, a demand or a prefix, and what it took for its premises. Nothing, if none did or none is noted. */
export function inferenceOf(
  rules: Rules,
  { relation, number }: FactRef,
): { rule: Rule; premises: FactRef[] } | undefined {
  const { reasons } = relation;
  const at = number * relation.stride;
  if (relation.stride === 0 || relation.given || reasons[at] === UNIT || reasons[at] === IN_PLACE) return undefined;
  const { rule, premises } = rules[reasons[at]];
  return { rule, premises: premises.map((premise, i) => ({ relation: premise, number: reasons[at + 1 + i] })) };
}

/** Follows a fact's prefixes back to its demand, collecting the premises of its clause on the way. */
export function reasonFor(rules: Rules, fact: FactRef): Reason {
  const premises: FactRef[] = [];
  for (let { relation, number } = fact; ; ) {
    const { reasons, given } = relation;
    if (given) return { kind: "unit", constant: given.proofOf(number) };
    const at = number * relation.stride;
    if (reasons[at] === UNIT) return { kind: "unit", constant: reasons[at + 1] as Sym };
    if (reasons[at] === IN_PLACE) return { kind: "in place" };
    const linked = rules[reasons[at]];
    for (const [i, { position }] of linked.rule.premises.entries()) {
      if (position !== undefined) premises[position] = { relation: linked.premises[i], number: reasons[at + 1 + i] };
    }
    if (linked.premises[0]?.predicate.kind !== "prefix")
      return { kind: "clause", clause: linked.rule.clause, premises };
    relation = linked.premises[0];
    number = reasons[at + 1];
  }
}
