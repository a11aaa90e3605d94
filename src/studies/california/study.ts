import { checkOptions } from "../../core/checks.js";
import { withReport, type Report } from "../../core/display.js";
import { listNames } from "../../core/errors.js";
import { cite, PORTER_MILNER_FIELD } from "../../core/references.js";
import { formatCount, formatNumber } from "../../core/text.js";
import { meanDeformation } from "../../forecast/start-rates.js";
import { chainCount } from "../../geo/chains.js";
import type { FaultSection } from "../../geo/fault-sections.js";
import type { ThreadOptions } from "../../platform/pool.js";
import { dependsOnMagnitude } from "../../risk/by-magnitude.js";
import type { Asset, Vulnerabilities } from "../../risk/types.js";
import type { RunOptions } from "../../run/work.js";
import type { TreeModel } from "../../tree/batch-model.js";
import { completeTable, type LeafTable } from "../../tree/leaf-table.js";
import { treeFromLevels } from "../../tree/logic-tree.js";
import type { Choices, LogicTree } from "../../tree/types.js";
import type { Trimming } from "../../trim/results.js";
import {
  evaluateTree,
  type CaliforniaRunOptions,
  type Evaluation,
  type MisfitName,
} from "./evaluate-leaves.js";
import { completeChoices, leafOf, type CaliforniaLeaf } from "./leaf.js";
import { californiaModel } from "./model.js";
import { publishedComparison, type PaperComparison } from "./published.js";
import { once, settingOf, type CaliforniaOptions, type Setting } from "./setting.js";
import { TREE, type CaliforniaChoices, type CaliforniaOutput } from "./tree.js";

/** The leaves of a tree with the study's levels, and perhaps more. */
export type CaliforniaLeaves<C extends Choices> = string extends keyof C ? CaliforniaChoices : C;

/** The choices on which the long-term rupture rates depend. */
export type InversionChoices = Omit<CaliforniaChoices, "probability" | "vs30" | "gmm" | "epistemic">;
const INVERSION_LEVELS = 7;
const KINDS_SHOWN = 4;

export interface CaliforniaStudy {
  readonly tree: LogicTree<CaliforniaChoices>;
  /** The sections of fault model 3.1, with their mean slip rates. */
  readonly faults: readonly FaultSection[];
  readonly portfolio: readonly Asset[];
  /** Of the classes in the portfolio. */
  readonly vulnerability: Vulnerabilities;
  /**
   * One leaf, step by step. A level that is left out takes its heaviest branch. With `exact`, every rupture is
   * evaluated at every asset, which takes seconds on the bundled model and many minutes at full size.
   */
  leaf(choices?: Partial<CaliforniaChoices>, options?: { readonly exact?: boolean }): Promise<CaliforniaLeaf>;
  /** The expected annual loss and the loss at five rates, at every leaf of the study's tree or of yours. */
  evaluateAll<C extends Choices = CaliforniaChoices>(
    options?: CaliforniaRunOptions<C>,
  ): Promise<LeafTable<CaliforniaLeaves<C>, CaliforniaOutput>>;
  /** Every leaf's loss at return periods from 10 to 10,000 years. It shares its work with `evaluateAll`. */
  curves<C extends Choices = CaliforniaChoices>(
    options?: CaliforniaRunOptions<C>,
  ): Promise<LeafTable<CaliforniaLeaves<C>>>;
  /** How well the rupture rates of each of the 1,440 branches fit their slip rates and magnitude distribution. */
  misfits(options?: RunOptions & ThreadOptions): Promise<LeafTable<InversionChoices, MisfitName>>;
  /** `evaluateAll` as a model, for run folders and Slurm: `export default study.model()`. */
  model(): TreeModel<CaliforniaChoices, CaliforniaOutput>;
  /** Our trimmed trees beside those of Porter, Milner and Field's Tables 2 and 3. */
  readonly compareWithPaper: (trimmings: readonly Trimming[]) => PaperComparison;
  /** The same study with some options changed. */
  with(options: CaliforniaOptions): Promise<CaliforniaStudy>;
}

