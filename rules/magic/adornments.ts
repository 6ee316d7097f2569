import { substitute } from "../../src/terms/binders.js";
import { isKnown, isVariable, variablesOf } from "../../src/terms/inspect.js";
import { indexOf, type Sym } from "../../src/terms/symbol.js";
import type { Term, Terms } from "../../src/terms/terms.js";
import { Unifier } from "../../src/terms/unify.js";
import { append } from "../append.js";
import { atomic, knownAfter, type Predicate, type Program, type Rule, variablesIn } from "../rule.js";

/** A pattern reaches this far into an argument, and a demand has at most this many. What is left over is passed whole. */
const MAX_DEPTH = 2;
const MAX_PATTERNS = 8;

/**
 * Moves what is known of the form of demands and prefixes from their facts into their predicates. Nothing that is
 * wanted changes, but a demand that is partly bound becomes a row of ground terms, which generated joins can handle.
 *
 *     ?sum S (plus ; T) <- ?sum S U
 *     sum S T <- ?sum S T <- atom S T
 * becomes
 *     ?sum S (plus ; _) <- ?sum S U
 *     sum S (K ; T) <- ?sum S (K ; _) <- atom S (K ; T)
 * with a copy of each rule for each pattern that is asked. The program must be Horn and first-order.
 */
export function withDemandPatterns(terms: Terms, program: Program): Program {
  return new Specialiser(terms, program).run();
}

/** An atom as a template, whose first variables stand for `columns`, and the others for what nothing constrains. */
interface Split {
  readonly template: Term;
  readonly columns: readonly Term[];
}

class Specialiser {
  private readonly rules: Rule[] = [];
  private readonly predicates: Map<Sym, Predicate>;
  /** By demand or prefix, the rules that it guards, and its predicate for each template so far. */
  private readonly guarded = new Map<Sym, Rule[]>();
  private readonly kinds = new Map<Sym, Map<string, Sym>>();
  private readonly agenda: Rule[] = [];
  private readonly unifier: Unifier;

  constructor(
    private readonly terms: Terms,
    private readonly program: Program,
  ) {
    this.predicates = new Map(program.predicates);
    this.unifier = new Unifier(terms);
  }

  run(): Program {
    const { terms, rules, predicates } = this;
    for (const rule of this.program.rules) {
      if (rule.guarded) append(this.guarded, terms.head(rule.premises[0].atom), rule);
      else this.agenda.push(rule);
    }
    for (const rule of this.agenda) {
      const predicate = predicates.get(terms.head(rule.conclusion.atom));
      const atom = predicate ? this.specialise(predicate, rule) : rule.conclusion.atom;
      if (!rule.premises.some((premise) => premise.atom === atom)) rules.push({ ...rule, conclusion: atomic(atom) });
    }
    return { ...this.program, rules, predicates };
  }

  /** The rule's conclusion, as the columns of a template. */
  private specialise(predicate: Predicate, rule: Rule): Term {
    const { terms } = this;
    const { atom } = rule.conclusion;
    const kinds = this.kinds.get(terms.head(atom)) ?? new Map<string, Sym>();
    this.kinds.set(terms.head(atom), kinds);
    const known = knownAfter(terms, rule);
    const keyOf = ({ template, columns }: Split): string => `${template} ${columns.length}`;
    const deep = this.split(atom, known, MAX_DEPTH);
    const split = kinds.size < MAX_PATTERNS || kinds.has(keyOf(deep)) ? deep : this.split(atom, known, 0);
    const head = kinds.get(keyOf(split)) ?? this.callUp(predicate, split.template, split.columns.length);
    kinds.set(keyOf(split), head);
    return terms.app(head, split.columns);
  }

  private split(atom: Term, known: ReadonlySet<number>, depth: number): Split {
    const { terms } = this;
    const columns: Term[] = [];
    const blanks: Term[] = [];
    const isOpen = (term: Term): boolean => !isKnown(terms, term, known);
    /** Columns get even numbers and blanks odd ones, until it is known how many columns there are. */
    const visit = (term: Term, levels: number): Term => {
      if (isOpen(term) && !isVariable(terms, term) && levels > 0) {
        return terms.app(
          terms.head(term),
          terms.args(term).map((arg) => visit(arg, levels - 1)),
        );
      }
      const isBlank = depth > 0 && isOpen(term) && isVariable(terms, term);
      return terms.variable(isBlank ? 2 * blanks.push(term) - 1 : 2 * columns.push(term) - 2);
    };
    const sketch = terms.app(
      terms.head(atom),
      terms.args(atom).map((arg) => visit(arg, depth)),
    );
    const passed = variablesIn(terms, columns.map(atomic));
    const areLinked = blanks.some((blank, i) => blanks.indexOf(blank) < i || passed.has(indexOf(terms.head(blank))));
    if (depth > 0 && (areLinked || blanks.length === 0)) return this.split(atom, known, 0);
    return { template: substitute(terms, sketch, (i) => terms.variable((i >> 1) + (i % 2) * columns.length)), columns };
  }

  /** Makes the predicate for a template, and the instances of the rules that it guards. */
  private callUp(predicate: Predicate, template: Term, columns: number): Sym {
    const { terms, unifier } = this;
    const base = terms.head(template);
    const rules = this.guarded.get(base) ?? [];
    const variables = variablesOf(terms, template).size;
    if (variables === columns) {
      for (const rule of rules) this.agenda.push(rule);
      return base;
    }
    const head = terms.freshLocal();
    const args = terms.args(template);
    const fill = (i: number): Term => args[i] ?? terms.variable(variables + i - args.length);
    this.predicates.set(
      head,
      predicate.kind === "demand" ? { ...predicate, pattern: substitute(terms, predicate.pattern, fill) } : predicate,
    );
    const guard = terms.app(
      head,
      Array.from({ length: columns }, (_, i) => terms.variable(i)),
    );
    for (const rule of rules) {
      const [first, ...rest] = rule.premises;
      unifier.undo(0);
      unifier.allocate(rule.clause.names.length);
      const frame = unifier.allocate(variables);
      if (!unifier.unify(first.atom, 0, template, frame)) continue;
      this.agenda.push({
        ...rule,
        clause: { ...rule.clause, names: [...rule.clause.names, ...Array<string>(variables).fill("")] },
        conclusion: atomic(unifier.resolve(rule.conclusion.atom, 0)),
        conditions: rule.conditions.map((one) => unifier.resolve(one, 0)),
        premises: [
          atomic(unifier.resolve(guard, frame)),
          ...rest.map((premise) => ({ ...premise, atom: unifier.resolve(premise.atom, 0) })),
        ],
      });
    }
    return head;
  }
}
