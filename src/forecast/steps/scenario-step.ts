import { checkNumber } from "../../core/checks.js";
import { withReport } from "../../core/display.js";
import { formatNumber } from "../../core/text.js";
import { chainAt } from "../../geo/chains.js";
import { shakeRupture } from "../../hazard/shake-ruptures.js";
import { atMagnitude } from "../../risk/by-magnitude.js";
import { meanDamage } from "../../risk/damage.js";
import { caseModels, type PortfolioColumns, type ShakingCase } from "../../risk/portfolio-columns.js";
import type { Asset } from "../../risk/types.js";
import { sum } from "../../stats/sum.js";
import type { FaultSystem } from "../fault-system.js";
import { systemRuptures } from "../ruptures.js";
import { ruptureName } from "./forecast-step.js";
import type { ScenarioShaking, ShakenAsset } from "./types.js";

const ASSETS_SHOWN = 5;

/** The shaking and damage of one fault rupture at every asset in its reach. */
export function scenarioStep(
  system: FaultSystem,
  rupture: number,
  listed: readonly Asset[],
  portfolio: PortfolioColumns,
  shaking: ShakingCase,
): ScenarioShaking {
  checkNumber("The rupture's number", rupture, { whole: true, atLeast: 0, below: system.magnitudes.length });
  const chain = chainAt(system.chains, rupture);
  const damages = portfolio.vulnerabilities.map((each) =>
    meanDamage(atMagnitude(each, system.magnitudes[rupture])),
  );
  const { count, sites, lnMedians, sigmas } = shakeRupture(
    systemRuptures(system),
    rupture,
    caseModels(portfolio, shaking),
    portfolio,
  );
  const assets = sites.slice(0, count).map((site, i): ShakenAsset => ({
    ...listed[site],
    vs30: portfolio.vs30s[shaking.map][site],
    measure: portfolio.measures[portfolio.measureOf[site]],
    median: Math.exp(lnMedians[i]),
    sigma: sigmas[i],
    lossRatio: damages[portfolio.classes[site]](lnMedians[i], sigmas[i]),
  }));
  const lossOf = ({ value, lossRatio }: ShakenAsset): number => value * lossRatio;
  const scenario: ScenarioShaking = {
    name: `M ${system.magnitudes[rupture].toFixed(1)}, ${ruptureName(system.model, rupture)}`,
    traces: Array.from(chain, (section) => system.model.sections[section].trace),
    assets,
    meanLoss: sum(assets.map(lossOf)),
  };
  return withReport(scenario, () => ({
    title: `${scenario.name}: a mean loss of ${formatNumber(scenario.meanLoss / 1e9, 3)} billion USD`,
    columns: [
      "Asset",
      "Vs30 (m/s)",
      "Measure",
      "Median (g)",
      "σ of its log",
      "Mean loss ratio",
      "Mean loss (million USD)",
    ],
    rows: assets
      .toSorted((a, b) => lossOf(b) - lossOf(a))
      .slice(0, ASSETS_SHOWN)
      .map((asset) => [
        asset.id,
        Math.round(asset.vs30),
        asset.measure,
        asset.median,
        asset.sigma,
        asset.lossRatio,
        lossOf(asset) / 1e6,
      ]),
    notes: [`The largest losses among the ${assets.length} assets within ${portfolio.reach} km.`],
  }));
}
