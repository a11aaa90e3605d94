import type { Input } from "../files/read-input.js";
import { checkLimit, LIMITS } from "../limits.js";
import { METADATA_KEY, type Columns, type StoredColumns } from "./grid.js";
import { asInFrame, PANDAS_KEY } from "./pandas.js";

export async function parquetColumns({ source, bytes }: Input): Promise<StoredColumns> {
  const [{ parquetMetadata, parquetRead, parquetSchema }, { compressors }] = await Promise.all([
    import("hyparquet"),
    import("hyparquet-compressors"),
  ]);
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  const size = metadata.row_groups.reduce((rows, group) => rows + Number(group.num_rows), 0);
  checkLimit(source, "rows", size, LIMITS.rows);
  checkLimit(source, "cells", size * names.length, LIMITS.cells);
  const chunks: { columnName: string; columnData: ArrayLike<unknown>; rowStart: number }[] = [];
  await parquetRead({ file, metadata, compressors, onChunk: (chunk) => void chunks.push(chunk) });
  const columns = new Map(names.map((name): [string, unknown[]] => [name, []]));
  for (const { columnName, columnData } of chunks.sort((a, b) => a.rowStart - b.rowStart)) {
    const values = columns.get(columnName) as unknown[];
    for (let i = 0; i < columnData.length; i++) values.push(columnData[i]);
  }
  if ([...columns.values()].some((values) => values.length !== size))
    throw new Error("a column is incomplete");
  const [ours, pandas] = [METADATA_KEY, PANDAS_KEY].map(
    (name) => metadata.key_value_metadata?.find(({ key }) => key === name)?.value,
  );
  return { columns: asInFrame([...columns], pandas && String(pandas)), metadata: ours && String(ours) };
}

export async function parquetBytes(columns: Columns, metadata: string | undefined): Promise<Uint8Array> {
  const { parquetWriteBuffer } = await import("hyparquet-writer");
  const columnData = columns.map(([name, values]) =>
    values instanceof Float64Array
      ? { name, data: values, type: "DOUBLE" as const }
      : { name, data: Array.from(values), type: "STRING" as const },
  );
  return new Uint8Array(
    parquetWriteBuffer({ columnData, kvMetadata: [{ key: METADATA_KEY, value: metadata }] }),
  );
}
