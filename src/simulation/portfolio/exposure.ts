import { InputError } from "../../core/errors.js";
import type { Site, SiteParameters } from "../../geo/site.js";
import { correlatedModel } from "../../ground-motion/correlated-model.js";
import type { Gmm } from "../../ground-motion/gmm.js";
import { regionalGmms, type RegionalGmm } from "../../hazard/rupture-list.js";
import { checkGround } from "../../hazard/sites.js";
import { checkVulnerability } from "../../risk/check-exposure.js";
import { asStateFragility, checkStateFragility, type StateFragility } from "../../risk/state-fragility.js";
import type { Asset, Vulnerability } from "../../risk/types.js";
import type { SeismicSource } from "../../sources/source.js";
import { checkSources } from "../events/check-sources.js";
import { asSourceModel } from "../events/poisson-sources.js";
import type { SourceModel } from "../events/types.js";
import { assetProblems, problemsError } from "./check-assets.js";

/** Earthquakes, and what they can damage. */
export interface RiskModel {
  readonly sources: SourceModel;
  /** Each asset needs its `vs30`. */
  readonly portfolio: readonly Asset[];
  /** By building class. */
  readonly vulnerability: Readonly<Record<string, StateFragility | Vulnerability>>;
  /** The default is "Cauzzi15". Characteristic faults, zones and aftershocks are of the region "default". */
  readonly gmm?: RegionalGmm;
}

/** A risk model whose sources may also be a plain list of the engine's. */
export interface AnyRiskModel extends Omit<RiskModel, "sources"> {
  readonly sources: SourceModel | readonly SeismicSource[];
}

/** A place, its ground and a measure: all that an asset's shaking depends on. */
export interface MeasuredSite extends Pick<Site, "lon" | "lat">, SiteParameters {
  /** Its place in the exposure's `measures`. */
  readonly measure: number;
}

/** Sites, and the ground-motion models that shake them. */
export interface ShakenSites {
  readonly measures: readonly string[];
  readonly sites: readonly MeasuredSite[];
  /** So many sites, from the first on, get the same shaking from an earthquake's seed when the others are left out. */
  readonly leadingSites?: number;
  readonly gmms: readonly Gmm[];
  /** The place in `gmms` of the model for faults, zones and aftershocks, and then of each of the Poisson sources'. */
  readonly gmmOf: readonly number[];
}

/** Checks that the models have every measure, which should fail here and not on a thread. */
export function shakingModels(
  sources: SourceModel,
  measures: readonly string[],
  gmm: RegionalGmm = "Cauzzi15",
): Pick<ShakenSites, "gmms" | "gmmOf"> {
  const regions = (sources.poissonSources ?? []).map(({ region }) => region);
  const hasOwn = sources.faults.length + sources.zones.length + sources.etas.productivity > 0;
  const { gmms, modelOf } = regionalGmms(gmm, [hasOwn ? undefined : regions[0], ...regions]);
  for (const own of gmms) for (const measure of measures) correlatedModel(own, measure);
  return { gmms, gmmOf: modelOf };
}

/** A portfolio by column. */
export interface Exposure extends ShakenSites {
  readonly fragilities: readonly StateFragility[];
  readonly values: Float64Array;
  /** Each asset's place in `sites` and in `fragilities`. */
  readonly siteOf: Int32Array;
  readonly classOf: Int32Array;
}

/** Checks the whole model. */
export function exposureOf({ sources: given, portfolio, vulnerability, gmm }: AnyRiskModel): Exposure {
  const sources = asSourceModel(given);
  checkSources(sources);
  const problems = assetProblems(portfolio, Object.keys(vulnerability), sources.region);
  if (problems.length > 0) throw problemsError(problems);
  if (!portfolio.some(({ value }) => value > 0))
    throw new InputError("The portfolio has no asset of any value.");

  const classes = [...new Set(portfolio.map(({ buildingClass }) => buildingClass))];
  const fragilities = classes.map((name) => {
    const model = vulnerability[name];
    if (!("transitions" in model)) checkVulnerability(name, model);
    const fragility = asStateFragility(model);
    checkStateFragility(name, fragility);
    return fragility;
  });
  const measures = [...new Set(fragilities.map(({ measure }) => measure))];

  const classOf = Int32Array.from(portfolio, ({ buildingClass }) => classes.indexOf(buildingClass));
  const sites: MeasuredSite[] = [];
  const numbers = new Map<string, number>();
  const siteOf = Int32Array.from(portfolio, ({ id, lon, lat, ...rest }, asset) => {
    const ground = checkGround(`Asset "${id}"`, rest);
    const measure = measures.indexOf(fragilities[classOf[asset]].measure);
    const key = [lon, lat, measure, ...Object.values(ground)].join();
    if (!numbers.has(key)) numbers.set(key, sites.push({ lon, lat, ...ground, measure }) - 1);
    return numbers.get(key) as number;
  });
  const values = Float64Array.from(portfolio, ({ value }) => value);
  return { ...shakingModels(sources, measures, gmm), measures, sites, fragilities, values, siteOf, classOf };
}
