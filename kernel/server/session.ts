import type { CallCompiler } from "../compiler/calls.js";
import type { Compilation } from "../compiler/compiler.js";
import type { Refusal } from "../compiler/diagnostics.js";
import { INTERRUPTED, type Outcome, type Payload, type Task } from "../executor/messages.js";
import { Executor } from "../node/executor.js";
import { plainFailure, type Content } from "../protocol/messages.js";
import type { Envelope } from "../protocol/wire.js";
import { OutputThrottle } from "./output-throttle.js";
import type { Transport } from "./transport.js";

/** Runs the user's code, and publishes its output under the request that it came from. */
export class Session {
  /** The open comms, by id. */
  readonly comms = new Map<string, { target_name: unknown }>();
  private readonly executor: Executor;
  /** By job. They are kept, as a timer may print long after its cell has ended. */
  private readonly throttles: OutputThrottle[] = [];
  /** Of the last cell that was not silent. It gets the output whose origin is not known. */
  private latest?: OutputThrottle;
  private stopCompiling?: () => void;

  constructor(
    private readonly transport: Transport,
    private readonly compiler: CallCompiler,
  ) {
    this.executor = new Executor({
      onOutput: (job, payload) => (job === undefined ? this.latest : this.throttles[job])?.write(payload),
      onRestart: (failure) => {
        void compiler("reset");
        for (const id of this.comms.keys()) transport.publish("comm_close", { comm_id: id, data: {} });
        this.comms.clear();
        const text = `${failure?.evalue}\n`;
        if (failure) this.latest?.write({ type: "stream", content: { name: "stderr", text } });
      },
    });
  }

  async runCode(
    request: Envelope,
    code: string,
    label: string,
    isSilent: boolean,
  ): Promise<Outcome & Pick<Refusal, "details">> {
    const compiled = await new Promise<Compilation>((resolve, reject) => {
      this.stopCompiling = () => resolve({ failure: plainFailure(INTERRUPTED.ename, INTERRUPTED.evalue) });
      this.compiler("compile", code, label).then(resolve, reject);
    });
    if ("failure" in compiled) return compiled;
    if (compiled.warnings)
      this.deliver(
        request,
        { type: "stream", content: { name: "stderr", text: compiled.warnings } },
        isSilent,
      );
    const allowsInput = request.message.content.allow_stdin === true;
    const outcome = await this.run(request, { cell: compiled.cell, allowsInput, isSilent });
    void this.compiler("commit", outcome.unreached ?? []);
    return outcome;
  }

  async receiveComm(request: Envelope): Promise<void> {
    const { header, content, buffers = [] } = request.message;
    this.trackComm(header.msg_type, content);
    const encoded = buffers.map((bytes) => Buffer.from(bytes).toString("base64"));
    const { failure } = await this.run(request, {
      comm: { type: header.msg_type, content, buffers: encoded },
    });
    if (failure)
      this.transport.publish("stream", { name: "stderr", text: `${failure.traceback.join("\n")}\n` }, header);
  }

  answerPrompt(value: string): void {
    this.executor.send({ kind: "input", value });
  }

  interrupt(): void {
    this.stopCompiling?.();
    this.executor.send({ kind: "interrupt" });
  }

  private async run(request: Envelope, task: Task): Promise<Outcome> {
    const isSilent = "cell" in task && task.isSilent;
    const throttle = new OutputThrottle((payload) => this.deliver(request, payload, isSilent));
    if ("cell" in task && !isSilent) this.latest = throttle;
    const outcome = await this.executor.run(this.throttles.push(throttle) - 1, task);
    throttle.flush();
    return outcome;
  }

  private deliver(request: Envelope, { type, content, buffers = [] }: Payload, isSilent: boolean): void {
    if (type === "input_request") return this.transport.answer("stdin", request, type, content);
    if (isSilent && !type.startsWith("comm_")) return;
    this.trackComm(type, content);
    const bytes = buffers.map((text) => Buffer.from(text, "base64"));
    this.transport.publish(type, content, request.message.header, bytes);
  }

  private trackComm(type: string, { comm_id, target_name }: Content): void {
    if (type === "comm_open") this.comms.set(String(comm_id), { target_name });
    if (type === "comm_close") this.comms.delete(String(comm_id));
  }
}
