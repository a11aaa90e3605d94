import { checkNumber } from "../core/checks.js";
import { InputError, unknownName } from "../core/errors.js";
import type { LevelLabels } from "../tree/labels.js";
import { treeFromEntries } from "../tree/logic-tree.js";
import type { LogicTree } from "../tree/types.js";
import { OCCURRENCES, ON_OR_OFF, type OccurrenceModelName, type OnOrOff } from "./events/types.js";

/** One leaf of the tree of time dependences. Ground-up loss does not depend on `hours`. */
export type SimulationChoices = {
  readonly occurrence: OccurrenceModelName;
  readonly interaction: OnOrOff;
  readonly aftershocks: OnOrOff;
  readonly accumulation: OnOrOff;
  /** The length of the hours clause; "0" is none. */
  readonly hours: `${number}`;
  /** The years of known quiet on the undated faults. It is a level only where its branches are given. */
  readonly quietYears?: `${number}`;
  /** Whether the dated past ruptures take part in the interaction. It too is a level only where it is given. */
  readonly datedRuptures?: OnOrOff;
};

/** The branches of each level, which weigh the same. */
export type SimulationBranches = {
  readonly [L in keyof SimulationChoices]: readonly NonNullable<SimulationChoices[L]>[];
};

/** Iacoletti, Cremen and Galasso's Figure 3. The first branches are the conventional model. */
const PAPER: SimulationBranches = {
  occurrence: OCCURRENCES,
  interaction: ON_OR_OFF,
  aftershocks: ON_OR_OFF,
  accumulation: ON_OR_OFF,
  hours: ["0", "24", "72", "168", "504"],
};

const inOrOut = (name: string): string => (name === "on" ? "Included" : "Left out");

/** Each level's label, and that of a branch. */
const LABELS: Readonly<Record<keyof SimulationChoices, readonly [string, (branch: string) => string]>> = {
  occurrence: ["Occurrence model", (name) => name],
  interaction: ["Fault interaction", inOrOut],
  aftershocks: ["Aftershocks", inOrOut],
  accumulation: ["Damage accumulation", inOrOut],
  hours: ["Hours clause", (hours) => (Number(hours) === 0 ? "None" : `${hours} hours`)],
  quietYears: ["Known quiet", (years) => `${years} years`],
  datedRuptures: ["Past ruptures' stress", inOrOut],
};

/** The levels that the paper's tree does not have. Any number of years is a branch of the first. */
const FURTHER: Partial<SimulationBranches> = { quietYears: ["100"], datedRuptures: ON_OR_OFF };

function offered(branches: SimulationBranches, level: string): readonly string[] {
  if (Object.hasOwn(branches, level)) return branches[level as keyof SimulationBranches] as readonly string[];
  if (!Object.hasOwn(FURTHER, level)) throw unknownName("level", level, Object.keys(branches));
  throw new InputError(
    `"${level}" is not a level of this simulation. List its branches in the option \`branches\`.`,
  );
}

/** `given`, checked, with the paper's branches at each level that it leaves open. */
export function completeBranches(given: Partial<SimulationBranches> = {}): SimulationBranches {
  const entries = Object.entries(given).filter(([, names]) => names !== undefined);
  for (const [level, names] of entries) {
    const known = offered({ ...PAPER, ...FURTHER }, level);
    if (!Array.isArray(names) || names.length === 0 || new Set(names).size < names.length) {
      throw new InputError(
        `The level "${level}" needs a list of different branches, such as ["${known[0]}"].`,
      );
    }
    for (const name of names) {
      if (level === "hours") checkNumber(`The hours clause "${name}"`, Number(name), { atLeast: 0 });
      else if (level === "quietYears")
        checkNumber(`The quiet of "${name}" years`, Number(name), { atLeast: 0 });
      else if (!known.includes(name)) throw unknownName(`branch of ${level}`, name, known);
    }
  }
  const branches: SimulationBranches = {
    ...PAPER,
    ...Object.fromEntries(entries.map(([level, names]) => [level, names.map(String)])),
  };
  if (branches.datedRuptures?.includes("on") && !branches.interaction.includes("on"))
    throw new InputError('The dated ruptures act only through interaction. Set interaction to "on" too.');
  return branches;
}

/** `given`, checked, with the first of `branches` at each level that it leaves open. */
export function completeLeaf(
  given: Partial<SimulationChoices>,
  branches: SimulationBranches = PAPER,
): SimulationChoices {
  const leaf = Object.fromEntries(
    Object.entries(branches).map(([level, names]) => [level, String(names[0])]),
  );
  for (const [level, name] of Object.entries(given)) {
    const known = offered(branches, level);
    if (name === undefined) continue;
    if (!known.includes(String(name))) throw unknownName(`branch of ${level}`, name, known);
    leaf[level] = String(name);
  }
  return leaf as SimulationChoices;
}

/** `given`, checked, as a leaf of no tree in particular. A level that it leaves open is conventional. */
export function chosenLeaf(given: Partial<SimulationChoices>): SimulationChoices {
  const entries = Object.entries(given).filter(([, name]) => name !== undefined);
  const branches = Object.fromEntries(entries.map(([level, name]) => [level, [name]]));
  return completeLeaf({}, completeBranches({ interaction: ["off"], ...branches }));
}

function labelsFor(level: string, names: readonly string[]): LevelLabels {
  const [label, branchLabel] = LABELS[level as keyof SimulationChoices];
  return { label, branches: Object.fromEntries(names.map((name) => [name, branchLabel(name)])) };
}

/** The tree of gross loss, or without the hours clause that of ground-up loss. The levels of `fixed` are left out. */
export function treeOf(
  branches: SimulationBranches,
  isGross: boolean,
  fixed: Partial<SimulationChoices> = {},
): LogicTree<SimulationChoices> {
  const levels = Object.entries<readonly string[]>(branches).filter(
    ([level]) => (isGross || level !== "hours") && !Object.hasOwn(fixed, level),
  );
  return treeFromEntries(
    levels.map(([level, names]) => [level, names.map((name) => [name, 1 / names.length] as const)]),
    Object.fromEntries(levels.map(([level, names]) => [level, labelsFor(level, names)])),
  ) as LogicTree<SimulationChoices>;
}
