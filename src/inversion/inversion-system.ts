import { checkNumber } from "../core/checks.js";
import { InputError, listNames, unknownName } from "../core/errors.js";
import { cite } from "../core/references.js";
import type { SlipShape } from "../faults/slip-shape.js";
import { traceLength } from "../faults/subsections.js";
import { participationRates, sumAlongChains } from "../geo/chains.js";
import type { RuptureSet } from "../geo/fault-sections.js";
import { fullWidth } from "../geo/patch.js";
import {
  MAGNITUDE_RELATIONS,
  meanSlip,
  RIGIDITY,
  SCALINGS,
  seismicMoment,
  type MagnitudeScalingName,
  type RuptureSize,
} from "../sources/scaling.js";
import { ROUGH_DETECTION, type DetectionTable } from "./constraints/detection.js";
import type { Faults } from "./constraints/faults.js";
import { magnitudeConstraint } from "./constraints/magnitude-rates.js";
import { nucleationConstraint } from "./constraints/nucleation.js";
import {
  paleoRateConstraint,
  paleoSlipConstraint,
  sectionOf,
  type PaleoRate,
  type PaleoSlip,
} from "./constraints/paleoseismic.js";
import { parkfieldConstraint, parkfieldRuptures } from "./constraints/parkfield.js";
import { slipRateConstraint } from "./constraints/slip-rates.js";
import { smoothnessConstraint } from "./constraints/smoothness.js";
import { magnitudeFloors, tooSmallConstraint } from "./constraints/too-small.js";
import { WATERLEVEL } from "./constraints/waterlevel.js";
import { priorRates, regionTarget, type MagnitudeTarget } from "./magnitude-targets.js";
import { checkVector, customConstraint, type CustomConstraint } from "./sparse-system.js";
import { assemble } from "./system.js";
import type { Constraint, SparseSystem } from "./types.js";

/** The data of an inversion, beside the sections' slip rates. */
export interface InversionData {
  readonly paleoRates?: readonly PaleoRate[];
  readonly paleoSlips?: readonly PaleoSlip[];
  /** The default is a rough form of UCERF3's table, by magnitude alone. */
  readonly detection?: DetectionTable;
  readonly magnitudes?: readonly MagnitudeTarget[];
}

export interface InversionOptions extends InversionData {
  /** Gives the ruptures their magnitudes and slips. By default they keep their magnitudes, and slip follows from moment. */
  readonly scaling?: MagnitudeScalingName;
  /** Each rupture's mean slip in metres, in place of those. */
  readonly meanSlips?: ArrayLike<number>;
  /** Along a rupture. The default is "boxcar". */
  readonly slip?: SlipShape;
  /** The share of every slip rate that smaller earthquakes than the ruptures take. The default is 0. */
  readonly smallEventShare?: number;
  /** By constraint, a factor on its weights. 0 leaves it out. */
  readonly weights?: Readonly<Record<string, number>>;
  /** Each rupture's least rate, as a share of its prior. The default is 0.01. */
  readonly waterlevel?: number;
  /** Of your own. The unknowns are the ruptures' yearly rates. */
  readonly constraints?: readonly CustomConstraint[];
}

/** A system whose unknowns are the rates of `ruptures`. Its first rows are the sections' slip rates. */
export interface InversionSystem extends SparseSystem {
  readonly ruptures: RuptureSet;
}

const SHAPES = ["boxcar", "tapered"];

function faultsOf(set: RuptureSet, { scaling, meanSlips, slip = "boxcar" }: InversionOptions): Faults {
  const { sections, chains, areas, lengths } = set;
  if (!SHAPES.includes(slip)) throw unknownName("slip shape", slip, SHAPES);
  if (scaling !== undefined && !Object.hasOwn(SCALINGS, scaling))
    throw unknownName("scaling", scaling, Object.keys(SCALINGS));
  const flat = areas.findIndex((area, rupture) => !(area > 0 && lengths[rupture] > 0));
  if (flat >= 0)
    throw new InputError(`Rupture ${flat} has no area or no length, so it has no slip. Give it both.`);
  const creeping = sections.filter(({ aseismicity }) => slip === "tapered" && aseismicity >= 1);
  if (creeping.length > 0) {
    const names = listNames(creeping.map(({ name }) => name));
    throw new InputError(`Slip cannot taper over ${names}, where all the area creeps. Use boxcar slip.`);
  }
  const fullAreas = Float64Array.from(sections, (section) => traceLength(section.trace) * fullWidth(section));
  const wholeAreas = sumAlongChains(chains, fullAreas);
  const sizeOf = (rupture: number): RuptureSize => ({
    area: areas[rupture] / 1e6,
    length: lengths[rupture] / 1e3,
    width: (1e3 * wholeAreas[rupture]) / lengths[rupture],
  });
  const magnitudes = scaling
    ? areas.map((_, rupture) => MAGNITUDE_RELATIONS[SCALINGS[scaling].relation](sizeOf(rupture)))
    : set.magnitudes;
  const slips = meanSlips
    ? checkVector("meanSlips", meanSlips, areas.length)
    : areas.map((area, rupture) =>
        scaling ? meanSlip(scaling, sizeOf(rupture)) : seismicMoment(magnitudes[rupture]) / (RIGIDITY * area),
      );
  const sectionAreas = fullAreas.map((area, section) => area * (1 - sections[section].aseismicity));
  return { sections, chains, magnitudes, sectionAreas, slipOf: (rupture) => slips[rupture], shape: slip };
}

