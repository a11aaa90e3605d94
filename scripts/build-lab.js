// Builds dist/lab: JupyterLab itself, our extension for a user's own, and the kernel of a site. It needs the rest of
// dist/, and does nothing when it is current.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildApplication } from "./lab/application.js";
import { buildPrebuiltExtension } from "./lab/prebuilt.js";
import { buildSiteKernel } from "./lab/site-kernel.js";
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
  writeFileSync(inputList, JSON.stringify(inputs.filter((file) => /^(src|kernel)\//.test(file))));
  writeFileSync(stamp, sources());
}

const kernel = join(lab, "kernel");
const library = readFileSync(join(root, "dist", ".build"), "utf8");
if (!isStamped(join(kernel, ".build"), library)) {
  console.error("Building the kernel for browsers...");
  rmSync(kernel, { recursive: true, force: true });
  await buildSiteKernel(kernel);
  writeFileSync(join(kernel, ".build"), library);
}
