// The sampling noise of each realization of an event-based run or a scenario, from its own events.
import { interpolate, logCrossing } from "../../stats/interpolate.js";
import { sum } from "../../stats/sum.js";
import { leafNoise } from "../../tree/leaf-noise.js";
import type { LeafTableOutput } from "../../tree/leaf-table.js";
import { curveBehind, curvesAmong } from "./hazard-columns.js";
import type { LossColumns } from "./loss-columns.js";
import type { Column } from "./output-columns.js";

/** Beyond so many losses of events, the noise is not estimated. */
export const MOST_EVENT_LOSSES = 20_000_000;

/** The row of each event, by its id, and the number of events of each row. */
export interface RunEvents {
  readonly rows: ReadonlyMap<number, number>;
  readonly counts: Float64Array;
}

export function runEvents(ids: ArrayLike<number>, rowOf: (index: number) => number, size: number): RunEvents {
  const [rows, counts] = [new Map<number, number>(), new Float64Array(size)];
  for (let i = 0; i < ids.length; i++) {
    rows.set(ids[i], rowOf(i));
    counts[rowOf(i)]++;
  }
  return { rows, counts };
}

/** The standard error of the mean of `count` values, of which those not in the sums are 0. */
const errorOfMean = (total: number, squares: number, count: number): number =>
  count > 1 ? Math.sqrt(Math.max(0, squares - total ** 2 / count) / (count * (count - 1))) : Math.abs(total);

/**
 * The loss of rank k is exceeded by a Poisson number of events, so the logarithm of its rank has a standard error of
 * 1/√k. The slope of the ranked losses turns that into a loss.
 */
function errorAtRank(losses: readonly number[], rank: number): number {
  const step = 1 / Math.sqrt(rank);
  const [high, low] = [Math.max(0, Math.log(rank) - step), Math.log(rank) + step];
  const ranked = Float64Array.from({ length: Math.ceil(Math.exp(low)) }, (_, i) => losses[i] ?? 0);
  const ranks = ranked.map((_, i) => Math.log(i + 1));
  return ((interpolate(ranks, ranked, high) - interpolate(ranks, ranked, low)) / (low - high)) * step;
}

/** Gathers the losses of events for the aggregates that are wanted. */
export class EventLosses {
  readonly #byGroup = new Map<string, number[][]>();
  readonly #wanted: ReadonlySet<string>;

  constructor(
    private readonly columns: LossColumns,
    private readonly events: RunEvents,
  ) {
    this.#wanted = new Set([...columns.aggregates.values()].map(({ group }) => group));
  }

  add(group: string, event: number, loss: number): void {
    const row = this.events.rows.get(event);
    if (row === undefined || !this.#wanted.has(group)) return;
    if (!this.#byGroup.has(group)) this.#byGroup.set(group, Array.from(this.events.counts, () => [])); // prettier-ignore
    this.#byGroup.get(group)?.[row].push(loss);
  }

  /** `years` were simulated for each realization. A scenario has a fixed number of events, and the others a Poisson one. */
  finish(isScenario: boolean, years?: number): void {
    for (const rows of this.#byGroup.values()) for (const losses of rows) losses.sort((a, b) => b - a);
    for (const { column, group, period } of this.columns.aggregates.values()) {
      const rows = this.#byGroup.get(group);
      if (!rows || (period && !(years && years >= period))) continue;
      const errors = Float64Array.from(rows, (losses, row) => {
        if (period) return errorAtRank(losses, (years as number) / period);
        const [total, squares] = [sum(losses), sum(losses.map((loss) => loss ** 2))];
        if (isScenario) return errorOfMean(total, squares, this.events.counts[row]);
        return total > 0 ? (column.values[row] * Math.sqrt(squares)) / total : 0;
      });
      leafNoise.set(column.values, errors);
    }
  }
}

/** Averages a scenario's ground-motion fields. OpenQuake stores no motion below `minimum_intensity`: it counts as 0. */
export class FieldMeans {
  readonly #sums = new Map<Column, [totals: Float64Array, squares: Float64Array]>();

  constructor(private readonly events: RunEvents) {}

  add(column: Column | undefined, event: number, motion: number): void {
    const row = this.events.rows.get(event);
    if (!column || row === undefined) return;
    const zeros = (): Float64Array => new Float64Array(this.events.counts.length);
    if (!this.#sums.has(column)) this.#sums.set(column, [zeros(), zeros()]);
    const [totals, squares] = this.#sums.get(column) as Float64Array[];
    totals[row] += motion;
    squares[row] += motion ** 2;
  }

  finish(): void {
    const { counts } = this.events;
    for (const [column, [totals, squares]] of this.#sums) {
      counts.forEach((count, row) => column.set(row, totals[row] / count));
      leafNoise.set(column.values, counts.map((count, row) => errorOfMean(totals[row], squares[row], count))); // prettier-ignore
    }
  }
}

/** The noise of curves that were counted in `sets` stochastic event sets, and of the maps that were read off them. */
export function addHazardNoise(
  outputs: Readonly<Record<string, LeafTableOutput>>,
  sets: number,
  years: number | undefined,
): void {
  const curves = curvesAmong(outputs);
  for (const { values } of [...curves.values()].flatMap(({ points }) => points))
    leafNoise.set(values, values.map((poe) => (poe < 1 ? (1 - poe) * Math.sqrt(-Math.log1p(-poe) / sets) : 0))); // prettier-ignore
  for (const [name, { values }] of Object.entries(outputs)) {
    const curve = curveBehind(name, curves, years);
    if (!curve) continue;
    const rate = -Math.log1p(-curve.poe);
    const factor = Math.exp(1 / Math.sqrt(rate * sets));
    const errors = values.map((_, row) => {
      const poes = curve.points.map((point) => point.values[row]);
      const at = (other: number): number => logCrossing(curve.levels, poes, -Math.expm1(-other));
      return (at(rate / factor) - at(rate * factor)) / 2;
    });
    leafNoise.set(values, errors);
  }
}
