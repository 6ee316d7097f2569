/** `cells`, or a copy of it if it has fewer than `needed`. Pages cost nothing until they are touched, so it grows fast. */
export function withRoom(cells: Int32Array, needed: number): Int32Array {
  if (needed <= cells.length) return cells;
  const larger = new Int32Array(needed * (needed < 2 ** 24 ? 4 : 2));
  larger.set(cells);
  return larger;
}
