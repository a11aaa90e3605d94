import type { ColumnTable } from "arquero";
import { valueAxis } from "../analysis/scales.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { PANEL } from "../theme.js";
import { logAxis } from "../style/log-axis.js";
import { extentOf } from "../../core/figure/spec-parts.js";

const MAGNITUDE_STEP = 0.2;
/** Of log₁₀ loss. */
const LOSS_STEP = 0.25;
const DECADES = 5;
/** Per year. Rarer cells are left blank. */
const RAREST = 1e-6;

/** The rate of ruptures by magnitude and mean loss, from a table with `magnitude`, `meanLoss` and `rate`. */
export function ruptureLosses(
  { ruptures }: { readonly ruptures: ColumnTable },
  options: ChartOptions = {},
): Chart {
  checkFigureOptions("ruptureLosses", options);
  const { title = "Mean loss by rupture", width = PANEL.width, height = PANEL.height } = options;
  const rows = ruptures.objects() as { magnitude: number; meanLoss: number; rate: number }[];
  const largest = rows.reduce((most, { meanLoss }) => Math.max(most, meanLoss), Number.MIN_VALUE);
  const axis = valueAxis("Mean loss", "USD", largest);
  const cells = new Map<string, { column: number; row: number; rate: number }>();
  for (const { magnitude, meanLoss, rate } of rows) {
    if (meanLoss < largest / 10 ** DECADES) continue;
    const [column, row] = [magnitude / MAGNITUDE_STEP, Math.log10(meanLoss) / LOSS_STEP].map(Math.floor);
    const key = `${column} ${row}`;
    cells.set(key, { column, row, rate: rate + (cells.get(key)?.rate ?? 0) });
  }
  const values = [...cells.values()]
    .filter(({ rate }) => rate >= RAREST)
    .map(({ column, row, rate }) => ({
      x: rounded(column * MAGNITUDE_STEP),
      x2: rounded((column + 1) * MAGNITUDE_STEP),
      y: rounded(axis.show(10 ** (row * LOSS_STEP)), 3),
      y2: rounded(axis.show(10 ** ((row + 1) * LOSS_STEP)), 3),
      rate: rounded(rate, 2),
    }));

  const [least, most] = extentOf([...values.map(({ rate }) => rate), ...(values.length > 0 ? [] : [RAREST])]);
  const ticks = logAxis([least, most], 1);
  return chart(
    { text: title, subtitle: "Each cell sums the rates of the ruptures in it." },
    {
      width,
      height,
      data: { values },
      mark: { type: "rect", aria: false },
      encoding: {
        x: { field: "x", type: "quantitative", title: "Magnitude", scale: { zero: false, nice: false } },
        x2: { field: "x2" },
        y: {
          field: "y",
          type: "quantitative",
          title: axis.title,
          scale: { type: "log", nice: false },
          axis: logAxis([largest, largest / 10 ** DECADES].map(axis.show)),
        },
        y2: { field: "y2" },
        color: {
          field: "rate",
          type: "quantitative",
          title: "Rate (per year)",
          scale: { type: "log", reverse: true },
          legend: { ...ticks, values: ticks.values.filter((rate) => rate >= least && rate <= most) },
        },
      },
    },
    options,
  );
}
