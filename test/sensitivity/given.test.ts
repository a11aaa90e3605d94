import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { KNOWN_MODELS, sampleOf } from "../../bench/given/models.js";
import { reportsOf } from "../../src/core/display.js";
import {
  clayton,
  evaluate,
  evaluateDesign,
  frank,
  gaussian,
  gumbel,
  leavesFromFrame,
  logicTree,
  morrisDesign,
  morrisEffects,
  normal,
  pawn,
  plot,
  readSample,
  researchValue,
  saltelliDesign,
  saltelliIndices,
  sampleLeaves,
  sampleSensitivity,
  screen,
  sensitivity,
  studentT,
  subtree,
  summary,
  tornado,
  trim,
  uniform,
} from "../../src/index.js";
import { nearestNeighbours } from "../../src/sensitivity/given/neighbours.js";
import { seededRandom, shuffled } from "../../src/stats/random.js";
import { sampleMismatch } from "../../src/tree/sample-check.js";
import { plusMinus } from "../../src/tree/sampling-error.js";
import { quaketree } from "../support/cli.js";
import { needs, testWith } from "../support/needs.js";

const KEYS = ["first", "total", "shapley"];
const worstError = (found, truth) =>
  Math.max(
    ...Object.values(found).flatMap((own, i) => KEYS.map((key) => Math.abs(own[key] - truth[key][i]))),
  );
const notesOf = (result) => result.notes.join(" ");
const draws = (size, seed) => Array.from({ length: size }, seededRandom(seed));

test.each(["gaussian", "ishigami", "weighted", "mixed"])(
  "10,000 given rows of the %s model give its indices within 0.03",
  (name) => {
    const result = sampleSensitivity(sampleOf(KNOWN_MODELS[name], 10_000, 1), "y");
    expect(worstError(result.levels, KNOWN_MODELS[name])).toBeLessThan(0.03);
    expect(result.independent).toBe(name === "ishigami" || name === "mixed");
    expect(notesOf(result)).not.toMatch(/Warning/);
  },
);

testWith(needs.ci())("the check values hold over seeds, with a step, and with many inputs", () => {
  const seeds = { gaussian: 10, ishigami: 10, dependentProduct: 2, step: 2, g8: 1, correlated10: 1 };
  for (const [name, count] of Object.entries(seeds)) {
    for (let seed = 2; seed < 2 + count; seed++) {
      const { levels } = sampleSensitivity(sampleOf(KNOWN_MODELS[name], 10_000, seed), "y");
      expect(worstError(levels, KNOWN_MODELS[name]), `${name} ${seed}`).toBeLessThan(0.03);
    }
  }
});

testWith(needs.ci())("the 95% intervals of a given sample cover the truth", () => {
  for (const name of ["gaussian", "ishigami", "mixed", "weighted"]) {
    const covered = draws(60, 1).flatMap((_, seed) =>
      Object.values(sampleSensitivity(sampleOf(KNOWN_MODELS[name], 400, seed), "y").levels).flatMap(
        ({ intervals }, i) =>
          KEYS.map(
            (key) =>
              intervals[key][0] <= KNOWN_MODELS[name][key][i] &&
              KNOWN_MODELS[name][key][i] <= intervals[key][1],
          ),
      ),
    );
    expect(covered.filter(Boolean).length / covered.length, name).toBeGreaterThan(0.91);
  }
});

test("rows that are sorted, repeated or from a Sobol sequence give the same indices", () => {
  const model = KNOWN_MODELS.gaussian;
  const { inputs, outputs } = sampleOf(model, 2048, 1, "sobol");
  const rows = [...outputs.y.keys()]
    .sort((a, b) => outputs.y[a] - outputs.y[b])
    .flatMap((row) => [row, row, row]);
  const pick = (columns) =>
    Object.fromEntries(
      Object.entries(columns).map(([name, values]) => [name, rows.map((row) => values[row])]),
    );
  const result = sampleSensitivity({ inputs: pick(inputs), outputs: pick(outputs) }, "y");
  expect(worstError(result.levels, model)).toBeLessThan(0.01);
  expect(notesOf(result)).toMatch(/4,096 rows repeat others/);
});

