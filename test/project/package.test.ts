// The package as users get it. The git URL gives what is committed, and `npm pack` what is on disk.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import { filesUnder } from "../../kernel/project/folder.js";
import { scratchFolder } from "../support/cli.js";
import { needs, projectRoot, testWith } from "../support/needs.js";

const PATIENCE = 1_200_000;
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];

/** Without what `npm test` hands down about our own project, which a user's shell would not have. */
const OURS = /^npm_(package_|lifecycle_|command$|config_(local_)?prefix$)|^(INIT_CWD|NODE_ENV|NODE_PATH)$/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OURS.test(name)));

async function run(cwd, program, args, expectedStatus = 0) {
  const child = spawn(program, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"], timeout: PATIENCE });
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "exit"),
  ]);
  expect(status, `${program} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(expectedStatus);
  return stdout;
}

const binIn = (folder) => join(folder, "node_modules", ".bin", "quaketree");
const inPackage = (folder, path) => join(folder, "node_modules", "quaketree", path);

async function installed(source) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "package.json"), "{}");
  await run(folder, "npm", [...INSTALL, source]);
  return folder;
}

async function expectLabToServe(folder) {
  for (const path of ["dist/lab/application/main.js", "dist/lab/extension/package.json"]) {
    expect(existsSync(inPackage(folder, path)), path).toBe(true);
  }
  const site = join(scratchFolder(), "site");
  await run(folder, binIn(folder), ["site", inPackage(folder, "notebooks/starter"), "--out", site]);
  expect(filesUnder(site).join()).toMatch(/files\/tree\.csv.*kernel\/types\.json.*package\/dist\/wasm/);
  const home = scratchFolder();
  const lab = spawn(binIn(folder), ["lab", "--port", "0", "--no-browser"], {
    cwd: folder,
    env: { ...env, HOME: home },
    stdio: ["ignore", "pipe", "ignore"],
  });
  onTestFinished(() => void lab.kill());
  const exited = once(lab, "exit");
  const address = new URL(String((await Promise.race([once(lab.stdout, "data"), exited]))[0]).trim());
  const headers = { authorization: `token ${address.searchParams.get("token")}` };
  const get = async (path) => {
    const response = await fetch(new URL(path, address), { headers });
    expect(response.status, path).toBe(200);
    return response.text();
  };
  const script = /<script[^>]* src="([^"]*main\.js[^"]*)"/.exec(await get("/lab"))[1];
  expect((await get(script)).length).toBeGreaterThan(1000);
  expect(await get("/api/kernelspecs")).toContain("quaketree");
  lab.kill();
  await exited;
}

/** `--check` passes in a new project, and fails once a figure of its tree is changed. */
async function expectCheckToWork(project, bin) {
  expect(await run(project, bin, ["run", "study.ipynb", "--check"])).toContain("matches its saved run");
  const tree = join(project, "tree.csv");
  writeFileSync(tree, readFileSync(tree, "utf8").replace("slipRate,7,", "slipRate,8,"));
  const report = await run(project, bin, ["run", "study.ipynb", "--check"], 1);
  expect(report).toMatch(/Cell \d+ is the first that differs/);
  expect(report).toContain("tree.csv has changed, first at line 4, which now reads: slipRate,8,0.2");
}

/** The study needs threads, WebAssembly and bundled data. */
async function expectCaliforniaToRun(user) {
  await run(user, binIn(user), ["init", "study", "--from", "california"]);
  const report = await run(join(user, "study"), binIn(user), ["run", "california.ipynb", "--check"]);
  expect(report).toContain("matches its saved run");
}

const slow = testWith(needs.ci(), needs.lab());

slow(
  "installed from `npm pack`, it starts a project that installs, checks and opens Lab by itself",
  async () => {
    const folder = scratchFolder();
    const archive = (await run(projectRoot, "npm", ["pack", "--pack-destination", folder]))
      .trim()
      .split("\n")
      .at(-1);
    const user = await installed(join(folder, archive));
    await expectLabToServe(user);

    // Far from `user`, so that nothing is found in its node_modules.
    const project = join(folder, "my paper");
    await run(user, binIn(user), ["init", project]);
    await expectCheckToWork(project, binIn(user));
    await run(project, "npm", INSTALL);
    await expectLabToServe(project);
    await run(project, "npm", ["start"]);
    expect(await run(project, "npm", ["run", "check"])).toContain("matches its saved run");
    expect(readFileSync(join(project, "out", "study.html"), "utf8")).toContain("Record of the run");
    await expectCaliforniaToRun(user);
  },
  PATIENCE,
);

slow(
  "installed from a git URL, it is built whole, and runs init, run --check, lab and the California notebook",
  async () => {
    const user = await installed(`git+${pathToFileURL(projectRoot).href.replace(/\/$/, "")}`);
    const built = (root) =>
      filesUnder(root).filter((path) => /^(dist|data|notebooks)\//.test(path) && !/^dist\/lab\//.test(path));
    expect(built(inPackage(user, ""))).toEqual(built(projectRoot));
    await expectLabToServe(user);
    await run(user, binIn(user), ["init", "paper"]);
    await expectCheckToWork(join(user, "paper"), binIn(user));
    await expectCaliforniaToRun(user);
  },
  PATIENCE,
);
