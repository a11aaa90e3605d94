import { checkNumber } from "../core/checks.js";
import { InputError, unknownName } from "../core/errors.js";
import type { Catalogue } from "./catalogue.js";
import { TAG_FACTORS, type TagFactors } from "./damage-index.js";

/** How observations weigh the events. */
export interface EstimateOptions {
  /**
   * "joint", the default, takes its errors from the ground-motion model. "student" is the same with every report
   * taken as unreliable. "thesis" is Torres's.
   */
  readonly likelihood?: "joint" | "student" | "thesis";
  /**
   * Whether the stations fix the shaking around them, as in a ShakeMap. Otherwise they only choose among the
   * catalogue's events. The default is true for the likelihood "joint" on a simulated catalogue.
   */
  readonly conditioned?: boolean;
  /** The number of conditioned fields of shaking. The default is 1,000. */
  readonly fields?: number;
  /** The default is "rates", but "equal" for the thesis's likelihood and for a catalogue without rates. */
  readonly prior?: "rates" | "equal";
  /** The thesis's σ over the range of the predictions: she tries 0.25, 0.5, 0.75, 1 and 1.25. The default is 0.25. */
  readonly width?: number;
  /** Multiplies the thesis's σ for the report of magnitude and place alone. The default is 1. */
  readonly sourceSigmaFactor?: number;
  /** What each tag adds to the damage index, for the thesis and your own predictions. The default is 0.8, 0.6 and 0.2. */
  readonly tagFactors?: TagFactors;
  /** The thesis's scale of distance, in km. The default is 700 in California, and 4,300 elsewhere. */
  readonly distanceScale?: number;
  /** Of ln PGA between events, for predictions of your own. The default is 0.35; 0 if the events already differ so. */
  readonly tau?: number;
  /** Of ln PGA within an event, for predictions of your own. The default is 0.55. */
  readonly phi?: number;
}

export type Settings = Required<EstimateOptions>;

const LIKELIHOODS = ["joint", "student", "thesis"];
const PRIORS = ["rates", "equal"];

export function settingsOf(catalogue: Catalogue, options: EstimateOptions): Settings {
  const { likelihood = "joint", tagFactors = TAG_FACTORS } = options;
  const factor = (tag: keyof TagFactors): number =>
    checkNumber(`The factor of a ${tag} tag`, tagFactors?.[tag], { atLeast: 0, atMost: 1 });
  const distanceScale = options.distanceScale ?? catalogue.simulation?.region.distanceScale ?? 4300;
  const settings: Settings = {
    likelihood,
    conditioned:
      options.conditioned ?? (likelihood === "joint" && catalogue.simulation?.assets !== undefined),
    fields: checkNumber("fields", options.fields ?? 1000, { whole: true, atLeast: 100, atMost: 100_000 }),
    prior: options.prior ?? (catalogue.rates && likelihood !== "thesis" ? "rates" : "equal"),
    width: checkNumber("width", options.width ?? 0.25, { above: 0 }),
    sourceSigmaFactor: checkNumber("sourceSigmaFactor", options.sourceSigmaFactor ?? 1, { above: 0 }),
    tagFactors: { red: factor("red"), yellow: factor("yellow"), green: factor("green") },
    distanceScale: checkNumber("distanceScale", distanceScale, { above: 0 }),
    tau: checkNumber("tau", options.tau ?? 0.35, { atLeast: 0 }),
    phi: checkNumber("phi", options.phi ?? 0.55, { above: 0 }),
  };
  const unknown = Object.keys(options).find((name) => !(name in settings));
  if (unknown) throw unknownName("option", unknown, Object.keys(settings));
  if (!LIKELIHOODS.includes(likelihood)) throw unknownName("likelihood", likelihood, LIKELIHOODS);
  if (typeof settings.conditioned !== "boolean") throw new InputError("conditioned must be true or false.");
  if (!PRIORS.includes(settings.prior)) throw unknownName("prior", settings.prior, PRIORS);
  if (settings.prior === "rates" && !Array.from(catalogue.rates ?? []).some((rate) => rate > 0)) {
    throw new InputError('The catalogue has no rates above 0. Add them, or choose the prior "equal".');
  }
  return settings;
}
