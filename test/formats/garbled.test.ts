import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import * as formats from "../../src/formats/index.js";
import { scratchFolder } from "../support/cli.js";
import { needs, testWith } from "../support/needs.js";
import { branchMembers, LOGIC_TREE, SOLUTION, zipOf } from "./fixtures/solutions.js";
import { fixture } from "./support.js";

const RUNS = Number(process.env.QUAKETREE_GARBLE_RUNS ?? 40);
const TOKENS = [
  "",
  ",",
  ";",
  '"',
  "\n",
  "<",
  ">",
  "/",
  "{",
  "]",
  "-",
  "0",
  "9",
  ".",
  "~",
  "e999",
  "null",
  "\0",
  "\xff",
  "__proto__",
];

/** A cut, a stretch replaced by a token, a line dropped or doubled, or a byte changed. */
const edit = fc.record({
  kind: fc.constantFrom("cut", "token", "token", "drop", "double", "byte", "byte"),
  at: fc.noBias(fc.nat(9999)),
  size: fc.nat(255),
  token: fc.constantFrom(...TOKENS),
});

function garble(bytes, edits) {
  const edited = edits.reduce((text, { kind, at, size, token }) => {
    const i = Math.floor((at / 10_000) * text.length);
    const [start, end] = [text.lastIndexOf("\n", i) + 1, text.indexOf("\n", i) + 1 || text.length];
    if (kind === "cut") return text.slice(0, i);
    if (kind === "token") return text.slice(0, i) + token + text.slice(i + (size % 6));
    if (kind === "byte") return text.slice(0, i) + String.fromCharCode(size) + text.slice(i + 1);
    return text.slice(0, start) + text.slice(start, end).repeat(kind === "drop" ? 0 : 2) + text.slice(end);
  }, Buffer.from(bytes).toString("latin1"));
  return Buffer.from(edited, "latin1");
}

/** Whatever `read` is given, it ends in a result without NaN, or in an error that names the file. */
function holdsUp(path, bytes, read, pack = (garbled) => garbled) {
  return fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
      writeFileSync(path, pack(garble(bytes, edits)));
      const result = await read(path).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toContain(basename(join(path, "..")));
      });
      JSON.stringify(result, (key, value) => {
        if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
        return value;
      });
    }),
    { numRuns: RUNS },
  );
}

const READERS = {
  ...Object.fromEntries(
    ["csv", "xlsx", "json", "parquet", "arrow"].map((ending) => [
      `version-1/leaves.${ending}`,
      formats.readLeaves,
    ]),
  ),
  "other-programs/snappy.parquet": formats.readLeaves,
  "other-programs/lz4.feather": formats.readLeaves,
  "version-1/plain-leaves.csv": formats.readLeaves,
  "version-1/tree.json": formats.readTree,
  "version-1/tree.csv": formats.readTree,
  "samples/source-tree.xml": async (path) => formats.writeTree(await formats.readTree(path), `${path}.xml`),
  "samples/portfolio.csv": formats.readPortfolio,
  "samples/exposure.xml": formats.readPortfolio,
  "samples/oed-locations.csv": formats.readPortfolio,
  "samples/vulnerability.csv": formats.readVulnerability,
  "samples/vulnerability.xml": formats.readVulnerability,
  "samples/fragility.xml": (path) => formats.readVulnerability(path, { lossRatios: [0.1, 1] }),
  "samples/gul_S1_splt.csv": async (path) => formats.oasisExceedance(await formats.readOasisLosses(path)),
};

for (const [name, read] of Object.entries(READERS)) {
  // Some damage to these files ends only when their parser's time runs out.
  const slow = /parquet|arrow|feather/.test(name) ? needs.ci() : undefined;
  testWith(slow)(`${name}, cut or garbled, gives a result or a clear error`, () =>
    holdsUp(join(scratchFolder(), "file"), readFileSync(fixture(name)), read),
  );
}

test("OpenSHA's zips and trees, cut or garbled outside or inside, give a result or a clear error", async () => {
  const path = join(scratchFolder(), "file");
  await holdsUp(path, zipOf(SOLUTION), formats.readRuptureSet);
  for (const [name, content] of Object.entries(SOLUTION)) {
    await holdsUp(path, content, formats.readRuptureSet, (garbled) =>
      zipOf({ ...SOLUTION, [name]: garbled }, 0),
    );
  }
  const firstSolution = (file) =>
    formats.readSolutionTree(file).then(({ leaves, solution }) => solution(leaves[0]));
  await holdsUp(path, JSON.stringify(LOGIC_TREE, null, 1), firstSolution, (garbled) =>
    zipOf({ ...branchMembers(), "solution_logic_tree/logic_tree.json": garbled }, 0),
  );
});

test.each(["realizations_1.csv", "aggrisk-_1.csv", "gmpe_logic_tree.xml", "source_model_logic_tree.xml"])(
  "an OpenQuake folder whose %s is cut or garbled gives a result or a clear error",
  (name) => {
    const folder = scratchFolder();
    cpSync(fixture("toy-exports"), folder, {
      recursive: true,
      filter: (path) => !path.includes("aggcurves"),
    });
    return holdsUp(join(folder, name), readFileSync(join(folder, name)), () => formats.readLeaves(folder));
  },
);
