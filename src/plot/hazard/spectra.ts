import { InputError, unknownName } from "../../core/errors.js";
import { summary } from "../../tree/summary.js";
import type { AnyLeafTable } from "../../tree/sum/summed-table.js";
import { leavesOf } from "../analysis/figure-rows.js";
import { panelLayout, panelTitle } from "../analysis/scales.js";
import { chart, checkFigureOptions, titled, type Chart, type ChartOptions } from "../chart.js";
import { logAxis } from "../style/log-axis.js";
import { chosenFractiles, drawnNote, drawsFor, fractileLayers, type FractileOptions } from "./fractiles.js";
import { chosenSite, type NamedOutput } from "./site-curves.js";

export interface SpectraOptions extends ChartOptions, FractileOptions {
  /** Its id, "lon,lat" or index. The default is the first. */
  readonly site?: string | number;
  /** Years. The default is a panel for each return period and probability of the table. */
  readonly returnPeriod?: number;
}

/** Seconds. A stiffer oscillator moves with the ground. */
const PGA_PERIOD = 0.01;

/** Uniform hazard spectra of one site: the motion that is exceeded equally often at each period, with its fractiles. */
export function hazardSpectra(table: AnyLeafTable, options: SpectraOptions = {}): Chart {
  checkFigureOptions("hazardSpectra", options, ["site", "returnPeriod", "fractiles", "seed"]);
  const site = chosenSite(table, options.site);
  const periodOf = ({ measure }: NamedOutput): number =>
    measure === "PGA" ? 0 : Number(/^SA\((.+)\)$/.exec(measure)?.[1]);
  const motions = site.outputs
    .filter((each) => each.quantity.startsWith("motion") && periodOf(each) >= 0)
    .sort((a, b) => periodOf(a) - periodOf(b));
  if (new Set(motions.map(periodOf)).size < 2) {
    throw new InputError(
      'A spectrum needs motions at two periods or more. Give the model `returnPeriods`, and `measures` such as ["PGA", "SA(0.2)", "SA(1)"].',
    );
  }
  const nameOf = ({ quantity, value }: Pick<NamedOutput, "quantity" | "value">): string =>
    quantity === "motionAtPeriod"
      ? `Return period of ${value.toLocaleString("en-US")} years`
      : `Probability of exceedance ${value}`;
  const { returnPeriod } = options;
  const chosen = motions.filter(
    ({ quantity, value }) =>
      returnPeriod === undefined || (quantity === "motionAtPeriod" && value === returnPeriod),
  );
  if (chosen.length === 0) {
    const known = motions
      .filter(({ quantity }) => quantity === "motionAtPeriod")
      .map(({ value }) => String(value));
    throw unknownName("return period", returnPeriod, [...new Set(known)]);
  }
  const probabilities = chosenFractiles(options);
  const { outputs } = summary(
    table,
    chosen.map(({ output }) => output),
    { quantiles: probabilities, seed: options.seed, draws: drawsFor(probabilities) },
  );
  const names = [...new Set(chosen.map(nameOf))];
  const { columns, ...size } = panelLayout(names.length, options);
  const shortest = Math.min(...motions.map(periodOf).filter((period) => period > 0));
  const pgaAt = shortest > PGA_PERIOD ? PGA_PERIOD : shortest / 2;
  const concat = names.map((name) => {
    const own = chosen.filter((each) => nameOf(each) === name);
    const x = own.map((each) => periodOf(each) || pgaAt);
    const mean = own.map(({ output }) => outputs[output].onMeanCurve ?? outputs[output].mean);
    const fractiles = probabilities.map((p) => own.map(({ output }) => outputs[output].quantiles[p]));
    return {
      ...size,
      title: panelTitle(name),
      encoding: {
        x: {
          field: "x",
          type: "quantitative",
          title: "Period (s)",
          scale: { type: "log", nice: false },
          axis: logAxis(x, names.length > 2 ? 1 : 3),
        },
        y: { field: "y", type: "quantitative", title: "Spectral acceleration (g)", stack: null },
      },
      layer: fractileLayers({ x, mean, fractiles }, probabilities),
    };
  });
  const note = [
    site.note,
    outputs[chosen[0].output].onMeanCurve === undefined
      ? "The mean is that of the leaves' motions."
      : "The mean is read from the mean hazard curves.",
    periodOf(motions[0]) === 0 && `PGA is drawn at ${pgaAt} s.`,
  ];
  const title = options.title ?? `Uniform hazard spectra${site.where} over ${leavesOf(table)}`;
  return chart(
    titled(title, note.filter(Boolean).join(" "), drawnNote(table, probabilities)),
    {
      columns,
      concat,
      resolve: { scale: { y: "shared" } },
    } as never,
    options,
  );
}
