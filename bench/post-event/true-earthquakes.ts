// Earthquakes that are not in the catalogue, with their losses and what would be reported of them.
// Their fields and losses come from an exact Cholesky factor and exact fragilities, not the catalogue's shortcuts.
import { cholesky } from "../../dist/src/combine/copulas/correlation-matrix.js";
import { farDistances } from "../../dist/src/geo/patch.js";
import { greatCircleDistance, localUnprojection } from "../../dist/src/geo/projection.js";
import type { Site } from "../../dist/src/geo/site.js";
import { emptyMotion } from "../../dist/src/ground-motion/motion.js";
import type { Observation } from "../../dist/src/index.js";
import { STATION_SD } from "../../dist/src/post-event/conditioned/stations.js";
import { MAGNITUDE_SD } from "../../dist/src/post-event/likelihood/source.js";
import { drawRuptures, type CatalogueFocus } from "../../dist/src/post-event/simulated/draw-ruptures.js";
import { CORRELATION_RANGE } from "../../dist/src/post-event/simulated/event-losses.js";
import type { CatalogueRegion } from "../../dist/src/post-event/simulated/region.js";
import { simulationOf, vs30Of } from "../../dist/src/post-event/simulated/simulation.js";
import { meanDamage } from "../../dist/src/risk/damage.js";
import type { Asset, FragilityModel } from "../../dist/src/risk/types.js";
import { normalCdf, normalQuantile } from "../../dist/src/stats/gaussian.js";
import type { Random } from "../../dist/src/stats/random.js";
import type { RegionInputs } from "../../dist/src/studies/post-event/inputs.js";

type Circle = Required<Omit<CatalogueFocus, "magnitude">>;

export interface Experiment {
  readonly region: CatalogueRegion;
  readonly inputs: RegionInputs;
  readonly focus: Circle;
  readonly surveyedClass: string;
  /** The least loss, under median shaking, of a damaging earthquake. */
  readonly damaging: number;
}

export interface TrueEarthquake {
  readonly loss: number;
  /** The magnitude and place come first. */
  readonly observations: readonly Observation[];
}

const STATIONS = 30;
const SURVEYS = 10;
const BUILDINGS_SURVEYED = 60;
const CANDIDATES = 40_000;
/** The errors of the reports: magnitude, km, and the surveyed buildings' strength in ln g. */
const [MAGNITUDE_ERROR, PLACE_ERROR, STRENGTH_ERROR] = [0.1, 5, 0.3];

/** Places within about 5 km of assets that are around the focus. */
function network(assets: readonly Asset[], { lon, lat, radius }: Circle, random: Random): Site[] {
  const around = assets.filter(
    (asset) => greatCircleDistance([asset.lon, asset.lat], [lon, lat]) <= 1.5 * radius,
  );
  return Array.from({ length: STATIONS + SURVEYS }, () => {
    const asset = around[Math.floor(random() * around.length)];
    return { lon: asset.lon + 0.1 * (random() - 0.5), lat: asset.lat + 0.1 * (random() - 0.5) };
  });
}

/** The numbers of buildings in each state, from none to complete. */
function surveyed({ states }: FragilityModel, lnPga: number, random: Random): number[] {
  const reached = states.map(({ median, dispersion }) => normalCdf((lnPga - Math.log(median)) / dispersion));
  const counts = [0, 0, 0, 0, 0];
  for (let building = 0; building < BUILDINGS_SURVEYED; building++) {
    const draw = random();
    counts[reached.filter((chance) => draw < chance).length]++;
  }
  return counts;
}

/** The reports with further errors, which make those of the source and the stations as large as the default assumes. */
export function asNoisyAsAssumed(
  observations: readonly Observation[],
  { placeSd }: CatalogueRegion,
  random: Random,
): Observation[] {
  const more = (assumed: number, had: number): number =>
    Math.sqrt(assumed ** 2 - had ** 2) * normalQuantile(random());
  return observations.map((report) => {
    if (report.kind === "station") return { ...report, pga: report.pga * Math.exp(more(STATION_SD, 0)) };
    if (report.kind !== "source") return report;
    const unproject = localUnprojection([Number(report.lon), Number(report.lat)]);
    const [lon, lat] = unproject([more(placeSd, PLACE_ERROR), more(placeSd, PLACE_ERROR)]);
    return { ...report, lon, lat, magnitude: Number(report.magnitude) + more(MAGNITUDE_SD, MAGNITUDE_ERROR) };
  });
}

