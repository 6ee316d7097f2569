/** What has been typed at the prompt. */
export type Entry =
  | { readonly kind: "command"; readonly name: string; readonly rest: string }
  | { readonly kind: "source" | "goal"; readonly text: string };

/** Comments, and quoted names, whose brackets and full stops mean nothing. */
const OPAQUE = /%\{.*?\}%|%(?:[ \t%][^\n]*)?(?=\n|$)|"(?:[^"\\\n]|\\.)*"/gs;

function skeleton(text: string): string {
  return text.replace(OPAQUE, (match) => (match.startsWith('"') ? "c" : " ")).trim();
}

/** `c : A.` and `c = M.` declare, unless `c` is a capitalised name, as in the goal `D : A`. `inModule`, nothing does. */
export function classify(text: string, inModule = false): Entry {
  const command = /^\s*:(\S*)\s*(.*?)\s*$/s.exec(text);
  if (command) return { kind: "command", name: command[1], rest: command[2] };
  const bare = skeleton(text);
  if (inModule && bare === "") return { kind: "goal", text: "" };
  if (!inModule && (bare === "" || /^%|^[^A-Z\s:.()[\]{}][^\s:.()[\]{}]*(\s*:|\s+=\s)/.test(bare))) {
    return { kind: "source", text };
  }
  // Spaces in place of a typed prompt keep the columns of errors right.
  return { kind: "goal", text: text.replace(/^(\s*)\?-(?=\s)/, "$1  ").trimEnd() };
}

/** The words of a source that stand before a colon. The names that it declares with a type are among them. */
export function typedNames(text: string): string[] {
  return Array.from(skeleton(text).matchAll(/(?<![^\s:.()[\]{}])([^\s:.()[\]{}]+)\s*:/g), ([, name]) => name);
}

/** Declarations go on until a full stop, and goals while a bracket is open. An empty line ends either. */
export function isWhole(text: string, inModule = false): boolean {
  const { kind } = classify(text, inModule);
  const bare = skeleton(text);
  if (kind === "command" || bare === "" || bare.endsWith(".") || /\n\s*\n$/.test(text)) return true;
  return kind === "goal" && bare.replace(/[^([{]/g, "").length <= bare.replace(/[^)\]}]/g, "").length;
}
