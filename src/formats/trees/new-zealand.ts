// The JSON logic trees of New Zealand's National Seismic Hazard Model of 2022 (GNS Science's nzshm-model).
import { InputError, unknownName } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import { WEIGHT_TOLERANCE } from "../../tree/logic-tree.js";
import type { LogicTree } from "../../tree/types.js";
import { asArray, asNumber, asObject, asText, isObject, optional, type JsonObject } from "../files/json.js";
import { checkLimit, LIMITS } from "../limits.js";
import { normaliseWeights } from "../weights.js";
import { claimName, treeFromSets, type NamedSet } from "./tree-json.js";
import { UnknownFields } from "../fields.js";

interface ModelBranch {
  /** What a correlation calls it: its id or, in the older layout, its factors. */
  readonly keys: readonly string[];
  readonly name: string;
  readonly weight: number;
}

interface ModelSet {
  readonly shortName: string;
  readonly name: string;
  readonly branches: readonly ModelBranch[];
}

/** A branch of a set. */
type Member = readonly [set: ModelSet, branch: ModelBranch];

/** The branch that each branch of `primary` brings with it. */
interface Tie {
  readonly primary: ModelSet;
  readonly follows: Map<ModelBranch, ModelBranch>;
}

export function isNewZealandTree(document: JsonObject): boolean {
  return "branch_sets" in document || "fault_system_lts" in document;
}

const valueText = (value: unknown): string =>
  Array.isArray(value) ? value.join("/") : isObject(value) ? JSON.stringify(value) : String(value);

