import type { MimeBundle } from "../../src/core/display.js";
import { escapeHtml } from "../../src/core/text.js";
import { widgetScripts } from "../../src/platform/widgets.js";
import { VEGA_LITE_TYPE } from "../display/charts.js";
import { hasTag, joined, type Cell, type Notebook } from "../notebook/format.js";
import { chartScripts, equationStyles, toolScript } from "./assets.js";
import { Contents } from "./contents.js";
import { imageFinder } from "./images.js";
import { cellMarkdown, highlight } from "./markdown.js";
import { outputHtml } from "./outputs.js";
import { recordHtml } from "./record.js";
import { PAGE_STYLES } from "./styles.js";

export interface PageOptions {
  /** The title, if the notebook has no heading. */
  readonly name: string;
  /** Where the images of Markdown cells are. */
  readonly folder: string;
  /** Which files may be read as images; the default is all. */
  readonly mayRead?: (file: string) => boolean;
}

function cellHtml(cell: Cell, { folder, mayRead }: PageOptions, contents: Contents): string {
  const source = joined(cell.source);
  if (cell.cell_type === "raw" || source.trim() === "") return "";
  if (cell.cell_type === "markdown") {
    const prose = cellMarkdown(source, imageFinder(cell, folder, mayRead));
    return `<section class="prose">${contents.anchored(prose)}</section>`;
  }
  const code =
    `<details class="source"${hasTag(cell, "show-input") ? " open" : ""}><summary>Code</summary>` +
    `<pre><code>${highlight(source, "typescript")}</code></pre></details>`;
  return `<section class="code">${code}${(cell.outputs ?? []).map(outputHtml).join("")}</section>`;
}

function firstHeading({ cells }: Notebook): string | undefined {
  const prose = cells.filter((cell) => cell.cell_type === "markdown").map((cell) => joined(cell.source));
  return /^# +(.+)/m.exec(prose.join("\n"))?.[1];
}

/** A notebook as one HTML file that needs no network. */
export async function notebookPage(notebook: Notebook, options: PageOptions): Promise<string> {
  const contents = new Contents();
  const cells = notebook.cells.map((cell) => cellHtml(cell, options, contents));
  const body = contents.addTo([...cells, contents.anchored(recordHtml(notebook, options.name))].join("\n"));
  const bundles = notebook.cells
    .flatMap((cell) => cell.outputs ?? [])
    .flatMap((output) => ("data" in output ? [output.data] : []));
  return wholePage(firstHeading(notebook) ?? options.name, body, bundles);
}

/** Displays under a heading, which may be empty. */
export interface PageSection {
  readonly heading: string;
  readonly bundles: readonly MimeBundle[];
}

/** Results without their code, as one HTML file that needs no network. */
export function resultsPage(title: string, sections: readonly PageSection[]): Promise<string> {
  const prose = (tag: string, text: string): string =>
    text && `<section class="prose"><${tag}>${escapeHtml(text)}</${tag}></section>`;
  const parts = sections.flatMap(({ heading, bundles }) => [
    prose("h2", heading),
    ...bundles.map((data) => outputHtml({ output_type: "display_data", data, metadata: {} })),
  ]);
  return wholePage(
    title,
    [prose("h1", title), ...parts].join("\n"),
    sections.flatMap(({ bundles }) => bundles),
  );
}

async function wholePage(title: string, body: string, bundles: readonly MimeBundle[]): Promise<string> {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${PAGE_STYLES}</style>
${body.includes('class="katex') ? equationStyles() : ""}
</head>
<body>
<main>
${body}
</main>
${bundles.some((bundle) => VEGA_LITE_TYPE in bundle) ? chartScripts() : ""}
${/<(details|figure|table)\b/.test(body) ? toolScript() : ""}
${await widgetScripts(bundles)}
</body>
</html>
`;
}
