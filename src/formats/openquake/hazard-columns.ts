// The hazard outputs of a run, whether they come from its exports or its datastore.
import { InputError, listNames } from "../../core/errors.js";
import {
  curveDescriber,
  curveOutput,
  describeMotion,
  motionOutput,
  parseHazardOutput,
  spectrumPoint,
} from "../../hazard/output-names.js";
import { logCrossing } from "../../stats/interpolate.js";
import type { LeafTableOutput } from "../../tree/leaf-table.js";
import type { Column, OutputColumns } from "./output-columns.js";

type Outputs = Readonly<Record<string, LeafTableOutput>>;

/** Takes one realization's probabilities. */
export type CurveTaker = (row: number, poes: ArrayLike<number>) => void;

const BEYOND_THE_END =
  "the hazard curve of some realization ends above that probability. Ask for a larger one, or run the job with higher levels of shaking.";

/** Maps must be asked for before curves, so that the curves behind them are kept. */
export class HazardColumns {
  years?: number;
  readonly #mapped = new Set<string>();
  readonly #takers = new Map<string, CurveTaker | undefined>();
  readonly #asked: Column[] = [];

  /** `poes` are the probabilities at which to read maps off the curves. `hasSpectra` says that the run has several measures. */
  constructor(
    private readonly columns: OutputColumns,
    readonly poes: readonly number[],
    private readonly hasSpectra: boolean,
  ) {}

  motion(measure: string, by: "rp" | "poe", at: number, site: string, gap?: string): Column | undefined {
    const column = this.columns.column(motionOutput(measure, by, at, site), () => ({
      ...{ kind: "map", measure, gap },
      ...describeMotion(measure, by, at, site, this.years),
      ...(this.hasSpectra && spectrumPoint(measure, by, at, site, this.years)),
    }));
    if (column) this.#mapped.add(measure + site);
    return column;
  }

  /** Undefined if nothing that is wanted depends on the curve. The first is always kept, to show use_rates. */
  curve(measure: string, site: string, levels: readonly number[]): CurveTaker | undefined {
    const key = `${measure}${site} ${levels}`;
    if (this.#takers.has(key)) return this.#takers.get(key);
    const motions = this.poes.map((poe) => this.motion(measure, "poe", poe, site, BEYOND_THE_END));
    this.#asked.push(...motions.filter((column) => column !== undefined));
    const isNeeded = this.#mapped.has(measure + site) || this.#takers.size === 0;
    const describe = curveDescriber("poe", measure, site, this.years);
    const points = levels.map((x) =>
      this.columns.column(
        curveOutput("poe", measure, x, site),
        () => ({ kind: "hazard curve", measure, ...describe(x) }),
        isNeeded,
      ),
    );
    const take: CurveTaker = (row, curve) => {
      points.forEach((column, i) => column?.set(row, curve[i]));
      this.poes.forEach((poe, i) =>
        motions[i]?.set(row, curve[levels.length - 1] > poe ? NaN : logCrossing(levels, curve, poe)),
      );
    };
    return this.#takers.set(key, points.some(Boolean) ? take : undefined).get(key);
  }

  /** Probabilities that give no map at all are an error. */
  check(source: string): void {
    if (this.poes.length > 0 && this.#takers.size === 0)
      throw new InputError(
        `${source} has no hazard curves by realization. Leave out the option "poes" (--poe).`,
      );
    if (this.#asked.length > 0 && this.#asked.every(({ values }) => values.some(Number.isNaN)))
      throw new InputError(
        `${source}: there is no motion at ${this.poes.join(" or ")}, as ${BEYOND_THE_END}`,
      );
  }
}

/** A hazard curve of every realization, from its lowest level up. */
export interface RunCurve {
  readonly levels: readonly number[];
  readonly points: readonly LeafTableOutput[];
}

/** The curves among `outputs`, by their measure and their site's suffix together. */
export function curvesAmong(outputs: Outputs): Map<string, RunCurve> {
  const found = new Map<string, [number, LeafTableOutput][]>();
  for (const [name, output] of Object.entries(outputs)) {
    const { quantity, measure, suffix, value = 0 } = parseHazardOutput(name) ?? {};
    if (quantity !== "poe") continue;
    const key = `${measure}${suffix}`;
    if (!found.get(key)?.push([value, output])) found.set(key, [[value, output]]);
  }
  return new Map(
    [...found].map(([key, points]) => {
      points.sort(([a], [b]) => a - b);
      return [key, { levels: points.map(([level]) => level), points: points.map(([, point]) => point) }];
    }),
  );
}

/** The curve off which a map's value was read, and the probability. Undefined for any other output. */
export function curveBehind(
  name: string,
  curves: ReadonlyMap<string, RunCurve>,
  years: number | undefined,
): (RunCurve & { readonly poe: number }) | undefined {
  const { quantity, measure, suffix, value = 0 } = parseHazardOutput(name) ?? {};
  const curve = quantity?.startsWith("motion") ? curves.get(`${measure}${suffix}`) : undefined;
  const poe = quantity === "motionAtPoe" ? value : years && -Math.expm1(-years / value);
  return curve && poe ? { ...curve, poe } : undefined;
}

/** OpenQuake's maps have a number even where a curve does not reach their probability. */
export function curveEndNotes(names: readonly string[], outputs: Outputs, years?: number): string[] {
  const curves = curvesAmong(outputs);
  const where = (misses: (curve: RunCurve & { poe: number }) => boolean): string[] =>
    names.filter((name) => [curveBehind(name, curves, years)].some((curve) => curve && misses(curve)));
  const high = where(({ points, poe }) => points[points.length - 1].values.some((p) => p > poe));
  const low = where(({ points, poe }) => points[0].values.some((p) => p < poe));
  return [
    high.length > 0 &&
      `For ${listNames(high)}, some hazard curves end above the probability. OpenQuake gives their last level, ` +
        "which is too low and hides the spread. Run the job with higher levels of shaking.",
    low.length > 0 &&
      `For ${listNames(low)}, some hazard curves start below the probability. Their motion is 0, as in OpenQuake.`,
  ].filter((note) => note !== false);
}
