// Tables as people make them. Every layout of one set of leaves must give those leaves.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { leavesFromFrame, readLeaves } from "../../src/formats/index.js";
import { sensitivity } from "../../src/sensitivity/index.js";
import { seededRandom } from "../../src/stats/random.js";
import { logicTree, summary } from "../../src/tree/index.js";
import { choicesAt } from "../../src/tree/leaves.js";
import { fileOf, fixture, refusal } from "./support.js";

const SPEC = {
  gmm: { A: 0.2, B: 0.5, C: 0.3 },
  mmax: { "7.0": 0.1, "7.3": 0.7, "7.6": 0.2 },
  site: { rock: 0.6, soil: 0.4 },
};
const TREE = logicTree(SPEC);
const FACTOR = { A: 0.5, B: 1, C: 1.9 };
const lossOf = ({ gmm, mmax, site }) => 301 * FACTOR[gmm] * (mmax - 6.13) * (site === "rock" ? 1 : 1.41);

function leavesOf(spec, model) {
  const leaves = Object.entries(spec).reduce(
    (rows, [level, branches]) =>
      rows.flatMap(({ weight, ...row }) =>
        Object.entries(branches).map(([name, w]) => ({ ...row, [level]: name, weight: weight * w })),
      ),
    [{ weight: 1 }],
  );
  return leaves.map((leaf, i) => ({ ...leaf, loss: model(leaf, i) }));
}
const LEAVES = leavesOf(SPEC, lossOf);
const meanOf = (rows) =>
  rows.reduce((total, { weight, loss }) => total + weight * loss, 0) /
  rows.reduce((total, { weight }) => total + weight, 0);

/** A CSV whose columns are fields of the leaves, or `[heading, (leaf, index) => cell]`. */
function csv(columns, rows = LEAVES, delimiter = ",") {
  const all = columns.map((column) => (Array.isArray(column) ? column : [column, (leaf) => leaf[column]]));
  return [all.map(([name]) => name), ...rows.map((row, i) => all.map(([, cell]) => cell(row, i) ?? ""))]
    .map((cells) => cells.join(delimiter))
    .join("\n");
}
const read = (text, options) => readLeaves(fileOf(text), options);
const LEVELS = ["gmm", "mmax", "site"];
const USUAL = [...LEVELS, "weight", "loss"];
const named = (heading, field) => [heading, (leaf) => leaf[field]];
const weightOf = (level, heading = `${level}_weight`, scale = 1) => [
  heading,
  (leaf) => scale * SPEC[level][leaf[level]],
];

/** The table has just these levels, and `rows` with their weights. */
function expectLeaves(table, rows = LEAVES, output = "loss", levels = LEVELS) {
  expect(table.tree.levels.map(({ name }) => name).sort()).toEqual(levels.toSorted());
  const key = (leaf) => levels.map((level) => Number(leaf[level]) || leaf[level]).join();
  const total = rows.reduce((sum, { weight }) => sum + weight, 0);
  const found = Array.from(table.weights, (weight, row) => [
    key(choicesAt(table.tree, table.choices, row)),
    [weight.toFixed(7), table.outputs[output].values[row].toFixed(6)],
  ]);
  expect(Object.fromEntries(found)).toEqual(
    Object.fromEntries(
      rows.map((leaf) => [key(leaf), [(leaf.weight / total).toFixed(7), leaf.loss.toFixed(6)]]),
    ),
  );
}

