import { InputError, unknownName } from "../../core/errors.js";
import type { LonLat } from "../../geo/place.js";
import { targetBin, type MagnitudeTarget } from "../../inversion/magnitude-targets.js";
import { asArray, asNumber, asObject, asText, parseJson } from "../files/json.js";
import { readInput, within } from "../files/read-input.js";
import { readTable } from "../table/read-table.js";
import { checkHasRows, YEARLY } from "./paleoseismic.js";
import { checkUnits, tableNotes } from "../table/unused.js";

function parseRegion(value: unknown): [name: string, outline: LonLat[]] {
  const { properties, geometry } = asObject("It", value);
  const { type, coordinates } = asObject('"geometry"', geometry);
  const rings = asArray('"coordinates"', coordinates);
  if (type !== "Polygon" || rings.length !== 1 || asArray("The outline", rings[0]).length < 3)
    throw new InputError("A region must be one Polygon of three or more corners, without holes.");
  const outline = asArray("The outline", rings[0]).map((corner): LonLat => {
    const [lon, lat] = asArray("A corner", corner);
    return [asNumber("A longitude", lon), asNumber("A latitude", lat, { atLeast: -90, atMost: 90 })];
  });
  return [asText('"name"', asObject('"properties"', properties).name), outline];
}

/** GeoJSON polygons, by their property `name`. */
export async function readRegions(path: string): Promise<Map<string, LonLat[]>> {
  const document = parseJson(await readInput(path));
  const features = within(path, () => asArray('"features"', asObject("The file", document).features));
  const regions = new Map<string, LonLat[]>();
  features.forEach((feature, i) =>
    within(`${path}, feature ${i}`, () => {
      const [name, outline] = parseRegion(feature);
      if (regions.has(name)) throw new InputError(`An earlier region is named "${name}" too. Rename one.`);
      regions.set(name, outline);
    }),
  );
  return regions;
}

/** Rows of `magnitude` and `rate`, with `region` if there are regions. */
export async function readMagnitudeTargets(
  path: string,
  notes: string[],
  regionsPath?: string,
): Promise<MagnitudeTarget[]> {
  const table = checkHasRows(await readTable(path, { expect: ["magnitude", "rate"] }));
  const [magnitudes, rates] = [table.numbers("magnitude"), table.numbers("rate", { atLeast: 0 })];
  const regions = regionsPath === undefined ? undefined : await readRegions(regionsPath);
  const names = regions ? table.texts("region") : table.optionalTexts("region");
  checkUnits(table, YEARLY, "a yearly rate");
  notes.push(...tableNotes(table));
  const targets = new Map<string | undefined, { magnitude: number; rate: number }[]>();
  const seen = new Set<string>();
  names.forEach((name, row) =>
    within(table.place(row), () => {
      if (name !== undefined && !regions)
        throw new InputError(`The region "${name}" has no outline. Give a GeoJSON file of regions too.`);
      if (regions && !regions.has(name as string)) throw unknownName("region", name, [...regions.keys()]);
      const key = `${targetBin(magnitudes[row])} ${name}`;
      if (seen.has(key))
        throw new InputError(`Magnitude ${magnitudes[row]} is repeated. Give one rate a bin.`);
      seen.add(key);
      targets.set(name, [...(targets.get(name) ?? []), { magnitude: magnitudes[row], rate: rates[row] }]);
    }),
  );
  return Array.from(targets, ([name, bins]) => ({
    name,
    outline: regions?.get(name as string),
    rates: bins,
  }));
}
