import { InputError } from "../../core/errors.js";
import { lossUnit } from "../../post-event/report.js";
import type { LossEstimate } from "../../post-event/types.js";
import { checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import { lines } from "../earthquakes/lines.js";

export interface EstimatePlotOptions extends ChartOptions {
  /** Of the losses, such as "USD". */
  readonly unit?: string;
}

/** The axis of losses up to `largest`: its title, and what to divide them by. */
export function lossAxis(what: string, largest: number, unit?: string): { size: number; title: string } {
  const { size, label } = lossUnit(largest, unit);
  return { size, title: label(what) };
}

const KINDS = {
  source: "source",
  station: "stations",
  damage: "surveys",
  tags: "tags",
  quantity: "quantities",
};

/** "1 source, 2–75 stations, 76–101 tags", if the kinds come in few runs. */
export function kindsText({ observations }: LossEstimate): string | undefined {
  const starts = observations.flatMap(({ kind }, i) => (kind === observations[i - 1]?.kind ? [] : [i]));
  if (starts.length === 0 || starts.length > 5) return undefined;
  const runs = starts.map((start, run) => {
    const end = starts[run + 1] ?? observations.length;
    const { kind } = observations[start];
    return end > start + 1 ? `${start + 1}–${end} ${KINDS[kind]}` : `${end} ${kind}`;
  });
  return `Observations: ${runs.join(", ")}.`;
}

/** The mean loss against the number of observations, with a line for each named estimate. Beside the thesis's, others are dashed. */
export function estimateSteps(
  estimates: Readonly<Record<string, LossEstimate>>,
  options: EstimatePlotOptions = {},
): Chart {
  checkFigureOptions("estimateSteps", options, ["unit"]);
  const named = Object.entries(estimates);
  if (named.length === 0 || named.some(([, estimate]) => !estimate?.steps)) {
    throw new InputError('Give estimates by name, such as { "Width 0.25": estimate }.');
  }
  const largest = Math.max(
    ...named.map(([, { steps }]) => steps.reduce((most, { mean }) => Math.max(most, mean), 0)),
  );
  const { size, title } = lossAxis("Mean loss", largest, options.unit);
  const kinds = new Set(named.map(([, estimate]) => kindsText(estimate)));
  const hasThesis = named.some(([, estimate]) => estimate.options.likelihood === "thesis");
  const last = Math.max(1, ...named.map(([, { observations }]) => observations.length));
  return lines(
    named.map(([name, { steps, options }]) => ({
      name,
      isDashed: hasThesis && options.likelihood !== "thesis",
      points: steps.map(({ mean }, step) => [step, mean / size] as const),
    })),
    { x: { title: "Number of observations", domain: [0, last] }, y: { title } },
    {
      ...options,
      title: options.title ?? "The estimate as reports arrive",
      subtitle: kinds.size === 1 ? [...kinds][0] : undefined,
    },
  );
}
