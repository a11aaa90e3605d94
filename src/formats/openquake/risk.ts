// The exports of losses by realization, and of the events behind them.
import { measureName } from "../../ground-motion/measure.js";
import { headerKey } from "../table/header.js";
import type { Table } from "../table/table.js";
import { FieldMeans, runEvents, type EventLosses, type RunEvents } from "./event-noise.js";
import { headerSetting, siteSuffixes } from "./hazard.js";
import { lossType, type LossColumns } from "./loss-columns.js";
import type { OutputColumns } from "./output-columns.js";

export const AGGREGATE_FILE = /^(?:aggrisk|aggcurves)(?!-stats)(?:-(.*))?$/;
export const ASSET_LOSS_FILE = /^avg_losses-rlz-(\d+)$/;
export const LOSS_CURVE_FILE = /^loss_curves-rlz-(\d+)$/;
export const LOSS_MAP_FILE = /^loss_maps-rlz-(\d+)$/;

export const AGGREGATE_KEYS = ["loss_type", "rlz_id", "return_period"];

/** Aggregate losses, or loss curves, of every realization. A ratio is left out, as it repeats its value. */
export function readAggregates(
  table: Table,
  tagList: string,
  columns: OutputColumns,
  losses: LossColumns,
): void {
  const { tags: others, quantities } = splitColumns(table, tagList);
  const tags = tagsAmong(table, others, tagList);
  const ids = table.has("rlz_id") ? table.numbers("rlz_id", { whole: true }) : new Float64Array(table.size);
  const types = table.texts("loss_type").map(lossType);
  const periods = table.has("return_period") ? table.numbers("return_period", { above: 0 }) : undefined;
  const tagValues = tags.map((tag) => table.texts(tag));
  losses.years = Number(headerSetting(table, "risk_investigation_time")) || undefined;
  for (const column of quantities) {
    const quantity = column.toLowerCase().replace(/[_ ]value$/, "");
    // OpenQuake writes "nan" for a return period beyond the years that it simulated.
    const isBeyond = periods && table.optionalTexts(column).some((text) => /^nan$/i.test(text ?? ""));
    (isBeyond ? table.optionalNumbers(column) : table.numbers(column)).forEach((value = NaN, index) => {
      const group = [types[index], ...tags.map((tag, i) => `${tag}=${tagValues[i][index]}`)];
      const row = columns.rowOf(ids[index], () => table.place(index));
      losses.aggregate(quantity, group, periods?.[index])?.set(row, value);
    });
  }
}

/** The file's name lists its tags. Another column is one only if the rows cannot be told apart without it. */
function tagsAmong(table: Table, columns: readonly string[], tagList: string): readonly string[] {
  const named = columns.filter((name) => headerKey(tagList).includes(headerKey(name)));
  if (named.length === columns.length) return columns;
  const keys = [...AGGREGATE_KEYS, ...named].map((name) => table.optionalTexts(name));
  return new Set(keys[0].map((_, row) => keys.map((key) => key[row]).join())).size < table.size
    ? columns
    : named;
}

/** Every column may be a tag that is no key, value, ratio or damage state. */
function splitColumns(table: Table, tagList: string): { tags: string[]; quantities: string[] } {
  const isAmong = (names: readonly string[], column: string): boolean =>
    names.map(headerKey).includes(headerKey(column));
  const others = table.columns.filter(
    (name) => name !== "" && !isAmong(AGGREGATE_KEYS, name) && !/[_ ]ratio$/i.test(name),
  );
  const isQuantity = (name: string): boolean => {
    if (/[_ ]value$/i.test(name)) return true;
    // Damage runs have a column for each damage state, from no_damage on.
    const first = table.find("no_damage");
    return first >= 0 && table.columns.indexOf(name) >= first && !isAmong(tagList.split(/[-,]/), name);
  };
  if (!others.some(isQuantity)) table.position("loss_value", "Export it again.");
  return { tags: others.filter((name) => !isQuantity(name)), quantities: others.filter(isQuantity) };
}

const LOSS_TYPE =
  /^((non)?structural|contents|business.interruption|occupants|area|number|residents|affectedpop|injured)(\+|_ins|_avg|_day|_night|_transit|~|$)/i;

