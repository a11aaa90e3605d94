import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The beginnings of paths that are no model's input. */
export const systemPaths = (): string[] => ["/proc/", "/sys/", join(tmpdir(), "tsx-")];

/** Hears what goes through node:fs, of which each thread has its own copy. */
export function watchFileUse(onUse: (path: string, isRead: boolean) => void): void {
  const note = (file: unknown, isRead: boolean): void => {
    const path = file instanceof URL && file.protocol === "file:" ? fileURLToPath(file) : file;
    if (typeof path === "string") onUse(path, isRead);
  };
  const isReading = (flags: unknown): boolean =>
    typeof flags === "number" ? flags % 4 === 0 : typeof flags !== "string" || /^rs?$/.test(flags);
  const uses = { readFile: () => true, open: isReading, writeFile: () => false, appendFile: () => false };
  for (const [name, reads] of Object.entries(uses)) {
    for (const [owner, key] of [
      [fs, name],
      [fs, `${name}Sync`],
      [fs.promises, name],
    ] as const) {
      const functions = owner as unknown as Record<string, (...given: unknown[]) => unknown>;
      functions[key] = new Proxy(functions[key], {
        apply: (original, self, given: unknown[]) => {
          note(given[0], reads(given[1]));
          return original.apply(self, given);
        },
      });
    }
  }
  syncBuiltinESMExports();
}
