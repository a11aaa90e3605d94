import { expect, test } from "vitest";
import { runClock } from "../../src/simulation/events/clock.js";
import { faultProcesses, peakHazard } from "../../src/simulation/events/fault-model.js";
import { thinning } from "../../src/simulation/events/fault-ruptures.js";
import { clockAdvances, steadyLoading } from "../../src/simulation/events/interaction.js";
import { simulateEvents } from "../../src/simulation/events/simulate-events.js";
import { bptHazard } from "../../src/sources/recurrence/bpt-law.js";
import { bpt } from "../../src/sources/recurrence/bpt.js";
import { seededRandom } from "../../src/stats/random.js";
import { bundledSources } from "../../src/studies/central-italy/sources.js";
import { needs, testWith } from "../support/needs.js";
import { expectClose } from "../support/numbers.js";
import { expectCount, faultAt, region, sourcesOf, total } from "./support.js";

const years = 10_000;
const yearsWith = (sets, fault) =>
  sets.filter((events) => events.some((event) => event.fault === fault)).length;

/** Each fault's chance of a rupture in the first year, if no other breaks. */
const firstChances = (sources, choices) =>
  faultProcesses(sources, choices, clockAdvances(sources)).map(
    ({ start, run, logQuiet }) => -Math.expm1(logQuiet(start, run(start, 1))),
  );

test("Poisson faults break at their long-term rate, whatever their dates", () => {
  const faults = [faultAt("a", 13, 42, { recurrence: 2, lastEventYear: 2000 }), faultAt("idle", 14, 42)];
  const events = simulateEvents(sourcesOf({ faults }), { years }).flat();
  expectCount(events.length, years / 2);
  expectCount(events.filter(({ day }) => day < 365.25 / 4).length, years / 8);
  expect(events.every(({ fault }) => fault === 0)).toBe(true);
});

test.each([
  ["BPT low", 0.4, 0.3],
  ["BPT mid", 0.5, 0.4],
  ["BPT high", 0.6, 0.5],
])("under %s every year starts from today's clocks", (occurrence, small, large) => {
  const faults = [
    faultAt("recent", 13, 42, { recurrence: 10, lastEventYear: 1997 }),
    faultAt("overdue", 13.5, 42, { recurrence: 10, lastEventYear: 1985, magnitude: 7 }),
    faultAt("undated", 14, 42, { recurrence: 10 }),
  ];
  const sets = simulateEvents(sourcesOf({ faults, quietYears: 7 }), { years, occurrence });
  [
    [small, { elapsed: 3 }],
    [large, { elapsed: 15 }],
    [small, { quietYears: 7 }],
  ].forEach(([aperiodicity, history], fault) =>
    expectCount(
      yearsWith(sets, fault),
      years * bpt({ mean: 10, aperiodicity }).probability({ ...history, window: 1 }),
    ),
  );
});

test("a year's chance is that of 400-digit arithmetic, for a dated fault and an undated one", () => {
  const chance = (more, occurrence) =>
    firstChances(sourcesOf({ faults: [faultAt("a", 13, 42, more)], quietYears: 700 }), { occurrence })[0];
  expectClose(chance({ recurrence: 1000, lastEventYear: 1000 }, "BPT mid"), 0.0019657471, 1e-7);
  expectClose(chance({ recurrence: 3000 }, "BPT low"), 0.000434756, 1e-5);
  expect(chance({ recurrence: 3000, completeSince: 1000 }, "BPT low")).toBe(
    chance({ recurrence: 3000 }, "BPT low"),
  );
  // A record that starts today tells nothing, and the fault breaks at its long-term rate.
  expectClose(chance({ recurrence: 3000, completeSince: 2000 }, "BPT low"), 1 / 3000, 1e-9);
});

test("no hazard passes the ceiling from which ruptures are thinned", () => {
  for (const [magnitude, aperiodicities] of [
    [6, [0.4, 0.6]],
    [7, [0.3, 0.5]],
    [7.5, [0.2, 0.4]],
    [8, [0.1, 0.3]],
  ]) {
    const hazards = aperiodicities.flatMap((each) =>
      Array.from({ length: 2000 }, (_, i) => bptHazard(0.1 * 1.005 ** i, each)),
    );
    expect(Math.max(...hazards)).toBeLessThan(peakHazard({ magnitude }));
  }
});

