import { InputError } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import type { Catalogue } from "../catalogue.js";
import type { Observation } from "../observation.js";
import type { Settings } from "../settings.js";
import { damageLikelihood } from "./damage.js";
import type { Fit } from "./errors.js";
import { quantityLikelihood } from "./quantity.js";
import { sourceLikelihood } from "./source.js";
import { stationLikelihood } from "./station.js";
import { thesisLikelihood } from "./thesis.js";

/** Standard deviations. */
const MOST_MISFIT = 5;

export const isHeavyTailed = ({ unreliable }: Observation, { likelihood }: Settings): boolean =>
  likelihood === "student" || (likelihood === "joint" && unreliable === true);

/** Writes each event's log likelihood into `out`, measured from that of a perfect fit. */
export function logLikelihoods(
  catalogue: Catalogue,
  observation: Observation,
  settings: Settings,
  out: Float64Array,
): Fit {
  if (settings.likelihood === "thesis") return thesisLikelihood(catalogue, observation, settings, out);
  const isHeavy = isHeavyTailed(observation, settings);
  switch (observation.kind) {
    case "source":
      return sourceLikelihood(catalogue, observation, isHeavy, out);
    case "station":
      return stationLikelihood(catalogue, observation, settings, isHeavy, out);
    case "quantity":
      return quantityLikelihood(catalogue, observation, isHeavy, out);
    default:
      return damageLikelihood(catalogue, observation, settings, isHeavy, out);
  }
}

/** Refuses what would only drag the weight to the catalogue's edge. Gives a warning for it under Student's t. */
export function checkExplained(
  observation: Observation,
  settings: Settings,
  { misfit }: Fit,
): string | undefined {
  if (misfit <= MOST_MISFIT) return undefined;
  const cause = `no event can explain it: the nearest is ${formatNumber(misfit, 2)} standard deviations away.`;
  if (isHeavyTailed(observation, settings) && Number.isFinite(misfit))
    return `${cause} It is kept, as unreliable.`;
  const last = settings.likelihood === "thesis" ? "choose a greater width" : "mark it as unreliable";
  throw new InputError(
    `${cause} Check its value, unit and place, use a catalogue that covers it, or ${last}.`,
  );
}
