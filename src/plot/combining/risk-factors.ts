import { checkNumber } from "../../core/checks.js";
import { formatPercent } from "../../core/text.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS } from "../theme.js";

const OUTCOMES = ["Earthquake", "None"];

/**
 * Three worlds in which two models are both exactly right, with chances `a` and `b` where their own risk factor
 * holds, and yet the chance where both hold is 0, that of independent causes, or 1: Page and Carlson's Figure 2.
 */
export function riskFactors(
  { a, b }: { readonly a: number; readonly b: number },
  options: ChartOptions = {},
): Chart {
  checkFigureOptions("riskFactors", options);
  checkNumber("a", a, { above: 0, below: 1 });
  checkNumber("b", b, { above: 0, below: 1 });
  // The share of each factor's regions that have the other too. Any more could not be all quiet, or all struck.
  const overlap = Math.min(0.3, a, b, 1 - a, 1 - b);
  const edges = [0, 1 - overlap, 1, 2 - overlap];
  const middles = edges.slice(1).map((edge, i) => (edges[i] + edge) / 2);
  const worlds = { "They cancel": 0, "They are independent": 1 - (1 - a) * (1 - b), "They compound": 1 };
  const alone = (chance: number, both: number): number => (chance - overlap * both) / (1 - overlap);
  return chart(
    {
      text: options.title ?? "Two right models say nothing of where both risk factors hold",
      subtitle: `In every panel, earthquakes strike ${formatPercent(a, 0)} of the regions with factor A and ${formatPercent(b, 0)} of those with B.`,
    },
    {
      hconcat: Object.entries(worlds).map(([name, both]) => ({
        title: {
          text: `${name}: ${formatPercent(both, 0)}`,
          fontSize: 12,
          fontWeight: "normal",
          anchor: "middle",
        },
        width: options.width ?? 160,
        height: options.height ?? 170,
        data: {
          values: [alone(a, both), both, alone(b, both)].flatMap((share, i) => [
            { x: edges[i], x2: edges[i + 1], y: 0, y2: rounded(share), outcome: OUTCOMES[0] },
            { x: edges[i], x2: edges[i + 1], y: rounded(share), y2: 1, outcome: OUTCOMES[1] },
          ]),
        },
        mark: { type: "rect", stroke: "white", strokeWidth: 1.5 },
        encoding: {
          x: {
            field: "x",
            type: "quantitative",
            title: "Regions, by risk factor",
            scale: { nice: false },
            axis: {
              values: middles,
              labelExpr: `datum.value < ${edges[1]} ? 'A only' : datum.value < 1 ? 'Both' : 'B only'`,
              grid: false,
              labelFlush: false,
            },
          },
          x2: { field: "x2" },
          y: {
            field: "y",
            type: "quantitative",
            title: "Share of regions",
            axis: { format: "%", grid: false },
          },
          y2: { field: "y2" },
          color: {
            field: "outcome",
            scale: { domain: OUTCOMES, range: [COLORS.vermilion, "#DDDDDD"] },
            legend: { title: null, orient: "top" },
          },
        },
      })),
    },
    options,
  );
}
