import { InputError, unknownName } from "../../core/errors.js";
import { formatCount, formatNumber } from "../../core/text.js";
import type { LonLat } from "../../geo/place.js";
import { pgaInG } from "../../post-event/observation.js";
import type { LossEstimate } from "../../post-event/types.js";
import { checkFigureOptions, rounded, titled, type Chart } from "../chart.js";
import { SHAKING_SCALE, siteMap } from "../hazard/site-map.js";
import { mapFrame } from "../map/frame.js";
import type { MapOptions } from "../map/layers.js";
import { COLORS } from "../theme.js";

export interface EstimateShakingOptions extends MapOptions {
  /** The "median" PGA, which is the default, or "sigma", the standard deviation of its logarithm. */
  readonly show?: "median" | "sigma";
  /** M/s, everywhere. The default is the region's own ground. */
  readonly vs30?: number;
}

const CELLS = 1800;
/** Degrees around a lone place. */
const LEAST_MARGIN = 0.5;

function gridOver(places: readonly LonLat[], options: MapOptions): { lon: number; lat: number }[] {
  const around = places.length > 1 ? undefined : LEAST_MARGIN;
  const { extent, width, height } = mapFrame(places, options, around);
  const { west, east, south, north } = extent;
  const [columns, rows] = [width / height, height / width].map((ratio) =>
    Math.ceil(Math.sqrt(CELLS * ratio)),
  );
  return Array.from({ length: columns * rows }, (_, i) => ({
    lon: ((west + (((i % columns) + 0.5) * (east - west)) / columns + 540) % 360) - 180,
    lat: south + ((Math.floor(i / columns) + 0.5) * (north - south)) / rows,
  }));
}

/** A map of the PGA that the observations imply, with what each station recorded. */
export function estimateShaking(estimate: LossEstimate, options: EstimateShakingOptions = {}): Chart {
  checkFigureOptions("estimateShaking", options, ["show", "vs30", "labels"]);
  const { show = "median", vs30 } = options;
  if (show !== "median" && show !== "sigma") throw unknownName("quantity", show, ["median", "sigma"]);
  const reports = (estimate?.observations ?? []).flatMap((report) =>
    report.kind === "quantity" || report.lon === undefined || report.lat === undefined
      ? []
      : { report, place: [report.lon, report.lat] as LonLat },
  );
  if (reports.length === 0)
    throw new InputError("plot.estimateShaking needs an estimate with an observation that has a place.");
  const grid = gridOver(
    reports.map(({ place }) => place),
    options,
  );
  const shaking = estimate.shakingAt(grid.map((place) => ({ ...place, vs30 })));
  const stations = reports.flatMap(({ report, place }) =>
    report.kind === "station" ? { place, value: rounded(pgaInG(report), 2) } : [],
  );
  const count = estimate.conditioningStations;
  const isMedian = show === "median";
  const color = isMedian
    ? {
        type: "quantitative",
        title: "PGA (g)",
        scale: { ...SHAKING_SCALE, type: "sqrt" },
        legend: { format: "~g" },
      }
    : {
        type: "quantitative",
        title: "σ of ln PGA",
        scale: { scheme: { name: "purples", extent: [-0.1, 0.6] } },
      };
  return siteMap(
    titled(
      options.title ?? (isMedian ? "The median shaking" : "The uncertainty of the shaking"),
      count > 0
        ? `Conditioned on ${formatCount(count)} station${count === 1 ? "" : "s"}.`
        : "Not conditioned on stations.",
      stations.length > 0 && (isMedian ? "Triangles show their records." : "Triangles are stations."),
      vs30 !== undefined && `Vs30 is ${formatNumber(vs30)} m/s.`,
    ),
    shaking.map((cell) => ({ place: [cell.lon, cell.lat], value: rounded(cell[show], 2) })),
    color,
    options,
    (frame) => [
      {
        data: {
          values: stations
            .filter(({ place }) => frame.contains(place))
            .map(({ place, value }) => ({ ...frame.at(place), value })),
        },
        mark: {
          type: "point",
          shape: "triangle-up",
          filled: true,
          size: isMedian ? 55 : 20,
          opacity: 1,
          color: COLORS.ink,
          stroke: COLORS.ink,
          strokeWidth: 0.6,
          aria: false,
        },
        ...(isMedian && { encoding: { color: { field: "value", ...color } } }),
      },
    ],
  );
}
