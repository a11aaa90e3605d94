import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundleOf } from "../../src/core/display.js";
import * as qt from "../../src/index.js";

const spec = {
  m5Rate: { r65: 0.3, r79: 0.7 },
  gmmName: { ASK14: 0.5, CY14: 0.5 },
  dipAngle: { when: { gmmName: "CY14" }, branches: { d60: 0.5, d90: 0.5 } },
};
const labels = {
  m5Rate: { label: "Rate of M 5", branches: { r65: "6.5 a year", r79: "7.9 a year" } },
  gmmName: "Ground-motion model",
  dipAngle: { label: "Dip", branches: { d60: "60°", d90: "Vertical" } },
};
const model = ({ m5Rate, gmmName, dipAngle }) => ({
  loss250:
    (m5Rate === "r65" ? 6.5 : 7.9) * (gmmName === "ASK14" ? 1 : 1.01) + (dipAngle === "d60" ? 0.01 : 0),
});
const plain = await qt.evaluate(qt.logicTree(spec), model);
const leaves = qt.withLabels(plain, { ...labels, loss250: { label: "250-year loss", unit: "USD" } });
const NAMES = /m5Rate|gmmName|dipAngle|r65|r79|d60|loss250/;
const textOf = async (value) => (await bundleOf(value))["text/plain"];

test("labels change no number and no name", () => {
  expect(qt.sensitivity(leaves, "loss250").levels).toEqual(qt.sensitivity(plain, "loss250").levels);
  expect(qt.listLeaves(leaves.tree)).toEqual(qt.listLeaves(plain.tree));
  expect(leaves.tree).toEqual(qt.logicTree(spec, { labels }));
  expect([
    qt.labelOf(leaves.tree, "m5Rate"),
    qt.labelOf(leaves.tree, "m5Rate", "r79"),
    qt.labelOf(plain.tree, "m5Rate"),
  ]).toEqual(["Rate of M 5", "7.9 a year", "m5Rate"]);
});

test("the tables of a labelled tree show labels, and never names", async () => {
  const results = [
    leaves,
    qt.summary(leaves),
    qt.sensitivity(leaves, "loss250", { pairs: true }),
    qt.tornado(leaves, "loss250"),
    qt.pawn(leaves, "loss250"),
    qt.researchValue(leaves, "loss250"),
    await qt.trim(leaves, "loss250"),
  ];
  for (const result of results) {
    const text = await textOf(result);
    expect(text).toContain("250-year loss");
    expect(text).not.toMatch(NAMES);
  }
  expect(await textOf(leaves.tree)).toMatch(/Rate of M 5 +6.5 a year \(0.3\).* m5Rate: r65, r79/);
});

test("the figures of a labelled tree show labels, and never names", async () => {
  const indices = qt.sensitivity(leaves, "loss250", { pairs: true });
  const figures = [
    qt.plot.tree(leaves.tree),
    qt.plot.indices(indices),
    qt.plot.indices([indices, { ...indices, output: "other", label: "Other loss" }]),
    qt.plot.interactions(indices),
    qt.plot.tornado(qt.tornado(leaves, "loss250")),
    qt.plot.pawn(qt.pawn(leaves, "loss250")),
    qt.plot.researchValue(qt.researchValue(leaves, "loss250")),
    qt.plot.parallelCategories(leaves, "loss250"),
    qt.plot.reweighting(qt.reweight(leaves, () => 1)),
  ];
  for (const { spec } of figures) {
    expect(JSON.stringify(spec)).toContain("Rate of M 5");
    expect(JSON.stringify(spec)).not.toMatch(NAMES);
  }
});

test.each(["json", "csv", "xlsx", "parquet"])("a %s file keeps the labels", async (ending) => {
  const path = join(mkdtempSync(join(tmpdir(), "quaketree-")), `file.${ending}`);
  await qt.writeLeaves(leaves, path);
  const read = await qt.readLeaves(path);
  expect(read.tree.levels).toEqual(leaves.tree.levels);
  expect(read.outputs.loss250.label).toBe("250-year loss");
  await qt.writeTree(leaves.tree, path);
  expect((await qt.readTree(path)).levels).toEqual(leaves.tree.levels);
});

test("a summed table, a subtree and a wider tree keep the labels", async () => {
  const summed = qt.withLabels(await qt.evaluateSum(plain.tree, [model]), { ...labels, loss250: "Loss" });
  expect(await textOf(qt.sensitivity(summed, "loss250"))).toMatch(/Sensitivity of Loss[^]*Rate of M 5/);
  const [fixed] = qt.fixLevels(leaves.tree, { m5Rate: "r79" }).levels;
  const [wider] = qt.withLevels(leaves.tree, { m5Rate: { r79: 0.5, r96: 0.5 } }).levels;
  for (const level of [fixed, wider])
    expect([level.label, level.branches[0].label]).toEqual(["Rate of M 5", "7.9 a year"]);
});

test("two levels with one label are told apart by their names", async () => {
  const twins = qt.withLabels(plain, { m5Rate: "Model", gmmName: "Model" });
  expect(await textOf(qt.sensitivity(twins, "loss250"))).toMatch(/Model \(m5Rate\)[^]*Model \(gmmName\)/);
});

test("a label for something that the tree lacks, or a blank one, is refused", () => {
  expect(() => qt.withLabels(plain.tree, { m5rate: "x" })).toThrow(/no level "m5rate"/);
  expect(() => qt.withLabels(plain, { loss: "x" })).toThrow(/no level or output "loss"/);
  expect(() => qt.withLabels(plain, { m5Rate: { branches: { r1: "x" } } })).toThrow(/branch "r1"/);
  expect(() => qt.withLabels(plain, { m5Rate: { title: "x" } })).toThrow(/no option "title"/);
  expect(() => qt.logicTree(spec, { labels: { m5Rate: " " } })).toThrow(/not blank/);
});

test("references lists the models that were used, and no others", () => {
  const idriss = (list) => list.filter((each) => each.startsWith("Idriss"));
  qt.groundMotionModels();
  expect(idriss(qt.references())).toEqual([]);
  qt.groundMotion("Idriss2014", "PGA", { magnitude: 6, rake: 0, rrup: 10, vs30: 760 });
  expect(idriss(qt.references("Idriss (2014)"))).toEqual(["Idriss (2014), Earthquake Spectra 30(3)"]);
});
