// The scripts and fonts that a page carries inside it, so that it needs no network.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { packageFile } from "../../src/platform/package-file.js";

/** A file in the folder of a package's entry point. */
const besideEntry = (name: string, file: string): Buffer =>
  readFileSync(join(dirname(createRequire(import.meta.url).resolve(name)), file));

export function equationStyles(): string {
  const css = String(besideEntry("katex", "katex.min.css")).replace(
    /src:url\((fonts\/[^)]+\.woff2)\)[^;}]*/g,
    (_, font: string) => `src:url(data:font/woff2;base64,${besideEntry("katex", font).toString("base64")})`,
  );
  return `<style>${css}</style>`;
}

/** What draws the live charts, folds code, and saves figures and tables: extension/page/tools.ts. */
export const toolScript = (): string =>
  `<script>${readFileSync(packageFile("dist", "browser", "tools.js"), "utf8")}</script>`;

export function chartScripts(): string {
  const libraries = ["vega", "vega-lite", "vega-embed"].map((name) =>
    String(besideEntry(name, `${name}.min.js`))
      .replace(/\/\/# sourceMappingURL=.*/, "")
      .replaceAll("</script", "<\\/script"),
  );
  return libraries.map((code) => `<script>${code}</script>`).join("\n");
}
