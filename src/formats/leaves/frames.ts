import type { ColumnTable } from "arquero";
import type { LeafTable } from "../../tree/leaf-table.js";
import type { AnyLeafTable } from "../../tree/sum/summed-table.js";
import { gridOfColumns } from "../table/grid.js";
import { columnsOf } from "../table/json-grid.js";
import { Table } from "../table/table.js";
import { LEAF_COLUMN_OPTIONS, leavesFromTable, type LeafColumnOptions } from "./from-table.js";
import { exportedRows, stampedColumns } from "./stamp.js";
import { checkOptions } from "../../core/checks.js";

/** Makes a leaf table of an Arquero table, a Danfo.js frame, a list of rows as objects, or an object of columns. */
export function leavesFromFrame(frame: object, options: LeafColumnOptions = {}): LeafTable {
  checkOptions("leavesFromFrame", options, LEAF_COLUMN_OPTIONS);
  const source = "The frame";
  return leavesFromTable(new Table(gridOfColumns(source, columnsOf(source, frame)), options), options);
}

/** A leaf table as plain columns, which Danfo.js's `new DataFrame(columns)` takes. An absent level is null. */
export function leavesToColumns(leaves: AnyLeafTable): Record<string, (string | number | null)[]> {
  const { columns } = stampedColumns(exportedRows(leaves, "leavesToColumns"));
  return Object.fromEntries(
    columns.map(([name, values]) => [name, Array.from(values) as (string | number | null)[]]),
  );
}

/** A leaf table as an Arquero table, to filter, group and join. */
export async function leavesToArquero(table: AnyLeafTable): Promise<ColumnTable> {
  const leaves = exportedRows(table, "leavesToArquero");
  const { ColumnTable } = await import("arquero");
  const names = stampedColumns(leaves).columns.map(([name]) => name);
  return new ColumnTable(leavesToColumns(leaves), names);
}
