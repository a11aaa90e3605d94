import { DISPLAY, type MimeBundle } from "../../src/core/display.js";
import { formatCount } from "../../src/core/text.js";
import { inspect } from "../node/values.js";
import { chartBundle } from "./charts.js";
import { tableBundle } from "./tables.js";

const MOST_CHARACTERS = 20_000;

function plainText(value: unknown): string {
  const text = inspect(value, { depth: 3, breakLength: 100 });
  const excess = text.length - MOST_CHARACTERS;
  return excess > 0 ? `${text.slice(0, MOST_CHARACTERS)}\n... ${formatCount(excess)} more characters` : text;
}

function richBundle(value: unknown): unknown {
  if (Object(value) !== value) return undefined;
  const show: unknown = Reflect.get(value as object, DISPLAY);
  return typeof show === "function"
    ? show.call(value)
    : (tableBundle(value as object) ?? chartBundle(value as object));
}

/** JSON would write a typed array as an object. */
const typedAsList = (_key: string, value: unknown): unknown =>
  ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;

/** How `value` shows in a notebook: plain JSON, with plain text among its types. */
export function bundleFor(value: unknown): MimeBundle | Promise<MimeBundle> {
  const complete = (rich: unknown): MimeBundle => {
    if (typeof rich !== "object" || rich === null) return { "text/plain": plainText(value) };
    const bundle = JSON.parse(JSON.stringify(rich, typedAsList)) as MimeBundle;
    return { ...bundle, "text/plain": bundle["text/plain"] ?? plainText(value) };
  };
  const rich = richBundle(value);
  return rich instanceof Promise ? rich.then(complete) : complete(rich);
}
