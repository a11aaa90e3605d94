import type { Report } from "../core/display.js";
import { formatCount, formatNumber, formatPercent } from "../core/text.js";
import type { Interval } from "../stats/distribution.js";
import type { Catalogue } from "./catalogue.js";
import type { LossEstimateErrors } from "./monte-carlo-errors.js";
import type { Observation } from "./observation.js";
import type { PosteriorLossSummary } from "./posterior.js";
import type { Settings } from "./settings.js";
import type { EstimateStep, LossEstimate } from "./types.js";

/** With fewer effective events, none lies beyond the ends of a 90% interval. */
const FEW_EVENTS = 20;
/** With fewer, under five do. A simulated event's loss also rests on its one field of shaking. */
const FEW_FIELDS = 100;
const FEW_RUPTURES = 10;
/** The log likelihood of an error of about 4.5 standard deviations. */
const SURPRISING = -10;

export function collapseWarning(
  { size, simulation }: Catalogue,
  { likelihood }: Settings,
  { effectiveEvents, effectiveRuptures }: PosteriorLossSummary,
  isConditioned: boolean,
): string | undefined {
  const isRuptures = isConditioned || effectiveEvents >= (simulation ? FEW_FIELDS : FEW_EVENTS);
  if (isRuptures && (!simulation || effectiveRuptures >= FEW_RUPTURES)) return undefined;
  const [few, all] = isRuptures
    ? [effectiveRuptures, `${formatCount(simulation?.extents.length ?? size)} ruptures`]
    : [effectiveEvents, `${formatCount(size)} events`];
  const cure = likelihood === "thesis" ? "Choose a greater width" : "Mark doubtful reports as unreliable";
  return (
    `The weight rests on ${formatNumber(few, 2)} of ${all}, so the intervals may be too narrow. ` +
    `${cure}, or simulate more events near the epicentre.`
  );
}

/** `logChance` is the log of the observation's likelihood, averaged with the weights before it. */
export function surpriseWarning({ kind }: Observation, logChance: number): string | undefined {
  // Any one magnitude and place is unlikely.
  if (kind === "source" || logChance > SURPRISING) return undefined;
  const doubt =
    kind === "station" ? "its place, and that its PGA is not in %g or cm/s2" : "its value and place";
  return `the events that fit the earlier observations do not explain it. Check ${doubt}, or withdraw it.`;
}

/** The power of a thousand in which losses up to `largest` read best. */
export function lossUnit(largest: number, unit?: string): { size: number; label: (what: string) => string } {
  const [size, name] = largest >= 1e9 ? [1e9, "billion"] : largest >= 1e6 ? [1e6, "million"] : [1, ""];
  const words = unit ? `${name} ${unit}`.trim() : name && `${name}s`;
  return { size, label: (what) => (words ? `${what} (${words})` : what) };
}

const LEVELS = [50, 70, 90] as const;

const intervalText = (interval: Interval, size: number): string =>
  interval.map((loss) => formatNumber(loss / size, 3)).join(" to ");

function errorsText({ mean, intervals }: LossEstimateErrors, size: number): string {
  const [ofMean, low, high] = [mean, ...intervals[90]].map((error) => formatNumber(error / size, 2));
  return `The Monte Carlo error is ${ofMean} for the mean, and ${low} and ${high} for the ends of the 90% interval.`;
}

export function stepsReport(steps: readonly EstimateStep[]): Report {
  const { size, label } = lossUnit(steps[steps.length - 1].mean);
  return {
    title: label("The loss after each observation"),
    columns: [
      "Observation",
      "Kind",
      "Mean",
      ...LEVELS.map((level) => `${level}%`),
      "Effective events",
      "Heaviest",
    ],
    rows: steps.map(({ observation, mean, intervals, effectiveEvents, leadingEvents: [heaviest] }) => [
      observation?.id ?? "(prior)",
      observation?.kind,
      formatNumber(mean / size, 3),
      ...LEVELS.map((level) => intervalText(intervals[level], size)),
      formatNumber(effectiveEvents, 3),
      `${heaviest.id} (${formatPercent(heaviest.weight)})`,
    ]),
  };
}

export function estimateReport(estimate: LossEstimate): Report[] {
  const { mean, median, intervals, effectiveEvents, leadingEvents, options, observations, errors } = estimate;
  const { conditioningStations: stations } = estimate;
  const { size, label } = lossUnit(mean);
  const likelihood = options.likelihood === "thesis" ? `thesis, width ${options.width}` : options.likelihood;
  return [
    {
      title: label(
        `The loss after ${formatCount(observations.length)} observation${observations.length === 1 ? "" : "s"}`,
      ),
      columns: ["Mean", "Median", ...LEVELS.map((level) => `${level}% interval`), "Effective events"],
      rows: [
        [
          mean / size,
          median / size,
          ...LEVELS.map((level) => intervalText(intervals[level], size)),
          `${formatNumber(effectiveEvents, 3)} of ${formatCount(estimate.catalogue.size)}`,
        ],
      ],
      notes: [
        `Likelihood: ${likelihood}. Prior: ${options.prior}.` +
          (stations > 0
            ? ` The shaking is conditioned on ${formatCount(stations)} station${stations === 1 ? "" : "s"}.`
            : ""),
        ...(errors ? [errorsText(errors, size)] : []),
      ],
    },
    {
      title: `The ${estimate.catalogue.simulation ? "ruptures" : "events"} that carry the most weight`,
      columns: ["Id", "Weight", "Magnitude", "Longitude", "Latitude", label("Loss")],
      rows: leadingEvents.map(({ id, weight, magnitude, lon, lat, loss }) => [
        id,
        formatPercent(weight),
        ...[magnitude, lon, lat].map((value) => value?.toFixed(2)),
        loss / size,
      ]),
      notes: estimate.warnings.map((warning) => `Warning: ${warning}`),
    },
  ];
}
