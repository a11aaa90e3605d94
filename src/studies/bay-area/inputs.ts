// The inputs of the Working Group on California Earthquake Probabilities (2003); data/bay-area gives the credit.
import Papa from "papaparse";
import { branches, type WeightedBranches } from "../../forecast/segments/branches.js";
import { relation, type Relation } from "../../forecast/segments/magnitudes.js";
import type { SegmentedFault } from "../../forecast/segments/types.js";
import { readBundled } from "../../platform/usage.js";

/** The five recurrence models, in the order in which the group walked them. */
export const MODELS = ["empirical", "poisson", "bptStep", "bpt", "timePredictable"] as const;

/** "uncertainStep" is BPT and BPT-step as one model: a share of the clock change, uniform from 0 to 1, applies. */
export const ALL_MODELS = [...MODELS, "uncertainStep"] as const;
export type BayAreaModelName = (typeof ALL_MODELS)[number];

export const MODEL_LABELS: Readonly<Record<BayAreaModelName, string>> = {
  empirical: "Empirical",
  poisson: "Poisson",
  bptStep: "BPT-step",
  bpt: "BPT",
  timePredictable: "Time-predictable",
  uncertainStep: "BPT with an uncertain step",
};

export const THRESHOLD_MAGNITUDE = 6.7;
export const START_YEAR = 2002;
/** Years. */
export const WINDOW = 30;

export const APERIODICITY: WeightedBranches = branches([0.3, 0.2], [0.5, 0.5], [0.7, 0.3]);
export const EMPIRICAL_FACTOR: WeightedBranches = branches([0.392, 0.1], [0.541, 0.5], [0.665, 0.4]);
export const SMALL_EVENT_SHARE: WeightedBranches = branches([0.04, 0.13], [0.06, 0.74], [0.08, 0.13]);

/** Ellsworth's two, Hanks and Bakun's two, and Wells and Coppersmith's, with the group's weights. */
export const RELATIONS: WeightedBranches<Relation> = branches(
  [relation(0.12, (logArea) => 4.1 + logArea), 0.25],
  [relation(0.12, (logArea) => 4.2 + logArea), 0.4],
  [relation(0.12, (logArea) => Math.max(4.03 + logArea, 3.03 + (4 / 3) * logArea)), 0.15],
  [relation(0.12, (logArea) => Math.max(3.98 + logArea, 3.09 + (4 / 3) * logArea)), 0.05],
  [relation(0.23, (logArea) => 3.98 + 1.02 * logArea), 0.15],
);

const untruncatedBackground = branches(
  [{ rate: 0.0222, b: 0.89 }, 0.046],
  [{ rate: 0.01, b: 0.89 }, 0.366],
  [{ rate: 0.00454, b: 0.89 }, 0.046],
  [{ rate: 0.006, b: 0.9 }, 0.054],
  [{ rate: 0.0051, b: 0.9 }, 0.434],
  [{ rate: 0.0043, b: 0.9 }, 0.054],
);

/** The yearly rate off the seven faults, from the threshold up to the largest magnitude there. */
export const BACKGROUND_RATE: WeightedBranches = untruncatedBackground.flatMap(
  ({ value: { rate, b }, weight }) =>
    branches([7, 0.185], [7.25, 0.63], [7.5, 0.185]).map((largest) => ({
      value: rate * (1 - 10 ** (-b * (largest.value - THRESHOLD_MAGNITUDE))),
      weight: weight * largest.weight,
    })),
);

export interface BayAreaFault extends SegmentedFault {
  readonly modelWeights: Readonly<Record<(typeof MODELS)[number], number>>;
}

function readTable(name: string): Record<string, string>[] {
  const text = readBundled("bay-area", `${name}.csv`);
  return Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;
}

function parseBranches(cell: string): WeightedBranches {
  const pairs = cell.split(" ").map((pair) => pair.split(":").map(Number));
  return branches(...pairs.map(([value, weight = 1]) => [value, weight] as const));
}

export function readFaults(): BayAreaFault[] {
  const [segmentRows, sourceRows] = ["segments", "sources"].map(readTable);
  return readTable("model-weights").map(({ fault: name, ...weights }) => {
    const segments = segmentRows
      .filter(({ fault }) => fault === name)
      .map((row) => ({
        name: row.segment,
        length: Number(row.length),
        width: parseBranches(row.width),
        seismogenicFraction: parseBranches(row.seismogenicFraction),
        slipRate: parseBranches(row.slipRate),
        lastEvent: parseBranches(row.lastEvent),
        clockChange: parseBranches(row.clockChange),
      }));
    const names = segments.map((segment) => segment.name);
    const sources = sourceRows
      .filter(({ fault }) => fault === name)
      .map((row) => ({
        segments: (row.segments ? row.segments.split("+") : names).map((segment) => names.indexOf(segment)),
        floatingMagnitude: row.segments ? undefined : Number(row.floatingMagnitude),
        rate: Number(row.rate),
        largeShare: Number(row.largeShare),
        epicentreShares: row.epicentreShares ? row.epicentreShares.split(" ").map(Number) : undefined,
      }));
    const modelWeights = Object.fromEntries(MODELS.map((model) => [model, Number(weights[model])]));
    return {
      name,
      segments,
      sources,
      window: WINDOW,
      threshold: THRESHOLD_MAGNITUDE,
      modelWeights: modelWeights as BayAreaFault["modelWeights"],
    };
  });
}
