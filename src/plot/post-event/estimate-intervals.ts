import type { LossEstimate } from "../../post-event/types.js";
import { chart, checkFigureOptions, rounded, type Chart } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";
import { kindsText, lossAxis, type EstimatePlotOptions } from "./estimate-steps.js";

const BANDS = [
  { level: 90, color: "#D3E8F5" },
  { level: 70, color: "#A3CEE8" },
  { level: 50, color: "#68AED6" },
] as const;

/** The mean and the 50%, 70% and 90% intervals against the number of observations. `marks` draws named losses. */
export function estimateIntervals(
  estimate: LossEstimate,
  options: EstimatePlotOptions & { readonly marks?: Readonly<Record<string, number>> } = {},
): Chart {
  checkFigureOptions("estimateIntervals", options, ["unit", "marks"]);
  const {
    title = "The loss and its intervals",
    width = PANEL.width,
    height = PANEL.height,
    marks = {},
  } = options;
  const largest = estimate.steps.reduce((most, { intervals }) => Math.max(most, intervals[90][1]), 0);
  const axis = lossAxis("Loss", largest, options.unit);
  const scaled = (loss: number): number => rounded(loss / axis.size, 3);
  const values = estimate.steps.map(({ mean, intervals }, step) => ({
    step,
    mean: scaled(mean),
    ...Object.fromEntries(
      BANDS.flatMap(({ level }) =>
        intervals[level].map((loss, end) => [`${end ? "high" : "low"}${level}`, scaled(loss)]),
      ),
    ),
  }));
  const x = {
    field: "step",
    type: "quantitative",
    title: "Number of observations",
    scale: { nice: false },
    axis: { tickMinStep: 1 },
  } as const;
  const y = (field: string) => ({ field, type: "quantitative", title: axis.title }) as const;
  const color = (name: string) =>
    ({
      datum: name,
      scale: {
        domain: ["Mean", ...BANDS.map(({ level }) => `${level}% interval`)],
        range: [COLORS.ink, ...BANDS.map((band) => band.color)],
      },
      legend: { title: null, orient: "top", symbolType: "square" },
    }) as const;
  const marked = { values: Object.entries(marks).map(([name, loss]) => ({ name, loss: scaled(loss) })) };
  const subtitle = kindsText(estimate);
  return chart(
    subtitle ? { text: title, subtitle } : title,
    {
      width,
      height,
      data: { values },
      layer: [
        ...BANDS.map(({ level }) => ({
          mark: "area" as const,
          encoding: {
            x,
            y: y(`low${level}`),
            y2: { field: `high${level}` },
            color: color(`${level}% interval`),
          },
        })),
        { mark: "line", encoding: { x, y: y("mean"), color: color("Mean") } },
        {
          data: marked,
          mark: { type: "rule", color: COLORS.vermilion, strokeDash: [5, 3] },
          encoding: { y: y("loss") },
        },
        {
          data: marked,
          mark: { type: "text", color: COLORS.vermilion, align: "left", dx: 4 },
          encoding: { x: { value: width }, y: y("loss"), text: { field: "name" } },
        },
      ],
    },
    options,
  );
}