/** The columns that are named for a loss type. OpenQuake has them last, where "area" or "number" is no tag. */
function lossColumnsOf(table: Table): string[] {
  const first = Math.max(table.position("lon"), table.position("lat")) + 1;
  const named = table.columns.filter(
    (name, i) => LOSS_TYPE.test(name) && (i >= first || !/^(area|number|residents)$/i.test(name)),
  );
  return named.length > 0 ? named : table.columns.slice(first).filter(Boolean);
}

/** One realization's average loss of each asset. */
export function readAssetLosses(table: Table, row: number, losses: LossColumns): void {
  const assets = table.texts("asset_id");
  for (const column of lossColumnsOf(table))
    table
      .numbers(column)
      .forEach((value, index) => losses.asset(lossType(column), assets[index])?.(row, value));
}

/** One realization's loss of each asset at some probabilities, in columns such as "structural~poe-0.1". */
export function readLossMaps(table: Table, row: number, losses: LossColumns): void {
  const assets = table.texts("asset_id");
  for (const column of lossColumnsOf(table)) {
    const [type, poe] = column.split(/~poe-/i);
    if (!Number(poe)) table.position(`${type}~poe-0.1`, "Export it again.");
    table
      .numbers(column)
      .forEach((value, index) =>
        losses.mapValue(lossType(type), assets[index], Number(poe))?.set(row, value),
      );
  }
}

/** One realization's loss curve of each asset. An asset of no value has the same point several times. */
export function readLossCurves(table: Table, row: number, losses: LossColumns): void {
  const [assets, types] = [table.texts(["asset_id", "asset"]), table.texts("loss_type").map(lossType)];
  const [values, poes] = [
    table.numbers(["loss_value", "loss"]),
    table.numbers("poe", { atLeast: 0, atMost: 1 }),
  ];
  values.forEach((loss, i) => {
    const column = losses.curvePoint(types[i], assets[i], loss);
    if (column && (loss > 0 || Number.isNaN(column.values[row]))) column.set(row, poes[i]);
  });
}

/** Visits the numbers of some columns row by row, as a table of events may be too large to hold. */
function scanNumbers(
  table: Table,
  names: readonly string[],
  visit: (numbers: number[], text: string) => void,
  textColumn?: number,
): void {
  const positions = names.map((name) => table.position(name));
  const readers = positions.map((position) => table.numberReader(position));
  table.scan((cells, row) =>
    visit(
      readers.map((read, i) => read(cells[positions[i]], row)),
      textColumn === undefined ? "" : String(cells[textColumn]).trim(),
    ),
  );
}

export function readEvents(table: Table, columns: OutputColumns): RunEvents {
  const [ids, rows]: number[][] = [[], []];
  scanNumbers(table, ["event_id", "rlz_id"], ([id, realization]) => {
    ids.push(id);
    rows.push(columns.rowOf(realization, () => table.source));
  });
  return runEvents(ids, (index) => rows[index], columns.realizations);
}

/** The table has the loss of the whole portfolio, and not that of each tag. */
export function readEventLosses(table: Table, losses: EventLosses): void {
  const add = ([event, loss]: number[], type: string): void => losses.add(lossType(type), event, loss);
  scanNumbers(table, ["event_id", table.has("losses") ? "losses" : "loss"], add, table.position("loss_type"));
}

/** A scenario's ground-motion fields. `mesh` is the table of its sites. */
export function readFields(table: Table, mesh: Table, events: RunEvents, losses: LossColumns): void {
  const idColumn = ["custom_site_id", "site_id"];
  const suffixes = siteSuffixes(mesh);
  const sites = new Map(mesh.texts(idColumn).map((id, site) => [id, suffixes[site]]));
  const names = table.columns.filter((name) => /^gmv_/i.test(name));
  if (names.length === 0) table.position("gmv_PGA", "Export it again.");
  const measures = names.map((name) => measureName(name.slice("gmv_".length)));
  const means = new FieldMeans(events);
  const add = ([event, ...motions]: number[], id: string): void =>
    motions.forEach((motion, i) =>
      means.add(losses.meanMotion(measures[i], sites.get(id) ?? `@${id}`), event, motion),
    );
  scanNumbers(table, ["event_id", ...names], add, table.position(idColumn));
  means.finish();
}
