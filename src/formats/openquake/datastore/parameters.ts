// The settings that a datastore records, as the JSON of its dataset `oqparam`.
import { InputError } from "../../../core/errors.js";
import { posix } from "../../../platform/node/paths.js";
import type { Hdf5File } from "../../files/hdf5.js";
import { words } from "../../files/xml.js";
import { withSlashes } from "../job/files.js";
import { HONOURED } from "../job/setting-names.js";

export interface RunParameters {
  readonly calculation_mode: string;
  readonly base_path?: string;
  /** The paths of the job's files, on the machine that ran it. */
  readonly inputs: Readonly<Record<string, unknown>>;
  readonly hazard_imtls?: Readonly<Record<string, readonly number[]>>;
  readonly poes?: readonly number[];
  readonly investigation_time?: number;
  readonly risk_investigation_time?: number;
  readonly ses_per_logic_tree_path?: number;
  readonly aggregate_by?: readonly (readonly string[])[];
  readonly hazard_calculation_id?: number;
  readonly sites?: readonly (readonly number[])[];
  readonly [name: string]: unknown;
}

export const EXPORT_CURE = "Export its results as CSV, with its realizations, and give that folder.";

export function readParameters(file: Hdf5File): RunParameters {
  if (!file.has("oqparam"))
    throw new InputError(
      `${file.source} is HDF5, but not an OpenQuake datastore. Give a calc_N.hdf5, from the folder oqdata.`,
    );
  try {
    // Python writes these words, which JSON lacks.
    const text = file
      .items<string>("oqparam")[0]
      .replace(/(?<=[:,[]\s*)(NaN|-?Infinity|nan|inf)(?=\s*[,\]}])/g, "null");
    const parameters = JSON.parse(text) as RunParameters;
    if (parameters.calculation_mode && parameters.inputs) return parameters;
  } catch {
    // Older versions kept the settings in another form.
  }
  const version = file.attribute("/", "engine_version") ?? "of an unknown version";
  throw new InputError(
    `${file.source} was written by OpenQuake ${version}, in a layout that is not read. ${EXPORT_CURE}`,
  );
}

const CARRIED = [
  ...HONOURED,
  ...words(`collapse_gsim_logic_tree master_seed max_potential_paths number_of_ground_motion_fields ps_grid_spacing
    random_seed return_periods sampling_method ses_per_logic_tree_path ses_seed smlt_branch`),
];
/** OpenQuake fills these in, or stores them in another form than a job has. */
const DERIVED = words(
  "complex_fault_mesh_spacing description gsim region disagg_outputs poes_disagg num_rlzs_disagg",
);
const FLAGS =
  words(`hazard_maps individual_rlzs infer_occur_rates max mean reference_backarc std uniform_hazard_spectra
  use_rates epsilon_star horiz_comp_to_geom_mean`);

/** The settings that bear on the results and can be written back, as in a job.ini. */
export function recordedSettings(parameters: RunParameters): Record<string, string> {
  const { sites, inputs, hazard_imtls: levels = {} } = parameters;
  const isPlain = (value: unknown): boolean => /^(string|number|boolean)$/.test(typeof value);
  const settings: Record<string, string> = { use_rates: "false" };
  for (const name of CARRIED.filter((each) => !DERIVED.includes(each))) {
    const values = [parameters[name]].flat();
    // OpenQuake works out the probabilities from the return periods.
    if (values.length === 0 || !values.every(isPlain) || (name === "poes" && parameters.return_periods))
      continue;
    settings[name] = FLAGS.includes(name) ? String(Boolean(values[0])) : values.join(" ");
  }
  if (sites?.length)
    settings.sites = sites.map((site) => (site[2] ? site : site.slice(0, 2)).join(" ")).join(", ");
  if (Object.values(levels).some(([first]) => first > 0))
    settings.intensity_measure_types_and_levels = JSON.stringify(levels);
  for (const tree of ["source_model_logic_tree", "gsim_logic_tree"])
    if (typeof inputs[tree] === "string") settings[`${tree}_file`] = fromJobFolder(parameters, inputs[tree]);
  return settings;
}

/** A recorded path as the job gave it, whatever system the run was on. */
export function fromJobFolder({ base_path: base = "" }: RunParameters, path: string): string {
  return posix.relative(`/${withSlashes(base)}`, `/${withSlashes(path)}`);
}
