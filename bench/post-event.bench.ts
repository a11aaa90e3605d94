// 120 observations, with the intervals after each: over an event-loss table of 500,000 events, and then over
// Northridge's catalogue with the shaking conditioned.
import {
  eventCatalogue,
  lossEstimate,
  simulateCatalogue,
  thesisEarthquake,
  type Observation,
} from "../dist/src/index.js";
import { normalQuantile } from "../dist/src/stats/gaussian.js";
import { seededRandom } from "../dist/src/stats/random.js";
import { weightedQuantiles } from "../dist/src/stats/weighted.js";
import { medianSeconds, record, timed } from "./measure.js";

const EVENTS = 500_000;
/** As many of each kind as the thesis has for Northridge. */
const [STATIONS, TAGS] = [88, 31];

const random = seededRandom(1);
const column = (of: (event: number) => number): Float32Array => new Float32Array(EVENTS).map((_, i) => of(i));
const magnitudes = column(() => 5 + 3 * random());
const lons = column(() => -120 + 3 * random());
const lats = column(() => 33 + 3 * random());
const pgaAt = (lon: number, lat: number, event: number): number =>
  (0.6 * magnitudes[event] ** 2) /
  49 /
  (1 + 5 * Math.sqrt((lons[event] - lon) ** 2 + (lats[event] - lat) ** 2));
const losses = column((event) => 1e10 * pgaAt(-118.3, 34.1, event) ** 3 * (0.5 + random()));

const predictions: Record<string, Float32Array> = {};
const observations: Observation[] = [
  { kind: "source", magnitude: magnitudes[0], lon: lons[0], lat: lats[0] },
];
for (let i = 0; i < STATIONS + TAGS; i++) {
  const [lon, lat, prediction] = [-119 + random(), 34 + random(), `site ${i}`];
  predictions[prediction] = column((event) => pgaAt(lon, lat, event));
  const pga = predictions[prediction][0] * Math.exp(0.5 * normalQuantile(random()));
  observations.push(
    i < STATIONS
      ? { kind: "station", pga, prediction }
      : { kind: "tags", red: 1, yellow: 5, green: 50, prediction },
  );
}
const catalogue = eventCatalogue({ losses, magnitudes, lons, lats, predictions });

const seconds: Record<string, number> = {};
for (const likelihood of ["joint", "thesis"] as const) {
  seconds[likelihood] = await medianSeconds(() => lossEstimate(catalogue, observations, { likelihood }), 3);
  record(`120 observations over 500,000 events: ${likelihood}`, seconds[likelihood], "s", { atMost: 3 });
}
const student = await timed(() => lossEstimate(catalogue, observations, { likelihood: "student" }));
record("120 observations over 500,000 events: student", student.seconds, "s");

const weights = lossEstimate(catalogue).weights();
const ends = [0.05, 0.15, 0.25, 0.75, 0.85, 0.95];
const sorting = await medianSeconds(() => weightedQuantiles(catalogue.losses, weights, ends), 3);
record(
  "Only sorting the losses at each step, over the whole joint update",
  (120 * sorting) / seconds.joint,
  "×",
);

const { source, observations: printed } = await thesisEarthquake("northridge");
// Twenty of the thesis's 120 are unreadable. As many stations, moved by 2 km, take their place.
const moved = printed
  .flatMap((report) =>
    report.kind === "station" ? { ...report, id: undefined, lat: Number(report.lat) + 0.02 } : [],
  )
  .slice(0, 120 - printed.length);
const estimates = [];
for (const seed of [1, 2, 3, 4]) {
  const northridge = await simulateCatalogue("california", { near: source, seed });
  if (seed === 1) {
    const all = await timed(() => lossEstimate(northridge, [...printed, ...moved]).steps);
    record("120 observations of Northridge, conditioned", all.seconds, "s", { atMost: 10 });
    const before = lossEstimate(northridge, printed);
    record("One more station", (await timed(() => before.observe(moved[0]))).seconds, "s");
  }
  const { intervals, errors } = lossEstimate(northridge, printed);
  estimates.push({ ends: intervals[90], errors: errors?.intervals[90] ?? [] });
}
for (const [end, name] of ["lower", "upper"].entries()) {
  const bounds = estimates.map(({ ends }) => ends[end]);
  const range = 100 * (Math.max(...bounds) / Math.min(...bounds) - 1);
  record(`Northridge's ${name} 90% bound: the greatest of four seeds over the least`, range, "%", {
    atMost: 25,
  });
  record("Its reported Monte Carlo error", (100 * estimates[0].errors[end]) / bounds[0], "%");
}
