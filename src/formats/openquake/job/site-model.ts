// Files of sites: a table or NRML with their ground, or bare coordinates.
import { checkNumber } from "../../../core/checks.js";
import { InputError } from "../../../core/errors.js";
import type { LonLat } from "../../../geo/place.js";
import type { Site } from "../../../geo/site.js";
import { decodeText, kindOf } from "../../files/decode.js";
import { within, type Input } from "../../files/read-input.js";
import { unknownNameNotes } from "../../files/xml-names.js";
import { parseXml, words } from "../../files/xml.js";
import { parseTable } from "../../table/read-table.js";
import { tableNotes } from "../../table/unused.js";
import { SITE_NAMES } from "../nrml-names.js";
import { checkPlace } from "./nrml-geometry.js";
import { toNumber } from "./settings.js";

/** OpenQuake keeps five decimals of a site's coordinates. */
export const rounded = (degrees: number): number => Number(degrees.toFixed(5));
export const byLongitude = (a: LonLat, b: LonLat): number => a[0] - b[0] || a[1] - b[1];

/** OpenQuake's mark for "take the model's usual depth". */
const UNKNOWN_DEPTH = -999;

export function basinDepth(name: string, depth: number | undefined): number | undefined {
  return depth === undefined || depth === UNKNOWN_DEPTH
    ? undefined
    : checkNumber(name, depth, { atLeast: 0 });
}

function placeFrom(lon: number, lat: number, depth: number = 0): LonLat {
  const fault = checkPlace(lon, lat);
  if (fault) throw new InputError(fault);
  if (depth !== 0)
    throw new InputError(`a site with a depth (${depth} km) is not supported. Put it on the surface.`);
  return [rounded(lon), rounded(lat)];
}

/** Each text is a longitude and a latitude. */
export function parsePlaces(texts: readonly string[]): LonLat[] {
  return texts
    .map(words)
    .filter(({ length }) => length > 0)
    .map((parts) => {
      if (parts.length < 2 || parts.length > 3)
        throw new InputError(
          `"${parts.join(" ").slice(0, 60)}" is not a place. Give a longitude and a latitude, with a comma before the next place.`,
        );
      const [lon, lat, depth] = parts.map((part) => toNumber("Each coordinate", part));
      return placeFrom(lon, lat, depth);
    });
}

function truth(name: string, text: string): boolean {
  if (/^(true|false|[01](\.0*)?)$/i.test(text)) return /^(t|1)/i.test(text);
  throw new InputError(`${name} must be 0 or 1, but is "${text}".`);
}

/** A field that the file lacks is absent, so that the job's reference value serves. */
function siteFrom(
  number: (name: string) => number | undefined,
  text: (name: string) => string | undefined,
): Site {
  const [lon, lat] = placeFrom(
    checkNumber("lon", number("lon")),
    checkNumber("lat", number("lat")),
    number("depth"),
  );
  const site: { -readonly [Key in keyof Site]: Site[Key] } = { lon, lat, id: text("custom_site_id") };
  if (number("vs30") !== undefined) site.vs30 = checkNumber("vs30", number("vs30"), { above: 0 });
  for (const name of ["z1pt0", "z2pt5"] as const)
    if (number(name) !== undefined) site[name] = basinDepth(name, number(name));
  const [measured, type, backarc] = ["vs30measured", "vs30Type", "backarc"].map(text);
  if (type && !/^(measured|inferred)$/i.test(type))
    throw new InputError(`vs30Type must be measured or inferred, but is "${type}".`);
  if (measured ?? type)
    site.vs30Measured = measured ? truth("vs30measured", measured) : /^m/i.test(type as string);
  if (backarc) site.backarc = truth("backarc", backarc);
  return site;
}

/** A line of bare coordinates, also as a spreadsheet saves it: in quotes, or with semicolons and decimal commas. */
const barePlace = (line: string): string =>
  line
    .replace(/^sep=.|"/g, " ")
    .replaceAll(",", /;|\d\t[+-]?\d/.test(line) ? "." : " ")
    .replaceAll(";", " ");

export async function readSiteModel(input: Input, notes: string[]): Promise<Site[]> {
  const kind = kindOf(input);
  if (kind === "xml") {
    const model = (await parseXml(input)).child("siteModel");
    notes.push(...unknownNameNotes(model, SITE_NAMES));
    return model.children("site").map((site) => {
      const text = (name: string): string | undefined => site.attributes[name]?.trim();
      const read = (): Site => siteFrom((name) => (text(name) ? site.number(name) : undefined), text);
      try {
        return read();
      } catch {
        // Finding the line takes time, so it waits for an error.
        return within(site.place, read);
      }
    });
  }
  if (kind === "text" && /^\s*(sep=.\s+)?"?[+-]?\.?\d/.test(decodeText(input))) {
    return decodeText(input)
      .split(/\r\n?|\n/)
      .flatMap((line, i) => within(`${input.source}, line ${i + 1}`, () => parsePlaces([barePlace(line)])))
      .sort(byLongitude)
      .map(([lon, lat]) => ({ lon, lat }));
  }
  const table = await parseTable(input, { expect: ["lon"] });
  const numbers = new Map<string, ArrayLike<number>>([
    ["lon", table.numbers(["lon", "longitude"])],
    ["lat", table.numbers(["lat", "latitude"])],
  ]);
  for (const name of ["depth", "vs30", "z1pt0", "z2pt5"])
    if (table.has(name)) numbers.set(name, table.numbers(name));
  const texts = new Map(
    ["custom_site_id", "vs30measured", "vs30Type", "backarc"].map((name) => [
      name,
      table.optionalTexts(name),
    ]),
  );
  notes.push(...tableNotes(table));
  if (table.size === 0) throw new InputError(`${input.source} has no sites. Add a row for each.`);
  return Array.from({ length: table.size }, (_, row) =>
    within(table.place(row), () =>
      siteFrom(
        (name) => numbers.get(name)?.[row],
        (name) => texts.get(name)?.[row],
      ),
    ),
  );
}
