import { InputError } from "../../core/errors.js";
import type { InversionData } from "../../inversion/inversion-system.js";
import { readMagnitudeTargets } from "./magnitudes.js";
import { readDetection, readPaleoRates, readPaleoSlips } from "./paleoseismic.js";
import { withAnyNotes, type WithNotes } from "../notes.js";

/** Paths of tables. A site is placed by `section`, if there is that column, and else by `lon` and `lat`. */
export interface InversionFiles {
  /** `site`, yearly `rate`, and `sd` or `rate_p16` and `rate_p84`. */
  readonly paleoRates?: string;
  /** `site`, `slip_m`, `plus_m` and `minus_m`. */
  readonly paleoSlips?: string;
  /** `magnitude`, and the chance that a trench shows a rupture at places such as `x_0.25`. */
  readonly detection?: string;
  /** `magnitude` and yearly `rate`, and `region` if there are `regions`. */
  readonly magnitudes?: string;
  /** GeoJSON polygons, each with a `name`. */
  readonly regions?: string;
  /** The name of the sites' column of section numbers, if it is not `section`. */
  readonly sectionColumn?: string;
}

/** Reads paleoseismic data and magnitude targets, as options for `inversionSystem`. */
export async function readInversionData(files: InversionFiles): Promise<WithNotes<InversionData>> {
  const { paleoRates, paleoSlips, detection, magnitudes, regions, sectionColumn } = files;
  if (regions !== undefined && magnitudes === undefined)
    throw new InputError(`The regions of ${regions} have no magnitude targets. Give a table of those too.`);
  const notes: string[] = [];
  const data = {
    ...(paleoRates !== undefined && { paleoRates: await readPaleoRates(paleoRates, notes, sectionColumn) }),
    ...(paleoSlips !== undefined && { paleoSlips: await readPaleoSlips(paleoSlips, notes, sectionColumn) }),
    ...(detection !== undefined && { detection: await readDetection(detection, notes) }),
    ...(magnitudes !== undefined && { magnitudes: await readMagnitudeTargets(magnitudes, notes, regions) }),
  };
  return withAnyNotes(data, notes, "Data for an inversion");
}
