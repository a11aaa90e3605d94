// A worker that does what `quaketree run --check` does, on a kernel of its own.
import { messageOf } from "../../src/core/errors.js";
import { site } from "../../src/platform/browser/volume.js";
import { serveAbove, tellAbove } from "../../src/platform/browser/workers.js";
import { kernelClient, type OwnKernel } from "../client/requests.js";
import { DEFAULT_TOLERANCE } from "../notebook/check/values.js";
import { verdict } from "../notebook/check/verdict.js";
import { executeNotebook } from "../notebook/execute.js";
import { parseNotebook } from "../notebook/format.js";
import { makeRecord, readRecord } from "../notebook/record.js";
import { newId } from "../protocol/messages.js";
import type { CheckReport, CheckRequest } from "../protocol/site.js";
import type { UsageReport } from "../protocol/usage.js";
import { startKernel } from "./transport.js";

async function launch(): Promise<OwnKernel> {
  const nothing = async (): Promise<void> => undefined;
  const client = kernelClient(newId(), (channel, message) => send({ channel, ...message }), nothing);
  const send = startKernel((message) => client.receive(message.channel, message));
  // The page stops a check by ending this worker.
  return { ...client, interrupt: nothing, shutdown: nothing };
}

async function check({ path, bytes }: CheckRequest): Promise<CheckReport> {
  const notebook = parseNotebook(bytes, path);
  const saved = { notebook: structuredClone(notebook), record: readRecord(notebook, path) };
  if (!notebook.cells.some((cell) => cell.outputs?.length))
    return { passes: false, text: `${path} has no saved outputs to compare with.` };
  const reports: UsageReport[] = [];
  const failed = await executeNotebook(notebook, {
    launch,
    onUsage: (report) => void reports.push(report),
    onProgress: (progress) => tellAbove({ progress }),
  });
  const { folder } = site;
  const record = makeRecord(notebook, reports, {
    folder,
    tolerance: saved.record?.tolerance ?? DEFAULT_TOLERANCE,
  });
  const { passes, text } = verdict(saved, { notebook, record }, { path, folder, stoppedAt: failed?.cell });
  return { passes, text: [text, ...(failed?.failure.traceback ?? [])].join("\n") };
}

serveAbove(
  () => (request: CheckRequest) =>
    void check(request).then(tellAbove, (error: unknown) =>
      tellAbove({ passes: false, text: messageOf(error) }),
    ),
);
