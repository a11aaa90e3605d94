// Finds the panels, marks and numbers in a Vega-Lite specification, so that one routine can restyle every figure.

export type Row = Record<string, unknown>;

/** One channel of an encoding. */
export interface Channel {
  field?: string;
  datum?: unknown;
  type?: string;
  title?: unknown;
  sort?: unknown;
  stack?: unknown;
  scale?: Row & { domain?: unknown[]; range?: unknown[] };
  axis?: Row | null;
  legend?: Row | null;
}

/** A specification, or a panel or a layer of one. */
export interface Part {
  title?: unknown;
  width?: number;
  height?: number;
  mark?: string | (Row & { type: string });
  data?: { values?: Row[]; name?: string };
  datasets?: Record<string, Row[]>;
  transform?: Row[];
  encoding?: Record<string, Channel | null | undefined>;
  layer?: Part[];
  concat?: Part[];
  hconcat?: Part[];
  vconcat?: Part[];
  spec?: Part;
  columns?: number;
  resolve?: { scale?: object };
}

/** A part that has a mark, with the rows and the channels that it inherits. */
export interface Layer {
  readonly part: Part;
  readonly mark: Row & { type: string };
  readonly rows: Row[];
  readonly encoding: Record<string, Channel | undefined>;
}

export interface Panel {
  readonly part: Part;
  readonly layers: Layer[];
}

/** A copy in which no two places hold the same object, as they may in the original. */
export const unshared = <T>(spec: T): T => JSON.parse(JSON.stringify(spec)) as T;

/** Whether a channel goes through a scale, as a fixed `value` does not. */
export const isScaled = (channel?: Channel | null): channel is Channel =>
  Boolean(channel) && (channel?.field !== undefined || channel?.datum !== undefined);

/** The panels in reading order. A mark that is only a name is written out, so give it a copy. */
export function panelsOf(top: Part): Panel[] {
  const rowsOf = ({ data }: Part, inherited: Row[]): Row[] => {
    const rows = data ? (data.values ?? top.datasets?.[data.name ?? ""]) : inherited;
    // A user's own specification may give its data as text, or by an address.
    return Array.isArray(rows) ? rows : [];
  };
  const layers = (part: Part, inherited: Row[], above: Layer["encoding"]): Layer[] => {
    const rows = rowsOf(part, inherited);
    const encoding = { ...above };
    for (const [name, channel] of Object.entries(part.encoding ?? {}))
      encoding[name] = isScaled(channel) ? { ...above[name], ...channel } : (channel ?? undefined);
    if (part.layer) return part.layer.flatMap((layer) => layers(layer, rows, encoding));
    if (typeof part.mark === "string") part.mark = { type: part.mark };
    return part.mark ? [{ part, mark: part.mark, rows, encoding }] : [];
  };
  const panels = (part: Part, inherited: Row[]): Panel[] => {
    const inner = part.concat ?? part.hconcat ?? part.vconcat ?? (part.spec && [part.spec]);
    return inner
      ? inner.flatMap((each) => panels(each, rowsOf(part, inherited)))
      : [{ part, layers: layers(part, inherited, {}) }];
  };
  return panels(top, []);
}

/** Every place in a panel where one of the channels `names` is written, to be changed there. */
export function channelsOf(part: Part, ...names: string[]): Channel[] {
  const own = names.map((name) => part.encoding?.[name]).filter(isScaled);
  return [...own, ...(part.layer ?? []).flatMap((layer) => channelsOf(layer, ...names))];
}

/** What the layers draw on some channels. */
export function valuesOf(layers: readonly Layer[], ...names: string[]): unknown[] {
  return layers.flatMap(({ rows, encoding }) =>
    names
      .map((name) => encoding[name])
      .filter(isScaled)
      .flatMap(({ field, datum }) => (field === undefined ? [datum] : rows.map((row) => row?.[field]))),
  );
}

/** The least and the greatest number; infinite where there is none. */
export function extentOf(values: readonly unknown[]): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values)
    if (typeof value === "number") [least, most] = [Math.min(least, value), Math.max(most, value)];
  return [least, most];
}

export const isMap = ({ part }: Panel): boolean => part.encoding?.x?.field === "lon";