describe("the roles of columns", () => {
  const factor = ["gmm_factor", ({ gmm }) => FACTOR[gmm]];
  test.each([
    [
      "weights beside each level, all headed alike",
      LEVELS.flatMap((level) => [level, weightOf(level, "Weight")]).concat("loss"),
    ],
    [
      "pandas's suffixes on merged weights",
      [
        ...LEVELS,
        "loss",
        weightOf("gmm", "weight_x"),
        weightOf("mmax", "weight_y"),
        weightOf("site", "weight"),
      ],
    ],
    [
      "levels' weights in per cent",
      [...LEVELS, ...LEVELS.map((level, i) => weightOf(level, `w${i}`, 100)), "loss"],
    ],
    [
      "levels' weights under any names",
      [...LEVELS, ...LEVELS.map((level, i) => weightOf(level, `c${i}`)), "loss"],
    ],
    ["weights under any name", [...LEVELS, "loss", named("Bedeutung", "weight")]],
    ["weights twice", [...LEVELS, named("p", "weight"), ["prob (%)", ({ weight }) => 100 * weight], "loss"]],
    ["a value before its label", [factor, ...USUAL]],
    [
      "a value that two branches share",
      ["gmm", ["sigma", ({ gmm }) => (gmm === "A" ? 0.6 : 0.7)], ...USUAL.slice(1)],
    ],
    ["a code before its label", [["k", ({ gmm }) => "ABC".indexOf(gmm) + 1], ...USUAL]],
    ["a label of the whole path", [["tag", ({ gmm, mmax, site }) => `${gmm}_${mmax}_${site}`], ...USUAL]],
    ["a label of two levels", [["pair", ({ gmm, mmax }) => `${gmm}_${mmax}`], ...USUAL]],
    ["an id just before the weights", [...LEVELS, ["slurm", (_, i) => 4810 + i], "weight", "loss"]],
    ["an id just after an id", [["Unnamed: 0", (_, i) => i], ["rlz_id", (_, i) => i], ...USUAL]],
    ["the output before the weights", [...LEVELS, "loss", "weight"]],
    ["levels on both sides of the weights", ["gmm", "weight", "mmax", "loss", "site"]],
    ["remarks first", [["flag", (_, i) => ["odd", "", "", "", "rerun"][i]], ...USUAL]],
    ["hosts in turn", [["host", (_, i) => `n${i % 3}`], ...USUAL]],
  ])("%s", async (_, columns) => {
    const table = await read(csv(columns));
    expectLeaves(table);
    expect([table.kind, Object.keys(table.outputs), table.notes.length > 0]).toEqual([
      "enumerated",
      ["loss"],
      true,
    ]);
  });

  test("any order of columns and rows, any name of the weights, and any columns of bookkeeping give the same leaves", () => {
    const level = fc.record({
      count: fc.integer({ min: 2, max: 4 }),
      isNumeric: fc.boolean(),
      isEven: fc.boolean(),
    });
    const layout = fc.record({
      levels: fc.array(level, { minLength: 2, maxLength: 4 }),
      weight: fc.constantFrom(
        "weight",
        "Weights",
        "prob",
        "wt",
        "Branch Weight",
        "p",
        "poids",
        "q",
        "by level",
        "both",
      ),
      extras: fc.subarray(["run", "job", "runtime_s", "Remarks", "value", "path", "version", "finished"]),
      seed: fc.integer({ min: 1, max: 1e9 }),
    });
    const check = ({ levels, weight, extras, seed }) => {
      const random = seededRandom(seed);
      const shuffled = (items) =>
        items
          .map((item) => [random(), item])
          .sort(([a], [b]) => a - b)
          .map(([, item]) => item);
      const names = ["alpha", "beta", "gamma", "delta"].slice(0, levels.length);
      const spec = Object.fromEntries(
        levels.map(({ count, isNumeric, isEven }, i) => {
          const masses = Array.from({ length: count }, () => (isEven ? 1 : 1 + 3 * random()));
          const total = masses.reduce((a, b) => a + b);
          return [
            names[i],
            Object.fromEntries(
              masses.map((mass, k) => [isNumeric ? (6.5 + 0.3 * k).toFixed(1) : `b${k}`, mass / total]),
            ),
          ];
        }),
      );
      const rows = shuffled(leavesOf(spec, () => 10 + 90 * random()));
      const cells = {
        run: (_, i) => i + 1,
        job: (_, i) => `job-${7 * i}`,
        runtime_s: () => Math.round(60 * random()),
        Remarks: () => (random() < 0.3 ? "rerun" : ""),
        value: (leaf) => 2.5 + Object.keys(spec.alpha).indexOf(leaf.alpha),
        path: (leaf) => names.map((name) => leaf[name]).join("/"),
        version: () => "v3.1",
        finished: (_, i) => `2024-01-31T12:${10 + (i >> 1)}`,
      };
      const columns = shuffled([
        ...[...names, "loss"].map((name) => named(name, name)),
        ...(weight === "by level" ? [] : [named(weight === "both" ? "weight" : weight, "weight")]),
        ...(/ level|both/.test(weight)
          ? names.map((name) => [`${name}_w`, (leaf) => spec[name][leaf[name]]])
          : []),
        ...extras.map((name) => [name === "value" ? "alpha_value" : name, cells[name]]),
      ]);
      const table = leavesFromFrame(
        Object.fromEntries(columns.map(([name, cell]) => [name, rows.map(cell)])),
      );
      const varying = table.tree.levels.filter(({ branches }) => branches.length > 1);
      const choices = varying.map((each) => table.choices[table.tree.levels.indexOf(each)]);
      // Of two columns of numbers that say the same, the one before the weights is the level.
      const first =
        levels[0].isNumeric && varying.some(({ name }) => name === "alpha_value") ? "alpha_value" : "alpha";
      const valued = rows.map((leaf) => ({ ...leaf, alpha_value: cells.value(leaf) }));
      expectLeaves(
        { ...table, tree: { ...table.tree, levels: varying }, choices },
        valued,
        "loss",
        names.with(0, first),
      );
      expect(table.kind).toBe("enumerated");
    };
    fc.assert(fc.property(layout, check), { seed: 18, numRuns: Number(process.env.RUNS ?? 300) });
  });

  test("a level's Shapley effect is not shared with its value or its weights", async () => {
    const [plain, padded] = await Promise.all(
      [USUAL, ["gmm", factor, weightOf("gmm"), ...USUAL.slice(1)]].map((each) => read(csv(each))),
    );
    expect(sensitivity(padded, "loss")).toMatchObject({ levels: sensitivity(plain, "loss").levels });
    expect(padded.notes.join()).toMatch(/"gmm_factor", which follows from "gmm"; "gmm_weight", which weighs/);
  });

  test("named levels and weights, a parent of a level, and every number after the weights are read as they stand", async () => {
    const both = await read(csv(["gmm", factor, ...USUAL.slice(1)]), {
      levels: ["gmm", "gmm_factor", "mmax", "site"],
    });
    expect([both.kind, both.tree.levels.length]).toEqual(["conditional", 4]);
    const family = await read(csv([["family", ({ gmm }) => (gmm === "A" ? "old" : "new")], ...USUAL]));
    expect([family.kind, family.tree.levels.length]).toEqual(["conditional", 4]);
    const timed = await read(csv([...LEVELS, "weight", ["runtime", (_, i) => i % 5], factor, "loss"]));
    expect([Object.keys(timed.outputs), timed.notes.join()]).toEqual([
      ["gmm_factor", "loss", "runtime"],
      expect.stringMatching(/"runtime", which may only record/),
    ]);
    const versions = await read("version,weight,loss\n1.1,0.4,1\n1.10,0.6,2");
    expect(versions.tree.leaves).toBe(2);
  });

  test.each([
    [
      "two columns of weights",
      [...LEVELS, named("prior", "weight"), ["posterior", () => 1 / 18], "loss"],
      /"prior" and "posterior" each sum to 1/,
    ],
    [
      "weights for one level only",
      ["gmm", weightOf("gmm"), "mmax", "site", "loss"],
      /none for "mmax" and "site"/,
    ],
    [
      "a mistyped weight of a level",
      [...LEVELS, weightOf("gmm", "gmm_weight", 0.9), weightOf("mmax"), weightOf("site"), "loss"],
      /"gmm_weight" sum to 0\.9/,
    ],
    [
      "a mistyped weight under another name",
      [...LEVELS, ["prob", ({ weight }, i) => weight + (i ? 0 : 0.05)], "loss"],
      /sum to 1\.05/,
    ],
    [
      "shares that may be an output",
      [...LEVELS, "loss", ["share", (_, i) => (i + 1) / 171]],
      /"share" sums to 1, so it could be/,
    ],
    [
      "a fraction of a larger tree",
      [...LEVELS, ["dip", (_, i) => "xyz"[i % 3]], "weight", "loss"],
      /Either "dip" or "mmax"/,
    ],
  ])("%s are refused", async (_, columns, message) => {
    expect(await refusal(read(csv(columns)))).toMatch(message);
  });

  test("a repeated leaf is refused though an id or an output tells its rows apart", async () => {
    const rows = [...LEAVES, { ...LEAVES[3], loss: 1 }];
    for (const columns of [
      [["run", (_, i) => i], ...USUAL],
      ["loss", "weight", ...LEVELS],
      [...LEVELS, "loss"],
      [...LEVELS, "loss", "weight"],
    ])
      expect(await refusal(read(csv(columns, rows)))).toMatch(/is repeated, in row 5 and row 20/);
  });

  test("a misspelt branch is refused, though the rows' numbers tell them apart", async () => {
    const rows = LEAVES.with(4, { ...LEAVES[4], site: "rokc" });
    const text = csv([["Index", (_, i) => i], "weight", "loss", ...LEVELS], rows);
    expect(await refusal(read(text))).toMatch(/is missing.*misspelt branch/);
  });

  test("a conditional tree keeps its parents among ids, remarks and weights by level", async () => {
    const text = ["run,source,w1,dip,w2,gmm,w3,loss,note"]
      .concat(
        ["area,0.4,,", "fault,0.6,steep,0.25", "fault,0.6,shallow,0.75"].flatMap((path, i) => [
          `${2 * i},${path},A,0.3,${i + 0.5},`,
          `${2 * i + 1},${path},B,0.7,${i + 7.1},ok`,
        ]),
      )
      .join("\n");
    const table = await read(text);
    expect([table.kind, table.tree.levels.map(({ name }) => name), table.weights[5]]).toEqual([
      "conditional",
      ["source", "dip", "gmm"],
      expect.closeTo(0.315, 12),
    ]);
  });

  test("a sample keeps its levels among ids and values, and a plain Monte Carlo sample is sent to readSample", async () => {
    const random = seededRandom(3);
    const rows = Array.from({ length: 200 }, () => LEAVES[Math.floor(18 * random())]);
    const table = await read(csv([["sample", (_, i) => i], "gmm", factor, "mmax", "site", "loss"], rows), {
      kind: "sampled",
    });
    expect([table.tree.levels.map(({ name }) => name), Object.keys(table.outputs)]).toEqual([
      LEVELS,
      ["loss"],
    ]);
    for (const first of [["slip", random], "gmm", ["id", (_, i) => i]])
      expect(await refusal(read(csv([first, ["kappa", random], ["loss", random]], rows)))).toMatch(
        /plain Monte Carlo sample.*readSample/,
      );
  });
});

