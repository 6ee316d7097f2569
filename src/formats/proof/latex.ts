// A derivation as bussproofs trees that each fit on a page. Widths are in typewriter letters, and heights in lines.
import { type Derivation, lemmasOf, sequentOf, stepsOf } from "./derivation.js";
import { type Line, linesOf } from "./latex-text.js";

/** What the text block of the `article` class holds in `\small`, at 10, 11 and 12 points. */
const PAGE = { width: 66, height: 36 };
/** Room for `D₁ =` to the left of a tree. */
const TITLE = 8;
/** A sequent is broken into lines of `WRAP`. If it has more than `TALLEST`, it is named and set below its tree. */
const WRAP = 46;
const TALLEST = 12;
/** The name of a rule is set smaller, by this factor. */
const LABEL = { wrap: 24, scale: 0.82 };
/** bussproofs' space between premises, around a formula, and around the line of an inference. */
const SPACE = { between: 3.1, around: 3.6, above: 0.6 };

/** bussproofs' commands, by number of premises from 1. */
const INFERENCES = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

interface Box {
  readonly code: string;
  readonly width: number;
  readonly height: number;
}

/** A tree, whose conclusion runs from `start` to `end`. */
interface Tree extends Box {
  readonly start: number;
  readonly end: number;
}

/** How a premise is shown: with its proof, as the name of that above its sequent, or as the name alone. */
const FORMS = ["proved", "cited", "named"] as const;
type Form = (typeof FORMS)[number];

/** `prooftree` environments: one for each subproof that is repeated or has no room, and last the whole. */
export function toLatex(whole: Derivation): string {
  return new Typesetter(whole).text();
}

class Typesetter {
  private readonly lemmas: Map<Derivation, number>;
  private readonly trees = new Map<Derivation, Tree>();
  private readonly sequents = new Map<Derivation, Box>();
  /** The subproofs that have a tree of their own, numbered from 1. */
  private readonly numbers = new Map<Derivation, number>();
  /** The paragraphs that spell out long sequents and names. */
  private readonly notes: string[] = [];

  constructor(private readonly whole: Derivation) {
    this.lemmas = lemmasOf(whole);
    for (const step of stepsOf(whole)) this.trees.set(step, this.fitted(step));
  }

  text(): string {
    const figure = (step: Derivation, title: string): string => {
      // A label belongs to the next inference, and each line has one.
      const lines = (this.trees.get(step) as Tree).code.split("\n");
      lines.push(title + lines.pop());
      return ["\\begin{prooftree}\\small\\frenchspacing", ...lines.map((line) => `  ${line}`), "\\end{prooftree}"].join(
        "\n",
      );
    };
    const parts = Array.from(this.numbers, ([step, number]) => figure(step, `\\LeftLabel{$${nameOf(number)} =$} `));
    return ["% Needs \\usepackage{bussproofs}.", ...parts, figure(this.whole, ""), ...this.notes].join("\n");
  }

  /** Shortens premises, the largest first, until the tree fits. Failing that, it lists their names. */
  private fitted(step: Derivation): Tree {
    const { premises } = step;
    const label = this.boxed(step.rule, LABEL.wrap);
    const sequent = this.boxed(sequentOf(step), Math.min(WRAP, PAGE.width - TITLE - SPACE.around - labelWidth(label)));
    this.sequents.set(step, sequent);
    if (premises.length === 0) return inference([axiom(EMPTY)], sequent, label);

    const forms = premises.map((premise): Form => (this.lemmas.has(premise) ? "cited" : "proved"));
    const room = PAGE.width - (step === this.whole ? 0 : TITLE);
    while (premises.length <= INFERENCES.length) {
      const drafts = premises.map((premise, at) => this.shown(premise, forms[at], () => 0));
      const { width, height } = inference(drafts, sequent, label);
      if (width <= room && height <= PAGE.height) {
        return inference(
          premises.map((one, at) => this.shown(one, forms[at], () => this.numberOf(one))),
          sequent,
          label,
        );
      }
      const sizes = drafts.map((draft, at) => (forms[at] === "named" ? 0 : width > room ? draft.width : draft.height));
      const largest = sizes.indexOf(Math.max(...sizes));
      if (sizes[largest] === 0) break;
      forms[largest] = FORMS[FORMS.indexOf(forms[largest]) + 1];
    }
    return inference([axiom(this.listed(premises, sequent.width))], sequent, label);
  }

