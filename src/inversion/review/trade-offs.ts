import { formatNumber, formatPercent } from "../../core/text.js";
import type { MinimumSolution } from "../minimum/minimize.js";
import { fitOf } from "../solution.js";
import { reweighted } from "../system.js";
import {
  constraintLabel,
  effectCase,
  withCheckReport,
  type EffectCase,
  type InversionCheck,
  type Reviewer,
} from "./check.js";

/** The true minimum with one constraint's weights multiplied by `factor`. */
export interface ConstraintTradeOff {
  readonly constraint: string;
  readonly factor: number;
  /** Of each constraint that is traded, under the usual weights. */
  readonly energies: Readonly<Record<string, number>>;
  /** How far from proved that minimum is. */
  readonly gap: number;
}

export interface TradeOffCheck extends InversionCheck<"tradeOffs"> {
  readonly points: readonly ConstraintTradeOff[];
}

const FACTORS = [0.25, 0.5, 1, 2, 4];
/** Rules rather than data. */
const RULES = ["parkfield", "tooSmall", "smoothness"];

/** A minimum's misfits are unique, so the curves hold none of a solver's noise. */
export async function checkTradeOffs(
  { system, effects, minimize }: Reviewer,
  usual: MinimumSolution,
): Promise<TradeOffCheck> {
  const traded = system.constraints.filter(({ name }) => !RULES.includes(name));
  const names = traded.map(({ name }) => name);
  const baseline = [effects(usual.rates)];
  const points: ConstraintTradeOff[] = [];
  const cases: EffectCase[] = [];
  for (const { name, first, end } of traded) {
    for (const factor of FACTORS) {
      const { rates, gap } =
        factor === 1
          ? usual
          : await minimize(reweighted(system, (row) => (row >= first && row < end ? factor : 1)));
      const { energies } = fitOf(system, rates);
      points.push({
        constraint: name,
        factor,
        energies: Object.fromEntries(names.map((key) => [key, energies[key]])),
        gap,
      });
      if (factor === 0.25 || factor === 4)
        cases.push(effectCase(`${name} × ${factor}`, [effects(rates)], baseline));
    }
  }
  const [costliest] = points
    .filter(({ factor }) => factor === 4)
    .flatMap(({ constraint, energies }) =>
      names
        .filter((name) => name !== constraint)
        .map((name) => ({ constraint, name, from: usual.energies[name], to: energies[name] })),
    )
    .sort((a, b) => b.to - b.from - (a.to - a.from));
  const finding = costliest
    ? `The sharpest: four times the weight on the ${constraintLabel(costliest.constraint)} takes the energy of the ${constraintLabel(costliest.name)} ` +
      `from ${formatNumber(costliest.from, 3)} to ${formatNumber(costliest.to, 3)}.`
    : `There is nothing to trade against the ${constraintLabel(names[0])}.`;
  return withCheckReport<TradeOffCheck>(
    {
      check: "tradeOffs",
      title: "Trade-offs",
      finding,
      baseline: "the minimum with the usual weights",
      effects: cases,
      points,
    },
    {
      columns: ["Weights", ...names.map(constraintLabel)],
      rows: [
        ["usual", ...names.map((name) => usual.energies[name])],
        ...points
          .filter(({ factor }) => factor === 0.25 || factor === 4)
          .map(({ constraint, factor, energies }) => [
            `${constraintLabel(constraint)} × ${factor}`,
            ...names.map((name) => energies[name]),
          ]),
      ],
      notes: [
        "Energies are under the usual weights. Each minimum is proved to within " +
          `${formatPercent(Math.max(...points.map(({ gap }) => gap)), 2)}.`,
      ],
    },
  );
}
