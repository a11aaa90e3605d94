import { listNames } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import type { Table } from "../table/table.js";
import { assetsOf, type ReadPortfolioOptions, type TaggedAsset } from "./assets.js";

const KEY = ["PortNumber", "AccNumber", "LocNumber"];
const VALUES = ["BuildingTIV", "OtherTIV", "ContentsTIV", "BITIV"];
const UNKNOWN_CONSTRUCTION = "5000";
const COVERS_SHAKING = /\b(QEQ|QQ1|AA1)\b/i;

/** The locations of an OED file. A location has a row for each set of terms, and counts once. */
export function oedAssets(table: Table, options: ReadPortfolioOptions, notes: string[]): TaggedAsset[] {
  const { value = VALUES[0], buildingClass = UNKNOWN_CONSTRUCTION } = options;
  const keys = KEY.map((name) => table.texts(name));
  const ids = keys[0].map((_, row) => keys.map((column) => column[row]).join("/"));
  table.position(value, 'Name the insured value with the option "value".');
  // OED gives a blank value the default of 0, but "#N/A" is a value that was lost.
  const typed = table.optionalTexts(value);
  const values = table.optionalNumbers(value, { atLeast: 0 }).map((amount, row) => {
    if (amount !== undefined || typed[row] === undefined) return amount ?? 0;
    throw table.error(
      row,
      `${value} "${typed[row]}" is not a number. Give the value, or 0 if there is none.`,
    );
  });
  const blanks = typed.filter((text) => text === undefined).length;
  if (blanks > 0)
    notes.push(
      `${value} is blank in ${formatCount(blanks)} of the rows, and counts as 0 there, as OED says.`,
    );
  const currencies = table.texts("LocCurrency").map((currency) => currency.toUpperCase());
  const foreign = currencies.findIndex((currency) => currency !== currencies[0]);
  if (foreign >= 0) {
    throw table.error(
      foreign,
      `its values are in ${currencies[foreign]}, and the first row's in ${currencies[0]}. Convert them to one currency.`,
    );
  }

  const assets = new Map<string, TaggedAsset>();
  const given = { ids, values, classColumn: "ConstructionCode", used: [...KEY, value] };
  assetsOf(table, given, { ...options, buildingClass }).forEach((asset, row) => {
    const first = assets.get(asset.id) ?? asset;
    if (first.value !== asset.value || first.lon !== asset.lon || first.lat !== asset.lat) {
      throw table.error(
        row,
        `the location ${asset.id} is listed before, with another value or place. Give it its own LocNumber.`,
      );
    }
    assets.set(asset.id, first);
  });

  const unplaced = [...assets.values()].filter(({ lon, lat }) => lon === 0 && lat === 0).length;
  if (unplaced > 0)
    notes.push(
      `${formatCount(unplaced)} of the locations are at latitude and longitude 0, which often stands for no place.`,
    );
  const others = VALUES.filter(
    (name) => table.find(name) !== table.find(value) && table.optionalNumbers(name).some(Boolean),
  );
  notes.push(
    `Values are ${value} in ${currencies[0]}${others.length > 0 ? `, without ${listNames(others)}` : ""}.`,
  );
  if (table.columns.some((name) => /^loc(ded|limit)/i.test(name))) {
    notes.push("Deductibles and limits are kept as tags and not applied, so losses are ground-up.");
  }
  const perils = table.optionalTexts("LocPerilsCovered");
  const covered = new Set(ids.filter((_, row) => COVERS_SHAKING.test(perils[row] ?? "")));
  if (covered.size < assets.size) {
    notes.push(
      `${formatCount(assets.size - covered.size)} locations are not covered for shaking. They are kept.`,
    );
  }
  return [...assets.values()];
}
