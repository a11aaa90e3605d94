import { InputError } from "../../core/errors.js";
import { formatNumber, formatPercent } from "../../core/text.js";
import type { Disaggregation, DisaggregationBin } from "../../hazard/disaggregation.js";
import { sum } from "../../stats/sum.js";
import { leadingRows, othersName } from "../analysis/leading.js";
import { chart, checkFigureOptions, rounded, titled, type Chart, type ChartOptions } from "../chart.js";
import { COLORS } from "../theme.js";

/** The distance axis ends where this share of the rate lies within it. */
const SHARE_SHOWN = 0.995;
const SOURCES_SHOWN = 7;
const SHARE = {
  type: "quantitative",
  title: "Share of the rate",
  axis: { format: "~%", tickCount: 4 },
} as const;

/** The edges on either side of a bin's centre. */
function binOf(edges: readonly number[], centre: number): [number, number] {
  const above = Math.max(
    1,
    edges.findIndex((edge) => edge > centre),
  );
  return [edges[above - 1], edges[above]];
}

/** The bins' shares of `rate`, summed over those for which `rowOf` gives the same. */
function gathered<T extends object>(
  bins: readonly DisaggregationBin[],
  rate: number,
  rowOf: (bin: DisaggregationBin) => T,
): (T & { share: number })[] {
  const rows = new Map<string, T & { share: number }>();
  for (const bin of bins) {
    const row = rowOf(bin);
    const key = JSON.stringify(row);
    rows.set(key, { ...row, share: bin.rate / rate + (rows.get(key)?.share ?? 0) });
  }
  return [...rows.values()]
    .filter(({ share }) => share >= 1e-4)
    .map((row) => ({ ...row, share: rounded(row.share, 3) }));
}

/** Which earthquakes exceed a level of shaking: by magnitude and distance, by each with epsilon, and by source. */
export function disaggregation(result: Disaggregation, options: ChartOptions = {}): Chart {
  checkFigureOptions("disaggregation", options, []);
  if (!Array.isArray(result?.bins))
    throw new InputError("This figure takes the result of `await disaggregate(tree, model)`.");
  const { site, measure, unit, level, rate, mean, magnitudeEdges, distanceEdges, epsilonEdges } = result;
  if (!(rate > 0))
    throw new InputError(
      "No earthquake exceeds this level, so there is nothing to draw. Choose a lower one.",
    );
  const size = { width: options.width ?? 260, height: options.height ?? 170 };
  const shareWithin = (limit: number): number =>
    sum(result.bins.filter(({ distance }) => distance < limit).map((bin) => bin.rate)) / rate;
  const farthest =
    distanceEdges.find((edge) => shareWithin(edge) >= SHARE_SHOWN) ?? Math.max(...distanceEdges);
  const bins = result.bins.filter(({ distance }) => distance < farthest);
  const axes = {
    magnitude: {
      edges: magnitudeEdges,
      title: "Magnitude",
      domain: [magnitudeEdges[0], Math.max(...magnitudeEdges)],
    },
    distance: { edges: distanceEdges, title: "Rupture distance (km)", domain: [0, farthest] },
  };
  type Key = keyof typeof axes;
  const channel = (key: Key, field: string): object => ({
    field,
    type: "quantitative",
    title: axes[key].title,
    scale: { domain: axes[key].domain, nice: false, zero: false },
    axis: { grid: false, tickCount: 6 },
  });
  const span = (key: Key, bin: DisaggregationBin): number[] =>
    binOf(axes[key].edges, bin[key]).map((edge) => rounded(edge, 6));

  const epsilonName = (centre: number): string =>
    binOf(epsilonEdges, centre)
      .map((edge) => formatNumber(edge, 3).replace("-", "−"))
      .join(" to ");
  const epsilons = [...new Set(bins.map(({ epsilon }) => epsilon))].sort((a, b) => b - a).map(epsilonName);
  const marginal = (key: Key): object => {
    const heights = new Map<number, number>();
    const values = gathered(bins, rate, (bin) => ({ span: span(key, bin), centre: bin.epsilon }))
      .sort((a, b) => a.centre - b.centre)
      .map(({ span: [x, x2], centre, share }) => {
        const y = heights.get(x) ?? 0;
        heights.set(x, y + share);
        return { x, x2, y: rounded(y), y2: rounded(y + share), epsilon: epsilonName(centre) };
      });
    return {
      ...size,
      data: { values },
      mark: { type: "rect", stroke: "white", strokeWidth: 0.5, aria: false },
      encoding: {
        ...{ x: channel(key, "x"), x2: { field: "x2" }, y: { field: "y", ...SHARE }, y2: { field: "y2" } },
        fill: {
          field: "epsilon",
          type: "ordinal",
          title: "Epsilon",
          scale: { domain: epsilons, scheme: "viridis", reverse: true },
        },
      },
    };
  };

  const cells = gathered(bins, rate, (bin) => {
    const [[x, x2], [y, y2]] = [span("distance", bin), span("magnitude", bin)];
    return { x, x2, y, y2 };
  });
  const joint = {
    ...size,
    encoding: { x: channel("distance", "x"), y: channel("magnitude", "y") },
    layer: [
      {
        data: { values: cells },
        mark: { type: "rect", aria: false },
        encoding: {
          x2: { field: "x2" },
          y2: { field: "y2" },
          color: {
            field: "share",
            type: "quantitative",
            title: "Share in a cell",
            scale: { type: "sqrt", zero: true, scheme: { name: "blues", extent: [-0.15, 1.1] } },
            legend: { format: "~%", gradientLength: 110, tickCount: 4 },
          },
        },
      },
      {
        data: { values: [{ x: rounded(mean.distance), y: rounded(mean.magnitude) }] },
        mark: {
          type: "point",
          shape: "cross",
          size: 110,
          fill: COLORS.vermilion,
          stroke: "white",
          strokeWidth: 1,
          opacity: 1,
          clip: true,
        },
      },
    ],
  };
  const [shown, rest] = leadingRows(result.sources, { top: SOURCES_SHOWN });
  const bars = [
    ...shown,
    ...(rest.length > 0
      ? [{ name: othersName(rest.length, "source"), share: sum(rest.map(({ share }) => share)) }]
      : []),
  ];
  const bySource = {
    ...size,
    width: Math.max(size.width / 2, size.width - 50),
    data: { values: bars.map(({ name, share }) => ({ name, share: rounded(share, 3) })) },
    mark: { type: "bar", color: COLORS.sky },
    encoding: {
      y: { field: "name", type: "nominal", sort: null, title: null, axis: { ticks: false, labelLimit: 160 } },
      x: { field: "share", ...SHARE },
    },
  };
  const beyond = 1 - shareWithin(farthest);
  return chart(
    titled(
      options.title ??
        `The earthquakes that exceed ${measure} = ${`${formatNumber(level, 3)} ${unit ?? ""}`.trim()} at ${site.id ?? `${site.lon}, ${site.lat}`}`,
      `They come about once in ${formatNumber(rounded(1 / rate, 2))} years. The cross is their mean: magnitude ${mean.magnitude.toFixed(1)} at ${formatNumber(mean.distance, 2)} km.` +
        (beyond >= 0.0005 ? ` Beyond ${farthest} km lies ${formatPercent(beyond)}.` : ""),
      "Epsilon is the number of standard deviations by which the shaking exceeds its median.",
    ),
    {
      vconcat: [{ hconcat: [joint, bySource] }, { hconcat: [marginal("distance"), marginal("magnitude")] }],
    } as never,
    options,
  );
}
