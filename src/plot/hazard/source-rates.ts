import type { MagnitudeBins } from "../../sources/ruptures.js";
import { sourceRates } from "../../sources/source.js";
import { sum } from "../../stats/sum.js";
import { leadingRows, othersName, type PlotRowOptions } from "../analysis/leading.js";
import { rounded, type Chart, type ChartOptions } from "../chart.js";
import { lines, MOST_PARTS, type Series } from "../earthquakes/lines.js";
import { sourcesOf, type SomeSources } from "./some-sources.js";
import { rangesOf } from "../style/options.js";

const WIDEST_BIN = 0.5;
/** The half width that stands for a single magnitude. */
const POINT = 0.002;

/** Half of a bin, where the magnitudes are the centres of even bins; otherwise they are taken as they are. */
function halfWidth({ magnitudes }: MagnitudeBins): number {
  const step = magnitudes[1] - magnitudes[0];
  const isEven = magnitudes.every((magnitude, i) => Math.abs(magnitude - magnitudes[0] - i * step) < 1e-6);
  return isEven && step <= WIDEST_BIN ? step / 2 : POINT;
}

/** Sources of different bins can be added only as cumulative rates. A bin's rate is spread evenly over it. */
function cumulative(all: readonly MagnitudeBins[]): Series["points"] {
  const bins = new Map<string, { from: number; to: number; rate: number }>();
  for (const own of all) {
    const half = halfWidth(own);
    own.magnitudes.forEach((magnitude, bin) => {
      const [from, to] = [magnitude - half, magnitude + half].map((edge) => rounded(edge, 6));
      if (own.rates[bin] > 0)
        bins.set(`${from} ${to}`, {
          from,
          to,
          rate: own.rates[bin] + (bins.get(`${from} ${to}`)?.rate ?? 0),
        });
    });
  }
  const merged = [...bins.values()];
  const edges = [...new Set(merged.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
  return edges.map((edge) => [
    edge,
    sum(merged.map(({ from, to, rate }) => rate * Math.max(0, Math.min(1, (to - edge) / (to - from))))),
  ]);
}

/** In proportion to the seismic moment that is released in a year. */
const momentOf = ({ magnitudes, rates }: MagnitudeBins): number =>
  sum(rates.map((rate, bin) => rate * 10 ** (1.5 * magnitudes[bin])));

/** Each source's magnitude-frequency distribution, and their sum. Those that release most moment come first. */
export function sourceRatesChart(
  given: SomeSources,
  { top = MOST_PARTS, ...options }: ChartOptions & PlotRowOptions,
): Chart {
  const { sources, names } = sourcesOf(given);
  const ranked = sources
    .map((source, i) => ({ name: names[i], bins: sourceRates(source) }))
    .map((each) => ({ ...each, moment: momentOf(each.bins) }))
    .sort((a, b) => b.moment - a.moment);
  const [shown, rest] = leadingRows(ranked, { top });
  const line = (name: string, members: typeof ranked): Series => ({
    name,
    points: cumulative(members.map(({ bins }) => bins)),
  });
  const series = [
    ...(ranked.length > 1 ? [{ ...line("All sources", ranked), role: "total" as const }] : []),
    ...shown.map((each) => line(each.name, [each])),
    ...(rest.length > 0 ? [{ ...line(othersName(rest.length, "source"), rest), role: "rest" as const }] : []),
  ];
  const domain = rateDomain(series);
  return lines(
    // A distribution falls to 0, so it runs off the foot of the axis.
    series.map((each) => ({
      ...each,
      points: each.points.map(([magnitude, rate]) => [
        magnitude,
        rate || Math.min(domain[0], ...rangesOf(options.y).filter((end) => end > 0)) / 10,
      ]),
    })),
    {
      x: { title: "Magnitude" },
      y: { title: "Rate of this magnitude or more (per year)", isLog: true, domain },
    },
    { title: "Magnitude-frequency distributions", ...options },
  );
}

function rateDomain(series: readonly Series[]): [number, number] {
  const powers = series.flatMap(({ points }) =>
    points.flatMap(([, rate]) => (rate > 0 ? [Math.log10(rate)] : [])),
  );
  const top = powers.length > 0 ? Math.floor(Math.max(...powers)) + 1 : 0;
  return [Math.max(top - 7, Math.min(top - 2, Math.floor(Math.min(...powers) - 0.2))), top].map((power) =>
    Number(`1e${power}`),
  ) as [number, number];
}
