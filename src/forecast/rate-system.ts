// The equations that a branch's rupture rates must meet. Rows: each section's slip rate; each magnitude bin's
// rate in the north, then in the south; and the rate of Parkfield's repeating earthquake.
import { BIN_COUNT, binOf, binShare } from "../faults/magnitude-bins.js";
import { relativeSlips, type SlipShape } from "../faults/slip-shape.js";
import { sumAlongChains } from "../geo/chains.js";
import { FIRST_BOUNDED_BIN } from "../inversion/constraints/magnitude-rates.js";
import { PARKFIELD_RATE } from "../inversion/constraints/parkfield.js";
import { SLOWEST_SLIP } from "../inversion/constraints/slip-rates.js";
import type { WeightedRows } from "../inversion/types.js";
import { meanSlip, type MagnitudeScalingName } from "../sources/scaling.js";
import type { SparseColumns } from "../stats/sparse-matrix.js";
import type { FaultSystem } from "./fault-system.js";
import type { RegionalRates } from "./regional-rates.js";
import { isSouthern } from "./types.js";

// What a relative misfit counts for, beside 1 for a slow section's slip rate.
const MAGNITUDE_WEIGHT = 20;
const PARKFIELD_WEIGHT = 100;
/** About what one region's fault ruptures take of the state's earthquakes of magnitude 5 and up, in a year. */
const TYPICAL_REGIONAL_RATE = 2;

/** Scalings that share a magnitude relation share a system, and so its tapers. */
const tapers = new WeakMap<FaultSystem, Float32Array>();

function rateMatrix(system: FaultSystem, scaling: MagnitudeScalingName, shape: SlipShape): SparseColumns {
  const { chains, magnitudes, sectionAreas, parkfieldRuptures, model } = system;
  const { sections } = chains;
  const magnitudeRows = sectionAreas.length;
  const parkfieldRow = magnitudeRows + 2 * BIN_COUNT;
  const slips =
    shape === "boxcar" ? undefined : (tapers.get(system) ?? relativeSlips(chains, sectionAreas, shape));
  if (slips) tapers.set(system, slips);
  const southernAreas = sumAlongChains(
    chains,
    sectionAreas.map((area, section) =>
      isSouthern(model.region, model.sections[section].trace[0]) ? area : 0,
    ),
  );
  const starts = chains.starts.map((start: number, rupture: number) => start + 2 * rupture);
  const rows = new Uint32Array(starts[magnitudes.length]);
  const values = new Float32Array(rows.length);

  for (let rupture = 0, k = 0; rupture < magnitudes.length; rupture++, k += 2) {
    const size = system.sizeOf(rupture);
    const slip = meanSlip(scaling, size);
    for (let i = chains.starts[rupture], end = chains.starts[rupture + 1]; i < end; i++, k++) {
      rows[k] = sections[i];
      values[k] = slips ? slip * slips[i] : slip;
    }
    const isParkfield = parkfieldRuptures.has(rupture);
    const southern = isParkfield ? 0 : southernAreas[rupture] / size.area;
    rows[k] = isParkfield ? parkfieldRow : magnitudeRows + binOf(magnitudes[rupture]);
    values[k] = 1 - southern;
    rows[k + 1] = magnitudeRows + BIN_COUNT + binOf(magnitudes[rupture]);
    values[k + 1] = southern;
  }
  return { rowCount: parkfieldRow + 1, starts, rows, values };
}

/** The system of one scaling and slip shape, with a lane for each of `regionals`. */
export function rateSystem(
  system: FaultSystem,
  scaling: MagnitudeScalingName,
  shape: SlipShape,
  regionals: readonly RegionalRates[],
): WeightedRows {
  const slipRates = Array.from(system.deformation.slipRates, (mmPerYear) => mmPerYear / 1000);
  const bins = Array.from({ length: 2 * BIN_COUNT }, (_, row) => row % BIN_COUNT);
  const matrix = rateMatrix(system, scaling, shape);
  const lanes = regionals.length;
  const targets = new Float64Array(matrix.rowCount * lanes).fill(PARKFIELD_RATE);
  regionals.forEach(({ target, southShare, smallEventShare }, lane) => {
    for (let row = 0; row < slipRates.length; row++)
      targets[row * lanes + lane] = slipRates[row] * Math.max(0, 1 - smallEventShare);
    bins.forEach((bin, row) => {
      targets[(slipRates.length + row) * lanes + lane] =
        target[bin] * (row < BIN_COUNT ? 1 - southShare : southShare);
    });
  });
  return {
    matrix,
    targets,
    weights: Float64Array.from([
      // UCERF3 weighs each slip rate twice: relatively, and in cm/yr.
      ...slipRates.map((rate) => (1 + (100 * rate) ** 2) / Math.max(rate, SLOWEST_SLIP)),
      ...bins.map((bin) => MAGNITUDE_WEIGHT / (TYPICAL_REGIONAL_RATE * binShare(bin))),
      PARKFIELD_WEIGHT / PARKFIELD_RATE,
    ]),
    isBound: Uint8Array.from([
      ...slipRates.map(() => 0),
      ...bins.map((bin) => Number(bin >= FIRST_BOUNDED_BIN)),
      0,
    ]),
  };
}
