import { checkNumber, checkOptions } from "../../../core/checks.js";
import { formatCount, formatLeafCount } from "../../../core/text.js";
import type { Site } from "../../../geo/site.js";
import type { HazardModel } from "../../../hazard/model.js";
import type { LossModel } from "../../../risk/loss-model.js";
import type { LossAsset, Vulnerabilities } from "../../../risk/types.js";
import { countLeaves } from "../../../tree/leaves.js";
import { logicTree } from "../../../tree/logic-tree.js";
import type { LogicTree } from "../../../tree/types.js";
import { joinTrees } from "../../trees/tree-json.js";
import { nrmlLevels, nrmlOrigins, type NrmlSet } from "../nrml-tree.js";
import { checkSettings, type JobMode } from "./check-settings.js";
import {
  disaggregationSettings,
  exportSettings,
  type DisaggregationSettings,
  type ExportSettings,
} from "./export-settings.js";
import { openJob } from "./files.js";
import { byRegion, farthest, readDistances, readLevels, type MeasureLevels } from "./hazard-settings.js";
import { measureWeightsOf, readJobGmms, type JobGmmOptions } from "./job-gmms.js";
import { readJobSites } from "./job-sites.js";
import { readJobSources, type JobSources } from "./job-sources.js";
import { Problems } from "./problems.js";
import { placeAssets, type PlacedAssets } from "./risk-sites.js";
import { readRiskJob, type RiskJob } from "./risk.js";
import { readSettings, type JobSettings } from "./settings.js";
import type { SourceFunction } from "./source-functions.js";
import { kindOfSet } from "./source-sets.js";

export interface ReadJobOptions extends JobGmmOptions {
  /** Settings that replace the job's own, written as in a job.ini: `{ sites: "72.6 23.0", truncation_level: 4 }`. */
  readonly settings?: Readonly<Record<string, string | number | boolean>>;
}

/** A job's hazard model, with its sources and sites as lists that can be filtered, mapped and added to. */
export interface OpenQuakeJobModel extends HazardModel {
  readonly sources: readonly SourceFunction[];
  readonly sites: readonly Site[];
  readonly levels: MeasureLevels;
  readonly investigationTime: number;
  readonly poes: readonly number[];
}

/** An OpenQuake job, ready for `evaluateHazard(job.tree, job.model)`. */
export interface OpenQuakeJob {
  readonly description: string;
  /** Its `calculation_mode`. */
  readonly mode: JobMode;
  readonly tree: LogicTree;
  readonly model: OpenQuakeJobModel;
  /** Of a `classical_risk` job: the model for `evaluateLoss`, for its structural losses or else its first kind. */
  readonly lossModel?: LossModel & {
    readonly assets: readonly LossAsset[];
    readonly vulnerability: Vulnerabilities;
  };
  /** What was assumed, and where the results will differ from OpenQuake's. */
  readonly notes: readonly string[];
}

/** A job with what its exports need. */
export interface LoadedJob extends OpenQuakeJob {
  readonly settings: JobSettings;
  /** The sets of the two parts of a branch path. */
  readonly sets: readonly [source: readonly NrmlSet[], gmm: readonly NrmlSet[]];
  readonly regions: readonly string[];
  readonly poes: readonly number[];
  readonly exports: ExportSettings;
  readonly disaggregation?: DisaggregationSettings;
  readonly risk?: { readonly job: RiskJob; readonly placed: PlacedAssets };
}

/** Km: OpenQuake's `pointsource_distance` unless the job sets it. */
const USUAL_POINT_DISTANCE = 100;

function approximationNotes(settings: JobSettings, { hasPoints }: JobSources, reach: number): string[] {
  const given = settings.literal("pointsource_distance", (value) =>
    value instanceof Map ? Math.min(...value.values()) : Number(value),
  );
  const distance = given ?? USUAL_POINT_DISTANCE;
  if (!hasPoints || distance >= reach) return [];
  return [
    `Beyond ${distance} km (pointsource_distance), OpenQuake merges the nodal planes and depths of point and area sources. ` +
      "Here none are merged: to compare the two, give OpenQuake pointsource_distance = 1000.",
  ];
}

/** An exposure gives the sites of a job that names none, and keeps only those that are nearest to some asset. */
async function readLocations(
  settings: JobSettings,
  mode: JobMode,
  measures: readonly string[],
  notes: string[],
): Promise<Pick<LoadedJob, "risk"> & { sites: readonly Site[] }> {
  if (mode !== "classical_risk") {
    if (settings.has("exposure_file"))
      throw settings.error(
        "exposure_file",
        `exposure_file is not supported in a ${mode} job. Give sites, or set calculation_mode = classical_risk.`,
      );
    return { sites: await readJobSites(settings, notes) };
  }
  const job = await readRiskJob(settings, measures);
  const placed = placeAssets(job, await readJobSites(settings, notes, job.places));
  notes.push(...job.notes, ...placed.notes);
  return { sites: placed.sites, risk: { job, placed } };
}

