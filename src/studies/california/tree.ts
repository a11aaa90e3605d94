import { formatCount } from "../../core/text.js";
import type { SoftGroundRule } from "../../ground-motion/nga-west2.js";
import type { ShakingCase } from "../../risk/portfolio-columns.js";
import { logicTree } from "../../tree/logic-tree.js";
import type { Leaf } from "../../tree/types.js";
import { FORECAST_LEVELS } from "../ucerf3/index.js";
import { LABELS } from "./labels.js";

/** Porter, Milner and Field, Table 1. */
export const TREE = logicTree(
  {
    ...FORECAST_LEVELS,
    vs30: { geology: 0.5, slope: 0.5 },
    gmm: { ASK14: 0.22, BSSA14: 0.22, CB14: 0.22, CY14: 0.22, Idriss14: 0.12 },
    epistemic: { low: 0.185, mid: 0.63, high: 0.185 },
  },
  { labels: LABELS },
);

/** One branch at each of the eleven levels. */
export type CaliforniaChoices = Leaf<typeof TREE>;
export type LevelName = keyof CaliforniaChoices;
export type BranchOf<L extends LevelName> = CaliforniaChoices[L];

export const BRANCHES = Object.fromEntries(
  TREE.levels.map(({ name, branches }) => [name, branches.map((branch) => branch.name)]),
) as { readonly [L in LevelName]: BranchOf<L>[] };

export const SIDES = { low: -1, mid: 0, high: 1 } as const;

/** The 30 ways in which the tree shakes a rupture. */
export const shakingsOf = (idriss: SoftGroundRule): ShakingCase[] =>
  BRANCHES.vs30.flatMap((map) =>
    BRANCHES.gmm.flatMap((gmm) => Object.values(SIDES).map((side) => ({ gmm, idriss, map, side }))),
  );

/** A leaf's place among them. */
export const shakingIndex = ({ gmm, vs30, epistemic }: CaliforniaChoices): number =>
  (BRANCHES.vs30.indexOf(vs30) * BRANCHES.gmm.length + BRANCHES.gmm.indexOf(gmm)) * 3 + SIDES[epistemic] + 1;

/** The paper's five yearly rates. Its "1 in 550" is 0.0018. */
export const LOSS_RATES = {
  loss100: 0.01,
  loss250: 0.004,
  loss400: 0.0025,
  loss550: 0.0018,
  loss2500: 0.0004,
} as const;

export type CaliforniaOutput = "eal" | keyof typeof LOSS_RATES;

/** What a figure calls "eal" or "loss2500". */
export const outputLabel = (name: string): string =>
  name === "eal" ? "Expected annual loss" : `${formatCount(Number(name.replace("loss", "")))}-year loss`;