test.each([-2, 0, 0.5, 1, 6])(
  "at a loading of %d, a clock runs as its differential equation says",
  (loading) => {
    let [elapsed, speed] = [7, Math.exp(0.8)];
    for (let i = 0; i < 30_000; i++) {
      elapsed += 0.001 * speed;
      speed += (0.001 * speed * (loading - speed)) / 50;
    }
    const clock = runClock({ elapsed: 7, isOpen: false, logSpeed: 0.8 }, 50, loading, 30);
    expectClose(clock.elapsed, elapsed, 1e-4);
    expectClose(Math.exp(clock.logSpeed), speed, 1e-4);
  },
);

/** Each fault's ruptures in one long history, in which every year goes on from the clocks of the one before. */
function historyCounts(sources, processes, years) {
  const { draw, from } = thinning(sources);
  const random = seededRandom(1);
  const counts = processes.map(() => 0);
  let now = processes.map((process) => process.start);
  for (let year = 0; year < years; year++) {
    const { ruptures, clocks } = from(processes, now)(draw(random), () => random);
    for (const { fault } of ruptures) counts[fault]++;
    now = clocks.map((clock, i) => processes[i].run(clock, 1 - (ruptures.at(-1)?.day ?? 0) / 365.25));
  }
  return counts;
}

test.each(["Poisson", "BPT low"])(
  "under %s with interaction, each fault keeps its long-term rate",
  (occurrence) => {
    const faults = [
      faultAt("large", 13.5, 42.2, { recurrence: 2, magnitude: 6.6 }),
      faultAt("in its shadow", 13.55, 42.2, { recurrence: 6, magnitude: 6.3 }),
      faultAt("in line", 13.5, 42.385, { recurrence: 4, magnitude: 6.2 }),
    ];
    const sources = sourcesOf({ faults });
    const advances = clockAdvances(sources);
    // The neighbours take more off the second fault than its own slip puts on, and they load the third.
    expect(steadyLoading(sources, advances, 1)).toBeGreaterThan(2);
    expect(steadyLoading(sources, advances, 2)).toBeLessThan(0.8);
    const processes = faultProcesses(sources, { occurrence, interaction: "on" }, advances);
    historyCounts(sources, processes, years).forEach((count, i) =>
      expectCount(count, years / faults[i].recurrence),
    );
    // Without the loading that makes up for them, the shadowed fault stops.
    const unloaded = processes.with(1, {
      ...processes[1],
      run: (clock, time) => runClock(clock, 6, 1, time),
    });
    expect(historyCounts(sources, unloaded, 1000)[1]).toBeLessThan(20);
  },
);

testWith(needs.ci())(
  "each of Central Italy's faults keeps its long-term rate under interaction",
  async () => {
    const bundled = await bundledSources();
    // The rule has no time scale of its own, so a year may stand for a century.
    const faults = bundled.faults.flatMap((fault) =>
      fault.recurrence ? { ...fault, recurrence: fault.recurrence / 100 } : [],
    );
    const sources = { ...bundled, faults };
    const processes = faultProcesses(
      sources,
      { occurrence: "BPT mid", interaction: "on" },
      clockAdvances(sources),
    );
    const counts = historyCounts(sources, processes, 10_000);
    counts.forEach((count, i) => expectCount(count, 10_000 / faults[i].recurrence));
    expectClose(total(counts), total(faults.map(({ recurrence }) => 10_000 / recurrence)), 0.015);
  },
);

test("ruptures come at the full hazard where stress has hurried a clock past the shared candidates", () => {
  const sources = sourcesOf({ faults: [faultAt("a", 13, 42, { recurrence: 100 })] });
  const [process] = faultProcesses(sources, { occurrence: "Poisson" });
  const start = { elapsed: 0, isOpen: false, logSpeed: Math.log(40) };
  const { draw, from } = thinning(sources);
  const [thin, random] = [from([process], [start]), seededRandom(2)];
  const counts = Array.from({ length: years }, () => thin(draw(random), () => random).ruptures.length);
  expectCount(total(counts), years * Math.log1p(40 * Math.expm1(0.01)));
});

const neighbours = sourcesOf({
  faults: [
    faultAt("source", 13.5, 42.2, { recurrence: 10, lastEventYear: 1999 }),
    faultAt("in line", 13.5, 42.39, { recurrence: 10, lastEventYear: 1995 }),
    faultAt("beside", 13.55, 42.2, { recurrence: 10 }),
  ],
  quietYears: 4,
});

