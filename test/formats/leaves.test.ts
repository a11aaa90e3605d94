import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as aq from "arquero";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import {
  leavesFromFrame,
  leavesToArquero,
  leavesToColumns,
  readLeaves,
  writeLeaves,
} from "../../src/formats/index.js";
import { evaluate, logicTree } from "../../src/tree/index.js";
import { scratchFolder } from "../support/cli.js";
import { sampledTable } from "./fixtures/stored.js";
import { byLeaf, fileOf, fixture, refusal } from "./support.js";

const HEADER = "gmm,mmax,weight,loss";
const ROWS = ["NA,7.30,0.08,1", "NA,007,0.32,2", "B,7.30,0.12,3", "B,007,0.48,4"];
const read = (rows, options, header = HEADER) =>
  readLeaves(fileOf([header, ...rows].join("\n"), "leaves.csv"), options);
const changed = (index, row) => ROWS.with(index, row);
const ENDINGS = ["csv", "tsv", "csv.gz", "xlsx", "json", "parquet", "arrow"];
const plain = (table) => JSON.parse(JSON.stringify(table));

test("a table gives its tree, with names as typed and each branch's weight", async () => {
  const { kind, tree, notes } = await read(ROWS);
  expect([kind, notes]).toEqual(["enumerated", []]);
  expect(tree.levels.map(({ branches }) => branches)).toEqual([
    [
      { name: "NA", weight: 0.4 },
      { name: "B", weight: 0.6 },
    ],
    [
      { name: "7.30", weight: 0.2 },
      { name: "007", weight: 0.8 },
    ],
  ]);
});

test("rows in any order give the same leaves, in the tree's own order", async () => {
  const expected = byLeaf(await read(ROWS));
  await fc.assert(
    fc.asyncProperty(fc.shuffledSubarray(ROWS, { minLength: 4 }), async (rows) => {
      const table = await read(rows);
      expect(byLeaf(table)).toEqual(expected);
      expect(table.choices.map((column) => column.join(""))).toEqual(["0011", "0101"]);
    }),
    { numRuns: 15 },
  );
});

test.each([
  ["weights that sum to 0.9", changed(3, "B,007,0.38,4"), /leaves\.csv: The leaf weights sum to 0\.9, not 1/],
  ["a missing leaf", ROWS.toSpliced(2, 1), /The leaf gmm = B, mmax = 7\.30 is missing/],
  ["a missing last leaf", ROWS.slice(0, 3), /The leaf gmm = B, mmax = 007 is missing/],
  [
    "a missing leaf whose weight went to another",
    ["NA,7.30,0.4,1", ...ROWS.slice(2)],
    /gmm = NA, mmax = 007 is missing/,
  ],
  ["a repeated leaf", [...ROWS, ROWS[1]], /gmm = NA, mmax = 007 is repeated, in row 3 and row 6/],
  ["an output that is not finite", changed(1, "NA,007,0.32,inf"), /row 3: loss "inf" is not a finite number/],
  ["a blank output", changed(1, "NA,007,0.32,"), /row 3: loss is blank/],
  ["a negative weight", changed(1, "NA,007,-0.32,2"), /weight in row 3 is negative/],
  ["a branch left blank by mistake", changed(1, "NA,,0.32,2"), /"mmax" is blank in row 3/],
  ["no rows", [], /has no rows/],
])("%s is an error that names the place", async (_, rows, message) => {
  expect(await refusal(read(rows))).toMatch(message);
});

test("percentages and rounded weights are renormalised with a notice, but three times 0.3 is an error", async () => {
  const thirds = (weight) =>
    read(
      ["a", "b", "c"].map((name) => `${name},${weight},1`),
      {},
      "x,weight,y",
    );
  for (const [weight, notice] of [
    ["0.333", /renormalised/],
    ["33.3%", /renormalised/],
    ["33.33", /percentages/],
  ]) {
    const table = await thirds(weight);
    expect([table.kind, table.notes.join()]).toEqual(["enumerated", expect.stringMatching(notice)]);
    expect(table.weights[2]).toBeCloseTo(1 / 3, 11);
  }
  expect(await refusal(thirds("0.3"))).toMatch(/sum to 0\.9/);
});

test("a table whose product weights were rounded is still enumerated", async () => {
  const tree = logicTree({
    a: { p: 0.185, q: 0.63, r: 0.185 },
    b: { p: 1 / 3, q: 2 / 3 },
    c: { p: 0.22, q: 0.12, r: 0.66 },
  });
  const columns = leavesToColumns(await evaluate(tree, () => ({ y: 1 })));
  for (const round of [
    (w) => w.toFixed(4),
    (w) => w.toFixed(6),
    (w) => w.toPrecision(3),
    (w) => w.toPrecision(6),
    Math.fround,
  ]) {
    expect(leavesFromFrame({ ...columns, weight: columns.weight.map(round) }).kind, String(round)).toBe(
      "enumerated",
    );
  }
});

test("weights that are no product make a reweighted table, and keep their values", async () => {
  const table = await read(["a,x,0.26,1", "a,y,0.24,2", "b,x,0.24,3", "b,y,0.26,4"]);
  expect([table.kind, [...table.weights]]).toEqual(["reweighted", [0.26, 0.24, 0.24, 0.26]]);
});

test("blank levels, or parents with branches of their own, make a conditional table", async () => {
  const absent = await read(["area,,0.4,3", "fault,steep,0.15,1", "fault,shallow,0.45,2"]);
  expect([absent.kind, absent.tree.levels[1].sets]).toEqual([
    "conditional",
    [{ when: [{ level: 0, branches: [1] }], branches: [0, 1], weights: [0.25, 0.75] }],
  ]);
  const own = await read(["a,x,0.2,1", "a,y,0.2,2", "b,z,0.6,3"]);
  expect([own.kind, own.tree.leaves]).toEqual(["conditional", 3]);
});

