import { InputError } from "../../core/errors.js";
import { isRunFolder } from "../../tree/folder/read-folder.js";
import type { LeafTable } from "../../tree/leaf-table.js";
import { isSummed, type AnyLeafTable, type SummedTable } from "../../tree/sum/summed-table.js";
import type { LogicTree } from "../../tree/types.js";
import { isOpenQuakeRun } from "../openquake/folder.js";
import { readRun, type ReadOpenQuakeOptions } from "../openquake/read-run.js";
import { readTable } from "../table/read-table.js";
import { readTree } from "../trees/read-tree.js";
import { runFolderLeaves } from "./from-run-folder.js";
import { summedLeaves } from "./from-sum-file.js";
import { LEAF_COLUMN_OPTIONS, leavesFromTable, WEIGHT_NAMES, type LeafColumnOptions } from "./from-table.js";
import { sumFileAt } from "./sum-file.js";
import { checkOptions } from "../../core/checks.js";
import { withMotions } from "./motions.js";
import { withChosenOutputs } from "./select-outputs.js";

export interface ReadLeavesOptions extends Omit<LeafColumnOptions, "tree">, ReadOpenQuakeOptions {
  /** The tree that the rows are leaves of, or its files. The default is the file's or the folder's own. */
  readonly tree?: LogicTree | string | readonly string[];
  /** True insists on a summed table, and gives the result that type. */
  readonly summed?: boolean;
}

const OPTIONS = [...LEAF_COLUMN_OPTIONS, "summed", "regions", "poes", "signal", "onProgress"];

// `0 extends 1 & T` holds only for `any`, which must go on to the last form.
/** Reads a summed table from its .sum file. */
export function readLeaves<const Path>(
  path: Path & (0 extends 1 & Path ? never : `${string}.sum`),
  options?: ReadLeavesOptions,
): Promise<SummedTable>;
/** Reads a summed table from a folder, such as `quaketree calculate` writes, and refuses any other table. */
export function readLeaves<const Options>(
  path: string,
  options: Options & (0 extends 1 & Options ? never : ReadLeavesOptions & { readonly summed: true }),
): Promise<SummedTable>;
/**
 * Reads a leaf table from CSV, TSV, Excel, JSON, Parquet or Arrow, from a run folder or from OpenQuake's output.
 * A table has a row for each leaf. Which columns are levels, weights and outputs is found from their cells, and
 * a note says so unless they are simply the levels, then `weight`, then the outputs.
 *
 * If the path turns out to hold a summed table, that is the result. It has every member of a leaf table, and lists
 * its rows when they are asked for, or says that they are too many; but its `kind` is "summed".
 */
export function readLeaves(path: string, options?: ReadLeavesOptions): Promise<LeafTable>;
export async function readLeaves(
  path: string,
  { summed, ...options }: ReadLeavesOptions = {},
): Promise<AnyLeafTable> {
  checkOptions("readLeaves", { summed, ...options }, OPTIONS);
  const sumFile = sumFileAt(path);
  const table = sumFile ? await summedLeaves(sumFile, options) : await readRows(path, options);
  if (summed === undefined || summed === isSummed(table)) return table;
  throw new InputError(
    `${path} holds ${summed ? "rows, and no summed table" : "a summed table"}. Leave out the option "summed".`,
  );
}

async function readRows(path: string, options: ReadLeavesOptions): Promise<LeafTable> {
  const { tree: given } = options;
  const files = typeof given === "string" || Array.isArray(given) ? [given].flat() : undefined;
  if (await isRunFolder(path)) return runFolderLeaves(path, options);
  if (await isOpenQuakeRun(path)) {
    const misplaced = (["levels", "weight", "kind", "sheet"] as const).find(
      (key) => options[key] !== undefined,
    );
    if (misplaced || (given && !files)) {
      const cure = misplaced
        ? `Leave out the option "${misplaced}".`
        : 'Give "tree" as the paths of those files.';
      throw new InputError(`${path} is an OpenQuake run, which its own logic trees describe. ${cure}`);
    }
    return readRun(path, { ...options, trees: files });
  }
  const tree = files ? await readTree(files) : (given as LogicTree | undefined);
  const expect = [
    ...(options.weight ? [options.weight] : [...WEIGHT_NAMES, "branch weight"]),
    ...(options.levels ?? []),
  ];
  const table = await readTable(path, { ...options, expect });
  if (!options.poes?.length) return leavesFromTable(table, { ...options, tree });
  const curves = leavesFromTable(table, { ...options, tree, outputs: undefined });
  return withChosenOutputs(withMotions(path, curves, options.poes), options.outputs);
}