test("groups, pairs and labels reach the table and the figure", () => {
  const options = { pairs: true, groups: { both: ["x1", "x3"] }, labels: { x1: "Strike" } };
  const result = sampleSensitivity(sampleOf(KNOWN_MODELS.ishigami, 1024, 1, "sobol"), "y", options);
  expect(result.pairs[0].levels).toEqual(["x1", "x3"]);
  expect(result.pairs[0].second).toBeCloseTo(0.2437, 1);
  expect(result.groups.both.first).toBeCloseTo(0.5576, 1);
  expect(reportsOf(result)[0].rows.map(([name]) => name)).toContain("Strike");
  expect(JSON.stringify(plot.indices(result))).toContain("Strike");
});

test("few rows, heavy tails, noise and a design's rows each get a warning", async () => {
  const notes = (name, size) => notesOf(sampleSensitivity(sampleOf(KNOWN_MODELS[name], size, 1), "y"));
  expect(notes("gaussian", 40)).toMatch(/40 runs are few for 3 inputs/);
  expect(notes("heavy", 1000)).toMatch(/extreme runs make most of the variance/);
  expect(() => notes("gaussian", 10)).toThrow(/need at least 20/);
  const [x, idle, noise] = [1, 2, 3].map((seed) => draws(1000, seed));
  const noisy = sampleSensitivity(
    { inputs: { x, idle }, outputs: { y: x.map((u, i) => u + noise[i]) } },
    "y",
  );
  expect(noisy.unexplained).toBeCloseTo(0.5, 1);
  expect(noisy.levels.idle.total).toBeLessThan(0.02);
  expect(noisy.levels.idle.standardErrors.first).toBeGreaterThan(0);
  expect(notesOf(noisy)).toMatch(/not traced to any input/);
  const design = saltelliDesign({ a: unit, b: unit }, { rows: 128 });
  const [a, b] = design.columns();
  const outputs = await evaluateDesign(design, ({ a, b }) => ({ y: a * b }));
  expect(notesOf(sampleSensitivity({ inputs: { a, b }, outputs }, "y"))).toMatch(/Saltelli or Morris design/);
});

test("a bad sample is refused by name", () => {
  const [x, y] = [draws(30, 1), draws(30, 2)];
  const run = (inputs, options) => () => sampleSensitivity({ inputs, outputs: { y } }, "y", options);
  expect(run({ x: x.slice(1) })).toThrow(/"x" must be an array with a value for each/);
  expect(run({ x: x.with(3, NaN) })).toThrow(/index 3 is NaN/);
  expect(run({ x }, { group: {} })).toThrow(/no option "group"/);
  expect(run({ x }, { groups: { g: ["z"] } })).toThrow(/no input "z"/);
});

test("the k-d tree finds the neighbours that brute force does", () => {
  const columns = [draws(300, 1), draws(300, 2)].map((column) => Float64Array.from(column));
  const distance = (a, b) => (a === b ? 9 : Math.hypot(...columns.map((column) => column[a] - column[b])));
  const nearest = [...columns[0].keys()].map((a, _, all) =>
    all.reduce((best, b) => (distance(a, b) < distance(a, best) ? b : best)),
  );
  expect([...nearestNeighbours(columns, 1)]).toEqual(nearest);
});

const folder = mkdtempSync(join(tmpdir(), "quaketree-sample-"));
afterAll(() => rmSync(folder, { recursive: true }));
function written(columns) {
  const [path, all] = [join(folder, "runs.csv"), Object.values(columns)];
  writeFileSync(
    path,
    [Object.keys(columns), ...all[0].map((_, row) => all.map((column) => column[row]))].join("\n"),
  );
  return path;
}

