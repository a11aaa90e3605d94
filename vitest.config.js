import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const LONGEST = /\/(all-leaves|notebooks|package|docs)\.test\./;

/** The longest files start first, so that no core waits for one of them at the end. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(LONGEST.test(moduleId));
    return (await super.sort(files)).toSorted((a, b) => isLong(b) - isLong(a));
  }
}

/** What changes the state of the whole process, or depends on its being fresh. */
const NEEDS_ISOLATION = /\bvi\.(?!waitFor)|process\.env\.\w+ =[^=]|\b(setHost|references|chdir)\(/;

const files = readdirSync(new URL("test", import.meta.url), { recursive: true })
  .filter((name) => /\.test\.[jt]s$/.test(name))
  .map((name) => `test/${name.replaceAll("\\", "/")}`);
const isIsolated = (file) => NEEDS_ISOLATION.test(readFileSync(new URL(file, import.meta.url), "utf8"));

/** Loading the library takes a second, so the files that can share a process do. */
const project = (name, isolate) => ({
  extends: true,
  test: { name, isolate, include: files.filter((file) => isIsolated(file) === isolate) },
});

export default defineConfig({
  test: {
    projects: [project("shared", false), project("isolated", true)],
    setupFiles: ["test/support/setup.ts"],
    sequence: { sequencer: LongestFirst },
    server: { deps: { external: [/\/dist\/(src|node)\//] } },
    // No test measures time: these limits only end a hang.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
  },
});
