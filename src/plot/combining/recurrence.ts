import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import type { RecurrenceModel } from "../../sources/recurrence/model.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";

export interface RecurrencePlotOptions extends ChartOptions {
  /** The length of the forecast, in years. */
  readonly window: number;
  /** Where the time axis ends. The default is twice the longest mean interval. */
  readonly until?: number;
  /** Times since the last rupture to mark, by name. */
  readonly marks?: Readonly<Record<string, number>>;
}

const POINTS = 100;

/** Each named model's chance of a rupture in the window, against the time since the last. */
export function recurrence(
  models: Readonly<Record<string, RecurrenceModel>>,
  options: RecurrencePlotOptions,
): Chart {
  checkFigureOptions("recurrence", options, ["window", "until", "marks"]);
  const entries = Object.entries(models);
  if (entries.length === 0) throw new InputError("Give at least one recurrence model to draw.");
  const window = checkNumber("window", options?.window, { above: 0 });
  const until = checkNumber("until", options.until ?? 2 * Math.max(...entries.map(([, { mean }]) => mean)), {
    above: 0,
  });
  const curves = entries.flatMap(([name, model]) =>
    Array.from({ length: POINTS + 1 }, (_, i) => {
      const elapsed = rounded((until * i) / POINTS);
      return { name, elapsed, chance: rounded(model.probability({ elapsed, window })) };
    }),
  );
  const marks = { values: Object.entries(options.marks ?? {}).map(([mark, elapsed]) => ({ mark, elapsed })) };
  const x = { field: "elapsed", type: "quantitative", title: "Time since the last rupture (years)" } as const;
  return chart(
    options.title ?? "Recurrence models",
    {
      width: options.width ?? PANEL.width,
      height: options.height ?? PANEL.height,
      layer: [
        {
          data: { values: curves },
          mark: { type: "line", strokeWidth: 2 },
          encoding: {
            x,
            y: {
              field: "chance",
              type: "quantitative",
              title: `Chance of a rupture in ${formatNumber(window)} years`,
            },
            color: { field: "name", sort: null, legend: { title: null } },
          },
        },
        { data: marks, mark: { type: "rule", color: COLORS.ink, strokeDash: [4, 3] }, encoding: { x } },
        {
          data: marks,
          mark: { type: "text", color: COLORS.ink, baseline: "bottom", y: -3 },
          encoding: { x, text: { field: "mark" } },
        },
      ],
    },
    options,
  );
}
