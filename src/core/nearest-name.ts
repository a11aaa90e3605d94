/** The fewest letters to insert, delete, change or swap with a neighbour: Damerau and Levenshtein's distance. */
export function editDistance(a: string, b: string): number {
  let [older, last] = [[] as number[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] && i > 1)
        row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, last] = [last, row];
  }
  return last[b.length];
}

const simplified = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

/** The known name that `name` may be a misspelling of: at most about a third of their letters differ. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const wanted = simplified(name);
  let nearest: string | undefined;
  let least = Math.min(4, Math.floor(wanted.length / 3)) + 1;
  for (const each of known) {
    const other = simplified(each);
    if (Math.abs(other.length - wanted.length) >= least) continue;
    const distance = editDistance(wanted, other);
    if (distance < least) [nearest, least] = [each, distance];
  }
  return nearest;
}

/** ` Did you mean "loss"?`, to end a message with, or nothing. */
export function suggestion(name: unknown, known: readonly string[]): string {
  const nearest = typeof name === "string" ? nearestName(name, known) : undefined;
  return nearest === undefined ? "" : ` Did you mean ${JSON.stringify(nearest)}?`;
}
