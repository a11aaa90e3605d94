import { InputError, listNames } from "../../core/errors.js";
import { basename } from "../../platform/node/paths.js";
import { checkObservation } from "../../post-event/check-observation.js";
import type { NamedObservation } from "../../post-event/types.js";
import { CLASS, LAT, LON } from "../exposure/assets.js";
import { within } from "../files/read-input.js";
import { readTable } from "../table/read-table.js";
import { NOT_GIVEN, type ColumnName, type Table, type TableFileOptions } from "../table/table.js";
import { checkOptions } from "../../core/checks.js";
import { formatCount } from "../../core/text.js";
import { withAnyNotes, type WithNotes } from "../notes.js";
import { tableNotes, UNIT } from "../table/unused.js";

const NUMBERS: Readonly<Record<string, ColumnName>> = {
  lon: LON,
  lat: LAT,
  magnitude: ["magnitude", "mag", "mw"],
  pga: "pga",
  index: ["index", "damage index"],
  placeSd: "place_sd",
  ...Object.fromEntries(
    ["depth", "vs30", "radius", "red", "yellow", "green", "value", "sd"].map((name) => [name, name]),
  ),
};
const TEXTS: Readonly<Record<string, ColumnName>> = {
  id: ["id", "code"],
  buildingClass: CLASS,
  prediction: "prediction",
};
/** Words of a fixed list, in any case. */
const WORDS: Readonly<Record<string, ColumnName>> = {
  unit: [...UNIT, "pga unit", "pga units", "uom"],
  ...Object.fromEntries(["kind", "description", "scale", "unreliable"].map((name) => [name, name])),
};
const GRADES = [0, 1, 2, 3, 4, 5].map((grade) => `grade${grade}`);

/** The cells that show a row's kind, where the table has no column for it. */
const MARKS = {
  source: ["magnitude"],
  station: ["pga"],
  damage: ["index", "description", "grades"],
  tags: ["red", "yellow", "green"],
  quantity: ["value"],
};
const SPELLINGS = new Map<unknown, string | boolean>([
  ...["yes", "true", "y", "1"].map((word) => [word, true] as const),
  ...["no", "false", "n", "0"].map((word) => [word, false] as const),
]);

/** "m/s²", "M/S/S" and "m s-2" as "m/s2". Undefined for text that is no unit of acceleration. */
function accelerationUnit(text: string): string | undefined {
  const bare = text
    .toLowerCase()
    .replace(/[\s_^*()[\]]/g, "")
    .replace("²", "2")
    .replace("sec", "s");
  if (bare === "g") return bare;
  if (/^(%g?|g%|(pct|percent)g?)$/.test(bare)) return "%g";
  if (/^gals?$/.test(bare)) return "cm/s2";
  const length = /^(c?m)(\/?s2|\/s\/s|\.?s[-⁻]2|ps2|ss)$/.exec(bare)?.[1];
  return length && `${length}/s2`;
}

/** The column of PGA, whose heading may give its unit, and each row's unit. A column of units may have any heading. */
function pgaColumn(table: Table, notes: string[]): { name: string; units: (string | undefined)[] } {
  const unitIn = (heading: string): string | undefined =>
    /^pga/i.test(heading) ? accelerationUnit(heading.slice(3)) : undefined;
  const name = table.has("pga") ? "pga" : (table.columns.find(unitIn) ?? "pga");
  const holdsUnits = (column: string): boolean => {
    const texts = table
      .optionalTexts(column, { isRead: false })
      .filter((text) => !NOT_GIVEN.test(text ?? ""));
    return texts.length > 0 && texts.every((text) => accelerationUnit(text as string));
  };
  const isNamed = table.has(WORDS.unit);
  const other = isNamed || !table.has(name) ? undefined : table.unread().find((column) => holdsUnits(column));
  if (other) notes.push(`The column "${other}" was read as the unit of the PGA.`);
  const pgas = table.optionalNumbers(name);
  const units = textsOf(table, other ?? WORDS.unit).map((text, row) => {
    // A unit may have been filled down the rows that are no stations.
    if (pgas[row] === undefined) return text && !accelerationUnit(text) ? text : undefined;
    const unit = text && (accelerationUnit(text) ?? text.toLowerCase());
    const headed = unitIn(name);
    // Under "pga (g)", g is only the default, and a row may name another unit.
    if (unit && headed && headed !== "g" && unit !== headed)
      throw table.error(row, `its unit is "${text}", and the heading says ${headed}. Keep one.`);
    return unit ?? (headed === "g" ? undefined : headed);
  });
  return { name, units };
}

/** R writes NA in the cells that a row does not use. */
function textsOf(table: Table, name: ColumnName): (string | undefined)[] {
  return table.optionalTexts(name).map((text) => (/^(#?N\/?A|NaN)$/.test(text ?? "") ? undefined : text));
}

function kindOf(fields: Readonly<Record<string, unknown>>): string {
  const kinds = Object.entries(MARKS).filter(([, marks]) => marks.some((mark) => mark in fields));
  if (kinds.length === 1) return kinds[0][0];
  if (kinds.length > 1) {
    throw new InputError(
      `it mixes observations of the kinds ${listNames(kinds.map(([kind]) => kind))}. Give each a row.`,
    );
  }
  throw new InputError(
    "it observes nothing. Fill in magnitude, pga, index, description, the grades, the tags or value.",
  );
}

/** Reads observations, a row each, with a column for each field. A row without an `id` is named for its file and row. */
export async function readObservations(
  path: string,
  options: TableFileOptions = {},
): Promise<WithNotes<NamedObservation[]>> {
  checkOptions("readObservations", options, ["decimal", "sheet"]);
  const table = await readTable(path, {
    ...options,
    expect: [...Object.values(NUMBERS).flat(), ...Object.keys(WORDS)],
  });
  const notes: string[] = [];
  const pga = pgaColumn(table, notes);
  const columns = [
    ...Object.entries({ ...NUMBERS, pga: pga.name }).map(
      ([field, name]) => [field, table.optionalNumbers(name)] as const,
    ),
    ...Object.entries(TEXTS).map(([field, name]) => [field, textsOf(table, name)] as const),
    ...Object.entries(WORDS).map(([field, name]) => {
      if (field === "unit") return [field, pga.units] as const;
      const words = textsOf(table, name).map((word) => word?.toLowerCase());
      return [field, words.map((word) => SPELLINGS.get(word) ?? word)] as const;
    }),
  ];
  const grades = GRADES.map((name) => table.optionalNumbers(name));
  notes.unshift(...tableNotes(table));
  const observations = Array.from({ length: table.size }, (_, row) =>
    within(table.place(row), () => {
      const counts = grades.map((column) => column[row]);
      const cells = [
        ...columns.map(([field, column]) => [field, column[row]]),
        ["grades", counts.some((count) => count !== undefined) ? counts : undefined],
      ];
      const fields = Object.fromEntries(cells.filter(([, cell]) => cell !== undefined)) as Record<
        string,
        unknown
      >;
      const id = `${basename(path)}:${/\d+$/.exec(table.place(row))?.[0]}`;
      const observation = { id, kind: fields.kind ?? kindOf(fields), ...fields } as NamedObservation;
      checkObservation(observation);
      return observation;
    }),
  );
  return withAnyNotes(observations, notes, `${formatCount(observations.length)} observations`);
}
