import { sum } from "../../stats/sum.js";

/** Events drawn by their weight, those of one rupture together. */
export interface Draws {
  readonly ruptures: Uint32Array;
  /** Between events, in standard deviations. */
  readonly terms: Float64Array;
  /** They sum to 1. */
  readonly weights: Float64Array;
  /** How many stations were known. */
  readonly stations: number;
}

/** So that the table of the leading ruptures has a loss for each. */
const LEAST_OF_LEADER = 32;

/** About `count` events, by systematic sampling. Each of the `leaders`, which are ruptures, is sampled apart. */
export function drawEvents(
  events: { readonly weights: Float64Array; readonly terms: Float64Array; readonly eventsPerRupture: number },
  leaders: readonly number[],
  count: number,
): Omit<Draws, "stations"> {
  const { eventsPerRupture, terms } = events;
  const rest = events.weights.slice();
  const total = sum(rest);
  const [drawn, weights]: number[][] = [[], []];
  const sample = (from: number, to: number, least: number): void => {
    const weight = sum(rest.subarray(from, to));
    if (weight === 0) return;
    const step = weight / Math.max(least, Math.round((count * weight) / total));
    for (let event = from, ahead = step / 2; event < to; event++) {
      for (ahead -= rest[event]; ahead < 0; ahead += step) {
        drawn.push(event);
        weights.push(step / total);
      }
    }
    rest.fill(0, from, to);
  };
  for (const rupture of leaders)
    sample(rupture * eventsPerRupture, (rupture + 1) * eventsPerRupture, LEAST_OF_LEADER);
  sample(0, rest.length, 1);
  return {
    ruptures: Uint32Array.from(drawn, (event) => event / eventsPerRupture),
    terms: Float64Array.from(drawn, (event) => terms[event]),
    weights: Float64Array.from(weights),
  };
}
