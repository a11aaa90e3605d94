import fc from "fast-check";
import { expect, test } from "vitest";
import { bundleOf } from "../../src/core/display.js";
import { DamageModel } from "../../src/risk/accumulation.js";
import { asStateFragility } from "../../src/risk/state-fragility.js";
import { sensitivity } from "../../src/sensitivity/sensitivity.js";
import { simulateEvents } from "../../src/simulation/events/simulate-events.js";
import { integrateLosses } from "../../src/simulation/integrate.js";
import { exposureOf } from "../../src/simulation/portfolio/exposure.js";
import { groundMotionFields } from "../../src/simulation/portfolio/shaking.js";
import { simulateLosses } from "../../src/simulation/run/simulate-losses.js";
import { listLeaves } from "../../src/tree/listing.js";
import { needs, testWith } from "../support/needs.js";
import { expectClose } from "../support/numbers.js";
import { busyModel, simulateHere, total } from "./support.js";

const policies = {
  free: { deductible: 0 },
  usual: { deductible: 0.05, limit: ({ id }) => (id === "a" ? 0.3 : 1) },
};
const groups = {
  first: ({ id }) => id === "a",
  rest: ({ id }) => id !== "a",
  rubble: ({ id }) => id !== "c",
};
const options = { years: 1200, policies, groups };
const simulation = simulateHere(busyModel, options);
const leaves = listLeaves(simulation.leaves({ policy: "usual" })).map(({ leaf }) => leaf);
const annual = (leaf, view) => simulation.metrics(leaf, view).annual;
const all = { occurrence: "BPT mid", interaction: "on", aftershocks: "on", accumulation: "on", hours: "72" };

/** Annual losses are kept in single precision. */
const worstGap = (found, expected) =>
  Math.max(...found.map((loss, i) => Math.abs(loss - expected[i]) / (expected[i] + 1)));

test("the simulated average annual loss is that of direct integration", () => {
  const branches = {
    occurrence: ["Poisson", "BPT mid"],
    aftershocks: ["off"],
    accumulation: ["off"],
    datedRuptures: ["on"],
  };
  // Longer cycles, as the integral leaves out what ruptures within one year do to each other.
  const faults = busyModel.sources.faults.map((fault) => ({ ...fault, recurrence: 2 * fault.recurrence }));
  const model = { ...busyModel, sources: { ...busyModel.sources, faults } };
  const long = simulateHere(model, { years: 40_000, branches });
  const integrated = integrateLosses(model);
  for (const occurrence of branches.occurrence) {
    for (const interaction of ["off", "on"]) {
      const { value, standardError } = long.metrics({ occurrence, interaction }).average;
      expect(standardError).toBeLessThan(0.025 * value);
      expect(Math.abs(value - integrated({ occurrence, interaction }).total)).toBeLessThan(3 * standardError);
    }
  }
});

test("a leaf's years are those of a plain loop over its events and assets", () => {
  const { occurrence, interaction, aftershocks } = all;
  const exposure = exposureOf(busyModel);
  const shake = groundMotionFields(busyModel.sources, exposure);
  const damages = busyModel.portfolio.map(
    (asset) => new DamageModel(asStateFragility(busyModel.vulnerability[asset.buildingClass])),
  );
  const plain = simulateEvents(busyModel.sources, { years: 1200, occurrence, interaction, aftershocks }).map(
    (events) => {
      for (const damage of damages) damage.repair();
      const ratios = events.map((event) =>
        damages.map((damage, i) => damage.shake(shake(event, new Float64Array(3))[i])),
      );
      const byEvent = ratios.map((row) => total(row.map((ratio, i) => ratio * busyModel.portfolio[i].value)));
      const payouts = busyModel.portfolio.flatMap(({ value }, asset) => {
        const ranked = events
          .map(({ day }, i) => ({ day, ratio: ratios[i][asset] }))
          .sort((a, b) => b.ratio - a.ratio);
        const waiting = new Set(ranked);
        return ranked.map((opener) => {
          if (!waiting.has(opener)) return 0;
          const taken = ranked.filter(
            (each) => each.day >= opener.day && each.day < opener.day + 3 && waiting.delete(each),
          );
          return (
            value *
            Math.min(Math.max(total(taken.map(({ ratio }) => ratio)) - 0.05, 0), asset === 0 ? 0.3 : 1)
          );
        });
      });
      return [total(byEvent), Math.max(0, ...byEvent), total(payouts)];
    },
  );
  [{}, { basis: "occurrence" }, { policy: "usual" }].forEach((view, i) =>
    expect(
      worstGap(
        annual(all, view),
        plain.map((year) => year[i]),
      ),
    ).toBeLessThan(1e-6),
  );
});

