import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { participationRates } from "../../geo/chains.js";
import type { Work } from "../../run/work.js";
import { annealEach } from "../annealing/anneal-set.js";
import { settingsOf, type AnnealingSettings, type Settings } from "../annealing/settings.js";
import type { InversionSystem } from "../inversion-system.js";
import { minimizeEnergy } from "../minimum/minimize.js";
import { setOf } from "../solution-set.js";
import { spreadOf } from "../spread.js";
import type { SparseSystem } from "../types.js";
import type { Outputs, Reviewer, RunSet } from "./check.js";
import type { RuptureEffects } from "./rupture-effects.js";

/** Closer than a figure can show. */
const MINIMUM = { tolerance: 1e-4, passes: 300 };

/** Anneals the reference set. `unchanging` names the outputs that are 0 in it, and so have no relative change. */
export async function reviewerOf(
  system: InversionSystem,
  given: AnnealingSettings & {
    readonly runs: number;
    readonly threads?: number;
    readonly effects: RuptureEffects;
  },
  work: Work,
): Promise<Reviewer & { readonly unchanging: readonly string[] }> {
  const { runs, threads } = given;
  const { chains, sections } = system.ruptures;
  // Trying the user's function now spares a wait for its error.
  let names = Object.keys(given.effects(system.prior.slice()) ?? {});
  const effects = (rates: Float64Array): Outputs => {
    const outputs = given.effects(rates);
    return Object.fromEntries(
      names.map((name) => [name, checkNumber(`The effect "${name}"`, outputs[name])]),
    );
  };
  if (names.length === 0) throw new InputError("effects must give named numbers, such as { loss: 1e6 }.");

  let sets = 0;
  const solve = async (changes: Partial<Settings>, solved: SparseSystem = system): Promise<RunSet> => {
    const [settings, firstRun] = [settingsOf(system, { ...given, ...changes }), runs * sets++];
    const tasks = Array.from({ length: runs }, (_, i) => ({ settings: { ...settings, run: firstRun + i } }));
    const solutions = await annealEach(solved, tasks, threads, work);
    return Object.assign(setOf(solved, solutions), {
      outputs: solutions.map(({ rates }) => effects(rates)),
      participation: solutions.map(({ rates }) => participationRates(chains, rates, sections.length)),
    });
  };

  const first = await solve({});
  const unchanging = names.filter((name) => spreadOf(first.outputs.map((run) => run[name])).mean === 0);
  names = names.filter((name) => !unchanging.includes(name));
  if (names.length === 0)
    throw new InputError(
      "Every effect is 0 in the reference runs, so none can show a change. Give other effects.",
    );
  const outputs = first.outputs.map((run) => Object.fromEntries(names.map((name) => [name, run[name]])));
  return {
    system,
    settings: settingsOf(system, given),
    reference: Object.assign(first, { outputs }),
    unchanging,
    effects,
    solve,
    minimize: (solved, start = first.mean.rates) =>
      minimizeEnergy(solved, {
        ...MINIMUM,
        start,
        signal: work.signal,
        onProgress: () => undefined,
      }),
  };
}
