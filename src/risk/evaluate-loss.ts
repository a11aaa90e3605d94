import { checkOptions } from "../core/checks.js";
import { listNames } from "../core/errors.js";
import { cite, PORTER_MILNER_FIELD } from "../core/references.js";
import { isPortable } from "../ground-motion/gmm.js";
import type { EvaluateHazardOptions } from "../hazard/evaluate-hazard.js";
import { emptyRanges, gmmNotes, joinRanges } from "../hazard/input-ranges.js";
import { checkEngineLimit, ENGINE_LIMITS } from "../hazard/limits.js";
import { offCurveNotes } from "../hazard/outputs.js";
import { checkModelFields, planShaking } from "../hazard/plan.js";
import { checkMeasures } from "../hazard/requests.js";
import { ENGINE_OPTIONS, FEWEST_FOR_THREADS, runTiles } from "../hazard/run-tiles.js";
import { ownModule } from "../platform/package-file.js";
import { sum } from "../stats/sum.js";
import { checkTree } from "../tree/sum/evaluate-sum.js";
import { summedTable, type SummedTable } from "../tree/sum/summed-table.js";
import type { Choices, LogicTree } from "../tree/types.js";
import { lossReceivers } from "./exposure.js";
import type { LossModel } from "./loss-model.js";
import { lossLevels, lossOutputs } from "./loss-outputs.js";
import { lossTerms } from "./loss-terms.js";
import { curveWidth, lossTileStarts, lossTiling, termSize, type LossJob } from "./loss-tiles.js";
import tileLosses from "./tile-losses.js";
import type { LossAsset } from "./types.js";

export type EvaluateLossOptions = EvaluateHazardOptions;

const LOSS_FIELDS = ["assets", "vulnerability", "returnPeriods", "lossLevels"];
const CURVE_NOTE =
  "The scatter of the loss in one rupture is that of Porter, Milner and Field's regression for a statewide portfolio. " +
  "The loss curve depends on it, and the expected losses do not.";

/**
 * The expected annual loss of a portfolio and of each asset, and the portfolio's loss curve, at every leaf of a tree
 * of any size. Any part of the model may be a function of the leaf. The outputs are named "eal", "eal:asset=a1",
 * "loss:rp=250" and "rate:loss=1000000".
 *
 * @example
 * const leaves = await evaluateLoss(tree, {
 *   sources: [({ mmax }) => areaSource({ polygon, mfd: gutenbergRichter({ a: 3.1, b: 0.9, min: 5, max: +mmax }) })],
 *   gmm: ({ gmm }) => gmm,
 *   assets: await readPortfolio("houses.csv"),
 *   vulnerability: ({ dispersion }) => hazusWoodFrame({ dispersion: +dispersion }),
 *   returnPeriods: [250, 2500],
 * });
 */
export async function evaluateLoss<C extends Choices>(
  tree: LogicTree<C>,
  model: LossModel<NoInfer<C>>,
  options: EvaluateLossOptions = {},
): Promise<SummedTable<C>> {
  checkOptions("evaluateLoss", options, [...ENGINE_OPTIONS, "listable"]);
  checkTree(tree, "evaluateLoss");
  const given = model as LossModel;
  checkModelFields(given, LOSS_FIELDS);
  const { plain = false, listable } = options;
  const receivers = lossReceivers(tree, given);
  const { exposure, assets } = receivers;
  checkEngineLimit(
    "The model has",
    assets.length,
    "assets",
    ENGINE_LIMITS.outputs,
    "Join the assets of one class at one place.",
  );
  const levels = lossLevels(given, receivers.part.results);
  const outputs = lossOutputs(given, levels, assets);
  const plan = planShaking(tree, given, receivers, { plain });
  const measures = [...new Set(exposure.vulnerabilities.map(({ measure }) => measure))];
  checkMeasures(plan.shakings, measures);

  cite(PORTER_MILNER_FIELD);
  const job: LossJob = { plan, exposure, plain, levels: levels.all, ...lossTiling(plan, exposure) };
  const sizes = plan.terms.map((_, term) => termSize(job, term));
  const cure = "Use fewer assets, or let each source read fewer of the tree's levels.";
  checkEngineLimit("The results would hold", sum(sizes), "numbers", ENGINE_LIMITS.numbers, cure);
  const sums = sizes.map((size) => new Float64Array(size));
  const ranges = emptyRanges(plan.shakings.length);
  await runTiles(
    {
      ...{ label: "Computing losses", count: job.tiles.length, job, setUp: tileLosses },
      module: ownModule("risk/tile-losses"),
      suitsThreads:
        job.work * measures.length * (plain ? 10 : 1) >= FEWEST_FOR_THREADS &&
        plan.shakings.every(({ gmm }) => isPortable(gmm)),
      add(index, numbers) {
        const starts = lossTileStarts(job, job.tiles[index]);
        joinRanges(ranges, numbers.subarray(0, starts[0]));
        job.tiles[index].terms.forEach(({ term }, i) => {
          for (let k = 0; k < sizes[term]; k++) sums[term][k] += numbers[starts[i] + k];
        });
      },
    },
    options,
  );

  const terms = lossTerms(job, sums);
  const notes = [
    ...unharmedNote(job, sums, assets),
    ...offCurveNotes({ tree, terms }, outputs),
    CURVE_NOTE,
    ...receivers.notes,
    ...plan.notes,
    ...gmmNotes(plan.shakings, ranges, measures),
  ];
  return summedTable({ tree, terms, outputs, groupings: plan.groupings, listable, notes });
}

/** An asset that nothing harms often has its coordinates swapped. */
function unharmedNote(job: LossJob, sums: readonly Float64Array[], assets: readonly LossAsset[]): string[] {
  const isHarmed = new Uint8Array(assets.length);
  job.plan.terms.forEach(({ count }, term) =>
    job.termAssets[term].forEach((asset, k) => {
      const at = (curveWidth(job) + k) * count;
      if (!isHarmed[asset] && sums[term].subarray(at, at + count).some((loss) => loss > 0))
        isHarmed[asset] = 1;
    }),
  );
  const unharmed = assets.filter(({ value }, i) => value > 0 && !isHarmed[i]).map(({ id }) => id);
  if (unharmed.length === 0) return [];
  return [
    `No rupture within maxDistance damages ${listNames(unharmed)}. If that is a surprise, check that longitude comes before latitude.`,
  ];
}