  private shown(premise: Derivation, form: Form, number: () => number): Tree {
    if (form === "proved") return this.trees.get(premise) as Tree;
    const name = axiom({ code: `$${nameOf(number())}$`, width: NAME, height: 1 });
    return form === "named" ? name : inference([name], this.sequents.get(premise) as Box);
  }

  private listed(premises: readonly Derivation[], width: number): Box {
    const across = Math.max(INFERENCES.length, Math.floor(width / (NAME + 1)));
    const rows: Line[] = [];
    for (let at = 0; at < premises.length; at += across) {
      const names = premises.slice(at, at + across).map((premise) => nameOf(this.numberOf(premise)));
      rows.push({ code: `$${names.join("\\ ")}$`, width: names.length * (NAME + 1) });
    }
    return rows.length > TALLEST ? this.noted(rows) : stacked(rows);
  }

  private numberOf(step: Derivation): number {
    if (!this.numbers.has(step)) this.numbers.set(step, this.numbers.size + 1);
    return this.numbers.get(step) as number;
  }

  private boxed(text: string, width: number): Box {
    const lines = linesOf(text, width);
    return lines.length > TALLEST ? this.noted(linesOf(text, PAGE.width - 2)) : stacked(lines);
  }

  /** Stands for lines that are set after the trees, where they can run over pages. */
  private noted(lines: readonly Line[]): Box {
    const name = `\\mathcal{J}_{${this.notes.length + 1}}`;
    const body = lines.map(({ code }) => `${code}\\par\n`).join("");
    this.notes.push(`\\begin{flushleft}\\small\\frenchspacing $${name} =$\\par\\nobreak\n${body}\\end{flushleft}`);
    return { code: `$${name}$`, width: NAME, height: 1 };
  }
}

/** The width of `D₁₂₃₄`. */
const NAME = 5;
const EMPTY: Box = { code: "", width: 0, height: 0 };

function nameOf(number: number): string {
  return `\\mathcal{D}_{${number}}`;
}

function labelWidth(label: Box): number {
  return 1 + label.width * LABEL.scale;
}

function stacked(lines: readonly Line[]): Box {
  const rows = lines.map(({ code }) => code).join("\\\\");
  const code = lines.length === 1 ? rows : `\\begin{tabular}{@{}l@{}}${rows}\\end{tabular}`;
  return { code, width: Math.max(...lines.map(({ width }) => width)), height: lines.length };
}

function axiom({ code, width, height }: Box): Tree {
  const end = width + SPACE.around;
  return { code: `\\AxiomC{${code}}`, width: end, height, start: 0, end };
}

/** As bussproofs lays it out: the conclusion is centred under those of the premises. With no label there is no line. */
function inference(premises: readonly Tree[], conclusion: Box, label?: Box): Tree {
  const last = premises[premises.length - 1];
  const row = premises.reduce((sum, { width }) => sum + width + SPACE.between, -SPACE.between);
  const rowEnd = row - last.width + last.end;
  const middle = (premises[0].start + rowEnd) / 2;
  const half = (conclusion.width + SPACE.around) / 2;
  const shift = Math.max(0, half - middle);
  const right = Math.max(row, Math.max(rowEnd, middle + half) + (label ? labelWidth(label) : 0));
  const above = Math.max(...premises.map(({ height }) => height));
  const line = label ? `\\RightLabel{\\scriptsize ${label.code}}` : "\\noLine";
  return {
    code: [
      ...premises.map(({ code }) => code),
      `${line} \\${INFERENCES[premises.length - 1]}InfC{${conclusion.code}}`,
    ].join("\n"),
    width: shift + right,
    height: above + SPACE.above + conclusion.height + ((label?.height ?? 1) - 1),
    start: shift + middle - half,
    end: shift + middle + half,
  };
}
