import { normalCdf } from "./gaussian.js";
import { ascendingOrder } from "./order.js";

/** A chance below this is taken for none. */
const NO_CHANCE = 1e-9;

/**
 * The standard error of a sample's `quantile` where many values equal it, so that leaving some out does not move it.
 * Each value counts by the chance that another sample of `size` would put the quantile there (Maritz and Jarrett 1978).
 */
export function tiedQuantileError(
  values: ArrayLike<number>,
  weightOf: (row: number) => number,
  size: number,
  probability: number,
  quantile: number,
): number {
  const spread = Math.sqrt(Math.max(probability * (1 - probability), 1 / size) / size);
  const order = ascendingOrder(values);
  let [below, reached, squares] = [0, 0, 0];
  for (const [place, row] of order.entries()) {
    below += weightOf(row);
    if (values[row] === values[order[place + 1]]) continue;
    const next = place + 1 < order.length ? normalCdf((below - probability) / spread) : 1;
    if (next - reached > NO_CHANCE) squares += (next - reached) * (values[row] - quantile) ** 2;
    reached = next;
  }
  return Math.sqrt(squares);
}
