// The logic trees that a datastore holds: those that the run really had.
import { escapeHtml } from "../../../core/text.js";
import { sum } from "../../../stats/sum.js";
import type { Hdf5File } from "../../files/hdf5.js";
import { words } from "../../files/xml.js";
import {
  GMPE_TYPE,
  modelName,
  parseNrmlTree,
  type NrmlBranch,
  type NrmlSet,
  type NrmlTree,
} from "../nrml-tree.js";
import { mergeEmptyModels } from "../path-parts.js";

interface StoredBranch {
  readonly id: string;
  readonly model: string;
  /** By intensity measure, with the default under "weight". */
  readonly weights: Readonly<Record<string, number>>;
}

interface StoredSet {
  readonly attributes: Readonly<Record<string, string>>;
  readonly branches: readonly StoredBranch[];
}

export interface StoredTrees {
  /** Empty for a job with one file of sources, or with a rupture. */
  readonly source: readonly NrmlSet[];
  /** In the order of the run's regions. */
  readonly gmpe: readonly NrmlSet[];
}

/** The sets go through NRML, so that they are checked and named as those of a file are. */
async function parseSets(source: string, sets: readonly StoredSet[], taken: Set<string>): Promise<NrmlSet[]> {
  if (sets.length === 0) return [];
  const texts = sets.map(({ attributes, branches }) => {
    const weight = (own: StoredBranch["weights"], key: string): string =>
      `<uncertaintyWeight${key === "weight" ? "" : ` imt="${escapeHtml(key)}"`}>` +
      `${own[key] / sum(branches.map(({ weights }) => weights[key]))}</uncertaintyWeight>`;
    const inner = branches.map(
      ({ id, model, weights }) =>
        `<logicTreeBranch branchID="${escapeHtml(id)}"><uncertaintyModel>${escapeHtml(model)}</uncertaintyModel>` +
        `${Object.keys(weights)
          .map((key) => weight(weights, key))
          .join("")}</logicTreeBranch>`,
    );
    const own = Object.entries(attributes).map(([name, text]) => ` ${name}="${escapeHtml(text)}"`);
    return `<logicTreeBranchSet${own.join("")}>${inner.join("")}</logicTreeBranchSet>`;
  });
  const bytes = Buffer.from(`<logicTree>${texts.join("\n")}</logicTree>`);
  return [...(await parseNrmlTree({ source: `${source}, full_lt`, bytes }, taken)).sets];
}

function sourceSets(file: Hdf5File): StoredSet[] {
  const name = "full_lt/source_model_lt";
  const rows = file.records<Record<"branchset" | "branch" | "uvalue", string> & { weight: number }>(name);
  const filters = JSON.parse(String(file.attribute(name, "bsetdict"))) as Record<
    string,
    Record<string, string>
  >;
  return [...new Set(rows.map(({ branchset }) => branchset))].map((id) => ({
    attributes: { ...filters[id], branchSetID: id },
    branches: rows
      .filter(({ branchset }) => branchset === id)
      .map(({ branch, uvalue, weight }) => ({
        id: branch,
        // The value is written as Python shows it.
        model: uvalue
          .replace(/^(['"])(.*)\1$/s, "$2")
          .replace(/\\[nt]/g, " ")
          .replaceAll("\\\\", "\\"),
        weights: { weight },
      })),
  }));
}

/** OpenQuake does not keep the ids of these branches, so they are named for their models. */
function gmpeSets(file: Hdf5File): StoredSet[] {
  const name = "full_lt/gsim_lt";
  const rows = file.records<Record<"trt" | "branch" | "uncertainty", string>>(name);
  const ids = JSON.parse(String(file.attribute(name, "bsetdict") ?? "{}")) as Record<string, string>;
  return [...new Set(rows.map(({ trt }) => trt))].map((region) => ({
    attributes: {
      branchSetID: ids[region] ?? region,
      uncertaintyType: GMPE_TYPE,
      applyToTectonicRegionType: region,
    },
    branches: rows
      .filter(({ trt }) => trt === region)
      .map(({ trt, branch, uncertainty, ...weights }) => ({
        id: modelName(uncertainty),
        model: uncertainty,
        weights,
      })),
  }));
}

export async function readStoredTrees(file: Hdf5File, hasSourceTree: boolean): Promise<StoredTrees> {
  const taken = new Set<string>();
  const source = await parseSets(file.source, hasSourceTree ? sourceSets(file) : [], taken);
  return { source, gmpe: await parseSets(file.source, gmpeSets(file), taken) };
}

/** Models that are no plain words or numbers, such as a geometry or an alias, cannot be compared. */
function isSameBranch(type: string, stored: NrmlBranch, typed: NrmlBranch): boolean {
  if (Math.abs(stored.weight - typed.weight) > 1e-6) return false;
  if (type === GMPE_TYPE) return stored.model.includes("=") || stored.id === modelName(typed.model);
  const [one, other] = [stored.model.replace(/[(),[\]]/g, " "), typed.model].map(words);
  const isNumbers = (texts: string[]): boolean => texts.every((text) => Number.isFinite(Number(text)));
  if (stored.id !== typed.id) return false;
  if (type.endsWith("Model")) return words(stored.model).every((name) => other.includes(name));
  return !isNumbers(one) || !isNumbers(other) || one.map(Number).join() === other.map(Number).join();
}

/** The set in the job's files that is the stored one. */
export function sameSetIn(trees: readonly NrmlTree[], stored: NrmlSet): NrmlSet | undefined {
  return trees
    .flatMap(({ sets }) => sets.filter(({ name }) => name === stored.name))
    .map((set) => (stored.branches.length < set.branches.length ? mergeEmptyModels(set) : set))
    .find(
      ({ type, branches }) =>
        branches.length === stored.branches.length &&
        branches.every((typed, i) => {
          const own = stored.branches.find(({ id }) => type !== GMPE_TYPE && id === typed.id);
          return isSameBranch(type, own ?? stored.branches[i], typed);
        }),
    );
}
