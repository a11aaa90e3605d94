import type { Asset } from "../../risk/types.js";
import type { ColumnName, Table, TableFileOptions } from "../table/table.js";

export const LON = ["lon", "longitude", "long", "lng"];
export const LAT = ["lat", "latitude"];
export const CLASS = ["class", "building class", "taxonomy"];
export const LON_BOUNDS = { atLeast: -180, atMost: 180 };
export const LAT_BOUNDS = { atLeast: -90, atMost: 90 };

const SPREADSHEET_ERROR = /^#(N\/A|[A-Z/0]+[!?])$/;

export interface ReadPortfolioOptions extends TableFileOptions {
  /** The class of assets for which the file names none. */
  readonly buildingClass?: string;
  /** The column, or OpenQuake's cost type or "occupants", that is the value. The defaults are "value", "structural" and "BuildingTIV". */
  readonly value?: string;
  /** The column that is the class. The defaults are "class", "taxonomy" and "ConstructionCode". */
  readonly classColumn?: string;
}

/** An asset, with all else that its file says of it as text. */
export interface TaggedAsset extends Asset {
  readonly tags: Readonly<Record<string, string>>;
}

/** The assets of a table, from the columns that all formats share. Every other column becomes a tag. */
export function assetsOf(
  table: Table,
  given: {
    ids: readonly (string | undefined)[];
    values: ArrayLike<number>;
    classColumn: ColumnName;
    used: readonly ColumnName[];
    lon?: ColumnName;
    lat?: ColumnName;
  },
  options: ReadPortfolioOptions,
): TaggedAsset[] {
  const { buildingClass, classColumn = given.classColumn } = options;
  const { lon = LON, lat = LAT } = given;
  const lons = table.numbers(lon, LON_BOUNDS);
  const lats = table.numbers(lat, LAT_BOUNDS);
  if (buildingClass === undefined || options.classColumn) {
    table.position(classColumn, 'Add it, or give every asset one class with the option "buildingClass".');
  }
  const classes = buildingClass === undefined ? table.texts(classColumn) : table.optionalTexts(classColumn);
  const broken = classes.findIndex((name) => SPREADSHEET_ERROR.test(name ?? ""));
  if (broken >= 0)
    throw table.error(broken, `the class is "${classes[broken]}", a spreadsheet's error. Give it a class.`);
  const vs30s = table.optionalNumbers("vs30", { above: 0 });
  const used = [lon, lat, classColumn, "vs30", ...given.used].map((name) => table.find(name));
  const tags = table.columns
    .filter((name, i) => name !== "" && !used.includes(i))
    .map((name) => ({ name, texts: table.optionalTexts(name, { isRead: false }) }));
  return given.ids.map((id, i) => ({
    id: id ?? String(i + 1),
    lon: lons[i],
    lat: lats[i],
    value: given.values[i],
    buildingClass: (classes[i] ?? buildingClass) as string,
    ...(vs30s[i] !== undefined && { vs30: vs30s[i] }),
    tags: Object.fromEntries(
      tags.flatMap(({ name, texts }) => (texts[i] === undefined ? [] : [[name, texts[i]]])),
    ),
  }));
}
