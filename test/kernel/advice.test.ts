import { beforeAll, expect, test } from "vitest";
import { useKernel } from "../support/jupyter.js";

const kernel = useKernel();
const run = (code) => kernel.run(code, { stop_on_error: false });

beforeAll(() =>
  kernel.value(`
    import { evaluate, fixLevels, logicTree, sampleLeaves, sensitivity } from "quaketree";
    const weights = { low: 0.3, high: 0.7 };
    const tree = logicTree({ mmax: { "6.5": 0.3, "7": 0.7 }, slipRate: weights, gmm: { ASK14: 0.5, CY14: 0.5 } });
    const pending = evaluate(tree, ({ mmax }) => ({ loss: Number(mmax) }));
    const leaves = await pending;
    const xs = [1, 2, 3];
    let n = 3;`),
);

test.each([
  ['sensitivity(pending, "loss")', "`const pending = await evaluate(…)`"],
  ["evaluate(tree, () => ({ a: 1 })).size", "`(await evaluate(…)).size`"],
  ["function f() { return await pending; }", "marked `async`"],
  ["await evaluate(tree, ({ mmax }) => ({ loss: mmax }))", "Write `Number(mmax)`"],
  ["await evaluate(tree, ({ mmax }) => ({ loss: mmax * 2 }))", "Write `Number(mmax)`"],
  ["await evaluate(tree, (leaf) => ({ loss: Math.exp(leaf.mmax) }))", "Write `Number(leaf.mmax)`"],
  ["await evaluate(tree, ({ slipRate }) => ({ loss: 2 * slipRate }))", "{ low: 1, high: 2 }[slipRate]"],
  ["fixLevels(tree, { mmax: 7 })", 'Write "7", with its quotes'],
  ["plot.tornado(tornado(leaves, 'loss'))", 'import { plot, tornado } from "quaketree";'],
  ["listleaves(tree)", 'import { listLeaves } from "quaketree";'],
  ['import { logicTre } from "quaketree"', "Did you mean `logicTree`?"],
  ["await evaluate(tree, ({ slipRat }) => ({ loss: 1 }))", 'Did you mean "slipRate"?'],
  ['await evaluate(tree, ({ gmm }) => ({ loss: gmm === "CY41" ? 1 : 0 }))', 'Did you mean "CY14"?'],
  ["await evaluate(tree, ({ gmm }) => ({ loss: { ASK14: 1, CY41: 2 }[gmm] }))", 'where you wrote "CY41"'],
  ['fixLevels(tree, { gmm: "ask14" })', 'Did you mean "ASK14"?'],
  ['sensitivity(leaves, "los")', 'Did you mean "loss"?'],
  ['sensitivity(leaves, "loss").levels.mmx', 'Did you mean "mmax"?'],
  ["sampleLeaves(tree, { sise: 4 })", 'Did you mean "size"?'],
  ["await evaluate(tree, (leaf) => { loss: 1 })", "returns nothing"],
  ["await evaluate(tree, () => 3)", "outputs by name"],
  ["for (const x in xs) x * 2", "`for (const x of xs)`"],
  ["len(xs)", "`xs.length`"],
  ["const ok = True", "Write `true`"],
  ["const nothing = None", "`undefined`"],
  ["for (const i of range(3)) {}", "for (let i = 0"],
  ["for i in range(3):\n  print(i)", "for (const x of xs)"],
  ["n > 1 and n < 5", "Write `&&`"],
  ["# it's a comment\nn", "starts with `//`"],
  ["n #comment", "starts with `//`"],
  ["% a comment", "starts with `//`"],
  ["y <- c(1, 2)", "`const x = 5`"],
  ["y = 5", "`const y = …`"],
  ["sampleLeaves(tree, size=4)", "{ size: … }"],
  ["xs.append(4)", "`xs.push(x)`"],
  ["sqrt(2)", "`Math.sqrt(…)`"],
  ["import numpy as np", 'from "quaketree"'],
])("%j is told the cure in under 500 characters", async (code, cure) => {
  const { reply } = await run(code);
  const traceback = reply.traceback.join("\n");
  expect(reply.evalue).toContain(cure);
  expect(traceback).toContain(reply.evalue);
  expect(traceback).not.toMatch(/TS\d|assignable/);
  expect(traceback.length).toBeLessThan(500);
});

test("the compiler's own text follows the error, folded, and stays text", async () => {
  const cell = await run("await evaluate(tree, ({ mmax }) => ({ loss: mmax })) // <b>");
  expect(cell.types.slice(-3)).toEqual(["error", "display_data", "status"]);
  const html = cell.all("display_data")[0].content.data["text/html"];
  expect(html).toMatch(/^<details class="[^"]*">.*TS2769: No overload matches/s);
  expect(html).not.toContain("<b>");
});

test("an error that has no advice is cut to its most specific reason", async () => {
  const { reply } = await run(
    'import { evaluateHazard } from "quaketree"; evaluateHazard(tree, { sources: [], gmm: "CY14", measures: [] })',
  );
  expect(reply.evalue).toContain("Property 'sites' is missing");
  expect(reply.traceback.join("\n").length).toBeLessThan(500);
});

test.each([
  ["10 ^ 2", "8", "For a power, write `**`"],
  ["xs[-1] ?? 0", "0", "`xs.at(-1)`"],
  ["n <- 5", "false", "changes nothing"],
  ['((m: "6.5" | "7") => m + 1)("7")', "'71'", "Write `Number(m)`"],
])("%j runs, with a warning on standard error", async (code, result, warning) => {
  const cell = await run(code);
  expect(cell.text).toBe(result);
  expect(cell.printed("stderr")).toContain(warning);
});

test("work on bits, and words in strings, get no warning", async () => {
  const cell = await run('(n >>> 1) ^ n; n < -5; "10 ^ 2 and # None"');
  expect([cell.reply.status, cell.printed("stderr")]).toEqual(["ok", ""]);
});

test("for…in over a level's branches runs, and so does Object.keys", async () => {
  const code = `let total = 0;
    for (const slipRate in weights) total += weights[slipRate] * fixLevels(tree, { slipRate }).leaves;
    const { levels } = sensitivity(leaves, "loss");
    for (const level in levels) total += levels[level].first;
    [Math.round(total), Object.keys(weights).map((branch) => weights[branch])]`;
  expect(await kernel.value(code)).toBe("[ 5, [ 0.3, 0.7 ] ]");
  expect((await run('const typed: string = "low"; weights[typed]')).reply.status).toBe("error");
});

test("completion offers the library's names before they are imported, with their import", async () => {
  const complete = (code) => kernel.ask("complete_request", { code, cursor_pos: code.length });
  const { matches, metadata } = await complete("const t = sam");
  expect(matches[0]).toBe("sampleLeaves");
  expect(metadata._jupyter_types_experimental[0].import).toBeUndefined();
  const fresh = await complete("await evaluateHa");
  expect(fresh.matches).toEqual(["evaluateHazard"]);
  expect(fresh.metadata._jupyter_types_experimental[0].import).toBe(
    'import { evaluateHazard } from "quaketree";',
  );
  expect((await complete("xs.evaluateHa")).matches).toEqual([]);
});

test("a cell that is skipped after a failure has no execution count", async () => {
  const [failed, skipped] = [kernel.start("throw new Error('first')"), kernel.start("1")];
  await Promise.all([failed.done(), skipped.done()]);
  expect(skipped.reply.status).toBe("aborted");
  expect(skipped.reply.execution_count ?? null).toBeNull();
});