describe("rows and spellings", () => {
  const merged = (level, depth) => [
    level,
    (leaf, i) =>
      i > 0 && LEVELS.slice(0, depth).every((each) => LEAVES[i - 1][each] === leaf[each]) ? "" : leaf[level],
  ];
  test.each([
    [
      "merged cells after an id, with merged weights",
      csv([
        ["id", (_, i) => i],
        merged("gmm", 1),
        ["w1", (leaf, i) => (i % 6 ? "" : SPEC.gmm[leaf.gmm])],
        merged("mmax", 2),
        weightOf("mmax"),
        "site",
        weightOf("site"),
        "loss",
      ]),
    ],
    [
      "7 beside 7.0, and Rock beside rock",
      csv([
        "gmm",
        ["mmax", (leaf, i) => (i > 5 ? Number(leaf.mmax) : leaf.mmax)],
        ["site", (leaf, i) => (i === 16 ? "Rock" : leaf.site)],
        "weight",
        "loss",
      ]),
    ],
    ["a row of totals, and a footnote", `${csv(USUAL)}\nTotal,,,1,317\n\nSource: our runs`],
    ["a sum without a label", `${csv(USUAL)}\n,,,1,`],
    ["a row of units", csv(USUAL).replace("\n", "\n,Mw,,-,USD\n")],
    [
      "two files joined with both headers",
      `${csv(USUAL, LEAVES.slice(0, 9))}\n${csv(USUAL, LEAVES.slice(9))}`,
    ],
    ["spaces, under NumPy's header", `# ${csv([...LEVELS, named("p", "weight"), "loss"], LEAVES, " ")}`],
    [
      "aligned columns with a heading of two words",
      csv([...LEVELS, named("Branch Weight", "weight"), "loss"], LEAVES, "    "),
    ],
    ["R's row names with commas", csv([["", (_, i) => i + 1], ...USUAL]).slice(1)],
    [
      "JSON Lines with nested choices",
      LEAVES.map(({ weight, loss, ...choices }) => JSON.stringify({ choices, weight, loss })).join("\r\n"),
    ],
    ["pandas's JSON by index", JSON.stringify({ ...LEAVES })],
  ])("%s", async (_, text) => expectLeaves(await read(text)));

  test("a table without a header is refused", async () => {
    expect(await refusal(read(csv(USUAL).replace(/.*\n/, "")))).toMatch(/first row is one of data/);
  });

  test.each(["multi-index.xlsx", "multi-index.parquet", "multi-index.feather", "polars-lz4.arrow"])(
    "%s",
    async (name) => {
      const table = await readLeaves(fixture("other-programs", name));
      expect([table.tree.levels.map((level) => level.name), [...table.weights]]).toEqual([
        ["gmm", "site"],
        [0.1, 0.3, 0.15, 0.45].map((w) => expect.closeTo(w, 12)),
      ]);
      expect(Object.entries(table.outputs).map(([output, { values }]) => `${output} ${values}`)).toEqual([
        "loss:rp=100 1,2,3,5",
        "loss:rp=250 10,20,30,50",
      ]);
    },
  );
});