/** `count` damaging earthquakes with their epicentres in the focus, drawn by rate. */
export function trueEarthquakes(experiment: Experiment, count: number, random: Random): TrueEarthquake[] {
  const { region, inputs, focus, surveyedClass, damaging } = experiment;
  const { portfolio, vulnerabilities } = inputs;
  const normal = (): number => normalQuantile(random());
  const ruptures = drawRuptures(inputs.draw, region, CANDIDATES, [focus], random);
  const none = new Float64Array();
  const simulation = simulationOf({
    region,
    ruptures,
    eventsPerRupture: 1,
    vulnerabilities,
    sites: [none, none],
    provenance: [],
  });
  const sites: Site[] = [...portfolio, ...network(portfolio, focus, random)];
  const points = sites.map(({ lon, lat }) => simulation.project([lon, lat]));
  const correlations = points.map(([x1, y1], i) =>
    points.map(
      ([x2, y2], j) =>
        Math.exp((-3 * Math.hypot(x2 - x1, y2 - y1)) / CORRELATION_RANGE) + (i === j ? 1e-9 : 0),
    ),
  );
  const factor = cholesky(correlations) as number[][];
  const models = region.gmms.map((gmm) => gmm.at("PGA"));
  const terms = sites.map((site) => models.map((model) => model.site({ vs30: vs30Of(simulation, site) })));
  const damages = portfolio.map(({ buildingClass }) => meanDamage(vulnerabilities[buildingClass]));

  const shake = (
    rupture: number,
    between: number,
    within: readonly number[],
  ): { loss: number; lnPgas: number[] } => {
    const [path, motion] = [farDistances(), emptyMotion()];
    const parameters = simulation.sources.parametersAt(rupture);
    const chosen = region.modelOf(rupture, parameters);
    const shakeAt = models[chosen].source(parameters);
    let loss = 0;
    const lnPgas = points.map(([x, y], i) => {
      simulation.sources.measure(rupture, x, y, path);
      shakeAt(path, terms[i][chosen], motion);
      const lnPga = motion.lnMedian + motion.tau * between + motion.phi * (within[i] ?? 0);
      if (i < portfolio.length && path.rrup <= region.reach)
        loss += portfolio[i].value * damages[i](lnPga, 0);
      return lnPga;
    });
    return { loss, lnPgas };
  };

  const reportAt = (i: number, lnPga: number): Observation => {
    if (i < portfolio.length + STATIONS) return { kind: "station", ...sites[i], pga: Math.exp(lnPga) };
    const fragility = vulnerabilities[surveyedClass] as FragilityModel;
    const counts = surveyed(fragility, lnPga + STRENGTH_ERROR * normal(), random);
    const place = { ...sites[i], buildingClass: surveyedClass };
    return i % 2 === 0
      ? { kind: "damage", ...place, grades: [...counts, 0] }
      : {
          kind: "tags",
          ...place,
          green: counts[0] + counts[1],
          yellow: counts[2],
          red: counts[3] + counts[4],
        };
  };

  // Sorting by exponential times over the rates draws by rate, without repeats.
  const { lons, lats, rates, magnitudes } = ruptures;
  const order = Array.from(rates, (rate, rupture) => ({ rupture, time: -Math.log(random()) / rate }))
    .filter(
      ({ rupture }) =>
        greatCircleDistance([lons[rupture], lats[rupture]], [focus.lon, focus.lat]) <= focus.radius,
    )
    .sort((a, b) => a.time - b.time);
  const earthquakes: TrueEarthquake[] = [];
  for (const { rupture } of order) {
    if (shake(rupture, 0, []).loss < damaging) continue;
    const noise = points.map(normal);
    const field = factor.map((row) => row.reduce((total, entry, j) => total + entry * noise[j], 0));
    const { loss, lnPgas } = shake(rupture, normal(), field);
    const [x, y] = simulation.project([lons[rupture], lats[rupture]]);
    const [lon, lat] = localUnprojection(region.centre)([
      x + PLACE_ERROR * normal(),
      y + PLACE_ERROR * normal(),
    ]);
    const magnitude = magnitudes[rupture] + MAGNITUDE_ERROR * normal();
    const reports = lnPgas.flatMap((lnPga, i) => (i < portfolio.length ? [] : [reportAt(i, lnPga)]));
    earthquakes.push({ loss, observations: [{ kind: "source", magnitude, lon, lat }, ...reports] });
    if (earthquakes.length === count) return earthquakes;
  }
  throw new Error(`Only ${earthquakes.length} of the candidates are damaging.`);
}
