// Other Jupyter kernels, installed outside the project, and one way to start any of them.
import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { connect } from "../dist/kernel/client/client.js";
import type { KernelClient } from "../dist/kernel/client/requests.js";

const PACKAGES = { tslab: "1.0.22", deno: "2.9.6" };
const FOLDER = fileURLToPath(new URL("../out/kernel-peers", import.meta.url));

/** The commands that start tslab's and Deno's kernels, but for the connection file. Installs them once. */
export function peerCommands(): { tslab: string[]; deno: string[] } {
  const modules = join(FOLDER, "node_modules");
  if (!existsSync(join(modules, ".package-lock.json"))) {
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(join(FOLDER, "package.json"), JSON.stringify({ private: true, dependencies: PACKAGES }));
    // Laid out as by `npm install -g`, which tslab expects: otherwise it does not find Node's types.
    const install = "npm install --install-strategy=shallow --ignore-scripts --no-audit --no-fund --silent";
    const { status } = spawnSync(install, { cwd: FOLDER, shell: true, stdio: "inherit" });
    if (status !== 0) throw new Error(`tslab and Deno could not be installed in ${FOLDER}.`);
  }
  const builds = join(modules, "deno", "node_modules", "@deno");
  return {
    tslab: [process.execPath, join(modules, "tslab", "bin", "tslab"), "kernel", "--config-path"],
    deno: [join(builds, readdirSync(builds)[0], "deno"), "jupyter", "--kernel", "--conn"],
  };
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

export interface StartedKernel extends KernelClient {
  /** Runs a cell, and gives the content of all that it published. Throws if the cell fails. */
  run(code: string): Promise<Record<string, unknown>[]>;
  stop(): Promise<void>;
}

/** Starts a kernel in `cwd` as Jupyter does, and waits until it answers. */
export async function startKernel(
  [program, ...args]: readonly string[],
  cwd: string,
): Promise<StartedKernel> {
  const [shell_port, control_port, stdin_port, iopub_port, hb_port] = await freePorts(5);
  const connection = {
    ...{ transport: "tcp", ip: "127.0.0.1", key: randomUUID(), signature_scheme: "hmac-sha256" },
    ...{ shell_port, control_port, stdin_port, iopub_port, hb_port },
  };
  const file = join(cwd, "connection.json");
  writeFileSync(file, JSON.stringify(connection));
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DENO_DIR: join(cwd, ".deno"), IPYTHONDIR: cwd };
  const child = spawn(program, [...args, file], { cwd, env, stdio: "ignore" });
  const client = connect(connection);
  const exited = once(child, "exit").finally(() => client.close(new Error(`${program} has ended.`)));
  await client.ready();
  return {
    ...client,
    async run(code) {
      const published: Record<string, unknown>[] = [];
      const request = {
        code,
        silent: false,
        store_history: true,
        user_expressions: {},
        allow_stdin: false,
        stop_on_error: false,
      };
      const { status } = await client.request("shell", "execute_request", request, (channel, { content }) => {
        if (channel === "iopub") published.push(content);
      });
      if (status !== "ok") throw new Error(`A cell failed: ${JSON.stringify(published)}`);
      return published;
    },
    async stop() {
      child.kill("SIGKILL");
      await exited;
    },
  };
}
