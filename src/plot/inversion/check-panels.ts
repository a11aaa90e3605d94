// The panels of the checks that stand alone.
import { constraintLabel } from "../../inversion/review/check.js";
import type { LocalityCheck } from "../../inversion/review/locality.js";
import type { SlipRateCheck } from "../../inversion/review/slip-ranges.js";
import type { SyntheticCheck } from "../../inversion/review/synthetic.js";
import type { TradeOffCheck } from "../../inversion/review/trade-offs.js";
import { rounded } from "../chart.js";
import { COLORS } from "../theme.js";
import { byName, LEGEND, levelLine, logExtent, logQuantity, quantity, type Panel } from "./panel.js";

type Point = { readonly name: string; readonly x: number; readonly y: number };

function namedLines(points: readonly Point[], x: object, y: object, more?: object): object {
  return {
    data: { values: points.map((point) => ({ ...point, y: rounded(point.y, 3) })) },
    mark: { type: "line", point: !more && { size: 18 } },
    encoding: { x, y, color: byName([...new Set(points.map(({ name }) => name))]), ...more },
  };
}

export function coveragePanel({ coverage }: SyntheticCheck): Panel {
  const points = coverage.flatMap(({ runs, rates, participation, control }) => [
    { name: "participation rates", x: runs, y: 100 * participation, set: "synthetic data" },
    { name: "participation rates", x: runs, y: 100 * control.participation, set: "control" },
    { name: "rupture rates", x: runs, y: 100 * rates, set: "synthetic data" },
    { name: "rupture rates", x: runs, y: 100 * control.rates, set: "control" },
  ]);
  const strokeDash = {
    field: "set",
    scale: {
      domain: ["synthetic data", "control"],
      range: [
        [1, 0],
        [3, 3],
      ],
    },
    legend: { ...LEGEND, symbolType: "stroke", symbolStrokeColor: COLORS.ink },
  };
  const x = logQuantity("x", "Runs in the set", logExtent(coverage.map(({ runs }) => runs)));
  const y = quantity("y", "Within 5% to 95% of the runs (%)", { scale: { domain: [0, 100] } });
  return {
    subtitle: "The share of the generating rates that the runs bracket.",
    body: { layer: [namedLines(points, x, y, { strokeDash }), ...levelLine(90, "hoped for")] },
  };
}

export function slipPanel({ sections }: SlipRateCheck): Panel {
  const values = sections.map(({ target, least, mean, most }, x) => {
    const [low, y, high] = [least, mean, most].map((rate) =>
      rounded((100 * (rate - target)) / Math.max(target, 0.1), 3),
    );
    return { x, low, y, high };
  });
  const x = quantity("x", "Section", {
    scale: { domain: [0, sections.length - 1], nice: false },
    axis: { tickMinStep: 1 },
  });
  const title = "Slip rate against its target (%)";
  return {
    subtitle: "Each section's mean, and the range of all runs.",
    body: {
      data: { values },
      layer: [
        {
          mark: { type: "area", opacity: 0.35, interpolate: "step" },
          encoding: { x, y: quantity("low", title), y2: { field: "high" } },
        },
        {
          mark: { type: "line", strokeWidth: 1, color: COLORS.ink, interpolate: "step" },
          encoding: { x, y: quantity("y", title) },
        },
      ],
    },
  };
}

export function localityPanel({ byDistance, threshold }: LocalityCheck): Panel {
  const points = byDistance.flatMap(({ distance, median, high, most }) => [
    { name: "largest", x: distance, y: most },
    { name: "95th percentile", x: distance, y: high },
    { name: "median", x: distance, y: median },
  ]);
  const x = logQuantity(
    "x",
    "Distance between sections (km)",
    logExtent(byDistance.map(({ distance }) => distance)),
  );
  const y = quantity("y", "Absolute rank correlation", { scale: { domain: [0, 1] } });
  return {
    subtitle: "Correlations across runs between two sections' participation rates.",
    body: { layer: [namedLines(points, x, y), ...levelLine(threshold, "chance", "right")] },
  };
}

/** One small panel for each constraint whose weight changes. */
export function tradeOffPanel({ points }: TradeOffCheck): Panel & { readonly facets: object } {
  const values = points.flatMap(({ constraint, factor, energies }) =>
    Object.entries(energies)
      .filter(([, energy]) => energy > 0)
      .map(([name, y]) => ({
        constraint: constraintLabel(constraint),
        name: constraintLabel(name),
        x: factor,
        y,
      })),
  );
  const factors = [...new Set(points.map(({ factor }) => factor))];
  const x = quantity("x", "Factor on their weight", {
    scale: { type: "log", nice: false },
    axis: { values: factors, format: "~g" },
  });
  const y = logQuantity("y", "Energy", logExtent(values.map((point) => point.y)));
  return {
    subtitle: "Each constraint's energy at the true minimum, as one weight changes.",
    body: namedLines(values, x, y),
    facets: {
      field: "constraint",
      sort: [...new Set(values.map(({ constraint }) => constraint))],
      title: null,
    },
  };
}
