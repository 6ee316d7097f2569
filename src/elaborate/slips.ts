// A capitalised typo is a new variable, so the clause that has it loads and says too much. These are the warnings.
import type { Locator } from "../syntax/location.js";
import { type Diagnostic, type WarningCode, warning } from "../syntax/source.js";
import { isSlip, otherCases } from "../syntax/spelling.js";
import type { FreeName } from "./approximate.js";
import type { Environment } from "./environment.js";
import { resolved, type Shape } from "./shape.js";

type Variables = ReadonlyMap<string, FreeName>;

/** Each variable that occurs once is compared with all others. A clause with more was written by a program. */
const MOST_VARIABLES = 100;

/** The free variables of one clause that were probably meant as a constant, or as another of them. */
export function slipsAmong(free: Variables, environment: Environment, locator: Locator): Diagnostic[] {
  const slips: { variable: FreeName; code: WarningCode; message: string }[] = [];
  for (const [name, variable] of free) {
    if (name.startsWith("_")) continue;
    const constant = constantMeant(variable, free, environment);
    if (constant) {
      const message = `${name} is a variable, and not the constant ${constant}; if a variable is meant, rename it`;
      slips.push({ variable, code: "variable-or-constant", message });
    } else if (environment.restrictions && isUnspaced(name, free)) {
      const message = `${name} is one variable; to compute, put a space on each side of an operator`;
      slips.push({ variable, code: "misspelt-variable", message });
    } else if (variable.uses === 1 && free.size <= MOST_VARIABLES) {
      const other = variableMeant(variable, free);
      const message = `${name} occurs only once; did you mean ${other}? If any term will do, write _ or _${name}`;
      if (other) slips.push({ variable, code: "misspelt-variable", message });
    }
  }
  return slips
    .sort((one, other) => one.variable.first.start - other.variable.first.start)
    .map(({ variable, code, message }) => warning(code, locator.error(variable.first, message), message));
}

/** Whether a name such as `N+1` is made of operators, numerals and other variables. */
function isUnspaced(name: string, free: Variables): boolean {
  const parts = name.split(/[-+*/]+/);
  return parts.length > 1 && parts.every((part) => free.has(part) || /^\d+$/.test(part));
}

function constantMeant(variable: FreeName, free: Variables, environment: Environment): string | undefined {
  const { name } = variable.first;
  if (!/^\p{L}.*\p{L}/u.test(name) && !standsAlone(variable, free)) return undefined;
  return otherCases(name).find((spelling) => {
    const constant = environment.signature.lookup(spelling);
    if (!constant || constant.primitive) return false;
    return sameShape(variable.shape, environment.shapes.of(constant, environment.omitted(constant)));
  });
}

/** A single letter is an ordinary name for a variable if it recurs, or is one of a run such as `X`, `Y`, `Z`. */
function standsAlone({ first: { name }, uses }: FreeName, free: Variables): boolean {
  const isNeighbour = (other: string): boolean =>
    other !== name && !/^.\p{L}/u.test(other) && Math.abs(other.charCodeAt(0) - name.charCodeAt(0)) <= 2;
  return uses === 1 && name.length === 1 && ![...free.keys()].some(isNeighbour);
}

function variableMeant(single: FreeName, free: Variables): string | undefined {
  for (const [name, other] of free) {
    if (other !== single && isSlip(single.first.name, name) && sameShape(single.shape, other.shape)) return name;
  }
  return undefined;
}

function sameShape(one: Shape, other: Shape): boolean {
  const [left, right] = [resolved(one), resolved(other)];
  if (left.tag !== "arrow" || right.tag !== "arrow") return left === right;
  return sameShape(left.domain, right.domain) && sameShape(left.body, right.body);
}
