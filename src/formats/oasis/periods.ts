import { formatCount } from "../../core/text.js";
import type { Table } from "../table/table.js";

/** Oasis writes a weight with this many decimals. */
const DECIMALS = 6;
/** If the weight leaves the count less sure than this, it must be given. */
const MOST_DOUBT = 0.06;

/** The number of periods in a period table: the one that is given, or one over each period's weight. */
export function periodCount(table: Table, given: number | undefined, notes: string[]): number {
  const weights = table.numbers("PeriodWeight", { atLeast: 0, atMost: 1 });
  const [weight] = weights;
  const odd = weights.findIndex((each) => each !== weight);
  if (odd >= 0)
    throw table.error(
      odd,
      "its PeriodWeight differs from the first row's. Only periods of equal weight can be read.",
    );
  const [, decimals = "", exponent = 0] =
    /^\d*(?:[.,](\d+))?(?:e([+-]?\d+))?/i.exec(table.texts("PeriodWeight")[0]) ?? [];
  // A weight may have passed through 32 bits, whatever the digits that it was written with.
  const rounding = Math.max(
    0.5 * 10 ** -Math.max(DECIMALS, decimals.length - Number(exponent)),
    1e-7 * weight,
  );
  const periods = given ?? Math.round(1 / weight);
  const gap = Math.abs(1 / periods - weight);
  const cure = 'Give their number with the option "periods".';
  if (!Number.isFinite(periods) || gap > 0.5 * 10 ** -DECIMALS)
    throw table.error(0, `PeriodWeight ${weight} is not one over ${formatCount(periods)} periods. ${cure}`);

  // A rounded weight may stand for many counts: 0.000033 is 30,000 periods as much as 30,303.
  const [least, most] = [Math.ceil(1 / (weight + rounding)), Math.floor(1 / (weight - rounding))];
  if (given !== undefined || most <= least) return periods;
  const doubt = `PeriodWeight ${weight} is rounded, and fits any number of periods from ${formatCount(least)} to ${formatCount(most)}.`;
  if (gap > 1e-7 * weight || rounding > MOST_DOUBT * weight) throw table.error(0, `${doubt} ${cure}`);
  notes.push(`${doubt} ${formatCount(periods)} were assumed; if that is wrong, set the option "periods".`);
  return periods;
}