/** "dm=geodetic, bN=0.823/2.7". */
function factorsText(place: string, values: unknown): string {
  const factors = asArray(`${place}: "values"`, values).map((factor) =>
    asObject(`${place}: a value`, factor),
  );
  return factors
    .map(({ name, value }) => `${asText(`${place}: a value's name`, name)}=${valueText(value)}`)
    .join(", ");
}

function parseBranch(place: string, branch: JsonObject, taken: Set<string>): ModelBranch {
  const model = optional(asText, `${place}: "gsim_name"`, branch.gsim_name);
  const settings = Object.entries(optional(asObject, `${place}: "gsim_args"`, branch.gsim_args) ?? {});
  const listed = settings.map(([key, value]) => `${key}=${valueText(value)}`).join(", ");
  const factors = factorsText(place, branch.values ?? []);
  const id = valueText(branch.branch_id ?? "");
  const name = model ? (listed ? `${model}(${listed})` : model) : factors || id;
  if (!name)
    throw new InputError(`${place} has no "values", "gsim_name" or "branch_id" to name it by. Add one.`);
  const weight = asNumber(`${place}: "weight"`, branch.weight, { atLeast: 0 });
  return { keys: [id, factors].filter(Boolean), name: claimName(name, taken), weight };
}

function parseSet(set: JsonObject, taken: Set<string>, notes: string[]): ModelSet {
  const shortName = asText('A branch set\'s "short_name"', set.short_name);
  const given = asArray(`The branches of "${shortName}"`, set.branches).map((branch) =>
    asObject(`A branch of "${shortName}"`, branch),
  );
  // As in NRML, a ground-motion set goes by its region. Its short name is also that of a set of sources.
  const region = optional(asText, `"tectonic_region_type" of "${shortName}"`, given[0]?.tectonic_region_type);
  const names = new Set<string>();
  const branches = given.map((branch, i) => parseBranch(`Branch ${i + 1} of "${shortName}"`, branch, names));
  const weights = normaliseWeights(
    `The weights of "${shortName}"`,
    branches.map(({ weight }) => weight),
    notes,
  );
  return {
    shortName,
    name: claimName(region || shortName, taken),
    branches: branches.map((branch, i) => ({ ...branch, weight: weights[i] })),
  };
}

/** A correlation's branches, of which the first is the primary. */
function parseCorrelation(place: string, correlation: unknown, sets: readonly ModelSet[]): Member[] {
  const member = (shortName: unknown, key: string): Member => {
    const set = sets.find((each) => each.shortName === shortName);
    if (!set)
      throw unknownName(
        "branch set",
        shortName,
        sets.map((each) => each.shortName),
      );
    const [branch, second] = set.branches.filter(({ keys }) => keys.includes(key));
    if (branch && !second) return [set, branch];
    throw new InputError(
      `${place} names the branch "${key}" of "${set.shortName}", which has ${branch ? "several" : "none"} of that name. Mend it.`,
    );
  };
  if (isObject(correlation)) {
    return ["primary", "secondary"].map((role) =>
      member(correlation[`${role}_short_name`], factorsText(place, correlation[`${role}_values`])),
    );
  }
  const members = asArray(place, correlation).map((text) => {
    const [shortName, ...id] = asText(`${place}: each branch, such as "HIK:0",`, text).split(":");
    return member(shortName, id.join(":"));
  });
  if (members.length < 2)
    throw new InputError(`${place} needs two branches or more, such as ["HIK:0", "PUY:0"].`);
  return members;
}

/** The ties, by the set that follows. Any that a tree of conditional levels would not give exactly is refused. */
function tiesOf(correlations: readonly (readonly Member[])[]): Map<ModelSet, Tie> {
  const ties = new Map<ModelSet, Tie>();
  for (const [[primary, leader], ...others] of correlations) {
    for (const [set, branch] of others) {
      const tie = ties.get(set) ?? { primary, follows: new Map() };
      if (tie.primary !== primary || tie.follows.has(leader)) {
        throw new InputError(
          `The correlations tie "${set.shortName}" to "${leader.name}" of "${primary.shortName}" twice, or to two sets. Keep one.`,
        );
      }
      ties.set(set, tie).get(set)?.follows.set(leader, branch);
    }
  }
  for (const [set, { primary }] of ties) {
    if (ties.has(primary))
      throw new InputError(
        `"${set.shortName}" follows "${primary.shortName}", which itself follows a set. Put the same set first in these correlations.`,
      );
  }
  return ties;
}

function tiedSets(set: ModelSet, { primary, follows }: Tie, notes: string[]): NamedSet[] {
  const free = primary.branches.filter((branch) => !follows.has(branch));
  const leadersOf = (branch: ModelBranch): ModelBranch[] =>
    primary.branches.filter((leader) => follows.get(leader) === branch);
  const total = (branches: readonly ModelBranch[]): number =>
    branches.reduce((sum, { weight }) => sum + weight, 0);
  const weights = set.branches.map((branch) => total(leadersOf(branch)) + total(free) * branch.weight);
  const isChanged = set.branches.some(({ weight }, i) => Math.abs(weight - weights[i]) > WEIGHT_TOLERANCE);
  const list = (values: readonly number[]): string =>
    values.map((value) => formatNumber(value, 3)).join(", ");
  notes.push(
    `The correlations tie "${set.name}" to "${primary.name}", and each pair takes the weight of its "${primary.name}" branch.` +
      (isChanged
        ? ` The branches of "${set.name}" therefore weigh ${list(weights)}, and not the ${list(set.branches.map(({ weight }) => weight))} written beside them.`
        : ""),
  );
  const under = (leaders: readonly ModelBranch[], branches: NamedSet["branches"]): NamedSet[] =>
    leaders.length > 0 ? [{ when: { [primary.name]: leaders.map(({ name }) => name) }, branches }] : [];
  return [
    ...set.branches.flatMap((branch) => under(leadersOf(branch), [{ name: branch.name, weight: 1 }])),
    ...under(free, set.branches),
  ];
}

function unknownFields(document: JsonObject, sets: readonly unknown[]): string[] {
  const unknown = new UnknownFields();
  unknown.check(
    document,
    ["logic_tree_version", "branch_sets", "fault_system_lts", "correlations"],
    ["title", "version"],
  );
  for (const set of sets.filter(isObject)) {
    unknown.check(
      set,
      ["short_name", "branches"],
      ["long_name", "tectonic_region_type", "tectonic_region_types"],
    );
    for (const branch of [set.branches].flat().filter(isObject))
      unknown.check(
        branch,
        ["branch_id", "weight", "values", "gsim_name", "gsim_args", "tectonic_region_type"],
        ["tectonic_region_types"],
      );
  }
  return unknown.notes;
}

/** Each branch set is a level. One that follows another by correlation is conditional on it, and comes after it. */
export function newZealandTree(document: JsonObject, notes: string[]): LogicTree {
  const version = optional(asNumber, '"logic_tree_version"', document.logic_tree_version) ?? 1;
  if (version > 2)
    throw new InputError(`Its "logic_tree_version" is ${version}, and we read up to 2. Update quaketree.`);
  const given = asArray('"branch_sets"', document.branch_sets ?? document.fault_system_lts);
  checkLimit("The tree", "levels", given.length, LIMITS.levels);
  notes.push(...unknownFields(document, given));
  const taken = new Set<string>();
  const sets = given.map((set, i) => parseSet(asObject(`Branch set ${i + 1}`, set), taken, notes));
  const correlations = asArray('"correlations"', document.correlations ?? []);
  const ties = tiesOf(correlations.map((each, i) => parseCorrelation(`Correlation ${i + 1}`, each, sets)));
  const levels = sets
    .filter((set) => !ties.has(set))
    .flatMap((set) => [
      [set.name, [{ when: {}, branches: set.branches }]] as const,
      ...[...ties]
        .filter(([, { primary }]) => primary === set)
        .map(([tied, tie]) => [tied.name, tiedSets(tied, tie, notes)] as const),
    ]);
  return treeFromSets(levels, notes);
}
