import { basename, dirname, join } from "node:path";
import { root } from "../project.js";
import { installed } from "./files.js";

/**
 * Puts each module of a folder browser/ in the place of its namesake in the folder node/ beside it.
 * @type {import("esbuild").Plugin}
 */
export const browserForms = {
  name: "browser forms",
  setup({ onResolve, resolve }) {
    onResolve({ filter: /^\.(.*\/)node\/[\w-]+\.js$/ }, ({ path, kind, resolveDir }) =>
      resolveDir.startsWith(join(root, "node_modules")) || resolveDir.startsWith(installed())
        ? undefined
        : resolve(join(resolveDir, dirname(dirname(path)), "browser", basename(path)), { kind, resolveDir }),
    );
  },
};
