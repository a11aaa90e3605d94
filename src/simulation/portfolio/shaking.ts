// An earthquake's shaking at every site: ln IM = ln median + τη + φε.
import { InputError } from "../../core/errors.js";
import type { Distances } from "../../geo/distances.js";
import { approach, pointDistances, type Patch } from "../../geo/patch.js";
import { meanCovariance } from "../../ground-motion/baker-jayaram08.js";
import { correlatedModel } from "../../ground-motion/correlated-model.js";
import { resolveGmm } from "../../ground-motion/gmm.js";
import { meanLoadings, withinEventFields, type Loadings } from "../../ground-motion/markhvida18.js";
import type { RuptureParameters } from "../../ground-motion/types.js";
import { NearSites, shakeRupture, siteModels } from "../../hazard/shake-ruptures.js";
import { seededRandom } from "../../stats/random.js";
import { multiplyLower, packedCholesky } from "../../stats/triangular.js";
import { fillNormal } from "../../stats/variates.js";
import { planeOf } from "../events/fault-planes.js";
import { poissonRuptures } from "../events/poisson-sources.js";
import { projectionOf } from "../events/region.js";
import type { SimulatedEarthquake, SourceModel } from "../events/types.js";
import type { ShakenSites } from "./exposure.js";

export type Rupture = Pick<SimulatedEarthquake, "lon" | "lat" | "magnitude" | "fault" | "rupture">;

/** Shaking is in natural logarithms of g. */
export interface EventShaking {
  /** The median, τ and φ at every site. They are written over by the next call. */
  shake(rupture: Rupture): NearSites;
  /** By measure: the within-event term, and the φ for which it is scaled. */
  readonly loadings: readonly Loadings[];
  readonly phis: readonly number[];
  /** The Cholesky factor of the measures' between-event terms, and the τ for which each is scaled. */
  readonly betweenFactor: Float64Array;
  readonly taus: readonly number[];
}

/** Km: that of a point rupture, which only places its hypocentre. */
const POINT_WIDTH = 0.01;

export function eventShaking(
  sources: SourceModel,
  { measures, sites, gmms, gmmOf }: ShakenSites,
): EventShaking {
  const { faults, region, points } = sources;
  const project = projectionOf(region);
  const planes = faults.map((fault) => planeOf(fault, region));
  const at = { points: sites.map(({ lon, lat }) => project([lon, lat])), reach: Infinity };
  const columns = { measures, measureOf: Int32Array.from(sites, ({ measure }) => measure) };
  const correlated = gmms.map((gmm) => measures.map((measure) => correlatedModel(gmm, measure)));
  const models = gmms.map((gmm, i) =>
    siteModels(
      { ...resolveGmm(gmm), at: (measure) => correlated[i][measures.indexOf(measure)] },
      columns,
      (site) => sites[site],
    ),
  );
  const [first] = correlated;
  const between = (a: number, b: number): number => meanCovariance(first[a].between, first[b].between);
  const near = new NearSites();

  /** A rupture's parameters, its patches unless it is a point, and the index of its model. */
  const shapeOf = ({
    magnitude,
    fault,
    rupture,
  }: Rupture): [RuptureParameters, Patch[] | undefined, number] => {
    if (rupture !== undefined) {
      const { source, parameters, patches } = poissonRuptures(sources).at(rupture);
      return [parameters, patches(project), gmmOf[source + 1]];
    }
    if (fault === undefined)
      return [
        { magnitude, rake: points.rake, dip: 90, width: POINT_WIDTH, ztor: points.depth },
        undefined,
        gmmOf[0],
      ];
    const { rake, dip, upperDepth } = faults[fault];
    return [
      { magnitude, rake, dip, width: planes[fault].width, ztor: upperDepth },
      [planes[fault]],
      gmmOf[0],
    ];
  };

  return {
    loadings: first.map(({ within }) => meanLoadings(within.periods, within.deviations)),
    phis: first.map(({ within }) => Math.sqrt(meanCovariance(within, within))),
    betweenFactor: packedCholesky(measures.length, between),
    taus: measures.map((_, i) => Math.sqrt(between(i, i))),
    shake(event) {
      const [parameters, patches, model] = shapeOf(event);
      const epicentre = project([event.lon, event.lat]);
      const measure = (_: number, x: number, y: number, out: Distances): void => {
        if (!patches)
          return pointDistances((x - epicentre[0]) ** 2 + (y - epicentre[1]) ** 2, points.depth, out);
        out.rrup = out.rjb = Infinity;
        for (const patch of patches) approach(patch, x, y, out);
      };
      shakeRupture(
        { parametersAt: () => parameters, epicentre: () => epicentre, measure },
        0,
        models[model],
        at,
        near,
      );
      for (let site = 0; site < near.count; site++) {
        if (Number.isNaN(near.lnMedians[site]))
          throw new InputError(
            `${models[model].definition.name} gives no finite shaking at magnitude ${event.magnitude.toFixed(2)}. Choose another model.`,
          );
      }
      return near;
    },
  };
}

/** Writes into `out` the field that an earthquake's seed fixes. */
export function groundMotionFields(
  sources: SourceModel,
  exposure: ShakenSites,
): (event: SimulatedEarthquake, out: Float64Array) => Float64Array {
  const { sites, measures } = exposure;
  const { shake, loadings, betweenFactor, ...scales } = eventShaking(sources, exposure);
  const drawWithin = withinEventFields(
    sites.map(({ lon, lat, measure }) => ({ lon, lat, loadings: loadings[measure] })),
    exposure.leadingSites,
  );
  const between = new Float64Array(measures.length);
  return (event, out) => {
    const random = seededRandom(event.seed);
    multiplyLower(betweenFactor, fillNormal(random, between));
    drawWithin(random, out);
    const { lnMedians, taus, phis } = shake(event);
    for (let site = 0; site < sites.length; site++) {
      const { measure } = sites[site];
      out[site] =
        out[site] * (phis[site] / scales.phis[measure]) +
        between[measure] * (taus[site] / scales.taus[measure]) +
        lnMedians[site];
    }
    return out;
  };
}
