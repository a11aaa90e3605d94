import type { LossShares } from "../../forecast/steps/types.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS } from "../theme.js";

const FAULTS_SHOWN = 12;
const KIND_COLORS: string[] = [COLORS.blue, COLORS.orange];
const KINDS = ["Fault ruptures", "Background"];
const SHARE_TITLE = "Share (%)";

/** Which faults, and which magnitudes, make up the expected annual loss. */
export function lossShares({ byFault, byMagnitude }: LossShares, options: ChartOptions = {}): Chart {
  checkFigureOptions("lossShares", options);
  const { title = "Where the expected annual loss comes from", width = 230, height = 240 } = options;
  const percent = (share: number): number => rounded(100 * share, 3);
  const color = {
    field: "kind",
    scale: { domain: KINDS, range: KIND_COLORS },
    legend: { title: null, orient: "top" },
  } as const;
  return chart(
    title,
    {
      hconcat: [
        {
          width,
          height,
          data: {
            values: byFault.slice(0, FAULTS_SHOWN).map(({ fault, share }) => ({
              fault,
              share: percent(share),
              kind: KINDS[Number(fault === KINDS[1])],
            })),
          },
          mark: "bar",
          encoding: {
            y: { field: "fault", type: "nominal", sort: null, title: null, axis: { labelLimit: 220 } },
            x: { field: "share", type: "quantitative", title: SHARE_TITLE },
            color,
          },
        },
        {
          width,
          height,
          data: {
            values: byMagnitude.flatMap(({ magnitude, faults, background }) =>
              [faults, background].map((share, i) => ({ magnitude, share: percent(share), kind: KINDS[i] })),
            ),
          },
          mark: { type: "bar", width: width / (byMagnitude.length + 4) },
          encoding: {
            x: {
              field: "magnitude",
              type: "quantitative",
              title: "Magnitude",
              scale: { zero: false, nice: false, padding: 12 },
            },
            y: { field: "share", type: "quantitative", title: SHARE_TITLE, stack: "zero" },
            color,
          },
        },
      ],
    },
    options,
  );
}
