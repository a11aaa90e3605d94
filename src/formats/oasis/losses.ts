import { checkNumber, checkOptions } from "../../core/checks.js";
import { withReport } from "../../core/display.js";
import { InputError, listNames } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { access } from "../../platform/node/files.js";
import { dirname, join } from "../../platform/node/paths.js";
import { asNumber, asObject, optional, parseJson } from "../files/json.js";
import { readInput, within } from "../files/read-input.js";
import { readTable } from "../table/read-table.js";
import type { Table, TableFileOptions } from "../table/table.js";
import { periodCount } from "./periods.js";
import { tableNotes } from "../table/unused.js";

/** The sample that stands for an event's analytical mean. Oasis's other negative ids are no losses. */
export const MEAN_SAMPLE = -1;
const SETTINGS_FILE = "analysis_settings.json";
/** The columns of Oasis's tables that a mean loss and a rate do not need. */
const UNUSED_COLUMNS = (
  "Year Month Day Hour Minute ImpactedExposure ChanceOfLoss SDLoss MaxLoss FootprintExposure MeanImpactedExposure " +
  "MaxImpactedExposure"
).split(" ");

/** What an Oasis table does not record. */
export interface ReadOasisOptions extends TableFileOptions {
  /** The summary to read, if the file has several. */
  readonly summaryId?: number;
  /** The run's `number_of_samples`. The default is that in analysis_settings.json, beside the file or above it. */
  readonly samples?: number;
  /** Which means to take from a table of moments. The default is "analytical". */
  readonly means?: "analytical" | "sampled";
  /** For an event table: the model's occurrence file, and its number of periods. */
  readonly occurrence?: string;
  readonly periods?: number;
}

/** One loss in one period. `sample` counts from 1, or is -1 for the event's mean. */
export interface OasisPeriodLoss {
  readonly period: number;
  readonly event: number;
  readonly sample: number;
  readonly loss: number;
}

export interface OasisLosses {
  /** Each event with a loss. `rate` is per period, and is missing where the files do not give it. */
  readonly events: readonly { readonly id: number; readonly meanLoss: number; readonly rate?: number }[];
  /** Empty for an event table without its occurrence file. Losses of 0 have no entry. */
  readonly periodLosses: readonly OasisPeriodLoss[];
  readonly periods?: number;
  /** 0 for a table of moments. */
  readonly samples: number;
  readonly notes: readonly string[];
}

/** Reads Oasis's ORD event or period losses: a selt, melt, splt or mplt table. */
export async function readOasisLosses(path: string, options: ReadOasisOptions = {}): Promise<OasisLosses> {
  checkOptions("readOasisLosses", options, [
    "summaryId",
    "samples",
    "means",
    "occurrence",
    "periods",
    "decimal",
    "sheet",
  ]);
  const table = await readTable(path, { ...options, expect: ["EventId"] });
  const notes: string[] = [];
  const ids = table.numbers("EventId", { whole: true });
  const { rows, sampleOf } = lossRows(table, options, notes);
  const amounts = table.numbers(table.has("SampleId") ? "Loss" : "MeanLoss", { atLeast: 0 });
  const largest = rows.reduce((most, row) => Math.max(most, sampleOf(row)), 0);
  const samples = table.has("SampleId") ? await sampleCount(path, largest, options.samples, notes) : 0;

  const timing = await timingOf(table, ids, options, notes);
  const periodLosses = rows.flatMap((row) =>
    (timing?.periodsOf(row) ?? []).map((period) => ({
      period,
      event: ids[row],
      sample: sampleOf(row),
      loss: amounts[row],
    })),
  );
  const rates = table.optionalNumbers("EventRate", { atLeast: 0 });
  const hasMeans = rows.some((row) => sampleOf(row) === MEAN_SAMPLE);
  const rowsOf = new Map<number, number[]>(rows.map((row) => [ids[row], []]));
  for (const row of rows) rowsOf.get(ids[row])?.push(row);
  const events = [...rowsOf].map(([id, own]) => {
    // A period table repeats an event's rows for each time that it occurs.
    const repeats = own.filter((row) => sampleOf(row) === sampleOf(own[0])).length;
    if (repeats > 1 && !table.has("Period"))
      throw table.error(own[own.length - 1], `event ${id} is listed twice. Remove one.`);
    const taken = hasMeans ? own.filter((row) => sampleOf(row) === MEAN_SAMPLE) : own;
    const meanLoss =
      taken.reduce((total, row) => total + amounts[row], 0) / (repeats * (hasMeans ? 1 : samples));
    const rate = timing ? (repeats * timing.periodsOf(own[0]).length) / timing.periods : rates[own[0]];
    return { id, meanLoss, ...(rate !== undefined && { rate }) };
  });
  if (events.some(({ rate }) => rate === undefined)) {
    notes.push('The table gives no event rates. Set the options "occurrence" and "periods" to get them.');
  }
  const unmeant = hasMeans
    ? [...rowsOf.values()].filter((own) => own.every((row) => sampleOf(row) !== MEAN_SAMPLE))
    : [];
  if (unmeant.length > 0)
    notes.push(
      `${formatCount(unmeant.length)} of the events have samples but no row for their mean, which counts as 0.`,
    );
  const absent = events.filter(({ rate }) => rate === 0).length;
  if (timing && absent > 0)
    notes.push(
      `${formatCount(absent)} of the events are not in ${options.occurrence}, and so have a rate of 0.`,
    );
  notes.unshift(...tableNotes(table, { passed: UNUSED_COLUMNS }));
  const result = {
    events: events.sort((a, b) => a.id - b.id),
    periodLosses,
    periods: timing?.periods,
    samples,
    notes,
  };
  const span = timing ? ` in ${formatCount(timing.periods)} periods` : "";
  const title = `Oasis losses: ${formatCount(events.length)} events${span}, ${samples} samples`;
  return withReport(result, () => ({ title, columns: [], rows: [], notes }));
}

