/** Ticks at the powers of ten, and at 2 and 5 times them where there are few. */
export function logAxis(
  values: readonly number[],
  fewDecades: number = 3,
): { values: number[]; format: string } {
  const [first, last] = [Math.min(...values), Math.max(...values)].map((value) =>
    Math.floor(Math.log10(value)),
  );
  const multiples = last - first > fewDecades ? [1] : [1, 2, 5];
  const powers = Array.from({ length: last - first + 2 }, (_, i) => first + i);
  return {
    values: powers.flatMap((power) => multiples.map((multiple) => Number(`${multiple}e${power}`))),
    format: first < -6 ? "~e" : ",~f",
  };
}
