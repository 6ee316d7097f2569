import { indexOf, kindOf, PARAMETER, type Sym } from "../../terms/symbol.js";
import type { Context } from "./context.js";
import type { Machine } from "./machine.js";
import type { Value } from "./values.js";

const NO_BINDERS: readonly Context[] = [];

/** The hypotheses that may prove an atom, newest first: the list of its family, merged with those that are filed. */
export class Hypotheses {
  private listed: Context | undefined;
  private readonly filed: readonly Context[];
  private left: number;

  /** `subject` is the position by which the family's hypotheses are filed, if any are. */
  constructor(
    private readonly machine: Machine,
    private readonly family: Sym,
    private readonly args: readonly Value[],
    context: Context,
    subject: number | undefined,
  ) {
    this.listed = context.newest(family);
    this.filed = subject === undefined ? NO_BINDERS : filedFor(machine, context, machine.headOf(args[subject]));
    this.left = this.filed.length;
  }

  /** The next that no clash of heads rules out. The bindings must be those with which the list began. */
  next(): Context | undefined {
    for (;;) {
      const { listed, filed, left } = this;
      const binder = left > 0 && filed[left - 1].size > (listed?.size ?? 0) ? filed[--this.left] : listed;
      if (binder === listed) this.listed = listed?.next;
      this.machine.terms.effort++;
      if (!binder || (binder.family === this.family && (binder.isParameter || !this.clashes(binder)))) return binder;
    }
  }

  private clashes({ hypothesis, clause }: Context): boolean {
    const { machine, args } = this;
    if (clause || args.length === 0) return false;
    const [own, wanted] = [machine.headOf(machine.argumentsOf(hypothesis)[0]), machine.headOf(args[0])];
    return own !== wanted && own >= 0 && wanted >= 0;
  }
}

function filedFor(machine: Machine, context: Context, head: number): readonly Context[] {
  if (head >= 0) return (kindOf(head as Sym) === PARAMETER && context.at(indexOf(head as Sym)).filed) || NO_BINDERS;
  machine.terms.effort += context.size;
  return context.binders().filter(({ subject }) => subject);
}
