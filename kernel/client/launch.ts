import { fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { packageFile } from "../../src/platform/package-file.js";
import type { Connection } from "../protocol/connection.js";
import { connect } from "./client.js";
import type { OwnKernel } from "./requests.js";

/** A kernel that this process started. It ends when this process does. */
export interface RunningKernel extends OwnKernel {
  readonly connection: Connection;
  readonly pid: number;
  /** Resolves when the kernel's process has ended, for whatever reason. */
  readonly exited: Promise<void>;
}

/** Milliseconds. */
const SHUTDOWN_PATIENCE = 3000;

export const kernelScript = (): string => packageFile("dist", "kernel", "main.js");

/** Starts a kernel whose cells run in the folder `cwd`, and connects to it. */
export async function launchKernel({ cwd }: { cwd: string }): Promise<RunningKernel> {
  const child = fork(kernelScript(), { cwd, execArgv: [], stdio: ["ignore", "ignore", "inherit", "ipc"] });
  const exited = new Promise<void>((resolve) => child.once("exit", () => resolve()));
  // The kernel chooses free ports and reports them, so no other program can take one in between.
  const connection = await new Promise<Connection>((resolve, reject) => {
    child.once("message", resolve).on("error", reject);
    void exited.then(() => reject(new Error("The kernel ended while it was starting.")));
    child.send({
      transport: "tcp",
      ip: "127.0.0.1",
      key: randomUUID(),
      signature_scheme: "hmac-sha256",
      ...{ shell_port: 0, control_port: 0, stdin_port: 0, iopub_port: 0, hb_port: 0 },
    } satisfies Connection);
  });
  const client = connect(connection);
  void exited.then(() => client.close(new Error("The kernel has ended.")));
  await client.ready();

  return {
    ...client,
    connection,
    pid: child.pid as number,
    exited,
    interrupt: async () => void (await client.request("control", "interrupt_request")),
    async shutdown() {
      const timer = setTimeout(() => child.kill("SIGKILL"), SHUTDOWN_PATIENCE);
      client.request("control", "shutdown_request", { restart: false }).catch(() => undefined);
      await exited;
      clearTimeout(timer);
    },
  };
}
