import type { Interval } from "../stats/distribution.js";
import { ascendingOrder } from "../stats/order.js";
import { quantileIndex } from "../stats/weighted.js";
import type { Catalogue } from "./catalogue.js";
import { exponentiate } from "./quick-math.js";

/** An event that carries much of the weight. In a simulated catalogue, a rupture with all its events. */
export interface LeadingEvent {
  readonly id: string;
  readonly weight: number;
  readonly loss: number;
  readonly magnitude?: number;
  readonly lon?: number;
  readonly lat?: number;
}

/** What is known of the loss at one time. */
export interface PosteriorLossSummary {
  readonly mean: number;
  readonly median: number;
  /** Central, by their probability in percent. */
  readonly intervals: { readonly 50: Interval; readonly 70: Interval; readonly 90: Interval };
  /** One over the sum of the squared weights. */
  readonly effectiveEvents: number;
  /** The same, with the events of a rupture taken together. */
  readonly effectiveRuptures: number;
  /** Up to five, the heaviest first. */
  readonly leadingEvents: readonly LeadingEvent[];
}

const LEADING_EVENTS = 5;
const BLOCK = 256;

/** The events by rising loss, in blocks: a quantile is then found among the blocks' totals, with no sorting. */
interface Ranking {
  readonly order: Uint32Array;
  readonly blockOf: Uint32Array;
}

const rankings = new WeakMap<Catalogue, Ranking>();

function rankingOf(catalogue: Catalogue): Ranking {
  const known = rankings.get(catalogue);
  if (known) return known;
  const ranking = { order: ascendingOrder(catalogue.losses), blockOf: new Uint32Array(catalogue.size) };
  ranking.order.forEach((event, rank) => (ranking.blockOf[event] = rank / BLOCK));
  rankings.set(catalogue, ranking);
  return ranking;
}

interface Leader {
  readonly rupture: number;
  readonly weight: number;
  readonly loss: number;
}

function describe({ ids, magnitudes, lons, lats }: Catalogue, leader: Leader, total: number): LeadingEvent {
  const { rupture, weight, loss } = leader;
  return {
    id: ids?.[rupture] ?? String(rupture + 1),
    weight: weight / total,
    loss,
    ...(magnitudes && { magnitude: magnitudes[rupture] }),
    ...(lons && lats && { lon: lons[rupture], lat: lats[rupture] }),
  };
}

interface Sums {
  readonly total: number;
  readonly lossTotal: number;
  readonly squares: number;
  readonly ruptureSquares: number;
  readonly blocks: Float64Array;
  readonly leaders: readonly Leader[];
}

/** Puts `leader` in its place, and gives the weight that the next must beat. */
function admit(leaders: Leader[], leader: Leader): number {
  leaders.push(leader);
  leaders.sort((a, b) => b.weight - a.weight).splice(LEADING_EVENTS);
  return leaders[LEADING_EVENTS - 1]?.weight ?? 0;
}

/** No closure may see its sums, or each addition allocates. */
function sumsOf(catalogue: Catalogue, weights: Float64Array): Sums {
  const { losses, size, eventsPerRupture } = catalogue;
  const { blockOf } = rankingOf(catalogue);
  const blocks = new Float64Array(Math.ceil(size / BLOCK));
  const leaders: Leader[] = [];
  let total = 0;
  let lossTotal = 0;
  let squares = 0;
  let ruptureSquares = 0;
  let toLead = 0;
  let ruptureWeight = 0;
  let ruptureLoss = 0;
  for (let event = 0, end = eventsPerRupture; event < size; event++) {
    const weight = weights[event];
    ruptureWeight += weight;
    ruptureLoss += weight * losses[event];
    squares += weight * weight;
    blocks[blockOf[event]] += weight;
    if (event + 1 < end) continue;
    total += ruptureWeight;
    lossTotal += ruptureLoss;
    ruptureSquares += ruptureWeight * ruptureWeight;
    if (ruptureWeight > toLead) {
      const rupture = end / eventsPerRupture - 1;
      toLead = admit(leaders, { rupture, weight: ruptureWeight, loss: ruptureLoss / ruptureWeight });
    }
    ruptureWeight = ruptureLoss = 0;
    end += eventsPerRupture;
  }
  return { total, lossTotal, squares, ruptureSquares, blocks, leaders };
}

export interface Summarised {
  readonly summary: PosteriorLossSummary;
  /** The log of the sum of the weights, before they are normalised. */
  readonly logTotal: number;
  /** The numbers of the leading ruptures. */
  readonly leaders: readonly number[];
}

/** Turns `weights` from logs into weights of at most 1, and sums them up. */
export function summarise(catalogue: Catalogue, weights: Float64Array, greatest: number): Summarised {
  exponentiate(weights, greatest);
  return summariseWeights(catalogue, weights, greatest);
}

/** `logScale` is the log of what the weights were divided by. */
export function summariseWeights(catalogue: Catalogue, weights: Float64Array, logScale: number): Summarised {
  const { total, lossTotal, squares, ruptureSquares, blocks, leaders } = sumsOf(catalogue, weights);
  const { losses } = catalogue;
  const { order } = rankingOf(catalogue);
  // Torres (2017), equations 3.25 and 3.26.
  const quantile = (share: number): number =>
    losses[quantileIndex({ order, weights, blocks, blockSize: BLOCK, total }, share)];
  const central = (share: number): Interval => [quantile(0.5 - share / 2), quantile(0.5 + share / 2)];
  return {
    logTotal: logScale + Math.log(total),
    leaders: leaders.map(({ rupture }) => rupture),
    summary: {
      // The weights over their sum, and the mean loss: Torres (2017), equations 2.1, 2.2, 2.4, 2.5, 3.23 and 3.27.
      mean: lossTotal / total,
      median: quantile(0.5),
      intervals: { 50: central(0.5), 70: central(0.7), 90: central(0.9) },
      effectiveEvents: total ** 2 / squares,
      effectiveRuptures: total ** 2 / ruptureSquares,
      leadingEvents: leaders.map((leader) => describe(catalogue, leader, total)),
    },
  };
}
