// The parts from which the inversion's figures are built.
import { rounded } from "../chart.js";
import { logAxis } from "../style/log-axis.js";
import { COLORS } from "../theme.js";

/** A panel's Vega-Lite specification, without its size. */
export interface Panel {
  readonly subtitle: string;
  readonly body: object;
}

export const LEGEND = { title: null, orient: "top", columns: 2, columnPadding: 0 } as const;

export function quantity(field: string, title: string, more: object = {}): object {
  return { field, type: "quantitative", title, ...more };
}

export function logQuantity(field: string, title: string, domain: readonly [number, number]): object {
  const axis = {
    ...logAxis(domain),
    ...(domain[0] >= 1 &&
      domain[1] >= 1e5 && { format: "~s", labelExpr: undefined, labelFontSize: undefined }),
  };
  return quantity(field, title, { scale: { type: "log", domain, nice: false }, axis });
}

/** From the least positive value to the most, with a margin. */
export function logExtent(values: Iterable<number>): [number, number] {
  let [least, most] = [Infinity, 0];
  for (const value of values) if (value > 0) [least, most] = [Math.min(least, value), Math.max(most, value)];
  return most > 0 ? [rounded(least / 1.1), rounded(most * 1.1)] : [0.1, 1];
}

export const byName = (names: readonly string[]): object => ({
  field: "name",
  scale: { domain: names, range: Object.values(COLORS) },
  legend: { ...LEGEND, symbolOpacity: 1 },
});

/** A dashed level line, with its name at the end that the data leave free. */
export function levelLine(y: number, text: string, end: "left" | "right" = "left"): object[] {
  const place = { data: { values: [{}] }, encoding: { y: { datum: rounded(y), type: "quantitative" } } };
  return [
    { ...place, mark: { type: "rule", strokeDash: [5, 3], color: COLORS.ink } },
    {
      ...place,
      mark: {
        type: "text",
        text,
        x: end === "left" ? 0 : "width",
        dx: end === "left" ? 4 : 0,
        align: end,
        dy: -7,
        color: COLORS.ink,
      },
    },
  ];
}
