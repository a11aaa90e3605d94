import { checkNumber, checkOptions, type Bounds } from "../../core/checks.js";
import { withReport } from "../../core/display.js";
import { InputError, listNames } from "../../core/errors.js";
import { cite } from "../../core/references.js";
import { checkList } from "../../geo/checks.js";
import { sum } from "../../stats/sum.js";
import {
  binWidthOf,
  DEFAULT_B,
  DEFAULT_MIN,
  isOnEdge,
  limitsOf,
  mfdBins,
  relativeBins,
  tidy,
  toEdge,
} from "./bins.js";
import type {
  ArbitraryMfdOptions,
  CharacteristicMfdOptions,
  GutenbergRichterOptions,
  IncrementalMfdOptions,
  Mfd,
  TaperedGutenbergRichterOptions,
  YoungsCoppersmithOptions,
} from "./types.js";

export const MAGNITUDES: Bounds = { atLeast: -2, atMost: 11 };

const BOUNDS: Readonly<Record<string, Bounds>> = {
  ...{ min: MAGNITUDES, max: MAGNITUDES, magnitude: MAGNITUDES, magnitudes: MAGNITUDES },
  ...{ corner: MAGNITUDES, momentFrom: MAGNITUDES, a: { atMost: 30 }, b: { above: 0, atMost: 10 } },
  ...{ binWidth: { above: 0 }, rigidity: { atLeast: 1e6 } },
};

const BUDGETS = ["slipRate", "momentRate"];
const BINNED = ["binWidth", "momentFrom"];

/** For each kind: its function's name, the options that it needs and may have, and those that give its size. */
const KINDS: Readonly<Record<Mfd["kind"], readonly [string, string[], string[], string[]]>> = {
  gutenbergRichter: ["gutenbergRichter", ["b", "min", "max"], BINNED, ["a", "rate"]],
  taperedGutenbergRichter: ["taperedGutenbergRichter", ["b", "min", "max", "corner"], BINNED, ["a", "rate"]],
  youngsCoppersmith: [
    "youngsCoppersmith",
    ["magnitude"],
    ["b", "min", ...BINNED],
    ["characteristicRate", "rate"],
  ],
  characteristic: ["characteristicMfd", ["magnitude"], ["sigma", "min", "max", "binWidth"], ["rate"]],
  incremental: ["incrementalMfd", ["min", "binWidth", "rates"], [], []],
  arbitrary: ["arbitraryMfd", ["magnitudes", "rates"], [], []],
};

function checkShape(mfd: Mfd): void {
  const hasBudget = (mfd.slipRate ?? mfd.momentRate) !== undefined;
  if (mfd.rigidity !== undefined && mfd.slipRate === undefined)
    throw new InputError('"rigidity" needs "slipRate".');
  if (mfd.kind === "incremental" || mfd.kind === "arbitrary") {
    if (mfd.kind === "arbitrary" && mfd.magnitudes.length !== mfd.rates.length)
      throw new InputError(`It has ${mfd.magnitudes.length} magnitudes but ${mfd.rates.length} rates.`);
    if (hasBudget && sum(mfd.rates) === 0)
      throw new InputError("Its rates are all 0, so they release no moment.");
    return;
  }
  const [min, max] = limitsOf(mfd);
  if (mfd.kind === "characteristic" && !mfd.sigma) {
    if ((mfd.min ?? mfd.max ?? mfd.binWidth) !== undefined)
      throw new InputError('"min", "max" and "binWidth" need a "sigma" above 0.');
    return;
  }
  if (min >= max) throw new InputError(`Its largest magnitude, ${max}, must be above its least, ${min}.`);
  if (mfd.kind === "youngsCoppersmith" && min > max - 0.5 + 1e-9)
    throw new InputError(`"min" is ${min}, but must be at least 0.25 below the characteristic magnitude.`);
  if (mfd.momentFrom !== undefined && (!hasBudget || mfd.momentFrom > min))
    throw new InputError('"momentFrom" needs "slipRate" or "momentRate", and cannot be above "min".');
  if (!(sum(relativeBins(mfd).rates) > 0))
    throw new InputError(`It has no earthquakes between ${min} and ${max}.`);
}

