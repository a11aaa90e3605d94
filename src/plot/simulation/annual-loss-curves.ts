import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { describeView, type LossView } from "../../simulation/results/annual-losses.js";
import type { Simulation } from "../../simulation/results/simulation.js";
import type { SimulationChoices } from "../../simulation/tree.js";
import { valueAxis } from "../analysis/scales.js";
import { chart, checkFigureOptions, rounded, titled, type Chart, type ChartOptions } from "../chart.js";
import { logAxis } from "../style/log-axis.js";
import { COLORS } from "../theme.js";

/** A curve stops where a point would rest on fewer years than this. */
const FEWEST_YEARS = 10;
/** It starts where the base's loss is this share of its largest. */
const LEAST_SHARE = 1e-3;

/**
 * The exceedance curves of named leaves within the range of all, and beside them each over the first named one.
 *
 * @example
 * plot.annualLossCurves(simulation, { Conventional: {}, Aftershocks: { aftershocks: "on" } });
 */
export function annualLossCurves(
  simulation: Simulation,
  leaves: Readonly<Record<string, Partial<SimulationChoices>>>,
  options: ChartOptions & LossView & { readonly unit?: string } = {},
): Chart {
  checkFigureOptions("annualLossCurves", options, ["unit", "group", "policy", "basis"]);
  const { title, width = 290, height = 300, unit, group, policy, basis } = options;
  const view = { group, policy, basis };
  const names = Object.keys(leaves);
  if (names.length === 0)
    throw new InputError("Name at least one leaf to draw, such as { Conventional: {} }.");
  const table = simulation.curves(view);
  const metrics = names.map((name) => simulation.metrics(leaves[name], view));
  const all = Object.values(table.outputs)
    .map(({ values, point }) => ({ values, period: point?.x as number }))
    .filter(({ period }) => period * FEWEST_YEARS <= simulation.years)
    .map((point) => {
      const estimates = metrics.map((each) => each.lossAt(point.period));
      return {
        ...point,
        named: estimates.map(({ value }) => value),
        isSure: estimates.every(({ warning }) => !warning),
      };
    });
  const largest = all.at(-1)?.named[0] ?? 0;
  const points = all.filter(({ named }) => named[0] > LEAST_SHARE * largest);
  if (points.length < 2)
    throw new InputError(`"${names[0]}" has too few years with a loss for a curve. Simulate more.`);

  const doubtful = points.filter(({ isSure }) => !isSure).map(({ period }) => formatCount(period));
  const axis = valueAxis("Loss", unit, largest);
  const range = `All ${table.size} leaves`;
  const color = {
    field: "name",
    scale: { domain: [...names, range], range: [...Object.values(COLORS).slice(0, names.length), "#DDDDDD"] },
    legend: { title: null, orient: "top", columns: 2, symbolType: "square", symbolOpacity: 1 },
  } as const;
  const chances = points.map(({ period }) => rounded(1 / period));
  const y = {
    field: "chance",
    type: "quantitative",
    title: "Chance of exceedance in a year",
    scale: { type: "log", nice: false },
    axis: logAxis(chances),
  } as const;
  const panel = (show: (loss: number, base: number) => number, x: object): object => {
    const band = points.map(({ values, named: [base] }, i) => ({
      name: range,
      chance: chances[i],
      x: rounded(show(Math.min(...values), base)),
      x2: rounded(show(Math.max(...values), base)),
    }));
    const lines = points.flatMap(({ named }, i) =>
      names.map((name, j) => ({ name, chance: chances[i], x: rounded(show(named[j], named[0])) })),
    );
    return {
      width,
      height,
      encoding: { x: { field: "x", type: "quantitative", ...x }, y, color },
      layer: [
        {
          data: { values: band },
          mark: { type: "area", orient: "horizontal" },
          encoding: { x2: { field: "x2" } },
        },
        {
          data: { values: lines },
          mark: "line",
          encoding: { order: { field: "chance", type: "quantitative" } },
        },
      ],
    };
  };
  return chart(
    titled(
      title ?? "Annual loss by leaf",
      `${describeView(view)}, from ${formatCount(simulation.years)} simulated years.`,
      doubtful.length > 0 &&
        `Too few years carry the chances of 1 in ${[...new Set([doubtful[0], doubtful.at(-1)])].join(" to 1 in ")}.`,
    ),
    {
      hconcat: [
        panel(axis.show, { title: axis.title }),
        panel((loss, base) => loss / base, {
          title: `Loss over that of “${names[0]}”`,
          scale: { zero: false },
        }),
      ] as never,
    },
    options,
  );
}
