// A notebook as a script, and as Markdown.
import { imageUrl } from "../page/images.js";
import { hasTag, joined, type Cell, type Notebook, type Output } from "./format.js";
import { outputText } from "./outputs.js";

const commented = (text: string): string => text.replace(/^/gm, "// ").replace(/ +$/gm, "");

/** Stands for the kernel's `display`: it prints what has a text, and skips the rest. */
const DISPLAY = `/** In a notebook the kernel gives \`display\`. Here it prints the text of what it is given. */
const show = (value: any): void =>
  void Promise.resolve(value?.[Symbol.for("Jupyter.display")]?.()).then((shown) => console.log(shown?.["text/plain"] ?? value));
const display: any = new Proxy(show, { get: (_, name) => (name === "slot" ? () => display : name === "clear" ? () => {} : show) });`;

/** Cells may import a name again, and a script may not. */
function withoutRepeatedImports(code: string, imported: Set<string>): string {
  const isNew = (name: string): boolean => !imported.has(name) && !!imported.add(name);
  return code.replace(
    /^import\s+(type\s+)?(\{[^}]*\}|[^{;\n]+?)\s*from\s*("[^"]+"|'[^']+');?\n?/gm,
    (line, type = "", clause: string, from) => {
      const local = (binding: string): string => binding.split(/\s+/).at(-1) as string;
      if (!clause.startsWith("{")) return isNew(local(clause)) ? line : "";
      const all = clause
        .slice(1, -1)
        .split(",")
        .map((binding) => binding.trim())
        .filter(Boolean);
      const fresh = all.filter((binding) => isNew(local(binding)));
      if (fresh.length === all.length) return line;
      return fresh.length > 0 ? `import ${type}{ ${fresh.join(", ")} } from ${from};\n` : "";
    },
  );
}

/** The cells in the "percent" form that editors and Jupytext know. Prose, and cells that are not to run, become comments. */
export function notebookScript({ cells }: Notebook): string {
  const imported = new Set<string>();
  const isRun = (cell: Cell): boolean =>
    cell.cell_type === "code" &&
    !hasTag(cell, "skip-execution") &&
    !hasTag(cell, "raises-exception") &&
    !/^\s*[%!]npm\b|^\s*[\w.]+\?\s*$/.test(joined(cell.source));
  const parts = cells.flatMap((cell) => {
    const source = joined(cell.source).trimEnd();
    if (source === "") return [];
    if (!isRun(cell))
      return `// %%${cell.cell_type === "code" ? "" : ` [${cell.cell_type}]`}\n${commented(source)}`;
    // Without a semicolon, a bracket would continue the cell before.
    return `// %%\n${/^\s*[([`]/.test(source) ? ";" : ""}${withoutRepeatedImports(source, imported)}`;
  });
  const needsDisplay = cells.some((cell) => isRun(cell) && /\bdisplay\b/.test(joined(cell.source)));
  return `${[...(needsDisplay ? [DISPLAY] : []), ...parts].join("\n\n")}\n`;
}

/** The fence is longer than any run of backticks in the text. */
function fenced(text: string, language: string = ""): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${text.trimEnd()}\n${fence}`;
}

function outputMarkdown(output: Output): string {
  if (!("data" in output)) return fenced(outputText(output));
  const { data } = output;
  const text = joined(data["text/plain"] ?? "");
  const image = imageUrl(data);
  if (image) return `![${text.replace(/[\\[\]<>]/g, "\\$&").replace(/\s+/g, " ")}](${image})`;
  const rich = data["text/markdown"] ?? data["text/html"] ?? data["text/latex"];
  return rich === undefined ? fenced(text) : joined(rich);
}

/** One file that holds the prose, the code and the outputs, with its figures inside it. */
export function notebookMarkdown({ cells }: Notebook): string {
  const parts = cells.flatMap((cell) => {
    const source = joined(cell.source).trimEnd();
    if (source === "") return [];
    if (cell.cell_type === "code") return [fenced(source, "ts"), ...(cell.outputs ?? []).map(outputMarkdown)];
    return source.replace(/\]\(attachment:([^)]+)\)/g, (link, name: string) => {
      const url = imageUrl(cell.attachments?.[name] ?? {});
      return url ? `](${url})` : link;
    });
  });
  return `${parts.join("\n\n")}\n`;
}

/** By nbconvert's names, which Lab knows. */
export const TEXT_FORMATS = {
  markdown: { type: "text/markdown", ending: "md", write: notebookMarkdown },
  script: { type: "text/plain", ending: "mts", write: notebookScript },
} as const;
