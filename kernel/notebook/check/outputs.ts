// Compares a cell's saved outputs with those of a fresh run.
import type { MimeBundle } from "../../../src/core/display.js";
import { EXPLORER_TYPE, PLOTLY_TYPE, STEPPER_TYPE } from "../../../src/core/media-types.js";
import { VEGA_LITE_TYPE } from "../../display/charts.js";
import { PROGRESS_TYPE } from "../../display/progress.js";
import { stripVTControlCharacters } from "../../node/values.js";
import { joined, type Output } from "../format.js";
import {
  brief,
  firstOf,
  indicesOf,
  inside,
  jsonDifference,
  textDifference,
  type Difference,
} from "./values.js";

/** What a cell showed, as bundles, without progress bars and standard error. */
function shown(outputs: readonly Output[]): MimeBundle[] {
  const bundles: MimeBundle[] = [];
  let printed: MimeBundle | undefined;
  for (const output of outputs) {
    if (output.output_type === "error") bundles.push({ "text/plain": `${output.ename}: ${output.evalue}` });
    else if (output.output_type !== "stream") {
      if (!(PROGRESS_TYPE in Object(output.data))) bundles.push(Object(output.data) as MimeBundle);
    } else if (output.name === "stdout") {
      if (!printed || bundles.at(-1) !== printed) bundles.push((printed = { "text/plain": "" }));
      printed["text/plain"] += joined(output.text);
    }
  }
  return bundles;
}

const elements = (html: string, tag: string): string[] =>
  [...html.matchAll(new RegExp(`<${tag}\\b[^>]*>(.*?)</${tag}>`, "gs"))].map((match) => match[1]);

const textOf = (html: string): string =>
  html.replace(/<[^>]*>/g, "").replace(/&#(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));

const tablesOf = (html: string): string[][][] =>
  elements(html, "table").map((table) =>
    elements(table, "tr").map((row) => elements(row, "t[dh]").map(textOf)),
  );

function tableDifference(saved: string[][], now: string[][], tolerance: number): Difference | undefined {
  return firstOf(indicesOf(saved, now), (row) => {
    const [a = [], b = []] = [saved[row], now[row]];
    const name = row === 0 ? "heading" : `row ${row} (${a[0] ?? b[0]})`;
    return firstOf(indicesOf(a, b), (column) => {
      const found = textDifference(a[column] ?? "", b[column] ?? "", tolerance);
      return inside(`table ${name}, column "${saved[0]?.[column] ?? column + 1}"`, found);
    });
  });
}

function typeDifference(
  type: string,
  saved: unknown,
  now: unknown,
  tolerance: number,
): Difference | undefined {
  if (saved === undefined || now === undefined) {
    return {
      place: [],
      saved: saved === undefined ? `no ${type}` : type,
      now: now === undefined ? `no ${type}` : type,
    };
  }
  if (type === VEGA_LITE_TYPE) {
    const withoutLook = (spec: unknown): object => ({ ...(spec as object), $schema: 0, config: 0 });
    return jsonDifference(withoutLook(saved), withoutLook(now), tolerance);
  }
  if (/[/+]json$/.test(type)) return jsonDifference(saved, now, tolerance);
  const [a, b] = [saved, now].map((text) => stripVTControlCharacters(joined(text)));
  const [before, after] = type === "text/html" ? [tablesOf(a), tablesOf(b)] : [[], []];
  return (
    firstOf(before.keys(), (i) => tableDifference(before[i], after[i] ?? [], tolerance)) ??
    textDifference(a, b, tolerance)
  );
}

/** The types to compare, with those that can best say where they differ first. */
function comparedTypes(saved: MimeBundle, now: MimeBundle): string[] {
  const isChart = VEGA_LITE_TYPE in saved;
  const isLeftOut = (type: string): boolean =>
    /^image\/(png|jpeg|gif)$/.test(type) ||
    // A chart's picture is drawn from its data, and a live view's figures are in its picture.
    (isChart && ["image/svg+xml", EXPLORER_TYPE, STEPPER_TYPE].includes(type)) ||
    (isChart && type === PLOTLY_TYPE && !(type in saved));
  const types = new Set([VEGA_LITE_TYPE, "text/html", "text/plain", ...Object.keys({ ...saved, ...now })]);
  return [...types].filter((type) => (type in saved || type in now) && !isLeftOut(type));
}

const caption = (bundle?: MimeBundle): string =>
  brief(bundle && joined(bundle["text/plain"] ?? Object.keys(bundle)[0]).split("\n")[0]);

export function outputsDifference(
  saved: readonly Output[],
  now: readonly Output[],
  tolerance: number,
): Difference | undefined {
  const [a, b] = [shown(saved), shown(now)];
  return firstOf(indicesOf(a, b), (i) => {
    if (!a[i] || !b[i]) return { place: [`output ${i + 1}`], saved: caption(a[i]), now: caption(b[i]) };
    const name = VEGA_LITE_TYPE in a[i] ? `output ${i + 1}, ${caption(a[i])}` : `output ${i + 1}`;
    const found = firstOf(comparedTypes(a[i], b[i]), (type) =>
      typeDifference(type, a[i][type], b[i][type], tolerance),
    );
    return inside(name, found);
  });
}
