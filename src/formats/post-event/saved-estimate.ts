import { InputError } from "../../core/errors.js";
import { resumedEstimate } from "../../post-event/estimate.js";
import type { CatalogueRegion } from "../../post-event/simulated/region.js";
import type { LossEstimate, NamedObservation } from "../../post-event/types.js";
import { asArray, asObject, checkVersion, isObject, parseJson } from "../files/json.js";
import { readInput, within } from "../files/read-input.js";
import { writeOutput } from "../table/write-table.js";
import { packNumbers, unpackNumbers } from "./packed-numbers.js";
import { regionIn, restoredCatalogue, storedCatalogue } from "./stored-catalogue.js";

const FORMAT = "quaketree-estimate";
/** Version 2 added regions of the user's own, and version 3 the portfolio, with which the shaking is conditioned. */
const VERSION = 3;

function storedObservation(observation: NamedObservation): object {
  const prediction = "prediction" in observation ? observation.prediction : undefined;
  if (prediction === undefined || typeof prediction === "string") return observation;
  return { ...observation, prediction: { numbers: packNumbers(prediction) } };
}

function restoredObservation(stored: unknown): NamedObservation {
  const observation = asObject("An observation", stored);
  const { prediction } = observation;
  const numbers = isObject(prediction) && { prediction: unpackNumbers("A prediction", prediction.numbers) };
  return { ...observation, ...numbers } as unknown as NamedObservation;
}

/** Saves an estimate with its catalogue, as one JSON file: gzipped if its name ends in .gz. */
export async function writeEstimate(estimate: LossEstimate, path: string): Promise<void> {
  const document = {
    format: FORMAT,
    version: VERSION,
    options: estimate.options,
    observations: estimate.observations.map(storedObservation),
    withdrawn: estimate.withdrawn.map(storedObservation),
    catalogue: storedCatalogue(estimate.catalogue),
  };
  await writeOutput(path, `${JSON.stringify(document)}\n`);
}

/** `regionNamed` gives the regions that are saved by name. */
export async function readSavedEstimate(
  path: string,
  regionNamed: (name: string) => Promise<CatalogueRegion>,
): Promise<LossEstimate> {
  const document = parseJson(await readInput(path));
  if (!isObject(document) || document.format !== FORMAT) {
    throw new InputError(
      `${path} is not a saved estimate. Give a file from writeEstimate or quaketree update.`,
    );
  }
  within(path, () => checkVersion(document, VERSION));
  const stored = within(path, () => asObject('"catalogue"', document.catalogue));
  const own = within(path, () => regionIn(stored));
  const region = typeof own === "string" ? await regionNamed(own) : own;
  return within(path, () =>
    resumedEstimate(
      restoredCatalogue(stored, region),
      asArray('"observations"', document.observations).map(restoredObservation),
      asObject('"options"', document.options),
      asArray('"withdrawn"', document.withdrawn).map(restoredObservation),
    ),
  );
}
