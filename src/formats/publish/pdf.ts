import { InputError, listNames } from "../../core/errors.js";
import { MM_PER_INCH } from "../../core/figure/journal-figure.js";
import { readFileSync } from "../../platform/node/files.js";
import { FONT_STYLES, fontPath, missingSigns } from "./fonts.js";

const POINTS_PER_MM = 72 / MM_PER_INCH;

/** An SVG as one page of vectors, of a size in millimetres, with the letters that it uses embedded. */
export async function pdfOf(
  svg: string,
  size: readonly [width: number, height: number],
  path: string,
): Promise<Uint8Array> {
  const missing = await missingSigns(svg);
  if (missing.length > 0)
    throw new InputError(
      `${path} cannot be written, as its font has no ${listNames(missing)}. Reword the labels, or save the figure as .svg or .png.`,
    );
  const { PdfDocument, drawSvg } = await import("./pdf-libraries.js");
  const [width, height] = size.map((mm) => mm * POINTS_PER_MM);
  const document = new PdfDocument({
    size: [width, height],
    margin: 0,
    // Without this, PDFKit loads a font that it does not embed.
    font: "",
    // A fixed date gives the same bytes on every run.
    info: { Creator: "quaketree", CreationDate: new Date(0) },
  });
  for (const style of FONT_STYLES) document.registerFont(style, readFileSync(fontPath(style)));
  const chunks: Uint8Array[] = [];
  document.on("data", (chunk: Uint8Array) => chunks.push(chunk));
  const ended = new Promise((resolve) => document.on("end", resolve));
  // PDFKit refuses dashes with no gaps, which is how a scale of dashes draws a solid line.
  const drawn = svg
    .replace(/ width="[\d.]+mm" height="[\d.]+mm"/, "")
    .replace(/ stroke-dasharray="[\d.]+,0"/g, "");
  drawSvg(document, drawn, 0, 0, {
    width,
    height,
    fontCallback: (_family, isBold, isItalic) => (isBold ? "Bold" : isItalic ? "Italic" : "Regular"),
    warningCallback: (warning) => console.warn(`A part of ${path} may be missing: ${warning}`),
  });
  document.end();
  await ended;
  return Buffer.concat(chunks);
}
