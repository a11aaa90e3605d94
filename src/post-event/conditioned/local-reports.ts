// Surveys, tags and unreliable stations are not Gaussian in the shaking, so they do not shape the field. Each weighs
// the events by the shaking that the other stations lead one to expect at its place.
import type { Point } from "../../geo/projection.js";
import { periodCorrelation } from "../../ground-motion/baker-jayaram08.js";
import { measureName } from "../../ground-motion/measure.js";
import { sum } from "../../stats/sum.js";
import { weightedMoments } from "../../stats/weighted.js";
import type { Catalogue } from "../catalogue.js";
import { damageProfile, STRENGTH_SD } from "../likelihood/damage.js";
import { logKernel } from "../likelihood/errors.js";
import {
  DEFAULT_RADIUS,
  modelledSite,
  vulnerabilityOf,
  type SiteObservation,
} from "../likelihood/predictions.js";
import { profileAt, profileOf } from "../likelihood/profile.js";
import { pgaInG } from "../observation.js";
import { areaShaking, gridNodes } from "../simulated/area-means.js";
import { shakingAt, type RuptureMotions } from "../simulated/simulation.js";
import { addMultiple, correlation, STATION_SD, whitened, type Network } from "./stations.js";

interface LocalModel extends RuptureMotions {
  readonly nodes: readonly Point[];
  /** One for all the ruptures, by which its scatter is reckoned. */
  readonly phi: number;
  /** The correlation of its measure with PGA. */
  readonly rho: number;
  /** Its scatter if the shaking were known. */
  readonly sd: number;
  profile(scatter: number): Float64Array;
}

export interface LocalReport extends LocalModel {
  /** L⁻¹ times its mean correlations with the stations. */
  readonly kriging: readonly number[];
  /** By rupture: the field is expected to be `shifts` − η `slopes` there. */
  readonly shifts: Float64Array;
  readonly slopes: Float64Array;
  readonly profiles: Map<number, Float64Array>;
}

/** The correlation of a measure's residuals with those of PGA. One that has no period is taken to be as SA(1). */
export function correlationWithPga(measure: string): number {
  const name = measureName(measure);
  return name === "PGA" ? 1 : periodCorrelation(0, Number(/\(([\d.]+)\)$/.exec(name)?.[1] ?? 1));
}

function localModel(catalogue: Catalogue, report: SiteObservation, isHeavyTailed: boolean): LocalModel {
  const [simulation, site] = modelledSite(catalogue, report);
  if (report.kind === "station") {
    const { lnMedians, taus, phis } = shakingAt(simulation, site, "PGA");
    const lnPga = Math.log(pgaInG(report));
    return {
      nodes: [simulation.project([site.lon, site.lat])],
      lnMedians,
      taus,
      phis,
      phi: weightedMoments(phis, lnMedians.map(Math.exp)).mean,
      rho: 1,
      sd: Math.hypot(STATION_SD, report.sd ?? 0),
      profile: (scatter) => profileOf((ln) => logKernel(((ln - lnPga) / scatter) ** 2, isHeavyTailed)),
    };
  }
  const { radius = DEFAULT_RADIUS } = report;
  const vulnerability = vulnerabilityOf(simulation, report.buildingClass);
  return {
    nodes: gridNodes(simulation, site, radius),
    ...areaShaking(simulation, site, radius, vulnerability.measure),
    rho: correlationWithPga(vulnerability.measure),
    sd: STRENGTH_SD,
    profile: (scatter) => damageProfile(report, vulnerability, scatter, isHeavyTailed),
  };
}

export function localReport(
  catalogue: Catalogue,
  report: SiteObservation,
  isHeavyTailed: boolean,
): LocalReport {
  const model = localModel(catalogue, report, isHeavyTailed);
  const none = new Float64Array(model.taus.length);
  return { ...model, kriging: [], shifts: none, slopes: none, profiles: new Map() };
}

/** The report, with the stations that came since it was last kriged. */
export function kriged(report: LocalReport, { stations }: Network): LocalReport {
  const [kriging, shifts, slopes] = [[...report.kriging], report.shifts.slice(), report.slopes.slice()];
  for (const station of stations.slice(kriging.length)) {
    const mean = sum(report.nodes.map((node) => correlation(node, station.point))) / report.nodes.length;
    const weight = whitened(station, mean, kriging);
    kriging.push(weight);
    addMultiple(shifts, weight, station.u);
    addMultiple(slopes, weight, station.v);
  }
  return { ...report, kriging, shifts, slopes };
}

/** Scatters are rounded to this, so that a far station brings no new profile. */
const SCATTER_STEP = 0.005;

/** Adds the report's log likelihood to that of each event, whose between-event term is in `terms`. */
export function addLocalReport(report: LocalReport, terms: Float64Array, logs: Float64Array): void {
  const { lnMedians, taus, phis, phi, rho, shifts, slopes, profiles } = report;
  const explained = sum(report.kriging.map((weight) => (rho * weight) ** 2));
  const tau = sum(taus) / taus.length;
  const variance = report.sd ** 2 + phi ** 2 * (1 - explained) + tau ** 2 * (1 - rho ** 2);
  const steps = Math.round(Math.sqrt(variance) / SCATTER_STEP);
  const profile = profiles.get(steps) ?? report.profile(steps * SCATTER_STEP);
  profiles.set(steps, profile);
  const eventsPerRupture = logs.length / taus.length;
  for (let rupture = 0, event = 0; rupture < taus.length; rupture++) {
    const median = lnMedians[rupture] + rho * phis[rupture] * shifts[rupture];
    const slope = rho * (taus[rupture] - phis[rupture] * slopes[rupture]);
    for (let k = 0; k < eventsPerRupture; k++, event++)
      logs[event] += profileAt(profile, median + slope * terms[event]);
  }
}
