import { InputError } from "../../core/errors.js";
import type { ScenarioShaking, ShakenAsset } from "../../forecast/steps/types.js";
import type { LonLat } from "../../geo/place.js";
import { measureName } from "../../ground-motion/measure.js";
import type { RuptureShaking } from "../../hazard/rupture-shaking.js";
import { weightedMoments } from "../../stats/weighted.js";
import { checkFigureOptions, rounded, type Chart } from "../chart.js";
import { shakingField } from "../hazard/shaking-field.js";
import { COLORS } from "../theme.js";
import { LINE_ENCODING, mapFrame } from "../map/frame.js";
import { mapChart, type MapOptions } from "../map/layers.js";

function scenarioMap(
  { name, traces }: ScenarioShaking,
  assets: readonly ShakenAsset[],
  shown: { what: string; legend: string; scheme: "viridis" | "magma"; of: (asset: ShakenAsset) => number },
  options: MapOptions,
): Chart {
  const { title = shown.what, width = 480, height = 380 } = options;
  const frame = mapFrame([...traces.flat(), ...assets.map(({ lon, lat }): LonLat => [lon, lat])], {
    ...options,
    width,
    height,
  });
  const clusters = frame.gather(assets, 8).map(({ lon, lat, members }) => {
    // An asset of no value still shakes.
    const weights = members.map(({ value }) => value || Number.MIN_VALUE);
    return { lon, lat, value: rounded(weightedMoments(members.map(shown.of), weights).mean, 2) };
  });
  return mapChart(
    { text: title, subtitle: `${name}. The line is the rupture.` },
    frame,
    {
      over: [
        {
          data: { values: clusters },
          mark: { type: "circle", size: 48, opacity: 1, aria: false },
          encoding: {
            color: {
              field: "value",
              type: "quantitative",
              title: shown.legend,
              scale: { type: "sqrt", zero: true, scheme: { name: shown.scheme, extent: [0.95, 0.1] } },
            },
          },
        },
        {
          data: { values: frame.lineRows(traces) },
          mark: {
            type: "line",
            color: shown.scheme === "magma" ? COLORS.blue : COLORS.vermilion,
            strokeWidth: 3,
            aria: false,
          },
          encoding: LINE_ENCODING,
        },
      ],
    },
    options,
  );
}

/**
 * A map of one earthquake's median shaking. A scenario of `openLeaf` is drawn on a grid. One of California is drawn at
 * the assets, in `measure` if they have several, and nearby assets are drawn as one.
 */
export function shaking(
  scenario: ScenarioShaking | RuptureShaking,
  options: MapOptions & { readonly measure?: string } = {},
): Chart {
  checkFigureOptions("shaking", options, ["measure", "labels"]);
  if ("grid" in scenario) {
    if (measureName(options.measure ?? scenario.measure) === scenario.measure)
      return shakingField(scenario, options);
    throw new InputError(
      `This scenario is of ${scenario.measure}. Ask the leaf for another: scenario({ measure: "${options.measure}" }).`,
    );
  }
  const { measure = scenario.assets[0]?.measure ?? "shaking" } = options;
  const assets = scenario.assets.filter((asset) => asset.measure === measure);
  return scenarioMap(
    scenario,
    assets,
    { what: "Median shaking", legend: `${measure} (g)`, scheme: "viridis", of: ({ median }) => median },
    options,
  );
}

/** A map of the mean repair cost of the assets, as a share of their value. Nearby assets are drawn as one. */
export function damage(scenario: ScenarioShaking, options: MapOptions = {}): Chart {
  checkFigureOptions("damage", options, ["labels"]);
  return scenarioMap(
    scenario,
    scenario.assets,
    {
      what: "Mean damage",
      legend: "Loss (% of value)",
      scheme: "magma",
      of: ({ lossRatio }) => 100 * lossRatio,
    },
    options,
  );
}
