/** A spelling without its case, its width and its closing punctuation. */
function folded(text: string): string {
  const narrow = /[^ -~]/.test(text) ? text.normalize("NFKC") : text;
  return narrow.toLowerCase().replace(/\.$/, "");
}

/** The first two of these distinct cells that a person may have meant as one, such as `Berlin` and `berlin.` */
export function lookalikes<Cell extends { readonly text: string }>(cells: Iterable<Cell>): [Cell, Cell] | undefined {
  const seen = new Map<string, Cell>();
  for (const cell of cells) {
    const key = folded(cell.text);
    const earlier = seen.get(key);
    // Single letters differ by case on purpose, as in a grammar.
    if (earlier && key.length > 1) return [earlier, cell];
    seen.set(key, cell);
  }
  return undefined;
}