test("readSample tells inputs from outputs, ids and weights", async () => {
  const [slip, kappa, weight] = [1, 2, 3].map((seed) => draws(200, seed));
  const [run, gmm] = [[...slip.keys()], slip.map((_, row) => "AB"[row % 2])];
  const [pga, loss] = [slip.map((u, row) => u + kappa[row]), slip.map((u, row) => u * kappa[row])];
  const roles = async (columns, options) => {
    const { inputs, outputs } = await readSample(written(columns), options);
    return `${Object.keys(inputs)} > ${Object.keys(outputs)}`;
  };
  expect(await roles({ run, gmm, slip, kappa, pga })).toBe("gmm,slip,kappa > pga");
  expect(await roles({ loss, slip, kappa })).toBe("slip,kappa > loss");
  expect(await roles({ slip, kappa, pga, loss })).toBe("slip,kappa > pga,loss");
  expect(await roles({ slip, kappa, pga, loss }, { outputs: ["loss"] })).toBe("slip,kappa > loss");
  expect(await roles({ slip, kappa, weight, pga, loss })).toBe("slip,kappa > pga,loss");
  expect(await roles({ slip, kappa, pga }, { inputs: ["s*"] })).toBe("slip > kappa,pga");
  const failed = written({ slip, kappa, weight, loss: loss.with(4, "NaN") });
  await expect(readSample(failed)).rejects.toThrow(/row 6: loss "NaN"/);
  const sample = await readSample(failed, { skipFailed: true });
  expect([...sample.weights]).toEqual(weight.toSpliced(4, 1));
  expect(notesOf(sample)).toMatch(/left out as failed: 1,/);
});

test("the command analyses a plain sample unasked, and says so", () => {
  const { inputs, outputs } = sampleOf(KNOWN_MODELS.gaussian, 1024, 1, "sobol");
  const { stdout, stderr } = quaketree(["sensitivity", written({ ...inputs, ...outputs }), "--json"]);
  expect(stderr).toMatch(/plain sample of 1,024 runs.*Outputs: "y"/);
  expect(worstError(JSON.parse(stdout).outputs.y.levels, KNOWN_MODELS.gaussian)).toBeLessThan(0.01);
});

const unit = uniform({ min: 0, max: 1 });
const standard = normal({ mean: 0, sd: 1 });
const analyse = async (inputs, model, options) => {
  const design = saltelliDesign(inputs, options);
  return saltelliIndices(design, (await evaluateDesign(design, model)).y);
};
const sumOf = (point) => ({ y: Object.values(point).reduce((a, b) => a + b) });

test.each([3, 4, 6])("a design of %i inputs with a copula meets the Gaussian check values", async (count) => {
  const indices = [...Array(count).keys()];
  const inputs = Object.fromEntries(
    indices.map((i) => [`x${i}`, i === 2 ? normal({ mean: 0, sd: 2 }) : standard]),
  );
  const copula = gaussian({
    correlation: indices.map((i) => indices.map((j) => (i === j ? 1 : i * j === 2 ? 0.5 : 0))),
  });
  const parts = (key) => indices.map((i) => (8 * KNOWN_MODELS.gaussian[key][i < 3 ? i : 0]) / (5 + count));
  const truth = Object.fromEntries(KEYS.map((key) => [key, parts(key)]));
  const result = await analyse(inputs, sumOf, { copula, rows: 2048 });
  expect(worstError(result.inputs, truth)).toBeLessThan(count > 4 ? 0.03 : 0.01);
  expect(JSON.stringify(plot.saltelli(result))).toContain("Shapley");
});