test.each(["Poisson", "BPT mid"])(
  "under %s a dated rupture hastens the fault in line, and delays the one beside",
  (occurrence) => {
    // The source is so slow that its quiet since then tells next to nothing.
    const sources = {
      ...neighbours,
      faults: neighbours.faults.with(0, { ...neighbours.faults[0], recurrence: 1e6 }),
    };
    const [off, undated, dated] = [{}, { interaction: "on" }, { interaction: "on", datedRuptures: "on" }].map(
      (choices) => firstChances(sources, { occurrence, ...choices }),
    );
    expect(dated[1]).toBeGreaterThan(1.05 * off[1]);
    expect(dated[2]).toBeLessThan(0.85 * off[2]);
    for (const i of [1, 2]) expectClose(undated[i], off[i], 0.01);
    const sets = simulateEvents(sources, { years, occurrence, interaction: "on", datedRuptures: "on" });
    expectCount(yearsWith(sets, 2), years * dated[2]);
  },
);

test("a simulated rupture changes the rates for the rest of its year", () => {
  const faults = [faultAt("a", 13.5, 42.2, { recurrence: 2 }), faultAt("b", 13.6, 42.2, { recurrence: 2 })];
  const sources = sourcesOf({ faults });
  const step = clockAdvances(sources)[0][1] / 2;
  expect(step).toBeLessThan(-0.25);
  const [, second] = faultProcesses(
    sources,
    { occurrence: "Poisson", interaction: "on" },
    clockAdvances(sources),
  );
  let [followed, expected] = [0, 0];
  for (const [first, next] of simulateEvents(sources, { years: 20_000, interaction: "on" })) {
    if (first?.fault !== 0) continue;
    const before = second.run(second.start, first.day / 365.25);
    const after = { ...before, logSpeed: before.logSpeed + step };
    expected += (second.run(after, ((next?.day ?? 365.25) - first.day) / 365.25).elapsed - after.elapsed) / 2;
    if (next?.fault === 1) followed++;
  }
  expectCount(followed, expected);
});

test("a zone's mainshocks follow Gutenberg and Richter, evenly over its area", () => {
  const zones = [{ region, rate: 3, bValue: 0.9, minMagnitude: 4, maxMagnitude: 6.5 }];
  const events = simulateEvents(sourcesOf({ zones }), { years }).flat();
  for (const least of [4, 4.5, 5.5, 6.2]) {
    const share = (10 ** (-0.9 * (least - 4)) - 10 ** -2.25) / (1 - 10 ** -2.25);
    expectCount(events.filter(({ magnitude }) => magnitude >= least).length, 3 * years * share);
  }
  expect(events.every(({ magnitude }) => magnitude < 6.5)).toBe(true);
  expectCount(events.filter(({ lon, lat }) => lon < 13 && lat < 42).length, (3 * years * 1.016) / 9);
});

test("a seed fixes the events, and aftershocks leave the mainshocks as they were", () => {
  const run = (options) => simulateEvents(neighbours, { years: 200, ...options });
  const full = run({ aftershocks: "on" });
  expect(full.flat().length).toBeGreaterThan(5 * run().flat().length);
  expect(full.map((events) => events.filter(({ generation }) => generation === 0))).toEqual(run());
  expect(run({ seed: 2 })).not.toEqual(run());
});

test.each([
  [{ faults: [faultAt("Steep", 13, 42, { dip: 100 })] }, {}, /Fault "Steep": dip/],
  [{ faults: [faultAt("Late", 13, 42, { lastEventYear: 2016 })] }, {}, /Late last broke in 2016/],
  [{ zones: [{ region, rate: -1 }] }, {}, /Zone 1: rate/],
  [{}, { occurrence: "BPT" }, /BPT mid/],
  [{}, { aftershock: "on" }, /aftershocks/],
  [{}, { datedRuptures: "on" }, /only through interaction/],
  [{}, { quietYears: "long" }, /quiet of "long" years/],
])("bad sources or choices are refused by name: %#", (sources, choices, message) => {
  expect(() => simulateEvents(sourcesOf(sources), { years: 1, ...choices })).toThrow(message);
});
