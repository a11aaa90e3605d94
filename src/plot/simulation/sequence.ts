import { formatCount } from "../../core/text.js";
import { DAYS_PER_YEAR } from "../../simulation/events/types.js";
import { costliestOf, type SimulatedYear } from "../../simulation/results/year.js";
import { sum } from "../../stats/sum.js";
import { valueAxis } from "../analysis/scales.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";

const LOSSES = {
  ifUndamaged: "If undamaged",
  groundUp: "Ground-up",
  gross: "Gross",
} as const;
/** A loss is heavy from this share of the year's largest. */
const HEAVY_SHARE = 0.2;
const KINDS = ["Mainshock", "Aftershock"];
const TICKS = [0.1, 1, 10, 100].flatMap((days) => [-days, days]).concat(0);

/** One simulated year: its earthquakes, and below them the loss so far. Time is stretched around its first heavy loss. */
export function sequence(
  year: SimulatedYear,
  options: ChartOptions & { readonly unit?: string } = {},
): Chart {
  checkFigureOptions("sequence", options, ["unit"]);
  const {
    title = `Simulated year ${formatCount(year.year)}`,
    width = PANEL.width,
    height = 170,
    unit,
  } = options;
  const { events } = year;
  const heavy = HEAVY_SHARE * costliestOf(year).ifUndamaged;
  const origin = events[events.findIndex(({ ifUndamaged }) => ifUndamaged >= heavy)].day;
  const [start, end] = [0, DAYS_PER_YEAR].map((day) => rounded(day - origin));
  const keys = (["ifUndamaged", "groundUp", "gross"] as const).filter((key) => events[0][key] !== undefined);
  const axis = valueAxis("Loss so far", unit, sum(events.map(({ groundUp }) => groundUp)));
  const shocks = events.map(({ day, magnitude, generation }) => ({
    day: rounded(day - origin),
    magnitude: rounded(magnitude, 3),
    kind: KINDS[Math.min(generation, 1)],
  }));
  const totals = keys.flatMap((key) => {
    let total = 0;
    const steps = events.map((event, i) => [shocks[i].day, (total += event[key] ?? 0)]);
    return [[start, 0], ...steps, [end, total]].map(([day, loss]) => ({
      name: LOSSES[key],
      day,
      loss: rounded(axis.show(loss)),
    }));
  });
  const x = {
    field: "day",
    type: "quantitative",
    title: "Days from the first heavy loss",
    scale: { type: "symlog", constant: 0.03, domain: [start, end] as number[], nice: false },
    axis: { values: TICKS.toSorted((a, b) => a - b), format: ".1~f" },
  } as const;
  const legend = { title: null, orient: "top" } as const;
  return chart(
    title,
    {
      vconcat: [
        {
          width,
          height,
          data: { values: shocks },
          mark: { type: "point", filled: true, size: 45, opacity: 0.85 },
          encoding: {
            x: { ...x, title: null },
            y: { field: "magnitude", type: "quantitative", title: "Magnitude", scale: { zero: false } },
            color: { field: "kind", scale: { domain: KINDS, range: [COLORS.ink, COLORS.purple] }, legend },
          },
        },
        {
          width,
          height,
          data: { values: totals },
          mark: { type: "line", interpolate: "step-after" },
          encoding: {
            x,
            y: { field: "loss", type: "quantitative", title: axis.title },
            color: { field: "name", scale: { domain: keys.map((key) => LOSSES[key]) }, legend },
          },
        },
      ],
      resolve: { scale: { color: "independent" } },
    },
    options,
  );
}
