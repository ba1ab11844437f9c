/** Comparing two names takes the product of their lengths. */
const LONGEST_NAME = 64;

/** A sentence to append to an error about an unknown name, or nothing where no known name is near. */
export function suggestion(name: string, known: Iterable<string>): string {
  if (name.length > LONGEST_NAME) return "";
  let nearest: string | undefined;
  let limit = Math.max(1, Math.floor((name.length + 1) / 3)) + 1;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= limit) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < limit) [nearest, limit] = [candidate, distance];
  }
  return nearest === undefined ? "" : `. Did you mean '${nearest}'?`;
}

/** Counts a swap of two neighbours as one edit, since that is the commonest slip. */
export function editDistance(a: string, b: string): number {
  const rows: number[][] = [];
  const cost = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  for (let i = 0; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const replace = cost(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? cost(i - 2, j - 2) + 1 : Infinity;
      row.push(Math.min(cost(i - 1, j) + 1, cost(i, j - 1) + 1, replace, swap));
    }
  }
  return cost(a.length, b.length);
}
