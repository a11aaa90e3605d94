import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { checkNumber } from "../../src/core/checks.js";
import { InputError } from "../../src/core/errors.js";
import { currentHost } from "../../src/core/host.js";
import { staticBundle } from "../../src/platform/widgets.js";
import { writeAtomically } from "../../src/platform/write-atomically.js";
import { launchKernel } from "../client/launch.js";
import type { UsageReport } from "../protocol/usage.js";
import { DEFAULT_TOLERANCE } from "./check/values.js";
import { verdict, type Run } from "./check/verdict.js";
import { executeNotebook } from "./execute.js";
import { hasTag, notebookText, readNotebook, type Notebook } from "./format.js";
import { portablePath } from "./input-files.js";
import { outputText } from "./outputs.js";
import { findRecord, makeRecord, readRecord, setRecord } from "./record.js";

/** The flags of `quaketree run`. */
export interface RunFlags {
  readonly set?: readonly string[];
  readonly out?: string;
  readonly html?: string;
  readonly static?: boolean;
  readonly check?: boolean;
  readonly tolerance?: number;
}

const realPath = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));

function checkFlags(path: string, { out, html, check, tolerance }: RunFlags): void {
  if (tolerance !== undefined) checkNumber("--tolerance", tolerance, { atLeast: 0, below: 1 });
  if (check && out && realPath(out) === realPath(path)) {
    throw new InputError(
      `--out would overwrite the outputs of ${path} that --check compares. Name another file.`,
    );
  }
  for (const target of [out, html]) {
    if (target !== undefined && existsSync(resolve(target)) && !statSync(resolve(target)).isFile()) {
      throw new InputError(`${JSON.stringify(target)} is not a file, so it cannot be written. Name a file.`);
    }
  }
  const overwritten = html && [path, out].find((other) => other && resolve(other) === resolve(html));
  if (overwritten)
    throw new InputError(`--html would overwrite the notebook ${overwritten}. Name another file.`);
}

function checkLanguage(path: string, { metadata }: Notebook): void {
  const { language = "typescript" } = (metadata.kernelspec ?? {}) as { language?: string };
  if (/^(type|java)script$/i.test(language)) return;
  throw new InputError(
    `${path} is a notebook in ${language}, and this kernel runs TypeScript. Run it with Jupyter.`,
  );
}

function savedRun(path: string, notebook: Notebook): Run {
  const record = readRecord(notebook, path);
  if (record || notebook.cells.some((cell) => cell.outputs?.length)) {
    return { notebook: structuredClone(notebook), record };
  }
  throw new InputError(
    `${path} has no saved outputs to check. Write them with: quaketree run ${path} --out ${path}`,
  );
}

/** A copy that --out wrote to another folder is checked where its source ran, as its inputs are there. */
function sourceOf(path: string, saved?: Run): string {
  const source = resolve(dirname(path), saved?.record?.source ?? basename(path));
  return existsSync(source) ? source : resolve(path);
}

function toleranceOf(notebook: Notebook, { tolerance }: RunFlags): number {
  const record = findRecord(notebook);
  return tolerance ?? (record && "tolerance" in record ? record.tolerance : DEFAULT_TOLERANCE);
}

/** What cells wrote to standard error, if it is not among the results. */
function warnings({ cells }: Notebook): string[] {
  const outputs = cells.filter((cell) => !hasTag(cell, "results")).flatMap((cell) => cell.outputs ?? []);
  return outputs
    .filter((output) => output.output_type === "stream" && output.name === "stderr")
    .map(outputText);
}

function resultsText({ cells }: Notebook): string {
  const outputs = cells.filter((cell) => hasTag(cell, "results")).flatMap((cell) => cell.outputs ?? []);
  const texts = outputs.filter((output) => output.output_type !== "error").map(outputText);
  return texts.filter(Boolean).join("\n\n");
}

function keepOnlyPictures({ cells }: Notebook): void {
  for (const output of cells.flatMap((cell) => cell.outputs ?? [])) {
    if ("data" in output) output.data = staticBundle(output.data);
  }
}

async function save(path: string, text: string): Promise<void> {
  await writeAtomically(path, text);
  console.error(`Wrote ${path}`);
}

/** Runs a notebook, prints its results and writes the files asked for. Says whether it ran, and passed any check. */
export async function runNotebook(path: string, flags: RunFlags, signal?: AbortSignal): Promise<boolean> {
  checkFlags(path, flags);
  const notebook = await readNotebook(path);
  checkLanguage(path, notebook);
  const saved = flags.check ? savedRun(path, notebook) : undefined;
  const source = sourceOf(path, saved);
  const folder = dirname(source);
  if (flags.set) {
    const { setParameters } = await import("./parameters.js");
    setParameters(notebook, flags.set, { caller: process.cwd(), notebook: folder });
  }

  const reports: UsageReport[] = [];
  const onUsage = (report: UsageReport): void => void reports.push(report);
  const failed = await executeNotebook(notebook, {
    launch: () => launchKernel({ cwd: folder }),
    signal,
    onUsage,
    onProgress: currentHost().progress,
  });
  const outFolder = dirname(resolve(flags.out ?? source));
  const record = makeRecord(notebook, reports, {
    folder: realpathSync(folder),
    tolerance: toleranceOf(notebook, flags),
    source: outFolder === dirname(source) ? undefined : portablePath(outFolder, source),
  });
  setRecord(notebook, record);
  const trace = failed?.failure.traceback.join("\n");
  if (flags.set && failed?.failure.ename === "TypeCheckError" && hasTag(failed.cell, "parameters")) {
    throw new InputError(`A value of --set does not fit its parameter.\n${trace}`);
  }
  for (const warning of warnings(notebook)) console.error(warning);
  const checked = saved && verdict(saved, { notebook, record }, { path, folder, stoppedAt: failed?.cell });
  const results = checked?.text ?? resultsText(notebook);
  if (results) console.log(results);
  if (failed) console.error(`${path}, cell ${notebook.cells.indexOf(failed.cell) + 1} failed.\n${trace}`);

  if (flags.static) keepOnlyPictures(notebook);
  if (flags.out) await save(flags.out, notebookText(notebook));
  if (flags.html) {
    const { notebookPage } = await import("../page/page.js");
    await save(flags.html, await notebookPage(notebook, { name: basename(path, ".ipynb"), folder }));
  }
  return checked?.passes ?? !failed;
}
