import type { LonLat } from "../../geo/place.js";
import { exponentialFields } from "../../ground-motion/gaussian-field.js";
import { pauser } from "../../platform/pause.js";
import type { Asset } from "../../risk/types.js";
import type { Work } from "../../run/work.js";
import type { Random } from "../../stats/random.js";
import { lossRatioAt, lossRatioTable } from "./loss-ratios.js";
import { emptyShaking, shakeEvery, vs30Of, type CatalogueSimulation } from "./simulation.js";

/** Km: Jayaram and Baker (2009), for PGA where Vs30 is clustered. */
export const CORRELATION_RANGE = 40.7;
/** Events draw their fields from a stock of this many, each also with its sign turned. */
const MOST_FIELDS = 200;
const LEAST_FIELDS = 32;
const STOCK_VALUES = 5e6;

/** The fields at each point in turn, so that a rupture's events read neighbouring numbers. */
function fieldStock(points: readonly LonLat[], random: Random): { values: Float32Array; count: number } {
  const half = Math.min(MOST_FIELDS, Math.max(LEAST_FIELDS, Math.floor(STOCK_VALUES / points.length)));
  const values = new Float32Array(2 * half * points.length);
  const draw = exponentialFields(points, CORRELATION_RANGE);
  for (let field = 0; field < half; field++) {
    draw(random).forEach((value, point) => {
      values[2 * half * point + field] = value;
      values[2 * half * point + half + field] = -value;
    });
  }
  return { values, count: 2 * half };
}

/** Each event's loss, under its between-event term and a field of within-event scatter: Torres (2017), equation 3.24. */
export async function eventLosses(
  simulation: CatalogueSimulation,
  assets: readonly Asset[],
  random: Random,
  work: Work,
): Promise<Float64Array> {
  const { sources, region, vulnerabilities, eventTerms, eventsPerRupture } = simulation;
  const points = assets.map(({ lon, lat }): LonLat => [lon, lat]);
  const { values: fields, count: fieldCount } = fieldStock(points, random);
  const picks = Uint16Array.from(eventTerms, () => random() * fieldCount);
  const shaking = emptyShaking(sources.count);
  const losses = new Float64Array(eventTerms.length);

  const addLosses = (value: number, table: Float64Array, field: Float32Array): void => {
    const { lnMedians, taus, phis } = shaking;
    for (let rupture = 0; rupture < lnMedians.length; rupture++) {
      if (lnMedians[rupture] === -Infinity) continue;
      const [median, tau, phi] = [lnMedians[rupture], taus[rupture], phis[rupture]];
      for (let event = rupture * eventsPerRupture, end = event + eventsPerRupture; event < end; event++) {
        losses[event] +=
          value * lossRatioAt(table, median + tau * eventTerms[event] + phi * field[picks[event]]);
      }
    }
  };

  const pause = pauser();
  for (const [i, asset] of assets.entries()) {
    const vulnerability = vulnerabilities[asset.buildingClass];
    const table = lossRatioTable(simulation, asset.buildingClass);
    shakeEvery(
      simulation,
      [asset.lon, asset.lat],
      vs30Of(simulation, asset),
      vulnerability.measure,
      shaking,
      region.reach,
    );
    addLosses(asset.value, table, fields.subarray(i * fieldCount, (i + 1) * fieldCount));
    work.advance();
    await pause();
  }
  return losses;
}
