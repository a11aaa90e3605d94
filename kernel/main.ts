// The kernel's process. Jupyter starts it with a connection file; our own launcher sends the same by message.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { Connection } from "./protocol/connection.js";
import { Kernel } from "./server/kernel.js";
import { bindTransport } from "./node/transport.js";

/** Milliseconds. */
const PARENT_CHECK_INTERVAL = 1000;

async function requestedConnection(): Promise<Connection> {
  const [file] = process.argv.slice(2);
  if (file) return JSON.parse(readFileSync(file, "utf8")) as Connection;
  if (process.send) return (await once(process, "message"))[0] as Connection;
  console.error("Give the kernel a connection file. `quaketree install` tells Jupyter how.");
  process.exit(2);
}

/** Ends with the program that started it. On Windows Jupyter's variable holds a handle and not an id. */
function followParent(): void {
  process.on("disconnect", () => process.exit());
  if (!process.env.JPY_PARENT_PID || process.platform === "win32") return;
  const parent = process.ppid;
  setInterval(() => process.ppid === parent || process.exit(), PARENT_CHECK_INTERVAL).unref();
}

followParent();
const transport = await bindTransport(await requestedConnection());
const kernel = new Kernel(transport);
process.on("SIGINT", () => kernel.interrupt());
process.send?.(transport.connection);
