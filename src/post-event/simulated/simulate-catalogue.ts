import { checkNumber } from "../../core/checks.js";
import { cite } from "../../core/references.js";
import { measureName } from "../../ground-motion/measure.js";
import { checkExposure } from "../../risk/check-exposure.js";
import type { Asset, Vulnerabilities } from "../../risk/types.js";
import { withProgress, type RunOptions } from "../../run/work.js";
import { seededRandom } from "../../stats/random.js";
import type { Catalogue } from "../catalogue.js";
import { simulatedCatalogue } from "./catalogue.js";
import { drawRuptures, type CatalogueFocus, type RuptureDrawer } from "./draw-ruptures.js";
import { eventLosses } from "./event-losses.js";
import { EVENTS_PER_RUPTURE } from "./event-terms.js";
import type { CatalogueRegion } from "./region.js";
import { simulationOf } from "./simulation.js";

/** What a catalogue is simulated from. */
export interface CatalogueInputs {
  readonly region: CatalogueRegion;
  readonly draw: RuptureDrawer;
  readonly portfolio: readonly Asset[];
  readonly vulnerabilities: Vulnerabilities;
  /** What is real and what stands in: a subject and a sentence. */
  readonly provenance: readonly (readonly [string, string])[];
}

/** How a catalogue's ruptures are drawn. */
export interface CatalogueDrawOptions extends RunOptions {
  /** Where to put most of the ruptures: the first report of the place and magnitude. The prior is unchanged. */
  readonly near?: CatalogueFocus | readonly CatalogueFocus[];
  /** Each gives 16 events. The default is 10,000. */
  readonly ruptures?: number;
  /** The default is 1. */
  readonly seed?: number;
}

function checkFocus({ lon, lat, radius, magnitude }: CatalogueFocus): void {
  checkNumber("near: lon", lon, { atLeast: -180, atMost: 180 });
  checkNumber("near: lat", lat, { atLeast: -90, atMost: 90 });
  if (magnitude !== undefined) checkNumber("near: magnitude", magnitude, { atLeast: 0, atMost: 10 });
  if (radius !== undefined) checkNumber("near: radius", radius, { above: 0 });
}

/** The inputs are made only once the options are known to be sound. */
export async function drawCatalogue(
  inputs: () => Promise<CatalogueInputs>,
  options: CatalogueDrawOptions,
): Promise<Catalogue> {
  const { ruptures: count = 10_000, seed = 1, near = [] } = options;
  checkNumber("ruptures", count, { whole: true, atLeast: 2, atMost: 500_000 });
  const foci = [near].flat();
  foci.forEach(checkFocus);
  const { region, draw, portfolio, vulnerabilities, provenance } = await inputs();
  for (const name of checkExposure(portfolio, vulnerabilities))
    for (const gmm of region.gmms) gmm.at(measureName(vulnerabilities[name].measure));
  const simulation = simulationOf({
    region,
    ruptures: drawRuptures(draw, region, count, foci, seededRandom(seed, 0)),
    eventsPerRupture: EVENTS_PER_RUPTURE,
    vulnerabilities,
    sites: [Float64Array.from(portfolio, ({ lon }) => lon), Float64Array.from(portfolio, ({ lat }) => lat)],
    assets: {
      values: Float64Array.from(portfolio, ({ value }) => value),
      vs30s: Float64Array.from(portfolio, ({ lon, lat, vs30 }) => vs30 ?? region.vs30At([lon, lat])),
      classes: portfolio.map(({ buildingClass }) => buildingClass),
      seed,
    },
    provenance,
  });
  cite("Jayaram and Baker (2009), Earthquake Engineering and Structural Dynamics 38(15)");
  const losses = await withProgress("Simulating the catalogue", portfolio.length, options, (work) =>
    eventLosses(simulation, portfolio, seededRandom(seed, 1), work),
  );
  return simulatedCatalogue(simulation, losses);
}
