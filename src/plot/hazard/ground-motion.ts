import { checkNumber } from "../../core/checks.js";
import { InputError, unknownName } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import { toRadians } from "../../geo/projection.js";
import type { SiteParameters } from "../../geo/site.js";
import { rangeNote, resolveGmm } from "../../ground-motion/gmm.js";
import { groundMotion as predict } from "../../ground-motion/ground-motion.js";
import { measureName } from "../../ground-motion/measure.js";
import type { Gmm, GmmDefinition, GmmScenario, RuptureParameters } from "../../ground-motion/types.js";
import { checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import { distinctNames, lines, type Series } from "../earthquakes/lines.js";
import { measureTitle } from "./measures.js";

/** The default is a vertical strike-slip rupture of magnitude 7 that reaches the surface, and a Vs30 of 760 m/s. */
export interface GroundMotionFigureOptions
  extends ChartOptions, Partial<Omit<RuptureParameters, "width">>, Partial<SiteParameters> {
  /** The default is "distance". */
  readonly against?: "distance" | "period";
  /** What is drawn against distance. The default is "PGA". */
  readonly measure?: string;
  /** The Joyner–Boore distance at which a spectrum is drawn, in km. The default is 20. */
  readonly distance?: number;
  /** Km down the dip. The default is 12. */
  readonly ruptureWidth?: number;
  /** "sigma" draws the total standard deviation of the logarithm in place of the median. */
  readonly show?: "median" | "sigma";
}

const SITE_OPTIONS = ["vs30", "vs30Measured", "z1pt0", "z2pt5", "backarc"];
const RUPTURE_OPTIONS = ["magnitude", "rake", "dip", "ztor", "hypoDepth", "ruptureWidth"];
/** 1 to 300 km. */
const DISTANCES = Array.from({ length: 41 }, (_, i) => 300 ** (i / 40));
const PERIODS = [
  0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 7.5, 10,
];

/** A site abreast of the hypocentre, on the hanging wall's side, `rjb` km from the rupture's outline. */
function scenarioAt(rjb: number, given: RuptureParameters & SiteParameters): GmmScenario {
  const { dip, width, ztor } = given;
  const [cos, sin] = [Math.cos(toRadians(dip)), Math.sin(toRadians(dip))];
  const { hypoDepth = ztor + (width * sin) / 2 } = given;
  const rx = rjb + width * cos;
  const down = Math.min(width, Math.max(0, rx * cos - ztor * sin));
  const repi = Math.abs(rx - ((hypoDepth - ztor) * cos) / sin);
  const rrup = Math.hypot(rx - down * cos, ztor + down * sin);
  return { ...given, hypoDepth, rjb, rx, rrup, ry0: 0, repi, rhypo: Math.hypot(repi, hypoDepth) };
}

function offers(definition: GmmDefinition, measure: string): boolean {
  try {
    return Boolean(definition.at(measure));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function namedModels(given: Gmm | readonly Gmm[] | Readonly<Record<string, Gmm>>): [string, Gmm][] {
  if (typeof given === "object" && given !== null && !Array.isArray(given) && !("kind" in given))
    return Object.entries(given as Record<string, Gmm>);
  const gmms = [given].flat() as Gmm[];
  const names = distinctNames(gmms.map((gmm) => (typeof gmm === "string" ? gmm : resolveGmm(gmm).name)));
  return gmms.map((gmm, i) => [names[i], gmm]);
}

/**
 * The median shaking of one earthquake against distance or period, by one ground-motion model, a list of them, or
 * several by name. A single model is drawn with one standard deviation either side.
 */
export function groundMotion(
  gmms: Gmm | readonly Gmm[] | Readonly<Record<string, Gmm>>,
  options: GroundMotionFigureOptions = {},
): Chart {
  const {
    against = "distance",
    show = "median",
    title,
    width,
    height,
    x,
    y,
    colors,
    colorBar,
    ...rest
  } = options;
  if (against !== "distance" && against !== "period")
    throw unknownName("axis", against, ["distance", "period"]);
  if (show !== "median" && show !== "sigma") throw unknownName("quantity", show, ["median", "sigma"]);
  const isSpectrum = against === "period";
  checkFigureOptions("groundMotion", options, [
    "against",
    "show",
    isSpectrum ? "distance" : "measure",
    ...RUPTURE_OPTIONS,
    ...SITE_OPTIONS,
  ]);
  const { measure = "PGA", distance = 20, ruptureWidth = 12, ...inputs } = rest;
  const { magnitude = 7, rake = 0, dip = 90, ztor = 0, vs30 = 760 } = inputs;
  checkNumber("distance", distance, { atLeast: 0 });
  const given = { ...inputs, magnitude, rake, dip, ztor, vs30, width: ruptureWidth };
  const models = namedModels(gmms);
  if (models.length === 0) throw new InputError('Give at least one ground-motion model, such as "BSSA14".');

  const notes = new Set<string | undefined>();
  const series = models.flatMap(([name, gmm]): Series[] => {
    const definition = resolveGmm(gmm);
    const xs = isSpectrum ? PERIODS.filter((period) => offers(definition, `SA(${period})`)) : DISTANCES;
    if (xs.length === 0)
      throw new InputError(`${name} has no spectral accelerations. Draw it against distance.`);
    const scenarios = xs.map((x) => scenarioAt(isSpectrum ? distance : x, given));
    const motions = xs.map((x, i) => predict(gmm, isSpectrum ? `SA(${x})` : measure, scenarios[i]));
    const span = (input: keyof GmmScenario): [string, number[]] => [
      input,
      [scenarios[0], scenarios[xs.length - 1]].map(
        (scenario) => Math.round(10 * Number(scenario[input])) / 10,
      ),
    ];
    const used = (["magnitude", "vs30", "rjb", "rrup", "rhypo", "repi", "hypoDepth"] as const).map(span);
    notes.add(rangeNote(definition, Object.fromEntries(used)));
    const line = (name: string, epsilon: number): Series => ({
      name,
      isDashed: epsilon !== 0,
      points: motions.map(({ median, sigma }, i) => [
        xs[i],
        show === "sigma" ? sigma : median * Math.exp(epsilon * sigma),
      ]),
    });
    return models.length > 1 || show === "sigma"
      ? [line(name, 0)]
      : [line("Median", 0), line("84th percentile", 1), line("16th percentile", -1)];
  });

  const what = isSpectrum ? "Spectral acceleration" : measureName(measure);
  const by = models.length === 1 ? `, by ${models[0][0]}` : "";
  return lines(
    series,
    {
      x: { title: isSpectrum ? "Period (s)" : "Joyner–Boore distance, Rjb (km)", isLog: true },
      y:
        show === "sigma"
          ? { title: "Standard deviation of the natural logarithm" }
          : {
              title: `${models.length > 1 ? "Median " : ""}${isSpectrum ? "SA (g)" : measureTitle(what)}`,
              isLog: true,
            },
    },
    {
      title:
        title ??
        `${what} ${isSpectrum ? `${formatNumber(distance)} km ` : ""}from a magnitude ${magnitude}${by}`,
      subtitle: [
        `The rupture has a rake of ${rake}°, a dip of ${dip}°, a width of ${ruptureWidth} km and its top at ${ztor} km.`,
        `Vs30 is ${formatNumber(vs30)} m/s.${dip < 90 ? " The site is on the hanging wall's side." : ""}`,
        ...[...notes].filter((note) => note !== undefined),
      ],
      ...{ width, height, x, y, colors, colorBar },
    },
  );
}
