import { InputError, listNames, unknownName } from "../../core/errors.js";
import { isSameData } from "../../core/same-data.js";
import { LEADING_RESULTS } from "../../forecast/losses/evaluate-group.js";
import { evaluateLeaves } from "../../forecast/losses/evaluate-leaves.js";
import { shakingKey, withShakings } from "../../forecast/losses/prepare.js";
import type { ForecastChoices } from "../../forecast/types.js";
import { resolveGmm, type Gmm } from "../../ground-motion/gmm.js";
import type { OfLeaf } from "../../hazard/model.js";
import { atLeaf, Distinct, leafPart } from "../../hazard/of-leaf.js";
import type { ThreadOptions } from "../../platform/pool.js";
import { checkShakings, type ShakingCase } from "../../risk/portfolio-columns.js";
import type { LossCase } from "../../risk/sampled/sampled-losses.js";
import { canShareSample } from "../../risk/sampled/shared-sample.js";
import { withProgress, type RunOptions } from "../../run/work.js";
import type { LeafTableOutput } from "../../tree/leaf-table.js";
import { enumerateLeaves } from "../../tree/leaves.js";
import { levelIndex } from "../../tree/logic-tree.js";
import { casesOfRows } from "../../tree/sum/cases.js";
import { unreadNote } from "../../tree/sum/evaluate-sum.js";
import type { Choices, LogicTree } from "../../tree/types.js";
import { FORECAST_LEVELS } from "../ucerf3/index.js";
import { settingOf, type CaliforniaOptions, type Setting } from "./setting.js";
import { BRANCHES, LOSS_RATES, outputLabel, SIDES, TREE, type CaliforniaOutput } from "./tree.js";

/** Which leaves of the California study to evaluate, and what the levels that you add to it change. */
export interface CaliforniaRunOptions<C extends Choices = Choices> extends RunOptions, ThreadOptions {
  /** The study's tree, perhaps with fewer branches, other weights or more levels. The default is the whole. */
  readonly tree?: LogicTree<C>;
  /** As the study's options of these names, or functions of the leaf that give them. */
  readonly portfolio?: OfLeaf<NoInfer<C>, CaliforniaOptions["portfolio"]>;
  readonly vulnerability?: OfLeaf<NoInfer<C>, CaliforniaOptions["vulnerability"]>;
  /** The default is the model that the leaf's branch of `gmm` names, which may be any of `groundMotionModels()`. */
  readonly gmm?: OfLeaf<NoInfer<C>, Gmm>;
}

/** Years. */
const CURVE_PERIODS = [10, 15, 25, 40, 60, 100, 160, 250, 400, 600, 1000, 1600, 2500, 5000, 10000];
const RATES = [...new Set([...Object.values(LOSS_RATES), ...CURVE_PERIODS.map((years) => 1 / years)])];

export type MisfitName = Exclude<(typeof LEADING_RESULTS)[number], "eal">;

/** Columns, with a row for each leaf. */
export interface Evaluation {
  readonly outputs: Readonly<Record<CaliforniaOutput, LeafTableOutput>>;
  readonly curves: Readonly<Record<string, LeafTableOutput>>;
  readonly misfits: Readonly<Record<MisfitName, LeafTableOutput>>;
  readonly notes: readonly string[];
  /** That of the study's own tree, if a wider one had all its leaves. */
  readonly ofStudy?: Evaluation;
}

function named([slipMedian, slip90, magnitudeMedian, eal, ...losses]: readonly Float64Array[]): Omit<
  Evaluation,
  "notes"
> {
  const money = (name: string, values: Float64Array): LeafTableOutput => ({
    values,
    label: outputLabel(name),
    unit: "USD",
  });
  const atFiveRates = Object.entries(LOSS_RATES).map(([name, rate]) => [
    name,
    money(name, losses[RATES.indexOf(rate)]),
  ]);
  const onCurve = CURVE_PERIODS.map((x) => [
    `loss${x}`,
    {
      ...money(`loss${x}`, losses[RATES.indexOf(1 / x)]),
      point: { curve: "Loss", axis: "Return period (years)", x },
    },
  ]);
  return {
    outputs: { eal: money("eal", eal), ...Object.fromEntries(atFiveRates) },
    curves: Object.fromEntries(onCurve),
    misfits: {
      slipMedian: { values: slipMedian, label: "Median misfit of slip rates" },
      slip90: { values: slip90, label: "90th percentile of the misfit of slip rates" },
      magnitudeMedian: { values: magnitudeMedian, label: "Median misfit of rates by magnitude" },
    },
  };
}

/** A tree must have the study's levels, and only `gmm` may have branches of its own. */
function checkLevels(tree: LogicTree, choices: readonly Int32Array[]): void {
  const missing = Object.entries<string[]>(BRANCHES).flatMap(([name, known]) => {
    const level = tree.levels.findIndex((each) => each.name === name);
    const foreign = tree.levels[level]?.branches.find((branch) => !known.includes(branch.name));
    if (foreign && name !== "gmm") throw unknownName(`"${name}" branch`, foreign.name, known);
    return level < 0 || choices[level].some((branch) => branch < 0) ? [name] : [];
  });
  if (missing.length > 0)
    throw new InputError(
      `Some leaves of the tree have no branch for ${listNames(missing)}. Give every leaf all the study's levels.`,
    );
}

