// Tells the notebook runner what the cells use: files, seeds, packages and the values of parameters.
import { installedVersion } from "../../src/platform/installed-version.js";
import { readFileSync, statSync } from "../../src/platform/node/files.js";
import { fileURLToPath } from "../../src/platform/node/paths.js";
import { noteFile, watchUsage } from "../../src/platform/usage.js";
import { inspect, isDeepStrictEqual, isModule } from "../node/values.js";
import { USAGE_TARGET, type UsageReport } from "../protocol/usage.js";
import { registerCommTarget } from "./comms.js";

const MOST_CHARACTERS = 2000;

let send: ((report: UsageReport) => void) | undefined;
let lastValues: Readonly<Record<string, unknown>> = {};

/** The value itself if JSON holds it and it is short, and otherwise its description. */
function storable(value: unknown): unknown {
  if (value === undefined) return null;
  try {
    const text = JSON.stringify(value);
    if (text.length <= MOST_CHARACTERS && isDeepStrictEqual(JSON.parse(text), value)) return value;
  } catch {
    // Such as a bigint.
  }
  return inspect(value, { breakLength: Infinity }).slice(0, MOST_CHARACTERS);
}

function parameters(): Record<string, unknown> {
  const isData = (value: unknown): boolean => typeof value !== "function" && !isModule(value);
  const entries = Object.entries(lastValues).filter(([, value]) => isData(value));
  return Object.fromEntries(entries.map(([name, value]) => [name, storable(value)]));
}

export function offerUsage(): void {
  registerCommTarget(USAGE_TARGET, (comm) => {
    const start = Date.now();
    // What the run wrote and then read back is a result, and no input.
    const isWrittenByRun = (path: string): boolean => {
      const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      return modified >= start && modified <= Date.now() + 1;
    };
    send = (report) => comm.send({ ...report });
    watchUsage((use) => ("path" in use && isWrittenByRun(use.path) ? undefined : send?.(use)));
    comm.onMessage(() => send?.({ parameters: parameters() }));
  });
}

/** `values` fills as the cell that is starting defines its names. */
export function noteCell(values: Readonly<Record<string, unknown>>): void {
  if (send) lastValues = values;
}

export function notePackage(specifier: string, url: string): void {
  const name = /^(@[^/]+\/)?\w[^/:]*(?=\/|$)/.exec(specifier)?.[0];
  const version = send && name && url.startsWith("file:") && installedVersion(name, fileURLToPath(url));
  if (version) send?.({ package: name, version });
}

/** For one of the user's files that was loaded as a module. */
export function noteModule(path: string): void {
  if (send) noteFile(path, readFileSync(path));
}
