import { InputError } from "../../core/errors.js";
import { isRunFolder, manifestOf } from "../../tree/folder/read-folder.js";
import type { LeafTable } from "../../tree/leaf-table.js";
import { treeFromLevels, treeReport } from "../../tree/logic-tree.js";
import type { LogicTree, TreeLevel } from "../../tree/types.js";
import { kindOf } from "../files/decode.js";
import { checkVersion, isObject, parseJson, type JsonObject } from "../files/json.js";
import { readInput, within, type Input } from "../files/read-input.js";
import { openZip } from "../files/zip.js";
import { leavesFromTable, WEIGHT_NAMES } from "../leaves/from-table.js";
import { readSumFile, sumFileAt } from "../leaves/sum-file.js";
import { withNotes, type WithNotes } from "../notes.js";
import { isOpenQuakeRun, parseTrees } from "../openquake/folder.js";
import { nrmlLevels, nrmlOrigins } from "../openquake/nrml-tree.js";
import { openRun } from "../openquake/read-run.js";
import { BRANCH_MEMBER, isOpenShaBranch, openShaBranch } from "../opensha/branch-file.js";
import { isOpenShaTree, openShaLeaves } from "../opensha/logic-tree.js";
import { treeMemberOf } from "../opensha/solution-tree.js";
import { parseTable } from "../table/read-table.js";
import type { Table, TableFileOptions } from "../table/table.js";
import { isNewZealandTree, newZealandTree } from "./new-zealand.js";
import { checkFields, joinTrees, TREE_STAMP, treeFromJson } from "./tree-json.js";
import { isTreeSheet, treeFromSheet } from "./tree-sheet.js";
import { readUsgsTree } from "./usgs.js";
import { UnknownFields } from "../fields.js";
import { checkOptions } from "../../core/checks.js";
import { sum } from "../../stats/sum.js";

export interface ReadTreeOptions extends TableFileOptions {
  /** The tectonic regions of an OpenQuake run's source model, where its paths do not settle them. */
  readonly regions?: readonly string[];
}

/**
 * Reads a logic tree from our JSON, a sheet of level, branch and weight, OpenQuake's NRML, OpenSHA's
 * logic_tree.json or zip, New Zealand's JSON, a leaf table, a .sum file, a run folder
 * or an OpenQuake output folder. Several files make one tree together.
 */
export async function readTree(
  paths: string | readonly string[],
  options: ReadTreeOptions = {},
): Promise<WithNotes<LogicTree>> {
  checkOptions("readTree", options, ["regions", "decimal", "sheet"]);
  const files = [paths].flat();
  if (files.length === 0) throw new InputError("Name at least one file to read a tree from.");
  const notes: string[] = [];
  const parts: LogicTree[] = [];
  const xml: Input[] = [];
  for (const path of files) {
    const sumFile = sumFileAt(path);
    if (sumFile) {
      parts.push((await readSumFile(sumFile)).tree);
      continue;
    }
    if (await isRunFolder(path)) {
      parts.push(treeFromLevels((await manifestOf(path)).levels));
      continue;
    }
    if (await isOpenQuakeRun(path)) {
      const { run } = await openRun(path, undefined, options.regions);
      parts.push(run.tree);
      notes.push(...run.notes);
      continue;
    }
    const input = await readInput(path);
    const usgs = await readUsgsTree(input, notes);
    if (usgs) parts.push(usgs);
    else if (kindOf(input) === "xml") xml.push(input);
    else parts.push(await parseTree(input, options, notes));
  }
  const nrml = await parseTrees(xml);
  notes.push(...nrml.flatMap((file) => file.notes));
  const levels: (readonly TreeLevel[])[] = [
    ...nrml.map(({ sets }) => nrmlLevels(sets)),
    ...parts.map((part) => part.levels),
  ];
  const tree = within(files.join(" and "), () => joinTrees(levels));
  nrmlOrigins.set(tree, [...nrml, ...parts.flatMap((part) => nrmlOrigins.get(part) ?? [])]);
  return withNotes(tree, notes, () => treeReport(tree));
}

async function parseTree(input: Input, options: TableFileOptions, notes: string[]): Promise<LogicTree> {
  const treeOf = (leaves: LeafTable): LogicTree => {
    notes.push(...leaves.notes);
    return leaves.tree;
  };
  const zip = kindOf(input) === "zip" ? await openZip(input) : undefined;
  const member = zip && (treeMemberOf(zip) ?? zip.names.find((name) => name === BRANCH_MEMBER));
  const file = zip && member ? await zip.read(member) : input;
  const document = kindOf(file) === "json" ? parseJson(file) : undefined;
  if (isOpenShaBranch(document)) return within(file.source, () => openShaBranch(document, notes));
  if (isObject(document) && isOpenShaTree(document))
    return treeOf(within(file.source, () => openShaLeaves(document)));
  if (isObject(document) && isOurs(document)) {
    return within(file.source, () => {
      if ("version" in document) checkVersion(document, TREE_STAMP.version);
      const unknown = new UnknownFields();
      checkFields(document, ["format", "version", "levels", "leaves"], unknown);
      notes.push(...unknown.notes);
      return treeFromJson(document.levels, notes);
    });
  }
  if (isObject(document) && isNewZealandTree(document))
    return within(file.source, () => newZealandTree(document, notes));
  const table = await parseTable(input, { ...options, expect: ["branch", ...WEIGHT_NAMES] });
  if (isTreeSheet(table)) return treeFromSheet(table, notes);
  // A sheet whose levels are not headed so would pass for leaves, or for a table in long format.
  const endsInWeights = table.columns.length <= 3 && table.find(WEIGHT_NAMES) === table.columns.length - 1;
  if (endsInWeights && (table.has("branch") || (table.columns.length === 3 && isSeveralTimesOne(table))))
    table.position("level");
  return treeOf(leavesFromTable(table, { outputs: [] }));
}

function isSeveralTimesOne(table: Table): boolean {
  const total = sum(table.numbers(WEIGHT_NAMES));
  return total > 1.5 && Math.round(total) !== 100;
}

/** A file without our stamp may be what `quaketree tree --json` printed. */
function isOurs(document: JsonObject): boolean {
  return document.format === TREE_STAMP.format || (document.format === undefined && "levels" in document);
}
