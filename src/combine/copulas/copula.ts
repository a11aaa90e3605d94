import { checkNumber } from "../../core/checks.js";
import { withReport, type Report } from "../../core/display.js";
import { InputError, listNames } from "../../core/errors.js";
import { seededRandom, type Random } from "../../stats/random.js";
import { finiteValues } from "../../stats/samples.js";

export type NumberMatrix = readonly (readonly number[])[];

/**
 * Keeps the first `known` variables of an order as they are in `point`. Each of the others holds a probability, which
 * it replaces with that variable's quantile given those before it.
 */
export type ConditionalQuantiles = (point: Float64Array, known: number) => void;

/**
 * The joint distribution of variables that are each uniform on (0, 1): their dependence, and nothing else.
 * It is the C of Sklar's theorem: Page and Carlson (2006), equation 4.
 * Unless it was made from a matrix, its dimension is that of the point given.
 */
export interface Copula<D extends number | NumberMatrix = number | NumberMatrix> {
  readonly name: string;
  /** Kendall's τ of every pair: one number, or a matrix. */
  readonly tau: D;
  /** Spearman's ρ of every pair. */
  readonly spearman: D;
  cdf(point: ArrayLike<number>): number;
  density(point: ArrayLike<number>): number;
  logDensity(point: ArrayLike<number>): number;
  /** The density at many points, given as `sample` gives them. It is quicker than one at a time. */
  densities(columns: readonly ArrayLike<number>[]): Float64Array;
  /** `count` draws, as one column for each variable. The dimension is 2, or the matrix's, unless given. */
  sample(count: number, options: { readonly seed: number; readonly dimension?: number }): Float64Array[];
  /** For drawing some variables given others. `order` lists every variable once, by its index. */
  conditionalQuantiles(order: readonly number[]): ConditionalQuantiles;
}

/** A family's formulas in one dimension. Points are already checked. */
export interface CopulaKernel {
  /** No coordinate is 0. */
  cdf(point: readonly number[]): number;
  /** From log u and log(1 − u), which keep their digits where u itself rounds to 0 or 1. */
  logDensity(logs: readonly number[], logComplements: readonly number[]): number;
  /** A quicker way, from u itself. */
  plainLogDensity?(point: ArrayLike<number>): number;
  /** Of points by column, which it must not change. */
  plainDensities?(columns: readonly Float64Array[]): Float64Array;
  /** Whether the density has a value on the faces of the cube too. */
  readonly isClosed?: boolean;
  /** Fills a column for each variable with draws. A longer sample starts with the same rows as a shorter one. */
  fill(random: Random, columns: readonly Float64Array[]): void;
  /** The same draws by a quicker way, from the generator's seed. False if that way is not open. */
  quickFill?(seed: number, columns: readonly Float64Array[]): boolean;
}

export interface CopulaParts<D> {
  readonly name: string;
  readonly tau: D;
  /** Called on first use, as it may need an integral. */
  spearman(): D;
  /** Throws if the copula does not exist in that dimension. */
  kernel(dimension: number): CopulaKernel;
  /** Left out where the variables are independent. */
  readonly conditional?: (order: readonly number[]) => ConditionalQuantiles;
}

const KERNEL = Symbol("kernel");
const CLOSED = { atLeast: 0, atMost: 1 };
const OPEN = { above: 0, below: 1 };
const BELOW_ONE = 1 - Number.EPSILON / 2;

/** The formulas of `copula` for `dimension` variables. */
export function kernelOf(copula: Copula, dimension: number): CopulaKernel {
  const kernel = (copula as { [KERNEL]?: (dimension: number) => CopulaKernel } | undefined)?.[KERNEL];
  if (!kernel) throw new InputError("Give a copula, such as frank({ tau: 0.3 }) or independence().");
  return kernel(dimension);
}

function checkPoint(point: ArrayLike<number>, isClosed: boolean = false): void {
  for (let i = 0; i < point.length; i++) {
    const u = point[i];
    if (typeof u === "number" && u > 0 && u < 1) continue;
    checkNumber(`Coordinate ${i + 1} of the point`, u, isClosed ? CLOSED : OPEN);
  }
}

function checkedColumn(
  given: ArrayLike<number>,
  index: number,
  count: number,
  isClosed: boolean = false,
): Float64Array {
  const column = given instanceof Float64Array ? given : finiteValues(`Column ${index + 1}`, given);
  if (column.length !== count) {
    throw new InputError(
      `Column ${index + 1} has ${column.length} values, and column 1 has ${count}. They must be equally many.`,
    );
  }
  for (let row = 0; row < count; row++) {
    if (column[row] > 0 && column[row] < 1) continue;
    checkNumber(`The value at index ${row} of column ${index + 1}`, column[row], isClosed ? CLOSED : OPEN);
  }
  return column;
}

/** A kernel's `fill`, from a function that draws one point. */
export function byPoint(draw: (random: Random, point: Float64Array) => void): CopulaKernel["fill"] {
  return (random, columns) => {
    const point = new Float64Array(columns.length);
    for (let row = 0; row < columns[0].length; row++) {
      draw(random, point);
      for (let i = 0; i < point.length; i++) columns[i][row] = point[i];
    }
  };
}

