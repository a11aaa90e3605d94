// A leaf's figures from all its years, and again without each replicate, an equal share of them, for the jackknife.
import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { sum } from "../../stats/sum.js";
import { ascendingOrder } from "../../stats/weighted.js";
import { checkReturnPeriod } from "./metrics.js";
import {
  lossReached,
  meanOfWorst,
  weighted,
  yearsRead,
  type Losses,
  type YearSample,
} from "./year-sample.js";

/**
 * "eal", the expected (or average) annual loss, or the loss or tail mean at a return period in years: "loss2500",
 * "tail200". "aal" is a deprecated name for "eal".
 */
export type LossMetricName = "eal" | "aal" | `loss${number}` | `tail${number}`;

/** Importance sampling puts hundreds of years in the tail, which can be cut finer for a surer error. */
export const replicateCount = (isImportance: boolean): number => (isImportance ? 40 : 10);

export interface Metric {
  readonly kind: "eal" | "loss" | "tail";
  readonly returnPeriod: number;
  readonly label: string;
}

export function parseMetric(name: string, years: number): Metric {
  if (name === "eal" || name === "aal")
    return { kind: "eal", returnPeriod: Infinity, label: "Average annual loss" };
  const [, kind, period] = /^(loss|tail)([\d.]+)$/.exec(name) ?? [];
  if (kind !== "loss" && kind !== "tail") {
    throw new InputError(`There is no metric "${name}". Use "eal", or one such as "loss2500" or "tail200".`);
  }
  const returnPeriod = checkReturnPeriod(Number(period), years);
  return {
    kind,
    returnPeriod,
    label: `${formatCount(returnPeriod)}-year ${kind === "loss" ? "loss" : "tail mean"}`,
  };
}

/** The worst years in order, enough of them to make up `needed` years without any one replicate's. */
function worstYears({ annual, weights }: Losses, replicateOf: Uint8Array, needed: number): number[] {
  const order = needed > 0 ? ascendingOrder(annual) : [];
  const byReplicate = new Float64Array(replicateCount(!!weights));
  const worst: number[] = [];
  for (let i = order.length - 1, [total, most] = [0, 0]; i >= 0 && total - most < needed; i--) {
    const weight = weights?.[order[i]] ?? 1;
    total += weight;
    most = Math.max(most, (byReplicate[replicateOf[order[i]]] += weight));
    worst.push(order[i]);
  }
  return worst;
}

/** The figure of a metric, from all the years or without one replicate's. */
export function replicatedFigures(
  sample: YearSample,
  metrics: readonly Metric[],
): (metric: Metric, leftOut?: number) => number {
  const { years, annual, weights, kept } = sample;
  const count = replicateCount(!!weights);
  const firstYear = (replicate: number): number => Math.floor((replicate * years) / count);
  const terms = weighted(sample);
  const replicateOf = new Uint8Array(annual.length);
  const totals = new Float64Array(count);
  for (let i = 0, replicate = 0; i < annual.length; i++) {
    while ((kept?.[i] ?? i) >= firstYear(replicate + 1)) replicate++;
    replicateOf[i] = replicate;
    totals[replicate] += terms[i];
  }
  const worst = worstYears(
    sample,
    replicateOf,
    yearsRead(years / Math.min(...metrics.map(({ returnPeriod }) => returnPeriod))),
  );
  const [losses, worstWeights, replicates] = [annual, weights, replicateOf].map(
    (column) => new Float64Array(worst.map((i) => column?.[i] ?? 1)),
  );
  return ({ kind, returnPeriod }, leftOut) => {
    const left = years - (leftOut === undefined ? 0 : firstYear(leftOut + 1) - firstYear(leftOut));
    if (kind === "eal") return sum(totals.filter((_, i) => i !== leftOut)) / left;
    const rest = {
      annual: losses,
      weights: worstWeights.map((weight, i) => (replicates[i] === leftOut ? 0 : weight)),
    };
    return kind === "loss"
      ? lossReached(sample, rest, left / returnPeriod)
      : meanOfWorst(rest, left / returnPeriod);
  };
}

/** A figure without each of a sample's replicates in turn. */
export function withoutEach<T>({ weights }: Losses, figureWithout: (leftOut: number) => T): T[] {
  return Array.from({ length: replicateCount(!!weights) }, (_, i) => figureWithout(i));
}

/** The standard error of a figure, from its values without each replicate in turn. */
export function jackknifeError(values: readonly number[]): number {
  const mean = sum(values) / values.length;
  return Math.sqrt((sum(values.map((value) => (value - mean) ** 2)) * (values.length - 1)) / values.length);
}
