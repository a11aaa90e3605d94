import { InputError } from "../../core/errors.js";
import type { LevelLabels, TreeLabels } from "../../tree/labels.js";
import { treeFromEntries, treeFromLevels } from "../../tree/logic-tree.js";
import type { BranchSet, LogicTree, TreeLevel } from "../../tree/types.js";
import { asArray, asNumber, asObject, asText, isObject, optional, type JsonObject } from "../files/json.js";
import { checkLimit, LIMITS } from "../limits.js";
import { normaliseWeights } from "../weights.js";
import { UnknownFields } from "../fields.js";
import { within } from "../files/read-input.js";

export const TREE_STAMP = { format: "quaketree-tree", version: 1 };

/** The names under which people say that a level depends on another. */
export const CONDITION_NAME =
  /^(when|if|given|(only|active|valid|appl(y|ies))[ _-]?(if|when|for|to.*)|condition.*|depend.*|parent.*|requires?|(tied|linked|correlated|coupled)[ _-]?(to|with)?|same[ _-]?as|follows)$/i;

/** A set of branches by names, as files hold it. */
export interface NamedSet {
  readonly when: Readonly<Record<string, readonly string[]>>;
  readonly branches: readonly { readonly name: string; readonly weight: number }[];
}

export function namedSet({ levels }: LogicTree, level: TreeLevel, set: BranchSet): NamedSet {
  return {
    when: Object.fromEntries(
      set.when.map(({ level, branches }) => [
        levels[level].name,
        branches.map((i) => levels[level].branches[i].name),
      ]),
    ),
    branches: set.branches.map((i, k) => ({ name: level.branches[i].name, weight: set.weights[k] })),
  };
}

/** Every level has its `branches`. A conditional one also has the `sets` that say where each is offered. */
export function levelsJson(tree: LogicTree): object[] {
  return tree.levels.map((level) => ({
    name: level.name,
    ...(level.label !== undefined && { label: level.label }),
    branches: level.branches.map(({ name, label, weight }) => ({
      name,
      ...(label !== undefined && { label }),
      weight,
    })),
    ...(level.sets[0].when.length > 0 && { sets: level.sets.map((set) => namedSet(tree, level, set)) }),
  }));
}

/** Builds a tree from weights as people type them. */
export function treeFromSets(
  levels: readonly (readonly [name: string, sets: readonly NamedSet[]])[],
  notes: string[],
  labels?: TreeLabels,
): LogicTree {
  checkLimit("The tree", "levels", levels.length, LIMITS.levels);
  return treeFromEntries(
    levels.map(([name, sets]) => [
      name,
      sets.map(({ when, branches }) => {
        const typed = branches.map(({ weight }) => weight);
        const weights = normaliseWeights(`The weights of level "${name}"`, typed, notes);
        return { when, branches: branches.map((branch, i) => ({ name: branch.name, weight: weights[i] })) };
      }),
    ]),
    labels,
  );
}

export function treeFromJson(levels: unknown, notes: string[]): LogicTree {
  const labels: [string, LevelLabels][] = [];
  const unknown = new UnknownFields();
  const offered = new Map<string, readonly NamedSet[]>();
  const entries = asArray('"levels"', levels).map((value, i) => {
    const level = asObject(`Level ${i + 1}`, value);
    within(`Level ${i + 1}`, () => checkFields(level, LEVEL_FIELDS, unknown));
    const name = asText(`The name of level ${i + 1}`, level.name);
    if (level.sets !== undefined && (level.when !== undefined || level.tiedTo !== undefined))
      throw new InputError(`Level "${name}" has "sets", and also "when" or "tiedTo". Keep one.`);
    const sets = level.sets === undefined ? [level] : asArray(`The sets of "${name}"`, level.sets);
    if (sets.length === 0) throw new InputError(`Level "${name}" has no branches. Give it at least one.`);
    labels.push([name, parseLabels(name, level, sets)]);
    const parse = (set: unknown): NamedSet => {
      if (set !== level) checkFields(asObject(`A set of "${name}"`, set), ["when", "branches"], unknown);
      return parseSet(name, set as JsonObject, unknown);
    };
    const named = level.tiedTo === undefined ? sets.map(parse) : tiedSets(name, level, offered, parse, notes);
    offered.set(name, named);
    return [name, named] as const;
  });
  notes.push(...unknown.notes);
  return treeFromSets(entries, notes, Object.fromEntries(labels));
}

const LEVEL_FIELDS = ["name", "label", "branches", "sets", "when", "tiedTo"];

