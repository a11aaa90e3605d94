import { InputError } from "../../core/errors.js";
import type { DetectionTable } from "../../inversion/constraints/detection.js";
import type { PaleoRate, PaleoSite, PaleoSlip } from "../../inversion/constraints/paleoseismic.js";
import { readTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";
import { checkUnits, tableNotes } from "../table/unused.js";

const POSITIVE = { above: 0 };
export const YEARLY = /^((1|events?)? ?(\/|per) ?(a|yr?|year)|(a|yr?|year)\^?-1|annual|yearly)$/i;

export function checkHasRows(table: Table): Table {
  if (table.size === 0) throw new InputError(`${table.source} has no rows. Add some, or leave it out.`);
  return table;
}

function sitesOf(table: Table, sectionColumn?: string): PaleoSite[] {
  const names = checkHasRows(table).texts(["site", "name", "fault"]);
  if (sectionColumn !== undefined || table.has("section")) {
    const sections = table.numbers(sectionColumn ?? "section", { whole: true, atLeast: 0 });
    return names.map((name, row) => ({ name, section: sections[row] }));
  }
  const lons = table.numbers(["lon", "longitude"], { atLeast: -180, atMost: 180 });
  const lats = table.numbers(["lat", "latitude"], { atLeast: -90, atMost: 90 });
  return names.map((name, row) => ({ name, lon: lons[row], lat: lats[row] }));
}

/** A column `sd`, or else half the distance between the 16th and 84th percentiles. */
function deviationsOf(table: Table): Float64Array {
  if (table.has("sd") || !table.has("rate_p16")) return table.numbers("sd", POSITIVE);
  const lows = table.numbers("rate_p16", { atLeast: 0 });
  return table.numbers("rate_p84").map((high, row) => {
    if (high <= lows[row]) throw table.error(row, "rate_p84 must be above rate_p16.");
    return (high - lows[row]) / 2;
  });
}

export async function readPaleoRates(
  path: string,
  notes: string[],
  sectionColumn?: string,
): Promise<PaleoRate[]> {
  const table = await readTable(path, { expect: ["site", "rate", "mean_rate"] });
  const sites = sitesOf(table, sectionColumn);
  const [rates, sds] = [table.numbers(["rate", "mean_rate"], POSITIVE), deviationsOf(table)];
  checkUnits(table, YEARLY, "a yearly rate");
  notes.push(...tableNotes(table));
  return sites.map((site, row) => ({ ...site, rate: rates[row], sd: sds[row] }));
}

export async function readPaleoSlips(
  path: string,
  notes: string[],
  sectionColumn?: string,
): Promise<PaleoSlip[]> {
  const table = await readTable(path, { expect: ["site", "slip_m", "mean_slip_m"] });
  const sites = sitesOf(table, sectionColumn);
  const [slips, pluses, minuses] = [["slip_m", "mean_slip_m"], "plus_m", "minus_m"].map((name) =>
    table.numbers(name, POSITIVE),
  );
  checkUnits(table, /^(m|met(re|er)s?)$/i, "m");
  notes.push(...tableNotes(table));
  return sites.map((site, row) => {
    if (minuses[row] >= slips[row]) throw table.error(row, "minus_m must be less than the slip.");
    return { ...site, slip: slips[row], plus: pluses[row], minus: minuses[row] };
  });
}

/** A row for each magnitude, and columns such as `x_0.25` for places along a rupture. */
export async function readDetection(path: string, notes: string[]): Promise<DetectionTable> {
  const table = checkHasRows(await readTable(path, { expect: ["magnitude"] }));
  const magnitudes = [...table.numbers("magnitude")];
  const disorder = magnitudes.findIndex((magnitude, row) => magnitude <= magnitudes[row - 1]);
  if (disorder >= 0) throw table.error(disorder, "the magnitudes must ascend. Sort the rows.");
  const columns = table.columns
    .filter((name) => /^x_/i.test(name))
    .map((name) => ({ name, place: Number(name.slice(2).replace(",", ".") || NaN) }))
    .sort((a, b) => a.place - b.place);
  if (columns.length === 0 || columns.some(({ place }) => !(place >= 0 && place <= 0.5))) {
    throw new InputError(`${path} needs columns of chances named by place, from x_0 up to x_0.5.`);
  }
  const chances = columns.map(({ name }) => table.numbers(name, { atLeast: 0, atMost: 1 }));
  notes.push(...tableNotes(table));
  return {
    magnitudes,
    places: columns.map(({ place }) => place),
    chances: magnitudes.map((_, row) => chances.map((column) => column[row])),
  };
}
