import { packageFile } from "../../src/platform/package-file.js";

/** The build fills it in. */
declare const SITE_VERSIONS: { kernel: string; typescript: string };

export const nodeTypesFile = (): string => packageFile("node_modules", "@types", "node", "index.d.ts");

export const versions = (): typeof SITE_VERSIONS => SITE_VERSIONS;

export const platform = (): string => "a browser";
