// The little of Node's own modules that a site offers to cells.
import { InputError } from "../../core/errors.js";
import * as files from "./files.js";
import * as paths from "./paths.js";
import { sleep } from "./system.js";

const pick = (from: object, names: string): Record<string, unknown> =>
  Object.fromEntries(names.split(" ").map((name) => [name, Reflect.get(from, name)]));

const MODULES: Readonly<Record<string, Record<string, unknown>>> = {
  fs: pick(files, "existsSync mkdirSync readFileSync readdirSync renameSync rmSync statSync writeFileSync"),
  "fs/promises": pick(files, "access mkdir readFile readdir rename rm stat writeFile"),
  path: pick(paths, "basename dirname extname isAbsolute join relative resolve sep"),
  url: pick(paths, "fileURLToPath pathToFileURL"),
  "timers/promises": { setTimeout: (delay: number, value?: unknown) => sleep(delay).then(() => value) },
};

/** `members`, and an error that says why for any other name. */
export const partOf = <T extends object>(whole: string, members: T): T =>
  new Proxy(members, {
    has: () => true,
    get(target, name) {
      if (name in target || typeof name === "symbol" || name === "then") return Reflect.get(target, name);
      throw new InputError(`"${name}" of ${whole} needs Node.js, and cannot be used in a browser.`);
    },
  });

export function nodeModule(specifier: string): Record<string, unknown> | undefined {
  const name = specifier.replace(/^node:/, "");
  return Object.hasOwn(MODULES, name)
    ? { ...MODULES[name], default: partOf(`node:${name}`, MODULES[name]) }
    : undefined;
}
