// A sample that was drawn for one vulnerability has no bias for another that is damaged by the same earthquakes.
// It has more noise, the more the two differ in where their losses come from.
import { isSameData } from "../../core/same-data.js";
import { BIN_COUNT, binCentre, binShare } from "../../faults/magnitude-bins.js";
import { sum } from "../../stats/sum.js";
import type { PortfolioColumns } from "../portfolio-columns.js";
import { RINGS, roughLosses, type RoughLosses } from "./rough-losses.js";

/** The most that sharing may multiply the second moment of a draw by. */
const MOST_INFLATION = 2;

/** The second moment of the importance weights, when draws in proportion to `drawn` estimate the sum of `wanted`. */
function inflation(drawn: Float64Array, wanted: Float64Array): number {
  const squares = wanted.map((each, i) => (each > 0 ? (each * each) / drawn[i] : 0));
  return (sum(squares) * sum(drawn)) / sum(wanted) ** 2;
}

/** The expected loss by magnitude and ring, for Gutenberg–Richter rates and assets that are spread evenly. */
function lossSources(rough: RoughLosses, reach: number): Float64Array {
  const areas = new Float64Array(RINGS);
  for (let km = 0.25; km < reach; km += 0.5) areas[rough.ringAt(km)] += km;
  return new Float64Array(BIN_COUNT * RINGS).map((_, i) => {
    const [bin, ring] = [Math.floor(i / RINGS), i % RINGS];
    return binShare(bin) * areas[ring] * rough.profile(binCentre(bin))[ring];
  });
}

/** Whether `guest` has the assets of `host`, and is near enough to it in vulnerability to use its samples. */
export function canShareSample(host: PortfolioColumns, guest: PortfolioColumns): boolean {
  const assetsOf = ({ places, vs30s, value, shares }: PortfolioColumns): unknown => [
    places,
    vs30s,
    value,
    shares,
  ];
  if (!isSameData(assetsOf(host), assetsOf(guest))) return false;
  const [drawn, wanted] = [host, guest].map(roughLosses);
  const bySource = inflation(lossSources(drawn, host.reach), lossSources(wanted, host.reach));
  return bySource * inflation(drawn.sizes, wanted.sizes) <= MOST_INFLATION;
}
