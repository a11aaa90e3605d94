// The engine's sources in a simulation. Their ruptures are mainshocks that come as a Poisson process.
import { InputError } from "../../core/errors.js";
import type { LonLat } from "../../geo/place.js";
import { EARTH_RADIUS, toRadians } from "../../geo/projection.js";
import {
  checkSourceList,
  sourceRuptures,
  weightedDrawer,
  type SourceRuptures,
} from "../../hazard/rupture-list.js";
import { sourceExtent, type SeismicSource } from "../../sources/source.js";
import type { Random } from "../../stats/random.js";
import { drawSeed, poissonVariate } from "../../stats/variates.js";
import { DAYS_PER_YEAR, type SimulatedEarthquake, type SourceModel } from "./types.js";

const lists = new WeakMap<SourceModel, SourceRuptures>();

export function poissonRuptures(sources: SourceModel): SourceRuptures {
  if (!lists.has(sources)) lists.set(sources, sourceRuptures(sources.poissonSources ?? []));
  return lists.get(sources) as SourceRuptures;
}

export function poissonName({ poissonSources = [] }: SourceModel, source: number): string {
  return poissonSources[source].id ?? poissonSources[source].name ?? `Source ${source + 1}`;
}

/** Draws a year's earthquakes of the model's `poissonSources`. Without any, it takes no random number. */
export function poissonMainshocks(sources: SourceModel): (random: Random) => SimulatedEarthquake[] {
  const ruptures = poissonRuptures(sources);
  const { total, draw } = weightedDrawer(ruptures.rates);
  if (!(total > 0)) return () => [];
  return (random) =>
    Array.from({ length: poissonVariate(random, total) }, () => {
      const rupture = draw(random());
      const { source, hypocentre, parameters } = ruptures.at(rupture);
      const [lon, lat] = hypocentre;
      return {
        day: DAYS_PER_YEAR * random(),
        lon,
        lat,
        magnitude: parameters.magnitude,
        poissonSource: source,
        rupture,
        generation: 0,
        seed: drawSeed(random),
      };
    });
}

/** Km around the sources, within which assets may lie. */
const MARGIN = 500;
const KM_PER_DEGREE = toRadians(EARTH_RADIUS);

/** Sources of the engine as a model without characteristic faults, zones or aftershocks. A model stays as it is. */
export function asSourceModel(sources: SourceModel | readonly SeismicSource[]): SourceModel {
  if (!Array.isArray(sources)) return sources as SourceModel;
  checkSourceList(sources);
  if (sources.length === 0) throw new InputError("The list of sources is empty. Give at least one.");
  const extents = sources.map((source) => sourceExtent(source));
  const edges = (side: number): LonLat[] =>
    extents.map(({ centre: [lon, lat], radius }) => {
      const degrees = (side * (radius + MARGIN)) / KM_PER_DEGREE;
      return [
        lon - 360 * Math.round((lon - extents[0].centre[0]) / 360) + degrees / Math.cos(toRadians(lat)),
        lat + degrees,
      ];
    });
  const [[west, south], [east, north]] = [Math.min, Math.max].map((pick, i) =>
    [0, 1].map((axis) =>
      edges(2 * i - 1).reduce((found, edge) => pick(found, edge[axis]), i ? -Infinity : Infinity),
    ),
  );
  const turn = west < -180 ? 360 : 0;
  return {
    region: {
      west: Math.floor(west + turn),
      east: Math.ceil(Math.min(east, west + 358) + turn),
      south: Math.max(Math.floor(south), -89.9),
      north: Math.min(Math.ceil(north), 89.9),
    },
    poissonSources: sources,
    ...{ faults: [], zones: [], startYear: 0, quietYears: 0, points: { depth: 0, rake: 0 } },
    etas: {
      minMagnitude: 0,
      maxMagnitude: 1,
      bValue: 1,
      productivity: 0,
      alpha: 0,
      c: 1,
      p: 2,
      d: 1,
      gamma: 0,
      q: 2,
    },
  };
}

/** A bare list of sources has no clocks, interaction or aftershocks, so a choice of those would change nothing. */
export function checkPoissonChoices(sources: unknown, choices: Readonly<Record<string, unknown>>): void {
  if (!Array.isArray(sources)) return;
  const allowed = { ...POISSON_CHOICES, datedRuptures: "off", quietYears: undefined };
  const level = Object.entries(allowed).find(([name, only]) =>
    [choices[name] ?? only].flat().some((each) => each !== only),
  )?.[0];
  if (!level) return;
  throw new InputError(
    `A list of sources has no model of "${level}". Give the list as \`poissonSources\` in a model that has characteristic faults or ETAS parameters.`,
  );
}

export const POISSON_CHOICES = { occurrence: "Poisson", interaction: "off", aftershocks: "off" } as const;
