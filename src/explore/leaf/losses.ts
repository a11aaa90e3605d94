// The steps that only a leaf of a model of loss has.
import { withReport } from "../../core/display.js";
import { formatAmount } from "../../core/multiples.js";
import { formatCount, formatPercent } from "../../core/text.js";
import type { ScenarioShaking, ShakenAsset } from "../../forecast/steps/types.js";
import type { Site } from "../../geo/site.js";
import type { HazardModel } from "../../hazard/model.js";
import { ruptureShaker, type ChosenRupture, type RuptureShaking } from "../../hazard/rupture-shaking.js";
import { reachAt } from "../../hazard/shaking.js";
import { atMagnitude } from "../../risk/by-magnitude.js";
import { meanDamage } from "../../risk/damage.js";
import { evaluateLoss } from "../../risk/evaluate-loss.js";
import { lossReceivers } from "../../risk/exposure.js";
import type { LossModel } from "../../risk/loss-model.js";
import type { LossAsset, Vulnerability } from "../../risk/types.js";
import { sum } from "../../stats/sum.js";
import { listed } from "../../tree/sum/summed-table.js";
import type { LogicTree } from "../../tree/types.js";

/** One leaf's assets. The lists run in step. */
export interface LeafPortfolio {
  readonly assets: readonly LossAsset[];
  readonly sites: readonly Site[];
  readonly vulnerabilities: readonly Vulnerability[];
  /** The index of the most valuable asset. */
  readonly dearest: number;
  /** The hazard at the assets. */
  readonly hazard: HazardModel;
}

/** One leaf's losses, in the unit of the assets' values. */
export interface LossesOfLeaf {
  /** The expected annual loss. */
  readonly eal: number;
  /** By the return period in years. */
  readonly atReturnPeriods: Readonly<Record<string, number>>;
  /** The loss curve: rising losses, and the yearly rate at which one earthquake exceeds each. */
  readonly levels: readonly number[];
  readonly rates: readonly number[];
  /** Each asset's expected annual loss, by its id. */
  readonly byAsset: Readonly<Record<string, number>>;
  readonly notes: readonly string[];
}

const ASSETS_SHOWN = 5;

/** `tree` has one leaf. */
export function leafPortfolio(tree: LogicTree, model: LossModel): LeafPortfolio {
  const { assets, exposure } = lossReceivers(tree, model);
  const sites: Site[] = [];
  const vulnerabilities: Vulnerability[] = [];
  for (const stock of exposure.stocks.flat()) {
    for (const asset of stock.assets) {
      const { id, lon, lat } = assets[asset];
      sites[asset] = { id, lon, lat, ...exposure.grounds[stock.ground] };
      vulnerabilities[asset] = exposure.vulnerabilities[stock.vulnerability];
    }
  }
  const { assets: given, vulnerability, lossLevels, ...shaking } = model;
  return {
    assets,
    sites,
    vulnerabilities,
    dearest: assets.reduce((best, { value }, i) => (value > assets[best].value ? i : best), 0),
    hazard: { ...shaking, sites, measures: [...new Set(vulnerabilities.map(({ measure }) => measure))] },
  };
}

/** Adds each asset's mean damage, by its own measure. As in the losses, an asset beyond the rupture's reach has none. */
export function scenarioDamage(
  shaking: RuptureShaking,
  rupture: ChosenRupture,
  portfolio: LeafPortfolio,
): RuptureShaking & ScenarioShaking {
  const shake = ruptureShaker(rupture);
  const reach = reachAt(rupture.source, shaking.rupture.magnitude);
  const assets = portfolio.assets.map((asset, i): ShakenAsset => {
    const vulnerability = atMagnitude(portfolio.vulnerabilities[i], shaking.rupture.magnitude);
    const { vs30, median, sigma, rrup } = shake(portfolio.sites[i], vulnerability.measure);
    const lossRatio =
      rrup > reach ? 0 : meanDamage(vulnerability, rupture.source.truncation)(Math.log(median), sigma);
    return { ...asset, vs30, measure: vulnerability.measure, median, sigma, lossRatio };
  });
  const lossOf = ({ value, lossRatio }: ShakenAsset): number => value * lossRatio;
  const scenario = {
    ...shaking,
    traces: shaking.outlines.map((ring) => [...ring, ring[0]]),
    assets,
    meanLoss: sum(assets.map(lossOf)),
  };
  return withReport(scenario, () => ({
    title: `${scenario.name}: a mean loss of ${formatAmount(scenario.meanLoss)}`,
    columns: ["Asset", "Vs30 (m/s)", "Measure", "Median", "σ of its log", "Mean loss ratio", "Mean loss"],
    rows: assets
      .toSorted((a, b) => lossOf(b) - lossOf(a))
      .slice(0, ASSETS_SHOWN)
      .map((asset) => [
        asset.id,
        asset.vs30,
        asset.measure,
        asset.median,
        asset.sigma,
        asset.lossRatio,
        lossOf(asset),
      ]),
    notes:
      assets.length > ASSETS_SHOWN
        ? [`These are the largest losses among ${formatCount(assets.length)} assets.`]
        : [],
  }));
}

export async function leafLosses(
  tree: LogicTree,
  model: LossModel,
  { assets }: LeafPortfolio,
): Promise<LossesOfLeaf> {
  const { outputs, notes } = listed(await evaluateLoss(tree, model));
  const named = (prefix: string): [string, number][] =>
    Object.keys(outputs)
      .filter((name) => name.startsWith(prefix))
      .map((name) => [name.slice(prefix.length), outputs[name].values[0]]);
  const curve = named("rate:loss=");
  const losses: LossesOfLeaf = {
    eal: outputs.eal.values[0],
    atReturnPeriods: Object.fromEntries(named("loss:rp=")),
    levels: curve.map(([level]) => Number(level)),
    rates: curve.map(([, rate]) => rate),
    byAsset: Object.fromEntries(named("eal:asset=")),
    notes,
  };
  const value = sum(assets.map((asset) => asset.value));
  const row = (name: string, loss: number): (string | number)[] => [
    name,
    loss,
    formatPercent(loss / value, 3),
  ];
  return withReport(losses, () => ({
    title: "The leaf's losses",
    columns: ["", "Loss", "Share of the value"],
    rows: [
      row("Expected annual loss", losses.eal),
      ...Object.entries(losses.atReturnPeriods).map(([years, loss]) =>
        row(`At a return period of ${formatCount(Number(years))} years`, loss),
      ),
    ],
    notes,
  }));
}
