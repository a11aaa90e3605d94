import type { Report } from "../../core/display.js";
import { InputError, listNames } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { dirname, isAbsolute, join } from "../../platform/node/paths.js";
import { kindOf } from "../files/decode.js";
import { readInput, type Input } from "../files/read-input.js";
import { parseXml } from "../files/xml.js";
import { withNotes, type WithNotes } from "../notes.js";
import { parseTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";
import { assetsOf, CLASS, LAT, type ReadPortfolioOptions, type TaggedAsset } from "./assets.js";
import { nrmlAssets } from "./nrml-exposure.js";
import { oedAssets } from "./oed.js";
import { tableNotes } from "../table/unused.js";
import { headerKey } from "../table/header.js";
import { checkOptions } from "../../core/checks.js";

const ID = ["id", "asset id"];
const CURRENCY = ["currency", "ccy"];
const COUNTS = ["number", "count", "buildings", "number of buildings", "units", "quantity"];
const CLASSES_SHOWN = 20;

/**
 * Reads assets from OpenQuake's exposure XML, an OED location file, or a plain table of `lon`, `lat`, `value`
 * and `class`, and optionally `id` and `vs30`.
 */
export async function readPortfolio(
  path: string,
  options: ReadPortfolioOptions = {},
): Promise<WithNotes<TaggedAsset[]>> {
  checkOptions("readPortfolio", options, ["buildingClass", "value", "classColumn", "decimal", "sheet"]);
  const readNamed = (file: string): Promise<Input> =>
    readInput(isAbsolute(file) ? file : join(dirname(path), file));
  return parsePortfolio(await readInput(path), options, readNamed);
}

/** `readNamed` gives the tables of assets that an exposure XML names. */
export async function parsePortfolio(
  input: Input,
  options: ReadPortfolioOptions,
  readNamed: (file: string) => Promise<Input>,
): Promise<WithNotes<TaggedAsset[]>> {
  const path = input.source;
  const notes: string[] = [];
  let assets: TaggedAsset[];
  if (kindOf(input) === "xml") assets = await nrmlAssets(await parseXml(input), options, notes, readNamed);
  else {
    const table = await parseTable(input, { ...options, expect: [...LAT, "LocNumber"] });
    const isOed = table.has("LocNumber");
    assets = isOed ? oedAssets(table, options, notes) : plainAssets(table, options, notes);
    const tagged = tableNotes(table, { fate: "kept as tags, and not used" });
    // OED has some two hundred columns, and the notes of its reader name those that bear on a loss.
    notes.unshift(...(isOed ? table.notes : tagged));
  }
  if (assets.length === 0) throw new InputError(`${path} has no assets. Add at least one.`);
  const ids = new Set<string>();
  const repeated = assets.find(({ id }) => ids.size === ids.add(id).size);
  if (repeated)
    throw new InputError(`${path} has two assets with the id "${repeated.id}". Remove or rename one.`);
  const huge = assets.find(({ value }) => value === Infinity);
  if (huge)
    throw new InputError(
      `${path}: the total value of "${huge.id}" is not finite. Check its cost, area and number.`,
    );
  return withNotes(assets, notes, () => portfolioReport(assets));
}

function plainAssets(table: Table, options: ReadPortfolioOptions, notes: string[]): TaggedAsset[] {
  const { value = "value" } = options;
  const cure = table.has("taxonomy")
    ? 'For OpenQuake\'s assets, give the XML file, which says if costs are per building. Or name a total with the option "value".'
    : 'Add it, or name the column of values with the option "value".';
  table.position(value, cure);
  const currencies = [
    ...new Set(table.optionalTexts(CURRENCY, { isRead: false }).flatMap((name) => name?.toUpperCase() ?? [])),
  ];
  if (currencies.length > 1)
    throw new InputError(
      `${table.source} has values in ${listNames(currencies)}. Convert them to one currency.`,
    );
  const count = COUNTS.find((name) => table.columns.some((column) => headerKey(column) === headerKey(name)));
  if (count)
    notes.push(
      `Each value was taken as its row's total, and not multiplied by "${table.columns[table.find(count)]}".`,
    );
  const given = {
    ids: table.optionalTexts(ID),
    values: table.numbers(value, { atLeast: 0 }),
    classColumn: CLASS,
    used: [ID, value],
  };
  return assetsOf(table, given, options);
}

function portfolioReport(assets: readonly TaggedAsset[]): Report {
  const classes = new Map<string, [count: number, value: number]>();
  for (const { buildingClass, value } of assets) {
    const [count, total] = classes.get(buildingClass) ?? [0, 0];
    classes.set(buildingClass, [count + 1, total + value]);
  }
  const rows = [...classes]
    .map(([name, [count, value]]) => [name, count, value] as const)
    .sort((a, b) => b[2] - a[2]);
  const shown =
    rows.length > CLASSES_SHOWN ? `, the ${CLASSES_SHOWN} most valuable of ${rows.length} classes` : "";
  return {
    title: `Portfolio: ${formatCount(assets.length)} assets${shown}`,
    columns: ["Class", "Assets", "Value"],
    rows: rows.slice(0, CLASSES_SHOWN),
  };
}
