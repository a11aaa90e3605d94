// The study's earthquakes. data/central-italy gives the faults' credit.
import { readTable } from "../../formats/table/read-table.js";
import { greatCircleDistance, toRadians } from "../../geo/projection.js";
import { packageFile } from "../../platform/package-file.js";
import type { CharacteristicFault, Etas, LonLatBounds, SourceModel } from "../../simulation/events/types.js";
import { RIGIDITY, seismicMoment } from "../../sources/scaling.js";

const REGION: LonLatBounds = { west: 12.6, east: 14.2, south: 41.6, north: 43.2 };

/** simplETAS, which Mancini and Marzocchi (2023) fitted to all of Italy. */
const ETAS: Etas = {
  minMagnitude: 3.95,
  maxMagnitude: 7.5,
  bValue: 1,
  productivity: 0.0473,
  alpha: Math.LN10,
  c: 0.005,
  p: 1.15,
  d: 1,
  gamma: 1.5,
  q: 1.5,
};

/** Km. */
const SEISMOGENIC_DEPTH = 10;
/** The database's commonest dip, for the faults that it gives none. Degrees. */
const USUAL_DIP = 55;
const NORMAL_RAKE = -90;
// Scotti and others (2021) use two estimates of when the record became complete. We take the later, statistical one.
export const COMPLETE_SINCE = 1580;
/** Below M 6.145 neither estimate reaches back to 1300, so a longer quiet must not apply to such a fault. */
const completeSince = (magnitude: number): number | undefined =>
  magnitude < 5.915 ? 1750 : magnitude < 6.145 ? COMPLETE_SINCE : undefined;
export const START_YEAR = 2023;

async function faults(): Promise<CharacteristicFault[]> {
  const table = await readTable(packageFile("data", "central-italy", "faults.csv"), { decimal: "." });
  const [lon1, lat1, lon2, lat2] = ["lon1", "lat1", "lon2", "lat2"].map((name) => table.numbers(name));
  const [dips, slipRates, lastEvents] = ["dip", "slip_rate", "last_event"].map((name) =>
    table.optionalNumbers(name),
  );
  return table.texts("name").map((name, i) => {
    const trace = [
      [lon1[i], lat1[i]],
      [lon2[i], lat2[i]],
    ] as const;
    const [dip = USUAL_DIP, slipRate, lastEventYear] = [dips[i], slipRates[i], lastEvents[i]];
    const area = (greatCircleDistance(...trace) * SEISMOGENIC_DEPTH) / Math.sin(toRadians(dip));
    // Wells and Coppersmith (1994), normal faults. The ruptures release all the moment that slip builds up.
    const magnitude = 3.93 + 1.02 * Math.log10(area);
    const recurrence = slipRate && seismicMoment(magnitude) / (RIGIDITY * area * 1e6 * slipRate * 1e-3);
    return {
      name,
      trace,
      dip,
      rake: NORMAL_RAKE,
      upperDepth: 0,
      lowerDepth: SEISMOGENIC_DEPTH,
      magnitude,
      recurrence,
      lastEventYear,
      completeSince: completeSince(magnitude),
    };
  });
}

export async function bundledSources(): Promise<SourceModel> {
  return {
    region: REGION,
    faults: await faults(),
    // The HORUS catalogue of 1960 to 2019 (Lolli and others 2020), declustered. Larger ones belong to the faults.
    zones: [{ region: REGION, rate: 1.53, bValue: 0.92, minMagnitude: 3.95, maxMagnitude: 6 }],
    etas: ETAS,
    startYear: START_YEAR,
    quietYears: START_YEAR - COMPLETE_SINCE,
    points: { depth: SEISMOGENIC_DEPTH, rake: NORMAL_RAKE },
  };
}
