// What `quaketree update` does with its files.
import { existsSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../core/errors.js";
import { readCatalogue } from "../formats/post-event/catalogue.js";
import { readObservations } from "../formats/post-event/observations.js";
import { writeEstimate } from "../formats/post-event/saved-estimate.js";
import type { TableFileOptions } from "../formats/table/table.js";
import type { Catalogue } from "../post-event/catalogue.js";
import { lossEstimate, resumedEstimate } from "../post-event/estimate.js";
import type { EstimateOptions } from "../post-event/settings.js";
import type { LossEstimate, NamedObservation } from "../post-event/types.js";
import type { ThesisRegionName } from "../studies/post-event/regions.js";
import { readEstimate, simulateCatalogue } from "../studies/post-event/simulate.js";

export interface UpdateFlags extends EstimateOptions, TableFileOptions {
  readonly state?: string;
  readonly withdraw?: readonly string[];
  readonly catalogue?: string;
  readonly join?: readonly string[];
  readonly region?: ThesisRegionName;
  readonly portfolio?: string;
  readonly vulnerability?: string;
  readonly ruptures?: number;
  readonly seed?: number;
}

const CATALOGUE_FLAGS = [
  "catalogue",
  "join",
  "region",
  "portfolio",
  "vulnerability",
  "ruptures",
  "seed",
] as const;
const OPTION_FLAGS = [
  "likelihood",
  "conditioned",
  "fields",
  "prior",
  "width",
  "sourceSigmaFactor",
  "distanceScale",
  "tagFactors",
  "tau",
  "phi",
] as const;

async function catalogueOf(
  flags: UpdateFlags,
  observations: readonly NamedObservation[],
): Promise<Catalogue> {
  const { catalogue, join, decimal, region, portfolio, vulnerability, ruptures, seed, state } = flags;
  if (catalogue !== undefined) return readCatalogue(catalogue, { join, decimal });
  if (region === undefined) {
    const cause = state === undefined ? "There is no catalogue." : `${state} does not exist yet.`;
    throw new InputError(`${cause} Start an estimate with --catalogue FILE or --region california or chile.`);
  }
  const near = observations.flatMap((report) =>
    report.kind === "source" && report.lon !== undefined && report.lat !== undefined
      ? [{ lon: report.lon, lat: report.lat, magnitude: report.magnitude }]
      : [],
  );
  return simulateCatalogue(region, { near, portfolio, vulnerability, ruptures, seed });
}

async function resumed(state: string, flags: UpdateFlags, options: EstimateOptions): Promise<LossEstimate> {
  const needless = CATALOGUE_FLAGS.find((flag) => flags[flag] !== undefined);
  if (needless) {
    throw new InputError(
      `${state} already holds a catalogue. Leave out --${needless}, or name a new file in --state.`,
    );
  }
  const saved = await readEstimate(state);
  if (Object.keys(options).length === 0) return saved;
  // Another likelihood brings its own defaults.
  const isSwitched = (options.likelihood ?? saved.options.likelihood) !== saved.options.likelihood;
  const changed = {
    ...saved.options,
    ...(isSwitched && { prior: undefined, conditioned: undefined }),
    ...options,
  };
  return resumedEstimate(saved.catalogue, saved.observations, changed, saved.withdrawn);
}

/** A file may be given again as it grows: what the estimate has had from it, even if since withdrawn, is passed over. */
function fresh(
  { observations, withdrawn }: LossEstimate,
  given: readonly NamedObservation[],
): NamedObservation[] {
  const had = [...observations, ...withdrawn];
  const kept = given.filter(
    (report) => !had.some((old) => old.id === report.id && isDeepStrictEqual(old, report)),
  );
  if (kept.length < given.length) {
    console.error(
      `Passed over ${given.length - kept.length} of ${given.length} observations, as already taken in or withdrawn.`,
    );
  }
  return kept;
}

export async function updateEstimate(paths: readonly string[], flags: UpdateFlags): Promise<LossEstimate> {
  const { state, withdraw = [], decimal } = flags;
  const given: NamedObservation[] = [];
  for (const path of paths) {
    const observations = await readObservations(path, { decimal });
    for (const note of observations.notes) console.error(`Note: ${note}`);
    given.push(...observations);
  }
  const options: EstimateOptions = Object.fromEntries(
    OPTION_FLAGS.filter((flag) => flags[flag] !== undefined).map((flag) => [flag, flags[flag]]),
  );
  let estimate =
    state !== undefined && existsSync(state)
      ? await resumed(state, flags, options)
      : lossEstimate(await catalogueOf(flags, given), [], options);

  // Withdrawing first lets a corrected row take the place of the old one.
  const held = withdraw.filter((id) => estimate.observations.some((report) => report.id === id));
  if (held.length > 0) estimate = estimate.withdraw(...held);
  estimate = estimate.observe(fresh(estimate, given));
  const rest = withdraw.filter((id) => !held.includes(id));
  if (rest.length > 0) estimate = estimate.withdraw(...rest);
  if (state !== undefined) await writeEstimate(estimate, state);
  return estimate;
}

export function estimateJson(estimate: LossEstimate): object {
  const { mean, median, intervals, effectiveEvents, leadingEvents, warnings, options } = estimate;
  return {
    ...{ mean, median, intervals, effectiveEvents, leadingEvents, warnings, options },
    errors: estimate.errors,
    conditioningStations: estimate.conditioningStations,
    events: estimate.catalogue.size,
    withdrawn: estimate.withdrawn.map(({ id }) => id),
    steps: estimate.steps.map(({ observation, ...step }) => ({
      observation: observation?.id ?? null,
      ...step,
    })),
  };
}
