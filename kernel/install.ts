import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { writeAtomically } from "../src/platform/write-atomically.js";
import { kernelScript } from "./client/launch.js";
import { KERNEL_DISPLAY_NAME, KERNEL_NAME } from "./protocol/messages.js";

/** Where Jupyter looks for kernels and extensions: under `prefix`, or else among the user's own files. */
export function jupyterDataFolder(
  prefix?: string,
  env: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
): string {
  if (prefix !== undefined) return resolve(prefix, "share", "jupyter");
  if (env.JUPYTER_DATA_DIR) return resolve(env.JUPYTER_DATA_DIR);
  if (platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (platform === "win32")
    return env.APPDATA ? join(env.APPDATA, "jupyter") : join(homedir(), ".jupyter", "data");
  return join(env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}

/** Registers the kernel with Jupyter, and says what it did. */
export async function installKernel(dataFolder: string): Promise<string> {
  const folder = join(dataFolder, "kernels", KERNEL_NAME);
  const specification = {
    argv: [process.execPath, kernelScript(), "{connection_file}"],
    display_name: KERNEL_DISPLAY_NAME,
    language: "typescript",
    interrupt_mode: "message",
  };
  await writeAtomically(join(folder, "kernel.json"), `${JSON.stringify(specification, null, 2)}\n`);
  return `Installed the kernel "${KERNEL_NAME}" in ${folder}.`;
}
