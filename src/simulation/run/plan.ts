import { checkNumber } from "../../core/checks.js";
import { InputError, unknownName } from "../../core/errors.js";
import { cite } from "../../core/references.js";
import { CAUZZI15 } from "../../ground-motion/models/cauzzi15.js";
import type { Asset } from "../../risk/types.js";
import type { EventSetting } from "../events/event-sets.js";
import { citeEventModels } from "../events/fault-model.js";
import { clockAdvances } from "../events/interaction.js";
import { asSourceModel, checkPoissonChoices, POISSON_CHOICES } from "../events/poisson-sources.js";
import type { EventChoices, YearSampling } from "../events/types.js";
import { exposureOf, type AnyRiskModel, type Exposure } from "../portfolio/exposure.js";
import { withLeadingSites, type Cell } from "../portfolio/rough-losses.js";
import { completeBranches, type SimulationBranches } from "../tree.js";

/** The terms of each claim, as shares of the asset's value: one for all assets, or each asset's own. */
export interface InsurancePolicy {
  readonly deductible: number | ((asset: Asset) => number);
  /** The most that is paid above the deductible. The default is 1. */
  readonly limit?: number | ((asset: Asset) => number);
}

export interface SimulationOptions {
  /** How many times to draw the start year. The default is 10,000. */
  readonly years?: number;
  /** The default is 1. */
  readonly seed?: number;
  /** The default is "plain". With "importance", rare losses are far surer for the same time, given many more years. */
  readonly sampling?: YearSampling;
  /** The branches to simulate, at the levels where they are not all the paper's, and at any further level. */
  readonly branches?: Partial<SimulationBranches>;
  /** Named insurance terms, for each of which gross loss is kept. */
  readonly policies?: Readonly<Record<string, InsurancePolicy>>;
  /** Named sets of assets, whose losses are kept beside the portfolio's. They may overlap. */
  readonly groups?: Readonly<Record<string, (asset: Asset) => boolean>>;
}

export const WHOLE = "Portfolio";
const OPTION_NAMES = ["years", "seed", "sampling", "branches", "policies", "groups"];
const SAMPLINGS = ["plain", "importance"];

/** All that a year's losses depend on, as plain data that passes to other threads and processes. */
export interface Plan extends EventSetting {
  readonly years: number;
  readonly exposure: Exposure;
  readonly branches: SimulationBranches;
  readonly policies: readonly { name: string; deductibles: Float64Array; limits: Float64Array }[];
  /** The whole portfolio is the first. */
  readonly groups: readonly string[];
  /** The assets, in sets that belong to the same groups. */
  readonly cells: readonly Cell[];
}

function cellsOf(
  portfolio: readonly Asset[],
  groups: NonNullable<SimulationOptions["groups"]>,
): Plan["cells"] {
  if (Object.hasOwn(groups, WHOLE))
    throw new InputError(`"${WHOLE}" names all the assets. Rename that group.`);
  const tests = [() => true, ...Object.values(groups)];
  const cells = new Map<string, { groups: number[]; assets: number[] }>();
  portfolio.forEach((asset, index) => {
    const within = tests.flatMap((holds, group) => (holds(asset) ? [group] : []));
    const cell = cells.get(within.join()) ?? { groups: within, assets: [] };
    cells.set(within.join(), cell);
    cell.assets.push(index);
  });
  const all = [...cells.values()];
  const empty = Object.keys(groups).find((_, i) => !all.some((cell) => cell.groups.includes(i + 1)));
  if (empty !== undefined)
    throw new InputError(`No asset is in the group "${empty}". Change it, or remove it.`);
  return all;
}

export function planSimulation(model: AnyRiskModel, options: SimulationOptions): Plan {
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown) throw unknownName("option", unknown, [...OPTION_NAMES, "threads", "signal", "onProgress"]);
  const { years = 10_000, seed = 1, sampling = "plain", policies = {}, groups = {} } = options;
  if (!SAMPLINGS.includes(sampling)) throw unknownName("kind of sampling", sampling, SAMPLINGS);
  const exposure = exposureOf(model);
  const sources = asSourceModel(model.sources);
  checkPoissonChoices(model.sources, options.branches ?? {});
  const only =
    sources === model.sources
      ? []
      : Object.entries(POISSON_CHOICES).map(([level, branch]) => [level, [branch]]);
  const branches = completeBranches({ ...options.branches, ...Object.fromEntries(only) });
  const terms = (what: string, term: InsurancePolicy["deductible"]): Float64Array =>
    Float64Array.from(model.portfolio, (asset) =>
      checkNumber(
        `${what} of asset "${asset.id}", as a share of its value,`,
        typeof term === "function" ? term(asset) : term,
        {
          atLeast: 0,
          atMost: 1,
        },
      ),
    );
  // The fields take this model by a quicker way than the registry, which cites the others.
  if (exposure.gmms.some((gmm) => gmm === "Cauzzi15" || gmm === "CauzziEtAl2014"))
    cite(CAUZZI15.CauzziEtAl2014.paper);
  const cells = cellsOf(model.portfolio, groups);
  citeEventModels(sources, eventChoicesOf({ branches }));
  cite(
    "Iacoletti, Cremen and Galasso (2023), Investigating long and short-term time dependencies in earthquake risk modelling",
    "Markhvida, Ceferino and Baker (2018), Earthquake Engineering & Structural Dynamics 47, 1107–1123",
    "Baker and Jayaram (2008)",
  );
  return {
    years: checkNumber("years", years, { whole: true, atLeast: 10, atMost: 1e8 }),
    seed: checkNumber("seed", seed, { whole: true }),
    sampling,
    sources,
    exposure: sampling === "importance" ? withLeadingSites(exposure, cells) : exposure,
    branches,
    policies: Object.entries(policies).map(([name, { deductible, limit = 1 }]) => ({
      name,
      deductibles: terms(`Policy "${name}": the deductible`, deductible),
      limits: terms(`Policy "${name}": the limit`, limit),
    })),
    groups: [WHOLE, ...Object.keys(groups)],
    cells,
    advances: branches.interaction.includes("on") ? clockAdvances(sources) : undefined,
  };
}

const EVENT_LEVELS = ["occurrence", "interaction", "aftershocks", "quietYears", "datedRuptures"] as const;

/** Every set of the choices that decide the earthquakes. */
export function eventChoicesOf({ branches }: Pick<Plan, "branches">): EventChoices[] {
  return EVENT_LEVELS.reduce<object[]>(
    (sets, level) =>
      sets.flatMap((set) => branches[level]?.map((name) => ({ ...set, [level]: name })) ?? [set]),
    [{}],
  ) as EventChoices[];
}

/** The value of the assets in a group, by its place in the plan's list. */
export function groupValue({ cells, exposure }: Plan, group: number): number {
  let value = 0;
  for (const { groups, assets } of cells)
    if (groups.includes(group)) for (const asset of assets) value += exposure.values[asset];
  return value;
}
