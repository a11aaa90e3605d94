import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { OCCURRENCES, type OnOrOff } from "../../simulation/events/types.js";
import type { integrateLosses } from "../../simulation/integrate.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";

export interface QuietYearsOptions extends ChartOptions {
  /** The most years to show. The default is 1,000. */
  readonly until?: number;
  /** The default is "off". */
  readonly interaction?: OnOrOff;
  /** Years to point out, by name. */
  readonly marks?: Readonly<Record<string, number>>;
}

const STEPS = 40;

/** Each occurrence model's average annual loss over Poisson's, against the years of known quiet on undated faults. */
export function quietYears(
  lossOf: ReturnType<typeof integrateLosses>,
  options: QuietYearsOptions = {},
): Chart {
  checkFigureOptions("quietYears", options, ["until", "interaction", "marks"]);
  const { until = 1000, interaction, marks = {}, width = PANEL.width, height = PANEL.height } = options;
  checkNumber("until", until, { above: 0 });
  const base = lossOf().total;
  if (base === 0) throw new InputError("No source causes any loss, so there is no ratio to draw.");
  const values = OCCURRENCES.flatMap((occurrence) =>
    Array.from({ length: STEPS + 1 }, (_, i) => {
      const years = rounded((until * i) / STEPS);
      return {
        occurrence,
        years,
        ratio: rounded(lossOf({ occurrence, interaction, quietYears: years }).total / base),
      };
    }),
  );
  const marked = { values: Object.entries(marks).map(([name, years]) => ({ name, years })) };
  return chart(
    {
      text: options.title ?? "The effect of known quiet on undated faults",
      subtitle: `Mainshocks, by integration, with interaction ${interaction ?? "off"}.`,
    },
    {
      width,
      height,
      encoding: {
        x: {
          field: "years",
          type: "quantitative",
          title: "Known quiet on undated faults (years)",
          scale: { nice: false },
        },
      },
      layer: [
        { data: marked, mark: { type: "rule", color: COLORS.grey, strokeDash: [4, 3] } },
        {
          data: marked,
          mark: { type: "text", align: "left", baseline: "top", dx: 4, y: 4, color: COLORS.ink },
          encoding: { text: { field: "name" } },
        },
        {
          data: { values },
          mark: "line",
          encoding: {
            y: {
              field: "ratio",
              type: "quantitative",
              title: "Average loss over Poisson's",
              scale: { zero: false },
            },
            color: {
              field: "occurrence",
              scale: { domain: [...OCCURRENCES] },
              legend: { title: null, orient: "top" },
            },
          },
        },
      ],
    },
    options,
  );
}
