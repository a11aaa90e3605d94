import { InputError } from "../../core/errors.js";
import { formatPercent } from "../../core/text.js";
import type { LonLat } from "../../geo/place.js";
import type { LossEstimate } from "../../post-event/types.js";
import { sum } from "../../stats/sum.js";
import { weightedMoments } from "../../stats/weighted.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { BORDER_MARK, LINE_ENCODING, mapFrame, stateLines } from "../earthquakes/map-frame.js";
import { COLORS } from "../theme.js";

interface Epicentre {
  readonly lon: number;
  readonly lat: number;
  readonly weight: number;
  readonly magnitude: number;
}

const WEIGHT_SHOWN = 0.99;
/** Pixels. */
const [GATHERING, ASSET_GATHERING] = [12, 4];
const MARKERS = [
  { what: "Reported epicentre", shape: "cross", fill: COLORS.vermilion },
  { what: "Observation", shape: "triangle-up", fill: COLORS.ink },
  { what: "Asset", shape: "square", fill: COLORS.grey },
];

/** With two more places, which keep the map of a long coast from being a sliver. */
function widened(places: readonly LonLat[]): LonLat[] {
  const [[west, east], [south, north]] = [0, 1].map((axis) =>
    places.reduce(
      ([low, high], place) => [Math.min(low, place[axis]), Math.max(high, place[axis])],
      [Infinity, -Infinity],
    ),
  );
  return [
    ...places,
    ...[-0.4, 0.4].map((share): LonLat => [(west + east) / 2 + share * (north - south), south]),
  ];
}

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
  const frame = mapFrame(widened([...epicentres, ...places].map(({ lon, lat }): LonLat => [lon, lat])), {
    width,
    height,
  });
  const borders = stateLines(frame);
  // Outside the United States we have no coastline, and the assets show where the land is.
  const [lons, lats] = (borders.length === 0 && estimate.catalogue.simulation?.sites) || [[], []];
  const assets = frame
    .gather(
      Array.from(lons, (lon, i) => ({ lon, lat: lats[i] })),
      ASSET_GATHERING,
    )
    .filter(({ lon, lat }) => frame.contains([lon, lat]))
    .map(({ lon, lat }) => ({ lon, lat, what: "Asset" }));
  const circles = frame.gather(epicentres, GATHERING).map(({ lon, lat, members }) => {
    const weights = members.map(({ weight }) => weight);
    const { mean } = weightedMoments(
      members.map(({ magnitude }) => magnitude),
      weights,
    );
    return { lon, lat, weight: rounded(sum(weights), 2), magnitude: rounded(mean, 3) };
  });
  const marked = [
    ...assets,
    ...places.toReversed().map(({ lon, lat, what }) => ({ ...frame.at([lon, lat]), what })),
  ];
  const markers = MARKERS.filter((marker) => marked.some(({ what }) => what === marker.what));
  const channel = (key: "shape" | "fill"): object => ({
    field: "what",
    scale: { domain: markers.map(({ what }) => what), range: markers.map((marker) => marker[key]) },
    legend: { title: null },
  });
  return chart(
    { text: title, subtitle: `The epicentres that hold ${formatPercent(WEIGHT_SHOWN, 0)} of the weight.` },
    {
      width: frame.width,
      height: frame.height,
      encoding: frame.encoding,
      layer: [
        { data: { values: borders }, mark: BORDER_MARK, encoding: LINE_ENCODING },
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
