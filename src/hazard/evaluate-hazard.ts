import { checkOptions } from "../core/checks.js";
import { summedTable, type SummedTable } from "../tree/sum/summed-table.js";
import type { Choices, LogicTree } from "../tree/types.js";
import { hazardCalculation, type HazardCalculation } from "./calculation.js";
import type { HazardModel } from "./model.js";
import { hazardOutputs, hazardTargets, offCurveNotes } from "./outputs.js";
import { ENGINE_OPTIONS, runTiles, type EngineOptions } from "./run-tiles.js";

export interface EvaluateHazardOptions extends EngineOptions {
  /** False keeps the analyses from listing the leaves, so that they treat a small tree as they would a large one. */
  readonly listable?: boolean;
}

/** The table of a calculation whose tiles have all been added. */
export function hazardTable<C extends Choices>(
  tree: LogicTree<C>,
  model: HazardModel,
  calculation: HazardCalculation,
  listable?: boolean,
): SummedTable<C> {
  const { sites, measures, work } = calculation;
  const { groupings, investigationTime } = work.job.plan;
  const { terms, notes } = calculation.finish();
  const outputs = hazardOutputs(sites, measures, hazardTargets(model), investigationTime);
  return summedTable({
    tree,
    terms,
    outputs,
    groupings,
    listable,
    notes: [...offCurveNotes({ tree, terms }, outputs), ...notes],
  });
}

/**
 * The hazard curves, and the motions at return periods, of every leaf of a tree of any size. Any part of the model
 * may be a function of the leaf. The outputs are named "poe:PGA=0.1", "rate:PGA=0.1", "PGA:rp=475" and "PGA:poe=0.1",
 * and with several sites end in "@lon,lat" or "@id".
 *
 * @example
 * const leaves = await evaluateHazard(tree, {
 *   sources: [({ mmax }) => areaSource({ polygon, mfd: gutenbergRichter({ a: 3.1, b: 0.9, min: 5, max: +mmax }) })],
 *   gmm: ({ gmm }) => gmm,
 *   sites: [{ lon: -122.27, lat: 37.87, vs30: 500 }],
 *   measures: ["PGA", "SA(1)"],
 *   returnPeriods: [475, 2475],
 * });
 */
export async function evaluateHazard<C extends Choices>(
  tree: LogicTree<C>,
  model: HazardModel<NoInfer<C>>,
  options: EvaluateHazardOptions = {},
): Promise<SummedTable<C>> {
  checkOptions("evaluateHazard", options, [...ENGINE_OPTIONS, "listable"]);
  const calculation = hazardCalculation(tree, model as HazardModel, "evaluateHazard", {
    plain: options.plain,
  });
  await runTiles(calculation.work, options);
  return hazardTable(tree, model as HazardModel, calculation, options.listable);
}
