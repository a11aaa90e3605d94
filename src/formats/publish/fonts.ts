import { readFileSync } from "../../platform/node/files.js";
import { packageFile } from "../../platform/package-file.js";

export const FONT_STYLES = ["Regular", "Bold", "Italic"] as const;

/** Arimo has the widths of Helvetica and Arial. */
export const fontPath = (style: (typeof FONT_STYLES)[number]): string =>
  packageFile("dist", "fonts", `Arimo-${style}.ttf`);

const ENTITIES: Readonly<Record<string, string>> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"' };

/** The characters in the text of an SVG that our font cannot draw. */
export async function missingSigns(svg: string): Promise<string[]> {
  const { openFont } = await import("./pdf-libraries.js");
  const font = openFont(readFileSync(fontPath("Regular"))) as {
    hasGlyphForCodePoint(point: number): boolean;
  };
  const text = svg.replace(/<[^>]*>/g, "").replace(/&\w+;/g, (entity) => ENTITIES[entity] ?? "");
  return [...new Set(text.replace(/[\t\r\n]/g, ""))].filter(
    (sign) => !font.hasGlyphForCodePoint(sign.codePointAt(0) as number),
  );
}
