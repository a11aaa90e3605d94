// The mean and the fractiles of a curve, as a site study reports them.
import { InputError } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import { isUnlisted, type AnyLeafTable } from "../../tree/sum/summed-table.js";
import { rounded } from "../chart.js";
import { COLORS } from "../theme.js";

export interface FractileOptions {
  /** Probabilities. The default is 0.05, 0.16, 0.5, 0.84 and 0.95. */
  readonly fractiles?: readonly number[];
  /** Of the leaves that are drawn where a tree is too large to list. */
  readonly seed?: number;
}

/** Each list has a number for each `x`. */
export interface FractileCurves {
  readonly x: readonly number[];
  readonly mean: readonly number[];
  readonly fractiles: readonly (readonly number[])[];
}

export function chosenFractiles({ fractiles = [0.05, 0.16, 0.5, 0.84, 0.95] }: FractileOptions): number[] {
  if (!Array.isArray(fractiles) || fractiles.some((p) => typeof p !== "number" || !(p >= 0 && p <= 1)))
    throw new InputError("`fractiles` must be a list of numbers from 0 to 1, such as [0.16, 0.5, 0.84].");
  return [...new Set(fractiles)].sort((a, b) => a - b);
}

/** A figure needs fewer drawn leaves than a table of numbers does, but enough to fill each tail. */
export const drawsFor = (probabilities: readonly number[], usual: number = 16_384): number =>
  Math.min(2 ** 22, Math.ceil(Math.max(usual, ...probabilities.map((p) => 32 / Math.min(p, 1 - p)))));

export const drawnNote = (table: AnyLeafTable, probabilities: readonly number[]): string | undefined =>
  isUnlisted(table) && probabilities.length > 0 ? "Fractiles come from leaves drawn by weight." : undefined;

const SOLID = [1, 0];
const DASHES = [
  [2, 2],
  [6, 3],
  [8, 2, 2, 2],
];

/** Lines for the mean and the fractiles, over a band between the outer two. Values below `floor` are raised to it. */
export function fractileLayers(
  { x, mean, fractiles }: FractileCurves,
  probabilities: readonly number[],
  floor: number = 0,
): object[] {
  // Fractiles that lie equally far from the median look alike, and share an entry of the legend.
  const tail = (p: number): number => rounded(Math.min(p, 1 - p));
  const nameOf = (p: number): string =>
    p === 0.5
      ? "Median"
      : probabilities
          .filter((other) => tail(other) === tail(p))
          .map((each) => `${formatNumber(100 * each)}%`)
          .join(" and ");
  const domain = [...new Set(["Mean", ...probabilities.toSorted((a, b) => tail(b) - tail(a)).map(nameOf)])];
  const y = (value: number): number => rounded(Math.max(value, floor));
  const values = [...fractiles, mean].flatMap((curve, line) =>
    x.map((x, i) => ({
      x,
      y: y(curve[i]),
      line,
      name: line < fractiles.length ? nameOf(probabilities[line]) : "Mean",
    })),
  );
  const byName = (of: (name: string, fromEnd: number) => unknown): object => ({
    field: "name",
    scale: { domain, range: domain.map((name, i) => of(name, domain.length - 1 - i)) },
    legend: { title: null, orient: "top", symbolSize: 320 },
  });
  const band =
    fractiles.length > 1
      ? x.map((x, i) => ({ x, y: y(fractiles[0][i]), top: y(fractiles[fractiles.length - 1][i]) }))
      : [];
  return [
    {
      data: { values: band },
      mark: { type: "area", color: "#E6F1F8", opacity: 0.8, clip: true },
      encoding: { y2: { field: "top" } },
    },
    {
      data: { values },
      mark: { type: "line", clip: true, point: x.length === 1 },
      encoding: {
        detail: { field: "line" },
        color: byName((name) => (name === "Mean" ? COLORS.vermilion : COLORS.blue)),
        strokeDash: byName((name, i) =>
          name === "Mean" || name === "Median" ? SOLID : DASHES[i % DASHES.length],
        ),
        strokeWidth: { condition: { test: "datum.name === 'Mean'", value: 2.5 }, value: 1.2 },
      },
    },
  ];
}