/** A checked copy of a distribution, which may have been written by hand or changed since it was made. */
export function checkMfd(given: Mfd): Mfd {
  if (!Object.hasOwn(KINDS, given?.kind))
    throw new InputError(
      "mfd must be a magnitude-frequency distribution, such as gutenbergRichter({ a, b, min, max }).",
    );
  const { kind, ...options } = given;
  const [name, needed, optional, rates] = KINDS[kind];
  const sizes = [...rates, ...BUDGETS];
  checkOptions(name, options, [...needed, ...sizes, ...optional, "rigidity"]);
  try {
    const mfd: Record<string, unknown> = { kind };
    for (const key of new Set([...needed, ...Object.keys(options)])) {
      const value = (options as Record<string, unknown>)[key];
      const check = (label: string, item: unknown): number =>
        checkNumber(label, item, BOUNDS[key] ?? { atLeast: 0 });
      if (key === "rates" || key === "magnitudes") mfd[key] = checkList(key, value as number[], 1, check);
      else if (value !== undefined || needed.includes(key)) mfd[key] = check(key, value);
    }
    const count = sizes.filter((key) => key in mfd).length;
    if (count > 1 || (count === 0 && rates.length > 0))
      throw new InputError(`Give ${rates.length > 0 ? "exactly" : "at most"} one of ${listNames(sizes)}.`);
    checkShape(mfd as unknown as Mfd);
    return mfd as unknown as Mfd;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

/** The defaults that a distribution takes, and the limits that move, as phrases. */
export function mfdAssumptions(mfd: Mfd): string[] {
  const assumed = mfd.slipRate !== undefined && mfd.rigidity === undefined ? ["a rigidity of 30 GPa"] : [];
  if (mfd.kind === "incremental" || mfd.kind === "arbitrary" || (mfd.kind === "characteristic" && !mfd.sigma))
    return assumed;
  const width = binWidthOf(mfd);
  if (mfd.binWidth === undefined) assumed.push(`magnitude bins of ${width}`);
  if (mfd.kind === "youngsCoppersmith" && mfd.b === undefined) assumed.push(`a b-value of ${DEFAULT_B}`);
  if (mfd.kind === "youngsCoppersmith" && mfd.min === undefined)
    assumed.push(`a least magnitude of ${DEFAULT_MIN}`);
  if (mfd.kind === "characteristic" && (mfd.min === undefined || mfd.max === undefined))
    assumed.push("magnitudes within two standard deviations");
  for (const limit of limitsOf(mfd).filter((limit) => !isOnEdge(limit, width)))
    assumed.push(
      `a magnitude limit of ${tidy(toEdge(limit, width))} for ${limit}, to end on the edge of a bin`,
    );
  return assumed;
}

function distribution(kind: Mfd["kind"], options: object): Mfd {
  // The kind comes last, so that a distribution can be spread into the options of another.
  const mfd = checkMfd({ ...options, kind } as Mfd);
  return withReport(mfd, () => {
    const { magnitudes, rates } = mfdBins(mfd, 1000);
    const assumed = mfdAssumptions(mfd);
    return {
      title: `${KINDS[kind][0]}${mfd.slipRate === undefined ? "" : ", on a fault of 1,000 km²"}`,
      columns: ["Magnitude", "Yearly rate", "Yearly rate in this bin or above"],
      rows: magnitudes.map((magnitude, bin) => [magnitude, rates[bin], sum(rates.slice(bin))]),
      notes: assumed.length > 0 ? [`Assumed: ${assumed.join("; ")}.`] : [],
    };
  });
}

/** The truncated Gutenberg–Richter distribution, by its a-value, total rate, slip rate or moment rate. */
export function gutenbergRichter(options: GutenbergRichterOptions): Mfd {
  return distribution("gutenbergRichter", options);
}

/** Gutenberg–Richter, with the rate above each moment M₀ multiplied by exp(−M₀/corner moment): Kagan (2002). */
export function taperedGutenbergRichter(options: TaperedGutenbergRichterOptions): Mfd {
  cite("Kagan (2002)");
  return distribution("taperedGutenbergRichter", options);
}

/** Youngs and Coppersmith (1985): exponential, and then level within 0.25 of the characteristic magnitude. */
export function youngsCoppersmith(options: YoungsCoppersmithOptions): Mfd {
  cite("Youngs and Coppersmith (1985), BSSA 75(4), doi:10.1785/BSSA0750040939");
  return distribution("youngsCoppersmith", options);
}

/** Earthquakes of one magnitude, or of a truncated normal distribution about it. */
export function characteristicMfd(options: CharacteristicMfdOptions): Mfd {
  return distribution("characteristic", options);
}

/** A rate for each of some evenly spaced magnitudes. */
export function incrementalMfd(options: IncrementalMfdOptions): Mfd {
  return distribution("incremental", options);
}

/** A rate for each of some magnitudes. */
export function arbitraryMfd(options: ArbitraryMfdOptions): Mfd {
  return distribution("arbitrary", options);
}
