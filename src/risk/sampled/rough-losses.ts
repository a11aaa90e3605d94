// A rough, quick picture of a rupture's loss. It only decides where the exact models are evaluated: its errors
// add noise to an estimate, and no bias.
import { BIN_COUNT, binCentre, binOf } from "../../faults/magnitude-bins.js";
import type { Point } from "../../geo/projection.js";
import { measureName } from "../../ground-motion/measure.js";
import { motionAt } from "../../ground-motion/motion.js";
import { heldGmm, NGA_WEST2 } from "../../ground-motion/nga-west2.js";
import { sum } from "../../stats/sum.js";
import { perMagnitude } from "../by-magnitude.js";
import { meanDamage } from "../damage.js";
import type { PortfolioColumns } from "../portfolio-columns.js";

/** Km. */
const CELL_SIZE = 6;
export const RINGS = 48;
/** The ring of a cell that lies wholly out of reach. */
export const OUT_OF_REACH = RINGS - 1;
/** Km. Rings are evenly spaced in the log of the distance plus this. */
const RING_OFFSET = 10;
const TYPICAL_VS30 = 350;
const CLASSES_CONSULTED = 5;
/** Keeps every ring in reach in the draw. */
const LEAST_PROFILE = 1e-12;

export interface Cell {
  readonly centre: Point;
  /** Its assets, in order of class and ground. */
  readonly sites: readonly number[];
  /** Each one's share of the value, times how easily it is damaged. */
  readonly sizes: readonly number[];
  readonly size: number;
}

export interface RoughLosses {
  readonly cells: readonly Cell[];
  /** By asset, as in its cell. */
  readonly sizes: Float64Array;
  /** The ring at so many km from a rupture. */
  ringAt(km: number): number;
  /** The loss of a unit of size in each ring. */
  profile(magnitude: number): Float64Array;
}

export function roughLosses(portfolio: PortfolioColumns): RoughLosses {
  const ringsPerLog = OUT_OF_REACH / Math.log1p((portfolio.reach + CELL_SIZE * Math.SQRT2) / RING_OFFSET);
  const maps = Object.values(portfolio.vs30s);
  const damages = portfolio.vulnerabilities.map((each) => perMagnitude(each, meanDamage));
  const models = portfolio.measures.map((measure) =>
    NGA_WEST2.map((gmm) => heldGmm(gmm, "hold").at(measureName(measure))),
  );
  /** The loss ratio of a building like that at `site`, as the mean over the ground-motion models. */
  const ratioAt = (site: number, magnitude: number, km: number, vs30: number): number => {
    const source = { magnitude, rake: 0, dip: 90, width: 12, ztor: 1 };
    const motions = models[portfolio.measureOf[site]].map((model) =>
      motionAt(model, source, { rrup: km, rjb: km, rx: -km }, { vs30 }),
    );
    const damage = damages[portfolio.classes[site]](magnitude);
    return sum(motions.map((motion) => damage(motion.lnMedian, motion.sigma))) / motions.length;
  };

  const typicalRatios = new Map<string, number>();
  const sizes = portfolio.shares.map((share, site) => {
    const vs30 = 20 * Math.ceil(Math.sqrt(maps[0][site] * maps[maps.length - 1][site]) / 20);
    const key = `${portfolio.classes[site]} ${vs30}`;
    if (!typicalRatios.has(key)) typicalRatios.set(key, ratioAt(site, 7, 20, vs30));
    return share * (typicalRatios.get(key) as number);
  });

  // One asset of each of the largest classes stands for the rest in how loss falls with distance.
  const classSizes = new Float64Array(damages.length);
  sizes.forEach((size, site) => (classSizes[portfolio.classes[site]] += size));
  const examples = [...classSizes.keys()]
    .sort((a, b) => classSizes[b] - classSizes[a])
    .slice(0, CLASSES_CONSULTED)
    .filter((kind) => classSizes[kind] > 0)
    .map((kind) => {
      const site = portfolio.classes.indexOf(kind);
      return { site, weight: classSizes[kind] / sum(classSizes) / ratioAt(site, 7, 20, TYPICAL_VS30) };
    });
  const profiles = Array.from({ length: BIN_COUNT }, (_, bin) =>
    new Float64Array(RINGS).map((_, ring) => {
      if (ring === OUT_OF_REACH) return 0;
      const km = RING_OFFSET * Math.expm1((ring + 0.5) / ringsPerLog);
      return (
        LEAST_PROFILE +
        sum(examples.map(({ site, weight }) => weight * ratioAt(site, binCentre(bin), km, TYPICAL_VS30)))
      );
    }),
  );
  return {
    cells: cellsOf(portfolio, sizes),
    sizes,
    ringAt: ringFinder(ringsPerLog),
    profile: (magnitude) => profiles[binOf(magnitude)],
  };
}

/** By a table of each km's first ring, as there are too many distances to take the logarithm of each. */
function ringFinder(ringsPerLog: number): (km: number) => number {
  const edges = new Float64Array(RINGS).map((_, ring) => RING_OFFSET * Math.expm1(ring / ringsPerLog));
  const firsts = new Uint8Array(Math.ceil(edges[OUT_OF_REACH])).map((_, km) =>
    edges.findLastIndex((edge) => edge <= km),
  );
  return (km) => {
    if (km >= edges[OUT_OF_REACH]) return OUT_OF_REACH;
    let ring = firsts[km | 0];
    while (km >= edges[ring + 1]) ring++;
    return ring;
  };
}

function cellsOf({ points, classes, vs30s }: PortfolioColumns, sizes: Float64Array): Cell[] {
  const [first] = Object.values(vs30s);
  const members = new Map<string, number[]>();
  points.forEach(([x, y], site) => {
    if (sizes[site] === 0) return;
    const key = `${Math.floor(x / CELL_SIZE)} ${Math.floor(y / CELL_SIZE)}`;
    if (!members.has(key)) members.set(key, []);
    members.get(key)?.push(site);
  });
  return [...members.values()].map((sites) => {
    sites.sort((a, b) => classes[a] - classes[b] || first[a] - first[b]);
    const size = sum(sites.map((site) => sizes[site]));
    const mean = (axis: number): number => sum(sites.map((site) => sizes[site] * points[site][axis])) / size;
    return { centre: [mean(0), mean(1)], sites, sizes: sites.map((site) => sizes[site]), size };
  });
}
