// Node's console, for a worker: a browser's own prints only in its developer's tools.
import { format, inspect } from "node-inspect-extracted";
import { reportText } from "../../src/core/display.js";

export type Print = (stream: "stdout" | "stderr", text: string) => void;

function tableText(data: object, wanted?: readonly string[]): string {
  const rows = Object.entries(data).map(([index, row]): [string, Record<string, unknown>] => [
    index,
    Object(row) === row ? row : { Values: row },
  ]);
  const columns = wanted ?? [...new Set(rows.flatMap(([, row]) => Object.keys(row)))];
  return reportText({
    title: "",
    columns: ["(index)", ...columns],
    rows: rows.map(([index, row]) => [
      index,
      ...columns.map((name) => (name in row ? inspect(row[name]) : "")),
    ]),
  }).replace(/^\n+/, "");
}

export function replaceConsole(print: Print): void {
  let indent = "";
  const [started, counts] = [new Map<string, number>(), new Map<string, number>()];
  const writer =
    (stream: "stdout" | "stderr") =>
    (...values: unknown[]): void =>
      print(stream, `${format(...values).replace(/^/gm, indent)}\n`);
  const [log, error] = [writer("stdout"), writer("stderr")];
  const timeLog = (label = "default"): void =>
    log("%s: %sms", label, (performance.now() - (started.get(label) ?? NaN)).toFixed(3));
  const group = (...values: unknown[]): void => {
    if (values.length > 0) log(...values);
    indent += "  ";
  };
  Object.assign(console, {
    ...{ log, info: log, debug: log, error, warn: error, trace: error },
    ...{ group, groupCollapsed: group, timeLog, timeEnd: timeLog },
    groupEnd: () => void (indent = indent.slice(2)),
    time: (label = "default") => void started.set(label, performance.now()),
    count: (label = "default") =>
      log("%s: %d", label, counts.set(label, (counts.get(label) ?? 0) + 1).get(label)),
    countReset: (label = "default") => void counts.delete(label),
    dir: (value: unknown, options?: object) => log("%s", inspect(value, options)),
    table: (data: unknown, columns?: string[]) =>
      log("%s", Object(data) === data ? tableText(data as object, columns) : data),
    assert: (isTrue: unknown, ...values: unknown[]) =>
      void (
        isTrue || error(values.length > 0 ? `Assertion failed: ${format(...values)}` : "Assertion failed")
      ),
  });
}
