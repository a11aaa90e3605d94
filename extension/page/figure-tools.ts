import type * as VegaLite from "vega-lite";
import {
  JOURNAL_WIDTHS,
  journalFigure,
  MM_PER_INCH,
  PRINT_DPI,
} from "../../src/core/figure/journal-figure.js";
import { withResolution } from "../../src/core/figure/png-resolution.js";
import { button, html } from "../shared/element.js";
import { download, toolbar } from "./download.js";
import { render } from "./live-chart.js";

async function png(svg: string, millimetres: number): Promise<BlobPart> {
  const image = html("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const width = Math.round((millimetres / MM_PER_INCH) * PRINT_DPI);
  const canvas = new OffscreenCanvas(width, Math.round((width * image.height) / image.width));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return withResolution(new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()), PRINT_DPI);
}

/** The browser's own printing makes a PDF of vectors, with its fonts, so the page need not carry a writer of them. */
function print(svg: string, width: number, height: number, name: string): void {
  const frame = html("iframe", {
    class: "printing",
    style: "position: fixed; width: 0; height: 0; border: 0",
  });
  const style = `@page { size: ${width}mm ${height}mm; margin: 0 } body { margin: 0 } svg { position: fixed }`;
  frame.srcdoc = `<!doctype html><title>${name}</title><style>${style}</style>${svg}`;
  frame.onload = () => frame.contentWindow?.print();
  document.querySelector("iframe.printing")?.remove();
  document.body.append(frame);
}

export function addFigureTools(figure: Element, spec: VegaLite.TopLevelSpec, name: string): void {
  const widths = Object.values(JOURNAL_WIDTHS).reverse();
  const choice = html(
    "select",
    { "aria-label": "Width" },
    ...widths.map((mm) => html("option", { value: mm }, `${mm} mm`)),
  );
  const status = html("span", { role: "status" });
  const save = async (ending: "pdf" | "svg" | "png"): Promise<void> => {
    const width = Number(choice.value);
    const { svg, height, points } = await journalFigure(spec, { width }, render);
    if (ending === "pdf") print(svg, width, height, name);
    else download(`${name}.${ending}`, ending === "svg" ? svg : await png(svg, width));
    status.textContent = `Labels print at ${points.toFixed(1)} points.${ending === "pdf" ? " Choose “Save as PDF” as the printer." : ""}`;
  };
  const buttons = (["pdf", "svg", "png"] as const).map((ending) =>
    button(ending.toUpperCase(), () => {
      save(ending).catch(
        (error: unknown) => (status.textContent = `It could not be saved: ${String(error)}`),
      );
    }),
  );
  figure.after(toolbar("Save figure at", choice, "as", ...buttons, status));
}
