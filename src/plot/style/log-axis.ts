const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** "2×10⁻⁵". */
const scientific = (multiple: number, power: number): string =>
  `${multiple > 1 ? `${multiple}×` : ""}10${String(power)
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;

/** Ticks at the powers of ten, and at 2 and 5 times them where there are few. */
export function logAxis(
  shown: readonly number[],
  fewDecades: number = 3,
): { values: number[]; format: string; labelExpr?: string; labelFontSize?: number } {
  const [first, last] = [Math.min(...shown), Math.max(...shown)].map((value) =>
    Math.floor(Math.log10(value)),
  );
  const multiples = last - first > fewDecades ? [1] : [1, 2, 5];
  const powers = Array.from({ length: last - first + 2 }, (_, i) => first + i);
  const values = powers.flatMap((power) => multiples.map((multiple) => Number(`${multiple}e${power}`)));
  if (first >= -4 && last < 6) return { values, format: ",~f" };
  const labels = powers.flatMap((power) => multiples.map((multiple) => scientific(multiple, power)));
  return {
    values,
    format: "~e",
    // Raised digits are small.
    labelFontSize: 13,
    labelExpr: `${JSON.stringify(labels)}[indexof(${JSON.stringify(values)}, datum.value)] || datum.label`,
  };
}
