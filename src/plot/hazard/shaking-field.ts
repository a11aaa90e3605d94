import { formatNumber } from "../../core/text.js";
import type { RuptureShaking } from "../../hazard/rupture-shaking.js";
import { rounded, titled, type Chart } from "../chart.js";
import { LINE_ENCODING } from "../map/frame.js";
import { COLORS } from "../theme.js";
import { siteLayers, type MapOptions } from "../map/layers.js";
import { measureTitle } from "./measures.js";
import { SHAKING_SCALE, siteMap } from "./site-map.js";

/** A map of one rupture's median shaking, with its outline and the sites. */
export function shakingField(
  { name, gmm, measure, outlines, sites, grid }: RuptureShaking,
  options: MapOptions,
): Chart {
  return siteMap(
    titled(
      options.title ?? `Median shaking: ${name}`,
      `By ${gmm}, where Vs30 is ${formatNumber(grid.vs30)} m/s. The blue outline is the rupture from above.`,
    ),
    grid.points.map(({ lon, lat, median }) => ({ place: [lon, lat], value: rounded(median, 2) })),
    { type: "quantitative", title: measureTitle(measure), scale: SHAKING_SCALE },
    options,
    (frame) => [
      {
        data: { values: frame.lineRows(outlines.map((ring) => [...ring, ring[0]])) },
        mark: { type: "line", color: COLORS.blue, strokeWidth: 2, strokeJoin: "round", aria: false },
        encoding: LINE_ENCODING,
      },
      ...siteLayers(
        frame,
        sites.filter(({ lon, lat }) => frame.contains([lon, lat])),
      ),
    ],
  );
}
