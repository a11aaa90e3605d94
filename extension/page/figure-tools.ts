import type * as Vega from "vega";
import type * as VegaLite from "vega-lite";
import { JOURNAL_WIDTHS, journalFigure, MM_PER_INCH, PRINT_DPI } from "../../src/core/figure/journal-figure.js";
import { withResolution } from "../../src/core/figure/png-resolution.js";
import { button, html } from "../shared/element.js";
import { download, toolbar } from "./download.js";

// The page carries these before our script.
declare const vega: typeof Vega;
declare const vegaLite: typeof VegaLite;

async function render(spec: VegaLite.TopLevelSpec): Promise<string> {
  const view = new vega.View(vega.parse(vegaLite.compile(spec).spec), { renderer: "none" });
  return view.toSVG().finally(() => view.finalize());
}

async function png(svg: string, millimetres: number): Promise<BlobPart> {
  const image = html("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const width = Math.round((millimetres / MM_PER_INCH) * PRINT_DPI);
  const canvas = new OffscreenCanvas(width, Math.round((width * image.height) / image.width));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return withResolution(new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()), PRINT_DPI);
}

export function addFigureTools(figure: Element, spec: VegaLite.TopLevelSpec, name: string): void {
  const widths = Object.values(JOURNAL_WIDTHS).reverse();
  const choice = html(
    "select",
    { "aria-label": "Width" },
    ...widths.map((mm) => html("option", { value: mm }, `${mm} mm`)),
  );
  const status = html("span", { role: "status" });
  const save = async (ending: "svg" | "png"): Promise<void> => {
    const width = Number(choice.value);
    const { svg, points } = await journalFigure(spec, { width }, render);
    download(`${name}.${ending}`, ending === "svg" ? svg : await png(svg, width));
    status.textContent = `Labels print at ${points.toFixed(1)} points.`;
  };
  const buttons = (["svg", "png"] as const).map((ending) =>
    button(ending.toUpperCase(), () => {
      save(ending).catch(
        (error: unknown) => (status.textContent = `It could not be saved: ${String(error)}`),
      );
    }),
  );
  figure.after(toolbar("Save figure at", choice, "as", ...buttons, status));
}
