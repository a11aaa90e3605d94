// What the kernel was installed with.
import { createRequire } from "node:module";
import { packageFile } from "../../src/platform/package-file.js";

const require = createRequire(import.meta.url);

export const nodeTypesFile = (): string => require.resolve("@types/node/index.d.ts");

export const versions = (): { kernel: string; node?: string; typescript: string } => ({
  kernel: require(packageFile("package.json")).version,
  node: process.versions.node,
  typescript: require("typescript/package.json").version,
});

/** As a notebook's record names it. */
export const platform = (): string => `${process.platform} ${process.arch}`;
