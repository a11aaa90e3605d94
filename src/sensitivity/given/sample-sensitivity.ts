import { checkNumber, checkOptions } from "../../core/checks.js";
import { withReport, type Report } from "../../core/display.js";
import { InputError, unknownName } from "../../core/errors.js";
import { formatAmount } from "../../core/multiples.js";
import { formatCount, formatNumber } from "../../core/text.js";
import { isConstant } from "../../stats/rounding.js";
import { finiteValues, normalisedWeights } from "../../stats/samples.js";
import { weightedMoments } from "../../stats/weighted.js";
import { checkLabel, labeller } from "../../tree/labels.js";
import { pairsReport } from "../report.js";
import type { Sensitivity, SensitivityIndices, SensitivityOptions } from "../types.js";
import { isDesigned } from "./cautions.js";
import { estimateIndices, type IndexEstimate } from "./estimate.js";
import { codedInput, type GivenSample } from "./sample.js";

export interface SampleSensitivityOptions<I extends string = string, G extends string = string> extends Pick<
  SensitivityOptions<I, G>,
  "pairs" | "groups"
> {
  /** Of the intervals; the default is 0.95. */
  readonly confidence?: number;
  /** It breaks ties between neighbours, and picks the orders of many inputs. The default is 1. */
  readonly seed?: number;
  /** What tables and figures call the inputs and the output, by their names. */
  readonly labels?: Readonly<Record<string, string>>;
}

/** Indices with their standard errors, and with intervals that also allow for bias. */
export interface EstimatedIndices extends SensitivityIndices {
  readonly standardErrors: SensitivityIndices;
  readonly intervals: Readonly<Record<keyof SensitivityIndices, readonly [number, number]>>;
}

/** Which inputs an output's variance comes from, by one sample. The inputs stand where a tree's `levels` do. */
export interface SampleSensitivity<I extends string = string, G extends string = string> extends Sensitivity<
  I,
  G
> {
  readonly levels: Readonly<Record<I, EstimatedIndices>>;
  readonly groups: Readonly<Record<G, EstimatedIndices>>;
  readonly confidence: number;
  /** The share of the variance that was traced to no input. Up to 0.05, it is shared out by the Shapley effects. */
  readonly unexplained: number;
}

const KEYS = ["first", "total", "shapley"] as const;

const DESIGNED =
  "Warning: neighbouring rows share their inputs' values, as those of a Saltelli or Morris design do. The runs are " +
  "then not independent, and the intervals are too narrow. Use the design's own analysis.";

function checkedLabels(
  labels: Readonly<Record<string, string>>,
  known: readonly string[],
): Map<string, string> {
  for (const [name, label] of Object.entries(labels)) {
    if (!known.includes(name)) throw unknownName("input or output", name, known);
    checkLabel(`"${name}"`, label);
  }
  return new Map(Object.entries(labels));
}

/**
 * First-order and total Sobol indices and Shapley effects from runs that you already have, such as a Monte Carlo
 * sample. The inputs may be continuous or categorical, and may depend on one another.
 *
 * @example
 * sampleSensitivity({ inputs: { slipRate, gmm }, outputs: { loss } }, "loss");
 */
