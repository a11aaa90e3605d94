// A run's CSV exports.
import { InputError, listNames } from "../../core/errors.js";
import { measureName } from "../../ground-motion/measure.js";
import { withProgress } from "../../run/work.js";
import { parseTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";
import { EventLosses } from "./event-noise.js";
import type { RunFile, RunFiles } from "./folder.js";
import type { RunCurve } from "./hazard-columns.js";
import * as hazardFiles from "./hazard.js";
import type { Gathering, OpenedRun } from "./opened-run.js";
import * as riskFiles from "./risk.js";
import { readRealizations } from "./run-trees.js";
import { unlessRefused } from "./source-contents.js";

const { CURVE_FILE, MAP_FILE, SPECTRUM_FILE, headerSetting } = hazardFiles;
const { AGGREGATE_FILE, ASSET_LOSS_FILE, LOSS_CURVE_FILE, LOSS_MAP_FILE } = riskFiles;

/** The files that are read, in the order of reading. */
const KNOWN = [
  AGGREGATE_FILE,
  ASSET_LOSS_FILE,
  LOSS_MAP_FILE,
  LOSS_CURVE_FILE,
  MAP_FILE,
  SPECTRUM_FILE,
  CURVE_FILE,
];
/** Statistics, which we compute, and files that hold no result by realization. */
const UNREMARKABLE =
  /-(mean|std|max|stats)\b|^quantile|-quantile|^(realizations|events|ruptures|sitemesh|sigma_epsilon|avg_gmf|gmf-data|risk_by_event|event_based_mfd|src_loss_)/;
/** Larger tables of events are not read for the noise alone. */
const MOST_EVENT_BYTES = 500_000_000;

const tableOf = async (file: RunFile, ...expect: string[]): Promise<Table> =>
  parseTable(await file.read(), { expect });

/** The columns that were not read, apart from those that OpenQuake writes to describe a site or an asset. */
function strangeColumns(table: Table): string[] {
  const tags = table.has("asset_id") ? table.columns.slice(0, table.find("lat") + 1) : [];
  return table
    .unread()
    .filter((name) => !tags.includes(name) && !/ratio$|^(depth|vs30|site.?id)$/i.test(name));
}

/** Statistics whose results by realization are missing, and the key under which OpenQuake exports those. */
function missingNotes({ outputs, id = "N" }: RunFiles): string[] {
  const has = (pattern: RegExp): boolean => [...outputs.keys()].some((stem) => pattern.test(stem));
  const keys = [
    has(/^avg_losses-(mean|quantile)/) && !has(ASSET_LOSS_FILE) && "avg_losses-rlzs",
    has(/^loss_curves-(mean|quantile)/) && !has(LOSS_CURVE_FILE) && "loss_curves-rlzs",
  ].filter((key) => key !== false);
  return [
    has(/^hazard_(curve|map|uhs)-mean/) &&
      ![CURVE_FILE, MAP_FILE, SPECTRUM_FILE].some(has) &&
      `The hazard was exported only as statistics. Give the run's calc_${id}.hdf5, from the folder oqdata. Or, without computing ` +
        `the hazard again, run \`oq run job.ini --hc ${id} -p individual_rlzs=true -e csv\`.`,
    keys.length > 0 &&
      `The assets' losses were exported only as statistics. To read them, give the run's calc_${id}.hdf5, or add the files of ` +
        `${keys.map((key) => `\`oq export ${key} ${id}\``).join(" and ")}.`,
  ].filter((note) => note !== false);
}

/** Reads one file, and gives its table. */
async function readFile(
  file: RunFile,
  stem: string,
  { columns, hazard, losses, cures }: Gathering,
): Promise<Table> {
  const pattern = KNOWN.find((each) => each.test(stem)) as RegExp;
  const [, first = "", second] = pattern.exec(stem) as RegExpExecArray;
  if (pattern === AGGREGATE_FILE) {
    const table = await tableOf(file, ...riskFiles.AGGREGATE_KEYS);
    if (table.has("rlz_id") || columns.realizations === 1)
      riskFiles.readAggregates(table, first, columns, losses);
    else if (cures.length === 0)
      cures.push(
        `${table.source} has no rlz_id, as the run collected its realizations, and its losses were left out. Run the job with collect_rlzs = false.`,
      );
    return table;
  }
  const table = await tableOf(file, "lon", "asset_id");
  const row = columns.rowOf(Number(first), () => table.source);
  if (pattern === ASSET_LOSS_FILE) riskFiles.readAssetLosses(table, row, losses);
  else if (pattern === LOSS_MAP_FILE) riskFiles.readLossMaps(table, row, losses);
  else if (pattern === LOSS_CURVE_FILE) riskFiles.readLossCurves(table, row, losses);
  else {
    hazard.years = Number(headerSetting(table, "investigation_time")) || hazard.years;
    if (pattern === CURVE_FILE) hazardFiles.readCurves(table, second, row, hazard);
    else hazardFiles.readMaps(table, second, row, hazard);
  }
  return table;
}

/** Estimates the noise of the losses. `headers` are the comments of the files of aggregates. */
async function readLossNoise({ outputs }: RunFiles, into: Gathering, headers: string): Promise<void> {
  const isScenario = /\binvestigation_time=None/.test(headers);
  // The years of all realizations together.
  const effectiveTime = Number(/effective_time=([\d.e+]+)/.exec(headers)?.[1]) || undefined;
  const [events, byEvent] = ["events", "risk_by_event"].map((stem) => outputs.get(stem)?.[0]);
  if (!events || !byEvent || (await events.size()) + (await byEvent.size()) > MOST_EVENT_BYTES) return;
  const losses = new EventLosses(
    into.losses,
    riskFiles.readEvents(await tableOf(events, "event_id"), into.columns),
  );
  const table = await tableOf(byEvent, "event_id");
  riskFiles.readEventLosses(table, losses);
  losses.finish(isScenario, effectiveTime && effectiveTime / into.columns.realizations);
}

async function readScenario({ outputs }: RunFiles, { columns, losses }: Gathering): Promise<void> {
  const files = ["gmf-data", "sitemesh", "events"].map((stem) => outputs.get(stem)?.[0]);
  if (!files.every((file) => file !== undefined)) return;
  const [fields, mesh, events] = await Promise.all(files.map((file) => tableOf(file, "event_id", "lon")));
  riskFiles.readFields(fields, mesh, riskFiles.readEvents(events, columns), losses);
}

export async function openExports(
  files: RunFiles,
  trees?: readonly string[],
  regions?: readonly string[],
): Promise<OpenedRun> {
  const { run, jobs } = await readRealizations(files, trees, regions);
  const stems = [...files.outputs.keys()].sort();
  const matching = (pattern: RegExp): string[] => stems.filter((stem) => pattern.test(stem));
  const measures = [...new Set(matching(CURVE_FILE).map((stem) => CURVE_FILE.exec(stem)?.[2] as string))];
  const first = (stem: string): RunFile | undefined => files.outputs.get(stem)?.[0];

  const gather: OpenedRun["gather"] = async (into, options) => {
    // Spectra repeat the maps, with fewer figures in their probabilities.
    const skipped =
      into.hazard.poes.length > 0
        ? [MAP_FILE, SPECTRUM_FILE]
        : matching(MAP_FILE).length > 0
          ? [SPECTRUM_FILE]
          : [];
    const read = KNOWN.filter((pattern) => !skipped.includes(pattern)).flatMap(matching);
    let headers = "";
    const ignored = new Set<string>();
    await withProgress("Reading OpenQuake's outputs", read.length, options, async (work) => {
      for (const stem of read) {
        for (const file of files.outputs.get(stem) ?? []) {
          // A run that collected its realizations exports their mean as the first of them.
          if (into.cures.length > 0 && ASSET_LOSS_FILE.test(stem)) continue;
          const table = await readFile(file, stem, into);
          if (AGGREGATE_FILE.test(stem)) headers += table.preamble.join();
          if (into.cures.length === 0) for (const name of strangeColumns(table)) ignored.add(name);
        }
        work.advance();
      }
    });
    // Only a scenario has no list of ruptures, and no export of the magnitudes of its events.
    if (read.length === 0 && !first("ruptures") && !first("event_based_mfd")) await readScenario(files, into);
    if (ignored.size > 0)
      into.notes.push(`In the exports, the columns ${listNames([...ignored])} were ignored.`);
    if (into.losses.aggregates.size > 0)
      await readLossNoise(files, into, headers).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        into.notes.push(`The events were not read. ${error.message}`);
      });
    into.cures.push(...missingNotes(files));
    const unread = stems.filter(
      (stem) => !UNREMARKABLE.test(stem) && !KNOWN.some((known) => known.test(stem)),
    );
    const kinds = [...new Set(unread.map((stem) => stem.replace(/-rlz-\d+.*|-\d+$/, "")))];
    if (kinds.length > 0) into.notes.push(`These exports are not read: ${listNames(kinds)}.`);
    const ruptures = measures.length > 0 && first("ruptures");
    const header = ruptures && (await unlessRefused(tableOf(ruptures, "rup_id")));
    return (header && Number(headerSetting(header, "ses_per_logic_tree_path"))) || undefined;
  };

  const usesRates = async (curves: ReadonlyMap<string, RunCurve>): Promise<boolean | undefined> => {
    for (const measure of measures) {
      const file = first(`hazard_curve-mean-${measure}`);
      const compare = async (own: RunFile): Promise<boolean | undefined> =>
        hazardFiles.isMeanOfRates(await tableOf(own, "lon"), measureName(measure), curves, run.weights);
      const answer = file && (await unlessRefused(compare(file)));
      if (answer !== undefined) return answer;
    }
    return jobs.length === 1 && /^(true|1)$/i.test(jobs[0].text("use_rates") ?? "") ? true : undefined;
  };
  return {
    source: files.source,
    run,
    jobs: jobs.map(({ file }) => file),
    altered: run.parts.flatMap(({ altered = [] }) => altered),
    hasSpectra: measures.length > 1 || matching(SPECTRUM_FILE).length > 0,
    hasAggregates: matching(AGGREGATE_FILE).length > 0,
    hasEvents: matching(AGGREGATE_FILE).length > 0 || files.outputs.has("events"),
    gather,
    async settings(curves) {
      const useRates = await usesRates(curves);
      return {
        ...(measures.length > 0 && { individual_rlzs: "true" }),
        ...(useRates !== undefined && { use_rates: String(useRates) }),
      };
    },
    close: () => undefined,
  };
}
