import { chart, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";
import { logAxis } from "../style/log-axis.js";

export interface Series {
  readonly name: string;
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly isDashed?: boolean;
  /** Of the parts of a whole: their sum is black, and the sum of the small ones grey. */
  readonly role?: "total" | "rest";
}

/** As many parts of a whole as have a colour that shows on white. */
export const MOST_PARTS = 6;
const ROLE_COLORS = { total: COLORS.ink, rest: COLORS.grey };

function colorsOf(series: readonly Series[]): string[] {
  const palette = Object.values(COLORS);
  if (!series.some(({ role }) => role)) return palette;
  let part = 0;
  return series.map(({ role }) => (role ? ROLE_COLORS[role] : palette[part++ % MOST_PARTS]));
}

export interface LineAxis {
  readonly title: string;
  readonly isLog?: boolean;
  readonly domain?: readonly [number, number];
}

/** Named lines on shared axes. A logarithmic axis leaves out the points that are not positive. */
export function lines(
  series: readonly Series[],
  axes: { x: LineAxis; y: LineAxis },
  options: ChartOptions & { title: string; subtitle?: string | string[] },
): Chart {
  const { title, subtitle, width = PANEL.width, height = PANEL.height } = options;
  const values = series.flatMap(({ name, points }) =>
    points
      .filter(([x, y]) => (x > 0 || !axes.x.isLog) && (y > 0 || !axes.y.isLog))
      .map(([x, y]) => ({ name, x: rounded(x), y: rounded(y) })),
  );
  const channel = (field: "x" | "y"): object => {
    const { isLog, domain } = axes[field];
    const extent = domain ?? values.map((row) => row[field]);
    return {
      field,
      type: "quantitative",
      title: axes[field].title,
      scale: {
        ...(isLog ? { type: "log", nice: false } : { zero: field === "y" }),
        ...(domain && { domain: [...domain] }),
      },
      ...(isLog && extent.length > 0 && { axis: logAxis(extent) }),
    };
  };
  const names = series.map(({ name }) => name);
  const legend = series.length > 1 ? ({ title: null, orient: "top", columns: 4 } as const) : null;
  return chart(
    subtitle ? { text: title, subtitle } : title,
    {
      width,
      height,
      data: { values },
      mark: { type: "line", clip: true },
      encoding: {
        x: channel("x"),
        y: channel("y"),
        color: { field: "name", scale: { domain: names, range: colorsOf(series) }, legend },
        strokeDash: {
          field: "name",
          scale: { domain: names, range: series.map(({ isDashed }) => (isDashed ? [5, 3] : [1, 0])) },
          legend,
        },
      },
    },
    options,
  );
}

/** A name that comes again gets a number, as a legend would merge the two. */
export function distinctNames(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  });
}
