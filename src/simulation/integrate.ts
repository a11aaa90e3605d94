// The average annual loss with no sampling: rates times mean losses. It checks the simulation, and is quick.
import { checkNumber } from "../core/checks.js";
import { withReport } from "../core/display.js";
import { unknownName } from "../core/errors.js";
import { formatNumber, formatPercent } from "../core/text.js";
import { tabulatedDamage } from "../risk/damage-table.js";
import { meanDamage } from "../risk/damage.js";
import { undamagedVulnerability } from "../risk/state-fragility.js";
import { sum } from "../stats/sum.js";
import { runClock } from "./events/clock.js";
import { citeEventModels, faultProcesses } from "./events/fault-model.js";
import { placeAbove } from "./events/fault-planes.js";
import { clockAdvances } from "./events/interaction.js";
import {
  asSourceModel,
  checkPoissonChoices,
  poissonName,
  poissonRuptures,
} from "./events/poisson-sources.js";
import { placeIn, sizeOf } from "./events/region.js";
import type { EventChoices, SeismicZone } from "./events/types.js";
import { exposureOf, type AnyRiskModel } from "./portfolio/exposure.js";
import { eventShaking, type Rupture } from "./portfolio/shaking.js";
import { completeLeaf } from "./tree.js";

/** A zone is cut into cells of about this many km, and bins of about this much magnitude. */
const CELL = 8;
const MAGNITUDE_STEP = 0.2;
const SOURCES_SHOWN = 8;
const LEVELS = ["occurrence", "interaction"];

/** The expected ground-up loss of a year's mainshocks, with no damage carried from one to the next. */
export interface MainshockLoss {
  readonly total: number;
  /** Each fault that can break, and each zone, from the costliest down. The rate is per year. */
  readonly sources: readonly { readonly name: string; readonly rate: number; readonly loss: number }[];
}

type MeanLoss = (rupture: Rupture) => number;

function zoneLoss(
  { region, rate, bValue, minMagnitude, maxMagnitude }: SeismicZone,
  meanLoss: MeanLoss,
): number {
  const [columns, rows] = sizeOf(region).map((km) => Math.ceil(km / CELL));
  const bins = Math.ceil((maxMagnitude - minMagnitude) / MAGNITUDE_STEP);
  const width = (maxMagnitude - minMagnitude) / bins;
  const beta = bValue * Math.LN10;
  let total = 0;
  for (let bin = 0; bin < bins; bin++) {
    const excess = (bin + 0.5) * width;
    // Loss rises about as fast as the density falls, so their product is smooth enough for the midpoint rule.
    const share = (width * beta * Math.exp(-beta * excess)) / -Math.expm1(-beta * bins * width);
    for (let cell = 0; cell < columns * rows; cell++) {
      const [lon, lat] = placeIn(
        region,
        ((cell % columns) + 0.5) / columns,
        (Math.floor(cell / columns) + 0.5) / rows,
      );
      total += share * meanLoss({ lon, lat, magnitude: minMagnitude + excess });
    }
  }
  return (rate * total) / (columns * rows);
}

/**
 * Integrates each source's mean loss once, and gives the average annual loss as a function of the occurrence model,
 * the interaction of dated ruptures, and the years of known quiet (by default the model's). No rupture is simulated
 * here, so interaction is that of a simulation with `datedRuptures`, less what ruptures do within the year.
 */
export function integrateLosses(
  model: AnyRiskModel,
): (
  choices?: Partial<Pick<EventChoices, "occurrence" | "interaction">> & { readonly quietYears?: number },
) => MainshockLoss {
  const exposure = exposureOf(model);
  const { values, sites, siteOf, classOf } = exposure;
  const sourceModel = asSourceModel(model.sources);
  const { faults, zones, poissonSources = [] } = sourceModel;
  const { shake, loadings, phis: scales } = eventShaking(sourceModel, exposure);
  // The deviation of the fields' within-event term, for each unit of φ.
  const within = loadings.map((terms, measure) => Math.hypot(...terms) / scales[measure]);
  const damages = exposure.fragilities.map((fragility) =>
    tabulatedDamage(meanDamage(undamagedVulnerability(fragility))),
  );
  const meanLoss: MeanLoss = (rupture) => {
    const { lnMedians, taus, phis } = shake(rupture);
    let loss = 0;
    for (let asset = 0; asset < values.length; asset++) {
      const site = siteOf[asset];
      loss +=
        values[asset] *
        damages[classOf[asset]](
          lnMedians[site],
          Math.sqrt((within[sites[site].measure] * phis[site]) ** 2 + taus[site] ** 2),
        );
    }
    return loss;
  };
  const ruptureLosses = faults.map((own, fault) => {
    const [lon, lat] = placeAbove(own, 0.5, 0.5);
    return meanLoss({ lon, lat, magnitude: own.magnitude, fault });
  });
  const others = poissonSources.map((_, source) => ({
    name: poissonName(sourceModel, source),
    rate: 0,
    loss: 0,
  }));
  const ruptures = poissonRuptures(sourceModel);
  ruptures.rates.forEach((rate, rupture) => {
    const {
      source,
      hypocentre: [lon, lat],
    } = ruptures.at(rupture);
    others[source].rate += rate;
    others[source].loss += rate * meanLoss({ lon, lat, magnitude: ruptures.magnitudes[rupture], rupture });
  });
  const offFaults = zones.map((zone, i) => ({
    name: zones.length > 1 ? `Zone ${i + 1}` : "Background",
    rate: zone.rate,
    loss: zoneLoss(zone, meanLoss),
  }));

  return ({ quietYears = sourceModel.quietYears, ...choices } = {}) => {
    const unknown = Object.keys(choices).find((name) => !LEVELS.includes(name));
    if (unknown) throw unknownName("choice", unknown, [...LEVELS, "quietYears"]);
    checkNumber("quietYears", quietYears, { atLeast: 0 });
    checkPoissonChoices(model.sources, choices);
    const { occurrence, interaction } = completeLeaf(choices);
    const advances = interaction === "on" ? clockAdvances(sourceModel) : undefined;
    citeEventModels(sourceModel, [{ occurrence, interaction }]);
    const processes = faultProcesses(
      { ...sourceModel, quietYears },
      { occurrence, interaction, datedRuptures: "on" },
      advances,
    );
    const onFaults = faults.flatMap(({ name, recurrence }, i) => {
      const process = processes[i];
      if (!process) return [];
      // On average the year's ruptures and the steady loading add up to the long-term loading.
      const logQuiet = process.logQuiet(process.start, runClock(process.start, recurrence as number, 1, 1));
      // A BPT fault counts once at most.
      const rate = occurrence === "Poisson" ? -logQuiet : -Math.expm1(logQuiet);
      return [{ name, rate, loss: rate * ruptureLosses[i] }];
    });
    const sources = [...onFaults, ...offFaults, ...others].sort((a, b) => b.loss - a.loss);
    const total = sum(sources.map(({ loss }) => loss));
    return withReport({ total, sources }, () => ({
      title: `Average annual loss from mainshocks: ${formatNumber(total / 1e6)} million`,
      columns: ["Source", "Earthquakes a year", "Loss (millions a year)", "Share"],
      rows: sources
        .slice(0, SOURCES_SHOWN)
        .map(({ name, rate, loss }) => [name, rate, loss / 1e6, formatPercent(loss / (total || 1))]),
      notes: [
        `By integration: ${occurrence}, ${interaction === "on" ? "with" : "without"} the stress of past ruptures.`,
      ],
    }));
  };
}
