const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const UNESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** The quoted identifier for `text`. */
export function quote(text: string): string {
  return `"${text.replace(/["\\\n\r\t]/g, (character) => ESCAPES[character] ?? `\\${character}`)}"`;
}

/** The text that a name stands for: the inverse of `quote`, and the identity on other names. */
export function unquote(name: string): string {
  if (name[0] !== '"') return name;
  return name.slice(1, -1).replace(/\\(.)/gs, (_, character: string) => UNESCAPES[character] ?? character);
}