describe("long format", () => {
  const long = (keys) =>
    keys.flatMap((key, k) => LEAVES.map((leaf) => ({ ...leaf, ...key, loss: leaf.loss * (k + 1) })));
  const rows = long([{ rp: 100 }, { rp: 475 }]);
  const doubled = LEAVES.map((leaf) => ({ ...leaf, loss: 2 * leaf.loss }));
  test.each([
    ["a key of any name", [named("T", "rp"), ...USUAL], {}, "loss:T=475"],
    ["a key after the weights", [...LEVELS, named("prob", "weight"), "rp", "loss"], {}, "loss:rp=475"],
    [
      "weights by level",
      [...LEVELS, ...LEVELS.map((level) => weightOf(level)), "rp", "loss"],
      {},
      "loss:rp=475",
    ],
    [
      "a tree and no weights",
      [...LEVELS, named("T", "rp"), "loss"],
      { tree: TREE, outputs: ["loss"] },
      "loss:T=475",
    ],
    ["named levels", [named("T", "rp"), ...USUAL], { levels: LEVELS, outputs: ["*=475"] }, "loss:T=475"],
  ])("%s", async (_, columns, options, output) => {
    const table = await read(csv(columns, rows), options);
    expectLeaves(table, doubled, output);
    expect(table.outputs[output].point).toMatchObject({ curve: "loss", x: 475 });
  });

  test("two keys make a curve for each value of the first, and a key may have weights of its own", async () => {
    const keys = ["PGA", "SA(1)"].flatMap((imt) => [0.1, 0.2].map((iml) => ({ imt, iml })));
    const own = ["weight", ({ imt, weight }) => (imt === "PGA" ? weight : 1 / 18)];
    const { outputs } = await read(csv([...LEVELS, "imt", "iml", own, "loss"], long(keys)));
    expect(outputs["loss:imt=SA(1):iml=0.2"]).toMatchObject({
      point: { curve: "loss:imt=SA(1)", axis: "iml", x: 0.2 },
      weights: { 0: expect.closeTo(1 / 18, 12) },
    });
  });

  test("a key that cannot be told from a level of equal weights is refused, and so is a missing row", async () => {
    const even = ["weight", ({ gmm, mmax }) => (SPEC.gmm[gmm] * SPEC.mmax[mmax]) / 2];
    expect(await refusal(read(csv([...LEVELS, named("T", "rp"), even, "loss"], rows)))).toMatch(
      /each value of "site", or of "T"/,
    );
    const text = csv([...LEVELS, "rp", "weight", "loss"], rows.slice(0, -1));
    expect(await refusal(read(text))).toMatch(/has no row for rp = 475.*skipFailed/);
    expectLeaves(await read(text, { skipFailed: true }), doubled.slice(0, -1), "loss:rp=475");
  });

  test("OpenSHA's site curves are read for one site or several, and give the motion at a probability", async () => {
    const curve = [0.1, 1].map((x) => [x.toFixed(1), ({ loss }) => loss / 1e6 / x ** 2]);
    const columns = [
      named("Site Name", "at"),
      ["Branch Index", (_, i) => i % 18],
      ["Branch Weight", ({ weight }) => weight],
      ...LEVELS,
      ...curve,
    ];
    const table = await read(csv(columns, long([{ at: "Los Angeles" }])), { poes: [0.002] });
    expectLeaves(
      table,
      LEAVES.map((leaf) => ({ ...leaf, loss: Math.sqrt(leaf.loss / 2000) })),
      "motion:poe=0.002",
    );
    expect(await refusal(read(csv(columns, long([{ at: "LA" }])), { poes: [1e-5] }))).toMatch(
      /curves end above that probability/,
    );
    const two = await read(csv(columns, long([{ at: "LA" }, { at: "SF" }])));
    expect([two.size, Object.keys(two.outputs)]).toEqual([
      18,
      ["0.1:Site Name=LA", "0.1:Site Name=SF", "1.0:Site Name=LA", "1.0:Site Name=SF"],
    ]);
    expect(await refusal(read(csv(USUAL), { poes: [0.1] }))).toMatch(/no hazard curves/);
  });
});

