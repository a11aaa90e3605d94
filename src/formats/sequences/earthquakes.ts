import type { Earthquake } from "../../simulation/events/types.js";
import { readTable } from "../table/read-table.js";
import type { Table, TableFileOptions } from "../table/table.js";
import { checkOptions } from "../../core/checks.js";
import { formatCount } from "../../core/text.js";
import { LAT, LAT_BOUNDS, LON, LON_BOUNDS } from "../exposure/assets.js";
import { withAnyNotes, type WithNotes } from "../notes.js";
import { tableNotes } from "../table/unused.js";

const MAGNITUDE = ["magnitude", "mag", "mw"];
const TIME = ["time", "time_utc", "datetime", "origin time"];
const MILLISECONDS_PER_DAY = 86_400_000;

/** Reads a catalogue of real earthquakes from a table of `time`, `lon`, `lat` and `magnitude` (or `mag` or `mw`). */
export async function readEarthquakes(
  path: string,
  options: TableFileOptions = {},
): Promise<WithNotes<Earthquake[]>> {
  checkOptions("readEarthquakes", options, ["decimal", "sheet"]);
  const table = await readTable(path, { ...options, expect: MAGNITUDE });
  const times = timesOf(table);
  const lons = table.numbers(LON, LON_BOUNDS);
  const lats = table.numbers(LAT, LAT_BOUNDS);
  // Catalogues write -9 or -999 for a magnitude that is not known.
  const earthquakes = Array.from(table.numbers(MAGNITUDE, { atLeast: -5, atMost: 10 }), (magnitude, i) => ({
    day: times[i] / MILLISECONDS_PER_DAY,
    lon: lons[i],
    lat: lats[i],
    magnitude,
  }));
  return withAnyNotes(
    earthquakes,
    tableNotes(table),
    `Catalogue: ${formatCount(earthquakes.length)} earthquakes`,
  );
}

/** The time of day may have a column of its own, beside the date. */
function timesOf(table: Table): Float64Array {
  const clock = table.optionalTexts(TIME, { isRead: false });
  if (!table.has("date") || !clock.every((text) => /^\d\d?:\d\d/.test(text ?? "")))
    return table.dates([...TIME, "date"]);
  const times = table.texts(TIME);
  return table.dates(
    "date",
    table.texts("date").map((date, row) => `${date.replace(/T00:00:00.000Z$/, "")} ${times[row]}`),
  );
}