export function sampleSensitivity<I extends string, O extends string, G extends string = never>(
  sample: GivenSample<I, O>,
  output: NoInfer<O>,
  options: SampleSensitivityOptions<NoInfer<I>, G> = {},
): SampleSensitivity<I, G> {
  const names = Object.keys(sample?.inputs ?? {}) as I[];
  if (names.length === 0 || !sample.outputs)
    throw new InputError(
      "Give a sample by column, as in { inputs: { x, z }, outputs: { y } }, or from readSample.",
    );
  checkOptions("A sample", sample, ["inputs", "outputs", "weights", "notes"]);
  checkOptions("sampleSensitivity", options, ["pairs", "groups", "confidence", "seed", "labels"]);
  if (!Object.hasOwn(sample.outputs, output))
    throw unknownName("output", output, Object.keys(sample.outputs));
  const confidence = checkNumber("confidence", options.confidence ?? 0.95, { above: 0, below: 1 });
  const labels = checkedLabels(options.labels ?? {}, [...names, ...Object.keys(sample.outputs)]);
  const values = finiteValues(`The values of "${output}"`, sample.outputs[output]);
  const inputs = names.map((name) => codedInput(name, sample.inputs[name], values.length));
  const weights = normalisedWeights(values.length, sample.weights);
  const groups = Object.entries<readonly I[]>(options.groups ?? {}).map(([group, members]) => {
    if (members.length === 0) throw new InputError(`The group "${group}" has no inputs. Name at least one.`);
    for (const name of members) if (!names.includes(name)) throw unknownName("input", name, names);
    return [group, [...new Set(members)].map((name) => names.indexOf(name))] as const;
  });

  const constant = isConstant(values, weights);
  const found = constant ? undefined : estimateIndices(names, inputs, values, weights, options);
  const indices = (set: readonly number[]): EstimatedIndices => {
    const [first, total, shapley] = KEYS.map(
      (key): IndexEstimate => found?.[key](set) ?? { value: 0, error: 0, interval: [0, 0] },
    );
    return {
      ...{ first: first.value, total: total.value, shapley: shapley.value },
      standardErrors: { first: first.error, total: total.error, shapley: shapley.error },
      intervals: { first: first.interval, total: total.interval, shapley: shapley.interval },
    };
  };
  const pairs = (options.pairs ? names : []).flatMap((later, b) =>
    names.slice(0, b).map((earlier, a) => {
      const { value = 0, error = 0 } = found?.second(a, b) ?? {};
      return { levels: [earlier, later] as const, second: value, standardErrors: { second: error } };
    }),
  );
  const { mean, variance } = weightedMoments(values, weights);
  const runs = `${formatCount(values.length)} runs`;
  const result: SampleSensitivity = {
    output,
    label: labels.get(output) ?? output,
    ...(labels.size > 0 && {
      labels: Object.fromEntries(names.map((name) => [name, labels.get(name) ?? name])),
    }),
    mean,
    variance: constant ? 0 : variance,
    constant,
    independent: found?.independent ?? true,
    confidence,
    unexplained: found?.unexplained ?? 0,
    levels: Object.fromEntries(names.map((name, input) => [name, indices([input])])),
    pairs: pairs.sort((a, b) => b.second - a.second),
    groups: Object.fromEntries(groups.map(([group, set]) => [group, indices(set)])),
    notes: found
      ? [
          `Estimated from one sample of ${runs}.`,
          ...found.notes,
          ...(isDesigned(inputs.map((input) => input.values)) &&
          !found.notes.some((note) => /repeat/.test(note))
            ? [DESIGNED]
            : []),
        ]
      : [`"${output}" is the same in all ${runs}, but for any rounding, so it has no indices.`],
  };
  return withReport(result, () => sampleReport(result)) as SampleSensitivity<I, G>;
}

export function sampleReport(result: SampleSensitivity, noun: string = "Input"): Report[] {
  const { mean, variance, unit, notes } = result;
  const say = labeller(result);
  const title = `Sensitivity of ${say.output(result)} (mean ${formatAmount(mean, unit)}, SD ${formatAmount(Math.sqrt(variance), unit)})`;
  if (result.constant) return [{ title, columns: [], rows: [], notes }];
  const interval = `${formatNumber(100 * result.confidence)}% interval`;
  const table = (
    what: string,
    all: SampleSensitivity["levels"],
    call: (name: string) => string,
  ): Omit<Report, "title"> => ({
    columns: [what, "First order", interval, "Total", interval, "Shapley", interval],
    rows: Object.entries(all)
      .sort(([, a], [, b]) => b.shapley - a.shapley)
      .map(([name, own]) => [
        call(name),
        ...KEYS.flatMap((key) => {
          // Rounded outwards, so that no interval reads as exact.
          const [low, high] = [
            Math.floor(1000 * own.intervals[key][0]),
            Math.ceil(1000 * own.intervals[key][1]),
          ];
          return [own[key].toFixed(3), `${(low / 1000).toFixed(3)} to ${(high / 1000).toFixed(3)}`];
        }),
      ]),
  });
  return [
    { title, ...table(noun, result.levels, say.level), notes },
    { title: "Groups", ...table("Group", result.groups, String) },
    pairsReport(result),
  ].filter(({ rows }) => rows.length > 0);
}
