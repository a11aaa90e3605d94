import { checkNumber, checkOptions } from "../../core/checks.js";
import { withReport } from "../../core/display.js";
import { unknownName } from "../../core/errors.js";
import { cite } from "../../core/references.js";
import { formatCount } from "../../core/text.js";
import { checkModel, mix, type BayAreaForecast, type BayAreaMixtureOptions } from "./forecast.js";
import { MODEL_LABELS, MODELS, readFaults, type BayAreaFault, type BayAreaModelName } from "./inputs.js";
import { atMeanRates, type MeanRateForecast } from "./mean-rates.js";
import { drawRuns } from "./runs.js";

/** Metres, on the San Andreas's segments from south to north: Santa Cruz Mountains, Peninsula, North Coast, Offshore. */
export type Slips1906 = Readonly<Record<"SAS" | "SAP" | "SAN" | "SAO", number>>;

/** A stand-in, as the group's figures are not at hand: round values that fall southward, as the slip of 1906 did. */
const STAND_IN_SLIPS: Slips1906 = { SAS: 2.5, SAP: 3.5, SAN: 5, SAO: 5 };

export interface BayAreaOptions {
  /** Draws of the parameters. The default is 10,000. */
  readonly runs?: number;
  /** The default is 2002. */
  readonly seed?: number;
  /** The slip of 1906, for the time-predictable model. The default is a stand-in. */
  readonly slips1906?: Partial<Slips1906>;
}

/** The 2002 forecast for the San Francisco Bay region: seven faults and the background. */
export interface BayAreaStudy {
  /** The five models, in the group's order. */
  readonly models: readonly BayAreaModelName[];
  /** What readers see in place of a model's name. */
  readonly modelLabels: Readonly<Record<BayAreaModelName, string>>;
  /** The group's weights, by fault and model. */
  readonly modelWeights: Readonly<Record<string, BayAreaFault["modelWeights"]>>;
  readonly slips1906: Slips1906;
  readonly atMeanRates: MeanRateForecast;
  /** One model on every fault. Off the San Andreas no last slip is known, and time-predictable is BPT. */
  forecast(model: BayAreaModelName): BayAreaForecast;
  /** The models mixed by weight: as the group did, unless the options say otherwise. */
  mixture(options?: BayAreaMixtureOptions): BayAreaForecast;
}

/** Rebuilds the forecast of the Working Group on California Earthquake Probabilities (2003), with its uncertainty. */
export function bayArea(options: BayAreaOptions = {}): BayAreaStudy {
  checkOptions("bayArea", options, ["runs", "seed", "slips1906"]);
  const { runs: count = 10_000, seed = 2002 } = options;
  checkNumber("runs", count, { whole: true, atLeast: 2, atMost: 1e6 });
  const slips1906 = { ...STAND_IN_SLIPS, ...options.slips1906 };
  for (const [segment, slip] of Object.entries(slips1906)) {
    if (!Object.hasOwn(STAND_IN_SLIPS, segment))
      throw unknownName("San Andreas segment", segment, Object.keys(STAND_IN_SLIPS));
    checkNumber(`The slip of 1906 on ${segment}`, slip, { above: 0 });
  }
  cite(
    "Working Group on California Earthquake Probabilities (2003), USGS Open-File Report 03-214",
    "Page and Carlson (2006), Bulletin of the Seismological Society of America 96(5)",
    "Matthews, Ellsworth and Reasenberg (2002), Bulletin of the Seismological Society of America 92, 2233–2250",
    "Shimazaki and Nakata (1980), Geophysical Research Letters 7, 279–282",
  );
  const faults = readFaults();
  const runs = drawRuns(faults, count, seed, slips1906);
  const study: BayAreaStudy = {
    models: MODELS,
    modelLabels: MODEL_LABELS,
    modelWeights: Object.fromEntries(faults.map(({ name, modelWeights }) => [name, modelWeights])),
    slips1906,
    atMeanRates: atMeanRates(faults),
    forecast: (model) =>
      mix(`${MODEL_LABELS[checkModel(model)]} on every fault`, faults, runs, { weights: { [model]: 1 } }),
    mixture: (mixtureOptions = {}) => mix("the models mixed", faults, runs, mixtureOptions),
  };
  const slips = Object.entries(slips1906).map(([segment, slip]) => `${segment} ${slip} m`);
  return withReport(study, () => ({
    title: `The 2002 Bay Area forecast: ${formatCount(count)} runs, and the working group's model weights`,
    columns: ["Fault", "Segments", ...MODELS.map((model) => MODEL_LABELS[model])],
    rows: faults.map(({ name, segments, modelWeights }) => [
      name,
      segments.map((segment) => segment.name).join(", "),
      ...MODELS.map((model) => modelWeights[model]),
    ]),
    notes: [
      `Slip in 1906, for the time-predictable model, which is not the group's input: ${slips.join(", ")}.`,
    ],
  }));
}