/** Refuses a field that would make something depend on another level, if it is not one that we honour there. */
export function checkFields(object: JsonObject, known: readonly string[], unknown: UnknownFields): void {
  unknown.check(object, known);
  const isTie = (name: string): boolean => CONDITION_NAME.test(name) || /^correlations?$/i.test(name);
  const field = Object.keys(object).find(
    (name) => !known.includes(name) && isTie(name) && object[name] !== null,
  );
  if (field === undefined) return;
  throw new InputError(
    `The field "${field}" would change the tree, and is not known here. A level may have "when": { "source": ["fault"] }, ` +
      '"sets" that each have "when" and "branches", or "tiedTo": "source".',
  );
}

/** A tied level takes the branch of the same name as its parent's. */
function tiedSets(
  name: string,
  level: JsonObject,
  earlier: ReadonlyMap<string, readonly NamedSet[]>,
  parse: (set: unknown) => NamedSet,
  notes: string[],
): NamedSet[] {
  const parent = asText(`"tiedTo" of "${name}"`, level.tiedTo).trim();
  const sets = earlier.get(parent);
  if (!sets) throw new InputError(`"tiedTo" of "${name}" is "${parent}", which is not a level before it.`);
  if (level.when !== undefined)
    throw new InputError(`Level "${name}" has both "when" and "tiedTo". Keep one.`);
  const leaders = new Map(
    sets.flatMap(({ branches }) => branches.map((branch) => [branch.name, branch.weight])),
  );
  const own = level.branches === undefined ? undefined : parse(level).branches;
  if (own && (own.length !== leaders.size || !own.every((branch) => leaders.has(branch.name))))
    throw new InputError(
      `Level "${name}" has "tiedTo": "${parent}", so it must have the same branches, or list none.`,
    );
  if (own?.some((branch) => branch.weight !== leaders.get(branch.name)))
    notes.push(`Level "${name}" is tied to "${parent}", whose weights were used in place of its own.`);
  return [...leaders.keys()].map((branch) => ({
    when: { [parent]: [branch] },
    branches: [{ name: branch, weight: 1 }],
  }));
}

function parseLabels(name: string, level: JsonObject, sets: readonly unknown[]): LevelLabels {
  const text = (label: unknown): string | undefined =>
    optional(asText, `A label in level "${name}"`, label === "" || label === null ? undefined : label);
  const branches = [level, ...sets]
    .flatMap((set) => (isObject(set) && Array.isArray(set.branches) ? (set.branches as unknown[]) : []))
    .flatMap((branch) => {
      const label = isObject(branch) ? text(branch.label) : undefined;
      return label === undefined ? [] : [[String((branch as JsonObject).name), label]];
    });
  return { label: text(level.label), branches: Object.fromEntries(branches) };
}

function parseSet(level: string, { when = {}, branches }: JsonObject, unknown: UnknownFields): NamedSet {
  const listed = isObject(branches)
    ? Object.entries(branches).map(([name, weight]) => ({ name, weight }))
    : asArray(`The branches of "${level}"`, branches).map((branch) =>
        asObject(`A branch of "${level}"`, branch),
      );
  return {
    when: parseWhen(level, when),
    branches: listed.map((branch) => {
      within(`Level "${level}"`, () => checkFields(branch, ["name", "label", "weight"], unknown));
      const name = asText(`The name of a branch of "${level}"`, branch.name);
      return {
        name,
        weight: asNumber(`Level "${level}": the weight of "${name}"`, branch.weight, { atLeast: 0 }),
      };
    }),
  };
}

export function parseWhen(level: string, when: unknown): NamedSet["when"] {
  return Object.fromEntries(
    Object.entries(asObject(`"when" of "${level}"`, when)).map(([parent, names]) => [
      parent,
      [names].flat().map((name) => asText(`A branch that "${level}" depends on`, name)),
    ]),
  );
}

/** The tree whose leaves are every combination of the parts' leaves. A name that is taken gets a number. */
export function joinTrees(parts: readonly (readonly TreeLevel[])[]): LogicTree {
  const levels: TreeLevel[] = [];
  const taken = new Set<string>();
  for (const part of parts) {
    const offset = levels.length;
    for (const level of part) {
      const sets = level.sets.map((set) => ({
        ...set,
        when: set.when.map((condition) => ({ ...condition, level: condition.level + offset })),
      }));
      levels.push({ ...level, name: claimName(level.name, taken), sets });
    }
  }
  return treeFromLevels(levels);
}

/** `name`, or "name (2)" if it is taken. */
export function claimName(name: string, taken: Set<string>): string {
  let free = name;
  for (let copy = 2; taken.has(free); copy++) free = `${name} (${copy})`;
  taken.add(free);
  return free;
}
