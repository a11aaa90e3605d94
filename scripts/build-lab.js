// Builds dist/lab: JupyterLab itself, and our extension for a user's own. Does nothing when it is current.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildApplication } from "./lab/application.js";
import { buildPrebuiltExtension } from "./lab/prebuilt.js";
import { fingerprint, install, isStamped, root } from "./project.js";

const lab = join(root, "dist", "lab");
const stamp = join(lab, ".build");
const inputList = join(lab, ".inputs");

/**
 * Lab bundles a few files of the library. Only a change to one of those calls for a new build.
 * @returns {string}
 */
function sources() {
  let libraryFiles = [];
  try {
    libraryFiles = JSON.parse(readFileSync(inputList, "utf8"));
  } catch {
    // Nothing was built yet.
  }
  return fingerprint(["extension", "scripts", "docs", "package.json", ...libraryFiles]);
}

install("extension", "Installing JupyterLab's packages...");
if (!isStamped(stamp, sources())) {
  console.error("Building JupyterLab...");
  rmSync(lab, { recursive: true, force: true });
  const [inputs] = await Promise.all([
    buildApplication(join(lab, "application")),
    buildPrebuiltExtension(join(lab, "extension")),
  ]);
  writeFileSync(inputList, JSON.stringify(inputs.filter((file) => file.startsWith("src/"))));
  writeFileSync(stamp, sources());
}