test("a leaf simulated alone has the losses that it has among all 160", () => {
  expect(leaves).toHaveLength(160);
  fc.assert(
    fc.property(fc.constantFrom(...leaves), (leaf) => {
      const branches = Object.fromEntries(Object.entries(leaf).map(([level, branch]) => [level, [branch]]));
      const alone = simulateHere(busyModel, { ...options, years: 300, branches });
      expect(alone.metrics({}, { policy: "usual" }).annual).toEqual(
        annual(leaf, { policy: "usual" }).slice(0, 300),
      );
    }),
    { numRuns: 6 },
  );
});

test("in every year gross is at most ground-up, and with no deductible the clause conserves it", () => {
  fc.assert(
    fc.property(fc.constantFrom(...leaves), fc.constantFrom(...simulation.groups), (leaf, group) => {
      const groundUp = annual(leaf, { group });
      const isWithin = (view) =>
        annual(leaf, { group, ...view }).every((loss, year) => loss <= groundUp[year] * (1 + 1e-6));
      expect([{ policy: "usual" }, { policy: "free" }, { basis: "occurrence" }].every(isWithin)).toBe(true);
      // Without accumulation a claim may pass the value, and so meet the limit.
      if (leaf.accumulation === "on")
        expect(worstGap(annual(leaf, { group, policy: "free" }), groundUp)).toBeLessThan(1e-6);
    }),
  );
});

test("with accumulation no year costs more than the value, and without it some do", () => {
  const worst = (accumulation) =>
    Math.max(...annual({ aftershocks: "on", accumulation }, { group: "first" }));
  expect(worst("on")).toBeLessThanOrEqual(3e6);
  expect(worst("off")).toBeGreaterThan(3e6);
});

test("groups that share out the portfolio add up to it", () => {
  const [first, rest] = ["first", "rest"].map((group) => annual(all, { group, policy: "usual" }));
  expect(
    worstGap(
      first.map((loss, year) => loss + rest[year]),
      annual(all, { policy: "usual" }),
    ),
  ).toBeLessThan(1e-6);
});

testWith(needs.ci())("the result is the same on any number of threads", async () => {
  const threaded = await simulateLosses(busyModel, { ...options, threads: 2 });
  expect(threaded.leaves({ policy: "usual" }).outputs).toEqual(
    simulation.leaves({ policy: "usual" }).outputs,
  );
});

test("a year, event by event, adds up to its annual loss", async () => {
  const [groundUp, gross] = [annual(all), annual(all, { policy: "usual" })];
  const worst = groundUp.indexOf(Math.max(...groundUp));
  const year = simulation.year(worst, all, { policy: "usual" });
  const sumOf = (key) => total(year.events.map((event) => event[key]));
  expectClose(sumOf("groundUp"), groundUp[worst], 1e-6);
  expectClose(sumOf("gross"), gross[worst], 1e-6);
  expectClose(sumOf("ifUndamaged"), annual({ ...all, accumulation: "off" })[worst], 1e-6);
  expect((await bundleOf(year))["text/plain"]).toMatch(/Aftershock/);
});

test("tables, curves, ratios and indices all rest on each leaf's own metrics", () => {
  const table = simulation.leaves({ metrics: ["aal", "loss100", "tail100"] });
  const curves = simulation.curves();
  expect(table.size).toBe(32);
  listLeaves(table).forEach(({ leaf }, row) => {
    const metrics = simulation.metrics(leaf);
    expectClose(table.outputs.aal.values[row], metrics.average.value, 1e-12);
    expectClose(table.outputs.tail100.values[row], metrics.tailMean(100).value, 1e-12);
    expect([table, curves].map(({ outputs }) => outputs.loss100.values[row])).toEqual(
      Array(2).fill(metrics.lossAt(100).value),
    );
  });
  expect(simulation.sensitivity("loss100").levels).toMatchObject(sensitivity(table, "loss100").levels);
  expectClose(simulation.ratio("aal", all, {}).value, total(annual(all)) / total(annual({})), 1e-9);
});

