import { checkNumber, checkOptions } from "../../core/checks.js";
import { withReport } from "../../core/display.js";
import { InputError, listNames, unknownName } from "../../core/errors.js";
import { branches, pick, type WeightedBranches } from "../../forecast/segments/branches.js";
import { sum } from "../../stats/sum.js";
import { weightedMoments, weightedQuantiles } from "../../stats/weighted.js";
import { ALL_MODELS, type BayAreaFault, type BayAreaModelName } from "./inputs.js";
import type { Runs } from "./runs.js";

/** The distribution of a probability over the runs. `combine`, the pools and `plot.densities` take it. */
export interface BayAreaChances {
  readonly values: Float64Array;
  readonly weights: Float64Array;
  readonly mean: number;
  readonly sd: number;
  quantile(probability: number): number;
}

/** The chance of at least one M ≥ 6.7 earthquake in 2002–2031. */
export interface BayAreaForecast {
  readonly region: BayAreaChances;
  readonly faults: Readonly<Record<string, BayAreaChances>>;
  readonly background: BayAreaChances;
}

export type BayAreaModelWeights = Readonly<Partial<Record<BayAreaModelName, number>>>;

export interface BayAreaMixtureOptions {
  /** The same weights on every fault, scaled to sum to 1. The default is the group's, which differ by fault. */
  readonly weights?: BayAreaModelWeights;
  /** The order in which a uniform number walks the models. The default is the group's. */
  readonly order?: readonly BayAreaModelName[];
  /** Whether one number picks the model on all faults, as the group's did, or each fault draws its own. */
  readonly draws?: "shared" | "independent";
}

const summary = ({ mean, sd, values, weights }: BayAreaChances): string[] =>
  [mean, sd, ...weightedQuantiles(values, weights, [0.025, 0.975])].map((value) => value.toFixed(3));
const SUMMARY_COLUMNS = ["Mean", "SD", "2.5%", "97.5%"];

/** The runs once for each branch, each time with that branch's weight. */
function stack(parts: WeightedBranches<Float64Array>): BayAreaChances {
  const count = parts[0].value.length;
  const values = new Float64Array(parts.length * count);
  const weights = new Float64Array(values.length);
  parts.forEach(({ value, weight }, i) => {
    values.set(value, i * count);
    weights.fill(weight / count, i * count, (i + 1) * count);
  });
  const { mean, variance } = weightedMoments(values, weights);
  const quantile = (probability: number): number =>
    weightedQuantiles(values, weights, [
      checkNumber("probability", probability, { atLeast: 0, atMost: 1 }),
    ])[0];
  const chances = { values, weights, mean, sd: Math.sqrt(variance), quantile };
  return withReport(chances, () => ({
    title: "Chance of M ≥ 6.7",
    columns: SUMMARY_COLUMNS,
    rows: [summary(chances)],
  }));
}

export function checkModel(model: string): BayAreaModelName {
  if (!ALL_MODELS.includes(model as BayAreaModelName))
    throw unknownName("recurrence model", model, ALL_MODELS);
  return model as BayAreaModelName;
}

function orderedModels(
  weights: BayAreaModelWeights,
  order: readonly BayAreaModelName[],
): WeightedBranches<BayAreaModelName> {
  const weighted = Object.entries(weights)
    .filter(
      ([model, weight]) => checkNumber(`The weight of ${checkModel(model)}`, weight, { atLeast: 0 }) > 0,
    )
    .map(([model]) => model as BayAreaModelName);
  if (weighted.length === 0) throw new InputError("At least one model must have a weight above 0.");
  const misplaced = weighted.filter((model) => order.filter((each) => each === model).length !== 1);
  if (misplaced.length > 0) throw new InputError(`The order must name ${listNames(misplaced)} exactly once.`);
  const kept = order.map(checkModel).filter((model) => weighted.includes(model));
  return branches(...kept.map((model) => [model, weights[model] as number] as const));
}

/** The stretches of the shared uniform number within which no fault changes model: a point in each, and its length. */
function stretches(models: readonly WeightedBranches<BayAreaModelName>[]): WeightedBranches {
  const ends = models.flatMap((each) =>
    each.map((_, i) => sum(each.slice(0, i).map(({ weight }) => weight))),
  );
  const edges = [...ends, 1].sort((a, b) => a - b);
  return edges
    .slice(1)
    .map((edge, i) => ({ value: (edges[i] + edge) / 2, weight: edge - edges[i] }))
    .filter(({ weight }) => weight > 1e-12);
}

function regionChances(background: Float64Array, faults: readonly Float64Array[]): Float64Array {
  const region = background.slice();
  for (const fault of faults) for (let i = 0; i < region.length; i++) region[i] += (1 - region[i]) * fault[i];
  return region;
}

/** The shared number is integrated out exactly, so that orders of the models differ by no sampling noise. */
export function mix(
  title: string,
  faults: readonly BayAreaFault[],
  runs: Runs,
  options: BayAreaMixtureOptions,
): BayAreaForecast {
  checkOptions("The mixture", options, ["weights", "order", "draws"]);
  const { weights, order = ALL_MODELS, draws = "shared" } = options;
  if (draws !== "shared" && draws !== "independent")
    throw unknownName("kind of draws", draws, ["shared", "independent"]);
  const models = faults.map((fault) => orderedModels(weights ?? fault.modelWeights, order));
  const drawnAlone = (f: number): Float64Array =>
    runs.modelDraws[f].map((u, run) => runs.faults[f][pick(models[f], u)][run]);
  const cases: WeightedBranches<Float64Array[]> =
    draws === "shared"
      ? stretches(models).map(({ value: u, weight }) => ({
          value: runs.faults.map((chances, f) => chances[pick(models[f], u)]),
          weight,
        }))
      : branches([faults.map((_, f) => drawnAlone(f)), 1]);
  const ofFault = (f: number): BayAreaChances =>
    stack(models[f].map(({ value, weight }) => ({ value: runs.faults[f][value], weight })));
  const forecast: BayAreaForecast = {
    region: stack(
      cases.map(({ value, weight }) => ({ value: regionChances(runs.background, value), weight })),
    ),
    faults: Object.fromEntries(faults.map(({ name }, f) => [name, ofFault(f)])),
    background: stack(branches([runs.background, 1])),
  };
  return withReport(forecast, () => ({
    title: `Chance of M ≥ 6.7 in 2002–2031: ${title}`,
    columns: ["Fault", ...SUMMARY_COLUMNS],
    rows: Object.entries({
      ...forecast.faults,
      Background: forecast.background,
      Region: forecast.region,
    }).map(([name, chances]) => [name, ...summary(chances)]),
  }));
}
