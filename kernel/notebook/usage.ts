import type { KernelClient } from "../client/requests.js";
import { createMessage, newId, type Content } from "../protocol/messages.js";
import { USAGE_TARGET, type UsageReport } from "../protocol/usage.js";

/** Hears what a kernel's cells use. Returns a function that asks for the last cell's values, as parameters. */
export function followUsage(kernel: KernelClient, onReport: (report: UsageReport) => void): () => void {
  const comm_id = newId();
  const post = (type: string, content?: Content): void =>
    kernel.send("shell", createMessage(comm_id, type, { comm_id, data: {}, ...content }));
  kernel.onMessage((_, { header, content }) => {
    if (header.msg_type === "comm_msg" && content.comm_id === comm_id) onReport(content.data as UsageReport);
  });
  post("comm_open", { target_name: USAGE_TARGET });
  return () => post("comm_msg");
}
