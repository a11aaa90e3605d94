// The files of words that `init` and `handout` write.
import { sha256 } from "../../src/platform/usage.js";

export const PROJECT_README = `# Notebooks

## In a browser

If you are reading this in the notebooks' site, there is nothing to install. Open a notebook from the list of files. **Run > Check Against the Saved Outputs** runs it afresh, and says whether its numbers still hold. You may then change any cell and run it with Shift+Enter. Your changes stay in your own browser.

## With Node

With Node 20 or later, run \`npm install\` once, and then:

| Command | What it does |
|---|---|
| \`npm run check\` | Runs the notebooks afresh, and compares them with their saved outputs and inputs. |
| \`npm run lab\` | Opens them in JupyterLab. |
| \`npm start\` | Runs them, saves their outputs and the record of the run, and writes a page of each in \`out/\`. |
| \`npm run site\` | Writes \`out/site\`, which runs them in a browser from any web server. |

Publish this folder with its \`package-lock.json\`, which pins every dependency, and without \`node_modules/\`. On GitHub, choose Settings > Pages > Source: GitHub Actions, and each push then publishes the site.
`;

/** The checksum of the README that the first release wrote. */
const FIRST_README = "f9b1c734dacd6bb6f420b23712a329aee80ef54a0a23c3881cb5c5a9a99ec6a7";

/** Whether a README is one that `init` wrote, and nobody has changed. */
export function isProjectReadme(content: string | Uint8Array): boolean {
  const text = Buffer.from(content).toString().replaceAll("\r\n", "\n");
  return text === PROJECT_README || sha256(text) === FIRST_README;
}

export const STUDENTS_README = `# How to work through these lessons

1. Open the first notebook (a file that ends in \`.ipynb\`) from the list of files.
2. Run its cells from the top, each with Shift+Enter.
3. Where a cell says \`YOUR CODE HERE\`, write your code in place of the \`throw\` line under it, and run the cell. Then run the check that follows, if there is one.
4. Where a text says \`YOUR ANSWER HERE\`, double-click it and write your answer.

The square button stops a cell that runs for too long. After you reload the page or restart the kernel, run the cells again from the top.

## If you opened a link

There is nothing to install. Your work is saved as you type, but **only in this browser on this computer**, and a private window forgets it when it is closed.

- **File > Download My Work** gives you a zip of all that you changed, to keep or to hand in. To go on at another computer, unpack it and drag the files into the list of files.
- **File > Restore the Published Copy** brings back your teacher's version of a file.

## If you were given a folder

Install Node 20 or later. If the folder has a \`package.json\`, run \`npm install\` there once, and then \`npm run lab\`. If it has none, install quaketree as your teacher says, and run \`quaketree lab\` there.
`;

export const PAGES_WORKFLOW = `# Publishes the notebooks as a site. First choose Settings > Pages > Source: GitHub Actions.
name: Site
on:
  push:
    branches: [main, master]
  workflow_dispatch:
permissions:
  contents: read
concurrency:
  group: pages
jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false
      - run: npm install
      - run: npm run site
      - uses: actions/upload-pages-artifact@v4
        with:
          path: out/site
  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: \${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v4
`;
