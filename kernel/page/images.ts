import { readFileSync } from "../../src/platform/node/files.js";
import { extname, resolve } from "../../src/platform/node/paths.js";
import type { MimeBundle } from "../../src/core/display.js";
import { joined, type Cell } from "../notebook/format.js";
import type { ImageFinder } from "./markdown.js";

const SVG = "image/svg+xml";
const TYPES: Readonly<Record<string, string>> = {
  ".svg": SVG,
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
};

const dataUrl = (type: string, bytes: Buffer): string => `data:${type};base64,${bytes.toString("base64")}`;

/** The picture in a bundle as a data URL. Inside an image element, an SVG's ids and styles stay its own. */
export function imageUrl(bundle: MimeBundle): string | undefined {
  const type = Object.values(TYPES).find((each) => each in bundle);
  if (!type) return undefined;
  if (type !== SVG) return dataUrl(type, Buffer.from(joined(bundle[type]), "base64"));
  const svg = joined(bundle[type]);
  const named = svg.includes("xmlns=") ? svg : svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"');
  return dataUrl(type, Buffer.from(named));
}

/** Finds a Markdown cell's images among its attachments, and among the files that `mayRead` allows. */
export function imageFinder(
  { attachments = {} }: Cell,
  folder: string,
  mayRead?: (file: string) => boolean,
): ImageFinder {
  return (address) => {
    try {
      const name = decodeURIComponent(address);
      if (name.startsWith("attachment:"))
        return imageUrl(attachments[name.slice("attachment:".length)] ?? {});
      const type = TYPES[extname(name).toLowerCase()];
      const file = resolve(folder, name);
      return type && (mayRead?.(file) ?? true) ? dataUrl(type, readFileSync(file)) : undefined;
    } catch {
      return undefined; // Not a file of ours, such as an address on the web.
    }
  };
}