test("options name the columns, the kind and the tree of a table that is laid out otherwise", async () => {
  const rows = ["1,a,first,0.25,5", "2,b,second,0.75,6"];
  const header = "loss,model,remark,p,other";
  const table = await read(rows, { levels: ["Model"], weight: "p", outputs: ["lo*"] }, header);
  expect(byLeaf(table)).toEqual({ a: [0.25, 1], b: [0.75, 2] });
  expect(await refusal(read(rows, { weight: "q" }, header))).toMatch(/no column "q".*option "weight"/);
  expect(await refusal(read(ROWS, { outputs: ["los"] }))).toMatch(/no output "los". Choose from "loss"/);

  const tree = logicTree({ model: { a: 0.1, b: 0.2, c: 0.7 } });
  const sample = await read(["b,1", "b,1", "a,2", "b,1"], { tree, kind: "sampled" }, "model,loss");
  expect([sample.tree, sample.sampling, [...sample.weights]]).toEqual([
    tree,
    { method: "unknown" },
    [0.25, 0.25, 0.25, 0.25],
  ]);
  expect(await refusal(read(["d,1"], { tree }, "model,loss"))).toMatch(
    /In row 2, the level "model" has no branch "d"/,
  );
});

test("the row numbers that pandas and R write first are no level", async () => {
  const table = await read(
    ROWS.map((row, i) => `${i},${row}`),
    {},
    `,${HEADER}`,
  );
  expect(byLeaf(table)).toEqual(byLeaf(await read(ROWS)));
});

describe.each(ENDINGS)("as .%s", (ending) => {
  const roundTrip = async (table) => {
    const path = join(scratchFolder(), `leaves.${ending}`);
    await writeLeaves(table, path);
    return readLeaves(path);
  };

  test("a sampled, conditional table with labels, curves and an output's own weights comes back whole", async () => {
    expect(plain(await roundTrip(sampledTable()))).toEqual(plain(sampledTable()));
  });

  test("names that look like formulas, markup or JavaScript's own stay text", async () => {
    const names = ["=1+1", "<script>", "__proto__", "'=x", "-0.1", "@a,b", "constructor"];
    const tree = logicTree(
      Object.fromEntries(["__proto__", "=A1"].map((level) => [level, names.map((name) => [name, 1 / 7])])),
    );
    const table = await evaluate(tree, (leaf) => ({ "+cmd": leaf["=A1"].length, toString: 0.1 + 0.2 }));
    const back = await roundTrip(table);
    expect([back.kind, back.tree.levels.map(({ name }) => name), Object.keys(back.outputs)]).toEqual([
      "enumerated",
      ["__proto__", "=A1"],
      ["+cmd", "toString"],
    ]);
    expect(byLeaf(back)).toEqual(byLeaf(table));
  });
});

test.each(["csv", "xlsx", "json", "parquet", "arrow"])(
  "version 1 of a leaf table as .%s still opens whole",
  async (ending) => {
    expect(plain(await readLeaves(fixture("version-1", `leaves.${ending}`)))).toEqual(plain(sampledTable()));
  },
);

test("version 1 of a plain CSV still opens, and a later version is refused with the cure", async () => {
  expect(byLeaf(await readLeaves(fixture("version-1", "plain-leaves.csv")))).toEqual(
    byLeaf(await read(ROWS)),
  );
  const later = readFileSync(fixture("version-1", "leaves.json"), "utf8").replace(
    '"version":1',
    '"version":2',
  );
  expect(await refusal(readLeaves(fileOf(later)))).toMatch(/version 2 .* Update quaketree/);
});

test("an enumerated table's CSV is plain, and no cell of a CSV or a workbook is a formula", async () => {
  const folder = scratchFolder();
  const table = await evaluate(
    logicTree({
      x: [
        ["=1+1", 0.25],
        ["-0.1", 0.75],
      ],
    }),
    () => ({ y: 2 }),
  );
  await writeLeaves(table, join(folder, "a.csv"));
  expect(readFileSync(join(folder, "a.csv"), "utf8")).toBe("x,weight,y\n'=1+1,0.25,2\n-0.1,0.75,2\n");
  await writeLeaves(table, join(folder, "a.xlsx"));
  const sheet = Buffer.from(
    unzipSync(readFileSync(join(folder, "a.xlsx")))["xl/worksheets/sheet1.xml"],
  ).toString();
  expect(sheet).toMatch(/<c r="A2"[^>]* t="s"/);
  expect(sheet).not.toContain("<f>");
  expect(await refusal(writeLeaves(table, join(folder, "a.txt")))).toMatch(/End its name in one of \.csv/);
});

test("Arquero tables, Danfo.js frames and plain rows go in, and Arquero tables and plain columns come out", async () => {
  const table = await read(ROWS);
  const frame = await leavesToArquero(table);
  expect(frame.columnNames().join()).toBe(HEADER);
  const danfo = new (class {
    get columns() {
      return frame.columnNames();
    }
    get values() {
      return frame.objects().map(Object.values);
    }
  })();
  for (const given of [frame.orderby(aq.desc("loss")), danfo, frame.objects(), leavesToColumns(table)]) {
    expect(byLeaf(leavesFromFrame(given))).toEqual(byLeaf(table));
  }
  expect(() => leavesFromFrame(frame.filter((row) => row.loss !== 2))).toThrow(
    /gmm = NA, mmax = 007 is missing/,
  );
  const single = { mmax: Float32Array.of(7.3, 7.6), weight: Float32Array.of(0.1, 0.9), y: [1, 2] };
  expect(Object.keys(byLeaf(leavesFromFrame(single)))).toEqual(["7.3", "7.6"]);
});
