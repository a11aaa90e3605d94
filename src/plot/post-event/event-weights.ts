import { InputError } from "../../core/errors.js";
import { formatPercent } from "../../core/text.js";
import type { LonLat } from "../../geo/place.js";
import type { LossEstimate } from "../../post-event/types.js";
import { sum } from "../../stats/sum.js";
import { weightedMoments } from "../../stats/weighted.js";
import { checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { mapFrame } from "../map/frame.js";
import { COLORS } from "../theme.js";
import { mapChart } from "../map/layers.js";

interface Epicentre {
  readonly lon: number;
  readonly lat: number;
  readonly weight: number;
  readonly magnitude: number;
}

const WEIGHT_SHOWN = 0.99;
/** Pixels. */
const GATHERING = 12;
const MARKERS = [
  { what: "Reported epicentre", shape: "cross", fill: COLORS.vermilion },
  { what: "Observation", shape: "triangle-up", fill: COLORS.ink },
];

/** The heaviest ruptures, as many as hold nearly all the weight. */
function heaviest(estimate: LossEstimate): Epicentre[] {
  const { lons, lats, magnitudes, eventsPerRupture } = estimate.catalogue;
  if (!lons || !lats) throw new InputError("The catalogue has no epicentres to map. Add lon and lat to it.");
  const weights = estimate.weights();
  let reached = 0;
  return Array.from(lons, (lon, i) => ({
    lon,
    lat: lats[i],
    magnitude: magnitudes?.[i] ?? 0,
    weight: sum(weights.subarray(i * eventsPerRupture, (i + 1) * eventsPerRupture)),
  }))
    .sort((a, b) => b.weight - a.weight)
    .filter(({ weight }) => (reached += weight) - weight < WEIGHT_SHOWN);
}

/** A map of the epicentres that carry the weight, with the observations' places. Nearby ones are drawn as one. */
export function eventWeights(estimate: LossEstimate, options: ChartOptions = {}): Chart {
  checkFigureOptions("eventWeights", options);
  const { title = "Where the weight lies", width = 460, height = 380 } = options;
  const epicentres = heaviest(estimate);
  const places = estimate.observations.flatMap((report) =>
    report.kind === "quantity" || report.lon === undefined || report.lat === undefined
      ? []
      : [
          {
            lon: report.lon,
            lat: report.lat,
            what: report.kind === "source" ? "Reported epicentre" : "Observation",
          },
        ],
  );
  const frame = mapFrame(
    [...epicentres, ...places].map(({ lon, lat }): LonLat => [lon, lat]),
    { ...options, width, height },
  );
  const circles = frame.gather(epicentres, GATHERING).map(({ lon, lat, members }) => {
    const weights = members.map(({ weight }) => weight);
    const { mean } = weightedMoments(
      members.map(({ magnitude }) => magnitude),
      weights,
    );
    return { lon, lat, weight: rounded(sum(weights), 2), magnitude: rounded(mean, 3) };
  });
  const marked = places.toReversed().map(({ lon, lat, what }) => ({ ...frame.at([lon, lat]), what }));
  const markers = MARKERS.filter((marker) => marked.some(({ what }) => what === marker.what));
  const channel = (key: "shape" | "fill"): object => ({
    field: "what",
    scale: { domain: markers.map(({ what }) => what), range: markers.map((marker) => marker[key]) },
    legend: { title: null },
  });
  return mapChart(
    { text: title, subtitle: `The epicentres that hold ${formatPercent(WEIGHT_SHOWN, 0)} of the weight.` },
    frame,
    {
      over: [
        {
          data: { values: circles },
          mark: { type: "circle", opacity: 0.8, aria: false },
          encoding: {
            size: {
              field: "weight",
              type: "quantitative",
              title: "Weight",
              scale: { range: [0, 450] },
              legend: { format: ".1~%", tickCount: 3 },
            },
            ...(estimate.catalogue.magnitudes && {
              color: {
                field: "magnitude",
                type: "quantitative",
                title: "Mean magnitude",
                legend: { gradientLength: 80 },
              },
            }),
          },
        },
        {
          data: { values: marked },
          mark: { type: "point", filled: true, opacity: 1, aria: false },
          encoding: {
            shape: channel("shape"),
            fill: channel("fill"),
            size: { condition: { test: { field: "what", equal: MARKERS[0].what }, value: 160 }, value: 18 },
          },
        },
      ],
    },
    options,
  );
}