test("a copula's conditional quantiles invert the derivative of its distribution function", () => {
  const [tau, step] = [0.4, 1e-4];
  const families = [
    frank({ tau }),
    clayton({ tau }),
    clayton({ tau: -0.1 }),
    gumbel({ tau }),
    gaussian({ tau }),
    studentT({ tau, df: 4 }),
  ];
  for (const copula of [...families, frank({ tau: -tau })]) {
    const pair = Float64Array.of(0.3, 0.8);
    copula.conditionalQuantiles([1, 0])(pair, 1);
    expect(
      (copula.cdf([pair[0], 0.8 + step]) - copula.cdf([pair[0], 0.8 - step])) / (2 * step),
      copula.name,
    ).toBeCloseTo(0.3, 4);
  }
  for (const copula of families) {
    const [low, high] = [0.6 - step, 0.6 + step].map((p) => Float64Array.of(0.2, p, 0.7));
    for (const point of [low, high]) copula.conditionalQuantiles([2, 0, 1])(point, 2);
    const density = copula.density([0.2, (low[1] + high[1]) / 2, 0.7]) / copula.density([0.2, 0.7]);
    expect((2 * step) / (high[1] - low[1]), copula.name).toBeCloseTo(density, 4);
  }
  expect(() => saltelliDesign({ a: unit, b: { x: 0.5, y: 0.5 } }, { copula: families[0] })).toThrow(
    /"b" has branches/,
  );
});

test("outputs that were sorted, shuffled or computed for another design are refused", async () => {
  const model = ({ a, b, c }) => ({ y: Math.sin(6 * a) + 2 * b * c });
  const inputs = { a: unit, b: unit, c: unit };
  for (const [make, analysis, size] of [
    [saltelliDesign, saltelliIndices, { rows: 256 }],
    [morrisDesign, morrisEffects, {}],
  ]) {
    const [design, other] = [1, 2].map((seed) => make(inputs, { ...size, seed }));
    const [{ y }, { y: foreign }] = [await evaluateDesign(design, model), await evaluateDesign(other, model)];
    expect(notesOf(analysis(design, [...y]))).not.toMatch(/Warning/);
    expect(() => analysis(design, [...foreign])).toThrow(/another design/);
    expect(() =>
      analysis(
        design,
        Array.from(shuffled(y.length, seededRandom(1)), (run) => y[run]),
      ),
    ).toThrow(/shuffled/);
    const noisy = draws(y.length, 1).map((u, run) => y[run] + 1.5 * u);
    expect(() => analysis(design, noisy)).not.toThrow();
    expect(() => analysis(design, y.sort())).toThrow(/sorted by size/);
    expect(() => analysis(design, y, { checkOrder: false })).not.toThrow();
  }
});

const three = { "-1": 0.25, "0": 0.5, "1": 0.25 };
const treeOf = (count) =>
  logicTree(Object.fromEntries([..."abcdefgh"].slice(0, count).map((name) => [name, three])));
/** A sample of `tree` in which `change` alters each row, and the output is level a. */
function tableOf(tree, size, seed, change = (row) => row) {
  const random = seededRandom(seed);
  const rows = Array.from({ length: size }, () =>
    change(
      Object.fromEntries(
        tree.levels.map(({ name }) => [name, ["-1", "0", "0", "1"][Math.floor(4 * random())]]),
      ),
      random,
    ),
  );
  return leavesFromFrame(
    rows.map((row) => ({ ...row, weight: 1 / size, y: +row.a })),
    { tree, kind: "sampled" },
  );
}

test.each([2, 8])(
  "a sample of %i levels, of which two go together, is analysed as it stands or refused",
  (count) => {
    const table = tableOf(treeOf(count), 2000, 1, (row, random) =>
      random() < 0.7 ? { ...row, b: row.a } : row,
    );
    const result = sensitivity(table, "y");
    expect(Math.abs(result.levels.b.first - 0.49)).toBeLessThan(0.06);
    expect(Math.abs(result.levels.b.shapley - 0.245)).toBeLessThan(0.04);
    expect(result.independent).toBe(false);
    for (const analysis of [sensitivity, tornado, pawn, researchValue, summary])
      expect(notesOf(analysis(table, "y"))).toMatch(/"a" and "b" go together/);
    for (const result of [trim(table, "y"), subtree(table, { b: "0" })])
      expect(notesOf(result)).toMatch(/go together.*will not reproduce/s);
    expect(() => screen(table, "y")).toThrow(/go together.*"reweighted"/);
  },
);

