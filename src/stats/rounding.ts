/** Values this close, as a share of their size, differ only by rounding: a few hundred steps of a double. */
const ROUNDING = 1e-13;
/** Two steps of a single-precision number, in which other programs store their results. */
const SINGLE_ROUNDING = 2 ** -22;

/** Whether the values, or those that have weight, are one number but for rounding. */
export function isConstant(values: ArrayLike<number>, weights?: ArrayLike<number>): boolean {
  let [low, high, limit] = [Infinity, -Infinity, SINGLE_ROUNDING];
  let areWhole = true;
  for (let i = 0; i < values.length; i++) {
    if (weights?.[i] === 0) continue;
    const value = values[i];
    [low, high] = [Math.min(low, value), Math.max(high, value)];
    if (Math.fround(value) !== value) limit = ROUNDING;
    // Numbers with few binary digits are exact in either precision, and show nothing of how they were stored.
    areWhole &&= Number.isInteger(16 * value);
    if (high - low > limit * Math.abs(high)) return false;
  }
  return !(areWhole && high - low > ROUNDING * Math.abs(high));
}

/** The same question, of values that are known only by their moments. */
export const isRounding = (mean: number, variance: number): boolean =>
  !(Math.sqrt(variance) > (ROUNDING / 10) * Math.abs(mean));
