import {
  patchRuptures,
  type NumberedBatch,
  type ProjectedRuptures,
} from "../../faults/projected-ruptures.js";
import { chainAt } from "../../geo/chains.js";
import type { LonLat } from "../../geo/place.js";
import { localProjection, localUnprojection, type Point, type Projection } from "../../geo/projection.js";
import type { Site } from "../../geo/site.js";
import { measureName } from "../../ground-motion/measure.js";
import { emptyMotions } from "../../hazard/motions.js";
import { batchWalker } from "../../hazard/shake-source.js";
import type { Vulnerabilities } from "../../risk/types.js";
import { distanceColumns } from "../../sources/ruptures.js";
import type { Ruptures } from "./draw-ruptures.js";
import { eventTermsOf } from "./event-terms.js";
import type { CatalogueRegion } from "./region.js";

/** What it takes to find the portfolio's loss under fresh fields of shaking: a column an asset, and their seed. */
export interface CatalogueAssets {
  readonly values: Float64Array;
  readonly vs30s: Float64Array;
  readonly classes: readonly string[];
  readonly seed: number;
}

/** All that is stored of a simulation. */
export interface SimulationParts {
  readonly region: CatalogueRegion;
  readonly ruptures: Ruptures;
  readonly eventsPerRupture: number;
  readonly vulnerabilities: Vulnerabilities;
  /** The assets' longitudes and latitudes. */
  readonly sites: readonly [Float64Array, Float64Array];
  /** Estimates saved as version 1 or 2 have none. */
  readonly assets?: CatalogueAssets;
  /** What is real and what stands in: a subject and a sentence. */
  readonly provenance: readonly (readonly [string, string])[];
}

/** Km. `breadth` is across the strike, on the map. */
interface Extent {
  readonly length: number;
  readonly breadth: number;
  readonly top: number;
  readonly bottom: number;
}

/** The ruptures behind a catalogue, with the means to predict what each would do anywhere. */
export interface CatalogueSimulation extends SimulationParts {
  readonly eventTerms: Float64Array;
  readonly extents: readonly Extent[];
  readonly project: Projection;
  readonly sources: ProjectedRuptures;
  /** Which of the region's ground-motion models shakes each rupture. */
  readonly models: Float64Array;
  /** For each of the region's ground-motion models, the ruptures that it shakes. */
  readonly batches: readonly (readonly NumberedBatch[])[];
  /** Keeps the result of `make`, which takes about `bytes`, while there is room. */
  remember<T>(key: unknown, bytes: number, make: () => T): T;
}

/** Each rupture's shaking at one place, in ln g. */
export interface RuptureMotions {
  readonly lnMedians: Float32Array;
  readonly taus: Float32Array;
  readonly phis: Float32Array;
}

const CACHE_BYTES = 300e6;

function extentOf({ patches, chains }: Ruptures, rupture: number): Extent {
  const own = Array.from(chainAt(chains, rupture), (number) => patches[number]);
  const length = own.reduce((total, patch) => total + patch.length, 0);
  return {
    length,
    breadth: own.reduce((total, patch) => total + patch.length * patch.width * patch.cosDip, 0) / length,
    top: Math.min(...own.map(({ top }) => top)),
    bottom: Math.max(...own.map(({ top, width, sinDip }) => top + width * sinDip)),
  };
}

export function simulationOf(parts: SimulationParts): CatalogueSimulation {
  const { region, ruptures, eventsPerRupture } = parts;
  const { chains, patches, magnitudes, offsets } = ruptures;
  const rakes = patches.map(({ rake }) => rake);
  const sources = patchRuptures({ chains, patches, rakes, magnitudes }, localProjection(region.centre));
  const models =
    ruptures.models ?? magnitudes.map((_, rupture) => region.modelOf(rupture, sources.parametersAt(rupture)));
  const cache = new Map<string, unknown>();
  let room = CACHE_BYTES;
  return {
    ...parts,
    eventTerms: eventTermsOf(offsets, eventsPerRupture),
    extents: Array.from(magnitudes, (_, rupture) => extentOf(ruptures, rupture)),
    project: sources.project,
    sources,
    models,
    batches: region.gmms.map((_, model) => sources.batches(models.map((own) => Number(own === model)))),
    remember<T>(key: unknown, bytes: number, make: () => T): T {
      const text = JSON.stringify(key);
      if (cache.has(text)) return cache.get(text) as T;
      const made = make();
      if (bytes <= room) {
        cache.set(text, made);
        room -= bytes;
      }
      return made;
    },
  };
}

/** Km on the map from every rupture to a place. */
export function rjbsTo({ sources, batches }: CatalogueSimulation, place: LonLat): Float64Array {
  const [rjbs, out] = [new Float64Array(sources.count), distanceColumns(sources.count)];
  for (const { measure, numbers } of batches.flat()) {
    for (let i = measure(place, Infinity, out) - 1; i >= 0; i--) rjbs[numbers[i]] = out.rjb[i];
  }
  return rjbs;
}

const motions = emptyMotions(true);

/** Writes into `out`. A rupture beyond `reach` km is given no shaking. */
export function shakeEvery(
  simulation: CatalogueSimulation,
  place: LonLat,
  vs30: number,
  measure: string,
  out: RuptureMotions,
  reach: number = Infinity,
): RuptureMotions {
  const { region, batches } = simulation;
  const walks = simulation.remember(["walks", measure, String(reach)], 0, () =>
    region.gmms.map((definition, i) => ({
      definition,
      model: definition.at(measureName(measure)),
      walk: batchWalker({ name: region.name, maxDistance: reach, minMagnitude: 0 }, batches[i], true),
    })),
  );
  const [taus, phis] = [motions.taus, motions.phis] as Float64Array[];
  out.lnMedians.fill(-Infinity);
  for (const { definition, model, walk } of walks) {
    walk([{ definition, model, siteTerms: () => model.site({ vs30 }) ?? {} }], [place], [0], {
      motions,
      add(_, __, { numbers }, { ruptures }, from) {
        for (let i = 0; i < motions.count; i++) {
          const rupture = numbers[ruptures[from + i]];
          out.lnMedians[rupture] = motions.lnMedians[i];
          out.taus[rupture] = taus[i];
          out.phis[rupture] = phis[i];
        }
      },
    });
  }
  return out;
}

export const emptyShaking = (count: number): RuptureMotions => ({
  lnMedians: new Float32Array(count),
  taus: new Float32Array(count),
  phis: new Float32Array(count),
});

export function shakingAtPoint(
  simulation: CatalogueSimulation,
  point: Point,
  vs30: number,
  measure: string,
): RuptureMotions {
  const { count } = simulation.sources;
  return simulation.remember([point, vs30, measure], 12 * count, () =>
    shakeEvery(
      simulation,
      localUnprojection(simulation.region.centre)(point),
      vs30,
      measure,
      emptyShaking(count),
    ),
  );
}

export const vs30Of = ({ region }: CatalogueSimulation, { lon, lat, vs30 }: Site): number =>
  vs30 ?? region.vs30At([lon, lat]);

export function shakingAt(simulation: CatalogueSimulation, site: Site, measure: string): RuptureMotions {
  return shakingAtPoint(
    simulation,
    simulation.project([site.lon, site.lat]),
    vs30Of(simulation, site),
    measure,
  );
}
