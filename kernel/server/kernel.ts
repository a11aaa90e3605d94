import { messageOf } from "../../src/core/errors.js";
import { sleep } from "../../src/platform/node/system.js";
import { foldedDetails } from "../display/details.js";
import { startCompiler } from "../node/compiler-thread.js";
import { plainFailure, type Content } from "../protocol/messages.js";
import type { Envelope } from "../protocol/wire.js";
import { completeReply, helpPayload, inspectReply } from "./editing.js";
import { historyReply, type HistoryEntry } from "./history.js";
import { kernelInfo } from "./info.js";
import { Session } from "./session.js";
import type { Transport } from "./transport.js";

/** After an error, how long to wait for cells that were sent with the failed one. Milliseconds. */
const STRAGGLER_WAIT = 50;

/** Answers the requests of Jupyter's messaging protocol. */
export class Kernel {
  private readonly compiler = startCompiler();
  private readonly session: Session;
  private readonly history: HistoryEntry[] = [];
  private received = 0;
  /** Cells among the first this many shell requests are not run: one before them failed. */
  private abortedUpTo = 0;

  constructor(private readonly transport: Transport) {
    this.session = new Session(transport, this.compiler);
    let queue = Promise.resolve();
    transport.listen("shell", (request) => {
      const place = ++this.received;
      queue = queue.then(() => this.serve("shell", request, place <= this.abortedUpTo));
    });
    transport.listen("control", (request) => void this.serve("control", request));
    transport.listen("stdin", ({ message }) =>
      this.session.answerPrompt(String(message.content.value ?? "")),
    );
    transport.publish("status", { execution_state: "starting" });
  }

  interrupt(): void {
    this.session.interrupt();
  }

  private async serve(channel: "shell" | "control", request: Envelope, isAborted = false): Promise<void> {
    const { header } = request.message;
    this.transport.publish("status", { execution_state: "busy" }, header);
    const reply = await (
      channel === "shell" ? this.shellReply(request, isAborted) : this.controlReply(request)
    ).catch((error: unknown) => ({
      status: "error",
      execution_count: this.history.length,
      ...plainFailure("KernelError", messageOf(error)),
    }));
    const type = header.msg_type.replace(/_request$/, "_reply");
    if (reply) this.transport.answer(channel, request, type, { status: "ok", ...reply });
    this.transport.publish("status", { execution_state: "idle" }, header);
    if (type === "shutdown_reply") await this.transport.close();
  }

  /** Undefined for a message that gets no reply. */
  private async controlReply({ message: { header, content } }: Envelope): Promise<Content | undefined> {
    switch (header.msg_type) {
      case "kernel_info_request":
        return kernelInfo();
      case "interrupt_request":
        this.interrupt();
        return {};
      case "shutdown_request": {
        const reply = { status: "ok", restart: content.restart === true };
        this.transport.publish("shutdown_reply", reply, header);
        return reply;
      }
    }
    return undefined;
  }

  private async shellReply(request: Envelope, isAborted: boolean): Promise<Content | undefined> {
    const { header, content } = request.message;
    switch (header.msg_type) {
      case "execute_request":
        return isAborted ? { status: "aborted" } : this.execute(request);
      case "complete_request":
        return completeReply(this.compiler, content);
      case "inspect_request":
        return inspectReply(this.compiler, content);
      case "is_complete_request":
        return this.compiler("completeness", String(content.code ?? ""));
      case "history_request":
        return historyReply(this.history, content);
      case "comm_info_request": {
        const wanted = content.target_name;
        const comms = [...this.session.comms].filter(([, comm]) => !wanted || comm.target_name === wanted);
        return { comms: Object.fromEntries(comms) };
      }
      case "comm_open":
      case "comm_msg":
      case "comm_close":
        return void (await this.session.receiveComm(request));
    }
    // Older clients send these on the shell channel.
    return this.controlReply(request);
  }

  private async execute(request: Envelope): Promise<Content> {
    const { header, content } = request.message;
    const code = String(content.code ?? "");
    const isSilent = content.silent === true;
    const entry: HistoryEntry = { line: this.history.length + 1, input: code, output: null };
    const isStored = !isSilent && content.store_history !== false;
    if (isStored) this.history.push(entry);
    const count = { execution_count: this.history.length };
    const publish = (type: string, fields: Content): void =>
      void (isSilent || this.transport.publish(type, fields, header));

    publish("execute_input", { code, ...count });
    const help = helpPayload(this.compiler, code);
    if (help) return { ...count, payload: [await help], user_expressions: {} };
    const label = `In[${isStored ? entry.line : 0}]`;
    const { result, failure, details } = await this.session.runCode(request, code, label, isSilent);
    if (failure) {
      publish("error", failure);
      if (details) publish("display_data", { data: foldedDetails(details), metadata: {} });
      if (!isSilent && content.stop_on_error !== false) {
        await sleep(STRAGGLER_WAIT);
        this.abortedUpTo = this.received;
      }
      return { status: "error", ...count, ...failure };
    }
    if (result) {
      publish("execute_result", { ...count, data: result, metadata: {} });
      entry.output = String(result["text/plain"]);
    }
    return { ...count, payload: [], user_expressions: await this.evaluateExpressions(request) };
  }

  private async evaluateExpressions(request: Envelope): Promise<Content> {
    const values: [string, Content][] = [];
    for (const [name, code] of Object.entries(request.message.content.user_expressions ?? {})) {
      const { result, failure } = await this.session.runCode(request, `(${code})`, "In[0]", true);
      const data = result ?? { "text/plain": "undefined" };
      values.push([name, failure ? { status: "error", ...failure } : { status: "ok", data, metadata: {} }]);
    }
    return Object.fromEntries(values);
  }
}
