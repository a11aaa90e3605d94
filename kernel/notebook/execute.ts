import { messageOf } from "../../src/core/errors.js";
import type { ProgressReport } from "../../src/core/host.js";
import type { OwnKernel } from "../client/requests.js";
import { PROGRESS_TYPE } from "../display/progress.js";
import {
  KERNEL_DISPLAY_NAME,
  KERNEL_NAME,
  plainFailure,
  type Content,
  type Failure,
} from "../protocol/messages.js";
import type { UsageReport } from "../protocol/usage.js";
import { hasTag, joined, type Cell, type Notebook } from "./format.js";
import { OutputRecorder } from "./outputs.js";
import { followUsage } from "./usage.js";

export interface ExecuteOptions {
  /** Starts the kernel, in the folder that the cells run in. */
  readonly launch: () => Promise<OwnKernel>;
  /** Called as cells end, and for the cells' own progress bars, which are not stored. */
  readonly onProgress?: (report: ProgressReport) => void;
  readonly onUsage: (report: UsageReport) => void;
  /** Interrupts the running cell, which then counts as failed. */
  readonly signal?: AbortSignal;
}

export interface FailedCell {
  readonly cell: Cell;
  readonly failure: Failure;
}

/** Not an id that the library gives to a bar of its own. */
const CELLS_BAR = -1;

/** Runs the cells on a new kernel, up to the first that fails, and stores their outputs in `notebook`. */
export async function executeNotebook(
  notebook: Notebook,
  { launch, onProgress, onUsage, signal }: ExecuteOptions,
): Promise<FailedCell | undefined> {
  // As in Jupyter's own runner, a cell that is skipped keeps the outputs that it has.
  const codeCells = notebook.cells.filter(
    (cell) => cell.cell_type === "code" && !hasTag(cell, "skip-execution"),
  );
  for (const cell of codeCells) Object.assign(cell, { execution_count: null, outputs: [] });
  const cells = codeCells.filter((cell) => joined(cell.source).trim() !== "");

  const kernel = await launch();
  const interrupt = (): void => void kernel.interrupt().catch(() => undefined);
  signal?.addEventListener("abort", interrupt);
  const recorder = new OutputRecorder();
  const cellOfRequest = new Map<unknown, Cell>();
  kernel.onMessage((channel, message) => {
    const cell = cellOfRequest.get(message.parent_header.msg_id);
    const report = (message.content.data as Content | undefined)?.[PROGRESS_TYPE];
    if (report) onProgress?.(report as ProgressReport);
    else if (cell && channel === "iopub") recorder.record(cell, message);
  });

  const runCell = async (cell: Cell): Promise<Failure | undefined> => {
    if (signal?.aborted) return plainFailure("Interrupted", "The run was interrupted.");
    const request = { code: joined(cell.source), silent: false, store_history: true, allow_stdin: false };
    // The first message of a request, its busy status, tells its id before any output comes.
    const reply = await kernel
      .request("shell", "execute_request", request, (_, { parent_header }) =>
        cellOfRequest.set(parent_header.msg_id, cell),
      )
      .catch((error: unknown): Content => plainFailure("KernelDied", messageOf(error)));
    cell.execution_count = (reply.execution_count as number | undefined) ?? null;
    return reply.status === "ok" ? undefined : (reply as Failure);
  };

  const total = cells.length;
  const report = (done: number, finished: boolean): void =>
    onProgress?.({ id: CELLS_BAR, label: `${done} of ${total} cells`, done, total, finished });
  try {
    const { language_info } = await kernel.request("shell", "kernel_info_request");
    const kernelspec = { display_name: KERNEL_DISPLAY_NAME, language: "typescript", name: KERNEL_NAME };
    Object.assign(notebook.metadata, { kernelspec, language_info });
    const askForParameters = followUsage(kernel, onUsage);
    for (const [index, cell] of cells.entries()) {
      report(index, false);
      const failure = await runCell(cell);
      if (!failure && hasTag(cell, "parameters")) {
        askForParameters();
        // Requests are served in turn, so the answer has come by the time that this one is.
        await kernel.request("shell", "comm_info_request");
      }
      if (!failure || (hasTag(cell, "raises-exception") && !signal?.aborted)) continue;
      report(index, true);
      return { cell, failure };
    }
    report(total, true);
    return undefined;
  } finally {
    signal?.removeEventListener("abort", interrupt);
    await kernel.shutdown();
  }
}
