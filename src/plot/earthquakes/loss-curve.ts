import type { LossCurve } from "../../risk/loss-curve.js";
import { valueAxis } from "../analysis/scales.js";
import { checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import { lines } from "./lines.js";

/** Per year. */
const RAREST = 1e-4;
const POINTS = 36;
const DECADES = 3;

/** Rising losses, and the yearly rate at which each is exceeded. */
export interface TabulatedLossCurve {
  readonly levels: readonly number[];
  readonly rates: readonly number[];
}

function pointsOf(curve: LossCurve): [loss: number, rate: number][] {
  const largest = curve.lossAt(Math.min(RAREST, curve.rateAt(0) / 10 || RAREST));
  const losses = Array.from({ length: POINTS + 1 }, (_, i) => largest * 10 ** (DECADES * (i / POINTS - 1)));
  return losses.map((loss) => [loss, curve.rateAt(loss)]);
}

function tabulatedPoints({ levels, rates }: TabulatedLossCurve): [loss: number, rate: number][] {
  const beyond = rates.findIndex((rate) => rate < Math.min(RAREST, rates[0] / 10));
  return levels.slice(0, beyond < 0 ? undefined : beyond + 1).map((loss, i) => [loss, rates[i]]);
}

/** How often the loss in one earthquake reaches each size, down to once in 10,000 years. */
export function lossCurve(
  given: LossCurve | TabulatedLossCurve,
  options: ChartOptions & { readonly unit?: string } = {},
): Chart {
  checkFigureOptions("lossCurve", options, ["unit"]);
  const { unit = "rateAt" in given ? "USD" : undefined } = options;
  const points = "rateAt" in given ? pointsOf(given) : tabulatedPoints(given);
  const axis = valueAxis("Loss", unit, points.at(-1)?.[0] ?? 0);
  return lines(
    [{ name: "Loss", points: points.map(([loss, rate]) => [axis.show(loss), rate]) }],
    { x: { title: axis.title, isLog: true }, y: { title: "Rate of exceedance (per year)", isLog: true } },
    { title: "Loss exceedance curve", ...options },
  );
}
