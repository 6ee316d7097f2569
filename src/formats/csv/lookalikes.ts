/** A spelling without its case, its width, the spaces around it, and a closing full stop or `.0`. */
function folded(text: string): string {
  const narrow = /[^ -~]/.test(text) ? text.normalize("NFKC") : text;
  return narrow
    .trim()
    .toLowerCase()
    .replace(/\.$|(?<=^-?\d+)\.0+$/, "");
}

/**
 * The first of the `fresh` cells that a person may have meant as an earlier one or as one of those `known`, such as
 * `Berlin` and `berlin.`, with that other. Their texts are all distinct.
 */
export function lookalikes<Cell extends { readonly text: string }, Known extends { readonly text: string }>(
  fresh: Iterable<Cell>,
  known: Iterable<Known>,
): [Cell, Cell | Known] | undefined {
  const seen = new Map<string, Cell | Known>();
  for (const cell of known) seen.set(folded(cell.text), cell);
  for (const cell of fresh) {
    const key = folded(cell.text);
    const earlier = seen.get(key);
    // Single letters differ by case on purpose, as in a grammar.
    if (earlier && (key.length > 1 || /\d/.test(key))) return [cell, earlier];
    seen.set(key, cell);
  }
  return undefined;
}
