import { access, constants, mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError, messageOf } from "../core/errors.js";
import { isFolder, within } from "../formats/files/read-input.js";
import { checkIsNoInput } from "../formats/files/same-file.js";
import { readInversionData, type InversionFiles } from "../formats/inversion/read-data.js";
import { readRuptureSet, writeRuptureSet } from "../formats/opensha/solution.js";
import { annealSet, type AnnealSetOptions } from "../inversion/annealing/anneal-set.js";
import { anneal } from "../inversion/annealing/anneal.js";
import { inversionSystem, type InversionOptions } from "../inversion/inversion-system.js";
import {
  minimizeEnergy,
  type MinimizeEnergyOptions,
  type MinimumSolution,
} from "../inversion/minimum/minimize.js";
import type { Solution } from "../inversion/solution.js";
import type { SparseSystem } from "../inversion/types.js";
import { printResults } from "./print.js";

export interface InvertFlags
  extends
    InversionFiles,
    AnnealSetOptions,
    Pick<MinimizeEnergyOptions, "passes" | "tolerance">,
    Pick<InversionOptions, "scaling" | "slip" | "smallEventShare" | "waterlevel"> {
  readonly out: string;
  readonly solver: "serial" | "parallel" | "minimum";
  readonly weight?: InversionOptions["weights"];
  readonly json?: boolean;
}

const ANNEALING_FLAGS = [
  "runs",
  "iterations",
  "schedule",
  "perturbation",
  "start",
  "seed",
  "checkpoint",
] as const;
const MINIMUM_FLAGS = ["passes", "tolerance"] as const;

/** Better known before minutes of solving than after. */
async function checkWritable(path: string): Promise<void> {
  if (await isFolder(path)) throw new InputError(`${path} is a folder. Name a zip file to write.`);
  try {
    await mkdir(dirname(path), { recursive: true });
    await access(dirname(path), constants.W_OK);
  } catch (error) {
    throw new InputError(`${path} cannot be written (${messageOf(error)}). Choose another place.`);
  }
}

async function solve(system: SparseSystem, flags: InvertFlags): Promise<Solution & Partial<MinimumSolution>> {
  const { solver, runs, passes, tolerance, checkpoint } = flags;
  if (solver === "minimum") return minimizeEnergy(system, { passes, tolerance });
  // Ctrl-C then saves the checkpoint before it ends the run.
  const stop = new AbortController();
  const interrupt = (): void =>
    stop.abort(new InputError(`Stopped. Run the same command to go on from ${checkpoint}.`));
  if (checkpoint) process.once("SIGINT", interrupt);
  const options = { ...flags, algorithm: solver, signal: stop.signal };
  try {
    return runs === undefined ? await anneal(system, options) : (await annealSet(system, options)).mean;
  } finally {
    process.off("SIGINT", interrupt);
  }
}

export async function invert(path: string, flags: InvertFlags): Promise<void> {
  const { out, solver, scaling, slip, smallEventShare, waterlevel, weight: weights } = flags;
  const stray = (solver === "minimum" ? ANNEALING_FLAGS : MINIMUM_FLAGS).find(
    (name) => flags[name] !== undefined,
  );
  if (stray) throw new InputError(`--${stray} does not go with --solver ${solver}. Leave one of them out.`);
  const inputs = [
    path,
    flags.paleoRates,
    flags.paleoSlips,
    flags.detection,
    flags.magnitudes,
    flags.regions,
    flags.checkpoint,
  ];
  await checkIsNoInput(
    out,
    inputs.filter((input) => input !== undefined),
  );
  await checkWritable(out);

  const data = await readInversionData(flags);
  for (const note of data.notes) console.error(`Note: ${note}`);
  const ruptures = await readRuptureSet(path);
  const system = within(path, () =>
    inversionSystem(ruptures, { ...data, scaling, slip, smallEventShare, waterlevel, weights }),
  );
  const { warnings } = system;
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  const solution = await solve(system, flags);
  const { rates, energy, energies, lowerBound, gap, conflicts } = solution;
  await writeRuptureSet({ ...system.ruptures, rates }, out);
  console.error(`Wrote ${out}`);
  await printResults(
    [solution],
    flags.json && { ruptures: rates.length, energy, energies, lowerBound, gap, conflicts, warnings },
  );
}