/** M/yr, after coupling and the small events. */
function slipRatesOf({ sections }: RuptureSet, { smallEventShare = 0 }: InversionOptions): Float64Array {
  const lacking = sections.filter(
    ({ slipRate }) => slipRate === undefined || !(slipRate >= 0 && slipRate < Infinity),
  );
  if (lacking.length > 0) {
    throw new InputError(
      `These sections have no slip rate: ${listNames(lacking.map(({ name }) => name))}. Give each a SlipRate of 0 or more, in mm/yr.`,
    );
  }
  const share = 1 - checkNumber("smallEventShare", smallEventShare, { atLeast: 0, below: 1 });
  return Float64Array.from(sections, ({ slipRate = 0, coupling }) => (share * slipRate * coupling) / 1000);
}

/**
 * The grand inversion's system, with UCERF3's constraints and weights: `slipRates`, `paleoRates`, `paleoSlips`,
 * `magnitudes`, `parkfield`, `tooSmall`, `nucleation` and `smoothness`, each where there are data for it.
 *
 * @example
 * const system = inversionSystem(await readRuptureSet("ruptures.zip"), { weights: { nucleation: 0 } });
 */
export function inversionSystem(set: RuptureSet, options: InversionOptions = {}): InversionSystem {
  const { paleoRates, paleoSlips, magnitudes, detection = ROUGH_DETECTION, weights = {} } = options;
  const { waterlevel = WATERLEVEL, constraints: custom = [] } = options;
  checkNumber("waterlevel", waterlevel, { atLeast: 0, atMost: 1 });
  cite("Field and others (2013), UCERF3: the time-independent model, USGS Open-File Report 2013-1165");
  const count = checkNumber("The number of ruptures", set.magnitudes.length, { atLeast: 1 });
  const slipRates = slipRatesOf(set, options);
  const faults = faultsOf(set, options);
  const { sections, chains } = faults;
  const parkfield = parkfieldRuptures(faults);
  const { firstBins, isTooSmall } = magnitudeFloors(faults, parkfield);
  const regions = magnitudes?.map((target) => regionTarget(faults, target));
  const trenched = new Set(paleoRates?.map((site) => sections[sectionOf(sections, site)].parentId));

  const builders: [string, (() => Constraint) | false | undefined][] = [
    ["slipRates", () => slipRateConstraint(faults, slipRates)],
    ["paleoRates", paleoRates && (() => paleoRateConstraint(faults, paleoRates, detection))],
    ["paleoSlips", paleoSlips && (() => paleoSlipConstraint(faults, paleoSlips, slipRates))],
    ["magnitudes", regions && (() => magnitudeConstraint(faults, regions, parkfield))],
    ["parkfield", parkfield.size > 0 && (() => parkfieldConstraint(parkfield))],
    ["tooSmall", isTooSmall.includes(1) && (() => tooSmallConstraint(isTooSmall))],
    ["nucleation", () => nucleationConstraint(faults, slipRates, firstBins)],
    ["smoothness", trenched.size > 0 && (() => smoothnessConstraint(faults, trenched))],
    ...custom.map((own): [string, () => Constraint] => [own.name, () => customConstraint(own, count)]),
  ];
  const names = builders.map(([name]) => name);
  const factors = new Map(Object.entries(weights));
  for (const [name, factor] of factors) {
    if (!names.includes(name)) throw unknownName("constraint", name, names);
    checkNumber(`The weight of ${name}`, factor, name === "slipRates" ? { above: 0 } : { atLeast: 0 });
  }
  const constraints = builders.flatMap(([name, build]) => {
    const factor = factors.get(name) ?? 1;
    if (!build || factor === 0) return [];
    const constraint = build();
    return [{ ...constraint, weights: constraint.weights.map((weight) => factor * weight) }];
  });

  const prior = priorRates(faults, slipRates, regions ?? []).map((rate, rupture) =>
    isTooSmall[rupture] && factors.get("tooSmall") !== 0 ? 0 : rate,
  );
  const reach = participationRates(chains, new Uint8Array(count).fill(1), sections.length);
  const unreached = sections.filter((_, section) => reach[section] === 0).map(({ name }) => name);
  const { rates, ...ruptures } = set;
  const system = assemble(
    constraints,
    prior.map((rate) => waterlevel * rate),
    prior,
    unreached.length > 0
      ? [
          `No rupture reaches these sections: ${listNames(unreached)}. Add ruptures that break them, or remove them.`,
        ]
      : [],
  );
  return Object.assign(system, { ruptures: { ...ruptures, magnitudes: faults.magnitudes } });
}