test("a sample with other frequencies than its tree's is noticed, and true samples are not", () => {
  const tree = treeOf(4);
  const table = tableOf(tree, 400, 1, (row, random) => (random() < 0.3 ? { ...row, c: "1" } : row));
  expect(notesOf(sensitivity(table, "y"))).toMatch(
    /c = 1 has 4\d.\d% of the sample's weight, where its tree gives it 25.0%/,
  );
  expect(notesOf(screen(table, "y"))).toMatch(/has the tree's weights/);
  const conditional = logicTree({
    a: three,
    b: [
      { when: { a: "0" }, branches: { x: 0.98, y: 0.02 } },
      { when: { a: "1" }, branches: three },
    ],
    c: three,
  });
  for (let seed = 1; seed <= 40; seed++) {
    for (const each of [tree, conditional]) {
      const drawn = sampleLeaves(each, { size: 10 * seed, method: "random", seed });
      expect(sampleMismatch({ ...drawn, sampling: undefined })).toBeUndefined();
    }
  }
});

test("an output that is constant but for rounding gets no ranking", async () => {
  const noise = (u) => 0.1 * u + 0.3 - 0.1 * u;
  const table = await evaluate(treeOf(3), ({ a, b }) => ({
    y: noise(7 * a + 3 * b),
    single: Math.fround(0.3 + 3e-8 * a),
    offset: 1e12 + +a,
  }));
  expect(new Set(table.outputs.y.values).size).toBeGreaterThan(1);
  for (const output of ["y", "single"]) {
    expect(sensitivity(table, output)).toMatchObject({ constant: true, levels: { a: { first: 0 } } });
    expect(tornado(table, output).levels.a.swing).toBe(0);
    expect(pawn(table, output).levels.a.max).toBe(0);
    expect(researchValue(table, output).sd).toBe(0);
  }
  expect(sensitivity(table, "offset").levels.a.first).toBeCloseTo(1, 9);
  const x = draws(100, 1);
  expect(sampleSensitivity({ inputs: { x }, outputs: { y: x.map((u) => noise(9 * u)) } }, "y").constant).toBe(
    true,
  );
  expect((await analyse({ a: unit }, ({ a }) => ({ y: noise(9 * a) }), { rows: 64 })).constant).toBe(true);
});

test("too little data never gives an error of 0", async () => {
  const tree = logicTree({ a: three, b: three, rare: { no: 0.9999, yes: 0.0001 } });
  const table = await evaluate(sampleLeaves(tree, { size: 64, method: "random" }), ({ a, rare }) => ({
    y: +a + (rare === "yes" ? 1000 : 0),
    flat: +(rare === "yes"),
  }));
  const result = sensitivity(table, "y");
  expect(result.levels.rare.standardErrors.total).toBeGreaterThan(0.01);
  expect(notesOf(result)).toMatch(/No sampled leaf has rare = yes/);
  expect(tornado(table, "y").levels.rare.standardErrors).toBeUndefined();
  const { outputs, notes } = summary(table, undefined, { quantiles: [0.1] });
  expect(outputs.y.standardErrors.quantiles[0.1]).toBeGreaterThan(0);
  expect(outputs.flat.standardErrors).toBeUndefined();
  expect(notes.join()).toMatch(/"flat" is the same at every sampled leaf/);
  const { inputs } = await analyse({ a: unit, b: unit }, ({ a, b }) => ({ y: a + (b > 0.99999 ? 99 : 0) }), {
    rows: 64,
  });
  expect(inputs.b.intervals.total[1]).toBeGreaterThan(0.01);
  expect(plusMinus(0.5, 1e-6, (value) => value.toFixed(4))).toBe("0.5000 ± <0.0001");
});