/** The row of each of the study's own leaves, in order, among those that are `isOwn`; or nothing if one is missing. */
function studyRows(
  tree: LogicTree,
  choices: readonly Int32Array[],
  isOwn: (row: number) => boolean,
): Int32Array | undefined {
  if (choices[0].length < TREE.leaves) return undefined;
  const places = new Float64Array(choices[0].length);
  for (const [name, known] of Object.entries<string[]>(BRANCHES)) {
    const level = levelIndex(tree, name);
    const own = tree.levels[level].branches.map(({ name }) =>
      known.includes(name) ? known.indexOf(name) : NaN,
    );
    choices[level].forEach((branch, row) => (places[row] = places[row] * known.length + own[branch]));
  }
  const rows = new Int32Array(TREE.leaves).fill(-1);
  places.forEach((place, row) => {
    if (place >= 0 && isOwn(row)) rows[place] = row;
  });
  return rows.includes(-1) ? undefined : rows;
}

/** The most vulnerabilities whose losses are held at once. */
const BATCH_SIZE = 6;

/** The settings, in batches that use the samples of one host: the study's own where those serve them. */
function batchesOf(study: Setting, settings: readonly Setting[]): { host: Setting; guests: Setting[] }[] {
  const shared = settings.filter((each) => each === study || canShareSample(study.columns, each.columns));
  return [
    ...Array.from({ length: Math.ceil(shared.length / BATCH_SIZE) }, (_, i) => ({
      host: study,
      guests: shared.slice(i * BATCH_SIZE, (i + 1) * BATCH_SIZE),
    })),
    ...settings.filter((each) => !shared.includes(each)).map((host) => ({ host, guests: [host] })),
  ];
}

/** Every leaf of the tree. */
export async function evaluateTree(setting: Setting, options: CaliforniaRunOptions): Promise<Evaluation> {
  const { tree = TREE, gmm = (leaf: Choices): Gmm => leaf.gmm as string } = options;
  const { choices, weights } = enumerateLeaves(tree);
  checkLevels(tree, choices);
  const shaking = leafPart(tree, "The ground-motion model", ({ leaf }): ShakingCase => {
    const own = atLeaf(gmm, leaf) as Gmm;
    resolveGmm(own);
    return {
      gmm: own,
      idriss: setting.idriss,
      map: leaf.vs30 as string,
      side: SIDES[leaf.epistemic as keyof typeof SIDES],
    };
  });
  const exposure = leafPart(tree, "The portfolio or its vulnerability", ({ leaf }): CaliforniaOptions => {
    const given = (["portfolio", "vulnerability"] as const).map((name) => [
      name,
      atLeaf(options[name], leaf),
    ]);
    return Object.fromEntries(given.filter(([, value]) => value !== undefined));
  });
  const forecast = leafPart(tree, "The forecast", ({ leaf }) => {
    const chosen = Object.keys(FORECAST_LEVELS).map((name) => [name, leaf[name]]);
    return Object.fromEntries(chosen) as ForecastChoices;
  });
  const [forecastOf, shakingOf, exposureOf] = [forecast, shaking, exposure].map(({ cases }) =>
    casesOfRows(cases, choices),
  );
  const distinct = new Distinct<CaliforniaOptions>();
  const placeOf = exposure.results.map((own) => distinct.indexOf(JSON.stringify(own), () => own));
  const settings = await Promise.all(
    distinct.items.map(async (own) => {
      const other =
        Object.keys(own).length > 0 ? await settingOf({ ...setting.options, ...own }, setting) : setting;
      return isSameData(other.columns, setting.columns) ? setting : other;
    }),
  );
  for (const { columns } of settings) checkShakings(columns, shaking.results);

  const columns = [...LEADING_RESULTS, ...RATES].map(() => new Float64Array(weights.length));
  await withProgress("Evaluating leaves", weights.length, options, async (work) => {
    for (const { host, guests } of batchesOf(setting, settings)) {
      const preparation = await host.preparation({ threads: options.threads, signal: work.signal });
      const others = guests.filter((guest) => guest !== host);
      const all = new Distinct<LossCase>();
      const placesOf = (cases: readonly LossCase[]): number[] =>
        cases.map((each) => all.indexOf(shakingKey(each), () => each));
      placesOf(preparation.prepared.shakings);
      const places = placeOf.map((place) => {
        const variant = others.indexOf(settings[place]) + 1;
        return guests.includes(settings[place])
          ? placesOf(shaking.results.map((each) => ({ ...each, variant })))
          : undefined;
      });
      const prepared =
        all.items.length > preparation.prepared.shakings.length
          ? withShakings(
              preparation,
              all.items,
              others.map((other) => other.columns),
            )
          : preparation.prepared;
      const rows = new Uint32Array(weights.length)
        .map((_, row) => row)
        .filter((row) => places[exposureOf[row]]);
      const leaves = {
        forecasts: forecast.results,
        forecastOf: rows.map((row) => forecastOf[row]),
        shakingOf: rows.map((row) => places[exposureOf[row]]?.[shakingOf[row]] as number),
      };
      const found = await evaluateLeaves(prepared, leaves, RATES, options, work);
      columns.forEach((column, k) => {
        for (let i = 0; i < rows.length; i++) column[rows[i]] = found[k][i];
      });
    }
  });
  const own = [...tree.levels.keys()].filter((level) => Object.hasOwn(BRANCHES, tree.levels[level].name));
  const isOwn = (row: number): boolean => settings[placeOf[exposureOf[row]]] === setting;
  const rows = tree === TREE || options.gmm ? undefined : studyRows(tree, choices, isOwn);
  const picked = (column: Float64Array): Float64Array =>
    new Float64Array(rows ?? []).map((row) => column[row]);
  return {
    ...named(columns),
    notes: unreadNote(tree, [{ levels: own }, shaking, exposure]),
    ofStudy: rows && { ...named(columns.map(picked)), notes: [] },
  };
}
