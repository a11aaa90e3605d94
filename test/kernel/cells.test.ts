import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { useKernel } from "../support/jupyter.js";

const kernel = useKernel();
const { run, value } = kernel;

function write(name, text) {
  const path = join(kernel.folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

describe("names", () => {
  test("a cell may await, and its last expression is its result", async () => {
    expect(await value("const six: number = await Promise.resolve(6);\nawait (six * 7);")).toBe("42");
    expect(await value("const nothing = 1")).toBeUndefined();
    expect(await value("Promise.resolve('settled')")).toBe("'settled'");
    expect(await value("{ a: 1, b: 2 }")).toBe("{ a: 1, b: 2 }");
  });

  test("a function sees the new value of a name that a later cell redefines", async () => {
    await value("const rate = 1; const twice = () => 2 * rate; function total() { return twice() + 1; }");
    expect(await value("const rate = 10; total()")).toBe("21");
    expect(await value("function twice() { return 0; } total()")).toBe("1");
  });

  test("a name may be redefined with another type", async () => {
    await value("const changing = 1");
    await value("const changing = 'text'");
    expect(await value("changing.toUpperCase()")).toBe("'TEXT'");
  });

  test("types, classes, enums, namespaces, patterns and imports carry from cell to cell", async () => {
    await value(`
      import { basename as base } from "node:path";
      import type { Stats } from "node:fs";
      interface Site { vs30: number }
      type Pair<T> = [T, T];
      enum Soil { Rock, Clay }
      export class Fault { #slip = 2; get slip() { return this.#slip; } }
      namespace Units { export const km = 1000; }
      const { x = 1, y: [z], ...others } = { y: [2], w: 3 } as { x?: number; y: number[]; w: number };`);
    const code = `const pair: Pair<Site> = [{ vs30: 1 }, { vs30: 2 }]; let stats: Stats | undefined;
      [Soil[Soil.Clay], new Fault().slip, Units.km, base("a/b"), x, z, others.w].join()`;
    expect(await value(code)).toBe("'Clay,2,1000,b,1,2,3'");
    expect((await run("const site: Site = { vs30: '1' }")).reply.ename).toBe("TypeCheckError");
    expect(await value("enum Soil { Sand }; Object.keys(Soil)")).toBe("[ '0', 'Sand' ]");
  });

  test("a later cell may assign to a variable, within its type, but not to a constant", async () => {
    await value("let count = 1; const fixed = 1; const read = () => count;");
    expect(await value("count += 1; read()")).toBe("2");
    expect((await run("count = 'two'")).reply.evalue).toContain("not assignable to type 'number'");
    expect((await run("fixed = 2")).reply.evalue).toContain("because it is a constant");
  });

  test("a later cell may fill what an earlier one left empty", async () => {
    await value("const results = []; let best; export { results };");
    expect(await value("results.push(1); best = 2; [results, best]")).toBe("[ [ 1 ], 2 ]");
  });

  test("what a cell is using is disposed of at its end", async () => {
    const cell = await run(
      "using file = { [Symbol.dispose]: () => console.log('closed') }; console.log('open');",
    );
    expect(cell.printed()).toBe("open\nclosed\n");
  });

  test("a variable named as a built-in hides it from cells alone", async () => {
    await value("const window = 30; let performance = 'good'; const both = () => [window, performance];");
    expect(await value("const window = 50; performance = 'fair'; both()")).toBe("[ 50, 'fair' ]");
    expect(await value("['window' in globalThis, typeof globalThis.performance.now]")).toBe(
      "[ false, 'function' ]",
    );
  });
});

describe("errors", () => {
  test("a type error names its line and column, and the cell changes nothing", async () => {
    await value("const kept = 1");
    const cell = await run("console.log('ran'); const kept = 'new';\nconst wrong: number = kept;");
    expect(cell.reply.evalue).toMatch(/^In\[\d+\]:2:7 - error TS2322: Type 'string'/);
    expect(cell.reply.traceback).toContain("  2 | const wrong: number = kept;");
    expect(cell.printed()).toBe("");
    expect(await value("kept.toFixed(1)")).toBe("'1.0'");
    expect((await run("wrong")).reply.evalue).toContain("Cannot find name 'wrong'");
  });

  test("a syntax error names its line and column", async () => {
    expect((await run("1;\nconst = 2")).reply).toMatchObject({
      ename: "SyntaxError",
      evalue: expect.stringMatching(/:2:7 /),
    });
  });

  test("checking can be turned off for a line, a cell or the notebook", async () => {
    const wrong = "const loose: number = 'text'; loose";
    expect(await value(`// @ts-expect-error\n${wrong}`)).toBe("'text'");
    expect(await value(`// @ts-nocheck\n${wrong}`)).toBe("'text'");
    expect((await run(wrong)).reply.status).toBe("error");
    await value("// @ts-nocheck notebook");
    expect(await value(wrong)).toBe("'text'");
    await value("// @ts-check notebook");
    expect((await run(wrong)).reply.status).toBe("error");
  });

  test("a stack trace points at the cells' own lines, and leaves the kernel out", async () => {
    const first = await run(
      "type T = 1;\n\nasync function fail(t: T) {\n  await t;\n  throw new RangeError('no');\n}",
    );
    const { reply } = await run("interface I {}\n\nawait fail(1);");
    expect(reply.traceback).toEqual([
      "RangeError: no",
      "  5 |   throw new RangeError('no');",
      "    |         ^",
      `    at fail (In[${first.reply.execution_count}]:5:9)`,
      `    at async In[${reply.execution_count}]:3:1`,
    ]);
  });

  test("a cell that throws keeps the names that it reached, and no others", async () => {
    await value("const later = 1");
    await run("const early = 2; JSON.parse('{'); const later = 'text'; const never = 3;");
    expect(await value("early + later")).toBe("3");
    expect((await run("never")).reply.ename).toBe("TypeCheckError");
  });

  test("anything may be thrown", async () => {
    expect((await run("throw { code: 7 }")).reply.evalue).toBe("{ code: 7 }");
  });
});

describe("imports", () => {
  test("our packages resolve, with their types, in a folder with no package.json", async () => {
    await value(`import { logicTree, evaluate, type Chart } from "quaketree";
      import * as aq from "arquero";
      import jStat, { normal } from "jstat";
      import { compile } from "vega-lite";
      const tree = logicTree({ gmm: { A: 0.5, B: 0.5 } });`);
    const code =
      "[tree.leaves, aq.table({ x: [1] }).numRows(), jStat.mean([1, 3]), normal.cdf(0, 0, 1), typeof compile]";
    expect(await value(code)).toBe("[ 2, 1, 2, 0.5, 'function' ]");
    const { reply } = await run(`await evaluate(tree, ({ gmm }) => ({ loss: gmm === "C" ? 1 : 0 }))`);
    expect(reply.evalue).toContain('There is no "C" here. Choose from "A" and "B".');
  });

  test("Arquero can read a cell's functions", async () => {
    const code = `const { op } = aq; aq.table({ x: [1, 3] }).rollup({ m: (d) => op.mean(d.x) }).get("m")`;
    expect(await value(code)).toBe("2");
  });

  test("packages beside the notebook load, as ES modules and as CommonJS", async () => {
    write("node_modules/modern/package.json", '{ "type": "module", "exports": { "import": "./main.js" } }');
    write("node_modules/modern/main.js", "export const one = await 1;");
    write("node_modules/classic/index.js", "module.exports = Object.fromEntries([['two', 2]]);");
    const code = `import { one } from "modern"; import { two } from "classic";
      [one, two, require("classic").two, (await import("modern")).one]`;
    expect(await value(code)).toBe("[ 1, 2, 2, 1 ]");
  });

  test("JSON and the user's TypeScript load with their types, and again once edited", async () => {
    write("sites.json", '{ "vs30": 760 }');
    const scale = write("lib/scale.ts", "export const scale: number = 2;");
    write(
      "lib/model.ts",
      `import { logicTree } from "quaketree"; import { scale } from "./scale.js"; import sites from "../sites.json";
       export const size = (): number => logicTree({ a: { x: 1 } }).leaves * scale * sites.vs30;
       export function broken(): never {
         throw new Error("in the file");
       }`,
    );
    const code = `import sites from "./sites.json" with { type: "json" }; import { size, broken } from "./lib/model";
      [sites.vs30, size()]`;
    expect(await value(code)).toBe("[ 760, 1520 ]");
    expect((await run("size().length + sites.vs31")).reply.traceback.join()).toMatch(/'length'.*vs31/);
    expect((await run("broken()")).reply.traceback.join()).toContain("model.ts:4:16");
    writeFileSync(scale, "export const scale: number = 3;");
    utimesSync(scale, 1, 1);
    expect(await value(`import { size } from "./lib/model.ts"; size()`)).toBe("2280");
  });

  test("a missing module is named, with checking on or off", async () => {
    expect((await run(`import { a } from "absent"`)).reply.evalue).toContain("Cannot find module 'absent'");
    const { reply } = await run(`// @ts-nocheck\nimport { a } from "absent"`);
    expect(reply.evalue).toContain(`'absent' imported from ${kernel.folder}`);
  });
});

describe("help", () => {
  const complete = (code, cursor_pos = [...code].length) =>
    kernel.ask("complete_request", { code, cursor_pos });
  const inspect = (code) =>
    kernel.ask("inspect_request", { code, cursor_pos: [...code].length, detail_level: 0 });

  test("completion knows earlier cells, members and the strings that a type allows", async () => {
    await value(`let magnitudes = { largest: 7.9 }; function pick(branch: "7.3" | "7.6" | "8") {}`);
    expect(await complete("1 + magni")).toMatchObject({
      matches: ["magnitudes"],
      cursor_start: 4,
      cursor_end: 9,
    });
    expect((await complete("magnitudes.")).matches).toEqual(["largest"]);
    expect(await complete('pick("7.")', 8)).toMatchObject({ matches: ["7.3", "7.6"], cursor_start: 6 });
    expect((await complete('import { logicTr } from "quaketree"', 16)).matches).toContain("logicTree");
    expect((await complete("$ear")).matches).toEqual([]);
  });

  test("cursor positions count code points", async () => {
    const reply = await complete('"🌍🌍" + magni + 1', 12);
    expect(reply).toMatchObject({ matches: ["magnitudes"], cursor_start: 7, cursor_end: 12 });
    expect((await inspect('"🌍🌍🌍🌍🌍🌍🌍🌍"; pick')).data["text/plain"]).toContain("pick(branch");
  });

  test("inspection shows the library's doc comments, also among a call's arguments", async () => {
    expect((await inspect("evaluate")).data["text/plain"]).toMatch(/^function evaluate[^]*\n\n.*leaf/);
    expect((await inspect("Math.hypot(1, ")).data["text/plain"]).toContain("square root");
    expect((await inspect("noSuchName")).found).toBe(false);
  });
});

describe("display", () => {
  const VEGA_LITE = "application/vnd.vegalite.v5+json";

  test("a value shows itself through Jupyter.display, and always has plain text", async () => {
    const { data } = await run(
      `({ [Symbol.for("Jupyter.display")]: async () => ({ "text/html": "<b>1</b>" }) })`,
    );
    expect(data).toEqual({ "text/html": "<b>1</b>", "text/plain": expect.any(String) });
  });

  test("an Arquero table shows as a table, in which text stays text", async () => {
    const { data } = await run(`aq.table({ year: [2019], "<i>": ["<script>"] })`);
    expect(data["text/html"]).toMatch(/<td[^>]*>2019<\/td><td[^>]*>&#60;script&#62;/);
    expect(data["text/html"]).not.toContain("<i>");
  });

  test("a Danfo.js data frame is known by its shape", async () => {
    const { text } = await run(
      `({ columns: ["a", "b"], index: ["r"], values: [[1, "x"]], head() {}, iloc() {} })`,
    );
    expect(text).toBe("1 row, 2 columns\n   a  b\n-  -  -\nr  1  x");
  });

  test("a million elements or rows are shortened", async () => {
    expect(await value("const many = Array.from({ length: 1e6 }, (_, i) => i); many")).toContain(
      "999900 more items",
    );
    const { data } = await run("aq.table({ many })");
    expect(data["text/plain"]).toMatch(/^1,000,000 rows[^]*The first 20 rows/);
    expect(JSON.stringify(data).length).toBeLessThan(5000);
    expect((await value("many.slice(0, 1000).map(() => many)")).length).toBeLessThan(21_000);
  });

  test("a Vega-Lite specification is sent as itself and as SVG, in order with later output", async () => {
    const cell = await run(`const spec = { title: "Losses", mark: "point", data: { values: [{ x: 1 }] } };
      display(spec); console.log("after"); spec`);
    expect(cell.types.slice(2, -1)).toEqual(["display_data", "stream", "execute_result"]);
    expect(cell.data[VEGA_LITE]).toEqual({ title: "Losses", mark: "point", data: { values: [{ x: 1 }] } });
    expect(cell.data["image/svg+xml"]).toMatch(/^<svg.*>Losses</);
  });

  test("a Plotly specification is sent as itself, and a look-alike as text", async () => {
    const { data } = await run(`({ data: [{ type: "bar", y: new Float64Array([1, 2]) }] })`);
    expect(data["application/vnd.plotly.v1+json"]).toEqual({ data: [{ type: "bar", y: [1, 2] }] });
    expect(Object.keys((await run(`({ data: [{ x: 1, y: 2 }], mark: 3 })`)).data)).toEqual(["text/plain"]);
  });

  test("long work shows one progress bar, which updates in place", async () => {
    const cell = await run(`await evaluate(tree, async () => {
      await new Promise((resolve) => setTimeout(resolve, 260));
      return { loss: 1 };
    }); undefined`);
    const [bar, ...others] = cell.all("display_data");
    const last = cell.all("update_display_data").at(-1).content;
    expect(others).toEqual([]);
    expect(last.transient).toEqual(bar.content.transient);
    expect(last.data["text/html"]).toContain('<progress value="1"');
  });
});

describe("tslab", () => {
  test("a notebook written for tslab runs unchanged, without strict checks", async () => {
    const cell = await run(`import * as tslab from "tslab";
      const bold = (text) => "<b>" + text + "</b>";
      tslab.display.html(bold(1));
      tslab.display.png(new Uint8Array([1, 2, 3]));
      const live = tslab.newDisplay();
      live.text("one");`);
    const shown = cell.all("display_data").map(({ content }) => content);
    expect(shown.map(({ data }) => data)).toEqual([
      { "text/html": "<b>1</b>" },
      { "image/png": "AQID" },
      { "text/plain": "one" },
    ]);
    const next = await run(`live.text("two"); require("tslab").display.javascript("1")`);
    expect(next.all("update_display_data")[0].content).toMatchObject({
      data: { "text/plain": "two" },
      transient: shown[2].transient,
    });
    expect(next.all("display_data")[0].content.data).toEqual({ "text/javascript": "1" });
  });
});
