// The mean loss of each rupture of a source, and the expected loss of each asset. Correlation does not change a mean.
import { emptyMotions, MOTIONS_SIZE, type ShakeRequest } from "../hazard/motions.js";
import { Distinct } from "../hazard/of-leaf.js";
import { requestMaker } from "../hazard/requests.js";
import { shakeSource, type ShakeVisitor } from "../hazard/shake-source.js";
import type { SourceGroup } from "../hazard/source-groups.js";
import type { RuptureBatch } from "../sources/ruptures.js";
import { perMagnitude } from "./by-magnitude.js";
import { tabulatedDamage } from "./damage-table.js";
import { meanDamage, type MeanDamage } from "./damage.js";
import type { Stock } from "./exposure.js";
import type { LossJob } from "./loss-tiles.js";

/** The stocks of a place that one request shakes, by their places in its list. */
interface Shaken {
  readonly ground: number;
  readonly stocks: number[];
}

/** A place may have several grounds. A slot is a measure on the first, or the second, of each place's grounds. */
interface Slot {
  readonly measure: string;
  readonly byPlace: (Shaken | undefined)[];
}

function slotsOf({ stocks, vulnerabilities }: LossJob["exposure"]): Slot[] {
  const slots = new Distinct<Slot>();
  stocks.forEach((own, place) => {
    const grounds = new Distinct<number>();
    own.forEach(({ ground, vulnerability }, stock) => {
      const { measure } = vulnerabilities[vulnerability];
      const key = `${grounds.indexOf(ground, () => ground)} ${measure}`;
      const { byPlace } = slots.get(key, () => ({ measure, byPlace: new Array(stocks.length) }));
      (byPlace[place] ??= { ground, stocks: [] }).stocks.push(stock);
    });
  });
  return slots.items;
}

/** Pairs of a portfolio and its value in the stock. */
function portfolioValues({ portfolios, values }: Stock): number[] {
  const pairs: number[] = [];
  portfolios.forEach((portfolio, i) => {
    if (portfolio === portfolios[i - 1]) pairs[pairs.length - 1] += values[i];
    else pairs.push(portfolio, values[i]);
  });
  return pairs;
}

/** A narrower truncation puts corners in the mean damage, which a table would round. */
const LEAST_TABULATED_TRUNCATION = 1;

export interface LossVisitor extends Pick<ShakeVisitor, "ranges" | "takes"> {
  /**
   * Called when the walk leaves a place, for each of its stocks under each shaking. `ratios` has the sum of rate
   * times mean loss ratio for each of the group's magnitude bins.
   */
  add(shaking: number, stock: Stock, ratios: Float64Array): void;
}

/** For each batch that reaches an asset, the mean loss of each rupture under each of the group's settings in turn. */
export type MeanLosses = Map<RuptureBatch, Float64Array>;

/** Gives the function that walks a group's ruptures at some places. */
export function lossWalker({
  plan,
  exposure,
  plain,
}: LossJob): (group: SourceGroup, chosen: readonly number[], visitor: LossVisitor) => MeanLosses {
  const slots = slotsOf(exposure);
  const values = exposure.stocks.map((stocks) => stocks.map(portfolioValues));
  const mostStocks = values.reduce((most, { length }) => Math.max(most, length), 0);
  const requestFor = requestMaker({ ...plan, receivers: [exposure.grounds] });
  const motions = emptyMotions();
  const ratios = new Float64Array(MOTIONS_SIZE);
  const byTruncation = new Distinct<((magnitude: number) => MeanDamage)[]>();
  const damages = plan.shakings.map(({ truncation }) =>
    byTruncation.get(truncation, () =>
      exposure.vulnerabilities.map((vulnerability) =>
        perMagnitude(vulnerability, (own) => {
          const exact = meanDamage(own, truncation);
          return plain || truncation < LEAST_TABULATED_TRUNCATION ? exact : tabulatedDamage(exact);
        }),
      ),
    ),
  );

  return (group, chosen, visitor) => {
    const { settings } = group;
    const shakings = [...new Set(settings.map(({ shaking }) => shaking))];
    const settingOf = shakings.map(() => new Int32Array(plan.receivers.length).fill(-1));
    settings.forEach(({ shaking, receivers }, i) => (settingOf[shakings.indexOf(shaking)][receivers] = i));
    const requests = shakings.flatMap((shaking) =>
      slots.map(({ measure, byPlace }): ShakeRequest => {
        const request = requestFor({ shaking, receivers: 0 }, measure) as ShakeRequest;
        return {
          ...request,
          siteTerms: (place) => byPlace[place] && request.siteTerms(byPlace[place].ground),
        };
      }),
    );
    const bins = group.variants[0].length;
    const sums = new Float64Array(mostStocks * shakings.length * bins);
    const losses: MeanLosses = new Map();
    let isReached = false;

    shakeSource(group, requests, plan.places, chosen, {
      motions,
      ranges: visitor.ranges,
      takes: visitor.takes,
      add(place, request, batch, { ruptures }, from) {
        const { count, lnMedians, sigmas, rates } = motions;
        const own = Math.floor(request / slots.length);
        const bin = group.bins ? (batch.bin as number) : 0;
        let means = losses.get(batch);
        if (!means) losses.set(batch, (means = new Float64Array(settings.length * batch.count)));
        isReached = true;
        for (const stock of (slots[request % slots.length].byPlace[place] as Shaken).stocks) {
          const damageAt = damages[shakings[own]][exposure.stocks[place][stock].vulnerability];
          let total = 0;
          let damage = damageAt(batch.magnitudes[0]);
          for (let i = 0; i < count; i++) {
            if (batch.magnitudes.length > 1) damage = damageAt(batch.magnitudes[ruptures[from + i]]);
            total += rates[i] * (ratios[i] = damage(lnMedians[i], sigmas[i]));
          }
          sums[(stock * shakings.length + own) * bins + bin] += total;
          const pairs = values[place][stock];
          for (let k = 0; k < pairs.length; k += 2) {
            const at = settingOf[own][pairs[k]] * batch.count;
            const value = pairs[k + 1];
            if (at >= 0) for (let i = 0; i < count; i++) means[at + ruptures[from + i]] += value * ratios[i];
          }
        }
      },
      leave(place) {
        if (!isReached) return;
        let at = 0;
        for (const stock of exposure.stocks[place])
          for (const shaking of shakings) visitor.add(shaking, stock, sums.subarray(at, (at += bins)));
        sums.fill(0, 0, at);
        isReached = false;
      },
    });
    return losses;
  };
}
