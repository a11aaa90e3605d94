import { formatCount, formatNumber, formatPercent } from "../../src/core/text.js";
import type { Exploration, Measured } from "../../src/explore/exploration.js";
import { ROUNDING } from "../../src/trim/criteria.js";
import { formatDistance } from "../../src/trim/report.js";
import { html } from "../shared/element.js";

function figure(name: string, value: string, remark: string, kind: string = "qt-quiet"): HTMLElement {
  return html(
    "div",
    {},
    html("div", {}, name),
    html("div", { "data-figure": name }, value),
    html("div", { class: kind }, remark),
  );
}

function tested(
  name: string,
  error: number | undefined,
  limit: number,
  format: (error: number) => string,
): HTMLElement {
  if (error === undefined) return figure(name, "–", "no weight", "qt-fails");
  if (limit === Number.MAX_VALUE) return figure(name, format(error), "no limit");
  const shown = format === formatPercent ? `${formatNumber(100 * limit)}%` : formatNumber(limit, 2);
  return Math.abs(error) <= limit + ROUNDING
    ? figure(name, format(error), `✓ within the limit of ${shown}`)
    : figure(name, format(error), `✗ beyond the limit of ${shown}`, "qt-fails");
}

/** The number of leaves, and the three errors against their limits. */
export function figures(
  { data, size }: Exploration,
  { rows, errors, distanceBound }: Measured,
): HTMLElement[] {
  const { maxDistance, maxMeanError, maxCvError } = data.tests;
  const distanceLimit = Math.min(distanceBound, maxDistance);
  return [
    figure(data.isSample ? "Sampled leaves" : "Leaves", formatCount(rows), `of ${formatCount(size)}`),
    // No distance exceeds 1, so such a limit tests nothing.
    errors && distanceLimit >= 1
      ? figure("Distance", formatDistance(errors.distance), "too few leaves to test")
      : tested("Distance", errors?.distance, distanceLimit, formatDistance),
    tested("Error in mean", errors?.mean, maxMeanError, formatPercent),
    tested("Error in cv", errors?.cv, maxCvError, formatPercent),
  ];
}
