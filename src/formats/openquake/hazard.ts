// The exports of hazard by realization.
import { InputError } from "../../core/errors.js";
import { measureName } from "../../ground-motion/measure.js";
import type { Table } from "../table/table.js";
import type { HazardColumns, RunCurve } from "./hazard-columns.js";

export const CURVE_FILE = /^hazard_curve-rlz-(\d+)-(.+)$/;
export const MAP_FILE = /^hazard_map-rlz-(\d+)(?:-(\d+)y)?$/;
export const SPECTRUM_FILE = /^hazard_uhs-rlz-(\d+)$/;

const SITE_COLUMN = /^(lon|lat|depth|vs30|(custom[_ ]?)?site[_ ]?id|)$/i;

/** A setting in the comment above the header: a quoted string, or a number. */
export function headerSetting({ preamble }: Table, key: string): string | undefined {
  const [, text, number] = new RegExp(`\\b${key}=(?:'([^']*)'|([\\d.e+-]+))`).exec(preamble.join()) ?? [];
  return text ?? number;
}

/** What ends the name of each site's outputs: nothing where there is one site, else "@lon,lat" or "@id". */
export function siteSuffixes(table: Table): string[] {
  const [lons, lats] = [table.numbers("lon"), table.numbers("lat")];
  if (table.size === 0) throw new InputError(`${table.source} has no sites. Export it again.`);
  const ids = table.optionalTexts("custom_site_id");
  return ids.map((id, site) => (table.size === 1 ? "" : `@${id ?? `${lons[site]},${lats[site]}`}`));
}

function curvesIn(table: Table): { levels: number[]; curves: [site: string, poes: number[]][] } {
  const names = table.columns.filter((name) => /^poe-/i.test(name));
  const levelOf = (name: string): number => Number(name.slice("poe-".length).replace(",", "."));
  const stranger = table.columns.find(
    (name) => !SITE_COLUMN.test(name) && /^p\w{0,3}\W*\d/i.test(name) && !names.includes(name),
  );
  if (stranger || names.length === 0 || names.some((name) => !(levelOf(name) > 0)))
    throw new InputError(`${table.source} needs columns named like poe-0.05, one for each level of shaking.`);
  names.sort((a, b) => levelOf(a) - levelOf(b));
  const columns = names.map((name) => table.numbers(name, { atLeast: 0, atMost: 1 }));
  return {
    levels: names.map(levelOf),
    curves: siteSuffixes(table).map((site, index) => [site, columns.map((column) => column[index])]),
  };
}

/** One realization's curves for one measure, which `spelling` names unless the file does. */
export function readCurves(table: Table, spelling: string, row: number, hazard: HazardColumns): void {
  const measure = measureName(headerSetting(table, "imt") ?? spelling);
  const { levels, curves } = curvesIn(table);
  for (const [site, poes] of curves) hazard.curve(measure, site, levels)?.(row, poes);
}

/**
 * One realization's maps or spectra: a column "PGA-0.1" or "0.1~PGA" for each measure and probability, or a column
 * for each measure in a file for one return `period`.
 */
export function readMaps(table: Table, period: string | undefined, row: number, hazard: HazardColumns): void {
  const sites = siteSuffixes(table);
  for (const name of table.columns.filter((column) => !SITE_COLUMN.test(column))) {
    const isText = table
      .optionalTexts(name, { isRead: false })
      .every((text) => !/^[+-]?[\d.]/.test(text ?? ""));
    if (isText && !/\d/.test(name)) continue;
    const asInMap = name.replace(/^(.+)~(.+)$/, "$2-$1");
    const [, spelling = name, poe] = /^(.+?)-([\d.]+(?:e-\d+)?)$/i.exec(asInMap) ?? [];
    if (!poe && !period)
      throw new InputError(`${table.source}: the column "${name}" should be named like PGA-0.1 or 0.1~PGA.`);
    const [by, at] = poe ? (["poe", Number(poe)] as const) : (["rp", Number(period)] as const);
    table
      .numbers(name, { atLeast: 0 })
      .forEach((value, index) => hazard.motion(measureName(spelling), by, at, sites[index])?.set(row, value));
  }
}

/** The exports have seven figures, and were computed in single precision. */
const MEAN_PRECISION = 2e-5;

/** Whether the exported mean curves are means of rates or of probabilities. Undefined if they could be both, or neither. */
export function isMeanOfRates(
  means: Table,
  measure: string,
  curves: ReadonlyMap<string, RunCurve>,
  rowWeights: Float64Array,
): boolean | undefined {
  let [fitsRates, fitsPoes] = [true, true];
  for (const [site, stated] of curvesIn(means).curves) {
    const { points = [] } = curves.get(measure + site) ?? {};
    if (points.length !== stated.length) continue;
    points.forEach(({ values, weights = rowWeights }, i) => {
      const meanOf = (change: (poe: number) => number): number =>
        values.reduce((total, poe, row) => total + weights[row] * change(poe), 0);
      const fits = (mean: number): boolean => Math.abs(mean - stated[i]) <= MEAN_PRECISION * stated[i] + 1e-7;
      // A rate cannot be had from a probability that was rounded to nearly 1.
      if (values.some((poe) => poe > 0.99)) return;
      fitsPoes &&= fits(meanOf((poe) => poe));
      fitsRates &&= fits(-Math.expm1(meanOf((poe) => Math.log1p(-poe))));
    });
  }
  return fitsRates === fitsPoes ? undefined : fitsRates;
}
