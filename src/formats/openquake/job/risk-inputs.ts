// The exposure and vulnerability of a classical_risk job.
import { InputError, listNames } from "../../../core/errors.js";
import { withoutRepeats } from "../../../risk/classical-loss.js";
import type { VulnerabilityCurve } from "../../../risk/types.js";
import type { TaggedAsset } from "../../exposure/assets.js";
import { parsePortfolio } from "../../exposure/portfolio.js";
import { parseTaxonomyMapping, type ClassShare } from "../../exposure/taxonomy-mapping.js";
import { parseVulnerability } from "../../exposure/vulnerability.js";
import type { Input } from "../../files/read-input.js";
import { parseXml, words } from "../../files/xml.js";
import type { JobFile } from "./files.js";

export interface RiskFiles {
  readonly exposure: JobFile;
  /** By loss type. */
  readonly vulnerability: Readonly<Record<string, JobFile>>;
  readonly taxonomyMapping?: JobFile;
}

/** One kind of loss, such as "structural" or "occupants". */
export interface LossType {
  readonly name: string;
  /** Of each asset. */
  readonly values: readonly number[];
  /** As the file gives them, by name. */
  readonly curves: Readonly<Record<string, VulnerabilityCurve>>;
}

export interface RiskInputs {
  readonly assets: readonly TaggedAsset[];
  /** The tags that the exposure declares. */
  readonly tagNames: readonly string[];
  /** Sorted by name. */
  readonly lossTypes: readonly LossType[];
  /** The vulnerability functions of each taxonomy in use. */
  readonly classes: ReadonlyMap<string, readonly ClassShare[]>;
  readonly notes: readonly string[];
}

export async function readRiskInputs(files: RiskFiles): Promise<RiskInputs> {
  const exposure = await files.exposure.read();
  const model = (await parseXml(exposure)).child("exposureModel");
  const lossTypes: LossType[] = [];
  const notes: string[] = [];
  let assets: readonly TaggedAsset[] = [];
  for (const name of Object.keys(files.vulnerability).sort()) {
    const portfolio = await parsePortfolio(exposure, { value: name }, (file) =>
      files.exposure.beside(file).read(),
    );
    const curves = await readCurves(await files.vulnerability[name].read(), notes);
    // The job's own settings say which values are used.
    notes.push(...portfolio.notes.filter((note) => !note.startsWith("Values are")));
    assets = portfolio;
    lossTypes.push({ name, values: assets.map(({ value }) => value), curves });
  }

  const taxonomies = [...new Set(assets.map(({ buildingClass }) => buildingClass))];
  const mapping = files.taxonomyMapping
    ? await parseTaxonomyMapping(await files.taxonomyMapping.read(), notes)
    : undefined;
  const unmapped = taxonomies.filter((taxonomy) => mapping && !mapping.has(taxonomy));
  if (unmapped.length > 0)
    throw new InputError(
      `${files.taxonomyMapping?.path} lacks the taxonomies ${listNames(unmapped)}. Add a row for each.`,
    );
  const classes = new Map(
    taxonomies.map((taxonomy) => [
      taxonomy,
      mapping?.get(taxonomy) ?? [{ buildingClass: taxonomy, share: 1 }],
    ]),
  );
  const used = [...new Set([...classes.values()].flat().map(({ buildingClass }) => buildingClass))];
  for (const { name, curves } of lossTypes) checkCurves(files.vulnerability[name].path, curves, used);

  const mixed = taxonomies.filter((taxonomy) => classes.get(taxonomy)?.length !== 1);
  if (mixed.length > 0)
    notes.push(
      `The loss curves of ${listNames(mixed)} are weighted means over their vulnerability functions.`,
    );
  return {
    assets,
    tagNames: model.children("tagNames").flatMap(({ text }) => words(text)),
    lossTypes,
    classes,
    notes: [...new Set(notes)],
  };
}

async function readCurves(input: Input, notes: string[]): Promise<Record<string, VulnerabilityCurve>> {
  const root = await parseXml(input);
  if (root.children("fragilityModel").length > 0)
    throw new InputError(
      `${input.source} is a fragility model, and classical_risk needs a vulnerability model. Use evaluateLoss, which takes both.`,
    );
  const curves = await parseVulnerability(input, { scatter: true });
  if (Array.isArray(curves.notes)) notes.push(...curves.notes);
  return curves as unknown as Record<string, VulnerabilityCurve>;
}

function checkCurves(path: string, curves: LossType["curves"], used: readonly string[]): void {
  const refuse = (isBad: (name: string) => boolean, message: (names: string) => string): void => {
    const names = used.filter(isBad);
    if (names.length > 0) throw new InputError(`${path}: ${message(listNames(names))}`);
  };
  refuse(
    (name) => !Object.hasOwn(curves, name),
    (names) => `there is no vulnerability function for ${names}. Add one, or give a taxonomy_mapping_csv.`,
  );
  refuse(
    (name) => !curves[name].scatter,
    (names) =>
      `classical_risk does not support the distribution "PM" of ${names}. Give means and coefficients of variation.`,
  );
  refuse(
    (name) => withoutRepeats(curves[name]).intensities.length < 2,
    (names) =>
      `the mean loss ratio of ${names} is the same at all intensities. Give at least two different ones.`,
  );
  refuse(
    (name) => curves[name].lossRatios.some((ratio, i, ratios) => ratio < ratios[i - 1]),
    (names) =>
      `the mean loss ratio of ${names} falls as the shaking grows, which classical_risk cannot bin. Make it rise.`,
  );
}
