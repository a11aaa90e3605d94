import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withoutSolutions } from "../../../kernel/project/solutions.js";
import { quaketree, scratchFolder } from "../../support/cli.js";
import { codeCell, markdownCell, writeNotebook } from "../../support/notebooks.js";

const SOLVED = "function f() {\n  // ### BEGIN SOLUTION\n  return secret;\n  // ### END SOLUTION\n}";

test("the students' copy holds no solution, hidden test or output, and overwrites nothing unasked", () => {
  const cwd = scratchFolder();
  const outputs = [{ output_type: "stream", name: "stdout", text: "secret" }];
  const source = writeNotebook(
    join(cwd, "a.ipynb"),
    { ...codeCell(SOLVED), outputs },
    codeCell("shown();\n// BEGIN HIDDEN TESTS\nsecret();\n// END HIDDEN TESTS"),
    {
      ...markdownCell("Why?\n=== BEGIN SOLUTION\n![](attachment:a.png) secret\n=== END SOLUTION"),
      attachments: { "a.png": { "image/png": "secret" } },
    },
    { ...markdownCell("All secret."), metadata: { nbgrader: { solution: true } } },
  );
  const before = readFileSync(source, "utf8");
  for (const name of ["helper.ts", "a.html"]) writeFileSync(join(cwd, name), SOLVED);
  writeFileSync(join(cwd, "data.csv"), "a\n1\n");
  const handout = (...flags) => quaketree(["handout", ".", "class", ...flags], { cwd });

  expect(handout().stdout).toContain("a.ipynb: 3 solutions taken out");
  expect([handout().status, handout("--force").status]).toEqual([2, 0]);
  const names = readdirSync(join(cwd, "class")).sort();
  expect(names).toEqual(["README.md", "a.ipynb", "data.csv", "helper.ts"]);
  for (const name of names) expect(readFileSync(join(cwd, "class", name), "utf8")).not.toContain("secret");
  const { cells } = JSON.parse(readFileSync(join(cwd, "class", "a.ipynb"), "utf8"));
  expect(cells.map((cell) => cell.source.join(""))).toEqual([
    'function f() {\n  // YOUR CODE HERE\n  throw new Error("This exercise is not solved yet.");\n}',
    "shown();",
    "Why?\nYOUR ANSWER HERE",
    "YOUR ANSWER HERE",
  ]);
  expect(quaketree(["handout", "a.ipynb", ".", "--force"], { cwd }).status).toBe(2);
  expect(readFileSync(source, "utf8")).toBe(before);
});

test("lessons with no marked solution are not handed out", () => {
  const cwd = scratchFolder();
  writeNotebook(join(cwd, "a.ipynb"), codeCell("// begin solution\nsecret"));
  const { status, stderr } = quaketree(["handout", "a.ipynb", "class"], { cwd });
  expect([status, stderr, existsSync(join(cwd, "class"))]).toEqual([
    2,
    expect.stringContaining("marks no"),
    false,
  ]);
});

test.each([
  ["a\n// BEGIN SOLUTION\nb", "line 2: BEGIN SOLUTION has no END"],
  ["secret\n// END SOLUTION", "line 2: END SOLUTION is out of place"],
  ["// BEGIN SOLUTION\n// BEGIN SOLUTION", "line 2: BEGIN SOLUTION is out of place"],
  ["// BEGIN SOLUTION\n// END HIDDEN TESTS", "Put END SOLUTION before it"],
])("unmatched markers are refused: %j", (text, message) => {
  expect(() => withoutSolutions(text, true, "cell 1")).toThrow(message);
});
