import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";

export interface MeanAndSd {
  readonly mean: number;
  readonly sd: number;
}

const EVERY_ORDER = "One order of the models";

/** The mean and deviation of a mixture under each order of its models, beside named `references`. */
export function modelOrders(
  orders: readonly MeanAndSd[],
  references: Readonly<Record<string, MeanAndSd>>,
  options: ChartOptions & { readonly label?: string } = {},
): Chart {
  checkFigureOptions("modelOrders", options, ["label"]);
  const row = (name: string, { mean, sd }: MeanAndSd): object => ({
    name,
    mean: rounded(mean, 5),
    sd: rounded(sd, 5),
  });
  const names = [EVERY_ORDER, ...Object.keys(references)];
  const label = options.label ?? "the result";
  const scale = { zero: false, padding: 12 };
  return chart(
    options.title ?? `The mixture under ${orders.length} orders of the models`,
    {
      width: options.width ?? PANEL.width,
      height: options.height ?? PANEL.height,
      data: {
        values: [
          ...orders.map((order) => row(EVERY_ORDER, order)),
          ...Object.entries(references).map(([name, spread]) => row(name, spread)),
        ],
      },
      mark: { type: "point", filled: true, opacity: 0.85 },
      encoding: {
        x: {
          field: "sd",
          type: "quantitative",
          title: `Standard deviation of ${label}`,
          scale,
          axis: { tickCount: 8 },
        },
        y: { field: "mean", type: "quantitative", title: `Mean of ${label}`, scale },
        color: {
          field: "name",
          scale: {
            domain: names,
            range: [COLORS.grey, COLORS.vermilion, COLORS.blue, COLORS.green, COLORS.purple],
          },
          legend: { title: null },
        },
        shape: { field: "name", scale: { domain: names }, legend: { title: null } },
        size: { condition: { test: { field: "name", equal: EVERY_ORDER }, value: 35 }, value: 120 },
      },
    },
    options,
  );
}
