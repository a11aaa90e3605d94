import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../src/core/errors.js";

/** npm's own script, which runs with no shell on Windows too. It lies beside Node, or where Debian puts it. */
function npmScript(): string {
  const bin = dirname(process.execPath);
  const found = [
    join(bin, "node_modules"),
    join(bin, "..", "lib", "node_modules"),
    join(bin, "..", "share", "nodejs"),
  ]
    .map((folder) => join(folder, "npm", "bin", "npm-cli.js"))
    .concat(process.env.npm_execpath?.endsWith("npm-cli.js") ? process.env.npm_execpath : [])
    .find((path) => existsSync(path));
  if (found) return found;
  throw new InputError(
    `npm was not found beside Node. In a terminal, run \`npm install\` in ${process.cwd()}.`,
  );
}

/** Runs `npm install` in the notebook's folder, and prints what it says. */
export async function npmInstall(words: readonly string[], signal: AbortSignal): Promise<void> {
  const args = [npmScript(), "install", "--no-audit", "--no-fund", "--no-update-notifier", ...words];
  const npm = spawn(process.execPath, args, { signal, stdio: ["ignore", "pipe", "pipe"] });
  npm.stdout.setEncoding("utf8").on("data", (text: string) => process.stdout.write(text));
  npm.stderr.setEncoding("utf8").on("data", (text: string) => process.stderr.write(text));
  const [status] = await once(npm, "close");
  if (status !== 0)
    throw new InputError(`npm could not install ${words.join(" ") || "the packages"}. Its reason is above.`);
}