/** Counted exactly, since a job's tree may have more leaves than a number can hold. */
export const leafCountText = ({ levels }: LogicTree): string => formatLeafCount(countLeaves(levels));

/** Reads all of a job, and lists all that is wrong with it in one error. */
export async function loadJob(path: string, options: ReadJobOptions = {}): Promise<LoadedJob> {
  checkOptions("readJob", options, ["settings", "gmms", "regionGmms"]);
  const [problems, notes, taken] = [new Problems(), [] as string[], new Set<string>()];
  const settings = await readSettings(await openJob(path), notes, options.settings);
  const mode = checkSettings(settings, problems, notes);
  const needed = <T>(name: string, example: string, read: () => T | undefined): T | undefined =>
    problems.attempt(() => {
      const value = read();
      if (value === undefined) throw settings.missing(name, example);
      return value;
    });
  const time = needed("investigation_time", "50", () => settings.number("investigation_time", { above: 0 }));
  const truncation = needed("truncation_level", "3", () =>
    settings.number("truncation_level", { atLeast: 0 }),
  );
  const levels = needed("intensity_measure_types_and_levels", '{"PGA": logscale(0.005, 2, 20)}', () =>
    readLevels(settings),
  );
  const measures = Object.keys(levels ?? {});
  const poes = [
    ...new Set(
      problems.attempt(() =>
        settings.numbers(settings.has("poes") ? "poes" : "poes_disagg", { above: 0, below: 1 }),
      ),
    ),
  ];
  const samples = problems.attempt(() =>
    settings.number("number_of_logic_tree_samples", { whole: true, atLeast: 0 }),
  );
  const exports = problems.attempt(() => exportSettings(settings));
  const disaggregation =
    mode === "disaggregation" ? problems.attempt(() => disaggregationSettings(settings, notes)) : undefined;
  const located = await problems.attemptAsync(() => readLocations(settings, mode, measures, notes));
  const sources = await problems.attemptAsync(() => readJobSources(settings, time ?? 1, taken, problems));
  const regions = [...(sources?.regions.keys() ?? [])];
  const gmms = await problems.attemptAsync(() =>
    readJobGmms(settings, sources ?? { regions: new Map() }, measures, options, { taken, problems, notes }),
  );
  const maxDistance = needed("maximum_distance", "300", () =>
    readDistances(settings, regions, options.regionGmms ?? {}, notes),
  );
  const minMagnitude = problems.attempt(() =>
    byRegion(
      settings,
      "minimum_magnitude",
      regions,
      (value) => checkNumber("The magnitude", value),
      () => 0,
    ),
  );
  if (sources && maxDistance)
    problems.attempt(() => notes.push(...approximationNotes(settings, sources, farthest(maxDistance))));
  problems.check(settings.source);
  if (!sources || !gmms || !exports || !located)
    throw new Error("A part of the job is missing, with no reason given.");

  const sets = [sources.sets, gmms.sets] as const;
  const tree = sets.flat().length > 0 ? joinTrees(sets.map(nrmlLevels)) : logicTree({ model: { only: 1 } });
  const files = [sources.nrml, gmms.nrml].filter((file) => file !== undefined);
  const chosen = disaggregation?.realizations;
  if (typeof chosen === "object" && chosen.some((id) => id >= tree.leaves))
    throw settings.error(
      "rlz_index",
      `the realizations are numbered from 0 to ${tree.leaves - 1}. Mend rlz_index.`,
    );
  nrmlOrigins.set(tree, files);
  notes.push(...files.flatMap((file) => file.notes), ...sources.notes);
  if (settings.has("source_id") && sources.sets.length > 1)
    notes.push(
      "With source_id, OpenQuake drops the sets that bear on other sources. Here they stay, so the realizations are numbered differently.",
    );
  if (samples)
    notes.push(
      `The job asks for ${formatCount(samples)} samples of its logic tree. All ${leafCountText(tree)} leaves are computed instead.`,
    );
  const measureWeights = measureWeightsOf(gmms.sets, measures);
  const model = {
    sources: sources.functions,
    gmm: gmms.gmm,
    sites: located.sites,
    measures,
    levels,
    // No motion can be read off a curve of one level.
    poes: Object.values(levels ?? {}).every(({ length }) => length > 1) ? poes : [],
    investigationTime: time,
    truncation,
    maxDistance,
    ...(minMagnitude !== undefined && { minMagnitude }),
    ...(Object.keys(measureWeights).length > 0 && { measureWeights }),
    levelKinds: Object.fromEntries([
      ...sources.sets.map((set) => [set.name, kindOfSet(set)]),
      ...gmms.sets.map(({ name }) => [name, "ground-motion model"]),
    ]),
  } as OpenQuakeJobModel;
  return {
    description: settings.text("description") ?? settings.source,
    mode,
    tree,
    model,
    notes,
    settings,
    sets,
    regions,
    poes,
    exports,
    disaggregation,
    risk: located.risk,
  };
}