/** Rounding may take a draw to 0 or 1, where a quantile function is infinite. */
function keepInside(column: Float64Array): void {
  for (let row = 0; row < column.length; row++) {
    if (column[row] >= 1) column[row] = BELOW_ONE;
    else if (column[row] <= 0) column[row] = Number.MIN_VALUE;
  }
}

function copulaReport({ name, tau, spearman }: Copula): Report {
  const columns = ["Variables", "Kendall's τ", "Spearman's ρ"];
  if (typeof tau === "number")
    return { title: name, columns, rows: [["Every pair", tau, spearman as number]] };
  const rows = tau.flatMap((row, i) =>
    row.flatMap((value, j) =>
      j > i ? [[`${i + 1} and ${j + 1}`, value, (spearman as NumberMatrix)[i][j]]] : [],
    ),
  );
  return { title: name, columns, rows };
}

/** Completes a copula from its family's formulas, with checks on arguments and a display. */
export function copulaFromParts<D extends number | NumberMatrix, P extends object>(
  parts: CopulaParts<D>,
  parameters: P,
): Copula<D> & P {
  const kernels: CopulaKernel[] = [];
  const kernelFor = (dimension: number): CopulaKernel =>
    (kernels[dimension] ??= parts.kernel(
      checkNumber("A copula's dimension", dimension, { whole: true, atLeast: 2 }),
    ));
  const checkedKernel = (point: ArrayLike<number>): CopulaKernel => {
    const kernel = kernelFor(point?.length);
    checkPoint(point, kernel.isClosed);
    return kernel;
  };
  const logDensityBy = (kernel: CopulaKernel, point: ArrayLike<number>): number =>
    kernel.plainLogDensity?.(point) ??
    kernel.logDensity(
      Array.from(point, Math.log),
      Array.from(point, (u) => Math.log1p(-u)),
    );
  let spearman: D | undefined;

  const copula: Copula<D> = {
    name: parts.name,
    tau: parts.tau,
    get spearman() {
      return (spearman ??= parts.spearman());
    },
    cdf(point) {
      const kernel = kernelFor(point?.length);
      checkPoint(point, true);
      const coordinates = Array.from(point);
      const smallest = Math.min(...coordinates);
      if (smallest === 0 || coordinates.filter((u) => u < 1).length < 2) return smallest;
      return Math.min(smallest, Math.max(0, kernel.cdf(coordinates)));
    },
    logDensity: (point) => logDensityBy(checkedKernel(point), point),
    density: (point) => Math.exp(logDensityBy(checkedKernel(point), point)),
    densities(given) {
      const kernel = kernelFor(given?.length);
      const columns = given.map((column, i) => checkedColumn(column, i, given[0]?.length, kernel.isClosed));
      const at = (row: number): number[] => columns.map((column) => column[row]);
      return (
        kernel.plainDensities?.(columns) ??
        columns[0].map((_, row) => Math.exp(logDensityBy(kernel, at(row))))
      );
    },
    sample(count, options) {
      checkNumber("count", count, { whole: true, atLeast: 0 });
      const random = seededRandom(options?.seed);
      const dimension = options.dimension ?? (typeof parts.tau === "number" ? 2 : parts.tau.length);
      const kernel = kernelFor(dimension);
      const columns = Array.from({ length: dimension }, () => new Float64Array(count));
      if (!kernel.quickFill?.(options.seed, columns)) kernel.fill(random, columns);
      columns.forEach(keepInside);
      return columns;
    },
    conditionalQuantiles(order) {
      kernelFor(order?.length);
      if (order.some((_, variable) => !order.includes(variable)))
        throw new InputError(`The order must list each index from 0 to ${order.length - 1} once.`);
      const draw = parts.conditional?.(order);
      return (point, known) => {
        checkPoint(point);
        draw?.(point, known);
        keepInside(point);
      };
    },
  };
  Object.defineProperty(copula, KERNEL, { value: kernelFor });
  return withReport(Object.assign(copula, parameters), () => copulaReport(copula));
}

/** The one of `keys` that `options` sets. */
export function chosenKey<K extends string>(family: string, options: object, keys: readonly K[]): K {
  const given = keys.filter(
    (key) => (options as Partial<Record<K, unknown>> | undefined)?.[key] !== undefined,
  );
  if (given.length === 1) return given[0];
  throw new InputError(`The ${family} copula takes exactly one of ${listNames(keys)}, as in { tau: 0.3 }.`);
}

/** `value` if it is a correlation strictly between −1 and 1. */
export function checkCorrelation(name: string, value: unknown): number {
  const size = Math.abs(checkNumber(name, value));
  if (size < 1) return value as number;
  const reason =
    size > 1
      ? "a correlation lies between −1 and 1"
      : "one variable would fix the other, and the copula would have no density";
  throw new InputError(`${name} cannot be ${value}: ${reason}. Give a value above −1 and below 1.`);
}