testWith(needs.ci())("the errors of an index and a ratio are their scatter between seeds", () => {
  const branches = { occurrence: ["Poisson", "BPT mid"], interaction: ["off"], accumulation: ["off"] };
  const runs = Array.from({ length: 30 }, (_, seed) => {
    const run = simulateHere(busyModel, { years: 600, seed, branches });
    const { first, standardErrors } = run.sensitivity("aal").levels.aftershocks;
    return [
      { value: first, standardError: standardErrors.first },
      run.ratio("aal", { aftershocks: "on" }, {}),
    ];
  });
  for (const estimates of [0, 1].map((i) => runs.map((run) => run[i]))) {
    const mean = total(estimates.map(({ value }) => value)) / 30;
    const ratio =
      total(estimates.map(({ standardError }) => standardError ** 2)) /
      total(estimates.map(({ value }) => (value - mean) ** 2));
    expect(Math.abs(Math.log(ratio) / 2)).toBeLessThan(0.4);
  }
});

test("a level of quiet years gives the losses of models that have them, and can be held", () => {
  const branches = { occurrence: ["Poisson", "BPT mid"], interaction: ["on"], aftershocks: ["off"] };
  const both = simulateHere(busyModel, { years: 300, branches: { ...branches, quietYears: ["0", "9"] } });
  const [none, nine] = [0, 9].map((quietYears) =>
    simulateHere({ ...busyModel, sources: { ...busyModel.sources, quietYears } }, { years: 300, branches }),
  );
  expect(both.leaves().size).toBe(8);
  expect(nine.leaves().outputs).not.toEqual(none.leaves().outputs);
  expect(both.fix({ quietYears: "0" }).leaves().outputs).toEqual(none.leaves().outputs);
  expect(both.fix({ quietYears: "9" }).sensitivity("eal").levels).toEqual(nine.sensitivity("eal").levels);
});

test("a fault that never broke gives warnings everywhere, and an error of 0 only where it is exact", async () => {
  const faults = [{ ...busyModel.sources.faults[1], recurrence: 50_000 }];
  const model = { ...busyModel, sources: { ...busyModel.sources, faults, quietYears: 40_000 } };
  const rare = simulateHere(model, { years: 2000 });
  const indices = rare.sensitivity("eal");
  expect(indices.levels.occurrence.first).toBeCloseTo(0, 12);
  expect(indices.levels.occurrence.standardErrors.first).toBeGreaterThan(0.001);
  expect(indices.warnings.join()).toMatch(/"Occurrence model" rests on no simulated year/);
  // One fault has no other to interact with.
  expect(indices.levels.interaction.standardErrors.first).toBe(0);
  expect(indices.warnings.join()).not.toMatch(/interaction/);
  for (const result of [rare, rare.metrics(), rare.leaves(), rare.curves(), indices])
    expect((await bundleOf(result))["text/plain"]).toMatch(/expected to break only 0.04 times/);
  const ratio = rare.ratio("eal", { occurrence: "BPT mid" }, {});
  expect([ratio.value, ratio.standardError > 0, !!ratio.warning]).toEqual([1, true, true]);
  expect(rare.ratio("eal", { interaction: "on" }, {})).toEqual({ value: 1, standardError: 0 });
});

test("a result that many years carry has no warning, and one that few carry has", () => {
  expect(simulation.metrics().eal.warning).toBeUndefined();
  expect(simulation.sensitivity("eal").warnings).toEqual([]);
  expect(simulation.metrics().lossAt(200).warning).toMatch(/200-year loss rests on about 6 simulated years/);
  expect(simulation.leaves().notes.join()).toMatch(/200-year loss rests on/);
  expect(simulation.curves().notes.join()).toMatch(/at 75 years and beyond/);
});

test.each([
  [() => simulation.metrics({}, { group: "frist" }), /first/],
  [() => simulation.metrics({}, { policy: "1%" }), /usual/],
  [() => simulation.metrics({ hours: "48" }), /168/],
  [() => simulation.sensitivity("loss2500"), /1,200 years are too few/],
  [() => simulation.metrics({ quietYears: "5" }), /not a level of this simulation/],
  [() => simulation.fix({ aftershocks: "on" }).metrics({ aftershocks: "off" }), /fixed at another branch/],
  [() => simulateHere(busyModel, { sampling: "importants" }), /importance/],
  [() => simulation.year(1200), /below 1200/],
  [
    () => simulateHere(busyModel, { policies: { x: { deductible: 10 } } }),
    /"x": the deductible of asset "a", as a share/,
  ],
  [() => simulateHere(busyModel, { groups: { none: () => false } }), /No asset is in the group "none"/],
  [() => simulateHere(busyModel, { year: 100 }), /years/],
])("a bad request is refused, with what would do: %#", (request, message) =>
  expect(request).toThrow(message),
);
