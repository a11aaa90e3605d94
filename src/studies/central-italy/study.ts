import { withReport, type Report } from "../../core/display.js";
import { listNames } from "../../core/errors.js";
import { cite } from "../../core/references.js";
import { formatCount, formatNumber } from "../../core/text.js";
import type { ThreadOptions } from "../../platform/pool.js";
import type { RunOptions } from "../../run/work.js";
import type { RiskModel } from "../../simulation/portfolio/exposure.js";
import type { Simulation } from "../../simulation/results/simulation.js";
import type { SimulationOptions } from "../../simulation/run/plan.js";
import { simulateLosses } from "../../simulation/run/simulate-losses.js";
import { simulationModel, type SimulationModelOptions } from "../../simulation/run/simulation-model.js";
import { completeBranches, treeOf, type SimulationChoices } from "../../simulation/tree.js";
import { sum } from "../../stats/sum.js";
import type { TreeModel } from "../../tree/batch-model.js";
import type { LogicTree } from "../../tree/types.js";
import { CITIES, isInTown } from "./portfolio.js";
import { riskModelOf, type CentralItalyOptions } from "./setting.js";

/** The Central Italy study. It is a risk model too, for `integrateLosses` and the maps. */
export interface CentralItalyStudy extends RiskModel {
  /** The paper's 160 leaves. */
  readonly tree: LogicTree<SimulationChoices>;
  /**
   * Simulates every leaf. The default policies are the paper's deductibles, named "0.1%", "1%" and "10%". The
   * default groups are those of L'Aquila, Teramo and Avezzano that start an asset's id, as in "Teramo: school".
   */
  simulate(options?: SimulationOptions & RunOptions & ThreadOptions): Promise<Simulation>;
  /** `simulate` and then `leaves` as a model, for run folders and Slurm: `export default study.model()`. */
  model(options?: SimulationModelOptions): TreeModel<SimulationChoices>;
  /** The same study with some options changed. */
  with(options: CentralItalyOptions): Promise<CentralItalyStudy>;
}

/** The paper's policies, and those of its cities that the portfolio has. */
export function paperOptions({
  portfolio,
}: RiskModel): Required<Pick<SimulationOptions, "policies" | "groups">> {
  const cities = CITIES.filter((city) => portfolio.some(isInTown(city)));
  return {
    policies: { "0.1%": { deductible: 0.001 }, "1%": { deductible: 0.01 }, "10%": { deductible: 0.1 } },
    groups: Object.fromEntries(cities.map((city) => [city, isInTown(city)])),
  };
}

function studyReport({ sources, portfolio, vulnerability }: RiskModel, options: CentralItalyOptions): Report {
  const { faults, zones, startYear, quietYears } = sources;
  const rates = faults.flatMap(({ recurrence }) => (recurrence === undefined ? [] : [1 / recurrence]));
  const value = formatNumber(sum(portfolio.map((asset) => asset.value)) / 1e6);
  const plain = Object.keys(vulnerability).filter((name) => !("transitions" in vulnerability[name]));
  return {
    title: `Central Italy, in ${startYear}`,
    columns: ["Part", "What it is"],
    rows: [
      [
        "Faults",
        `${faults.length}, of which ${rates.length} have a rate: ${formatNumber(100 * sum(rates), 2)} ruptures a century`,
      ],
      [
        "Dated ruptures",
        `${faults.filter(({ lastEventYear }) => lastEventYear !== undefined).length}; the known quiet of the others is up to ${quietYears} years`,
      ],
      ["Off the faults", `${formatNumber(sum(zones.map(({ rate }) => rate)))} mainshocks a year`],
      [
        "Portfolio",
        `${options.portfolio ? "Yours" : "A stand-in"}: ${formatCount(portfolio.length)} assets worth ${value} million`,
      ],
      [
        "Building classes",
        `${Object.keys(vulnerability).length}, ${options.vulnerability ? "with your models" : "with stand-in fragilities"}`,
      ],
    ],
    notes:
      plain.length > 0
        ? [`Damage does not weaken ${listNames(plain)}: their models do not depend on the state.`]
        : [],
  };
}

/** Iacoletti, Cremen and Galasso's study of time dependence in portfolio loss, on real faults and towns. */
export async function centralItaly(options: CentralItalyOptions = {}): Promise<CentralItalyStudy> {
  const model = await riskModelOf(options);
  if (!options.faults)
    cite("Faure Walker and others (2021)", "Scotti and others (2021), Frontiers in Earth Science 8, 750");
  if (!options.zones)
    cite("Lolli, Randazzo, Vannucci and Gasperini (2020), Seismological Research Letters 91, 3208–3222");
  const study: CentralItalyStudy = {
    ...model,
    tree: treeOf(completeBranches(), true),
    simulate: (given = {}) => simulateLosses(model, { ...paperOptions(model), ...given }),
    model: (given = {}) => simulationModel(model, { ...paperOptions(model), ...given }),
    with: (changes) => centralItaly({ ...options, ...changes }),
  };
  return withReport(study, () => studyReport(model, options));
}
