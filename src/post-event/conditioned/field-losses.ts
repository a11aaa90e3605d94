// The portfolio's loss in drawn events, each under a fresh field that is conditioned on the stations.
import { lossRatioAt, lossRatioTable } from "../simulated/loss-ratios.js";
import type { CatalogueAssets, CatalogueSimulation } from "../simulated/simulation.js";
import type { Draws } from "./draws.js";
import { freshFields, type FreshField } from "./fresh-fields.js";
import { BLOCK, krigedSites, type KrigedRupture, type KrigedSites } from "./kriged-sites.js";
import { addMultiple, type Station } from "./stations.js";

export interface FieldLosses {
  readonly losses: Float64Array;
  /** Which field each draw took. */
  readonly fields: Uint32Array;
}

/** Gives a field at the assets from `first` on, less its kriging from a number of stations that never falls. */
function residualFields(
  fields: readonly FreshField[],
  { rhos, weights }: KrigedSites,
  first: number,
): (field: number, stations: number) => Float64Array {
  const residuals: Float64Array[] = [];
  const done = new Uint32Array(fields.length);
  return (field, stations) => {
    if (!residuals[field]) {
      // What PGA does not tell of another measure comes from the next field.
      const [own, next] = [fields[field].values, fields[(field + 1) % fields.length].values];
      const values = (residuals[field] = new Float64Array(rhos.length));
      for (let i = 0; i < rhos.length; i++)
        values[i] = rhos[i] * own[first + i] + Math.sqrt(1 - rhos[i] * rhos[i]) * next[first + i];
    }
    for (; done[field] < stations; done[field]++)
      addMultiple(residuals[field], -fields[field].recorded[done[field]], weights()[done[field]]);
    return residuals[field];
  };
}

function lossOf(
  { sites, lnMedians, slopes, phis, ownTaus }: KrigedRupture,
  { values, tables }: { readonly values: Float64Array; readonly tables: readonly Float64Array[] },
  term: number,
  residuals: Float64Array,
  ownTerm: number,
  sign: number,
): number {
  let loss = 0;
  for (let i = 0; i < sites.length; i++) {
    const site = sites[i];
    const scatter = phis[i] * residuals[site] + ownTaus[i] * ownTerm;
    loss += values[site] * lossRatioAt(tables[site], lnMedians[i] + slopes[i] * term + sign * scatter);
  }
  return loss;
}

/** For each of `steps`, which are in the order of the reports. Each is conditioned on the stations known by then. */
export function fieldLosses(
  simulation: CatalogueSimulation,
  stations: readonly Station[],
  steps: readonly Draws[],
  fieldCount: number,
): FieldLosses[] {
  const { sites, vulnerabilities, region } = simulation;
  const { values, vs30s, classes, seed } = simulation.assets as CatalogueAssets;
  const fresh = freshFields(simulation, stations, fieldCount, seed);
  const results = steps.map(({ ruptures }) => ({
    losses: new Float64Array(ruptures.length),
    fields: ruptures.map((_, draw) => (draw >> 1) % fresh.length),
  }));
  for (let first = 0; first < values.length; first += BLOCK) {
    const names = classes.slice(first, first + BLOCK);
    const places = names.map((name, i) => ({
      lon: sites[0][first + i],
      lat: sites[1][first + i],
      vs30: vs30s[first + i],
      measure: vulnerabilities[name].measure,
    }));
    const assets = {
      values: values.subarray(first, first + BLOCK),
      tables: names.map((name) => lossRatioTable(simulation, name)),
    };
    const block = krigedSites(simulation, stations, places, region.reach);
    const residualsOf = residualFields(fresh, block, first);
    steps.forEach(({ ruptures, terms, stations: known }, step) => {
      const { losses, fields } = results[step];
      for (let draw = 0; draw < ruptures.length; draw++) {
        const rupture = block.under(ruptures[draw], known);
        if (rupture.sites.length === 0) continue;
        const [residuals, { ownTerm }] = [residualsOf(fields[draw], known), fresh[fields[draw]]];
        losses[draw] += lossOf(rupture, assets, terms[draw], residuals, ownTerm, draw & 1 ? -1 : 1);
      }
    });
  }
  return results;
}
