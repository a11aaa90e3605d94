import type { ProjectedRuptures } from "../faults/projected-ruptures.js";
import type { LonLat } from "../geo/place.js";
import type { Point, Projection } from "../geo/projection.js";
import type { Site, SiteParameters } from "../geo/site.js";
import { resolveGmm, type Gmm } from "../ground-motion/gmm.js";
import { measureName } from "../ground-motion/measure.js";
import { heldGmm, withAddedEpistemic, type SoftGroundRule } from "../ground-motion/nga-west2.js";
import { shakeAll, siteModels, type SiteModels } from "../hazard/shake-ruptures.js";
import { sum } from "../stats/sum.js";
import { dependsOnMagnitude, perMagnitude } from "./by-magnitude.js";
import { checkExposure } from "./check-exposure.js";
import { meanDamage, type MeanDamage } from "./damage.js";
import type { Asset, Vulnerabilities, Vulnerability } from "./types.js";

/** Places that each have one measure, on one or more maps of Vs30. Plain data. */
export interface SiteColumns {
  readonly places: readonly LonLat[];
  readonly points: readonly Point[];
  /** Km of Rrup within which they are shaken. */
  readonly reach: number;
  /** By the name of the map. */
  readonly vs30s: Readonly<Record<string, Float64Array>>;
  readonly measures: readonly string[];
  /** Each one's place in `measures`. */
  readonly measureOf: Uint32Array;
}

/** A portfolio by column, as the losses of projected ruptures and their threads take it. */
export interface PortfolioColumns extends SiteColumns {
  readonly value: number;
  /** Each asset's share of the value. */
  readonly shares: Float64Array;
  readonly vulnerabilities: readonly Vulnerability[];
  /** Each asset's place in `vulnerabilities`. */
  readonly classes: Uint32Array;
}

/** How places are laid out for projected ruptures. A place's own Vs30 serves on every map. */
export interface SiteLayout {
  readonly project: Projection;
  readonly reach: number;
  readonly maps: readonly string[];
  vs30At(place: LonLat): Readonly<Record<string, number>>;
}

export function siteColumns(
  sites: readonly (Site & { readonly measure: string })[],
  { project, reach, maps, vs30At }: SiteLayout,
): SiteColumns {
  const places = sites.map(({ lon, lat }): LonLat => [lon, lat]);
  const mapped = sites.map(({ vs30 }, site) => (vs30 === undefined ? vs30At(places[site]) : undefined));
  const measures = [...new Set(sites.map(({ measure }) => measure))];
  return {
    places,
    points: places.map(project),
    reach,
    vs30s: Object.fromEntries(
      maps.map((map) => [
        map,
        Float64Array.from(sites, ({ vs30 }, site) => vs30 ?? (mapped[site]?.[map] as number)),
      ]),
    ),
    measures,
    measureOf: Uint32Array.from(sites, ({ measure }) => measures.indexOf(measure)),
  };
}

export function portfolioColumns(
  assets: readonly Asset[],
  byClass: Vulnerabilities,
  layout: SiteLayout,
): PortfolioColumns {
  const names = checkExposure(assets, byClass);
  const value = sum(assets.map((asset) => asset.value));
  return {
    ...siteColumns(
      assets.map(({ lon, lat, vs30, buildingClass }) => ({
        lon,
        lat,
        vs30,
        measure: byClass[buildingClass].measure,
      })),
      layout,
    ),
    value,
    shares: Float64Array.from(assets, (asset) => asset.value / value),
    vulnerabilities: names.map((name) => byClass[name]),
    classes: Uint32Array.from(assets, ({ buildingClass }) => names.indexOf(buildingClass)),
  };
}

/** The choices that set the shaking of a rupture at a portfolio. */
export interface ShakingCase {
  readonly gmm: Gmm;
  readonly idriss: SoftGroundRule;
  /** The name of the map of Vs30. */
  readonly map: string;
  /** The branch of the USGS's added epistemic uncertainty: −1, 0 or 1. */
  readonly side: number;
}

/** A measure that a model lacks should fail before any work, and not on a thread. */
export function checkShakings({ measures }: SiteColumns, shakings: readonly ShakingCase[]): void {
  for (const gmm of new Set(shakings.map((shaking) => shaking.gmm)))
    for (const measure of measures) resolveGmm(gmm).at(measureName(measure));
}

export function caseModels(sites: SiteColumns, { gmm, idriss, map, side }: ShakingCase): SiteModels {
  const measures = sites.measures.map(measureName);
  // Maps have few distinct values. Sites that share their ground share their terms, which then stay in the cache.
  const grounds = new Map<number, SiteParameters>();
  return siteModels(withAddedEpistemic(heldGmm(gmm, idriss), side), { ...sites, measures }, (site) => {
    const vs30 = sites.vs30s[map][site];
    return grounds.get(vs30) ?? (grounds.set(vs30, { vs30 }).get(vs30) as SiteParameters);
  });
}

/** Each rupture's mean loss over the portfolio's value, summed over every asset: Porter, Milner and Field, equation 2. */
export function lossRatios(
  ruptures: ProjectedRuptures,
  rates: ArrayLike<number>,
  portfolio: PortfolioColumns,
  shaking: ShakingCase,
  damageOf: (vulnerability: Vulnerability) => MeanDamage = meanDamage,
): Float64Array {
  const damages = portfolio.vulnerabilities.map((each) => perMagnitude(each, damageOf));
  const magnitudes = new Float64Array(ruptures.count);
  if (portfolio.vulnerabilities.some(dependsOnMagnitude))
    for (let i = 0; i < magnitudes.length; i++) magnitudes[i] = ruptures.parametersAt(i).magnitude;
  const ratios = new Float64Array(ruptures.count);
  shakeAll(
    ruptures,
    rates,
    caseModels(portfolio, shaking),
    portfolio,
    (site, { count, lnMedians, sigmas }, numbers) => {
      const [share, damageAt] = [portfolio.shares[site], damages[portfolio.classes[site]]];
      for (let i = 0; i < count; i++)
        ratios[numbers[i]] += share * damageAt(magnitudes[numbers[i]])(lnMedians[i], sigmas[i]);
    },
  );
  return ratios;
}
