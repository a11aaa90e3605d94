import { checkNumber, checkOptions } from "../core/checks.js";
import { unknownName } from "../core/errors.js";
import { cite } from "../core/references.js";
import { resolveGmm } from "../ground-motion/gmm.js";
import { measureName } from "../ground-motion/measure.js";
import { motionAt } from "../ground-motion/motion.js";
import { readBundled } from "../platform/usage.js";
import { normalCdf } from "../stats/gaussian.js";
import { solveIncreasing } from "../stats/solve.js";
import { capacityAt, shakingToReach, type Capacity } from "./capacity-spectrum.js";
import { HAZUS_MANUAL, type WoodFrameClass } from "./hazus.js";
import type { VulnerabilityCurve } from "./types.js";

const PARTS = ["structure", "driftSensitive", "accelerationSensitive"] as const;
type ByPart<T> = Readonly<Record<(typeof PARTS)[number], T>>;
type Building = Capacity &
  ByPart<{ readonly medians: readonly number[]; readonly dispersions: readonly number[] }>;

interface CapacityTable {
  readonly damping: number;
  readonly lossRatios: ByPart<readonly number[]>;
  readonly classes: Readonly<Record<WoodFrameClass, Omit<Building, "damping">>>;
}

export interface CapacitySpectrumOptions {
  /** What the curves are against: "SA(0.3)", the default, which is near a house's own period, or "SA(1)". */
  readonly measure?: string;
  /** Gives the curve of this one magnitude, for calculations that take no other kind. */
  readonly magnitude?: number;
  /** M/s. The ground whose ratio of SA(0.3) to SA(1) is assumed. The default is 350. */
  readonly vs30?: number;
  /** Of the elastic house, as a share of critical damping. The default is 0.175. */
  readonly damping?: number;
  /** Replaces Hazus's dispersions of the damage states, which include some of the scatter of shaking. */
  readonly dispersion?: number;
}

const MEASURES = ["SA(0.3)", "SA(1)"];
/** The first magnitude of each class but the lowest. Hazus counts magnitude 5.5 itself as short shaking. */
const CLASS_STARTS = [5, 5.501, 6, 6.5, 7, 7.5, 8];
const CLASS_WIDTH = 0.5;
/** SA(0.3) in g, at twenty to a decade. */
const INTENSITIES = Array.from({ length: 61 }, (_, i) => 0.02 * 10 ** (i / 20));
/** Km. The shape of the spectrum changes little with distance. */
const SHAPE_DISTANCE = 20;

/** The ratio of the medians of SA(0.3) and SA(1) by Boore and others (2014), for a strike-slip earthquake. */
function spectralRatio(magnitude: number, vs30: number): number {
  const source = { magnitude, rake: 0, dip: 90, width: 10, ztor: 0 };
  const path = { rrup: SHAPE_DISTANCE, rjb: SHAPE_DISTANCE, rx: -SHAPE_DISTANCE };
  const [short, long] = MEASURES.map((each) =>
    motionAt(resolveGmm("BSSA14").at(each), source, path, { vs30 }),
  );
  return Math.exp(short.lnMedian - long.lnMedian);
}

/** The displacement at the performance point, where the capacity curve meets the spectrum that it has damped. */
function displacementUnder(building: Capacity, short: number, long: number, magnitude: number): number {
  const excess = (lnDisplacement: number): number => {
    const needed = shakingToReach(building, Math.exp(lnDisplacement), magnitude);
    return Math.log(Math.max(needed[0] / short, needed[1] / long));
  };
  return Math.exp(solveIncreasing(excess, Math.log(1e-4), Math.log(1e4)));
}

/**
 * The vulnerability of wood-frame houses at Hazus's four design levels, by its capacity-spectrum method. It depends on
 * magnitude: a larger earthquake shakes for longer, and is richer in the long periods to which a damaged house responds.
 *
 * @example
 * const study = await california({ vulnerability: hazusCapacitySpectrum() });
 */
export function hazusCapacitySpectrum(
  options: CapacitySpectrumOptions = {},
): Record<WoodFrameClass, VulnerabilityCurve> {
  checkOptions("hazusCapacitySpectrum", options, ["measure", "magnitude", "vs30", "damping", "dispersion"]);
  const table = JSON.parse(readBundled("california", "capacity-spectrum.json")) as CapacityTable;
  const { magnitude, dispersion, vs30 = 350, damping = table.damping } = options;
  const measure = measureName(String(options.measure ?? MEASURES[0]));
  if (!MEASURES.includes(measure)) throw unknownName("capacity-spectrum measure", measure, MEASURES);
  checkNumber("vs30", vs30, { atLeast: 150, atMost: 1500 });
  checkNumber("damping, as a share of critical,", damping, { atLeast: 0.02, atMost: 0.3 });
  if (magnitude !== undefined) checkNumber("magnitude", magnitude, { atLeast: 4, atMost: 8.5 });
  if (dispersion !== undefined) checkNumber("dispersion", dispersion, { above: 0 });
  cite(HAZUS_MANUAL, "Porter (2009), Cracking an open safe, Earthquake Spectra 25(2) and 25(3)");

  const lossRatioAt = (building: Building, displacement: number): number => {
    let ratio = 0;
    for (const part of PARTS) {
      const response = part === "accelerationSensitive" ? capacityAt(building, displacement) : displacement;
      const [{ medians, dispersions }, costs] = [building[part], table.lossRatios[part]];
      medians.forEach((median, state) => {
        const chance = normalCdf(Math.log(response / median) / (dispersion ?? dispersions[state]));
        ratio += chance * (costs[state] - (costs[state - 1] ?? 0));
      });
    }
    return ratio;
  };
  const curveAt = (building: Building, own: number): Omit<VulnerabilityCurve, "measure"> => {
    const ratio = spectralRatio(own, vs30);
    return {
      intensities: INTENSITIES.map((short) => (measure === MEASURES[0] ? short : short / ratio)),
      lossRatios: INTENSITIES.map((short) =>
        lossRatioAt(building, displacementUnder(building, short, short / ratio, own)),
      ),
    };
  };
  const models = Object.entries(table.classes).map(([name, given]): [string, VulnerabilityCurve] => {
    const building = { ...given, damping };
    if (magnitude !== undefined) return [name, { measure, ...curveAt(building, magnitude) }];
    const byMagnitude = CLASS_STARTS.map((from) => ({ from, ...curveAt(building, from + CLASS_WIDTH / 2) }));
    return [name, { measure, ...curveAt(building, CLASS_STARTS[0] - CLASS_WIDTH / 2), byMagnitude }];
  });
  return Object.fromEntries(models) as Record<WoodFrameClass, VulnerabilityCurve>;
}
