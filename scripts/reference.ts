// Writes the generated pages of docs/. With --check, it fails if one is out of date: they are also the report of
// the public surface, so a change to that never goes unseen. It also fails if a public type cannot be imported
// under a name of its own.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./project.js";
import { apiPages } from "./reference/api.js";
import { commandsPage } from "./reference/commands.js";

const MADE = "<!-- Made by `npm run reference`. Edit the source, not this page. -->";
const { functions, types, problems } = apiPages();
for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;

const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^a-z ]/g, "")
    .replaceAll(" ", "-");
const pageOf = (heading: string): string => `types/${anchorOf(heading)}.md`;
const IMPORTED = 'Every type can be imported from `"quaketree"` by its name.';

const pages = {
  ...Object.fromEntries(
    types.map(({ heading, text }) => [
      pageOf(heading),
      `# Types: ${heading}\n\n${IMPORTED} The [index of types](../api-types.md) leads to the other subjects.\n\n${text}`,
    ]),
  ),
  "api.md": `# The library

Everything here is imported from \`"quaketree"\`. The [types of the options and results](api-types.md) have pages of their own, and a notebook shows them when you press Shift-Tab.

${functions.map(({ heading }) => `- [${heading}](#${anchorOf(heading)})`).join("\n")}

${functions.map(({ heading, text }) => `## ${heading}\n\n${text}`).join("\n\n")}`,
  "api-types.md": `# The library's types

These pages describe the options and results of [the library's functions](api.md), one subject a page. ${IMPORTED} A few private constants are shown too, because a type takes its choices from them.

| Subject | Its types |
|---|---|
${types.map(({ heading, names }) => `| [${heading}](${pageOf(heading)}) | ${names.join(", ")} |`).join("\n")}`,
  "cli.md": `# The command line

In a project that depends on quaketree, run \`npx quaketree\`. In a clone, run \`node dist/src/cli/main.js\` after \`npm start\`.

Results go to standard output, as a table or with \`--json\` as JSON. Progress and notes go to standard error. Bad input exits with 2, and a failed cell or check with 1. \`<leaves>\` is a [leaf table](formats.md), the [results of an OpenQuake run](openquake-results.md), or a [run folder](cluster.md).

${await commandsPage()}`,
};

mkdirSync(join(root, "docs", "types"), { recursive: true });
for (const [name, page] of Object.entries(pages)) {
  const [path, text] = [join(root, "docs", name), `${MADE}\n\n${page}\n`];
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
    console.error(
      `docs/${name} is out of date. Run \`npm run reference\`, and check that nothing public has gone.`,
    );
    process.exitCode = 1;
  }
}