/** The rows of the chosen summary that are losses, and the sample of each. */
function lossRows(
  table: Table,
  options: ReadOasisOptions,
  notes: string[],
): { rows: number[]; sampleOf(row: number): number } {
  const summaries = table.numbers("SummaryId", { whole: true });
  const known = [...new Set(summaries)];
  const { summaryId = known.length > 1 ? NaN : known[0], means = "analytical" } = options;
  if (table.size === 0) throw new InputError(`${table.source} has no rows under its header.`);
  if (!known.includes(summaryId)) {
    throw new InputError(
      `${table.source} has the summaries ${listNames(known.map(String))}. Choose one with the option "summaryId".`,
    );
  }
  const rows = [...summaries.keys()].filter((row) => summaries[row] === summaryId);
  if (table.has("SampleId")) {
    const samples = table.numbers("SampleId", { whole: true });
    return {
      rows: rows.filter((row) => samples[row] > 0 || samples[row] === MEAN_SAMPLE),
      sampleOf: (row) => samples[row],
    };
  }
  table.position("SampleType", "Give a table of samples or of moments: selt, melt, splt or mplt.");
  const types = table.numbers("SampleType", { whole: true, atLeast: 1, atMost: 2 });
  const chosen = rows.filter((row) => types[row] === ["analytical", "sampled"].indexOf(means) + 1);
  if (chosen.length === 0)
    throw new InputError(`${table.source} has no ${means} means. Set "means" to "analytical" or "sampled".`);
  notes.push(`Losses are the ${means} means.`);
  return { rows: chosen, sampleOf: () => MEAN_SAMPLE };
}

/** Samples without a loss have no row, so the table alone may show too few. */
async function sampleCount(
  path: string,
  largest: number,
  given: number | undefined,
  notes: string[],
): Promise<number> {
  const bounds = { whole: true, atLeast: largest };
  if (given !== undefined) return checkNumber('The option "samples"', given, bounds);
  for (const file of [join(dirname(path), SETTINGS_FILE), join(dirname(path), "..", SETTINGS_FILE)]) {
    if (
      await access(file).then(
        () => false,
        () => true,
      )
    )
      continue;
    const settings = parseJson(await readInput(file));
    const count = within(file, () =>
      optional(
        (name, value) => asNumber(name, value, bounds),
        "number_of_samples",
        asObject("The file", settings).number_of_samples,
      ),
    );
    if (count !== undefined) return count;
  }
  notes.push(
    `Assumed ${largest} samples, the largest SampleId. If the run had more, set the option "samples".`,
  );
  return largest;
}

/** The number of periods, and those that a row's loss falls in. */
async function timingOf(
  table: Table,
  ids: Float64Array,
  { occurrence, periods: given }: ReadOasisOptions,
  notes: string[],
): Promise<{ periods: number; periodsOf(row: number): number[] } | undefined> {
  if (given !== undefined) checkNumber('The option "periods"', given, { whole: true, atLeast: 1 });
  if (table.has("Period")) {
    const periods = periodCount(table, given, notes);
    const numbers = table.numbers("Period", { whole: true, atLeast: 1, atMost: periods });
    return { periods, periodsOf: (row) => [numbers[row]] };
  }
  if (occurrence === undefined) return undefined;
  if (given === undefined) {
    throw new InputError(
      `${occurrence} has no row for a period without events. Give their number with the option "periods".`,
    );
  }
  const list = await readTable(occurrence, { expect: ["event_id"] });
  const numbers = list.numbers("period_no", { whole: true, atLeast: 1, atMost: given });
  const events = list.numbers("event_id", { whole: true });
  const periodsOf = new Map<number, number[]>(Array.from(events, (id) => [id, []]));
  events.forEach((id, row) => periodsOf.get(id)?.push(numbers[row]));
  return { periods: given, periodsOf: (row) => periodsOf.get(ids[row]) ?? [] };
}
