// The likelihood of Torres (2017), section 3.3.4.
import { InputError } from "../../core/errors.js";
import type { Catalogue } from "../catalogue.js";
import { damageIndex } from "../damage-index.js";
import { pgaInG, type Observation, type SourceObservation } from "../observation.js";
import type { Settings } from "../settings.js";
import { areaDamage, areaPga } from "../simulated/area-means.js";
import { compare, type Fit } from "./errors.js";
import {
  DEFAULT_RADIUS,
  epicentralDistances,
  givenPrediction,
  magnitudesOf,
  modelledSite,
  vulnerabilityOf,
  type SiteObservation,
} from "./predictions.js";
import { quantityLikelihood } from "./quantity.js";

/** The least and the greatest value. A prediction of 0 marks an event out of reach, and is passed over. */
function extent(values: ArrayLike<number>, countsZero: boolean = false): [least: number, most: number] {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < least && (countsZero || value !== 0)) least = value;
    if (value > most && (countsZero || value !== 0)) most = value;
  }
  if (most > least) return [least, most];
  throw new InputError(
    "no event can explain it: the events' non-zero predictions have no range, so the thesis's σ is 0. " +
      "Leave it out, or use a catalogue that reaches it.",
  );
}

function sigmaOf({ width }: Settings, predictions: ArrayLike<number>): number {
  const [least, most] = extent(predictions);
  return width * (most - least);
}

/** Scaled magnitude and distance, under one σ: Torres (2017), equations 3.1, 3.3 and 3.21, whose distance we square. */
function sourceLikelihood(
  catalogue: Catalogue,
  { magnitude, lon, lat }: SourceObservation,
  settings: Settings,
  out: Float64Array,
): Fit {
  const parts: { observed: number; scaled: Float64Array }[] = [];
  if (magnitude !== undefined) {
    const magnitudes = magnitudesOf(catalogue);
    const [least, most] = extent(magnitudes, true);
    const scale = (value: number): number => (value - least) / (most - least);
    parts.push({ observed: scale(magnitude), scaled: new Float64Array(magnitudes).map(scale) });
  }
  if (lon !== undefined && lat !== undefined) {
    const scaled = epicentralDistances(catalogue, [lon, lat]).map((km) => km / settings.distanceScale);
    parts.push({ observed: 0, scaled });
  }
  const all = new Float64Array(parts.length * parts[0].scaled.length);
  parts.forEach(({ scaled }, i) => all.set(scaled, i * scaled.length));
  const [low, high] = extent(all, true);
  const sigma = settings.sourceSigmaFactor * settings.width * (high - low);
  const { eventsPerRupture } = catalogue;
  let least = Infinity;
  for (let rupture = 0; rupture < parts[0].scaled.length; rupture++) {
    let squared = 0;
    for (let i = 0; i < parts.length; i++)
      squared += ((parts[i].scaled[rupture] - parts[i].observed) / sigma) ** 2;
    if (squared < least) least = squared;
    for (let k = 0; k < eventsPerRupture; k++) out[rupture * eventsPerRupture + k] = -0.5 * squared;
  }
  return { misfit: Math.sqrt(least) };
}

/** Torres (2017), equations 3.5, 3.10 and 3.12. */
function modelledPrediction(catalogue: Catalogue, observation: SiteObservation): ArrayLike<number> {
  const [simulation, site] = modelledSite(catalogue, observation);
  if (observation.kind === "station") return areaPga(simulation, site, DEFAULT_RADIUS);
  const { buildingClass, radius = DEFAULT_RADIUS } = observation;
  return areaDamage(simulation, site, radius, vulnerabilityOf(simulation, buildingClass));
}

export function thesisLikelihood(
  catalogue: Catalogue,
  observation: Observation,
  settings: Settings,
  out: Float64Array,
): Fit {
  if (observation.kind === "source") return sourceLikelihood(catalogue, observation, settings, out);
  if (observation.kind === "quantity") {
    if (observation.sd !== undefined) return quantityLikelihood(catalogue, observation, false, out);
    const predictions = givenPrediction(catalogue, observation.prediction);
    return compare(observation.value, predictions, sigmaOf(settings, predictions), false, out);
  }
  const predictions =
    observation.prediction === undefined
      ? modelledPrediction(catalogue, observation)
      : givenPrediction(catalogue, observation.prediction);
  const value =
    observation.kind === "station" ? pgaInG(observation) : damageIndex(observation, settings.tagFactors);
  return compare(value, predictions, sigmaOf(settings, predictions), false, out);
}
