import { withReport } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { forecastOf, type RuptureForecast } from "../../forecast/forecast.js";
import { exactLosses, thinnedLosses } from "../../forecast/losses/rupture-losses.js";
import { startRates } from "../../forecast/start-rates.js";
import { forecastStep, type ForecastStep } from "../../forecast/steps/forecast-step.js";
import { hazardStep } from "../../forecast/steps/hazard-step.js";
import { lossesStep, type LossesStep } from "../../forecast/steps/losses-step.js";
import { scenarioStep } from "../../forecast/steps/scenario-step.js";
import type { HazardCurve, LossVariation, ScenarioShaking } from "../../forecast/steps/types.js";
import { variationStep, type LossVariationOptions } from "../../forecast/steps/variation-step.js";
import type { Site } from "../../geo/site.js";
import { checkGround } from "../../hazard/sites.js";
import { lossCurve, type ComputedLossCurve } from "../../risk/loss-curve.js";
import { siteColumns } from "../../risk/portfolio-columns.js";
import { treeLabeller } from "../../tree/labels.js";
import { branchIndex, levelIndex } from "../../tree/logic-tree.js";
import { checkInRegion, FORECAST_LEVELS, siteLayout } from "../ucerf3/index.js";
import type { Setting } from "./setting.js";
import {
  LOSS_RATES,
  outputLabel,
  shakingIndex,
  TREE,
  type CaliforniaChoices,
  type CaliforniaOutput,
  type LevelName,
} from "./tree.js";

/** Where a leaf's hazard curve is wanted. */
export interface CaliforniaSite extends Pick<Site, "lon" | "lat"> {
  readonly name?: string;
  /** M/s. The default is that of the leaf's map. */
  readonly vs30?: number;
  /** "PGA", the default, or "SA(period)". */
  readonly measure?: string;
}

/** One leaf, step by step. */
export interface CaliforniaLeaf {
  readonly choices: CaliforniaChoices;
  readonly forecast: ForecastStep;
  /** One fault rupture's shaking and damage. The default is the one that adds most to the expected annual loss. */
  scenario(rupture?: number): ScenarioShaking;
  hazardCurve(site: CaliforniaSite): HazardCurve;
  readonly losses: LossesStep;
  /** How much the loss varies in a dozen ruptures, by correlated fields (equation 3), beside the paper's regression. */
  variation(options?: LossVariationOptions): LossVariation;
  readonly curve: ComputedLossCurve;
  /** USD. */
  readonly outputs: Readonly<Record<CaliforniaOutput, number>>;
}

/** `given`, checked, with the first of the heaviest branches at each level that it leaves open. */
export function completeChoices(given: Partial<CaliforniaChoices>): CaliforniaChoices {
  const chosen = TREE.levels.map(({ name, branches }) => [
    name,
    branches.reduce((a, b) => (b.weight > a.weight ? b : a)).name,
  ]);
  for (const [name, branch] of Object.entries(given)) {
    const index = levelIndex(TREE, name);
    if (branch !== undefined)
      chosen[index][1] = TREE.levels[index].branches[branchIndex(TREE.levels[index], branch)].name;
  }
  return Object.fromEntries(chosen) as CaliforniaChoices;
}

/** By starting rates. Leaves that differ only in their shaking share a forecast. */
const latestForecasts = new WeakMap<
  Float64Array,
  { readonly key: string; readonly forecast: RuptureForecast }
>();

export async function leafOf(
  setting: Setting,
  choices: CaliforniaChoices,
  isExact: boolean,
): Promise<CaliforniaLeaf> {
  const { inputs, portfolio, columns, period } = setting;
  const shaking = setting.shakings[shakingIndex(choices)];
  const { table } = await import("arquero");
  const preparation = isExact ? undefined : await setting.preparation();
  const start = preparation?.startRates[choices.faultModel] ?? startRates(inputs.sources, choices.faultModel);
  const key = JSON.stringify([
    Object.keys(FORECAST_LEVELS).map((name) => choices[name as LevelName]),
    period,
  ]);
  const known = latestForecasts.get(start);
  const forecast = known?.key === key ? known.forecast : forecastOf(inputs.sources, start, choices, period);
  latestForecasts.set(start, { key, forecast });
  const ruptureLosses = preparation
    ? thinnedLosses(forecast, preparation.prepared, choices, shakingIndex(choices))
    : exactLosses(forecast, columns, shaking);
  const curve = lossCurve(ruptureLosses, columns);
  const atRates = Object.entries(LOSS_RATES).map(([name, rate]) => [name, curve.lossAtRate(rate)]);
  const outputs = { eal: curve.eal, ...Object.fromEntries(atRates) } as Record<CaliforniaOutput, number>;

  const costliest = (): number => {
    const onFaults = ruptureLosses.flatMap(({ rupture, meanLoss }) =>
      rupture === undefined ? [] : [{ rupture, cost: forecast.rates[rupture] * meanLoss }],
    );
    const { rupture, cost } = onFaults.reduce((a, b) => (b.cost > a.cost ? b : a));
    if (cost === 0)
      throw new InputError("No fault rupture reaches the portfolio. Name a rupture by its number.");
    return rupture;
  };

  const shown = treeLabeller(TREE);
  const leaf: CaliforniaLeaf = {
    choices,
    forecast: forecastStep(forecast, table),
    scenario: (rupture = costliest()) => scenarioStep(forecast.system, rupture, portfolio, columns, shaking),
    hazardCurve({ lon, lat, vs30, measure = "PGA", name = `${lon}, ${lat}` }) {
      checkInRegion(`The site "${name}"`, lon, lat);
      checkGround(`The site "${name}"`, { vs30 });
      return hazardStep(
        forecast,
        siteColumns([{ lon, lat, vs30, measure }], siteLayout(inputs.vs30At)),
        shaking,
        name,
      );
    },
    losses: lossesStep(ruptureLosses, forecast.system, table, isExact),
    variation: (options) => variationStep(forecast.system, ruptureLosses, columns, shaking, options),
    curve,
    outputs: withReport(outputs, () => ({
      title: "The leaf's outputs",
      columns: ["Output", "Name", "Million USD"],
      rows: Object.entries(outputs).map(([name, loss]) => [outputLabel(name), name, loss / 1e6]),
      notes: [shown.leaf(choices)],
    })),
  };
  return withReport(leaf, () => ({
    title: "One leaf",
    columns: ["Level", "Branch"],
    rows: Object.entries(choices).map(([level, branch]) => [shown.level(level), shown.branch(level, branch)]),
  }));
}
