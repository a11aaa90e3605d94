// On the built library, as the test runner's own modules make inner loops several times slower.
import { expect } from "vitest";
import {
  asModel,
  california,
  evaluate,
  hazusWoodFrame,
  listLeaves,
  representativeLeaves,
  sampleLeaves,
  screen,
  sensitivity,
  subtree,
  trim,
  trimAndConfirm,
  withLevels,
} from "../../../dist/src/index.js";
import { needs, testWith } from "../../support/needs.js";
import { largestError, randomLeaves } from "./support.js";

const MINUTE = 60_000;
let loading;
/** The study takes its own leaves from a wider tree, whose models are in another order. */
const bundled = () =>
  (loading ??= california().then(async (study) => {
    const gmm = { Idriss14: 0.2, CY14: 0.2, CB14: 0.2, BSSA14: 0.2, ASK14: 0.2 };
    await study.evaluateAll({
      tree: withLevels(study.tree, { gmm, dispersion: { 0.64: 0.5, 0.4: 0.5 } }),
      vulnerability: ({ dispersion }) => hazusWoodFrame({ dispersion: Number(dispersion) }),
    });
    return study;
  }));

testWith(needs.ci())(
  "on every branch of the bundled model, the median slip-rate misfit is under 15%",
  async () => {
    const misfits = await (await bundled()).misfits();
    expect(misfits.size).toBe(1440);
    expect(Math.max(...misfits.outputs.slipMedian.values)).toBeLessThan(0.15);
  },
  10 * MINUTE,
);

testWith(needs.ci())(
  "every level changes the loss, and losses rise with the return period",
  async () => {
    // It would be refused at once if there were any work left.
    const leaves = await (await bundled()).evaluateAll({ signal: AbortSignal.abort() });
    expect([leaves.kind, leaves.size]).toEqual(["enumerated", 172_800]);
    for (const { total } of Object.values(sensitivity(leaves, "loss250").levels))
      expect(total).toBeGreaterThan(1e-6);
    const [, ...losses] = Object.values(leaves.outputs).map(({ values }) => values);
    expect(losses.slice(1).every((column, i) => column.every((loss, row) => loss > losses[i][row]))).toBe(
      true,
    );
  },
  10 * MINUTE,
);

testWith(needs.ci())(
  "on five random leaves, all six outputs are within 1% of the plain path's",
  async () => {
    const study = await bundled();
    const { outputs } = await study.evaluateAll();
    const rows = new Map(listLeaves(study.tree).map(({ leaf }, row) => [Object.values(leaf).join(), row]));
    // A plain leaf takes half a minute, so all 20 are left to `npm run bench -- california-leaves`.
    for (const leaf of randomLeaves(5, 2019)) {
      const row = rows.get(Object.values(leaf).join());
      const tuned = Object.fromEntries(
        Object.entries(outputs).map(([name, { values }]) => [name, values[row]]),
      );
      expect(
        largestError(tuned, (await study.leaf(leaf, { exact: true })).outputs),
        JSON.stringify(leaf),
      ).toBeLessThan(0.01);
    }
  },
  20 * MINUTE,
);

testWith(needs.ci())(
  "1,000 leaves give every first-order index within 0.02, and a small subtree that passes",
  async () => {
    const study = await bundled();
    const leaves = await study.evaluateAll();
    const model = asModel(leaves);
    const sample = await evaluate(sampleLeaves(study.tree, { size: 700 }), model);
    for (const output of Object.keys(leaves.outputs)) {
      const screening = screen(sample, output);
      const [predicted, exact] = [screening.table, leaves].map((each) => sensitivity(each, output).levels);
      for (const level of Object.keys(exact))
        expect(Math.abs(predicted[level].first - exact[level].first)).toBeLessThan(0.02);
      const small = subtree(leaves, (await trimAndConfirm(screening, model, { runs: 300 })).fixed);
      expect(small.outputs[output].passes, output).toBe(true);
      expect(small.leaves, output).toBeLessThanOrEqual(4 * trim(leaves, output).leaves);
    }
  },
  10 * MINUTE,
);

testWith(needs.ci())(
  "fifty representative leaves keep all six outputs within a distance of 0.05",
  async () => {
    const { leaves, outputs } = representativeLeaves(await (await bundled()).evaluateAll());
    expect(leaves).toBeLessThanOrEqual(50);
    expect(Object.values(outputs).map(({ distance }) => distance < 0.05)).toEqual(Array(6).fill(true));
  },
  10 * MINUTE,
);
