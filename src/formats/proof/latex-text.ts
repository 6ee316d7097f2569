// Any text as LaTeX that pdflatex sets with no package, in lines of a known width.

/** Each word is a character and the command that draws it in math mode. */
const SYMBOLS = `αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu µmu
νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma
ΥUpsilon ΦPhi ΨPsi ΩOmega ⊤top ⊥bot ⊢vdash ⊣dashv ⊨models ¬neg ∧wedge ∨vee ⊃supset ⊂subset ⊆subseteq ⊇supseteq ∀forall
∃exists ∈in ∉notin ∋ni ∅emptyset ∪cup ∩cap ⊎uplus ⊔sqcup ⊓sqcap ⊑sqsubseteq ⊒sqsupseteq ≤leq ≥geq ≠neq ≡equiv ≈approx
∼sim ≃simeq ≅cong ≐doteq ≺prec ≻succ ⪯preceq ⪰succeq ≪ll ≫gg →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow
⇐Leftarrow ⇔Leftrightarrow ↦mapsto ↪hookrightarrow ⇀rightharpoonup ↑uparrow ↓downarrow ⇑Uparrow ⇓Downarrow ↗nearrow
↘searrow ⟶longrightarrow ⟵longleftarrow ⟹Longrightarrow ⟺Longleftrightarrow ⟼longmapsto ×times ÷div ±pm ·cdot ⋅cdot ∘circ
○bigcirc •bullet ∙bullet ∗ast ⋆star ★star ⊕oplus ⊗otimes ⊖ominus ⊙odot ◇diamondsuit ⋄diamond ▷triangleright ◁triangleleft
△triangle ∖setminus ∣mid ∥parallel ⋈bowtie ⟨langle ⟩rangle ⌈lceil ⌉rceil ⌊lfloor ⌋rfloor ∞infty ∂partial ∇nabla ∑Sigma
∏Pi ℓell ℵaleph †dagger ♯sharp ♭flat …ldots`;

/** What no single command draws. */
const COMPOSED: Readonly<Record<string, string>> = {
  "⊸": "-\\mkern-3mu\\circ",
  "□": "\\rlap{$\\sqcap$}\\sqcup",
  "⟦": "[\\![",
  "⟧": "]\\!]",
  "⊬": "\\not\\vdash",
  "≢": "\\not\\equiv",
  "′": "'",
  "−": "-",
};

/** The combining accents that the typewriter font has. */
const ACCENTS: Readonly<Record<string, string>> = {
  "\u0300": "`",
  "\u0301": "'",
  "\u0302": "^",
  "\u0303": "~",
  "\u0304": "=",
  "\u0306": "u",
  "\u0308": '"',
  "\u030c": "v",
  "\u0327": "c",
};

/** A character as LaTeX within `\texttt`, and a bound on its width. The unit is the width of a typewriter letter. */
interface Glyph {
  readonly code: string;
  readonly width: number;
}

export type Line = Glyph;

let commands: Map<string, string> | undefined;

function mathFor(character: string): string | undefined {
  commands ??= new Map(SYMBOLS.split(/\s/).map((word) => [word[0], `\\${word.slice(1)}`]));
  const plain = character.normalize("NFKC");
  if (/[₀-₉ᵢⱼₖₘₙ]/.test(character)) return `_${plain}`;
  if (/[⁰¹²³⁴-⁹⁺ⁿ]/.test(character)) return `^${plain}`;
  if (/[ℂℕℙℚℝℤ𝔸-𝕐]/u.test(character) && /^[A-Z]$/.test(plain)) return `\\mathbf{${plain}}`;
  return commands.get(character) ?? COMPOSED[character];
}

/** Whatever TeX would interpret, or join to `next` in a ligature, is given by its code. */
function glyphOf(character: string, next: string | undefined): Glyph {
  const point = character.codePointAt(0) as number;
  if (character === " ") return { code: next === " " ? "\\ " : " ", width: 1 };
  if (/[!-~]/.test(character)) {
    const isSpecial = /[\\{}$&#^_%~"`]/.test(character) || (character === next && /[-<>,']/.test(character));
    return { code: isSpecial ? `\\symbol{${point}}{}` : character, width: 1 };
  }
  const math = mathFor(character);
  if (math) return { code: `\${${math}}$`, width: /long/i.test(math) ? 4 : /^[_^]/.test(math) ? 1.2 : 2.4 };
  if (character === "ß") return { code: "\\ss{}", width: 1 };
  const [, letter, accent] = /^([A-Za-z])(.)$/u.exec(character.normalize("NFD")) ?? [];
  if (ACCENTS[accent]) return { code: `\\${ACCENTS[accent]}{${letter}}`, width: 1 };
  const code = `<U+${point.toString(16).toUpperCase().padStart(4, "0")}>`;
  return { code: `{${code}}`, width: code.length };
}

/** Typewriter lines no wider than `most`, broken after a space where there is one. There is at least one. */
export function linesOf(text: string, most: number): Line[] {
  const characters = [...text];
  const glyphs = characters.map((character, at) => glyphOf(character, characters[at + 1]));
  const lines: Line[] = [];
  for (let start = 0; start < glyphs.length || lines.length === 0; ) {
    let end = start;
    let afterSpace: number | undefined;
    for (let room = most; end < glyphs.length && glyphs[end].width <= room; room -= glyphs[end++].width) {
      if (characters[end] === " ") afterSpace = end + 1;
    }
    const line = glyphs.slice(start, end < glyphs.length ? (afterSpace ?? end) : end);
    const width = line.reduce((sum, glyph) => sum + glyph.width, 0);
    lines.push({ code: `\\texttt{${line.map(({ code }) => code).join("")}}`, width });
    start += line.length;
  }
  return lines;
}