describe("failed runs", () => {
  const others = LEAVES.toSpliced(9, 1);
  const failed = (loss) => LEAVES.with(9, { ...LEAVES[9], loss });
  test.each([
    ...["", "NaN", "NA", "#N/A", "inf", "FAILED"].map((cell) => [`"${cell}"`, csv(USUAL, failed(cell)), {}]),
    ["no row", csv(USUAL, others), {}],
    [
      "no row, among ids and under other names",
      csv([["run", (_, i) => i], "loss", named("prob", "weight"), ...LEVELS], others),
      {},
    ],
    [
      "no row, and weights by level",
      csv([...LEVELS, ...LEVELS.map((level) => weightOf(level)), "loss"], others),
      {},
    ],
    [
      "no row, and weights renormalised",
      csv([...LEVELS, ["weight", ({ weight }) => weight / 0.86], "loss"], others),
      {},
    ],
    ["no row, and a tree", csv([...LEVELS, "loss"], others), { tree: TREE }],
    ["no weight either", csv(USUAL, LEAVES.with(9, { ...LEAVES[9], loss: "", weight: "" })), {}],
  ])(
    "%s is refused with the cure, which leaves the leaf out and keeps the tree",
    async (_, text, options) => {
      expect(await refusal(read(text, options))).toMatch(/--skip-failed/);
      const table = await read(text, { ...options, skipFailed: true });
      expectLeaves(table, others);
      expect([table.kind, table.notes.at(-1)]).toEqual([
        "reweighted",
        expect.stringMatching(/They had 14% of the weight/),
      ]);
      const gmm = table.tree.levels.find(({ name }) => name === "gmm");
      expect(gmm.branches.map(({ weight }) => weight)).toEqual(
        [0.2, 0.5, 0.3].map((w) => expect.closeTo(w, 9)),
      );
    },
  );

  test("a selection of a tree's leaves keeps the tree's weights, and a sample stays a sample", async () => {
    const text = csv([...LEVELS, "loss"], others);
    const selection = await read(text, { tree: TREE, kind: "reweighted" });
    expect(summary(selection).outputs.loss.mean).toBeCloseTo(meanOf(others), 9);
    expect((await read(text, { tree: TREE, kind: "sampled" })).notes.join()).toMatch(
      /nearly every leaf once/,
    );
    const sample = await read(csv([...LEVELS, "loss"], [...LEAVES, ...failed("NaN")]), {
      tree: TREE,
      kind: "sampled",
      skipFailed: true,
    });
    expect([sample.kind, sample.size, sample.weights[0], sample.notes.at(-1)]).toEqual([
      "sampled",
      35,
      expect.closeTo(1 / 35, 12),
      expect.stringMatching(/2\.78% of the sample's weight/),
    ]);
  });

  test("-999 is noted, and left out on request; a whole table stays whole; a few rows of a large tree are refused", async () => {
    expect((await read(csv(USUAL, failed(-999)))).notes.join()).toMatch(/holds -999/);
    expectLeaves(await read(csv(USUAL, failed(-999)), { skipFailed: true }), others);
    expect(await read(csv(USUAL), { skipFailed: true })).toMatchObject({ kind: "enumerated", notes: [] });
    expect(
      await refusal(read(csv([...LEVELS, "loss"], LEAVES.slice(0, 4)), { tree: TREE, skipFailed: true })),
    ).toMatch(/too much for failed runs/);
    expect(await refusal(read(csv(USUAL), { skipFaild: true }))).toMatch(/no option "skipFaild"/);
  });
});