function studyReport({
  inputs,
  options,
  portfolio,
  columns,
  idriss,
  period,
  vulnerability,
}: Setting): Report {
  const counts = Object.values(inputs.sources.faultModels).map(({ chains }) =>
    formatCount(chainCount(chains)),
  );
  const ownVs30 = portfolio.filter(({ vs30 }) => vs30 !== undefined).length;
  const kinds = Object.entries(vulnerability).map(
    ([name, own]) => `"${name}" against ${own.measure}${dependsOnMagnitude(own) ? ", by magnitude" : ""}`,
  );
  return {
    title: `California, ${options.data ? "full size" : "bundled"}: ${counts.join(" and ")} fault ruptures, ${formatCount(portfolio.length)} assets`,
    columns: ["Input", "What it is"],
    rows: [
      ...inputs.provenance,
      [
        "Rupture rates",
        "Approximated: fitted here to each branch's slip rates and magnitudes, not UCERF3's own inversions.",
      ],
      [
        "Portfolio",
        `${options.portfolio ? "Yours" : "Stand-in, spread by population"}: ${formatNumber(columns.value / 1e9)} billion USD.`,
      ],
      [
        "Vulnerability",
        options.vulnerability === undefined
          ? `Stand-in: Hazus's PGA fragility for ${listNames(Object.keys(vulnerability))}.`
          : `As given: ${kinds.slice(0, KINDS_SHOWN).join("; ")}${kinds.length > KINDS_SHOWN ? "; and more" : ""}.`,
      ],
      [
        "Ground motion",
        `Real: five NGA-West2 models. Below 450 m/s, Idriss's is ${idriss === "hold" ? "held at that value" : "extrapolated"}.`,
      ],
      ["Forecast", `${period.window} ${period.window === 1 ? "year" : "years"} from ${period.startYear}.`],
    ],
    notes:
      ownVs30 > 0
        ? [`${formatCount(ownVs30)} assets have their own Vs30, which both branches of that level use.`]
        : [],
  };
}

function studyOf(setting: Setting): CaliforniaStudy {
  // The latest evaluation of each tree is kept, with the parts that it was given.
  const evaluations = new WeakMap<
    LogicTree,
    { parts: unknown[]; run: (options: CaliforniaRunOptions) => Promise<Evaluation> }
  >();
  const evaluate = async (options: CaliforniaRunOptions): Promise<Evaluation> => {
    const { ofStudy, ...found } = await evaluateTree(setting, options);
    if (ofStudy)
      evaluations.set(TREE, { parts: [undefined, undefined, undefined], run: async () => ofStudy });
    return found;
  };
  const evaluation = (options: CaliforniaRunOptions): Promise<Evaluation> => {
    checkOptions("The study", options, [
      "tree",
      "portfolio",
      "vulnerability",
      "gmm",
      "threads",
      "signal",
      "onProgress",
    ]);
    const { tree = TREE, portfolio, vulnerability, gmm } = options;
    const parts = [portfolio, vulnerability, gmm];
    let kept = evaluations.get(tree);
    if (!kept?.parts.every((part, i) => part === parts[i]))
      evaluations.set(tree, (kept = { parts, run: once(evaluate) }));
    return kept.run(options);
  };
  const tableOf = async (part: "outputs" | "curves", options: object): Promise<never> => {
    const found = await evaluation(options);
    return completeTable((options as CaliforniaRunOptions).tree ?? TREE, found[part], found.notes) as never;
  };
  const model = setting.inputs.sources.faultModels["FM3.1"];
  const { slipRates } = meanDeformation(model);
  let latest:
    { readonly key: string; readonly leaf: (unused: undefined) => Promise<CaliforniaLeaf> } | undefined;

  const study: CaliforniaStudy = {
    tree: TREE,
    faults: model.sections.map((section, i) => ({ ...section, slipRate: slipRates[i], coupling: 1 })),
    portfolio: setting.portfolio,
    vulnerability: setting.vulnerability,

    async leaf(given = {}, { exact = false } = {}) {
      const choices = completeChoices(given);
      // The stages of a stepper ask for the same leaf one after another.
      const key = JSON.stringify([choices, exact]);
      if (latest?.key !== key) latest = { key, leaf: once(() => leafOf(setting, choices, exact)) };
      return latest.leaf(undefined);
    },

    evaluateAll: (options = {}) => tableOf("outputs", options),
    curves: (options = {}) => tableOf("curves", options),

    async misfits(options = {}) {
      const branches = treeFromLevels<InversionChoices>(TREE.levels.slice(0, INVERSION_LEVELS));
      const stride = TREE.leaves / branches.leaves;
      const outputs = Object.entries((await evaluation({ ...options, tree: TREE })).misfits).map(
        ([name, output]) => [
          name,
          { ...output, values: output.values.filter((_, row) => row % stride === 0) },
        ],
      );
      return completeTable(branches, Object.fromEntries(outputs) as Evaluation["misfits"]);
    },

    model: () => californiaModel(setting),
    compareWithPaper: publishedComparison,
    with: async (options) => studyOf(await settingOf({ ...setting.options, ...options }, setting)),
  };
  return withReport(study, () => studyReport(setting));
}

/**
 * Porter, Milner and Field's study of the loss to California's houses, over UCERF3's logic tree.
 *
 * @example
 * const study = await california();
 * const leaves = await study.evaluateAll();
 */
export async function california(options: CaliforniaOptions = {}): Promise<CaliforniaStudy> {
  cite(
    PORTER_MILNER_FIELD,
    "Field and others (2013), UCERF3: the time-independent model, USGS Open-File Report 2013-1165",
    "Field and others (2015), Bulletin of the Seismological Society of America 105(2A)",
  );
  return studyOf(await settingOf(options));
}
