// The hazard curves and maps of a datastore.
import { InputError } from "../../../core/errors.js";
import { measureName } from "../../../ground-motion/measure.js";
import { logCrossing } from "../../../stats/interpolate.js";
import type { Hdf5File } from "../../files/hdf5.js";
import { basename } from "../../../platform/node/paths.js";
import type { Gathering } from "../opened-run.js";
import type { Realizations } from "../realizations.js";
import type { RunParameters } from "./parameters.js";
import { rebuildCurves } from "./rates.js";
import { otherOrder, type StoredRealizations } from "./stored-realizations.js";
import type { StoredTrees } from "./stored-trees.js";

export interface Datastore {
  readonly file: Hdf5File;
  readonly parameters: RunParameters;
  readonly trees: StoredTrees;
  readonly stored: StoredRealizations;
  readonly run: Realizations;
}

/** The stored curves are in single precision. */
const isClose = (ours: number, stated: number): boolean => Math.abs(ours - stated) <= 1e-4 * stated + 2e-7;

/** Each site's number, and the end of its outputs' names, with the five decimals of the exports. */
export function storedSites(file: Hdf5File): [id: number, suffix: string][] {
  const [ids, lons, lats] = ["sids", "lon", "lat"].map((name) => file.numbers(`sitecol/${name}`));
  const own = file.has("sitecol/custom_site_id") ? file.items<string>("sitecol/custom_site_id") : [];
  const place = (i: number): string => own[i] ?? [lons[i], lats[i]].map((x) => Number(x.toFixed(5))).join();
  return Array.from(ids, (id, i) => [id, ids.length === 1 ? "" : `@${place(i)}`]);
}

function rerunCure({ source }: Hdf5File): string {
  const id = /^calc_(\d+)/.exec(basename(source))?.[1] ?? "N";
  return `Without computing the hazard again, run \`oq run job.ini --hc ${id} -p individual_rlzs=true\`, and give the datastore that it makes.`;
}

/** Whether curves by realization give the mean curves that OpenQuake stored for the site. */
function givesMean({ file, parameters, run }: Datastore, site: number, poes: Float64Array): boolean {
  const means = file.numbers("hcurves-stats", [site, site + 1], [0, 1]);
  const measures = Object.keys(parameters.hazard_imtls ?? {}).map(measureName);
  const hasUsualWeights = measures.some((measure) => !run.measureWeights.has(measure));
  return means.every((stated, i) => {
    const own = run.measureWeights.get(measures[Math.floor((i * measures.length) / means.length)]);
    // OpenQuake's mean under a measure's own weights may not be the tree's: see `evenWeightNotes`.
    if (own && hasUsualWeights) return true;
    const weights = own ?? run.weights;
    const meanOf = (change: (poe: number) => number): number =>
      run.ids.reduce((total, id, row) => total + weights[row] * change(poes[id * means.length + i]), 0);
    const overRates = (): number => -Math.expm1(meanOf((poe) => Math.log1p(-Math.min(poe, 1 - 1e-16))));
    return stated > 0.999 || isClose(parameters.use_rates ? overRates() : meanOf((poe) => poe), stated);
  });
}

/** The curves of each site, by realization and level. Undefined if the datastore has none. */
function curvesBySite(
  store: Datastore,
  sites: readonly number[],
  levels: number,
  { notes, cures }: Gathering,
): ((site: number) => Float64Array) | undefined {
  const { file, parameters, trees, stored } = store;
  const hasRates = file.has("_rates/sid") && file.has("trt_smrs") && !parameters.inputs.amplification;
  if (file.has("hcurves-rlzs")) {
    const read = (site: number): Float64Array => file.numbers("hcurves-rlzs", [site, site + 1]);
    // The rates show whether the branches of a sample were drawn again as OpenQuake drew them.
    if (stored.method && hasRates && !file.attribute("/", "scratch_dir") && sites.length > 0) {
      const [rebuilt, stated] = [
        rebuildCurves(file, trees, stored, sites.slice(0, 1), levels)(sites[0]),
        read(sites[0]),
      ];
      if (!rebuilt.every((poe, i) => isClose(poe, stated[i]))) throw otherOrder(file);
    }
    return read;
  }
  if (!file.has("hcurves-stats") && !hasRates) return undefined;
  const hasMean =
    file.has("hcurves-stats") && String(file.attribute("hcurves-stats", "json")).includes('["mean"');
  if (!hasRates || !hasMean) {
    const cure =
      hasRates || parameters.inputs.amplification
        ? rerunCure(file)
        : "Run the job with individual_rlzs = true.";
    return void cures.push(`The run kept no hazard curves by realization. ${cure}`);
  }
  const rebuilt = rebuildCurves(file, trees, stored, sites, levels);
  if (sites.length > 0)
    notes.push(
      "The run kept no curves by realization. They were rebuilt from its rates, and checked against its mean curves.",
    );
  return (site) => {
    const poes = rebuilt(site);
    if (givesMean(store, site, poes)) return poes;
    throw new InputError(
      `${file.source} has no curves by realization, and its rates do not give its mean curves. ${rerunCure(file)}`,
    );
  };
}

export function gatherHazard(store: Datastore, into: Gathering): void {
  const { file, parameters, run } = store;
  const { hazard } = into;
  if (!["hcurves-rlzs", "hcurves-stats", "_rates"].some((name) => file.has(name))) return;
  const soil = parameters.inputs.amplification
    ? (parameters.soil_intensities as number[] | undefined)
    : undefined;
  const measures = Object.entries(parameters.hazard_imtls ?? {}).map(([name, levels]) => ({
    name: measureName(name),
    levels: soil ?? levels,
  }));
  const width = measures.reduce((count, { levels }) => count + levels.length, 0);
  const canRead = file.has("hcurves-rlzs") || file.has("_rates");
  if (!canRead) return void curvesBySite(store, [], width, into);
  hazard.years = parameters.investigation_time;
  const poes = hazard.poes.length > 0 ? [] : (parameters.poes ?? []);
  const sites = storedSites(file).flatMap(([site, suffix]) => {
    const parts = measures.map(({ name, levels }) => ({
      levels,
      maps: poes.map((poe) => hazard.motion(name, "poe", poe, suffix)),
      // The names have the seven decimals of the exports.
      take: hazard.curve(
        name,
        suffix,
        levels.map((x) => (x < 1e-5 ? x : Number(x.toFixed(7)))),
      ),
    }));
    return parts.some(({ take }) => take) ? [{ site, parts }] : [];
  });
  const curvesAt = curvesBySite(
    store,
    sites.map(({ site }) => site),
    width,
    into,
  );
  if (!curvesAt) throw new InputError(`${file.source}: ${into.cures.join(" ")}`);
  for (const { site, parts } of sites) {
    const all = curvesAt(site);
    if (all.length !== run.ids.length * width) throw otherOrder(file);
    run.ids.forEach((id, row) => {
      let at = id * width;
      for (const { levels, maps, take } of parts) {
        const curve = all.subarray(at, (at += levels.length));
        take?.(row, curve);
        maps.forEach((column, i) => column?.set(row, logCrossing(levels, curve, poes[i])));
      }
    });
  }
}
